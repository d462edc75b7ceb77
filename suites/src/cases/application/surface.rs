//! `application.surface.*`: changes between surfaces of different heights. A driver that stores a
//! window top down must turn the stipple, the scissor box and each image over again at each change.

use super::parts::pictures::*;
use super::parts::scenery::*;
use super::parts::sources::{COLOR_SOURCES, COPIED_FROM, PATCH};
use super::parts::textures::FLAT;
use crate::recipe::builder::Builder;
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

const TEXTURE_SIZE: Size = (52, 45);

/// A name, a framebuffer and its size.
type Surface = (&'static str, u32, Size);

const SURFACES: [Surface; 3] =
    [("window", 0, SMALL_WINDOW), ("fbo", 1, USUAL_SIZE), ("texture", 2, TEXTURE_SIZE)];

fn open(b: &mut Builder, surfaces: [Surface; 2]) {
    open_window(b, SMALL_WINDOW);
    if surfaces.iter().any(|surface| surface.1 == 2) {
        let texture = FLAT.sized(TEXTURE_SIZE);
        texture.define(b);
        texture.attach(b, 2);
    }
}

fn enter(b: &mut Builder, (_, framebuffer, size): Surface) {
    b.call(bind(framebuffer));
    viewport(b, size);
}

pub fn add(suite: &mut Suite) {
    for from in SURFACES {
        for to in SURFACES.into_iter().filter(|to| *to != from) {
            between(suite, from, to);
        }
    }
}

fn between(suite: &mut Suite, from: Surface, to: Surface) {
    let name = |topic: &str| format!("application.surface.{}_to_{}.{topic}", from.0, to.0);
    let start = move |b: &mut Builder| {
        open(b, [from, to]);
        enter(b, from);
    };
    let stipple = ("glPolygonStipple", Values);
    suite.add(name("stipple.set_before"), stipple, move |b| {
        start(b);
        start_stipple(b);
        enter(b, to);
        b.call(FILL);
    });
    suite.add(name("stipple.there_and_back"), stipple, move |b| {
        start(b);
        start_stipple(b);
        b.call(Rectf { x1: -1.0, y1: -1.0, x2: 0.0, y2: 1.0 });
        enter(b, to);
        b.call(FILL);
        enter(b, from);
        b.call(Rectf { x1: 0.0, y1: -1.0, x2: 1.0, y2: 1.0 });
    });
    // Nothing but the binding tells the driver that the height has changed.
    suite.add(name("stipple.same_viewport"), stipple, move |b| {
        start(b);
        viewport(b, (40, 40));
        start_stipple(b);
        b.calls([FILL, bind(to.1), FILL]);
    });
    for (source, origin) in COLOR_SOURCES {
        suite.add(name(&format!("scissored.{source}")), (origin.function(), Values), move |b| {
            open(b, [from, to]);
            for surface in [to, from] {
                enter(b, surface);
                origin.prepare(b);
            }
            b.calls([
                Enable { cap: gl::SCISSOR_TEST },
                Scissor { x: 22, y: 31, width: 20, height: 5 },
            ]);
            move_to(b, (20, 30));
            origin.draw(b);
            b.call(bind(to.1));
            origin.draw(b);
        });
    }
    suite.add(name("read"), ("glReadPixels", Values), move |b| {
        open(b, [from, to]);
        for surface in [to, from] {
            enter(b, surface);
            paint(b, COPIED_FROM, PATCH, RGBA);
        }
        let read = reading(COPIED_FROM, PATCH, RGBA);
        b.calls([read.clone(), read.clone(), bind(to.1), read]);
    });
    let has_depth = from.1 != 2 && to.1 != 2;
    let kinds = [("color", RGBA), ("depth", DEPTHS), ("stencil", STENCILS)];
    for &(kind, pair) in &kinds[..if has_depth { 3 } else { 1 }] {
        for (topic, y) in [("copy", 1.0), ("copy_flipped", -1.0)] {
            suite.add(name(&format!("{topic}.{kind}")), ("glCopyPixels", Values), move |b| {
                start(b);
                paint(b, COPIED_FROM, PATCH, pair);
                b.call(BindFramebuffer { target: gl::DRAW_FRAMEBUFFER, framebuffer: to.1 });
                viewport(b, to.2);
                move_to(b, (20, 30));
                b.calls([PixelZoom { x: 1.0, y }, copying(COPIED_FROM, PATCH, pair)]);
            });
        }
    }
}
