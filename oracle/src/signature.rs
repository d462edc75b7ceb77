//! A call seen as a name and a list of arguments, for code that treats all calls alike.

use crate::format::Type;
use crate::{Call, Element, Sink, Source};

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

/// What becomes of a call while a display list is being compiled (21.4.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Timing {
    Listed,
    Immediate,
}

/// A function's name, with the `gl` prefix, and its named parameters.
#[derive(Debug)]
#[allow(missing_docs)]
pub struct Signature {
    pub name: &'static str,
    /// Its position in the table of signatures.
    pub number: usize,
    pub params: &'static [(&'static str, Param)],
    /// What a driver needs to have it.
    pub feature: crate::feature::Feature,
    pub(crate) timing: Timing,
    pub(crate) build: fn(Vec<Arg>) -> Option<Call>,
}

impl Signature {
    /// The function with this name, such as `glPixelMapfv`.
    pub fn find(name: &str) -> Option<&'static Self> {
        crate::call::SIGNATURES.iter().find(|signature| signature.name == name)
    }

    /// The call with these arguments, if they are of the parameters' kinds.
    pub fn call(&self, args: Vec<Arg>) -> Option<Call> {
        if args.len() == self.params.len() { (self.build)(args) } else { None }
    }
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

impl Call {
    /// The function's name, such as `glPixelMapfv`.
    pub fn name(&self) -> &'static str {
        self.signature().name
    }

    /// The numeric argument of the parameter with this name.
    #[doc(hidden)]
    pub fn number(&self, param: &str) -> Option<f64> {
        let at = self.signature().params.iter().position(|(name, _)| *name == param)?;
        f64::from_arg(self.args().swap_remove(at))
    }

    /// The same call with one argument changed, if it has a parameter of that name and kind.
    #[doc(hidden)]
    pub fn with(&self, param: &str, arg: Arg) -> Option<Self> {
        let at = self.signature().params.iter().position(|(name, _)| *name == param)?;
        let mut args = self.args();
        args[at] = arg;
        self.signature().call(args)
    }

    /// The call's input pointer, with its parameter's name.
    #[doc(hidden)]
    pub fn source(&self) -> Option<(&'static str, Source)> {
        let (name, _) = self.signature().params.iter().find(|(_, param)| param.is_input())?;
        Some((name, self.args().into_iter().find_map(Source::from_arg)?))
    }

    /// The call's output pointer, with its parameter's name.
    #[doc(hidden)]
    pub fn sink(&self) -> Option<(&'static str, Sink)> {
        let (name, _) = self.signature().params.iter().find(|(_, param)| param.is_output())?;
        Some((name, self.args().into_iter().find_map(Sink::from_arg)?))
    }

    /// The type of what the call's pointer points to.
    #[doc(hidden)]
    pub fn element(&self) -> Option<Element> {
        let mut params = self.signature().params.iter().map(|(_, param)| *param);
        let pointer = params.find(|param| param.is_input() || param.is_output())?;
        Some(pointer.element(self.number("ty").unwrap_or_default() as u32))
    }

    /// Whether the call has a return value.
    #[doc(hidden)]
    pub fn returns_value(&self) -> bool {
        use Call::*;
        matches!(
            self,
            GetError {} | IsEnabled { .. } | UnmapBuffer { .. } | CheckFramebufferStatus { .. }
        )
    }

    /// Whether the call returns a pointer. The bytes behind it are the observation's output.
    #[doc(hidden)]
    pub fn returns_memory(&self) -> bool {
        matches!(self, Self::MapBuffer { .. })
    }

    /// Whether the call runs at once while a list is being compiled (21.4.1).
    #[doc(hidden)]
    pub fn is_immediate(&self) -> bool {
        self.signature().timing == Timing::Immediate
    }
}
