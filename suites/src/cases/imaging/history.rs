//! `imaging.history.*`: one piece of the subset's state changed between two calls, and ordinary
//! images after one that has been through it.

use crate::model::consumer::Consumer::*;
use crate::model::image_path::{DESTINATION, Path, encoding};
use crate::model::imaging::*;
use crate::model::placements::Setting;
use crate::model::routes::twice;
use crate::recipe::builder::Builder;
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

const FILTER: u32 = gl::CONVOLUTION_2D;

fn convolve(b: &mut Builder) {
    enable_filter(b, FILTER, gl::RGBA, (2, 2));
    set_border(b, FILTER, gl::REPLICATE_BORDER);
}

fn look_up(b: &mut Builder) {
    enable_table(b, gl::COLOR_TABLE, gl::RGBA, 8);
}

const CHANGES: [(&str, Setting, Setting); 7] = [
    ("filter_on", |_| {}, convolve),
    ("filter_off", convolve, |b| b.call(Disable { cap: FILTER })),
    ("new_filter", convolve, convolve),
    ("new_border", convolve, |b| set_border(b, FILTER, gl::CONSTANT_BORDER)),
    ("table_on", |_| {}, look_up),
    ("table_off", look_up, |b| b.call(Disable { cap: gl::COLOR_TABLE })),
    ("new_table", look_up, look_up),
];

fn add_change(
    suite: &mut Suite,
    (topic, path): (&str, Path),
    before: Setting,
    change: impl Fn(&mut Builder) + Send + Sync + 'static,
) {
    let name = format!("imaging.history.{topic}.{}", label(&path));
    suite.add(name, (path.function(), Values), move |b| {
        path.prepare(b);
        before(b);
        let call = path.call(b);
        twice(b, call, path.consumer.draws(), &change);
    });
}

pub fn add(suite: &mut Suite) {
    for path in [Draw, Read, Copy, Tex2D].map(colors) {
        for (topic, before, change) in CHANGES {
            add_change(suite, (topic, path), before, change);
        }
    }
    let stages: [(u32, Setting); 2] =
        [(gl::POST_CONVOLUTION_RED_SCALE, convolve), (gl::POST_COLOR_MATRIX_RED_SCALE, |_| {})];
    for (first, before) in stages {
        for (pname, param) in stage_modes(first) {
            let change = move |b: &mut Builder| b.transfer(pname, param);
            add_change(suite, (&word(pname), colors(Draw)), before, change);
        }
    }
    afterwards(suite);
}

/// A driver may draw a convolved image in floats, and has to go back to bytes.
fn afterwards(suite: &mut Suite) {
    for first in [Draw, Read, Copy].map(colors) {
        for format in [gl::RGBA, gl::RGB, gl::LUMINANCE, gl::LUMINANCE_ALPHA] {
            let next = Path::new(Draw, encoding(format, gl::UNSIGNED_BYTE), false);
            let name = format!("imaging.history.{}.then_{}", label(&first), word(format));
            suite.add(name, (next.function(), Values), move |b| {
                run(b, first, convolve);
                b.calls([Disable { cap: FILTER }, PixelZoom { x: 2.0, y: 2.0 }]);
                b.store(gl::UNPACK_ALIGNMENT, 1);
                b.raster(DESTINATION.0, DESTINATION.1 + 12);
                let call = next.call(b);
                b.call(call);
            });
        }
    }
}
