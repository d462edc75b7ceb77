//! C's arithmetic types and conversions (C17 6.3.1), with a signed `char` and a 64-bit `long`.

use pixelproof_oracle::Element;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Bool,
    /// An integer of this many bytes.
    Signed(u8),
    Unsigned(u8),
    Float,
    Double,
}
use Arithmetic::*;

impl Arithmetic {
    pub const CHAR: Self = Signed(1);
    pub const INT: Self = Signed(4);
    pub const UINT: Self = Unsigned(4);
    pub const LONG: Self = Signed(8);
    pub const SIZE: Self = Unsigned(8);

    pub fn of(element: Element) -> Self {
        match element.range() {
            None if element == Element::Float => Float,
            None => Double,
            Some((least, _)) if least < 0.0 => Signed(element.size() as u8),
            Some(_) => Unsigned(element.size() as u8),
        }
    }

    pub fn element(self) -> Option<Element> {
        Element::ALL.iter().copied().find(|element| Self::of(*element) == self)
    }

    pub fn size(self) -> usize {
        match self {
            Bool => 1,
            Signed(size) | Unsigned(size) => size.into(),
            Float => 4,
            Double => 8,
        }
    }

    pub fn is_real(self) -> bool {
        matches!(self, Float | Double)
    }

    /// The name, with its article.
    pub fn name(self) -> &'static str {
        match self {
            Bool => "a bool",
            Signed(1) => "a char",
            Signed(2) => "a short",
            Signed(4) => "an int",
            Signed(_) => "a long",
            Unsigned(1) => "an unsigned char",
            Unsigned(2) => "an unsigned short",
            Unsigned(4) => "an unsigned int",
            Unsigned(_) => "an unsigned long",
            Float => "a float",
            Double => "a double",
        }
    }

    /// The integer promotions.
    pub fn promoted(self) -> Self {
        if self.size() < 4 { Self::INT } else { self }
    }

    /// The usual arithmetic conversions.
    pub fn common(self, other: Self) -> Self {
        let rank = |ty: &Self| (ty.is_real(), ty.size(), matches!(ty, Unsigned(_)));
        std::cmp::max_by_key(self.promoted(), other.promoted(), rank)
    }
}

/// A number of one of C's types.
#[derive(Clone, Copy, Debug)]
pub struct Scalar {
    pub ty: Arithmetic,
    /// An integer extended to 64 bits, or the bits of a real as an `f64`.
    bits: u64,
}

impl Scalar {
    /// An integer, wrapped to the width of its type.
    pub fn wrapped(ty: Arithmetic, value: i128) -> Self {
        let unused = 64 - 8 * ty.size();
        let bits = match ty {
            Bool => (value != 0).into(),
            Signed(_) => ((value as i64) << unused >> unused) as u64,
            _ => (value as u64) << unused >> unused,
        };
        Self { ty, bits }
    }

    /// An integer, if its type can hold it.
    pub fn exact(ty: Arithmetic, value: i128) -> Option<Self> {
        Some(Self::wrapped(ty, value)).filter(|wrapped| wrapped.integer() == Some(value))
    }

    pub fn int(value: impl Into<i128>) -> Self {
        Self::wrapped(Arithmetic::INT, value.into())
    }

    pub fn uint(value: u32) -> Self {
        Self::wrapped(Arithmetic::UINT, value.into())
    }

    /// A real, rounded to its type.
    pub fn rounded(ty: Arithmetic, value: f64) -> Self {
        Self { ty, bits: if ty == Float { f64::from(value as f32) } else { value }.to_bits() }
    }

    pub fn integer(self) -> Option<i128> {
        match self.ty {
            Float | Double => None,
            Signed(_) => Some((self.bits as i64).into()),
            Bool | Unsigned(_) => Some(self.bits.into()),
        }
    }

    pub fn real(self) -> f64 {
        match self.ty {
            Float | Double => f64::from_bits(self.bits),
            Signed(_) => self.bits as i64 as f64,
            Bool | Unsigned(_) => self.bits as f64,
        }
    }

    pub fn is_true(self) -> bool {
        self.real() != 0.0
    }

    /// What a cast gives, or why C leaves that undefined.
    pub fn cast(self, to: Arithmetic) -> Result<Self, String> {
        let cast = match (self.ty, to) {
            (from, to) if from == to => Some(self),
            (_, Bool) => Some(Self::wrapped(to, self.is_true().into())),
            // Not by way of an `f64`, which would round twice.
            (Signed(_), Float) => Some(Self::rounded(to, (self.bits as i64 as f32).into())),
            (Unsigned(_), Float) => Some(Self::rounded(to, (self.bits as f32).into())),
            (_, Float | Double) => Some(Self::rounded(to, self.real())),
            (Float | Double, _) if self.real().is_nan() => None,
            (Float | Double, _) => Self::exact(to, self.real() as i128),
            _ => self.integer().map(|value| Self::wrapped(to, value)),
        };
        cast.ok_or_else(|| {
            format!("gives {} to {}, which C leaves undefined", self.real(), to.name())
        })
    }

    /// The number that these bytes of memory hold.
    pub fn read(ty: Arithmetic, bytes: &[u8]) -> Self {
        let fold = |word: u64, byte: &u8| word << 8 | u64::from(*byte);
        let word = match cfg!(target_endian = "big") {
            true => bytes.iter().fold(0, fold),
            false => bytes.iter().rfold(0, fold),
        };
        match ty {
            Float => Self::rounded(ty, f32::from_bits(word as u32).into()),
            Double => Self::rounded(ty, f64::from_bits(word)),
            _ => Self::wrapped(ty, word.into()),
        }
    }

    /// Stores the number in memory of its size.
    pub fn write(self, bytes: &mut [u8]) {
        let word = if self.ty == Float { (self.real() as f32).to_bits().into() } else { self.bits };
        bytes.copy_from_slice(&word.to_le_bytes()[..bytes.len()]);
        if cfg!(target_endian = "big") {
            bytes.reverse();
        }
    }
}
