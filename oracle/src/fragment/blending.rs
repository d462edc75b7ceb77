//! Blending (17.3.6) and the logical operation (17.3.9).

use crate::fragment::color_math::{Channel, one_minus};
use crate::images::pixel::Pixel;
use crate::numbers::arithmetic::largest;
use crate::numbers::value::Value;
use crate::vocabulary::gl;

/// A logical operation on more pairs of operands than this may give anything.
const MOST_PAIRS: usize = 4096;

/// Whether a blend factor takes one component's weight from another component.
pub(crate) fn factor_uses_alpha(factor: u32) -> bool {
    (gl::SRC_ALPHA..=gl::ONE_MINUS_DST_ALPHA).contains(&factor) || factor == gl::SRC_ALPHA_SATURATE
}

/// Table 17.2, under the initial blend equation.
pub(crate) fn blend_colors(
    channels: [Channel; 4],
    factors: [u32; 2],
    new: &Pixel,
    old: &Pixel,
) -> Pixel {
    let source = new.map(|at, value| channels[at].held(value));
    let factor = |factor: u32, at: usize| {
        let (source, old) = (&source.components, &old.components);
        match factor {
            gl::ZERO => Value::exact(0.0),
            gl::SRC_COLOR => source[at].clone(),
            gl::ONE_MINUS_SRC_COLOR => one_minus(&source[at]),
            gl::DST_COLOR => old[at].clone(),
            gl::ONE_MINUS_DST_COLOR => one_minus(&old[at]),
            gl::SRC_ALPHA => source[3].clone(),
            gl::ONE_MINUS_SRC_ALPHA => one_minus(&source[3]),
            gl::DST_ALPHA => old[3].clone(),
            gl::ONE_MINUS_DST_ALPHA => one_minus(&old[3]),
            gl::SRC_ALPHA_SATURATE if at < 3 => {
                let room = one_minus(&old[3]);
                room.hull().map_or(room.clone(), |(least, greatest)| {
                    let preferred = source[3].preferred.min(room.preferred);
                    source[3].step(preferred, |low, high| (low.min(least), high.min(greatest)))
                })
            }
            _ => Value::exact(1.0),
        }
    };
    let blended = source.map(|at, value| {
        let channel = channels[at];
        let weighted =
            |value: &Value, side: usize| channel.product(value, &factor(factors[side], at));
        channel.sum(&weighted(value, 0), &weighted(&old.components[at], 1))
    });
    Pixel { trace: old.trace.and(new.trace), ..blended }
}

/// Table 17.3, on integers of `bits` bits.
pub(crate) fn logical_operation(op: u32, new: &Value, old: &Value, bits: u8) -> Value {
    // The operations from CLEAR count in binary; each bit is the result for one pair of operands.
    let table = op - gl::CLEAR;
    let apply = |s: u32, d: u32| {
        let pairs = [s & d, s & !d, !s & d, !s & !d].into_iter().enumerate();
        pairs.filter(|(at, _)| table >> at & 1 == 1).fold(0, |all, (_, bits)| all | bits)
            & largest(bits) as u32
    };
    let preferred = apply(new.preferred as u32, old.preferred as u32);
    let operands = |value: &Value, matters: bool| -> Option<Vec<u32>> {
        if matters { value.integers().map(Iterator::collect) } else { Some(vec![0]) }
    };
    match (operands(new, table & 3 != table >> 2), operands(old, table & 5 != table >> 1 & 5)) {
        (Some(new), Some(old)) if new.len() * old.len() <= MOST_PAIRS => {
            Value::among(preferred, new.iter().flat_map(|s| old.iter().map(|d| apply(*s, *d))))
        }
        _ => Value::between(0.0, largest(bits), preferred.into()),
    }
}
