//! Texture objects, their images and their parameters (8.1, 8.5.3, 8.10).

use crate::images::image::Image;
use crate::vocabulary::feature::Feature;
use crate::vocabulary::gl;
use crate::vocabulary::internal_format::InternalFormat;
use crate::vocabulary::profile::Profile;
use std::collections::BTreeMap;

/// The kinds of texture. Where several are enabled, the last of them applies (16.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shape {
    Line,
    Plane,
    Rectangle,
    Volume,
    Cube,
}

impl Shape {
    pub const ALL: [Self; 5] = [Self::Line, Self::Plane, Self::Rectangle, Self::Volume, Self::Cube];

    /// Its target, the query for its binding, and what a driver needs to have it.
    fn facts(self) -> (u32, u32, Feature) {
        match self {
            Self::Line => (gl::TEXTURE_1D, gl::TEXTURE_BINDING_1D, Feature::Base),
            Self::Plane => (gl::TEXTURE_2D, gl::TEXTURE_BINDING_2D, Feature::Base),
            Self::Rectangle => {
                (gl::TEXTURE_RECTANGLE, gl::TEXTURE_BINDING_RECTANGLE, Feature::RectangleTextures)
            }
            Self::Volume => (gl::TEXTURE_3D, gl::TEXTURE_BINDING_3D, Feature::Texture3d),
            Self::Cube => (gl::TEXTURE_CUBE_MAP, gl::TEXTURE_BINDING_CUBE_MAP, Feature::CubeMaps),
        }
    }

    pub fn target(self) -> u32 {
        self.facts().0
    }

    pub fn binding(self) -> u32 {
        self.facts().1
    }

    pub fn feature(self) -> Feature {
        self.facts().2
    }

    pub fn dimensions(self) -> usize {
        match self {
            Self::Line => 1,
            Self::Volume => 3,
            _ => 2,
        }
    }

    /// The targets that name its images: its own, or a cube map's six faces.
    pub fn image_targets(self) -> std::ops::RangeInclusive<u32> {
        match self {
            Self::Cube => gl::TEXTURE_CUBE_MAP_POSITIVE_X..=gl::TEXTURE_CUBE_MAP_NEGATIVE_Z,
            _ => self.target()..=self.target(),
        }
    }

    /// The name of the limit on its sides.
    pub fn limit(self) -> u32 {
        match self {
            Self::Line | Self::Plane => gl::MAX_TEXTURE_SIZE,
            Self::Rectangle => gl::MAX_RECTANGLE_TEXTURE_SIZE,
            Self::Volume => gl::MAX_3D_TEXTURE_SIZE,
            Self::Cube => gl::MAX_CUBE_MAP_TEXTURE_SIZE,
        }
    }

    /// The longest side. A driver that claims less than every version promises is held to that.
    pub fn longest_side(self, profile: &Profile) -> i32 {
        match self {
            Self::Line | Self::Plane => profile.max_texture_size.max(64),
            Self::Rectangle => profile.max_rectangle_texture_size.max(64),
            Self::Volume => profile.max_3d_texture_size.max(16),
            Self::Cube => profile.max_cube_map_texture_size.max(16),
        }
    }
}

/// One image of one texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ImageKey {
    pub shape: Shape,
    pub name: u32,
    /// One of the shape's [`Shape::image_targets`].
    pub target: u32,
    pub level: i32,
}

#[derive(Clone, Debug)]
pub(crate) struct Level {
    /// The texels as glGetTexImage sees them (table 8.26).
    pub image: Image,
    /// Width, height and depth, with the border.
    pub size: [usize; 3],
    /// The border's width along each of the three.
    pub border: [usize; 3],
    pub format: InternalFormat,
    /// The fewest bits that each component may have.
    pub bits: [u8; 4],
}

impl Level {
    pub fn is_empty(&self) -> bool {
        self.size.contains(&0)
    }

    /// The size inside the border.
    pub fn inner_size(&self) -> [usize; 3] {
        std::array::from_fn(|axis| self.size[axis].saturating_sub(2 * self.border[axis]))
    }
}

/// The names of the modelled parameters, in the order of [`Parameters`].
pub(crate) const TEXTURE_PARAMETERS: [u32; 6] = [
    gl::TEXTURE_WRAP_S,
    gl::TEXTURE_WRAP_T,
    gl::TEXTURE_WRAP_R,
    gl::TEXTURE_MIN_FILTER,
    gl::TEXTURE_MAG_FILTER,
    gl::GENERATE_MIPMAP,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Parameters(pub [u32; 6]);

impl Parameters {
    pub fn initial(shape: Shape) -> Self {
        let (wrap, minifying) = match shape {
            Shape::Rectangle => (gl::CLAMP_TO_EDGE, gl::LINEAR),
            _ => (gl::REPEAT, gl::NEAREST_MIPMAP_LINEAR),
        };
        Self([wrap, wrap, wrap, minifying, gl::LINEAR, 0])
    }

    pub fn needs_mipmaps(self) -> bool {
        !matches!(self.0[3], gl::NEAREST | gl::LINEAR)
    }

    pub fn generates_mipmaps(self) -> bool {
        self.0[5] != 0
    }

    pub fn magnifies_linearly(self) -> bool {
        self.0[4] == gl::LINEAR
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Textures {
    /// By shape.
    pub bound: [u32; 5],
    /// The shape that each name was first bound as.
    pub names: BTreeMap<u32, Shape>,
    pub levels: BTreeMap<ImageKey, Level>,
    /// Those that were ever set.
    pub parameters: BTreeMap<(Shape, u32), Parameters>,
}

impl Textures {
    /// An image of the texture that is bound.
    pub fn key(&self, shape: Shape, target: u32, level: i32) -> ImageKey {
        ImageKey { shape, name: self.bound[shape as usize], target, level }
    }

    /// The parameters of the texture that is bound.
    pub fn bound_parameters(&self, shape: Shape) -> Parameters {
        let set = self.parameters.get(&(shape, self.bound[shape as usize]));
        set.copied().unwrap_or(Parameters::initial(shape))
    }
}
