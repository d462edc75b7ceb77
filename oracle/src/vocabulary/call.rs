//! The type of a call, and the table of signatures, made from the declarations.

use crate::vocabulary::data::{Sink, Source};
use crate::vocabulary::element::Element;
use crate::vocabulary::feature::Feature;
use crate::vocabulary::param::{Arg, Argument, Param};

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

            /// The argument at a position.
            #[allow(unused_assignments)]
            fn arg(&self, mut at: usize) -> Option<Arg> {
                match self {
                    $(Self::$function { $($param),* } => {
                        $(if at == 0 { return Some($param.to_arg()) } at -= 1;)*
                    })*
                }
                None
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

with_calls!(calls);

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
    pub feature: Feature,
    pub(crate) timing: Timing,
    pub(crate) build: fn(Vec<Arg>) -> Option<Call>,
}

impl Signature {
    /// The function with this name, such as `glPixelMapfv`.
    pub fn find(name: &str) -> Option<&'static Self> {
        SIGNATURES.iter().find(|signature| signature.name == name)
    }

    /// The call with these arguments, if they are of the parameters' kinds.
    pub fn call(&self, args: Vec<Arg>) -> Option<Call> {
        if args.len() == self.params.len() { (self.build)(args) } else { None }
    }
}

impl Call {
    /// The function's name, such as `glPixelMapfv`.
    pub fn name(&self) -> &'static str {
        self.signature().name
    }

    /// The numeric argument of the parameter with this name.
    #[doc(hidden)]
    #[inline]
    pub fn number(&self, param: &str) -> Option<f64> {
        let at = self.signature().params.iter().position(|(name, _)| *name == param)?;
        f64::from_arg(self.arg(at)?)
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
        let params = self.signature().params;
        let at = params.iter().position(|(_, param)| param.is_input())?;
        Some((params[at].0, Source::from_arg(self.arg(at)?)?))
    }

    /// The call's output pointer, with its parameter's name.
    #[doc(hidden)]
    pub fn sink(&self) -> Option<(&'static str, Sink)> {
        let params = self.signature().params;
        let at = params.iter().position(|(_, param)| param.is_output())?;
        Some((params[at].0, Sink::from_arg(self.arg(at)?)?))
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

    /// Whether the call is one of those that apply the transfer modes and the maps.
    #[doc(hidden)]
    #[rustfmt::skip]
    pub fn transfers_pixels(&self) -> bool {
        use Call::*;
        matches!(
            self,
            DrawPixels { .. } | ReadPixels { .. } | CopyPixels { .. }
                | TexImage1D { .. } | TexImage2D { .. } | TexSubImage1D { .. } | TexSubImage2D { .. }
                | CopyTexImage1D { .. } | CopyTexImage2D { .. }
                | CopyTexSubImage1D { .. } | CopyTexSubImage2D { .. }
                | TexImage3D { .. } | TexSubImage3D { .. } | CopyTexSubImage3D { .. }
        )
    }

    /// Whether the call may write to the draw framebuffer.
    #[rustfmt::skip]
    pub(crate) fn draws(&self) -> bool {
        use Call::*;
        matches!(
            self,
            DrawPixels { .. } | CopyPixels { .. } | Bitmap { .. } | Rectf { .. } | Recti { .. }
                | End {} | Clear { .. }
        )
    }

    pub(crate) fn uses_bits(&self) -> bool {
        matches!(self, Self::Bitmap { .. } | Self::PolygonStipple { .. } | Self::Rectf { .. })
    }

    pub(crate) fn sets_client_state(&self) -> bool {
        use Call::*;
        matches!(
            self,
            PixelStorei { .. } | PixelStoref { .. } | PushClientAttrib { .. } | PopClientAttrib {}
        )
    }
}
