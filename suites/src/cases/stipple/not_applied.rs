//! `stipple.not_applied.*`: points, lines, bitmaps and clears do not take the pattern.

use crate::model::placements::{ENABLE, FRAMEBUFFERS};
use crate::model::stippled::{corners, primitive, stippled};
use crate::recipe::builder::rect;
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::{Data, Element, gl};

pub fn add(suite: &mut Suite) {
    for (framebuffer, offscreen) in FRAMEBUFFERS {
        other_primitives(suite, framebuffer, offscreen);
    }
}

fn other_primitives(suite: &mut Suite, framebuffer: &str, offscreen: bool) {
    let name = |topic: &str| format!("stipple.not_applied.{topic}.{framebuffer}");
    stippled(suite, name("points"), offscreen, |b| {
        primitive(b, gl::POINTS, (0..24).map(|nth| [2.5 + 2.0 * nth as f32, 7.5 + nth as f32]));
    });
    for (topic, mode) in
        [("lines", gl::LINES), ("line_strip", gl::LINE_STRIP), ("line_loop", gl::LINE_LOOP)]
    {
        stippled(suite, name(topic), offscreen, move |b| primitive(b, mode, corners(0.5)));
    }
    for (topic, mode) in [("polygon_mode_line", gl::LINE), ("polygon_mode_point", gl::POINT)] {
        suite.add(name(topic), ("glPolygonStipple", Values), move |b| {
            b.offscreen(offscreen);
            b.call(PolygonStipple { mask: Data::from_bytes(Element::Ubyte, &[0; 128]).into() });
            b.calls([ENABLE, PolygonMode { face: gl::FRONT_AND_BACK, mode }]);
            primitive(b, gl::QUADS, corners(0.5));
        });
    }
    stippled(suite, name("lines_after_polygon"), offscreen, |b| {
        b.call(rect([0, 48, 40, 60]));
        primitive(b, gl::LINES, corners(0.5));
    });
    stippled(suite, name("bitmap"), offscreen, |b| {
        b.raster(9, 5);
        let call = b.bitmap(21, 7);
        b.call(call);
    });
    for (topic, scissor) in [("clear", false), ("scissored_clear", true)] {
        stippled(suite, name(topic), offscreen, move |b| {
            if scissor {
                b.calls([
                    Enable { cap: gl::SCISSOR_TEST },
                    Scissor { x: 11, y: 7, width: 30, height: 20 },
                ]);
            }
            b.calls([
                ClearColor { red: 1.0, green: 0.0, blue: 1.0, alpha: 1.0 },
                ClearDepth { depth: 0.0 },
                ClearStencil { stencil: 0x15A },
            ]);
            b.call(Clear {
                mask: gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT,
            });
        });
    }
}
