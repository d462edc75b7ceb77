//! One use of an entry point, which may be broken while its other uses work.

use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::{Format, Group, SIGNATURES, Signature};

/// The uses of a function that a driver is likely to serve with the same code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Family {
    function: usize,
    plane: u32,
    pub is_offscreen: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Tool {
    pub family: Family,
    /// The enums that tell it from the rest of its family, or zeros.
    pub variant: [u32; 2],
}

/// The glClear bit of the buffer that holds data of this format.
pub(super) fn plane(format: u32) -> u32 {
    match Format::from_gl(format).map(|format| format.group) {
        Some(Group::Depth) => gl::DEPTH_BUFFER_BIT,
        Some(Group::Stencil) => gl::STENCIL_BUFFER_BIT,
        _ => gl::COLOR_BUFFER_BIT,
    }
}

/// Whether all that a call does is give something back.
pub fn is_query(call: &Call) -> bool {
    matches!(call, GetError {} | IsEnabled { .. })
        || call.signature().params.iter().any(|(_, param)| param.is_output())
}

impl Tool {
    pub fn of(call: &Call, is_offscreen: bool) -> Self {
        let (plane, variant) = match *call {
            ReadPixels { format, ty, .. }
            | DrawPixels { format, ty, .. }
            | GetTexImage { format, ty, .. }
            | TexImage1D { format, ty, .. }
            | TexImage2D { format, ty, .. } => (plane(format), [format, ty]),
            Clear { mask } => (mask, [0; 2]),
            CopyPixels { buffer, .. } => (buffer, [buffer, 0]),
            GetBooleanv { pname: name, .. }
            | GetIntegerv { pname: name, .. }
            | GetFloatv { pname: name, .. }
            | GetDoublev { pname: name, .. }
            | PixelStorei { pname: name, .. }
            | PixelStoref { pname: name, .. }
            | PixelTransferi { pname: name, .. }
            | PixelTransferf { pname: name, .. }
            | IsEnabled { cap: name }
            | Enable { cap: name }
            | Disable { cap: name }
            | PixelMapfv { map: name, .. }
            | PixelMapuiv { map: name, .. }
            | PixelMapusv { map: name, .. }
            | GetPixelMapfv { map: name, .. }
            | GetPixelMapuiv { map: name, .. }
            | GetPixelMapusv { map: name, .. } => (0, [name, 0]),
            _ => (0, [0; 2]),
        };
        let uses_framebuffer = matches!(call, ReadPixels { .. } | DrawPixels { .. } | Clear { .. });
        let is_offscreen = is_offscreen && uses_framebuffer;
        Self { family: Family { function: call.signature().number, plane, is_offscreen }, variant }
    }

    pub fn function(self) -> &'static Signature {
        &SIGNATURES[self.family.function]
    }
}
