//! What the bounds of a computation depend on, apart from the context's state.

use crate::numbers::arithmetic::Choices;
use crate::vocabulary::feature::Version;
use crate::vocabulary::profile::Profile;

/// A driver's version and the width of its indices, with the choices of the reference.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Implementation {
    pub choices: Choices,
    pub version: Version,
    /// The fewest bits that an index has left of the binary point (8.4.5.1).
    pub index_bits: u8,
}

impl Implementation {
    pub fn of(profile: &Profile) -> Self {
        let index_bits = (profile.largest_map() as u32).next_power_of_two().ilog2() as u8;
        Self { choices: Choices::default(), version: profile.version, index_bits }
    }

    /// OpenGL 4.2 changed signed conversion (2.3.5.1).
    pub fn has_symmetric_signed(self) -> bool {
        self.version >= (4, 2)
    }
}
