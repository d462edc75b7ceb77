//! What a driver says about itself. The oracle takes its limits from here.

use crate::{Call, Refusal};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// The width and the height of every framebuffer, in pixels.
pub const FRAMEBUFFER_SIZE: i32 = 64;

/// What the default framebuffer's pixels hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Visual {
    /// Colours.
    #[default]
    Rgba,
    /// Colour indices.
    ColorIndex,
}

/// The depths of a framebuffer's buffers; 0 for one that is absent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bits {
    /// Red, green, blue and alpha. In colour-index mode, the index and three zeros.
    pub color: [u8; 4],
    /// The depth buffer.
    pub depth: u8,
    /// The stencil buffer.
    pub stencil: u8,
}

/// A driver's identity and limits. The default is that of the oracle's own driver.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Profile {
    /// `GL_VENDOR`.
    pub vendor: String,
    /// `GL_RENDERER`.
    pub renderer: String,
    /// `GL_VERSION`.
    pub version_text: String,
    /// The major and minor version, by which the driver is judged.
    pub version: (u32, u32),
    /// The extensions, with their `GL_` prefix.
    pub extensions: BTreeSet<String>,
    /// Functions that the driver does not provide, by name. A case that calls one is skipped.
    pub missing_functions: BTreeSet<String>,
    /// `GL_MAX_PIXEL_MAP_TABLE`.
    pub max_pixel_map_table: i32,
    /// `GL_MAX_TEXTURE_SIZE`.
    pub max_texture_size: i32,
    /// `GL_MAX_ATTRIB_STACK_DEPTH`.
    pub max_attrib_stack_depth: i32,
    /// `GL_MAX_CLIENT_ATTRIB_STACK_DEPTH`.
    pub max_client_attrib_stack_depth: i32,
    /// The default framebuffer.
    pub window: Bits,
    /// Framebuffer 1, where the driver has framebuffer objects.
    pub offscreen: Option<Bits>,
    /// The default framebuffer of a colour-index context, where the driver has one.
    pub color_index: Option<Bits>,
    /// Red, green, blue and alpha bits of each internal format; luminance, intensity and depth
    /// count as red. A format that is not listed has the bits that its name asks for.
    pub texture_bits: BTreeMap<u32, [u8; 4]>,
}

impl Default for Profile {
    fn default() -> Self {
        let rgba = Bits { color: [8; 4], depth: 24, stencil: 8 };
        Self {
            vendor: "pixelproof".into(),
            renderer: "oracle (not a real driver)".into(),
            version_text: "4.6".into(),
            version: (4, 6),
            extensions: BTreeSet::from(["GL_ARB_robustness".into()]),
            missing_functions: BTreeSet::new(),
            max_pixel_map_table: 256,
            max_texture_size: 4096,
            max_attrib_stack_depth: 16,
            max_client_attrib_stack_depth: 16,
            window: rgba,
            offscreen: Some(rgba),
            color_index: Some(Bits { color: [8, 0, 0, 0], ..rgba }),
            texture_bits: BTreeMap::new(),
        }
    }
}

impl Profile {
    /// The largest legal map. A driver that claims less than the minimum is held to the minimum.
    pub fn largest_map(&self) -> i32 {
        self.max_pixel_map_table.max(32)
    }

    pub(crate) fn since(&self, version: (u32, u32), what: &str) -> Result<(), Refusal> {
        if self.version >= version {
            return Ok(());
        }
        Err(Refusal::Lacking(format!("{what} needs OpenGL {}.{}", version.0, version.1)))
    }

    pub(crate) fn has_pixel_buffers(&self) -> bool {
        self.version >= (2, 1)
            || self.version >= (1, 5) && self.extensions.contains("GL_ARB_pixel_buffer_object")
    }

    /// Refuses a call whose function this driver does not have.
    pub(crate) fn provides(&self, call: &Call) -> Result<(), Refusal> {
        use Call::*;
        let name = call.name();
        let lacking = |what: &str| Err(Refusal::Lacking(format!("{name} needs {what}")));
        match call {
            WindowPos2f { .. } | WindowPos2i { .. } => self.since((1, 4), name)?,
            GetnPixelMapfv { .. }
            | GetnPixelMapuiv { .. }
            | GetnPixelMapusv { .. }
            | GetnPolygonStipple { .. } => self.since((4, 5), name)?,
            GetnPixelMapfvARB { .. }
            | GetnPixelMapuivARB { .. }
            | GetnPixelMapusvARB { .. }
            | GetnPolygonStippleARB { .. }
                if !self.extensions.contains("GL_ARB_robustness") =>
            {
                return lacking("GL_ARB_robustness");
            }
            BindBuffer { .. }
            | BufferData { .. }
            | BufferSubData { .. }
            | GetBufferSubData { .. }
            | DeleteBuffers { .. }
                if !self.has_pixel_buffers() =>
            {
                return lacking("OpenGL 2.1 or GL_ARB_pixel_buffer_object");
            }
            BindFramebuffer { .. } if self.offscreen.is_none() => {
                return lacking("framebuffer objects (OpenGL 3.0 or GL_ARB_framebuffer_object)");
            }
            _ => {}
        }
        if self.missing_functions.contains(name) {
            return Err(Refusal::Lacking(format!("the driver has no {name}")));
        }
        Ok(())
    }
}
