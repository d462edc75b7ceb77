//! One trip of an image through one of the calls that use the maps, with all that it needs first.

use super::consumer::Consumer::{self, *};
use crate::recipe::builder::{Builder, Levels, OUT};
use crate::recipe::case::word;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::{Encoding, Format, Group, Type};
use pixelproof_oracle::{FRAMEBUFFER_SIZE, Visual, gl};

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
        Group::DepthStencil => encoding(gl::DEPTH_STENCIL, gl::UNSIGNED_INT_24_8),
    }
}

pub const GROUPS: [Group; 4] = [Group::Color, Group::ColorIndex, Group::Stencil, Group::Depth];

/// Where images are drawn, and where those that are read lie. Neither is symmetric in the window.
pub const DESTINATION: (i32, i32) = (9, 5);
pub const ORIGIN: (i32, i32) = (21, 38);

/// Where an image lies along one axis of the window.
#[derive(Clone, Copy)]
pub enum Side {
    Within,
    /// It touches an edge from the inside.
    AtLow,
    AtHigh,
    /// One pixel of it is outside.
    PastLow,
    PastHigh,
    /// It touches an edge from the outside.
    BeyondLow,
    BeyondHigh,
}

impl Side {
    /// The lowest coordinate of an image of this length, if an edge decides that.
    pub fn start(self, length: i32) -> Option<i32> {
        Some(match self {
            Self::Within => return None,
            Self::AtLow => 0,
            Self::AtHigh => FRAMEBUFFER_SIZE - length,
            Self::PastLow => -1,
            Self::PastHigh => FRAMEBUFFER_SIZE - length + 1,
            Self::BeyondLow => -length,
            Self::BeyondHigh => FRAMEBUFFER_SIZE,
        })
    }
}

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
    /// A sub-image is as wide, and as high, as its texture.
    pub fills_texture: [bool; 2],
    /// The number of images in a volume; 0 for any other.
    pub layers: i32,
    /// How what is drawn lies against the window's edges, across and upwards.
    pub sides: [Side; 2],
    pub zoom: (f32, f32),
    /// The call is made in colour-index mode.
    pub is_indexed: bool,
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
        let internal_format = match encoding.format.group {
            Group::Depth | Group::DepthStencil => encoding.format.gl,
            _ => gl::RGBA8,
        };
        Self {
            consumer,
            offscreen,
            encoding,
            levels: Levels::Any,
            size,
            internal_format,
            level: 0,
            origin: ORIGIN,
            fills_texture: [false; 2],
            layers: if Consumer::VOLUMES.contains(&consumer) { 2 } else { 0 },
            sides: [Side::Within; 2],
            zoom: (1.0, 1.0),
            is_indexed: false,
        }
    }

    /// Each consumer that takes the encoding, on each of its framebuffers.
    pub fn all(encoding: Encoding) -> impl Iterator<Item = Self> {
        let consumers = Consumer::FLAT
            .into_iter()
            .filter(move |consumer| consumer.takes(encoding.format.group));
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
        let visual = if self.is_indexed { "index_mode." } else { "" };
        format!("{visual}{}.{topic}.{}", self.consumer.name(), self.label())
    }

    pub fn target(&self) -> u32 {
        match self.layers {
            0 if self.consumer.is_1d() => gl::TEXTURE_1D,
            0 => gl::TEXTURE_2D,
            _ => gl::TEXTURE_3D,
        }
    }

    /// The call that makes the whole of the path's texture, from ordinary data.
    pub fn whole_texture(&self) -> Self {
        let has_margin = |axis: usize| self.consumer.is_sub_image() && !self.fills_texture[axis];
        let grown = |size: i32, axis: usize, by: u32| {
            if has_margin(axis) { (size as u32 + by).next_power_of_two() as i32 } else { size }
        };
        let (consumer, layers) = match self.layers {
            0 => (if self.consumer.is_1d() { Tex1D } else { Tex2D }, 0),
            layers => (Tex3D, grown(layers, 1, 1)),
        };
        let encoding =
            plain(if self.group() == Group::Color || self.group() == Group::ColorIndex {
                Group::Color
            } else {
                self.group()
            });
        Self { consumer, encoding, layers, ..*self }
            .sized(grown(self.size.0, 0, 2), grown(self.size.1, 1, 1))
    }

    /// The size of an image that takes as much memory as the call's, under the current modes.
    fn memory_size(&self, b: &Builder, pack: bool) -> (i32, i32) {
        let ((width, height), [image_height, skipped]) =
            (self.size, b.image_modes[usize::from(pack)]);
        let before_last = if self.layers == 0 { 0 } else { skipped + self.layers - 1 };
        (width, before_last * if image_height > 0 { image_height } else { height } + height)
    }

    /// The start and the length of the zoomed image, across and upwards.
    pub fn drawn_extents(&self) -> [(i32, i32); 2] {
        let along = |side: Side, size: i32, zoom: f32, position: i32| {
            let length = (size as f32 * zoom.abs()) as i32;
            let usual = if zoom < 0.0 { position - length } else { position };
            (side.start(length).unwrap_or(usual), length)
        };
        [
            along(self.sides[0], self.size.0, self.zoom.0, DESTINATION.0),
            along(self.sides[1], self.size.1, self.zoom.1, DESTINATION.1),
        ]
    }

    /// Draws the pixels that a reading consumer starts from.
    pub fn draw_origin(&self, b: &mut Builder) {
        let group = match (self.group(), b.visual) {
            (Group::Color, Visual::ColorIndex) => Group::ColorIndex,
            (group, _) => group,
        };
        let [x, y] = [self.origin.0, self.origin.1].map(|at| at.clamp(0, FRAMEBUFFER_SIZE - 1));
        b.raster(x, y);
        let call = Self { consumer: Draw, encoding: plain(group), ..*self }.call(b);
        b.call(call);
    }

    /// Makes the calls that must come before any mode is set.
    pub fn prepare(&self, b: &mut Builder) {
        let consumer = self.consumer;
        if self.is_indexed {
            b.visual = Visual::ColorIndex;
        }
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
            b.call(BindTexture {
                target: self.target(),
                texture: if self.layers > 0 { 3 } else { 1 + u32::from(consumer.is_1d()) },
            });
        }
        if consumer.is_sub_image() || consumer == GetTex {
            let call = self.whole_texture().call(b);
            b.call(call);
        }
    }

    /// The consumer's call, with data for the current unpack modes.
    pub fn call(&self, b: &mut Builder) -> Call {
        let Self { size: (width, height), internal_format, level, .. } = *self;
        let (format, ty, target) = (self.encoding.format.gl, self.encoding.ty.gl, self.target());
        let ((x, y), border) = (self.origin, 0);
        let [xoffset, yoffset] = [(0, 2), (1, 1)]
            .map(|(axis, offset)| if self.fills_texture[axis] { 0 } else { offset });
        let (zoffset, depth, memory_size) = (yoffset, self.layers, self.memory_size(b, false));
        let mut data = || b.image(memory_size, self.encoding, self.levels);
        let buffer = match self.group() {
            Group::Color | Group::ColorIndex => gl::COLOR,
            Group::Stencil => gl::STENCIL,
            Group::Depth => gl::DEPTH,
            Group::DepthStencil => gl::DEPTH_STENCIL,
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
            Tex3D => TexImage3D {
                target,
                level,
                internal_format,
                width,
                height,
                depth,
                border,
                format,
                ty,
                pixels: data(),
            },
            Sub3D => TexSubImage3D {
                target,
                level,
                xoffset,
                yoffset,
                zoffset,
                width,
                height,
                depth,
                format,
                ty,
                pixels: data(),
            },
            CopySub3D => {
                CopyTexSubImage3D { target, level, xoffset, yoffset, zoffset, x, y, width, height }
            }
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
        b.layout(true, self.memory_size(b, true), self.encoding).extent() as usize
    }
}

