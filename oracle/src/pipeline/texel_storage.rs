//! From transferred groups to texels: clamping, selection and conversion (8.5).

use crate::images::image::Image;
use crate::images::pixel::Pixel;
use crate::numbers::arithmetic::{Choices, largest};
use crate::numbers::trace::Trace;
use crate::numbers::value::Value;
use crate::numbers::{half, index};
use crate::vocabulary::format::Group;
use crate::vocabulary::gl;
use crate::vocabulary::internal_format::InternalFormat;
use crate::vocabulary::rule::Rule;

/// The stencil indices of every modelled format have this many bits.
pub(crate) const TEXTURE_STENCIL_BITS: u8 = 8;

/// The texels that an image becomes in a format with at least these bits.
pub(crate) fn texels(
    choices: Choices,
    image: &Image,
    format: InternalFormat,
    bits: [u8; 4],
    mut base: Trace,
) -> Image {
    base.note_if(!format.is_depth() && format.base != gl::RGBA, Rule::TextureBase);
    image.map(format.group(), |pixel| {
        let mut trace = base;
        let clamped = &pixel.components[..if image.group == Group::DepthStencil { 1 } else { 4 }];
        let rule = if format.is_float() { Rule::TextureFloat } else { Rule::TransferClamp };
        trace.note_if(clamped.iter().any(|value| value.leaves(0.0, 1.0)), rule);
        let texel = pixel.map(|at, value| match (format.group(), at, image.group) {
            (Group::DepthStencil, 1, Group::DepthStencil) => {
                index::masked(&index::integer_part(value), TEXTURE_STENCIL_BITS)
            }
            (Group::DepthStencil, 1, _) => Value::unspecified(),
            _ if !format.keeps()[at] => Value::exact(if at == 3 { 1.0 } else { 0.0 }),
            _ if format.is_float() && bits[at] > 16 => choices.float(value),
            _ if format.is_float() => in_half(value),
            _ => fixed_point(choices, value, bits[at]),
        });
        Pixel { trace: pixel.trace.and(trace), ..texel }
    })
}

/// A number in a format that is as fine as a half, or finer.
fn in_half(value: &Value) -> Value {
    half::decoded(&half::encoded(value)).or(value).joined()
}

/// A texel of few bits may be widened to a byte before it is used, which moves it by under a step
/// of the byte: no text gives it more precision than its format has.
fn fixed_point(choices: Choices, value: &Value, bits: u8) -> Value {
    let texel = choices.stored_at_least(value, bits);
    if bits >= 8 {
        return texel;
    }
    let (codes, as_byte) =
        (choices.float_to_unsigned(value, bits), |code: f64| code * 255.0 / largest(bits));
    let bytes = codes.step(as_byte(codes.preferred).round(), |low, high| {
        (as_byte(low).floor(), as_byte(high).ceil())
    });
    texel.or(&choices.unsigned_to_float(&bytes, 8).clamp(0.0, 1.0))
}
