//! `CALL.ignores_*`: state for fragments that an image call must not heed.

use crate::model::image_path::Path;
use crate::model::placements::{ENABLE, PLACEMENTS};
use crate::model::transfer_presets::base;
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;

pub fn add(suite: &mut Suite) {
    for path in Path::all_plain().filter(|path| !path.consumer.draws()) {
        suite.add(path.name("ignores_zoom_and_masks"), (path.function(), Values), move |b| {
            path.run(b, |b| {
                base(path.group()).apply(b, &path);
                b.call(PixelZoom { x: 2.0, y: -1.0 });
                PLACEMENTS[6..9].iter().for_each(|(_, setting)| setting(b));
            });
        });
    }
    for path in Path::all_plain().filter(|path| path.consumer.draws()) {
        suite.add(path.name("ignores_stipple"), (path.function(), Values), move |b| {
            path.run(b, |b| {
                base(path.group()).apply(b, &path);
                b.stipple();
                b.call(ENABLE);
            });
        });
    }
}
