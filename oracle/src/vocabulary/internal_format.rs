//! The internal formats of textures (tables 8.18 to 8.21).

use crate::vocabulary::feature::Feature;
use crate::vocabulary::format::Group;
use crate::vocabulary::gl;

/// A base internal format, and the bits that a sized one asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct InternalFormat {
    pub gl: u32,
    pub base: u32,
    /// Those of the colour, luminance or depth components, and those of alpha. Unsized: `None`.
    sized: Option<(u8, u8)>,
}

const fn base(gl: u32, base: u32) -> InternalFormat {
    InternalFormat { gl, base, sized: None }
}

const fn sized(gl: u32, base: u32, color: u8, alpha: u8) -> InternalFormat {
    InternalFormat { gl, base, sized: Some((color, alpha)) }
}

#[allow(missing_docs)]
impl InternalFormat {
    /// Those of OpenGL 1.4.
    #[rustfmt::skip]
    pub const ALL: &[Self] = {
        use gl::*;
        &[
            base(1, LUMINANCE), base(2, LUMINANCE_ALPHA), base(3, RGB), base(4, RGBA),
            base(ALPHA, ALPHA), base(LUMINANCE, LUMINANCE), base(LUMINANCE_ALPHA, LUMINANCE_ALPHA),
            base(INTENSITY, INTENSITY), base(RGB, RGB), base(RGBA, RGBA),
            sized(ALPHA4, ALPHA, 0, 4), sized(ALPHA8, ALPHA, 0, 8),
            sized(ALPHA12, ALPHA, 0, 12), sized(ALPHA16, ALPHA, 0, 16),
            sized(LUMINANCE4, LUMINANCE, 4, 0), sized(LUMINANCE8, LUMINANCE, 8, 0),
            sized(LUMINANCE12, LUMINANCE, 12, 0), sized(LUMINANCE16, LUMINANCE, 16, 0),
            sized(LUMINANCE4_ALPHA4, LUMINANCE_ALPHA, 4, 4), sized(LUMINANCE6_ALPHA2, LUMINANCE_ALPHA, 6, 2),
            sized(LUMINANCE8_ALPHA8, LUMINANCE_ALPHA, 8, 8), sized(LUMINANCE12_ALPHA4, LUMINANCE_ALPHA, 12, 4),
            sized(LUMINANCE12_ALPHA12, LUMINANCE_ALPHA, 12, 12), sized(LUMINANCE16_ALPHA16, LUMINANCE_ALPHA, 16, 16),
            sized(INTENSITY4, INTENSITY, 4, 0), sized(INTENSITY8, INTENSITY, 8, 0),
            sized(INTENSITY12, INTENSITY, 12, 0), sized(INTENSITY16, INTENSITY, 16, 0),
            sized(R3_G3_B2, RGB, 2, 0), sized(RGB4, RGB, 4, 0), sized(RGB5, RGB, 5, 0), sized(RGB8, RGB, 8, 0),
            sized(RGB10, RGB, 10, 0), sized(RGB12, RGB, 12, 0), sized(RGB16, RGB, 16, 0),
            sized(RGBA2, RGBA, 2, 2), sized(RGBA4, RGBA, 4, 4), sized(RGB5_A1, RGBA, 5, 1), sized(RGBA8, RGBA, 8, 8),
            sized(RGB10_A2, RGBA, 10, 2), sized(RGBA12, RGBA, 12, 12), sized(RGBA16, RGBA, 16, 16),
            base(DEPTH_COMPONENT, DEPTH_COMPONENT), sized(DEPTH_COMPONENT16, DEPTH_COMPONENT, 16, 0),
            sized(DEPTH_COMPONENT24, DEPTH_COMPONENT, 24, 0), sized(DEPTH_COMPONENT32, DEPTH_COMPONENT, 32, 0),
        ]
    };

