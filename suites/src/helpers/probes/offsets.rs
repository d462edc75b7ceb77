//! Probes of the calls that can take an offset into a pixel buffer. A driver that takes it for an
//! address dies in a thousand cases, each of which would cost a process and show nothing new.

use super::images::{draw, read, texels, texture};
use super::probe::Probes;
use super::settings::{stipple, table};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::{Arg, PixelMap};
use pixelproof_oracle::{Data, Element, Sink, Source, gl};

const OFFSET: usize = 16;
const BUFFER_SIZE: usize = 256;

/// Each call, after the one that it depends on if there is one.
fn calls() -> Vec<(Option<Call>, Call)> {
    let (format, ty, level, pixels) = (gl::RGBA, gl::UNSIGNED_BYTE, 0, Source::Offset(0));
    let (map, values) = (gl::PIXEL_MAP_I_TO_R, Sink::FRESH);
    let [line, plane] = [gl::TEXTURE_1D, gl::TEXTURE_2D].map(|target| texture(target, format, ty));
    let bitmap = pixels.clone();
    let alone = [
        draw(format, ty),
        read(format, ty),
        Bitmap { width: 8, height: 1, xorig: -0.5, yorig: -0.5, xmove: 0.0, ymove: 0.0, bitmap },
        stipple(),
        GetPolygonStipple { mask: values },
        table(PixelMap::ItoR, Element::Float),
        table(PixelMap::ItoR, Element::Uint),
        table(PixelMap::ItoR, Element::Ushort),
        GetPixelMapfv { map, values },
        GetPixelMapuiv { map, values },
        GetPixelMapusv { map, values },
        line.clone(),
        plane.clone(),
    ];
    let (xoffset, yoffset, width, height) = (1, 0, 2, 2);
    let target = gl::TEXTURE_1D;
    let in_line =
        TexSubImage1D { target, level, xoffset, width, format, ty, pixels: pixels.clone() };
    let target = gl::TEXTURE_2D;
    let in_plane =
        TexSubImage2D { target, level, xoffset, yoffset, width, height, format, ty, pixels };
    let dependent =
        [(line, in_line), (plane.clone(), in_plane), (plane, texels(target, format, ty))];
    let dependent = dependent.map(|(first, call)| (Some(first), call));
    alone.map(|call| (None, call)).into_iter().chain(dependent).collect()
}

pub(super) fn through_buffers(probes: &mut Probes) {
    // Every float that these bytes make is inside [0, 1].
    let data =
        Source::from(Data::new(Element::Ubyte, (0..BUFFER_SIZE).map(|at| 0x30 + at as u8 % 13)));
    for (first, call) in calls() {
        let (target, moved) = match (call.source(), call.sink()) {
            (Some((name, _)), _) => {
                (gl::PIXEL_UNPACK_BUFFER, call.with(name, Arg::Source(Source::Offset(OFFSET))))
            }
            (_, sink) => (
                gl::PIXEL_PACK_BUFFER,
                sink.and_then(|(name, _)| call.with(name, Arg::Sink(Sink::Offset(OFFSET)))),
            ),
        };
        let bound = first.iter().flat_map(|first| first.number("target"));
        let bound = bound.map(|target| BindTexture { target: target as u32, texture: 1 });
        let fill = BufferData {
            target,
            size: BUFFER_SIZE as i32,
            data: data.clone(),
            usage: gl::STATIC_DRAW,
        };
        let calls =
            bound.chain(first.clone()).chain([BindBuffer { target, buffer: 1 }, fill]).chain(moved);
        probes.add_with_buffer(&call, calls.collect());
    }
}
