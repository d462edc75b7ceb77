//! Floating-point steps and fixed-point conversions, with the error that each may have (2.3.4, 2.3.5).

use crate::numbers::value::Value;
use crate::numbers::whole;

/// The relative error of one floating-point operation: 1 part in 10^5 (2.3.4.1).
pub const OPERATION_ERROR: f64 = 1e-5;
/// Exponents need only reach 2^32 (2.3.4.1), so what lies below its reciprocal may underflow.
pub const UNDERFLOW: f64 = 1.0 / SATURATION;
/// The least that the largest floating-point magnitude may be (2.3.4.1).
const SATURATION: f64 = 4_294_967_296.0;
/// A format accurate to 1 part in 10^5 holds every integer up to here exactly.
pub(crate) const EXACT_INTEGERS: f64 = 100_000.0;

/// Which neighbour a conversion to an integer picks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Rounding {
    #[default]
    Nearest,
    Down,
    Up,
}

/// The choices that the specification leaves to an implementation. They move only the preferred
/// answer, never a bound, so that tests can build other legal drivers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choices {
    /// For conversions to fixed point.
    pub rounding: Rounding,
    /// Bits cut from a 23-bit mantissa after each operation. Up to 6 is legal.
    pub lost_mantissa_bits: u32,
    /// Indices keep the bits that a right shift moves past the binary point.
    pub index_fractions: bool,
    /// Index maps are scaled like colours when read as integers.
    pub scaled_index_queries: bool,
    /// How many errors can be pending at once.
    pub error_flags: usize,
    /// Of several applicable or pending errors, the last is reported first.
    pub last_error_first: bool,
    /// Errors that the specification makes optional are raised.
    pub optional_errors: bool,
    /// Where dithering may take the value below an exact one, it does.
    pub dithers_down: bool,
    /// One, as a float or a 32-bit integer outside the maps, is only as good as the arithmetic.
    pub inexact_one: bool,
}

impl Default for Choices {
    fn default() -> Self {
        Self {
            rounding: Rounding::Nearest,
            lost_mantissa_bits: 0,
            index_fractions: false,
            scaled_index_queries: false,
            error_flags: 1,
            last_error_first: false,
            optional_errors: true,
            dithers_down: false,
            inexact_one: false,
        }
    }
}

/// The largest unsigned integer of `bits` bits.
pub(crate) fn largest(bits: u8) -> f64 {
    ((1i64 << bits) - 1) as f64
}

/// The bounds of a result after one inexact operation. Zero and one are exact in any format.
#[inline(always)]
fn blur(low: f64, high: f64) -> (f64, f64) {
    if low == high && (low == 0.0 || low.abs() == 1.0) {
        return (low, high);
    }
    // Most numbers are positive, and far from either end of the range.
    if low >= UNDERFLOW && high <= SATURATION {
        return (low - low * OPERATION_ERROR, high + high * OPERATION_ERROR);
    }
    let down = |number: f64| match number {
        _ if number.abs() >= UNDERFLOW => (number - number.abs() * OPERATION_ERROR).min(SATURATION),
        _ if number < 0.0 => (number + number * OPERATION_ERROR).min(-UNDERFLOW),
        _ => 0.0,
    };
    (down(low), -down(-high))
}

/// Like [`f64::clamp`], without its check of the ends.
#[inline(always)]
fn within(number: f64, [least, greatest]: [f64; 2]) -> f64 {
    let number = if number < least { least } else { number };
    if number > greatest { greatest } else { number }
}

impl Choices {
    #[inline(always)]
    fn to_internal(self, number: f64) -> f64 {
        let kept = u32::MAX << self.lost_mantissa_bits;
        f64::from(f32::from_bits((number as f32).to_bits() & kept))
    }

    #[inline(always)]
    fn round(self, number: f64) -> f64 {
        match self.rounding {
            Rounding::Nearest => whole::round(number),
            Rounding::Down => whole::floor(number),
            Rounding::Up => whole::ceil(number),
        }
    }