    /// The later ones that are modelled. A floating-point depth counts as the fixed point that it
    /// is sure to be as fine as.
    #[rustfmt::skip]
    pub const NEWER: &[Self] = {
        use gl::*;
        &[
            sized(RGB16F, RGB, 16, 0), sized(RGBA16F, RGBA, 16, 16),
            sized(RGB32F, RGB, 32, 0), sized(RGBA32F, RGBA, 32, 32),
            sized(ALPHA16F_ARB, ALPHA, 0, 16), sized(ALPHA32F_ARB, ALPHA, 0, 32),
            sized(LUMINANCE16F_ARB, LUMINANCE, 16, 0), sized(LUMINANCE32F_ARB, LUMINANCE, 32, 0),
            sized(LUMINANCE_ALPHA16F_ARB, LUMINANCE_ALPHA, 16, 16), sized(LUMINANCE_ALPHA32F_ARB, LUMINANCE_ALPHA, 32, 32),
            sized(INTENSITY16F_ARB, INTENSITY, 16, 0), sized(INTENSITY32F_ARB, INTENSITY, 32, 0),
            base(DEPTH_STENCIL, DEPTH_STENCIL), sized(DEPTH24_STENCIL8, DEPTH_STENCIL, 24, 0),
            sized(DEPTH_COMPONENT32F, DEPTH_COMPONENT, 17, 0), sized(DEPTH32F_STENCIL8, DEPTH_STENCIL, 17, 0),
        ]
    };

    pub fn from_gl(internal_format: u32) -> Option<Self> {
        Self::ALL.iter().chain(Self::NEWER).copied().find(|known| known.gl == internal_format)
    }

    /// Whether it holds a depth, with a stencil index or without.
    pub fn is_depth(self) -> bool {
        matches!(self.base, gl::DEPTH_COMPONENT | gl::DEPTH_STENCIL)
    }

    /// Whether it holds colours in floating point.
    pub fn is_float(self) -> bool {
        (gl::RGBA32F..=gl::LUMINANCE_ALPHA16F_ARB).contains(&self.gl)
    }

    /// What a driver needs to have it.
    pub fn feature(self) -> Feature {
        match self.gl {
            1..=4 => Feature::Base,
            gl::DEPTH_COMPONENT32F | gl::DEPTH32F_STENCIL8 => Feature::FloatDepth,
            gl::DEPTH_STENCIL | gl::DEPTH24_STENCIL8 => Feature::DepthStencil,
            gl::RGB16F | gl::RGBA16F | gl::RGB32F | gl::RGBA32F => Feature::FloatTextures,
            _ if self.is_float() => Feature::FloatLuminance,
            _ if self.is_depth() => Feature::DepthTextures,
            _ => Feature::OpenGl11,
        }
    }

    pub(crate) fn group(self) -> Group {
        match self.base {
            gl::DEPTH_COMPONENT => Group::Depth,
            gl::DEPTH_STENCIL => Group::DepthStencil,
            _ => Group::Color,
        }
    }

    pub(crate) fn is_sized(self) -> bool {
        self.sized.is_some()
    }

    /// Which of red, green, blue and alpha the texture keeps.
    pub(crate) fn keeps(self) -> [bool; 4] {
        let color = matches!(self.base, gl::RGB | gl::RGBA);
        let alpha = matches!(self.base, gl::ALPHA | gl::LUMINANCE_ALPHA | gl::RGBA);
        [self.base != gl::ALPHA, color, color, alpha]
    }

    /// For red, green, blue and alpha, the component of a table or a filter that applies to it
    /// (tables 8.16 and 8.17).
    pub(crate) fn sources(self) -> [Option<usize>; 4] {
        let keeps = self.keeps();
        std::array::from_fn(|at| match at {
            _ if keeps[at] => Some(at),
            3 => (self.base == gl::INTENSITY).then_some(0),
            _ => keeps[0].then_some(0),
        })
    }

    /// The bits that the name asks for; 8 for an unsized format.
    pub fn nominal_bits(self) -> [u8; 4] {
        let (color, alpha) = self.sized.unwrap_or((if self.is_depth() { 16 } else { 8 }, 8));
        [color, color, color, alpha]
    }
}
