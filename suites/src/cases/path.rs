//! One trip of an image through one of the calls that use the maps, with all that it needs first.

use super::builder::{Builder, Levels, OUT};
use super::word;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::{Encoding, Group, Type};
use pixelproof_oracle::{Visual, gl};

/// The eleven calls that apply the maps, and glGetTexImage, which must not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Consumer {
    Draw,
    Read,
    Copy,
    Tex1D,
    Tex2D,
    Sub1D,
    Sub2D,
    CopyTex1D,
    CopyTex2D,
    CopySub1D,
    CopySub2D,
    GetTex,
}
use Consumer::*;

impl Consumer {
    pub const ALL: [Self; 12] = [
        Draw, Read, Copy, Tex1D, Tex2D, Sub1D, Sub2D, CopyTex1D, CopyTex2D, CopySub1D, CopySub2D,
        GetTex,
    ];

    #[rustfmt::skip]
    pub fn name(self) -> &'static str {
        [
            "draw_pixels", "read_pixels", "copy_pixels", "tex_image_1d", "tex_image_2d",
            "tex_sub_image_1d", "tex_sub_image_2d", "copy_tex_image_1d", "copy_tex_image_2d",
            "copy_tex_sub_image_1d", "copy_tex_sub_image_2d", "get_tex_image",
        ][self as usize]
    }

    #[rustfmt::skip]
    pub fn function(self) -> &'static str {
        [
            "glDrawPixels", "glReadPixels", "glCopyPixels", "glTexImage1D", "glTexImage2D",
            "glTexSubImage1D", "glTexSubImage2D", "glCopyTexImage1D", "glCopyTexImage2D",
            "glCopyTexSubImage1D", "glCopyTexSubImage2D", "glGetTexImage",
        ][self as usize]
    }

    pub fn unpacks(self) -> bool {
        matches!(self, Draw | Tex1D | Tex2D | Sub1D | Sub2D)
    }

    pub fn packs(self) -> bool {
        matches!(self, Read | GetTex)
    }

    pub fn copies(self) -> bool {
        !self.unpacks() && !self.packs()
    }

    pub fn draws(self) -> bool {
        matches!(self, Draw | Copy)
    }

    pub fn has_texture(self) -> bool {
        !matches!(self, Draw | Read | Copy)
    }

    pub fn reads_framebuffer(self) -> bool {
        self == Read || self.copies()
    }

    pub fn is_sub_image(self) -> bool {
        matches!(self, Sub1D | Sub2D | CopySub1D | CopySub2D)
    }

    pub fn is_1d(self) -> bool {
        matches!(self, Tex1D | Sub1D | CopyTex1D | CopySub1D)
    }

    /// Whether the call takes this kind of group, in RGBA mode.
    pub fn takes(self, group: Group) -> bool {
        match group {
            Group::Color | Group::Depth => true,
            Group::ColorIndex => self.unpacks(),
            Group::Stencil => !self.has_texture(),
        }
    }

    /// The framebuffers that the call is tried on: the default one, and where it matters an FBO.
    pub fn framebuffers(self) -> &'static [bool] {
        if self == Draw || self.reads_framebuffer() { &[false, true] } else { &[false] }
    }
}

pub fn encoding(format: u32, ty: u32) -> Encoding {
    Encoding::new(format, ty).expect("the tables hold legal pairs")
}

/// The most ordinary encoding of a kind of group.
pub fn plain(group: Group) -> Encoding {
    match group {
        Group::Color => encoding(gl::RGBA, gl::UNSIGNED_BYTE),
        Group::ColorIndex => encoding(gl::COLOR_INDEX, gl::UNSIGNED_BYTE),
        Group::Stencil => encoding(gl::STENCIL_INDEX, gl::UNSIGNED_BYTE),
        Group::Depth => encoding(gl::DEPTH_COMPONENT, gl::FLOAT),
    }
}

pub const GROUPS: [Group; 4] = [Group::Color, Group::ColorIndex, Group::Stencil, Group::Depth];

/// Where images are drawn, and where those that are read lie. Neither is symmetric in the window.
pub const DESTINATION: (i32, i32) = (9, 5);
pub const ORIGIN: (i32, i32) = (21, 38);

