//! Modes that are given the value which their neighbours hold. A driver skips a setting that
//! changes nothing, and may look at the wrong mode to tell.

use crate::recipe::builder::OUT;
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::{self, GetFloatv};
use pixelproof_oracle::internal::Aspect::Values;

/// Adds the cases that give each mode the values 1 and 2, from the first mode and from the last.
#[track_caller]
pub fn add_same_values(suite: &mut Suite, group: &str, modes: &[u32], set: fn(u32, i32) -> Call) {
    let backwards = modes.iter().rev().copied().collect();
    for (order, modes) in [("forwards", modes.to_vec()), ("backwards", backwards)] {
        let subject = (set(0, 0).name(), Values);
        suite.add(format_args!("{group}.same_value.{order}"), subject, move |b| {
            for value in [1, 2, 1] {
                for &pname in &modes {
                    b.calls([set(pname, value), GetFloatv { pname, values: OUT }]);
                }
            }
        });
    }
}
