//! Colour and stencil indices: fixed point with any number of fraction bits (8.4.5.1).

use crate::numbers::arithmetic::Choices;
use crate::numbers::value::Value;

/// No result keeps more than 32 bits, so larger indices are held modulo this, which keeps them exact.
const MODULUS: f64 = (1u64 << 40) as f64;

fn preferred(index: f64, choices: Choices) -> f64 {
    if choices.index_fractions { index } else { index.floor() }
}

/// A floating-point index in fixed point, which may be as coarse as the integers.
pub(crate) fn to_fixed(index: &Value, choices: Choices) -> Value {
    index.step(preferred(index.preferred, choices), |low, high| (low.floor(), high.ceil()))
}

pub(crate) fn shift_and_offset(index: &Value, shift: f64, offset: f64, choices: Choices) -> Value {
    // Zeros come in from the left, at a width that the specification does not give.
    if shift < 0.0 && index.leaves(0.0, f64::MAX) {
        return Value::unspecified();
    }
    let factor = 2f64.powi(shift.clamp(-64.0, 40.0) as i32);
    let wrap =
        |number: f64| if number.abs() < MODULUS { number } else { number % MODULUS + MODULUS };
    let shifted = index.step(preferred(wrap(index.preferred * factor), choices), |low, high| {
        let start = wrap(low * factor);
        // The fraction bits may be dropped, which matters if the sum is to be rounded up.
        (start.floor(), start + (high - low) * factor)
    });
    shifted.step(shifted.preferred + offset, |low, high| (low + offset, high + offset))
}

pub(crate) fn integer_part(index: &Value) -> Value {
    index.step(index.preferred.floor(), |low, high| (low.floor(), high.floor()))
}

/// 8.4.5.3 says both that the integer part addresses a table and that the index is rounded.
pub(crate) fn integer_part_or_nearest(index: &Value) -> Value {
    let nearest = |number: f64| (number + 0.5).floor();
    index.step(nearest(index.preferred), |low, high| (low.floor(), nearest(high)))
}

/// The low `bits` bits of an integer, in two's complement.
pub(crate) fn masked(integer: &Value, bits: u8) -> Value {
    let count = (1u64 << bits) as f64;
    let between = |low: f64, high: f64| Value::between(low, high, low);
    integer.branch(integer.preferred.rem_euclid(count), |low, high| {
        let (first, last) = (low.rem_euclid(count), high.rem_euclid(count));
        match () {
            _ if high - low >= count => [Some(between(0.0, count - 1.0)), None],
            _ if first <= last => [Some(between(first, last)), None],
            _ => [Some(between(first, count - 1.0)), Some(between(0.0, last))],
        }
        .into_iter()
        .flatten()
    })
}

/// Adds, as disputed, what is left of an index in a register of `least_bits` bits or more. The
/// specification promises that many integer bits for an index, and no more.
pub(crate) fn or_truncated(index: &Value, least_bits: u8) -> Value {
    if !index.leaves(0.0, (1u64 << least_bits) as f64 - 0.5) {
        return index.clone();
    }
    let integer = integer_part_or_nearest(index);
    let narrowed = (least_bits..=32).map(|bits| masked(&integer, bits));
    narrowed.fold(index.clone(), |all, narrow| {
        narrow.spans().fold(all, |all, span| all.or_disputed(span.low, span.high))
    })
}
