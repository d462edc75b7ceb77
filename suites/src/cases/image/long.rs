//! `CALL.long.*`: images that are long along one axis. A block whose size is taken from the wrong
//! axis has room for a small image all the same.

use crate::model::consumer::Consumer::*;
use crate::model::image_path::{GROUPS, Path, encoding, plain};
use crate::model::internal_formats::model_path;
use crate::model::point::Point;
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::Group;
use pixelproof_oracle::{FRAMEBUFFER_SIZE, gl};

/// More than the 4,096 pixels of a driver's span, or rows of its table.
const PAST_SPANS: i32 = 4200;

pub fn add(suite: &mut Suite) {
    textures(suite);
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
            listed.into_iter().chain([point]).for_each(|point| point.add(suite, &topic));
        }
    }
}

/// A read that reaches far past one edge, with two pixels in the window.
fn reads(suite: &mut Suite) {
    let (before, last) = (2 - PAST_SPANS, FRAMEBUFFER_SIZE - 2);
    let areas = [
        ("left", (before, 7), (PAST_SPANS, 1)),
        ("right", (last, 7), (PAST_SPANS, 1)),
        ("bottom", (7, before), (1, PAST_SPANS)),
        ("top", (7, last), (1, PAST_SPANS)),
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
