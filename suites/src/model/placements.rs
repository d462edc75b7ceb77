//! Where drawing happens, and the state that decides whether a fragment is written.

use crate::recipe::builder::{Builder, ndc};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::{Source, gl};

pub const ENABLE: Call = Enable { cap: gl::POLYGON_STIPPLE };

pub const FRAMEBUFFERS: [(&str, bool); 2] = [("window", false), ("fbo", true)];

/// Covers each bit of the pattern at least once, and starts off its corner.
pub const AREA: [i32; 4] = [5, 3, 46, 41];

pub type Setting = fn(&mut Builder);

/// State that decides where, or whether, a fragment is written.
#[rustfmt::skip]
pub const PLACEMENTS: [(&str, Setting); 12] = [
    ("at_origin", |b| b.raster(0, 0)),
    ("past_top_right", |b| b.raster(61, 62)),
    ("between_pixels", |b| b.call(RasterPos2f { x: ndc(9.25), y: ndc(5.75) })),
    ("past_bottom_left", |b| raster_outside(b, -2, -1)),
    ("window_pos", |b| b.call(WindowPos2i { x: -1, y: 17 })),
    ("invalid_position", |b| b.call(RasterPos2f { x: -1.0625, y: 0.0 })),
    ("scissor", |b| b.calls([Enable { cap: gl::SCISSOR_TEST }, Scissor { x: 10, y: 6, width: 3, height: 9 }])),
    ("color_mask", |b| b.call(ColorMask { red: 0, green: 1, blue: 1, alpha: 0 })),
    ("stencil_mask", |b| b.call(StencilMask { mask: 0x3C })),
    ("depth_mask", |b| { b.write_depth(); b.call(DepthMask { flag: 0 }); }),
    ("depth_test_fails", |b| b.calls([Enable { cap: gl::DEPTH_TEST }, DepthFunc { func: gl::NEVER }])),
    ("depth_test_passes", |b| b.calls([Enable { cap: gl::DEPTH_TEST }, DepthFunc { func: gl::LEQUAL }])),
];

/// Moves the raster position to where glRasterPos cannot put it.
pub fn raster_outside(b: &mut Builder, x: i32, y: i32) {
    let (xmove, ymove, bitmap) = (x as f32, y as f32, Source::Offset(0));
    b.raster(0, 0);
    b.call(Bitmap { width: 0, height: 0, xorig: 0.0, yorig: 0.0, xmove, ymove, bitmap });
}
