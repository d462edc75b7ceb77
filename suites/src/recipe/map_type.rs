//! The three forms of glPixelMap and of its queries.

use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::{Data, Element, Sink};

/// The type of a map's entries as a call gives or takes them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MapType {
    Fv,
    Uiv,
    Usv,
}

impl MapType {
    pub const ALL: [Self; 3] = [Self::Fv, Self::Uiv, Self::Usv];

    pub fn name(self) -> &'static str {
        ["fv", "uiv", "usv"][self as usize]
    }

    pub fn element(self) -> Element {
        [Element::Float, Element::Uint, Element::Ushort][self as usize]
    }

    pub fn setter(self) -> &'static str {
        ["glPixelMapfv", "glPixelMapuiv", "glPixelMapusv"][self as usize]
    }

    pub fn getter(self) -> &'static str {
        ["glGetPixelMapfv", "glGetPixelMapuiv", "glGetPixelMapusv"][self as usize]
    }

    /// The subject of setting a map in this type and reading it in `get`. Floats show a map as it
    /// is, so reading them tests the setter.
    pub fn subject_with(self, get: Self) -> &'static str {
        if get == Self::Fv { self.setter() } else { get.getter() }
    }

    /// What stands for 1.0 in a colour map.
    pub fn one(self) -> f64 {
        self.element().range().map_or(1.0, |(_, greatest)| greatest)
    }

    /// The call that sets a map. `size` need not be the number of values.
    pub fn set(self, map: u32, size: i32, values: impl IntoIterator<Item = f64>) -> Call {
        let values = Data::new(self.element(), values).into();
        match self {
            Self::Fv => PixelMapfv { map, size, values },
            Self::Uiv => PixelMapuiv { map, size, values },
            Self::Usv => PixelMapusv { map, size, values },
        }
    }

    pub fn get(self, map: u32) -> Call {
        match self {
            Self::Fv => GetPixelMapfv { map, values: Sink::FRESH },
            Self::Uiv => GetPixelMapuiv { map, values: Sink::FRESH },
            Self::Usv => GetPixelMapusv { map, values: Sink::FRESH },
        }
    }

    pub fn get_sized(self, arb: bool, map: u32, buf_size: i32) -> Call {
        match (self, arb) {
            (Self::Fv, false) => GetnPixelMapfv { map, buf_size, values: Sink::FRESH },
            (Self::Uiv, false) => GetnPixelMapuiv { map, buf_size, values: Sink::FRESH },
            (Self::Usv, false) => GetnPixelMapusv { map, buf_size, values: Sink::FRESH },
            (Self::Fv, true) => GetnPixelMapfvARB { map, buf_size, values: Sink::FRESH },
            (Self::Uiv, true) => GetnPixelMapuivARB { map, buf_size, values: Sink::FRESH },
            (Self::Usv, true) => GetnPixelMapusvARB { map, buf_size, values: Sink::FRESH },
        }
    }
}
