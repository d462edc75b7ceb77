//! The names of the ten pixel maps (table 8.5).

use crate::vocabulary::gl;

/// One of the ten maps, in the order of their enums.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum PixelMap {
    ItoI,
    StoS,
    ItoR,
    ItoG,
    ItoB,
    ItoA,
    RtoR,
    GtoG,
    BtoB,
    AtoA,
}

#[allow(missing_docs)]
impl PixelMap {
    pub const ALL: [Self; 10] = {
        use PixelMap::*;
        [ItoI, StoS, ItoR, ItoG, ItoB, ItoA, RtoR, GtoG, BtoB, AtoA]
    };

    pub fn from_gl(map: u32) -> Option<Self> {
        Self::ALL.into_iter().find(|known| known.gl() == map)
    }

    pub fn gl(self) -> u32 {
        gl::PIXEL_MAP_I_TO_I + self as u32
    }

    pub fn size_name(self) -> u32 {
        gl::PIXEL_MAP_I_TO_I_SIZE + self as u32
    }

    pub fn holds_indices(self) -> bool {
        matches!(self, Self::ItoI | Self::StoS)
    }

    pub fn takes_indices(self) -> bool {
        self as u32 <= Self::ItoA as u32
    }
}
