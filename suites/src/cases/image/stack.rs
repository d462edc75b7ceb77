//! `CALL.stack.*`: modes that a pop brought back, or took away, and their effect on an image.

use crate::model::attribute_groups::{PIXEL_MODE, pop, push, restored_store};
use crate::model::image_path::Path;
use crate::model::transfer_presets::{base, steps};
use crate::recipe::case::Suite;
use pixelproof_oracle::internal::Aspect::*;

pub fn add(suite: &mut Suite) {
    for path in Path::all_transferred() {
        let group = path.group();
        for preset in steps(group) {
            suite.add(
                path.name(format_args!("stack.{}_popped", preset.name)),
                (path.function(), Values),
                move |b| {
                    path.run(b, |b| {
                        preset.set_maps(b);
                        b.call(push(PIXEL_MODE));
                        preset.set_modes(b);
                        b.call(pop(PIXEL_MODE));
                    });
                },
            );
            suite.add(
                path.name(format_args!("stack.{}_restored", preset.name)),
                (path.function(), Values),
                move |b| {
                    preset.suit(path).run(b, |b| {
                        preset.apply(b, &path);
                        b.call(push(PIXEL_MODE));
                        preset.clear_modes(b);
                        b.call(pop(PIXEL_MODE));
                    });
                },
            );
        }
        if !path.consumer.copies() {
            suite.add(path.name("stack.store_restored"), (path.function(), Packing), move |b| {
                path.run(b, |b| {
                    base(group).apply(b, &path);
                    restored_store(b, path.consumer.packs());
                });
            });
        }
    }
}