    /// A number as the implementation's own floating-point format holds it.
    #[inline(always)]
    pub(crate) fn float(self, value: &Value) -> Value {
        if !self.to_internal(value.preferred).is_finite() {
            return Value::unspecified();
        }
        value.step(self.to_internal(value.preferred), blur)
    }

    /// An integer converted to floating point.
    pub(crate) fn integer_to_float(self, value: &Value) -> Value {
        match value.hull() {
            Some((low, high)) if low.abs().max(high.abs()) <= EXACT_INTEGERS => value.clone(),
            _ => self.float(value),
        }
    }

    pub(crate) fn multiply(self, a: &Value, b: &Value) -> Value {
        match (a.single(), b.single(), b.hull()) {
            (_, Some(1.0), _) => a.clone(),
            (Some(1.0), _, _) => b.clone(),
            (_, _, None) => Value::unspecified(),
            (_, _, Some((least, greatest))) => {
                self.float(&a.step(a.preferred * b.preferred, |low, high| {
                    let corners = [low * least, low * greatest, high * least, high * greatest];
                    let bound =
                        |pick: fn(f64, f64) -> f64| corners.into_iter().fold(corners[0], pick);
                    (bound(f64::min), bound(f64::max))
                }))
            }
        }
    }

    pub(crate) fn add(self, a: &Value, b: &Value) -> Value {
        match (a.single(), b.single(), b.hull()) {
            (_, Some(0.0), _) => a.clone(),
            (Some(0.0), _, _) => b.clone(),
            (_, _, None) => Value::unspecified(),
            (_, _, Some((least, greatest))) => self.float(
                &a.step(a.preferred + b.preferred, |low, high| (low + least, high + greatest)),
            ),
        }
    }

    /// `code / divisor`. A divisor that floating point cannot hold costs a second operation.
    #[inline(always)]
    fn normalize(self, code: &Value, divisor: f64) -> Value {
        code.step(
            self.to_internal(code.preferred / divisor),
            #[inline(always)]
            |low, high| {
                let (low, high) = blur(low / divisor, high / divisor);
                if divisor > EXACT_INTEGERS { blur(low, high) } else { (low, high) }
            },
        )
    }

    /// Equation 2.1.
    #[inline(always)]
    pub(crate) fn unsigned_to_float(self, code: &Value, bits: u8) -> Value {
        self.normalize(code, largest(bits))
    }

    /// Equation 2.1, for a byte that must convert back to itself (13.9).
    pub(crate) fn byte_to_float(self, byte: u8) -> Value {
        self.unsigned_to_float(&Value::exact(byte.into()), 8).clamp(0.0, 1.0).of_byte(byte)
    }

    /// Equation 2.2, or before OpenGL 4.2 the formula of 2.1's table 2.9.
    pub(crate) fn signed_to_float(self, code: &Value, bits: u8, symmetric: bool) -> Value {
        if symmetric {
            let greatest = largest(bits - 1);
            return self.normalize(&code.clamp(-greatest, greatest), greatest);
        }
        let odd = |number: f64| 2.0 * number + 1.0;
        self.normalize(&code.step(odd(code.preferred), |a, b| (odd(a), odd(b))), largest(bits))
    }

    /// Either neighbour of `value * factor`, mapped by `then`; -1, 0 and 1 multiply exactly. The
    /// value is first clamped to `least` and 1, and the result to the ends of `codes`.
    #[inline(always)]
    fn quantize(
        self,
        value: &Value,
        (least, factor): (f64, f64),
        then: impl Fn(f64) -> f64,
        codes: [f64; 2],
    ) -> Value {
        let (given, code) = (|it: f64| within(it, [least, 1.0]), |it: f64| within(it, codes));
        let preferred = given(value.preferred);
        let ideal = preferred * factor;
        let exact = preferred.abs() == 1.0 || factor > EXACT_INTEGERS;
        let product = if exact { ideal } else { self.to_internal(ideal) };
        value.step(
            code(self.round(then(product))),
            #[inline(always)]
            |low, high| {
                let (low, high) = (given(low), given(high));
                let (mut least, mut greatest) = (low * factor, high * factor);
                if low != high || low.abs() != 1.0 {
                    (least, greatest) = blur(least, greatest);
                    if factor > EXACT_INTEGERS {
                        (least, greatest) = blur(least, greatest);
                    }
                }
                (code(whole::floor(then(least))), code(whole::ceil(then(greatest))))
            },
        )
    }

