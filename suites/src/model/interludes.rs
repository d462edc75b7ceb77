//! Calls to put between setting state and using it. Drivers borrow their own state to carry out
//! many calls, and may not put all of it back.

use super::consumer::Consumer;
use super::image_path::{Path, plain};
use crate::recipe::builder::{Builder, Levels, OUT, ndc};
use crate::recipe::map_type::MapType;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::{Group, PixelMap};
use pixelproof_oracle::{Data, Element, gl};

pub type Interlude = fn(&mut Builder);

/// Draws nowhere that a case looks at for its own subject.
fn aside(b: &mut Builder, make: impl FnOnce(&mut Builder) -> Call) {
    b.raster(50, 45);
    let call = make(b);
    b.call(call);
}

pub fn small(consumer: Consumer) -> Path {
    Path { levels: Levels::Steps(2), ..Path::new(consumer, plain(Group::Color), false) }
}

fn primitive(b: &mut Builder, mode: u32) {
    let ends = [50.5, 60.5].map(|x| Vertex2f { x: ndc(x), y: ndc(60.5) });
    b.calls([Begin { mode }].into_iter().chain(ends).chain([End {}]));
}

pub fn with_spare_buffer(b: &mut Builder, target: u32, call: Call) {
    b.calls([BindBuffer { target, buffer: 7 }, call, BindBuffer { target, buffer: 0 }]);
}

/// Calls that take and give no image, and so mean the same under any mode.
#[rustfmt::skip]
pub const PLAIN: [(&str, &str, Interlude); 15] = [
    ("raster_pos", "glRasterPos2f", |b| b.raster(50, 45)),
    ("lines", "glBegin", |b| primitive(b, gl::LINES)),
    ("points", "glBegin", |b| primitive(b, gl::POINTS)),
    ("clear", "glClear", |b| b.call(Clear { mask: gl::STENCIL_BUFFER_BIT | gl::DEPTH_BUFFER_BIT })),
    ("scissored_clear", "glClear", |b| b.calls([
        Scissor { x: 50, y: 50, width: 9, height: 9 }, Enable { cap: gl::SCISSOR_TEST },
        Clear { mask: gl::COLOR_BUFFER_BIT }, Disable { cap: gl::SCISSOR_TEST },
    ])),
    ("finish", "glFinish", |b| b.calls([Flush {}, Finish {}])),
    ("push_pop", "glPopAttrib", |b| b.calls([PushAttrib { mask: gl::ALL_ATTRIB_BITS }, PopAttrib {}])),
    ("client_push_pop", "glPopClientAttrib", |b| b.calls([PushClientAttrib { mask: gl::CLIENT_ALL_ATTRIB_BITS }, PopClientAttrib {}])),
    ("empty_list", "glCallList", |b| {
        b.list(gl::COMPILE, []);
        b.calls([CallList { list: 1 }, DeleteLists { list: 1, range: 1 }]);
    }),
    ("other_framebuffer", "glBindFramebuffer", |b| {
        let own = b.framebuffer;
        b.calls([1 - own, own].map(|framebuffer| BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer }));
    }),
    ("delete_other_buffer", "glDeleteBuffers", |b| b.call(DeleteBuffers { count: 1, buffers: Data::new(Element::Uint, [7]).into() })),
    ("other_map", "glPixelMapfv", |b| b.map(PixelMap::ItoI, 4)),
    ("get_maps", "glGetPixelMapfv", |b| b.calls(MapType::ALL.map(|ty| ty.get(gl::PIXEL_MAP_R_TO_R)))),
    ("getn_arb_maps", "glGetnPixelMapfvARB", |b| b.calls(MapType::ALL.map(|ty| ty.get_sized(true, gl::PIXEL_MAP_R_TO_R, 1024)))),
    ("pop_with_buffer", "glPopAttrib", |b| {
        b.call(PushAttrib { mask: gl::POLYGON_STIPPLE_BIT | gl::PIXEL_MODE_BIT });
        b.stipple();
        b.transfer(gl::RED_SCALE, 0.125);
        with_spare_buffer(b, gl::PIXEL_UNPACK_BUFFER, PopAttrib {});
    }),
];

#[rustfmt::skip]
pub const WITH_IMAGES: [(&str, &str, Interlude); 8] = [
    ("bitmap", "glBitmap", |b| aside(b, |b| b.bitmap(8, 3))),
    ("draw_pixels", "glDrawPixels", |b| aside(b, |b| small(Consumer::Draw).call(b))),
    ("copy_pixels", "glCopyPixels", |b| aside(b, |b| small(Consumer::Copy).call(b))),
    ("read_pixels", "glReadPixels", |b| aside(b, |b| small(Consumer::Read).call(b))),
    ("tex_image", "glTexImage1D", |b| aside(b, |b| small(Consumer::Tex1D).call(b))),
    ("copy_tex_image", "glCopyTexImage1D", |b| aside(b, |b| small(Consumer::CopyTex1D).call(b))),
    ("get_stipple", "glGetPolygonStipple", |b| b.call(GetPolygonStipple { mask: OUT })),
    ("getn_arb_stipple", "glGetnPolygonStippleARB", |b| b.call(GetnPolygonStippleARB { buf_size: 4096, mask: OUT })),
];
