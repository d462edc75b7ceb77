//! `imaging.statistics.*`: the histogram and the minmax table, which the closing calls read.

use crate::model::consumer::Consumer::*;
use crate::model::imaging::*;
use crate::recipe::builder::{Builder, OUT};
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::{Data, Element, gl};

fn enable(b: &mut Builder, target: u32, internal_format: u32, is_sink: u8) {
    b.call(match target {
        gl::HISTOGRAM => Histogram { target, width: 16, internal_format, is_sink },
        _ => Minmax { target, internal_format, is_sink },
    });
    b.call(Enable { cap: target });
}

/// Draws five pixels of which no two share a counter, since a counter need hold no more than one.
fn draw_distinct(b: &mut Builder) {
    let levels = (0..20).map(|at| f64::from((at / 4 * 3 + at % 4 * 5 + 1) % 16) / 15.0);
    let pixels = Data::new(Element::Float, levels).into();
    b.call(DrawPixels { width: 5, height: 1, format: gl::RGBA, ty: gl::FLOAT, pixels });
}

pub fn add(suite: &mut Suite) {
    for (target, query) in [(gl::HISTOGRAM, "glGetHistogram"), (gl::MINMAX, "glGetMinmax")] {
        let name = |topic: String| format!("imaging.statistics.{}.{topic}", word(target));
        for (is_sink, topic) in [(0, "passed_on"), (1, "sink")] {
            for path in imaging_paths() {
                let is_single = target == gl::HISTOGRAM && is_sink == 0;
                let path = if is_single { path.sized(1, 1) } else { path };
                let subject = (path.function(), Values);
                suite.add(name(format!("{topic}.{}", label(&path))), subject, move |b| {
                    run(b, path, |b| {
                        b.transfer(gl::GREEN_SCALE, 0.5);
                        enable(b, target, gl::RGBA, is_sink);
                    })
                });
            }
        }
        // The scale takes the image past the stages, of which this one is off.
        for path in [Draw, Read, Copy, Tex2D].map(colors) {
            let name = name(format!("disabled_sink.{}", label(&path)));
            suite.add(name, (path.function(), Values), move |b| {
                run(b, path, |b| {
                    b.transfer(gl::GREEN_SCALE, 0.5);
                    enable(b, target, gl::RGBA, 1);
                    b.call(Disable { cap: target });
                })
            });
        }
        for format in BASE_FORMATS.into_iter().filter(|format| *format != gl::INTENSITY) {
            suite.add(name(format!("reset.{}", word(format))), (query, Values), move |b| {
                enable(b, target, format, 0);
                draw_distinct(b);
                let (format, ty, pixels) = (gl::BGRA, gl::UNSIGNED_SHORT, OUT);
                b.calls([0, 1, 0].map(|reset| match target {
                    gl::HISTOGRAM => GetHistogram { target, reset, format, ty, pixels },
                    _ => GetMinmax { target, reset, format, ty, pixels },
                }));
            });
        }
    }
    suite.add("imaging.statistics.minmax.reset_alone", ("glResetMinmax", Values), |b| {
        enable(b, gl::MINMAX, gl::RGBA, 0);
        draw_distinct(b);
        run(b, colors(Draw).sized(2, 1), |b| b.call(ResetMinmax { target: gl::MINMAX }));
    });
    suite.add("imaging.statistics.histogram.before_minmax", ("glHistogram", Values), |b| {
        enable(b, gl::HISTOGRAM, gl::RGBA, 1);
        enable(b, gl::MINMAX, gl::RGBA, 0);
        draw_distinct(b);
    });
}