#[derive(Clone, Copy)]
pub struct Path {
    pub consumer: Consumer,
    pub offscreen: bool,
    /// That of the memory; for a copy, any of the kind of group that is copied.
    pub encoding: Encoding,
    pub levels: Levels,
    pub size: (i32, i32),
    pub internal_format: u32,
    pub level: i32,
    /// The corner of what a reading consumer reads.
    pub origin: (i32, i32),
    /// A sub-image replaces all of its texture.
    pub fills_texture: bool,
}

impl Path {
    pub fn new(consumer: Consumer, encoding: Encoding, offscreen: bool) -> Self {
        let bits = encoding.ty == Type::BITMAP;
        // Odd sizes show padding, but a whole texture must be a power of two in OpenGL 1.1.
        // Colour indices get no padding, which drivers get wrong often enough to hide all else.
        let whole = consumer.has_texture() && !consumer.is_sub_image();
        let (width, height) = match whole || encoding.format.group == Group::ColorIndex {
            true => (if bits { 32 } else { 8 }, 2),
            false => (if bits { 13 } else { 5 }, 3),
        };
        let size = (width, if consumer.is_1d() { 1 } else { height });
        let internal_format =
            if encoding.format.group == Group::Depth { gl::DEPTH_COMPONENT } else { gl::RGBA8 };
        Self {
            consumer,
            offscreen,
            encoding,
            levels: Levels::Any,
            size,
            internal_format,
            level: 0,
            origin: ORIGIN,
            fills_texture: false,
        }
    }

    /// Each consumer that takes the encoding, on each of its framebuffers.
    pub fn all(encoding: Encoding) -> impl Iterator<Item = Self> {
        let consumers =
            Consumer::ALL.into_iter().filter(move |consumer| consumer.takes(encoding.format.group));
        consumers.flat_map(move |consumer| {
            consumer
                .framebuffers()
                .iter()
                .map(move |offscreen| Self::new(consumer, encoding, *offscreen))
        })
    }

    /// Each consumer with each kind of data, for cases that combine a transfer step with something
    /// else. Drivers often send stencil bytes past the transfer steps, so these are shorts.
    pub fn all_transferred() -> impl Iterator<Item = Self> {
        let shorts = encoding(gl::STENCIL_INDEX, gl::UNSIGNED_SHORT);
        GROUPS.into_iter().flat_map(move |group| {
            Self::all(if group == Group::Stencil { shorts } else { plain(group) })
        })
    }

    /// The path for a case whose subject is a transfer step. A window is often stored top down, and
    /// a fault in turning the rows of a copy over must not hide one in the step; so it has one row.
    pub fn for_transfer(self) -> Self {
        let turns_rows = self.consumer.copies() && self.consumer.has_texture() && !self.offscreen;
        if turns_rows { self.sized(self.size.0, 1) } else { self }
    }

    /// Each consumer with the most ordinary data of each kind.
    pub fn all_plain() -> impl Iterator<Item = Self> {
        GROUPS.into_iter().flat_map(|group| Self::all(plain(group)))
    }

