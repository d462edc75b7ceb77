//! Calls written as in C, without the prefixes: `calls![Begin(POINTS), End()]`.

use pixelproof_oracle::internal::{Arg, SIGNATURES};
use pixelproof_oracle::{Call, Data, Element, Sink, Source};

pub const OUT: Sink = Sink::FRESH;
pub const NULL: Source = Source::Offset(0);

macro_rules! call {
    ($name:ident($($arg:expr),*)) => {
        $crate::notation::named(stringify!($name), vec![$($crate::notation::IntoArg::into_arg($arg)),*])
    };
}

macro_rules! calls {
    ($($name:ident($($arg:expr),*)),* $(,)?) => {
        Vec::<pixelproof_oracle::Call>::from([$(call!($name($($arg),*))),*])
    };
}

pub trait IntoArg {
    fn into_arg(self) -> Arg;
}

macro_rules! arguments {
    ($($ty:ty => $variant:ident),*) => {$(
        impl IntoArg for $ty {
            fn into_arg(self) -> Arg {
                Arg::$variant(self.into())
            }
        }
    )*};
}
arguments!(i32 => Number, u32 => Number, f64 => Number, Data => Source, Source => Source, Sink => Sink);

pub fn named(name: &str, args: Vec<Arg>) -> Call {
    let signature =
        SIGNATURES.iter().find(|signature| signature.name.trim_start_matches("gl") == name);
    signature.and_then(|signature| signature.call(args)).expect("a known call and its arguments")
}

pub fn floats<T: Into<f64>>(values: impl IntoIterator<Item = T>) -> Data {
    Data::new(Element::Float, values)
}

pub fn ushorts(values: impl IntoIterator<Item = u16>) -> Data {
    Data::new(Element::Ushort, values)
}

pub fn uints(values: impl IntoIterator<Item = u32>) -> Data {
    Data::new(Element::Uint, values)
}

pub fn bytes(values: impl AsRef<[u8]>) -> Data {
    Data::from_bytes(Element::Ubyte, values.as_ref())
}

/// The coordinate that lands on this window coordinate, in a viewport of 64 (13.8.1).
pub fn window(position: f64) -> f64 {
    position / 32.0 - 1.0
}
