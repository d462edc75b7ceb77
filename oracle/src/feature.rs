//! The parts of OpenGL that not every driver has, and the version or extension that brings each.

/// A major and a minor version.
pub type Version = (u32, u32);

/// Something that a call, or one of its arguments, needs of the driver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Feature {
    /// OpenGL 1.1.
    Base,
    Bgra,
    PackedTypes,
    Texture3d,
    ClampToEdge,
    CubeMaps,
    Multisample,
    DepthTextures,
    WindowPos,
    /// The wrapping stencil operations, mirrored textures and the squaring blend factors.
    OpenGl14,
    AnyTextureSize,
    Shaders,
    PixelBuffers,
    Framebuffers,
    HalfFloats,
    FloatTextures,
    DepthStencil,
    FloatDepth,
    RectangleTextures,
    Robustness,
    RobustnessArb,
}

impl Feature {
    /// The version that has it, and an extension that gives it, under the same names, to versions
    /// from the one beside it.
    pub(crate) fn sources(self) -> (Option<Version>, Option<(&'static str, Version)>) {
        let core = |version| (Some(version), None);
        let either = |version, extension| (Some(version), Some((extension, (1, 1))));
        match self {
            Self::Base => core((1, 1)),
            Self::Bgra => either((1, 2), "GL_EXT_bgra"),
            Self::PackedTypes | Self::Texture3d | Self::ClampToEdge => core((1, 2)),
            Self::CubeMaps => either((1, 3), "GL_ARB_texture_cube_map"),
            Self::Multisample => core((1, 3)),
            Self::DepthTextures | Self::WindowPos | Self::OpenGl14 => core((1, 4)),
            Self::AnyTextureSize | Self::Shaders => core((2, 0)),
            Self::PixelBuffers => (Some((2, 1)), Some(("GL_ARB_pixel_buffer_object", (1, 5)))),
            Self::Framebuffers => either((3, 0), "GL_ARB_framebuffer_object"),
            Self::HalfFloats => either((3, 0), "GL_ARB_half_float_pixel"),
            Self::FloatTextures | Self::FloatDepth => core((3, 0)),
            Self::DepthStencil => (Some((3, 0)), Some(("GL_EXT_packed_depth_stencil", (1, 4)))),
            Self::RectangleTextures => either((3, 1), "GL_ARB_texture_rectangle"),
            Self::Robustness => core((4, 5)),
            Self::RobustnessArb => (None, Some(("GL_ARB_robustness", (1, 1)))),
        }
    }

    /// What a driver must claim, in words.
    pub(crate) fn requirement(self) -> String {
        let (version, extension) = self.sources();
        let version = version.map(|(major, minor)| format!("OpenGL {major}.{minor}"));
        let ways: Vec<&str> =
            version.as_deref().into_iter().chain(extension.map(|(name, _)| name)).collect();
        match self {
            Self::Framebuffers => format!("framebuffer objects ({})", ways.join(" or ")),
            _ => ways.join(" or "),
        }
    }
}
