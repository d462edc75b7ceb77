//! `CALL.format.*`: every format and type, with all else in its initial state.

use crate::model::image_path::{every_encoding, memory_paths};
use crate::model::transfer_presets::base;
use crate::recipe::case::Suite;
use pixelproof_oracle::internal::Aspect::*;

pub fn add(suite: &mut Suite) {
    for path in every_encoding().flat_map(memory_paths) {
        suite.add(path.name("format"), (path.function(), Values), move |b| {
            base(path.group()).run(b, path)
        });
    }
}