    pub fn function(&self) -> &'static str {
        self.consumer.function()
    }

    pub fn group(&self) -> Group {
        self.encoding.format.group
    }

    pub fn sized(self, width: i32, height: i32) -> Self {
        Self { size: (width, if self.consumer.is_1d() { 1 } else { height }), ..self }
    }

    /// The part of a name that says which data goes where.
    pub fn label(&self) -> String {
        let mut label = word(self.encoding.format.gl);
        if !self.consumer.copies() {
            label = format!("{label}.{}", word(self.encoding.ty.gl));
        }
        self.with_framebuffer(label)
    }

    /// Like [`Self::label`], where the case picks its own format and type.
    pub fn label_of_group(&self) -> String {
        let is_color = self.group() == Group::Color;
        self.with_framebuffer(if is_color { "color".into() } else { word(self.encoding.format.gl) })
    }

    fn with_framebuffer(&self, label: String) -> String {
        match self.consumer.framebuffers().len() {
            1 => label,
            _ => label + if self.offscreen { ".fbo" } else { ".window" },
        }
    }

    /// A case's name: the consumer, `topic`, and the label.
    pub fn name(&self, topic: impl std::fmt::Display) -> String {
        format!("{}.{topic}.{}", self.consumer.name(), self.label())
    }

    pub fn target(&self) -> u32 {
        if self.consumer.is_1d() { gl::TEXTURE_1D } else { gl::TEXTURE_2D }
    }

    /// Draws the pixels that a reading consumer starts from.
    pub fn draw_origin(&self, b: &mut Builder) {
        let group = match (self.group(), b.visual) {
            (Group::Color, Visual::ColorIndex) => Group::ColorIndex,
            (group, _) => group,
        };
        b.raster(self.origin.0.max(0), self.origin.1.max(0));
        let call = Self { consumer: Draw, encoding: plain(group), ..*self }.call(b);
        b.call(call);
    }

    /// Makes the calls that must come before any mode is set.
    pub fn prepare(&self, b: &mut Builder) {
        let consumer = self.consumer;
        b.offscreen(self.offscreen);
        if self.group() == Group::Depth && (consumer == Draw || consumer.reads_framebuffer()) {
            b.write_depth();
        }
        if consumer.reads_framebuffer() {
            self.draw_origin(b);
        }
        if consumer.draws() {
            b.raster(DESTINATION.0, DESTINATION.1);
        }
        if consumer.has_texture() {
            b.call(BindTexture { target: self.target(), texture: 1 + u32::from(consumer.is_1d()) });
        }
        if consumer.is_sub_image() || consumer == GetTex {
            let margin = |size: i32, by: u32| (size as u32 + by).next_power_of_two() as i32;
            let (width, height) = match consumer == GetTex || self.fills_texture {
                true => self.size,
                false => (margin(self.size.0, 2), margin(self.size.1, 1)),
            };
            let encoding =
                plain(if self.group() == Group::Depth { Group::Depth } else { Group::Color });
            let whole =
                Self { consumer: if consumer.is_1d() { Tex1D } else { Tex2D }, encoding, ..*self };
            let call = whole.sized(width, height).call(b);
            b.call(call);
        }
    }

    /// The consumer's call, with data for the current unpack modes.
    pub fn call(&self, b: &mut Builder) -> Call {
        let Self { size: (width, height), internal_format, level, .. } = *self;
        let (format, ty, target) = (self.encoding.format.gl, self.encoding.ty.gl, self.target());
        let ((x, y), border) = (self.origin, 0);
        let (xoffset, yoffset) = if self.fills_texture { (0, 0) } else { (2, 1) };
        let mut data = || b.image(self.size, self.encoding, self.levels);
        let buffer = match self.group() {
            Group::Color | Group::ColorIndex => gl::COLOR,
            Group::Stencil => gl::STENCIL,
            Group::Depth => gl::DEPTH,
        };
        match self.consumer {
            Draw => DrawPixels { width, height, format, ty, pixels: data() },
            Read => ReadPixels { x, y, width, height, format, ty, pixels: OUT },
            Copy => CopyPixels { x, y, width, height, buffer },
            Tex1D => TexImage1D {
                target,
                level,
                internal_format,
                width,
                border,
                format,
                ty,
                pixels: data(),
            },
            Tex2D => TexImage2D {
                target,
                level,
                internal_format,
                width,
                height,
                border,
                format,
                ty,
                pixels: data(),
            },
            Sub1D => TexSubImage1D { target, level, xoffset, width, format, ty, pixels: data() },
            Sub2D => TexSubImage2D {
                target,
                level,
                xoffset,
                yoffset,
                width,
                height,
                format,
                ty,
                pixels: data(),
            },
            CopyTex1D => CopyTexImage1D { target, level, internal_format, x, y, width, border },
            CopyTex2D => {
                CopyTexImage2D { target, level, internal_format, x, y, width, height, border }
            }
            CopySub1D => CopyTexSubImage1D { target, level, xoffset, x, y, width },
            CopySub2D => CopyTexSubImage2D { target, level, xoffset, yoffset, x, y, width, height },
            GetTex => GetTexImage { target, level, format, ty, pixels: OUT },
        }
    }

    /// Prepares, lets `set_up` set its modes, and makes the call.
    pub fn run(&self, b: &mut Builder, set_up: impl FnOnce(&mut Builder)) {
        self.prepare(b);
        set_up(b);
        let call = self.call(b);
        b.call(call);
    }

    /// The size of the memory that a packing consumer writes.
    pub fn extent(&self, b: &Builder) -> usize {
        b.layout(true, self.size, self.encoding).extent() as usize
    }
}
