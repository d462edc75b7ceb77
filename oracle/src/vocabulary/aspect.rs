//! The sides of a function that are scored apart.

use serde::{Deserialize, Serialize};

/// What a case asks about its subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Aspect {
    /// The right data goes in or comes out.
    Values,
    /// Conversions between types, at and near the ends of their ranges.
    Rounding,
    /// Where the data lies: store modes, pixel buffers and the bounds of memory.
    Packing,
    /// Illegal calls raise their error and have no effect.
    Errors,
}

impl Aspect {
    /// Every aspect, in the order of a scorecard's columns.
    pub const ALL: [Self; 4] = [Self::Values, Self::Rounding, Self::Packing, Self::Errors];
}
