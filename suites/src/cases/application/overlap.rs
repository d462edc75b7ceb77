//! `application.overlap.*`: copies onto their own source, and rows that share memory.

use super::parts::pictures::*;
use super::parts::scenery::{move_to, paint};
use super::parts::sources::{COPIED_FROM, PATCH};
use super::parts::textures::{Access, FLAT, VOLUME};
use super::parts::ways::Way::*;
use crate::model::placements::FRAMEBUFFERS;
use crate::recipe::builder::OUT;
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

/// How far the destination's lower left corner is from the source's.
const DIRECTIONS: [(&str, Size); 9] = [
    ("in_place", (0, 0)),
    ("up", (0, 3)),
    ("down", (0, -3)),
    ("left", (-3, 0)),
    ("right", (3, 0)),
    ("up_left", (-2, 1)),
    ("up_right", (2, 1)),
    ("down_left", (-2, -1)),
    ("down_right", (2, -1)),
];
const ZOOMS: [(&str, Size); 6] = [
    ("unzoomed", (1, 1)),
    ("flipped", (1, -1)),
    ("mirrored", (-1, 1)),
    ("turned", (-1, -1)),
    ("doubled", (2, 2)),
    ("doubled_flipped", (2, -2)),
];
const KINDS: [(&str, Pair); 4] =
    [("color", RGBA), ("depth", DEPTHS), ("stencil", STENCILS), ("depth_stencil", DEPTH_STENCILS)];

pub fn add(suite: &mut Suite) {
    copies(suite, &KINDS[..1], &DIRECTIONS, &ZOOMS[..1], &FRAMEBUFFERS);
    copies(suite, &KINDS[..1], &DIRECTIONS[..5], &ZOOMS[1..], &FRAMEBUFFERS[..1]);
    copies(suite, &KINDS[1..3], &DIRECTIONS[1..3], &ZOOMS[..3], &FRAMEBUFFERS[..1]);
    suite.thorough(|suite| copies(suite, &KINDS, &DIRECTIONS, &ZOOMS, &FRAMEBUFFERS));
    rows(suite);
}

fn copies(
    suite: &mut Suite,
    kinds: &[(&str, Pair)],
    directions: &[(&str, Size)],
    zooms: &[(&str, Size)],
    framebuffers: &[(&str, bool)],
) {
    let (corner, size) = ((14, 11), (20, 17));
    let start = |low: i32, side: i32, zoom: i32| low - side * zoom.min(0);
    let moves = directions.iter().flat_map(|way| zooms.iter().map(move |zoom| (*way, *zoom)));
    for ((direction, (across, up)), (zoom, (x, y))) in moves {
        for &(kind, pair) in kinds {
            for &(framebuffer, offscreen) in framebuffers {
                let name =
                    format!("application.overlap.copy.{direction}.{zoom}.{kind}.{framebuffer}");
                suite.add(name, ("glCopyPixels", Values), move |b| {
                    b.offscreen(offscreen);
                    paint(b, corner, size, pair);
                    move_to(
                        b,
                        (start(corner.0 + across, size.0, x), start(corner.1 + up, size.1, y)),
                    );
                    b.calls(((x, y) != (1, 1)).then_some(PixelZoom { x: x as f32, y: y as f32 }));
                    b.call(copying(corner, size, pair));
                });
            }
        }
    }
}

/// With a row length below the width, each shared element may hold either row's value.
fn rows(suite: &mut Suite) {
    let name = |topic: &str| format!("application.overlap.rows.{topic}");
    for way in [Plain, Buffer] {
        for pair in [RGBA, RGB, FLOATS, DEPTHS, STENCILS] {
            let name = name(&format!("read.{}.{}", label(pair), way.name()));
            suite.add(name, ("glReadPixels", Packing), move |b| {
                paint(b, COPIED_FROM, PATCH, pair);
                b.store(gl::PACK_ROW_LENGTH, PATCH.0 - 4);
                way.take(b, [PATCH.0, PATCH.1, 0], pair, reading(COPIED_FROM, PATCH, pair));
            });
        }
        let textures = [
            ("get_texture", Access::Query, FLAT, gl::PACK_ROW_LENGTH, 11),
            ("get_slices", Access::Query, VOLUME, gl::PACK_IMAGE_HEIGHT, 3),
            ("set_slices", Access::Image, VOLUME, gl::UNPACK_IMAGE_HEIGHT, 3),
        ];
        for (topic, access, texture, pname, value) in textures {
            let name = name(&format!("{topic}.{}", way.name()));
            suite.add(name, (access.function(texture), Packing), move |b| {
                texture.define(b);
                b.store(pname, value);
                access.make_again(b, texture, RGBA, way);
            });
        }
    }
    suite.add(name("get_stipple"), ("glGetPolygonStipple", Packing), |b| {
        b.stipple();
        b.store_all(true, [0, 0, 24, 0, 0, 1]);
        b.call(GetPolygonStipple { mask: OUT });
    });
}
