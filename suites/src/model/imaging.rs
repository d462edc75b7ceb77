//! The paths that the imaging subset acts on, and the calls that switch its stages on.

use super::consumer::Consumer::{self, *};
use super::image_path::{Path, encoding, plain};
use crate::recipe::builder::{Builder, Levels};
use crate::recipe::case::word;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::{Group, PixelMap};
use pixelproof_oracle::{Data, Element, Source, gl};

pub const BASE_FORMATS: [u32; 6] =
    [gl::ALPHA, gl::LUMINANCE, gl::LUMINANCE_ALPHA, gl::INTENSITY, gl::RGB, gl::RGBA];

pub fn floats(values: [f64; 4]) -> Source {
    Data::new(Element::Float, values).into()
}

/// Colours through one call, with no component at an end of its range.
pub fn colors(consumer: Consumer) -> Path {
    Path { levels: Levels::Inner, ..Path::new(consumer, plain(Group::Color), false) }
}

/// Colours through every call, indices that become colours, and depths, which must pass by.
pub fn imaging_paths() -> impl Iterator<Item = Path> {
    let of = |consumer, group| Path::new(consumer, plain(group), false);
    let others = [
        of(Draw, Group::ColorIndex),
        of(Tex2D, Group::ColorIndex),
        of(Draw, Group::Depth),
        Path { is_indexed: true, ..colors(Read) },
    ];
    Consumer::FLAT.into_iter().chain(Consumer::VOLUMES).map(colors).chain(others)
}

/// The end of a case's name.
pub fn label(path: &Path) -> String {
    let visual = if path.is_indexed { ".index_mode" } else { "" };
    format!("{}.{}{visual}", path.consumer.name(), word(path.encoding.format.gl))
}

/// Like [`Path::run`], with maps that give each index a colour of its own.
pub fn run(b: &mut Builder, path: Path, set_up: impl FnOnce(&mut Builder)) {
    path.run(b, |b| {
        color_indices(b, &path);
        set_up(b);
    });
}

pub fn color_indices(b: &mut Builder, path: &Path) {
    if path.is_indexed || path.group() == Group::ColorIndex {
        for map in [PixelMap::ItoR, PixelMap::ItoG, PixelMap::ItoB, PixelMap::ItoA] {
            b.map(map, 16);
        }
    }
}

/// Enables a table. Only entries of 0 and 1 are kept at any resolution, so it has no others.
pub fn enable_table(b: &mut Builder, target: u32, internal_format: u32, width: i32) {
    let entries: Vec<u8> = b.bytes(4 * width as usize).iter().map(|byte| byte % 2 * 255).collect();
    let (format, ty) = (gl::RGBA, gl::UNSIGNED_BYTE);
    let pixels = Data::from_bytes(Element::Ubyte, &entries).into();
    b.call(ColorTable { target, internal_format, width, format, ty, pixels });
    b.call(Enable { cap: target });
}

/// The filter that applies to a path.
pub fn filter_target(path: &Path) -> u32 {
    if path.consumer.is_1d() { gl::CONVOLUTION_1D } else { gl::CONVOLUTION_2D }
}

/// Enables a filter of random weights, some of them negative, whose sum is about one.
pub fn enable_filter(b: &mut Builder, target: u32, internal_format: u32, size: (i32, i32)) {
    let (width, height) = if target == gl::CONVOLUTION_1D { (size.0, 1) } else { size };
    let (format, ty, share) = (gl::RGBA, gl::FLOAT, 1.0 / f64::from(width * height));
    for (pname, value) in [(gl::CONVOLUTION_FILTER_SCALE, 2.0), (gl::CONVOLUTION_FILTER_BIAS, -0.2)]
    {
        let params = floats([1.0, 0.9, 0.8, 0.7].map(|part| part * value * share));
        b.call(ConvolutionParameterfv { target, pname, params });
    }
    let pixels = b.image((width, height), encoding(format, ty), Levels::Inner);
    b.call(match target {
        gl::CONVOLUTION_1D => {
            ConvolutionFilter1D { target, internal_format, width, format, ty, pixels }
        }
        _ => ConvolutionFilter2D { target, internal_format, width, height, format, ty, pixels },
    });
    b.call(Enable { cap: target });
}

/// An empty filter gives zeros, and so the bias alone.
pub fn enable_empty_separable(b: &mut Builder) {
    set_border(b, gl::SEPARABLE_2D, gl::REPLICATE_BORDER);
    b.call(Enable { cap: gl::SEPARABLE_2D });
    b.transfer(gl::POST_CONVOLUTION_GREEN_BIAS, 0.25);
}

pub fn set_border(b: &mut Builder, target: u32, mode: u32) {
    b.call(ConvolutionParameteri {
        target,
        pname: gl::CONVOLUTION_BORDER_MODE,
        param: mode as i32,
    });
    if mode == gl::CONSTANT_BORDER {
        let (pname, params) = (gl::CONVOLUTION_BORDER_COLOR, floats([1.25, 0.0, 0.5, -0.25]));
        b.call(ConvolutionParameterfv { target, pname, params });
    }
}

/// The eight modes of a stage, from the name of its first, each with a value that shows.
pub fn stage_modes(red_scale: u32) -> impl Iterator<Item = (u32, f32)> {
    (red_scale..).zip([0.5, -0.75, 0.25, 0.625, 0.125, 0.875, 0.375, 0.25])
}
