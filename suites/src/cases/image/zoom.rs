//! `CALL.zoom.*`: whole, negative and fractional zoom factors.

use crate::model::consumer::Consumer::*;
use crate::model::image_path::Path;
use crate::model::transfer_presets::{arithmetic, base};
use crate::recipe::builder::ndc;
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::Group;

const ZOOMS: [(&str, f32, f32); 9] = [
    ("2_2", 2.0, 2.0),
    ("3_1", 3.0, 1.0),
    ("1_4", 1.0, 4.0),
    ("mirror_x", -1.0, 1.0),
    ("mirror_y", 1.0, -1.0),
    ("mirror_both_2_3", -2.0, -3.0),
    ("clipped", 13.0, 2.0),
    ("zero", 0.0, 1.0),
    ("zero_y", 1.0, 0.0),
];

pub fn add(suite: &mut Suite) {
    for path in Path::all_plain().filter(|path| path.consumer.draws()) {
        factors(suite, path);
        halvings(suite, path);
    }
}

fn factors(suite: &mut Suite, path: Path) {
    for (name, x, y) in ZOOMS {
        suite.add(path.name(format_args!("zoom.{name}")), (path.function(), Values), move |b| {
            path.run(b, |b| {
                base(path.group()).apply(b, &path);
                b.raster(14, 12);
                b.call(PixelZoom { x, y });
            });
        });
    }
    let preset = arithmetic(path.group());
    suite.add(
        path.name(format_args!("zoom.with_{}", preset.name)),
        (path.function(), Values),
        move |b| {
            preset.suit(path).run(b, |b| {
                preset.apply(b, &path);
                b.call(PixelZoom { x: 2.0, y: 3.0 });
            });
        },
    );
    if path.consumer == Draw {
        suite.add(path.name("zoom.with_store_modes"), (path.function(), Packing), move |b| {
            path.run(b, |b| {
                base(path.group()).apply(b, &path);
                b.store_all(false, [0, 0, 9, 1, 2, 2]);
                b.call(PixelZoom { x: 2.0, y: -1.0 });
            });
        });
    }
}

fn halvings(suite: &mut Suite, path: Path) {
    let halvings = [
        ("x", 4, 0.0, 0.5, 1.0),
        ("y", 4, 0.0, 1.0, 0.5),
        ("of_odd_height", 3, 0.0, 1.0, 0.5),
        ("between_pixels", 4, 0.25, 0.5, 0.5),
    ];
    let count = if path.group() == Group::Color { 4 } else { 2 };
    for (name, height, fraction, x, y) in halvings.into_iter().take(count) {
        suite.add(
            path.name(format_args!("zoom.half_{name}")),
            (path.function(), Values),
            move |b| {
                path.sized(8, height).run(b, |b| {
                    base(path.group()).apply(b, &path);
                    b.call(RasterPos2f { x: ndc(9.0 + fraction), y: ndc(5.0 + fraction) });
                    b.call(PixelZoom { x, y });
                });
            },
        );
    }
}
