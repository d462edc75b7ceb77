//! `application.text.*`: runs of bitmaps, which drivers gather and draw later as one.

use super::parts::effects::COMMON_EFFECTS;
use super::parts::pictures::{DEPTHS, RGBA, copying, drawing, glyph, reading};
use super::parts::scenery::{FILL, bind, color, move_to, paint};
use super::parts::sources::{CENTER, INK, backdrop};
use super::parts::textures::{Access, FLAT};
use super::parts::ways::Way;
use crate::model::placements::Setting;
use crate::recipe::builder::{Builder, rect};
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

pub fn add(suite: &mut Suite) {
    under_effects(suite);
    interrupted(suite);
    exact_colors(suite);
}

/// Two glyphs of 5 by 7 pixels, each `step` after the one before.
fn write(b: &mut Builder, step: i32) {
    for _ in 0..2 {
        let call = glyph(b, (5, 7), step);
        b.call(call);
    }
}

fn under_effects(suite: &mut Suite) {
    type Run = fn(&mut Builder, Setting);
    let runs: [(&str, Run); 4] = [
        // Where two glyphs share a pixel, it is blended, inverted or counted twice.
        ("kerned", |b, effect| {
            effect(b);
            b.call(CENTER);
            write(b, 2);
        }),
        ("switched_on", |b, effect| {
            b.call(CENTER);
            write(b, 5);
            effect(b);
            write(b, 5);
        }),
        ("popped", |b, effect| {
            b.call(PushAttrib { mask: gl::ENABLE_BIT });
            effect(b);
            b.call(CENTER);
            write(b, 5);
            b.call(PopAttrib {});
            write(b, 5);
        }),
        ("font_of_lists", |b, effect| {
            for list in [1, 2] {
                let call = glyph(b, (5, 7), 4);
                b.calls([NewList { list, mode: gl::COMPILE }, call, EndList {}]);
            }
            effect(b);
            b.call(CENTER);
            b.calls([1, 2, 2, 1].map(|list| CallList { list }));
        }),
    ];
    for (name, effect) in COMMON_EFFECTS {
        for (topic, run) in runs {
            suite.add(format!("application.text.{topic}.{name}"), ("glBitmap", Values), move |b| {
                backdrop(b, name.contains("stencil"));
                color(b, INK);
                run(b, effect);
            });
        }
    }
}

/// Text must be in the framebuffer before anything that reads it, covers it or changes its state.
fn interrupted(suite: &mut Suite) {
    #[rustfmt::skip]
    let interruptions: [(&str, Setting); 13] = [
        ("color", |b| { color(b, [0.0, 1.0, 0.0, 1.0]); move_to(b, (36, 34)); }),
        ("depth", |b| b.call(RasterPos3f { x: 0.125, y: 0.0625, z: 0.5 })),
        ("line_below", |b| move_to(b, (32, 20))),
        ("scissor", |b| b.calls([Scissor { x: 44, y: 34, width: 6, height: 3 }, Enable { cap: gl::SCISSOR_TEST }])),
        ("color_mask", |b| b.call(ColorMask { red: 0, green: 1, blue: 1, alpha: 1 })),
        ("clear", |b| b.call(Clear { mask: gl::COLOR_BUFFER_BIT })),
        ("polygon", |b| { color(b, [0.0, 1.0, 0.0, 1.0]); b.call(rect([30, 34, 60, 37])); }),
        ("draw_pixels", |b| { move_to(b, (34, 34)); let call = drawing(b, (8, 3), RGBA); b.call(call); }),
        ("read_pixels", |b| b.call(reading((30, 30), (16, 10), RGBA))),
        ("copy_pixels", |b| { move_to(b, (3, 2)); b.call(copying((30, 30), (16, 10), RGBA)); }),
        ("copy_to_texture", |b| Access::Copy((30, 31)).make(b, FLAT, RGBA, Way::Plain)),
        ("framebuffer", |b| b.call(bind(1))),
        ("viewport", |b| b.call(Viewport { x: 8, y: 4, width: 32, height: 32 })),
    ];
    for (name, interrupt) in interruptions {
        suite.add(format!("application.text.interrupted.{name}"), ("glBitmap", Values), move |b| {
            if name == "depth" {
                b.call(Enable { cap: gl::DEPTH_TEST });
            }
            color(b, INK);
            b.call(CENTER);
            write(b, 5);
            interrupt(b);
            write(b, 5);
        });
    }
}

/// Programs pick an object by the colour that they drew it in.
fn exact_colors(suite: &mut Suite) {
    let uses: [(&str, &str, Setting); 3] = [
        ("bitmap", "glBitmap", |b| {
            move_to(b, (0, 0));
            let call = glyph(b, (32, 1), 0);
            b.call(call);
        }),
        ("polygon", "glColor4ub", |b| b.call(FILL)),
        ("depths", "glDrawPixels", |b| paint(b, (0, 0), (4, 1), DEPTHS)),
    ];
    for (name, function, draw) in uses {
        suite.add(format!("application.text.exact_color.{name}"), (function, Rounding), move |b| {
            b.call(Disable { cap: gl::DITHER });
            for row in 0..64 {
                let [red, green, blue, alpha] = [0, 64, 128, 192].map(|first| first + row);
                b.call(Viewport { x: 0, y: row.into(), width: 64, height: 1 });
                b.call(Color4ub { red, green, blue, alpha });
                draw(b);
            }
        });
    }
}
