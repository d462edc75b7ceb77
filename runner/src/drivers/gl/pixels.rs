//! The plainest ways to write and read a framebuffer, for experiments on it and to clear it.

use super::context::{Context, UNWRITTEN};
use glow::HasContext;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Window;
use pixelproof_oracle::{Data, Element, FRAMEBUFFER_SIZE, Sink, Source, Visual, gl};

/// One of a framebuffer's buffers, by the format in which it is read.
#[derive(Clone, Copy, PartialEq)]
#[repr(u32)]
pub(super) enum Buffer {
    Color = gl::RGBA,
    Index = gl::COLOR_INDEX,
    Depth = gl::DEPTH_COMPONENT,
    Stencil = gl::STENCIL_INDEX,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Writer {
    Clear,
    Rectangle,
    Image,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reader {
    Bytes,
    Floats,
    PixelByPixel,
    /// Through a copy to a texture.
    Texture,
}

/// A rectangle of at most 64 by 64 pixels.
#[derive(Clone, Copy)]
pub(super) struct Patch {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

impl Patch {
    pub const ORDINARY: Self =
        Self { x: 0, y: 0, width: FRAMEBUFFER_SIZE, height: FRAMEBUFFER_SIZE };

    pub fn area(self) -> usize {
        (self.width * self.height) as usize
    }
}

impl Buffer {
    pub fn of(visual: Visual) -> Self {
        if visual == Visual::Rgba { Self::Color } else { Self::Index }
    }

    pub fn bit(self) -> u32 {
        match self {
            Self::Color | Self::Index => gl::COLOR_BUFFER_BIT,
            Self::Depth => gl::DEPTH_BUFFER_BIT,
            Self::Stencil => gl::STENCIL_BUFFER_BIT,
        }
    }

    pub fn components(self) -> usize {
        if self == Self::Color { 4 } else { 1 }
    }

    /// What it holds in a new framebuffer, out of 255.
    pub fn initial(self) -> u8 {
        if self == Self::Depth { 255 } else { 0 }
    }
}

/// Fills a buffer with `level` out of 255, and leaves all other state as it was in a new context.
/// Returns whether the driver has the calls.
pub(super) fn write(
    context: &mut Context,
    window: Window,
    writer: Writer,
    buffer: Buffer,
    level: u8,
) -> bool {
    let fraction = |level: u8| f32::from(level) / 255.0;
    match writer {
        Writer::Clear => {
            let set = |level: u8| {
                let [red, green, blue, alpha] = [fraction(level); 4];
                match buffer {
                    Buffer::Color => ClearColor { red, green, blue, alpha },
                    Buffer::Index => ClearIndex { index: level.into() },
                    Buffer::Depth => ClearDepth { depth: red.into() },
                    Buffer::Stencil => ClearStencil { stencil: level.into() },
                }
            };
            context.make(&[set(level), Clear { mask: buffer.bit() }, set(buffer.initial())])
        }
        Writer::Rectangle => {
            let color = |[red, green, blue, alpha]: [f32; 4]| Color4f { red, green, blue, alpha };
            let rectangle = Rectf { x1: -1.0, y1: -1.0, x2: 1.0, y2: 1.0 };
            match buffer {
                Buffer::Color => {
                    context.make(&[color([fraction(level); 4]), rectangle, color([1.0; 4])])
                }
                Buffer::Index => {
                    context.make(&[Indexi { index: level.into() }, rectangle, Indexi { index: 1 }])
                }
                Buffer::Depth | Buffer::Stencil => false,
            }
        }
        Writer::Image => {
            let (width, height) = (window.width, window.height);
            let row = (width as usize * buffer.components()).next_multiple_of(4);
            let pixels = Data::from_bytes(Element::Ubyte, &vec![level; row * height as usize]);
            let (format, ty, pixels) = (buffer as u32, gl::UNSIGNED_BYTE, pixels.into());
            let draw = DrawPixels { width, height, format, ty, pixels };
            let (cap, func) = (gl::DEPTH_TEST, gl::ALWAYS);
            match buffer {
                Buffer::Depth => context.make(&[
                    Enable { cap },
                    DepthFunc { func },
                    draw,
                    DepthFunc { func: gl::LESS },
                    Disable { cap },
                ]),
                _ => context.make(&[draw]),
            }
        }
    }
}

/// The bytes of each pixel of a patch, unless the driver wrote none.
pub(super) fn read(
    context: &mut Context,
    reader: Reader,
    buffer: Buffer,
    patch: Patch,
) -> Option<Vec<Vec<u8>>> {
    let Patch { x, y, width, height } = patch;
    let (format, pixels) = (buffer as u32, Sink::FRESH);
    let (ty, size) = match reader {
        Reader::Floats => (gl::FLOAT, 4 * buffer.components()),
        _ => (gl::UNSIGNED_BYTE, buffer.components()),
    };
    let row = (width as usize * size).next_multiple_of(4);
    let bytes = match reader {
        Reader::Bytes | Reader::Floats => context
            .output(&ReadPixels { x, y, width, height, format, ty, pixels }, row * height as usize),
        Reader::PixelByPixel => {
            let spots = (y..y + height).flat_map(|y| (x..x + width).map(move |x| (x, y)));
            let all: Vec<Option<Vec<u8>>> = spots
                .map(|(x, y)| {
                    context.output(&ReadPixels { x, y, width: 1, height: 1, format, ty, pixels }, 4)
                })
                .collect();
            let has_any = all.iter().any(Option::is_some);
            return has_any.then(|| all.into_iter().map(Option::unwrap_or_default).collect());
        }
        Reader::Texture => {
            let (target, level, internal_format, border) = (gl::TEXTURE_2D, 0, gl::RGBA, 0);
            let copy =
                CopyTexImage2D { target, level, internal_format, x, y, width, height, border };
            if buffer != Buffer::Color || !context.has(&["glGetTexImage"]) || !context.make(&[copy])
            {
                return None;
            }
            let get = GetTexImage { target, level, format, ty, pixels };
            let bytes = context.output(&get, row * height as usize);
            empty_texture(context);
            bytes.or_else(|| Some(vec![UNWRITTEN; row * height as usize]))
        }
    }?;
    let rows = bytes.chunks(row).map(|row| row.chunks(size).take(width as usize));
    Some(rows.flatten().map(<[u8]>::to_vec).collect())
}

/// Takes the default texture back to its initial size.
pub(super) fn empty_texture(context: &mut Context) {
    context.make(&[TexImage2D {
        target: gl::TEXTURE_2D,
        level: 0,
        internal_format: 1,
        width: 0,
        height: 0,
        border: 0,
        format: gl::RGBA,
        ty: gl::UNSIGNED_BYTE,
        pixels: Source::Offset(0),
    }]);
}

/// Gives the viewport and the scissor box the window's size.
pub(super) fn frame(context: &mut Context, window: Window) {
    let (width, height) = (window.width, window.height);
    if context.has(&["glViewport"]) {
        // SAFETY: the context is current, and has the function.
        unsafe { context.functions.core.viewport(0, 0, width, height) };
    }
    context.make(&[Scissor { x: 0, y: 0, width, height }]);
}

/// Gives each buffer of the bound framebuffer its initial value, by drawing for those in `wiped`.
pub(super) fn clear(context: &mut Context, window: Window, wiped: u32) {
    let mask = gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT;
    context.make(&[Clear { mask }]);
    // An image of depths has a colour too.
    let wiped = wiped | if wiped & gl::DEPTH_BUFFER_BIT != 0 { gl::COLOR_BUFFER_BIT } else { 0 };
    for buffer in [Buffer::Stencil, Buffer::Depth, Buffer::of(window.visual)] {
        if wiped & buffer.bit() != 0 {
            let _ = [Writer::Rectangle, Writer::Image]
                .into_iter()
                .any(|writer| write(context, window, writer, buffer, buffer.initial()));
        }
    }
}
