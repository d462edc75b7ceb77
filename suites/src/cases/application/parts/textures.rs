//! One image of a texture of any kind, and the calls that make, change and return it.

use super::pictures::{DEPTH_STENCILS, DEPTHS, FLOATS, Pair, RGBA, Size, picture};
use super::scenery::{bind, viewport};
use super::ways::Way;
use crate::recipe::builder::{Builder, OUT};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::InternalFormat;
use std::ops::RangeInclusive;

pub const FACES: RangeInclusive<u32> =
    gl::TEXTURE_CUBE_MAP_POSITIVE_X..=gl::TEXTURE_CUBE_MAP_NEGATIVE_Z;

#[derive(Clone, Copy)]
pub struct Texture {
    /// That of the image: for a cube map, a face.
    pub target: u32,
    pub name: u32,
    pub level: i32,
    pub internal_format: u32,
    /// With the border. The depth of a flat image is 0.
    pub size: [i32; 3],
    pub border: i32,
}

const fn texture(target: u32, name: u32, size: [i32; 3]) -> Texture {
    Texture { target, name, level: 0, internal_format: gl::RGBA8, size, border: 0 }
}

pub const FLAT: Texture = texture(gl::TEXTURE_2D, 1, [16, 8, 0]);
pub const LINE: Texture = texture(gl::TEXTURE_1D, 2, [16, 1, 0]);
pub const VOLUME: Texture = texture(gl::TEXTURE_3D, 3, [8, 4, 4]);
pub const CUBE: Texture = texture(gl::TEXTURE_CUBE_MAP_NEGATIVE_Y, 4, [8, 8, 0]);
pub const RECTANGLE: Texture = texture(gl::TEXTURE_RECTANGLE, 5, [13, 7, 0]);

impl Texture {
    pub fn sized(self, (width, height): Size) -> Self {
        Self { size: [width, height, self.size[2]], ..self }
    }

    pub fn of(self, internal_format: u32) -> Self {
        Self { internal_format, ..self }
    }

    pub fn dimensions(self) -> usize {
        match self.target {
            gl::TEXTURE_1D => 1,
            gl::TEXTURE_3D => 3,
            _ => 2,
        }
    }

    pub fn bordered(self) -> Self {
        let size = std::array::from_fn(|at| self.size[at] + 2 * i32::from(at < self.dimensions()));
        Self { size, border: 1, ..self }
    }

    /// The target that is bound and enabled.
    pub fn binding(self) -> u32 {
        if FACES.contains(&self.target) { gl::TEXTURE_CUBE_MAP } else { self.target }
    }

    pub fn bind(self, b: &mut Builder) {
        b.call(BindTexture { target: self.binding(), texture: self.name });
    }

    pub fn filter(self, b: &mut Builder, filter: u32) {
        let (target, param) = (self.binding(), filter as i32);
        b.calls([gl::TEXTURE_MIN_FILTER, gl::TEXTURE_MAG_FILTER].map(|pname| TexParameteri {
            target,
            pname,
            param,
        }));
    }

    fn is_float(self) -> bool {
        InternalFormat::from_gl(self.internal_format).is_some_and(InternalFormat::is_float)
    }

    /// The most ordinary data for the internal format.
    pub fn plain_pair(self) -> Pair {
        match InternalFormat::from_gl(self.internal_format).map(|format| format.base) {
            Some(gl::DEPTH_COMPONENT) => DEPTHS,
            Some(gl::DEPTH_STENCIL) => DEPTH_STENCILS,
            _ if self.is_float() => FLOATS,
            _ => RGBA,
        }
    }

    /// Binds the texture and gives it ordinary data: each face, if it is a cube map.
    pub fn define(self, b: &mut Builder) {
        self.bind(b);
        for target in if FACES.contains(&self.target) { FACES } else { self.target..=self.target } {
            let call = Self { target, ..self }.image(b, self.plain_pair());
            b.call(call);
        }
    }

    /// Makes the defined image the colour buffer of a framebuffer object, and draws to that.
    pub fn attach(self, b: &mut Builder, framebuffer: u32) {
        let Self { target: texture_target, name: texture, level, .. } = self;
        let (target, attachment) = (gl::FRAMEBUFFER, gl::COLOR_ATTACHMENT0);
        // Before OpenGL 3.0 it is not clear that a texture which cannot be sampled can be drawn to.
        self.filter(b, gl::NEAREST);
        b.calls([
            bind(framebuffer),
            FramebufferTexture2D { target, attachment, texture_target, texture, level },
        ]);
        viewport(b, (self.size[0], self.size[1]));
    }

