//! Windows of any size, places in them, and what they hold before a case's own call.

use super::pictures::{DEPTH_STENCILS, DEPTHS, Pair, RGBA, STENCILS, Size, drawing};
use crate::recipe::builder::Builder;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::{FRAMEBUFFER_SIZE, gl};

/// Its height is no multiple of 32, so a stipple that is counted from the top edge shows.
pub const SMALL_WINDOW: Size = (100, 75);
pub const USUAL_SIZE: Size = (FRAMEBUFFER_SIZE, FRAMEBUFFER_SIZE);

pub fn window_name((width, height): Size) -> String {
    format!("{width}x{height}")
}

pub fn open_window(b: &mut Builder, size: Size) {
    (b.window.width, b.window.height) = size;
    b.viewport = size;
}

pub fn viewport(b: &mut Builder, (width, height): Size) {
    b.viewport = (width, height);
    b.call(Viewport { x: 0, y: 0, width, height });
}

pub fn bind(framebuffer: u32) -> Call {
    BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer }
}

/// The coordinates that land on a position in the viewport.
pub fn device(b: &Builder, [x, y]: [f32; 2]) -> [f32; 2] {
    [2.0 * x / b.viewport.0 as f32 - 1.0, 2.0 * y / b.viewport.1 as f32 - 1.0]
}

pub fn move_to(b: &mut Builder, (x, y): Size) {
    let [x, y] = device(b, [x as f32, y as f32]);
    b.call(RasterPos2f { x, y });
}

/// The call that fills the whole viewport.
pub const FILL: Call = Rectf { x1: -1.0, y1: -1.0, x2: 1.0, y2: 1.0 };

pub fn color(b: &mut Builder, [red, green, blue, alpha]: [f32; 4]) {
    b.call(Color4f { red, green, blue, alpha });
}

pub fn enable(b: &mut Builder, cap: u32) {
    b.call(Enable { cap });
}

pub fn start_stipple(b: &mut Builder) {
    b.stipple();
    enable(b, gl::POLYGON_STIPPLE);
}

/// Lets depths be drawn, where the data is of that kind.
pub fn admit(b: &mut Builder, pair: Pair) {
    if [gl::DEPTH_COMPONENT, gl::DEPTH_STENCIL].contains(&pair.0) {
        b.write_depth();
    }
}

/// Fills a part of the buffers that hold this kind of data, by the most ordinary calls.
pub fn paint(b: &mut Builder, corner: Size, size: Size, like: Pair) {
    let plain: &[Pair] = match like.0 {
        gl::DEPTH_COMPONENT => &[DEPTHS],
        gl::STENCIL_INDEX => &[STENCILS],
        format if format == DEPTH_STENCILS.0 => &[DEPTHS, STENCILS],
        _ => &[RGBA],
    };
    admit(b, like);
    move_to(b, corner);
    for pair in plain {
        let call = drawing(b, size, *pair);
        b.call(call);
    }
}

/// Fills the viewport with blocks of colour, from little data.
pub fn paint_blocks(b: &mut Builder) {
    let (width, height) = b.viewport;
    b.call(PixelZoom { x: 11.0, y: 7.0 });
    paint(b, (0, 0), (width / 11 + 1, height / 7 + 1), RGBA);
    b.call(PixelZoom { x: 1.0, y: 1.0 });
}
