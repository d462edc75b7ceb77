//! `application.multisample.*`: the stipple keeps or drops all samples of a pixel, and an image
//! gives them all one value.

use super::parts::effects::{SHADER, blend};
use super::parts::pictures::*;
use super::parts::scenery::*;
use super::parts::shapes::{SHAPES, TRIANGLE};
use crate::model::placements::Setting;
use crate::recipe::builder::Builder;
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

pub fn add(suite: &mut Suite) {
    with_samples(suite, 4);
    suite.thorough(|suite| [2, 8].into_iter().for_each(|samples| with_samples(suite, samples)));
}

fn with_samples(suite: &mut Suite, samples: u8) {
    let name = |topic: &str| format!("application.multisample.samples_{samples}.{topic}");
    let open = move |b: &mut Builder| {
        open_window(b, SMALL_WINDOW);
        b.window.samples = samples;
    };
    let subject = ("glPolygonStipple", Values);
    for shape in SHAPES {
        suite.add(name(&format!("stipple.{}", shape.name)), subject, move |b| {
            open(b);
            start_stipple(b);
            shape.draw(b);
        });
    }
    #[rustfmt::skip]
    let states: [(&str, Setting); 6] = [
        ("shader", |b| b.call(SHADER)),
        ("depth_test", |b| enable(b, gl::DEPTH_TEST)),
        ("multisample_disabled", |b| b.call(Disable { cap: gl::MULTISAMPLE })),
        ("blend", |b| { color(b, [1.0, 0.5, 0.25, 0.5]); blend(b, gl::SRC_ALPHA, gl::ONE_MINUS_SRC_ALPHA); }),
        ("back_face", |b| b.call(FrontFace { mode: gl::CW })),
        ("second_pattern", |b| { b.call(FILL); b.stipple(); color(b, [0.0, 1.0, 0.0, 1.0]); }),
    ];
    for (topic, set) in states {
        suite.add(name(&format!("stipple_with.{topic}")), subject, move |b| {
            open(b);
            start_stipple(b);
            set(b);
            TRIANGLE.draw(b);
        });
    }
    // Only glWindowPos puts an image exactly on the grid of pixels.
    let size = (24, 13);
    let draw = move |b: &mut Builder, pair: Pair| {
        open(b);
        admit(b, pair);
        let call = drawing(b, size, pair);
        b.calls([WindowPos2i { x: 7, y: 5 }, call]);
    };
    for (kind, pair) in [("color", RGBA), ("depth", DEPTHS), ("stencil", STENCILS)] {
        suite.add(name(&format!("draw.{kind}")), ("glDrawPixels", Values), move |b| draw(b, pair));
        suite.add(name(&format!("copy.{kind}")), ("glCopyPixels", Values), move |b| {
            draw(b, pair);
            b.calls([WindowPos2i { x: 50, y: 41 }, copying((7, 5), size, pair)]);
        });
        suite.add(name(&format!("read.{kind}")), ("glReadPixels", Values), move |b| {
            draw(b, pair);
            b.call(reading((9, 6), (19, 11), pair));
        });
    }
    suite.add(name("bitmap"), ("glBitmap", Values), move |b| {
        open(b);
        let ((width, height), bitmap) = (size, picture(b, [size.0, size.1, 0], BITS, false));
        b.calls([
            WindowPos2i { x: 7, y: 5 },
            Bitmap { width, height, xorig: 0.0, yorig: 0.0, xmove: 0.0, ymove: 0.0, bitmap },
        ]);
    });
}
