//! An entry point for each call in the oracle's table.

use crate::current;
use crate::export::export;
use crate::pointers::make;
use pixelproof_oracle::{Call, Sink, Source};

/// The C type of a parameter, from its function, that function's feature and its own kind.
#[rustfmt::skip]
macro_rules! c_type {
    (DeleteBuffers, $feature:ident, Int) => { i32 };
    // The offsets and sizes of buffers are as wide as a pointer.
    ($function:ident, PixelBuffers, Int) => { isize };
    ($function:ident, $feature:ident, $kind:ident) => { c_type!($kind) };
    (Enum) => { u32 }; (Primitive) => { u32 }; (ServerMask) => { u32 }; (ClientMask) => { u32 };
    (Boolean) => { u8 }; (Ubyte) => { u8 }; (Int) => { i32 }; (Uint) => { u32 };
    (Float) => { f32 }; (Double) => { f64 };
    ($pointer:ident) => { *mut u8 };
}

/// The swap is the window system's, and here that is the plugin interface.
macro_rules! c_name {
    (SwapBuffers) => {
        "pixelproof_swap_buffers"
    };
    ($function:ident) => {
        concat!("gl", stringify!($function))
    };
}

/// A C argument as the field `T` of a call. A pointer is set aside, and the field is `NULL`.
trait Argument<T> {
    fn field(self, pointer: &mut Option<*mut u8>) -> T;
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Argument<$number> for $number {
            fn field(self, _: &mut Option<*mut u8>) -> Self {
                self
            }
        }
    )*};
}
numbers!(u8, u32, i32, f32, f64);

impl Argument<i32> for isize {
    fn field(self, _: &mut Option<*mut u8>) -> i32 {
        self.clamp(i32::MIN as isize, i32::MAX as isize) as i32
    }
}

impl Argument<Source> for *mut u8 {
    fn field(self, pointer: &mut Option<*mut u8>) -> Source {
        *pointer = Some(self);
        Source::Offset(0)
    }
}

impl Argument<Sink> for *mut u8 {
    fn field(self, pointer: &mut Option<*mut u8>) -> Sink {
        *pointer = Some(self);
        Sink::Offset(0)
    }
}

/// Each returns a whole register. In every C calling convention a caller reads only as much of
/// that as its prototype says, or none.
macro_rules! entry_points {
    ($($function:ident($($param:ident: $kind:ident),*) [$feature:ident $($rest:tt)*];)*) => {
        export! {$(
            c_name!($function) => fn $function($($param: c_type!($function, $feature, $kind)),*) -> usize {
                #[allow(unused_mut)]
                let mut pointer = None;
                let call = Call::$function { $($param: $param.field(&mut pointer)),* };
                // SAFETY: the program passes a pointer that OpenGL allows.
                unsafe { enter(call, pointer) }
            }
        )*}
    };
}

/// # Safety
///
/// As for [`make`].
unsafe fn enter(call: Call, pointer: Option<*mut u8>) -> usize {
    // SAFETY: passed on to the caller.
    current::with(call.name(), |context| unsafe { make(context, call, pointer) })
}

pixelproof_oracle::with_calls!(entry_points);
