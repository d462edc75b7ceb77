//! `store.*`: the store modes as state.

use crate::model::mode_values::Mode;
use crate::recipe::case::Suite;

pub fn add(suite: &mut Suite) {
    for mode in Mode::stores() {
        mode.add_settings(suite);
    }
}
