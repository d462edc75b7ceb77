//! `CALL.long.*`: images that are long along one axis. A block whose size is taken from the wrong
//! axis has room for a small image all the same.

use crate::model::consumer::Consumer::*;
use crate::model::image_path::{GROUPS, Path, encoding, plain};
use crate::model::internal_formats::model_path;
use crate::model::placements::raster_outside;
use crate::model::point::Point;
use crate::recipe::builder::Levels;
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::Call::{BindTexture, PixelZoom};
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::Group;
use pixelproof_oracle::{FRAMEBUFFER_SIZE, gl};

/// More than the 4,096 pixels of a driver's span, or rows of its table.
const PAST_SPANS: i32 = 4200;
/// So far that no memory lies there.
const FAR: i32 = 1 << 28;

pub fn add(suite: &mut Suite) {
    textures(suite);
    copies(suite);
    zoomed(suite);
    reads(suite);
}

/// Each kind of temporary image: bytes, floats and a list's copy.
fn textures(suite: &mut Suite) {
    let shapes = [
        (Tex1D, (512, 1), 0),
        (Tex2D, (512, 1), 0),
        (Tex2D, (1, 512), 0),
        (Tex3D, (128, 2), 2),
        (Tex3D, (2, 128), 2),
        (Tex3D, (2, 2), 128),
    ];
    for (consumer, size, layers) in shapes {
        for internal_format in [gl::RGBA8, gl::RGBA32F] {
            let path = Path::new(consumer, encoding(gl::RGBA, gl::UNSIGNED_SHORT), false);
            let point = Point::of(Path { size, layers, internal_format, ..path });
            let (width, height, depth) = (size.0, size.1, layers.max(1));
            let topic = format!("long.{width}x{height}x{depth}.{}", word(internal_format));
            let listed = point.under("list").filter(|_| internal_format == gl::RGBA8);
            for point in listed.into_iter().chain([point]) {
                let path = point.shaped();
                suite.add(path.name(point.topic(&topic)), (path.function(), Values), move |b| {
                    point.write(b);
                    // A block that is too small overlaps the next.
                    b.call(BindTexture { target: path.target(), texture: 4 });
                    let next = path.call(b);
                    b.call(next);
                });
            }
        }
    }
}

/// The framebuffer goes into a texture by way of a block for each kind of data.
fn copies(suite: &mut Suite) {
    for group in [Group::Color, Group::Depth, Group::DepthStencil] {
        for consumer in [CopyTex2D, CopySub2D] {
            for (width, height) in [(32, 32), (64, 2), (2, 64)] {
                let path = Path::new(consumer, plain(group), true).sized(width, height);
                let fills_texture = [true; 2];
                let path = Path { origin: (0, 0), levels: Levels::Inner, fills_texture, ..path };
                Point::of(path).add(suite, format_args!("long.{width}x{height}"));
            }
        }
    }
}

/// A span that starts in the middle of a row has its own place under the zoom. The window shows
/// the cut.
fn zoomed(suite: &mut Suite) {
    let encodings = [
        (gl::LUMINANCE, gl::BYTE),
        (gl::DEPTH_COMPONENT, gl::UNSIGNED_BYTE),
        (gl::STENCIL_INDEX, gl::UNSIGNED_BYTE),
    ];
    for (format, ty) in encodings {
        let path = Path::new(Draw, encoding(format, ty), false).sized(PAST_SPANS, 1);
        suite.add(path.name("long.zoomed"), (path.function(), Values), move |b| {
            path.run(b, |b| {
                raster_outside(b, -2020, 5);
                b.call(PixelZoom { x: 0.5, y: 3.0 });
            })
        });
    }
}

/// A read that reaches far past one edge, with two pixels in the window or none.
fn reads(suite: &mut Suite) {
    let (before, last) = (2 - PAST_SPANS, FRAMEBUFFER_SIZE - 2);
    let areas = [
        ("left", (before, 7), (PAST_SPANS, 1)),
        ("right", (last, 7), (PAST_SPANS, 1)),
        ("bottom", (7, before), (1, PAST_SPANS)),
        ("top", (7, last), (1, PAST_SPANS)),
        ("left_wholly", (-FAR, 7), (3, 2)),
        ("right_wholly", (FAR, 7), (3, 2)),
        ("bottom_wholly", (7, -FAR), (3, 2)),
        ("top_wholly", (7, FAR), (3, 2)),
    ];
    let groups = GROUPS.into_iter().chain([Group::DepthStencil]).filter(|it| Read.takes(*it));
    for encoding in groups.map(plain).chain([encoding(gl::BGR, gl::UNSIGNED_BYTE)]) {
        for (side, origin, size) in areas {
            let path = Path { origin, ..model_path(Read, encoding, false) };
            let name = path.name(format_args!("long.past_{side}"));
            suite.add(name, (path.function(), Values), move |b| {
                path.prepare(b);
                let call = Path { size, ..path }.call(b);
                b.call(call);
            });
        }
    }
}
