//! What a sweep measured, in words.

use crate::results::{Readback, Rounding, Sweep};
use crate::text::{counted, measured, share};

impl Sweep {
    pub(crate) fn totals(&self) -> String {
        format!("{}, {}", counted(self.inputs, "input"), counted(self.violations, "violation"))
    }
}

impl Readback {
    pub(crate) fn worst_error(&self) -> String {
        measured(self.bins.iter().map(|bin| bin.error).fold(0.0, f64::max))
    }
}

impl Rounding {
    pub(crate) fn in_words(&self) -> String {
        match self.samples {
            0 => "none needed".into(),
            all if self.nearest == all => "all nearest".into(),
            all if self.down == all => "always down".into(),
            all if self.up == all => "always up".into(),
            all => {
                let [nearest, down, up] = [self.nearest, self.down, self.up].map(|n| share(n, all));
                format!("mixed ({nearest} nearest; {down} down, {up} up)")
            }
        }
    }
}
