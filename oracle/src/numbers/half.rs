//! Sixteen-bit floating point (2.3.4.2). In memory a half is judged as its bit pattern.

use crate::numbers::value::Value;

const SIGN: f64 = 32768.0;
const INFINITY: f64 = 31744.0;
/// The pattern of the least normal number. Those below it may be forced to zero.
const LEAST_NORMAL: f64 = 1024.0;

/// The number that a pattern without its sign stands for.
fn magnitude(pattern: f64) -> f64 {
    let exponent = (pattern / LEAST_NORMAL).floor().max(1.0);
    (pattern - (exponent - 1.0) * LEAST_NORMAL) * 2f64.powi(exponent as i32 - 25)
}

/// The inverse of [`magnitude`]; a number between two halves gives a fraction.
fn pattern(magnitude: f64) -> f64 {
    let exponent = (magnitude.log2().floor() + 15.0).max(1.0);
    (magnitude / 2f64.powi(exponent as i32 - 25) + (exponent - 1.0) * LEAST_NORMAL).min(INFINITY)
}

/// The numbers that these bit patterns stand for.
pub(crate) fn decoded(patterns: &Value) -> Value {
    let sign = |pattern: f64| if pattern < SIGN { 1.0 } else { -1.0 };
    let preferred = sign(patterns.preferred) * magnitude(patterns.preferred % SIGN);
    patterns.branch(preferred, |low, high| {
        if sign(low) != sign(high) || high % SIGN >= INFINITY {
            return [Value::unspecified()];
        }
        let least = if low % SIGN < LEAST_NORMAL { 0.0 } else { magnitude(low % SIGN) };
        let [a, b] = [least, magnitude(high % SIGN)].map(|number| number * sign(low));
        [Value::between(a.min(b), a.max(b), a)]
    })
}

/// The patterns of the halves on either side of each number.
pub(crate) fn encoded(value: &Value) -> Value {
    let nearest = pattern(value.preferred.abs()).round();
    let preferred = if value.preferred < 0.0 { SIGN + nearest } else { nearest };
    value.branch(preferred, |low, high| {
        let side = |sign: f64, least: f64, greatest: f64| {
            let first = pattern(least.max(0.0)).floor().min(INFINITY - 1.0);
            let first = if first < LEAST_NORMAL { 0.0 } else { first };
            (greatest >= 0.0).then(|| {
                Value::between(sign + first, sign + pattern(greatest).ceil(), sign + first)
            })
        };
        [side(0.0, low, high), side(SIGN, -high, -low)].into_iter().flatten()
    })
}
