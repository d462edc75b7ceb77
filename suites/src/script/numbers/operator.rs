//! C's operators on numbers (C17 6.5). What C leaves undefined is an error.

use super::scalar::{Arithmetic, Scalar};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Plus,
    Minus,
    Invert,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    Less,
    Greater,
    AtMost,
    AtLeast,
    Equal,
    Unequal,
    BitAnd,
    BitXor,
    BitOr,
    And,
    Or,
}
use Operator::*;

const NEEDS_INTEGERS: &str = "needs whole numbers, and is given a float or a double";

/// The result of arithmetic: an unsigned one wraps, and a signed one must fit.
fn result(ty: Arithmetic, value: i128) -> Result<Scalar, String> {
    match ty {
        Arithmetic::Signed(_) => Scalar::exact(ty, value).ok_or_else(|| {
            format!("overflows {}, which C leaves undefined: it is {value}", ty.name())
        }),
        _ => Ok(Scalar::wrapped(ty, value)),
    }
}

impl Prefix {
    pub fn from_sign(sign: &str) -> Option<Self> {
        Some(match sign {
            "+" => Self::Plus,
            "-" => Self::Minus,
            "~" => Self::Invert,
            "!" => Self::Not,
            _ => return None,
        })
    }

    pub fn result_type(self, operand: Arithmetic) -> Arithmetic {
        if self == Self::Not { Arithmetic::INT } else { operand.promoted() }
    }

    pub fn apply(self, operand: Scalar) -> Result<Scalar, String> {
        let ty = operand.ty.promoted();
        match (self, operand.integer()) {
            (Self::Not, _) => Ok(Scalar::int(!operand.is_true())),
            (Self::Plus, _) => operand.cast(ty),
            (Self::Minus, Some(value)) => result(ty, -value),
            (Self::Minus, None) => Ok(Scalar::rounded(ty, -operand.real())),
            (Self::Invert, Some(value)) => Ok(Scalar::wrapped(ty, !value)),
            (Self::Invert, None) => Err(NEEDS_INTEGERS.into()),
        }
    }
}

impl Operator {
    /// The operator, and how tightly it binds, from 1.
    pub fn from_sign(sign: &str) -> Option<(Self, u8)> {
        Some(match sign {
            "*" => (Multiply, 10),
            "/" => (Divide, 10),
            "%" => (Remainder, 10),
            "+" => (Add, 9),
            "-" => (Subtract, 9),
            "<<" => (ShiftLeft, 8),
            ">>" => (ShiftRight, 8),
            "<" => (Less, 7),
            ">" => (Greater, 7),
            "<=" => (AtMost, 7),
            ">=" => (AtLeast, 7),
            "==" => (Equal, 6),
            "!=" => (Unequal, 6),
            "&" => (BitAnd, 5),
            "^" => (BitXor, 4),
            "|" => (BitOr, 3),
            "&&" => (And, 2),
            "||" => (Or, 1),
            _ => return None,
        })
    }

    /// Whether the result is only ever 0 or 1.
    pub fn is_test(self) -> bool {
        matches!(self, Less | Greater | AtMost | AtLeast | Equal | Unequal | And | Or)
    }

    pub fn result_type(self, left: Arithmetic, right: Arithmetic) -> Arithmetic {
        match self {
            _ if self.is_test() => Arithmetic::INT,
            ShiftLeft | ShiftRight => left.promoted(),
            _ => left.common(right),
        }
    }

    fn test<T: PartialOrd + Default>(self, a: T, b: T) -> Scalar {
        Scalar::int(match self {
            Less => a < b,
            Greater => a > b,
            AtMost => a <= b,
            AtLeast => a >= b,
            Equal => a == b,
            Unequal => a != b,
            And => a != T::default() && b != T::default(),
            _ => a != T::default() || b != T::default(),
        })
    }

    fn shift(self, left: Scalar, right: Scalar) -> Result<Scalar, String> {
        let (value, by) = left.integer().zip(right.integer()).ok_or(NEEDS_INTEGERS)?;
        let ty = left.ty.promoted();
        if !(0..8 * ty.size() as i128).contains(&by) {
            return Err(format!("shifts {} by {by}, which C leaves undefined", ty.name()));
        }
        // gcc, clang and MSVC all let bits go into and past the sign, and programs rely on it.
        Ok(Scalar::wrapped(ty, if self == ShiftLeft { value << by } else { value >> by }))
    }

    pub fn apply(self, left: Scalar, right: Scalar) -> Result<Scalar, String> {
        if matches!(self, ShiftLeft | ShiftRight) {
            return self.shift(left, right);
        }
        let ty = left.ty.common(right.ty);
        let (left, right) = (left.cast(ty)?, right.cast(ty)?);
        let Some((a, b)) = left.integer().zip(right.integer()) else {
            // A double has enough bits that rounding its result gives that of float arithmetic.
            let (a, b) = (left.real(), right.real());
            return match self {
                Multiply => Ok(Scalar::rounded(ty, a * b)),
                Divide => Ok(Scalar::rounded(ty, a / b)),
                Add => Ok(Scalar::rounded(ty, a + b)),
                Subtract => Ok(Scalar::rounded(ty, a - b)),
                _ if self.is_test() => Ok(self.test(a, b)),
                _ => Err(NEEDS_INTEGERS.into()),
            };
        };
        match self {
            Divide | Remainder if b == 0 => Err("divides by zero".into()),
            Multiply => result(ty, a.wrapping_mul(b)),
            Divide => result(ty, a / b),
            Remainder => result(ty, a / b).and_then(|_| result(ty, a % b)),
            Add => result(ty, a + b),
            Subtract => result(ty, a - b),
            BitAnd => result(ty, a & b),
            BitXor => result(ty, a ^ b),
            BitOr => result(ty, a | b),
            _ => Ok(self.test(a, b)),
        }
    }
}
