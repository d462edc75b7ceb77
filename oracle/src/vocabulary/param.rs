//! The kinds of parameter and argument, for code that treats all calls alike.

use crate::vocabulary::data::{Sink, Source};
use crate::vocabulary::element::Element;
use crate::vocabulary::format::Type;

/// What a parameter holds, which decides how it is parsed and printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Param {
    Enum,
    Primitive,
    ServerMask,
    ClientMask,
    Boolean,
    Ubyte,
    Int,
    Uint,
    Float,
    Double,
    InBytes,
    InUshorts,
    InUints,
    InFloats,
    /// Input whose element type the call's `type` argument gives.
    InPixels,
    OutBytes,
    OutUshorts,
    OutUints,
    OutInts,
    OutFloats,
    OutDoubles,
    OutPixels,
}

impl Param {
    /// Whether the call reads through this pointer.
    pub fn is_input(self) -> bool {
        use Param::*;
        matches!(self, InBytes | InUshorts | InUints | InFloats | InPixels)
    }

    /// Whether the call writes through this pointer.
    pub fn is_output(self) -> bool {
        use Param::*;
        matches!(
            self,
            OutBytes | OutUshorts | OutUints | OutInts | OutFloats | OutDoubles | OutPixels
        )
    }

    /// The C type of the argument, or of what it points to, given the call's `type` argument.
    pub fn element(self, pixel_type: u32) -> Element {
        use Param::*;
        match self {
            Boolean | Ubyte | InBytes | OutBytes => Element::Ubyte,
            InUshorts | OutUshorts => Element::Ushort,
            Enum | Primitive | ServerMask | ClientMask | Uint | InUints | OutUints => Element::Uint,
            Int | OutInts => Element::Int,
            Float | InFloats | OutFloats => Element::Float,
            Double | OutDoubles => Element::Double,
            InPixels | OutPixels => Type::from_gl(pixel_type).map_or(Element::Ubyte, Type::element),
        }
    }
}

/// One argument. An `f64` holds every scalar type exactly.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Arg {
    Number(f64),
    Source(Source),
    Sink(Sink),
}

pub(crate) trait Argument: Sized {
    fn to_arg(&self) -> Arg;
    fn from_arg(arg: Arg) -> Option<Self>;
}

macro_rules! numeric_arguments {
    ($($number:ty),*) => {$(
        impl Argument for $number {
            fn to_arg(&self) -> Arg {
                Arg::Number(f64::from(*self))
            }
            fn from_arg(arg: Arg) -> Option<Self> {
                if let Arg::Number(number) = arg { Some(number as Self) } else { None }
            }
        }
    )*};
}
numeric_arguments!(u8, i32, u32, f32, f64);

impl Argument for Source {
    fn to_arg(&self) -> Arg {
        Arg::Source(self.clone())
    }
    fn from_arg(arg: Arg) -> Option<Self> {
        if let Arg::Source(source) = arg { Some(source) } else { None }
    }
}

impl Argument for Sink {
    fn to_arg(&self) -> Arg {
        Arg::Sink(*self)
    }
    fn from_arg(arg: Arg) -> Option<Self> {
        if let Arg::Sink(sink) = arg { Some(sink) } else { None }
    }
}
