//! The type of a call, and the table of signatures, made from the declarations.

use crate::feature::Feature;
use crate::signature::{Arg, Argument, Param, Signature, Timing};
use crate::{Sink, Source};

/// The fragment shader of program 1, which has no other stage.
pub const PASS_THROUGH_SHADER: &str = "void main() { gl_FragColor = gl_Color; }";

#[rustfmt::skip]
macro_rules! rust_type {
    (Enum) => { u32 }; (Primitive) => { u32 }; (ServerMask) => { u32 }; (ClientMask) => { u32 };
    (Boolean) => { u8 }; (Ubyte) => { u8 }; (Int) => { i32 }; (Uint) => { u32 };
    (Float) => { f32 }; (Double) => { f64 };
    (InBytes) => { Source }; (InUshorts) => { Source }; (InUints) => { Source };
    (InFloats) => { Source }; (InPixels) => { Source };
    ($output:ident) => { Sink };
}

/// The window system's call has no prefix.
#[rustfmt::skip]
macro_rules! c_name {
    (SwapBuffers) => { "SwapBuffers" };
    ($function:ident) => { concat!("gl", stringify!($function)) };
}

macro_rules! calls {
    ($($function:ident($($param:ident: $kind:ident),*)
        [$feature:ident, $timing:ident $(, $binding:ident.$method:ident)?];)*) => {
        /// One OpenGL call. Variants and fields are the C function's name and parameters, with
        /// `ty` for `type`. Enums are raw, since a bad one may be the point of the call.
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        #[allow(missing_docs)]
        pub enum Call {
            $($function { $($param: rust_type!($kind)),* },)*
        }

        #[allow(clippy::upper_case_acronyms)]
        enum Position { $($function),* }

        /// The signature of every call.
        pub static SIGNATURES: &[Signature] = &[$(Signature {
            name: c_name!($function),
            feature: Feature::$feature,
            timing: Timing::$timing,
            number: Position::$function as usize,
            params: &[$((stringify!($param), Param::$kind)),*],
            build: |args| {
                let mut _args = args.into_iter();
                Some(Call::$function { $($param: Argument::from_arg(_args.next()?)?),* })
            },
        }),*];

        impl Call {
            #[doc(hidden)]
            pub fn signature(&self) -> &'static Signature {
                match self {
                    $(Self::$function { .. } => &SIGNATURES[Position::$function as usize],)*
                }
            }

            #[doc(hidden)]
            pub fn args(&self) -> Vec<Arg> {
                match self {
                    $(Self::$function { $($param),* } => vec![$($param.to_arg()),*],)*
                }
            }
        }
    };
}

crate::with_calls!(calls);
