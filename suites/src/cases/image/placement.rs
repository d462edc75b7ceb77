//! `CALL.placement.*`: the raster position, clipping and the fragment tests.

use crate::model::consumer::Consumer::*;
use crate::model::image_path::Path;
use crate::model::placements::{PLACEMENTS, raster_outside};
use crate::model::transfer_presets::base;
use crate::recipe::builder::{Levels, ndc};
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::Group;

pub fn add(suite: &mut Suite) {
    for path in Path::all_plain().filter(|path| path.consumer.draws()) {
        for (name, setting) in PLACEMENTS {
            suite.add(
                path.name(format_args!("placement.{name}")),
                (path.function(), Values),
                move |b| {
                    path.run(b, |b| {
                        base(path.group()).apply(b, &path);
                        setting(b);
                    });
                },
            );
        }
        // Every centre lies on an edge between two groups, and must get one of them.
        suite.add(path.name("placement.on_centres"), (path.function(), Values), move |b| {
            path.run(b, |b| {
                base(path.group()).apply(b, &path);
                b.call(RasterPos2f { x: ndc(9.5), y: ndc(5.5) });
            });
        });
        // Drivers cut an image into spans, or into textures of their largest size.
        if path.consumer == Draw && path.group() != Group::ColorIndex {
            for (name, size, corner) in
                [("wide", (2100, 1), (-2060, 5)), ("tall", (2, 300), (9, -250))]
            {
                suite.add(
                    path.name(format_args!("placement.far_end_of_{name}")),
                    (path.function(), Values),
                    move |b| {
                        Path { levels: Levels::Steps(4), size, ..path }
                            .run(b, |b| raster_outside(b, corner.0, corner.1));
                    },
                );
            }
        }
    }
}