pub fn every_encoding() -> impl Iterator<Item = Encoding> {
    Format::ALL
        .iter()
        .flat_map(|format| Type::ALL.iter().filter_map(|ty| Encoding::new(format.gl, ty.gl)))
}

/// Half floats in each format, and depths with stencil indices.
pub fn newer_encodings() -> impl Iterator<Item = Encoding> {
    let formats = Format::ALL.iter().chain(Format::NEWER);
    formats.flat_map(|format| Type::NEWER.iter().filter_map(|ty| Encoding::new(format.gl, ty.gl)))
}

/// The encodings that drivers most often have fast paths for.
pub fn fast_encodings() -> impl Iterator<Item = Encoding> {
    let bytes = [gl::RGB, gl::BGRA, gl::LUMINANCE, gl::LUMINANCE_ALPHA]
        .map(|format| encoding(format, gl::UNSIGNED_BYTE));
    let wide = [encoding(gl::RGBA, gl::FLOAT), encoding(gl::DEPTH_COMPONENT, gl::UNSIGNED_INT)];
    GROUPS.map(plain).into_iter().chain(bytes).chain(wide)
}

/// The paths that take or give memory in this encoding.
pub fn memory_paths(encoding: Encoding) -> impl Iterator<Item = Path> {
    Path::all(encoding).filter(|path| !path.consumer.copies())
}

/// Stencil indices as bits are tried only where they are the subject: where that hangs, as it does
/// on widespread drivers, each case costs a new process.
pub fn is_stencil_bits(path: &Path) -> bool {
    path.group() == Group::Stencil && path.encoding.ty == Type::BITMAP
}

/// Whether the encoding has the most ordinary format of its kind, or a type that fixes its format.
pub fn represents_type(encoding: Encoding) -> bool {
    let three_fields = encoding.ty.widths().is_some_and(|widths| widths.len() == 3);
    encoding.format == plain(encoding.format.group).format || three_fields
}
