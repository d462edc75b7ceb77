//! `CALL.interlude.*`: an unrelated call between setting a transfer step and using it.

use crate::model::consumer::Consumer;
use crate::model::interludes::{PLAIN, small};
use crate::model::transfer_presets::steps;
use crate::recipe::case::Suite;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::Group;

pub fn add(suite: &mut Suite) {
    for (name, _, interlude) in PLAIN {
        for path in [Consumer::Read, Consumer::Tex2D].map(small) {
            for preset in steps(Group::Color) {
                let topic = format_args!("interlude.{name}.then_{}", preset.name);
                suite.add(path.name(topic), (path.function(), Values), move |b| {
                    preset.suit(path).run(b, |b| {
                        preset.apply(b, &path);
                        interlude(b);
                    });
                });
            }
        }
    }
}
