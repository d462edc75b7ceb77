//! The parts of OpenGL that not every driver has, and the version or extension that brings each.

/// A major and a minor version.
pub type Version = (u32, u32);

/// Something that a call, or one of its arguments, needs of the driver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Feature {
    /// OpenGL 1.0.
    Base,
    OpenGl11,
    Bgra,
    PackedTypes,
    Texture3d,
    ClampToEdge,
    CubeMaps,
    Multisample,
    DepthTextures,
    WindowPos,
    /// The wrapping stencil operations, and each blend factor on either side.
    OpenGl14,
    AnyTextureSize,
    Shaders,
    PixelBuffers,
    Framebuffers,
    /// One framebuffer bound for reading and another for drawing.
    SplitFramebuffers,
    HalfFloats,
    FloatTextures,
    DepthStencil,
    FloatDepth,
    RectangleTextures,
    Robustness,
    RobustnessArb,
    Imaging,
    Abgr,
    /// Floating-point alpha, luminance and intensity, which never joined the core.
    FloatLuminance,
}

impl Feature {
    /// The version that has it, and the extensions that give it to earlier ones.
    pub(crate) fn sources(self) -> (Option<Version>, &'static [&'static str]) {
        let (version, extensions): (Version, &[&str]) = match self {
            Self::Base => ((1, 0), &[]),
            Self::OpenGl11 => ((1, 1), &[]),
            Self::Bgra => ((1, 2), &["GL_EXT_bgra"]),
            Self::PackedTypes | Self::Texture3d | Self::ClampToEdge => ((1, 2), &[]),
            Self::CubeMaps => ((1, 3), &["GL_ARB_texture_cube_map"]),
            Self::Multisample => ((1, 3), &[]),
            Self::DepthTextures | Self::OpenGl14 => ((1, 4), &[]),
            Self::WindowPos => ((1, 4), &["GL_ARB_window_pos", "GL_MESA_window_pos"]),
            Self::AnyTextureSize | Self::Shaders => ((2, 0), &[]),
            Self::PixelBuffers => {
                ((2, 1), &["GL_ARB_pixel_buffer_object", "GL_EXT_pixel_buffer_object"])
            }
            Self::Framebuffers => ((3, 0), &["GL_ARB_framebuffer_object"]),
            Self::SplitFramebuffers => {
                ((3, 0), &["GL_ARB_framebuffer_object", "GL_EXT_framebuffer_blit"])
            }
            Self::HalfFloats => ((3, 0), &["GL_ARB_half_float_pixel"]),
            Self::FloatTextures => ((3, 0), &["GL_ARB_texture_float"]),
            Self::DepthStencil => ((3, 0), &["GL_EXT_packed_depth_stencil"]),
            Self::FloatDepth => ((3, 0), &["GL_ARB_depth_buffer_float"]),
            Self::RectangleTextures => ((3, 1), &["GL_ARB_texture_rectangle"]),
            Self::Robustness => ((4, 5), &[]),
            Self::RobustnessArb => return (None, &["GL_ARB_robustness"]),
            Self::Imaging => return (None, &["GL_ARB_imaging"]),
            Self::Abgr => return (None, &["GL_EXT_abgr"]),
            Self::FloatLuminance => return (None, &["GL_ARB_texture_float"]),
        };
        (Some(version), extensions)
    }

    /// What a driver must claim, in words.
    pub(crate) fn requirement(self) -> String {
        let (version, extensions) = self.sources();
        let version = version.map(|(major, minor)| format!("OpenGL {major}.{minor}"));
        let ways: Vec<&str> =
            version.as_deref().into_iter().chain(extensions.first().copied()).collect();
        match self {
            Self::Framebuffers => format!("framebuffer objects ({})", ways.join(" or ")),
            _ => ways.join(" or "),
        }
    }
}
