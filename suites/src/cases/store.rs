//! `store.*`: the store modes as state.

use crate::model::mode_values::Mode;
use crate::model::same_value::add_same_values;
use crate::recipe::builder::rect;
use crate::recipe::case::Suite;
use crate::recipe::state_names::{IMAGE_MODES, PACK_MODES, UNPACK_MODES};
use pixelproof_oracle::Call::PixelStorei;
use pixelproof_oracle::internal::Aspect::Values;

pub fn add(suite: &mut Suite) {
    for mode in Mode::stores() {
        mode.add_settings(suite);
    }
    let modes = [&UNPACK_MODES[..], IMAGE_MODES.as_flattened(), &PACK_MODES].concat();
    add_same_values(suite, "store", &modes, |pname, param| PixelStorei { pname, param });
    // A driver may still hold the polygon's vertices when the mode is set.
    suite.add("store.image_modes_after_polygons", ("glPixelStorei", Values), |b| {
        for (pname, at) in IMAGE_MODES.into_iter().flatten().zip(1..) {
            b.call(rect([8 * at, 3, 8 * at + 5, 9]));
            b.store(pname, at);
        }
    });
}
