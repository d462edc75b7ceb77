//! The calls that make fragments at the raster position, and a scene in which those can be told.

use super::pictures::*;
use super::scenery::{color, paint};
use super::ways::Way;
use crate::recipe::builder::Builder;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;

/// The middle of the viewport, where every way to measure the distance for fog agrees.
pub const CENTER: Call = RasterPos3f { x: 0.0, y: 0.0, z: -0.25 };
pub const INK: [f32; 4] = [0.875, 0.375, 0.625, 0.625];
/// What an image covers.
pub const PATCH: Size = (12, 7);
/// A bitmap's rows fill four bytes, so that its alignment plays no part.
const GLYPH: Size = (27, 7);
pub const COPIED_FROM: Size = (3, 2);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Image(Pair, Way),
    Copy(Pair, Way),
    Glyph(Way),
}

/// A call that makes fragments, with its name in a case's.
pub type FragmentSource = (&'static str, Origin);

pub const COLOR_SOURCES: [FragmentSource; 3] = [
    ("bitmap", Origin::Glyph(Way::Plain)),
    ("copy_color", Origin::Copy(RGBA, Way::Plain)),
    ("draw_rgba", Origin::Image(RGBA, Way::Plain)),
];

/// Those that share a driver's shaders with the first three.
pub const COLOR_VARIANTS: [FragmentSource; 6] = [
    ("bitmap_list", Origin::Glyph(Way::List)),
    ("draw_floats", Origin::Image(FLOATS, Way::Plain)),
    ("draw_indices", Origin::Image(INDICES, Way::Plain)),
    ("draw_luminance", Origin::Image(LUMINANCE, Way::Plain)),
    ("draw_rgb", Origin::Image(RGB, Way::Plain)),
    ("draw_rgba_buffer", Origin::Image(RGBA, Way::Buffer)),
];

/// The other formats that lack alpha, which a driver may take for opaque.
pub const OPAQUE_SOURCES: [FragmentSource; 6] = [
    ("draw_bgr", Origin::Image((gl::BGR, gl::UNSIGNED_BYTE), Way::Plain)),
    ("draw_blue", Origin::Image((gl::BLUE, gl::UNSIGNED_BYTE), Way::Plain)),
    ("draw_green", Origin::Image((gl::GREEN, gl::UNSIGNED_BYTE), Way::Plain)),
    ("draw_red", Origin::Image((gl::RED, gl::UNSIGNED_BYTE), Way::Plain)),
    ("draw_rgb_565", Origin::Image((gl::RGB, gl::UNSIGNED_SHORT_5_6_5), Way::Plain)),
    ("draw_rgb_floats", Origin::Image((gl::RGB, gl::FLOAT), Way::Plain)),
];

pub const OTHER_SOURCES: [FragmentSource; 3] = [
    ("draw_depth", Origin::Image(DEPTHS, Way::Plain)),
    ("draw_rgba_mapped", Origin::Image(RGBA, Way::Mapped)),
    ("draw_stencil", Origin::Image(STENCILS, Way::Plain)),
];

pub const RARE_SOURCES: [FragmentSource; 7] = [
    ("bitmap_buffer", Origin::Glyph(Way::Buffer)),
    ("copy_color_mapped", Origin::Copy(RGBA, Way::Mapped)),
    ("copy_depth", Origin::Copy(DEPTHS, Way::Plain)),
    ("copy_stencil", Origin::Copy(STENCILS, Way::Plain)),
    ("draw_depth_stencil", Origin::Image(DEPTH_STENCILS, Way::Plain)),
    ("draw_rgba_list", Origin::Image(RGBA, Way::List)),
    ("draw_rgba_scaled", Origin::Image(RGBA, Way::Scaled)),
];

/// Fills the buffers under the patch at the centre. Depths come first, as they bring a colour.
pub fn backdrop(b: &mut Builder, with_depth_and_stencil: bool) {
    let (corner, size) = ((b.viewport.0 / 2 - 2, b.viewport.1 / 2 - 1), (32, 10));
    if with_depth_and_stencil {
        paint(b, corner, size, DEPTH_STENCILS);
        b.call(Disable { cap: gl::DEPTH_TEST });
    }
    paint(b, corner, size, RGBA);
}

impl Origin {
    pub fn function(self) -> &'static str {
        match self {
            Self::Image(..) => "glDrawPixels",
            Self::Copy(..) => "glCopyPixels",
            Self::Glyph(_) => "glBitmap",
        }
    }

    /// Makes the calls that must come before any effect is switched on.
    pub fn prepare(self, b: &mut Builder) {
        match self {
            Self::Copy(pair, _) => paint(b, COPIED_FROM, PATCH, pair),
            Self::Image(DEPTHS | DEPTH_STENCILS, _) => b.write_depth(),
            _ => {}
        }
        color(b, INK);
    }

    /// Draws the patch at the raster position.
    pub fn draw(self, b: &mut Builder) {
        let size = [PATCH.0, PATCH.1, 0];
        match self {
            Self::Image(pair, way) => way.give(b, size, pair, |b| drawing(b, PATCH, pair)),
            Self::Copy(pair, way) => way.give(b, size, pair, |_| copying(COPIED_FROM, PATCH, pair)),
            Self::Glyph(way) => way.give(b, size, BITS, |b| glyph(b, GLYPH, 0)),
        }
    }
}
