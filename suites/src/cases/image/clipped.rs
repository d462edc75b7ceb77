//! `CALL.clipped.*`: an image past each edge of the window, with the bounds of its memory. Drivers
//! clip by changing the store modes, and each fast path then has to heed them.

use crate::model::circumstance::Dimension;
use crate::model::consumer::Consumer::*;
use crate::model::dimensions::along;
use crate::model::image_path::{
    GROUPS, Path, encoding, every_encoding, fast_encodings, is_stencil_bits, plain,
};
use crate::model::internal_formats::model_path;
use crate::model::point::Point;
use crate::recipe::builder::Builder;
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::{Clear, Disable};
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::Group;
use pixelproof_oracle::{FRAMEBUFFER_SIZE, gl};

const SIDES: [&str; 4] = ["past_left", "past_right", "past_bottom", "past_top"];
#[rustfmt::skip]
const EXTREMES: [&str; 6] = ["at_bottom_left", "at_top_right", "beyond_left", "beyond_right", "beyond_bottom", "beyond_top"];
/// What clipping has to be combined with.
const PARTNERS: [&str; 7] =
    ["row_length", "skips", "buffer", "arithmetic", "zoom", "flip", "scissor"];

/// What takes a copy off the path on which it moves whole rows.
const COPY_PARTNERS: [&str; 3] = ["depth_test", "zoom", "flip"];

fn add_all(suite: &mut Suite, points: Vec<Point>) {
    points.into_iter().for_each(|point| point.add(suite, "clipped"));
}

pub fn add(suite: &mut Suite) {
    for encoding in fast_encodings() {
        for consumer in [Draw, Read].into_iter().filter(|it| it.takes(encoding.format.group)) {
            let is_plain = encoding == plain(encoding.format.group);
            sides(
                suite,
                model_path(consumer, encoding, false),
                if is_plain { &PARTNERS } else { &["flip"] },
            );
        }
    }
    for path in Path::all_plain().filter(|path| !path.offscreen) {
        let path = model_path(path.consumer, path.encoding, false);
        let point = Point::of(path).tight();
        if path.consumer.copies() {
            sides(suite, path, if path.consumer.draws() { &PARTNERS } else { &[] });
            for point in point.under_any(1, &along(Dimension::Source)) {
                add_all(suite, point.under_any(1, &COPY_PARTNERS));
                point.add(suite, "clipped");
            }
        }
        if !path.consumer.has_texture() {
            add_all(suite, point.under_any(1, &EXTREMES));
        }
    }
    // The buffer must hold the whole image, though only a part of that is written or read.
    for path in [Draw, Read].map(|consumer| model_path(consumer, plain(Group::Color), false)) {
        for point in Point::of(path).under_any(1, &SIDES) {
            add_all(suite, point.under_any(1, &["short_buffer"]));
        }
    }
    tall(suite);
    mostly_outside(suite);
    untested_depths(suite);
    suite.thorough(|suite| {
        let has_edges = |path: &Path| path.consumer == Draw || path.consumer.reads_framebuffer();
        for path in every_encoding().flat_map(Path::all).filter(has_edges) {
            let is_plain = path.encoding == plain(path.group());
            if !is_stencil_bits(&path) && (is_plain || !path.consumer.copies()) {
                let path = model_path(path.consumer, path.encoding, path.offscreen);
                sides(suite, path, if is_plain { &PARTNERS } else { &["buffer", "flip"] });
            }
        }
    });
}

/// The image past each side: alone, and under each partner.
fn sides(suite: &mut Suite, path: Path, partners: &[&str]) {
    for point in Point::of(path).tight().under_any(1, &SIDES) {
        add_all(suite, point.under_any(1, partners));
        point.add(suite, "clipped");
    }
}

/// Other images are wider than they are high, so a width in place of a height clips no less.
fn tall(suite: &mut Suite) {
    for group in GROUPS.into_iter().chain([Group::DepthStencil]) {
        for consumer in [Draw, Read, Copy].into_iter().filter(|it| it.takes(group)) {
            let path = model_path(consumer, plain(group), false);
            let Some(point) = Point::of(path).tight().under("tall") else { continue };
            for point in point.under_any(1, &SIDES) {
                add_all(suite, point.under_any(1, &["flip", "zoom"]));
                point.add(suite, "clipped");
            }
            add_all(suite, point.under_any(1, &["from_past_bottom", "from_past_top"]));
        }
    }
}

/// With the depth test off, depths are not written and leave only the raster colour.
fn untested_depths(suite: &mut Suite) {
    let places =
        [&SIDES[..], &["from_past_left", "from_past_right", "from_past_bottom", "from_past_top"]]
            .concat();
    for consumer in [Draw, Copy] {
        let path = model_path(consumer, plain(Group::Depth), false);
        for point in Point::of(path).under_any(1, &places) {
            let name = path.name(point.topic("clipped.no_depth_test"));
            suite.add(name, (path.function(), Values), move |b| {
                point.write_with(b, |b, _| {
                    b.calls([Disable { cap: gl::DEPTH_TEST }, Clear { mask: gl::COLOR_BUFFER_BIT }])
                })
            });
        }
    }
}

/// A read into a buffer that has room only for the part that lies in the window.
fn mostly_outside(suite: &mut Suite) {
    const SIZE: i32 = FRAMEBUFFER_SIZE;
    const FAR: i32 = 16 * SIZE;
    let areas = [
        ("left", (-FAR, 0), (FAR + SIZE, SIZE)),
        ("right", (0, 0), (FAR + SIZE, SIZE)),
        ("bottom", (0, -FAR), (SIZE, FAR + SIZE)),
        ("top", (0, 0), (SIZE, FAR + SIZE)),
    ];
    for (side, origin, size) in areas {
        let path = Path { origin, size, ..Path::new(Read, encoding(gl::RGBA, gl::FLOAT), false) };
        let name = path.name(format_args!("clipped.far_past_{side}.buffer_for_window"));
        let recipe = move |b: &mut Builder| {
            let call = path.call(b);
            let call = b.through_buffer(&call, path.sized(SIZE, SIZE).extent(b), 0, 0);
            b.checked(call);
        };
        suite.add(name, (path.function(), Errors), recipe).damages_heap(side != "top");
    }
}
