//! `application.mapping.*`: reading a pack buffer through glMapBuffer.

use super::parts::pictures::*;
use super::parts::scenery::{move_to, paint};
use super::parts::sources::{COPIED_FROM, PATCH};
use super::parts::textures::{Access, FLAT, VOLUME};
use super::parts::ways::{Way::*, into_buffer};
use crate::model::placements::Setting;
use crate::recipe::builder::{Builder, OUT};
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::PixelMap;
use pixelproof_oracle::{Data, Element, Sink, Source, gl};

const TARGET: u32 = gl::PIXEL_PACK_BUFFER;
const MAP: Call = MapBuffer { target: TARGET, access: gl::READ_ONLY };
const UNMAP: Call = UnmapBuffer { target: TARGET };
const SIZE: [i32; 3] = [PATCH.0, PATCH.1, 0];
const BYTES: i32 = 4 * PATCH.0 * PATCH.1;

pub fn add(suite: &mut Suite) {
    for pair in [RGBA, RGB, BGRA, FLOATS, DEPTHS, STENCILS] {
        for way in [Buffer, PitchedBuffer] {
            let name = format!("application.mapping.read.{}.{}", label(pair), way.name());
            suite.add(name, ("glReadPixels", Packing), move |b| {
                paint(b, COPIED_FROM, PATCH, pair);
                way.take(b, SIZE, pair, reading(COPIED_FROM, PATCH, pair));
                b.calls([MAP, UNMAP]);
            });
        }
    }
    queries(suite);
    streams(suite);
    errors(suite);
}

fn query(b: &mut Builder, call: Call, extent: usize) {
    let call = into_buffer(b, &call, extent);
    b.call(call);
}

fn queries(suite: &mut Suite) {
    const RED: u32 = gl::PIXEL_MAP_R_TO_R;
    #[rustfmt::skip]
    let queries: [(&str, &str, Setting); 5] = [
        ("texture", "glGetTexImage", |b| Access::Query.make(b, FLAT, RGBA, Buffer)),
        ("volume", "glGetTexImage", |b| Access::Query.make(b, VOLUME, RGBA, SlicedBuffer)),
        ("stipple", "glGetPolygonStipple", |b| { b.stipple(); query(b, GetPolygonStipple { mask: OUT }, 128); }),
        ("map_usv", "glGetPixelMapusv", |b| { b.map(PixelMap::RtoR, 8); query(b, GetPixelMapusv { map: RED, values: OUT }, 16); }),
        ("map_uiv", "glGetPixelMapuiv", |b| { b.map(PixelMap::RtoR, 8); query(b, GetPixelMapuiv { map: RED, values: OUT }, 32); }),
    ];
    for (name, function, ask) in queries {
        suite.add(format!("application.mapping.get.{name}"), (function, Packing), move |b| {
            ask(b);
            b.calls([MAP, UNMAP]);
        });
    }
}

/// Binds a buffer and gives it a new store of `frames` frames, with no data.
fn allocate(b: &mut Builder, buffer: u32, frames: i32) {
    let (target, size, data) = (TARGET, frames * BYTES, Source::Offset(0));
    b.calls([
        BindBuffer { target, buffer },
        BufferData { target, size, data, usage: gl::STREAM_READ },
    ]);
}

/// Reads the patch to the place of a frame in the buffer.
fn capturing(frame: i32) -> Call {
    let ((x, y), (width, height), (format, ty)) = (COPIED_FROM, PATCH, RGBA);
    ReadPixels { x, y, width, height, format, ty, pixels: Sink::Offset((frame * BYTES) as usize) }
}

fn capture_new_frame(b: &mut Builder, frame: i32) {
    paint(b, COPIED_FROM, PATCH, RGBA);
    b.call(capturing(frame));
}

/// A driver may put a read off until the buffer is mapped, but must give the pixels of its time.
fn streams(suite: &mut Suite) {
    #[rustfmt::skip]
    let sequels: [(&str, Setting); 9] = [
        ("drawn_over", |b| paint(b, COPIED_FROM, PATCH, RGBA)),
        ("cleared", |b| b.call(Clear { mask: gl::COLOR_BUFFER_BIT })),
        ("swapped", |b| b.call(SwapBuffers {})),
        ("modes_changed", |b| { b.store(gl::PACK_SKIP_PIXELS, 2); b.transfer(gl::RED_SCALE, 0.5); }),
        ("mapped_twice", |b| b.calls([MAP, UNMAP])),
        ("reused", |b| { b.calls([MAP, UNMAP]); capture_new_frame(b, 0); }),
        ("orphaned", |b| { allocate(b, 1, 2); capture_new_frame(b, 1); capture_new_frame(b, 0); }),
        ("two_in_turn", |b| {
            allocate(b, 2, 1);
            capture_new_frame(b, 0);
            b.calls([BindBuffer { target: TARGET, buffer: 1 }, MAP, UNMAP]);
            capture_new_frame(b, 0);
            b.call(BindBuffer { target: TARGET, buffer: 2 });
        }),
        ("drawn_from", |b| {
            let ((width, height), (format, ty)) = (PATCH, RGBA);
            move_to(b, (20, 30));
            b.call(BindBuffer { target: gl::PIXEL_UNPACK_BUFFER, buffer: 1 });
            b.call(DrawPixels { width, height, format, ty, pixels: Source::Offset(0) });
        }),
    ];
    for (name, sequel) in sequels {
        suite.add(
            format!("application.mapping.stream.{name}"),
            ("glReadPixels", Values),
            move |b| {
                allocate(b, 1, 1);
                capture_new_frame(b, 0);
                sequel(b);
                b.calls([MAP, UNMAP]);
            },
        );
    }
}

/// Only these calls must notice a mapping. A pixel call on a mapped buffer is undefined (6.3.2).
fn errors(suite: &mut Suite) {
    let (target, offset, size) = (TARGET, 4, 4);
    let data = Data::from_bytes(Element::Ubyte, &[1, 2, 3, 4]).into();
    let calls = [
        ("get_sub_data", GetBufferSubData { target, offset, size, data: OUT }),
        ("map_again", MAP),
        ("sub_data", BufferSubData { target, offset, size, data }),
    ];
    for (name, call) in calls {
        let name = format!("application.mapping.while_mapped.{name}");
        suite.add(name, (call.name(), Errors), move |b| {
            b.buffer(TARGET, 16, 0, &[]);
            b.call(MAP);
            b.checked(call.clone());
            b.call(UNMAP);
        });
    }
    suite.add("application.mapping.not_mapped.unmap", ("glUnmapBuffer", Errors), |b| {
        b.buffer(TARGET, 16, 0, &[]);
        b.checked(UNMAP);
    });
}
