//! `application.precision.*`: half floats, floating-point textures, and depth with stencil.

use super::parts::pictures::*;
use super::parts::scenery::{admit, move_to, paint};
use super::parts::sources::{COPIED_FROM, PATCH};
use super::parts::textures::{Access, CUBE, FLAT, RECTANGLE, Texture, VOLUME};
use super::parts::ways::Way::{self, *};
use crate::model::placements::FRAMEBUFFERS;
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

pub fn add(suite: &mut Suite) {
    for pair in [HALVES, DEPTH_STENCILS, FLOAT_DEPTH_STENCILS] {
        framebuffer(suite, pair);
    }
    depth_stencil_copies(suite);
    let textures = [
        (gl::RGBA16F, HALVES),
        (gl::RGBA16F, FLOATS),
        (gl::RGBA32F, FLOATS),
        (gl::RGB32F, HALVES),
        (gl::DEPTH24_STENCIL8, DEPTH_STENCILS),
        (gl::DEPTH32F_STENCIL8, FLOAT_DEPTH_STENCILS),
    ];
    for (format, pair) in textures {
        texture(suite, "2d", FLAT.of(format), pair, &[Plain, Scaled]);
    }
    // A lookup clamps what a floating-point texture would otherwise keep.
    texture(suite, "2d", FLAT.of(gl::RGBA32F), FLOATS, &[Mapped, PitchedBuffer]);
    texture(suite, "2d", FLAT.of(gl::DEPTH24_STENCIL8), DEPTH_STENCILS, &[Mapped, PitchedBuffer]);
    texture(suite, "3d", VOLUME.of(gl::RGBA16F), HALVES, &[Sliced]);
    suite.thorough(|suite| {
        let kinds = [("2d", FLAT), ("cube_map", CUBE), ("rectangle", RECTANGLE)];
        for (kind, plain) in kinds {
            for (format, pair) in textures {
                let ways = [Plain, Pitched, PitchedBuffer, Mapped, Scaled];
                texture(suite, kind, plain.of(format), pair, &ways);
            }
        }
    });
}

fn framebuffer(suite: &mut Suite, pair: Pair) {
    let size = [PATCH.0, PATCH.1, 0];
    for way in [Plain, PitchedBuffer, Mapped, Scaled] {
        let name =
            |call: &str| format!("application.precision.{call}.{}.{}", label(pair), way.name());
        suite.add(name("draw"), ("glDrawPixels", way.aspect()), move |b| {
            admit(b, pair);
            move_to(b, COPIED_FROM);
            way.give(b, size, pair, |b| drawing(b, PATCH, pair));
        });
        suite.add(name("read"), ("glReadPixels", way.aspect()), move |b| {
            paint(b, COPIED_FROM, PATCH, pair);
            way.take(b, size, pair, reading(COPIED_FROM, PATCH, pair));
        });
    }
}

/// Programs save and restore both buffers at once, whatever tests are on.
fn depth_stencil_copies(suite: &mut Suite) {
    let states = [
        ("depth_test_passes", DepthFunc { func: gl::ALWAYS }),
        ("depth_test_fails", DepthFunc { func: gl::NEVER }),
        ("depth_test_off", Disable { cap: gl::DEPTH_TEST }),
        ("depth_mask", DepthMask { flag: 0 }),
        ("stencil_mask", StencilMask { mask: 0x3C }),
    ];
    for (framebuffer, offscreen) in FRAMEBUFFERS {
        for (topic, state) in states.clone() {
            let name = format!("application.precision.copy.depth_stencil.{topic}.{framebuffer}");
            suite.add(name, ("glCopyPixels", Values), move |b| {
                b.offscreen(offscreen);
                paint(b, COPIED_FROM, PATCH, DEPTH_STENCILS);
                move_to(b, (20, 30));
                b.calls([state.clone(), copying(COPIED_FROM, PATCH, DEPTH_STENCILS)]);
            });
        }
    }
}

fn texture(suite: &mut Suite, kind: &str, texture: Texture, pair: Pair, ways: &[Way]) {
    let copy = Access::CopyPart(COPIED_FROM);
    for access in [Access::Image, Access::SubImage, Access::Query, copy] {
        for &way in ways.iter().filter(|way| access != copy || way.aspect() == Values) {
            let name = format!(
                "application.precision.texture_{kind}.{}.{}.{}.{}",
                word(texture.internal_format),
                access.name(),
                word(pair.1),
                way.name()
            );
            suite.add(name, (access.function(texture), way.aspect()), move |b| {
                if access == copy {
                    b.offscreen(true);
                    paint(b, COPIED_FROM, (texture.size[0], texture.size[1]), pair);
                }
                access.make(b, texture, pair, way);
            });
        }
    }
}
