//! `application.color_buffer.*`: glDrawBuffer, glReadBuffer and swaps.

use super::parts::pictures::*;
use super::parts::scenery::*;
use super::parts::sources::{COLOR_SOURCES, COPIED_FROM, PATCH};
use super::parts::textures::{Access, FLAT};
use super::parts::ways::Way::*;
use crate::model::placements::Setting;
use crate::model::routes::{RUN, compile};
use crate::recipe::builder::{Builder, OUT};
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

const READ: Call = ReadPixels {
    x: COPIED_FROM.0,
    y: COPIED_FROM.1,
    width: PATCH.0,
    height: PATCH.1,
    format: RGBA.0,
    ty: RGBA.1,
    pixels: OUT,
};

pub fn add(suite: &mut Suite) {
    selected_for_drawing(suite);
    selected_for_reading(suite);
    swaps(suite);
    without_front(suite);
}

/// Gives the front and the back a picture each, and leaves the back selected.
fn paint_both(b: &mut Builder) {
    for buffer in [gl::FRONT, gl::BACK] {
        b.call(DrawBuffer { buffer });
        paint(b, COPIED_FROM, (16, 8), RGBA);
    }
}

fn selected_for_drawing(suite: &mut Suite) {
    for buffer in [gl::FRONT, gl::BACK, gl::FRONT_AND_BACK, gl::FRONT_LEFT, gl::LEFT, gl::NONE] {
        let label = if buffer == gl::NONE { "none".into() } else { word(buffer) };
        let name = |call: &str| format!("application.color_buffer.double.draw_{label}.{call}");
        for (source, origin) in COLOR_SOURCES {
            suite.add(name(source), (origin.function(), Values), move |b| {
                paint_both(b);
                b.call(DrawBuffer { buffer });
                move_to(b, (20, 30));
                origin.draw(b);
            });
        }
        suite.add(name("stipple"), ("glPolygonStipple", Values), move |b| {
            paint_both(b);
            start_stipple(b);
            b.calls([DrawBuffer { buffer }, FILL]);
        });
    }
}

fn selected_for_reading(suite: &mut Suite) {
    for buffer in [gl::FRONT, gl::BACK, gl::FRONT_LEFT, gl::BACK_LEFT, gl::LEFT] {
        let name =
            |call: &str| format!("application.color_buffer.double.read_{}.{call}", word(buffer));
        let start = move |b: &mut Builder| {
            paint_both(b);
            b.call(ReadBuffer { buffer });
        };
        for way in [Plain, Buffer] {
            suite.add(name(way.name()), ("glReadPixels", Values), move |b| {
                start(b);
                way.take(b, [PATCH.0, PATCH.1, 0], RGBA, READ);
            });
        }
        // Between two buffers, a copy to the same place does not overlap its source.
        suite.add(name("copy_to_other"), ("glCopyPixels", Values), move |b| {
            start(b);
            let is_back = [gl::BACK, gl::BACK_LEFT].contains(&buffer);
            b.call(DrawBuffer { buffer: if is_back { gl::FRONT } else { gl::BACK } });
            b.call(copying(COPIED_FROM, PATCH, RGBA));
        });
        suite.add(name("copy_to_texture"), ("glCopyTexImage2D", Values), move |b| {
            start(b);
            Access::Copy(COPIED_FROM).make(b, FLAT, RGBA, Plain);
        });
    }
    const FRONT: Call = ReadBuffer { buffer: gl::FRONT };
    #[rustfmt::skip]
    let histories: [(&str, Setting); 4] = [
        ("in_turn", |b| b.calls([READ, READ, FRONT, READ, READ, ReadBuffer { buffer: gl::BACK }])),
        ("popped", |b| b.calls([PushAttrib { mask: gl::PIXEL_MODE_BIT }, FRONT, READ, PopAttrib {}])),
        ("listed", |b| { compile(b, FRONT); b.calls([READ, RUN]); }),
        ("kept_across_fbo", |b| b.calls([FRONT, bind(1), READ, bind(0)])),
    ];
    for (name, history) in histories {
        let name = format!("application.color_buffer.double.read_selection.{name}");
        suite.add(name, ("glReadBuffer", Values), move |b| {
            paint_both(b);
            history(b);
            b.call(READ);
        });
    }
}