    #[rustfmt::skip]
    pub fn image(self, b: &mut Builder, (format, ty): Pair) -> Call {
        let Self { target, level, internal_format, size: [width, height, depth], border, .. } = self;
        let pixels = picture(b, self.size, (format, ty), self.is_float());
        match self.dimensions() {
            1 => TexImage1D { target, level, internal_format, width, border, format, ty, pixels },
            2 => TexImage2D { target, level, internal_format, width, height, border, format, ty, pixels },
            _ => TexImage3D { target, level, internal_format, width, height, depth, border, format, ty, pixels },
        }
    }

    /// The offset and the size of a sub-image. It takes in the low border, if there is one.
    fn part(self) -> ([i32; 3], [i32; 3]) {
        let is_used = |at: usize| at < self.dimensions();
        let offset = |at: usize| if self.border == 1 { -1 } else { [2, 1, 1][at] };
        let side = |at: usize| self.size[at] - if is_used(at) { [3, 2, 2][at] } else { 0 };
        (std::array::from_fn(offset), std::array::from_fn(side))
    }

    #[rustfmt::skip]
    fn sub_image(self, b: &mut Builder, (format, ty): Pair) -> Call {
        let (Self { target, level, .. }, ([xoffset, yoffset, zoffset], size)) = (self, self.part());
        let ([width, height, depth], pixels) = (size, picture(b, size, (format, ty), self.is_float()));
        match self.dimensions() {
            1 => TexSubImage1D { target, level, xoffset, width, format, ty, pixels },
            2 => TexSubImage2D { target, level, xoffset, yoffset, width, height, format, ty, pixels },
            _ => TexSubImage3D { target, level, xoffset, yoffset, zoffset, width, height, depth, format, ty, pixels },
        }
    }

    #[rustfmt::skip]
    fn copy(self, (x, y): Size) -> Call {
        let Self { target, level, internal_format, size: [width, height, _], border, .. } = self;
        match self.dimensions() {
            1 => CopyTexImage1D { target, level, internal_format, x, y, width, border },
            _ => CopyTexImage2D { target, level, internal_format, x, y, width, height, border },
        }
    }

    #[rustfmt::skip]
    fn copy_part(self, (x, y): Size) -> Call {
        let (Self { target, level, .. }, ([xoffset, yoffset, zoffset], [width, height, _])) = (self, self.part());
        match self.dimensions() {
            1 => CopyTexSubImage1D { target, level, xoffset, x, y, width },
            2 => CopyTexSubImage2D { target, level, xoffset, yoffset, x, y, width, height },
            _ => CopyTexSubImage3D { target, level, xoffset, yoffset, zoffset, x, y, width, height },
        }
    }

    pub fn query(self, (format, ty): Pair) -> Call {
        GetTexImage { target: self.target, level: self.level, format, ty, pixels: OUT }
    }
}

/// What is done with a texture's image.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Image,
    SubImage,
    /// From the framebuffer, at this corner. There is no such call for a volume.
    Copy(Size),
    CopyPart(Size),
    Query,
}

impl Access {
    pub fn name(self) -> &'static str {
        match self {
            Self::Image => "image",
            Self::SubImage => "sub_image",
            Self::Copy(_) => "copy",
            Self::CopyPart(_) => "copy_sub_image",
            Self::Query => "get",
        }
    }

    pub fn function(self, texture: Texture) -> &'static str {
        let functions = match self {
            Self::Image => ["glTexImage1D", "glTexImage2D", "glTexImage3D"],
            Self::SubImage => ["glTexSubImage1D", "glTexSubImage2D", "glTexSubImage3D"],
            Self::Copy(_) => ["glCopyTexImage1D", "glCopyTexImage2D", "glCopyTexImage2D"],
            Self::CopyPart(_) => {
                ["glCopyTexSubImage1D", "glCopyTexSubImage2D", "glCopyTexSubImage3D"]
            }
            Self::Query => ["glGetTexImage"; 3],
        };
        functions[texture.dimensions() - 1]
    }

    /// Makes the call, after giving the texture what the call must replace, keep or return.
    pub fn make(self, b: &mut Builder, texture: Texture, pair: Pair, way: Way) {
        if matches!(self, Self::Image | Self::Copy(_)) && !FACES.contains(&texture.target) {
            texture.bind(b);
        } else {
            texture.define(b);
        }
        self.make_again(b, texture, pair, way);
    }

    /// Makes the call on a texture that is defined and bound.
    pub fn make_again(self, b: &mut Builder, texture: Texture, pair: Pair, way: Way) {
        let (whole, (_, part)) = (texture.size, texture.part());
        match self {
            Self::Image => way.give(b, whole, pair, |b| texture.image(b, pair)),
            Self::SubImage => way.give(b, part, pair, |b| texture.sub_image(b, pair)),
            Self::Copy(corner) => way.give(b, whole, pair, |_| texture.copy(corner)),
            Self::CopyPart(corner) => way.give(b, part, pair, |_| texture.copy_part(corner)),
            Self::Query => way.take(b, whole, pair, texture.query(pair)),
        }
    }
}
