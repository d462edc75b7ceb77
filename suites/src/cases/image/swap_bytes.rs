//! `CALL.swap_bytes.*`: each type of more than a byte, with its bytes swapped.

use crate::model::image_path::{every_encoding, memory_paths, represents_type};
use crate::model::transfer_presets::base;
use crate::recipe::case::Suite;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::Encoding;

pub fn add(suite: &mut Suite) {
    let has_order =
        |encoding: &Encoding| encoding.ty.element().size() > 1 && represents_type(*encoding);
    for path in every_encoding().filter(has_order).flat_map(memory_paths) {
        suite.add(path.name("swap_bytes"), (path.function(), Packing), move |b| {
            path.run(b, |b| {
                base(path.group()).apply(b, &path);
                b.store_all(path.consumer.packs(), [1, 0, 0, 0, 0, 4]);
            });
        });
    }
}