fn swaps(suite: &mut Suite) {
    #[rustfmt::skip]
    let frames: [(&str, &str, Setting); 5] = [
        ("screenshot", "glReadPixels", |_| {}),
        ("second_frame", "glReadPixels", |b| {
            b.calls([SwapBuffers {}, Clear { mask: gl::COLOR_BUFFER_BIT }]);
            paint(b, COPIED_FROM, PATCH, RGBA);
        }),
        ("read_before", "glReadPixels", |b| b.calls([ReadBuffer { buffer: gl::FRONT }, READ, READ])),
        ("text_last", "glBitmap", |b| { let call = glyph(b, PATCH, 0); b.call(call); }),
        ("stipple_last", "glPolygonStipple", |b| { start_stipple(b); b.call(FILL); }),
    ];
    for (name, function, finish_frame) in frames {
        let name = format!("application.color_buffer.double.swap.{name}");
        suite.add(name, (function, Values), move |b| {
            paint_both(b);
            finish_frame(b);
            b.calls([SwapBuffers {}, ReadBuffer { buffer: gl::FRONT }, READ]);
        });
    }
    // Programs that redraw little bring the last frame back after each swap.
    suite.add("application.color_buffer.double.swap.restored", ("glCopyPixels", Values), |b| {
        paint_both(b);
        b.calls([SwapBuffers {}, ReadBuffer { buffer: gl::FRONT }]);
        move_to(b, (0, 0));
        b.call(copying((0, 0), USUAL_SIZE, RGBA));
    });
}

/// What a driver with no front buffer can show.
fn without_front(suite: &mut Suite) {
    let name = |topic: &str| format!("application.color_buffer.single.{topic}");
    for (source, origin) in COLOR_SOURCES {
        let subject = (origin.function(), Values);
        suite.add(name(&format!("draw_none.{source}")), subject, move |b| {
            b.offscreen(true);
            origin.prepare(b);
            b.write_depth();
            for (buffer, x) in [(gl::NONE, 20), (gl::COLOR_ATTACHMENT0, 40)] {
                b.call(DrawBuffer { buffer });
                move_to(b, (x, 30));
                origin.draw(b);
            }
        });
        suite.add(name(&format!("after_swap.{source}")), subject, move |b| {
            paint(b, (20, 28), PATCH, RGBA);
            let mask = gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT;
            b.calls([SwapBuffers {}, Clear { mask }]);
            origin.prepare(b);
            move_to(b, (20, 30));
            origin.draw(b);
        });
    }
    for (kind, pair) in [("color", RGBA), ("depth", DEPTHS), ("stencil", STENCILS)] {
        let aspect = if pair == RGBA { Errors } else { Values };
        suite.add(name(&format!("read_none.{kind}")), ("glReadPixels", aspect), move |b| {
            b.offscreen(true);
            paint(b, COPIED_FROM, PATCH, pair);
            b.call(ReadBuffer { buffer: gl::NONE });
            b.checked(reading(COPIED_FROM, PATCH, pair));
        });
    }
    for (topic, offscreen, buffer) in
        [("back_of_fbo", true, gl::BACK), ("attachment_of_window", false, gl::COLOR_ATTACHMENT0)]
    {
        for (verb, call) in [("draw", DrawBuffer { buffer }), ("read", ReadBuffer { buffer })] {
            suite.add(name(&format!("{verb}_{topic}")), (call.name(), Errors), move |b| {
                b.offscreen(offscreen);
                b.checked(call.clone());
                paint(b, COPIED_FROM, PATCH, RGBA);
                b.call(READ);
            });
        }
    }
}
