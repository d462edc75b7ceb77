//! Image data of any size and encoding, at little cost to make and to judge.

use crate::model::image_path::encoding;
use crate::recipe::builder::{Builder, OUT};
use crate::recipe::case::word;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::{Encoding, Type};
use pixelproof_oracle::{Data, Element, Source, gl};

/// A format and a type.
pub type Pair = (u32, u32);
pub type Size = (i32, i32);

pub const RGBA: Pair = (gl::RGBA, gl::UNSIGNED_BYTE);
pub const RGB: Pair = (gl::RGB, gl::UNSIGNED_BYTE);
pub const BGRA: Pair = (gl::BGRA, gl::UNSIGNED_INT_8_8_8_8_REV);
pub const LUMINANCE: Pair = (gl::LUMINANCE, gl::UNSIGNED_BYTE);
pub const FLOATS: Pair = (gl::RGBA, gl::FLOAT);
pub const HALVES: Pair = (gl::RGBA, gl::HALF_FLOAT);
pub const INDICES: Pair = (gl::COLOR_INDEX, gl::UNSIGNED_BYTE);
pub const DEPTHS: Pair = (gl::DEPTH_COMPONENT, gl::FLOAT);
pub const STENCILS: Pair = (gl::STENCIL_INDEX, gl::UNSIGNED_BYTE);
pub const DEPTH_STENCILS: Pair = (gl::DEPTH_STENCIL, gl::UNSIGNED_INT_24_8);
pub const FLOAT_DEPTH_STENCILS: Pair = (gl::DEPTH_STENCIL, gl::FLOAT_32_UNSIGNED_INT_24_8_REV);
pub const BITS: Pair = (gl::COLOR_INDEX, gl::BITMAP);

/// The groups after which data repeats: a prime, so that no slip by a tile or a row goes unseen.
const PERIOD: usize = 251;

pub fn label((format, ty): Pair) -> String {
    format!("{}.{}", word(format), word(ty))
}

/// The bytes of `depth` slices under one direction's store modes; a depth of 0 is a flat image.
pub fn extent(b: &Builder, pack: bool, [width, height, depth]: [i32; 3], pair: Pair) -> usize {
    let layout = b.layout(pack, (width, height), encoding(pair.0, pair.1));
    let modes = b.image_modes[usize::from(pack)].map(|mode| mode as u32);
    (if depth == 0 { layout } else { layout.with_slices(depth as usize, modes) }).extent() as usize
}

/// The bits of a half that holds this number exactly, as a normal one.
fn half_bits(value: f32) -> u16 {
    let bits = value.to_bits();
    (bits >> 16 & 0x8000 | (((bits & 0x7FFF_FFFF) >> 13) - ((127 - 15) << 10))) as u16
}

/// One group. Floating-point components lie in (0, 1), or if `is_wide` in (-2, 6).
fn group(b: &mut Builder, encoding: Encoding, is_wide: bool) -> Vec<u8> {
    let level = |b: &mut Builder| {
        let unit = (2 * b.below(512) + 1) as f32 / 1024.0;
        if is_wide { 8.0 * unit - 2.0 } else { unit }
    };
    let components = encoding.format.components.iter();
    match encoding.ty.gl {
        gl::FLOAT => components.flat_map(|_| level(b).to_ne_bytes()).collect(),
        gl::HALF_FLOAT => components.flat_map(|_| half_bits(level(b)).to_ne_bytes()).collect(),
        gl::FLOAT_32_UNSIGNED_INT_24_8_REV => {
            [level(b).to_ne_bytes().to_vec(), b.bytes(4)].concat()
        }
        _ => b.bytes(encoding.group_bits().div_ceil(8)),
    }
}

/// Data for the current unpack modes, with not a byte to spare.
pub fn picture(b: &mut Builder, size: [i32; 3], pair: Pair, is_wide: bool) -> Source {
    let (encoding, extent) = (encoding(pair.0, pair.1), extent(b, false, size, pair));
    let period: Vec<u8> = (0..PERIOD).flat_map(|_| group(b, encoding, is_wide)).collect();
    let bytes = period.repeat(extent.div_ceil(period.len()));
    let element = if encoding.ty == Type::BITMAP { Element::Ubyte } else { encoding.ty.element() };
    Data::from_bytes(element, &bytes[..extent]).into()
}

/// The call that draws a new picture.
pub fn drawing(b: &mut Builder, (width, height): Size, pair: Pair) -> Call {
    let pixels = picture(b, [width, height, 0], pair, false);
    DrawPixels { width, height, format: pair.0, ty: pair.1, pixels }
}

pub fn reading((x, y): Size, (width, height): Size, (format, ty): Pair) -> Call {
    ReadPixels { x, y, width, height, format, ty, pixels: OUT }
}

/// The call that copies the buffer, or the buffers, that hold data of this kind.
pub fn copying((x, y): Size, (width, height): Size, pair: Pair) -> Call {
    let buffer = match pair.0 {
        gl::DEPTH_COMPONENT => gl::DEPTH,
        gl::STENCIL_INDEX => gl::STENCIL,
        gl::DEPTH_STENCIL => gl::DEPTH_STENCIL,
        _ => gl::COLOR,
    };
    CopyPixels { x, y, width, height, buffer }
}

/// The call that draws a new bitmap, clear of any rounding of the position, and then moves on.
pub fn glyph(b: &mut Builder, (width, height): Size, step: i32) -> Call {
    let (bitmap, xmove) = (picture(b, [width, height, 0], BITS, false), step as f32);
    Bitmap { width, height, xorig: -0.5, yorig: -0.5, xmove, ymove: 0.0, bitmap }
}