    /// Equation 2.3.
    #[inline(always)]
    pub(crate) fn float_to_unsigned(self, value: &Value, bits: u8) -> Value {
        if let (Some(byte), 8) = (value.byte(), bits) {
            return Value::exact(byte.into());
        }
        let greatest = largest(bits);
        self.quantize(value, (0.0, greatest), |product| product, [0.0, greatest])
    }

    /// Equation 2.4, or before OpenGL 4.2 the formula of 2.1's table 4.7.
    pub(crate) fn float_to_signed(self, value: &Value, bits: u8, symmetric: bool) -> Value {
        let greatest = largest(bits - 1);
        if symmetric {
            return self.quantize(
                value,
                (-1.0, greatest),
                |product| product,
                [-greatest, greatest],
            );
        }
        let halved = |product: f64| (product - 1.0) / 2.0;
        self.quantize(value, (-1.0, largest(bits)), halved, [-greatest - 1.0, greatest])
    }

    /// A component on its way to or from a type that is finer than the arithmetic need be
    /// (table 18.2). Not even one is exact there.
    pub(crate) fn inexact_at_one(self, value: &Value) -> Value {
        let slack = 2.0 * OPERATION_ERROR;
        let is_off = self.inexact_one && value.preferred == 1.0;
        value.step(if is_off { 1.0 - OPERATION_ERROR } else { value.preferred }, |low, high| {
            if low <= 1.0 && 1.0 <= high {
                (low.min(1.0 - slack), high.max(1.0 + slack))
            } else {
                (low, high)
            }
        })
    }

    /// Before OpenGL 3.0 dithering picks the ceiling or one less, even of an integer (2.1, 4.1.9).
    pub(crate) fn dithered(self, code: &Value) -> Value {
        let lower = |code: f64| (code - 1.0).max(0.0);
        let preferred = if self.dithers_down { lower(code.preferred) } else { code.preferred };
        code.step(preferred, |low, high| (lower(low), high))
    }

    /// What a buffer of `bits` bits gives back after `value` was written to it.
    #[inline(always)]
    pub(crate) fn stored(self, value: &Value, bits: u8) -> Value {
        self.unsigned_to_float(&self.float_to_unsigned(value, bits), bits).clamp(0.0, 1.0)
    }

    /// Like [`Self::stored`] for a texture, which has at least `bits` bits and may have more.
    pub(crate) fn stored_at_least(self, value: &Value, bits: u8) -> Value {
        let coarsest = self.stored(&value.computed(), bits);
        let step = 1.0 / largest(bits);
        let finer = value.clamp(0.0, 1.0).step(0.0, |low, high| {
            if low == high && (low == 0.0 || low == 1.0) {
                return (low, high);
            }
            // One more bit halves the step; the two conversions add an operation each.
            let slack = step / 2.0 + 2.0 * OPERATION_ERROR;
            (low - slack, high + slack)
        });
        coarsest.or(&finer.clamp(0.0, 1.0))
    }
}

/// Widens a result to the `GLfloat`s around it, as returning it must.
pub(crate) fn to_single(value: &Value) -> Value {
    let below = |number: f64| {
        let nearest = number.clamp(f32::MIN.into(), f32::MAX.into()) as f32;
        f64::from(if f64::from(nearest) > number { nearest.next_down() } else { nearest })
    };
    value.step(f64::from(value.preferred as f32), |low, high| (below(low), -below(-high)))
}
