//! What a driver says about itself. The oracle takes its limits from here.

use crate::vocabulary::call::Call;
use crate::vocabulary::feature::Feature;
use crate::vocabulary::gl;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::window::{FRAMEBUFFER_SIZE, Window};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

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

/// A driver's identity and limits. The default claims OpenGL 4.6 and ARB_robustness.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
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
    /// `GL_MAX_3D_TEXTURE_SIZE`.
    pub max_3d_texture_size: i32,
    /// `GL_MAX_CUBE_MAP_TEXTURE_SIZE`.
    pub max_cube_map_texture_size: i32,
    /// `GL_MAX_RECTANGLE_TEXTURE_SIZE`.
    pub max_rectangle_texture_size: i32,
    /// `GL_MAX_VIEWPORT_DIMS`. No larger default framebuffer is asked for.
    pub max_viewport_dims: [i32; 2],
    /// The most samples that a default framebuffer can have; 0 if none is multisampled.
    pub max_window_samples: u8,
    /// Whether a default framebuffer can have a front buffer that is read and drawn, beside the back.
    pub has_front_buffer: bool,
    /// What `GL_DRAW_BUFFER` starts as where no front buffer was asked for: `GL_BACK`, `GL_FRONT`,
    /// or `GL_NONE` if a framebuffer object stands in for the window.
    pub window_buffer: u32,
    /// Whether the default framebuffer's pixels belong to the context (14.9.1). If not, a
    /// script that draws or reads them is refused.
    pub window_is_owned: bool,
    /// Framebuffers 4 to 6, where the driver calls them complete.
    #[doc(hidden)]
    pub other_depths: [Option<Bits>; 3],
    /// The packed types that the driver does not take with `GL_ABGR_EXT`. No version lists that
    /// format for any of them, so the driver decides.
    #[doc(hidden)]
    pub types_without_abgr: BTreeSet<u32>,
    /// The limits, such as `GL_MAX_TEXTURE_SIZE`, that the driver does not tell. Their fields hold
    /// the specification's minimum, and a call that goes past one is refused.
    #[doc(hidden)]
    pub unknown_limits: BTreeSet<u32>,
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
            max_3d_texture_size: 256,
            max_cube_map_texture_size: 4096,
            max_rectangle_texture_size: 4096,
            max_viewport_dims: [Window::LONGEST_SIDE; 2],
            max_window_samples: 8,
            has_front_buffer: true,
            window_buffer: gl::BACK,
            window_is_owned: true,
            other_depths: [None; 3],
            types_without_abgr: BTreeSet::new(),
            unknown_limits: BTreeSet::new(),
        }
    }
}

impl Profile {
    /// That of the oracle's own driver: the default, with all else that is modelled. Drivers start
    /// from the default, so it must not come to claim more.
    #[doc(hidden)]
    pub fn fullest() -> Self {
        let mut profile = Self::default();
        let (usual, extensions) =
            (profile.window, ["GL_ARB_imaging", "GL_ARB_texture_float", "GL_EXT_abgr"]);
        profile.extensions.extend(extensions.map(String::from));
        profile.other_depths = [
            Bits { color: [16; 4], depth: 0, stencil: 0 },
            Bits { depth: 16, ..usual },
            Bits { depth: 32, ..usual },
        ]
        .map(Some);
        profile
    }

    /// The largest legal map. A driver that claims less than the minimum is held to the minimum.
    pub fn largest_map(&self) -> i32 {
        self.max_pixel_map_table.max(32)
    }

    /// Refuses a call that `exceeds` a limit which the driver may well have set higher.
    pub(crate) fn knows_limit(&self, pname: u32, exceeds: bool) -> Result<(), Refusal> {
        match exceeds && self.unknown_limits.contains(&pname) {
            true => Err(Refusal::Lacking(format!("the driver gives no {}", gl::describe(pname)))),
            false => Ok(()),
        }
    }

    pub(crate) fn since(&self, version: (u32, u32), what: &str) -> Result<(), Refusal> {
        if self.version >= version {
            return Ok(());
        }
        Err(Refusal::Lacking(format!("{what} needs OpenGL {}.{}", version.0, version.1)))
    }

    /// Whether the driver claims the version, or an extension, that brings the feature.
    #[doc(hidden)]
    pub fn has(&self, feature: Feature) -> bool {
        let (version, extensions) = feature.sources();
        let has = |name: &&str| self.extensions.contains(*name);
        match feature {
            Feature::Base => true,
            Feature::Framebuffers => self.offscreen.is_some(),
            // The extensions add targets, but not the functions.
            Feature::PixelBuffers
                if self.version < (1, 5) && !has(&"GL_ARB_vertex_buffer_object") =>
            {
                false
            }
            _ => {
                version.is_some_and(|version| self.version >= version) || extensions.iter().any(has)
            }
        }
    }

    pub(crate) fn require(&self, feature: Feature, what: &str) -> Result<(), Refusal> {
        match self.has(feature) {
            true => Ok(()),
            false => Err(Refusal::Lacking(format!("{what} needs {}", feature.requirement()))),
        }
    }

    /// Refuses a call whose function this driver does not have.
    #[doc(hidden)]
    pub fn provides(&self, call: &Call) -> Result<(), Refusal> {
        let name = call.name();
        self.require(call.signature().feature, name)?;
        if self.missing_functions.contains(name) {
            return Err(Refusal::Lacking(format!("the driver has no {name}")));
        }
        Ok(())
    }

    /// Refuses a default framebuffer that is past the oracle's limits or the driver's.
    #[doc(hidden)]
    pub fn provides_window(&self, window: Window) -> Result<(), Refusal> {
        let Window { width, height, samples, .. } = window;
        let (side, pixels) = (Window::LONGEST_SIDE, Window::MOST_PIXELS);
        if ![width, height].iter().all(|size| (1..=side).contains(size))
            || (width * height) as usize > pixels
        {
            return Err(Refusal::TooLarge(format!(
                "a window of {width} by {height}; a side is 1 to {side}, with at most {pixels} pixels"
            )));
        }
        let lacking = |what: String| Err(Refusal::Lacking(format!("the driver has no {what}")));
        let [widest, tallest] = self.max_viewport_dims.map(|size| size.max(FRAMEBUFFER_SIZE));
        if width > widest || height > tallest {
            return lacking(format!("framebuffer of {width} by {height}"));
        }
        if samples > 0 {
            self.require(Feature::Multisample, "a multisampled framebuffer")?;
        }
        if samples > self.max_window_samples {
            return lacking(format!("framebuffer with {samples} samples"));
        }
        if window.is_double_buffered && !self.has_front_buffer {
            return lacking("framebuffer with a front and a back buffer".into());
        }
        Ok(())
    }
}
