//! `CALL.under.*`: each format and type under one or two circumstances, with all else in its
//! initial state. A fast path is taken only when a few things are just so.

use crate::model::circumstance::Dimension;
use crate::model::consumer::Consumer::{self, *};
use crate::model::dimensions::{CIRCUMSTANCES, PRINCIPAL, along};
use crate::model::image_path::{
    GROUPS, Path, encoding, every_encoding, fast_encodings, is_stencil_bits, plain,
};
use crate::model::internal_formats::model_path;
use crate::model::point::Point;
use crate::recipe::case::Suite;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Encoding;

const MAIN: [Consumer; 3] = [Draw, Read, Tex2D];

/// The calls that take the encoding, on the default framebuffer.
fn points(consumers: &[Consumer], encoding: Encoding) -> impl Iterator<Item = Point> {
    let consumers = consumers.iter().filter(move |it| it.takes(encoding.format.group));
    consumers.map(move |consumer| Point::of(model_path(*consumer, encoding, false)))
}

fn add_all(suite: &mut Suite, points: Vec<Point>) {
    points.into_iter().for_each(|point| point.add(suite, "under"));
}

fn is_bytes(encoding: &Encoding) -> bool {
    encoding.ty.gl == gl::UNSIGNED_BYTE
}

pub fn add(suite: &mut Suite) {
    singles(suite);
    pairs(suite);
    transfer_modes(suite);
    suite.thorough(thorough);
}

fn singles(suite: &mut Suite) {
    for encoding in every_encoding() {
        for point in points(&MAIN, encoding).filter(|point| !is_stencil_bits(&point.shaped())) {
            // Bytes meet each circumstance at an alignment of 1 in a pair.
            let point = if is_bytes(&encoding) { point } else { point.tight() };
            add_all(suite, point.under_any(1, &PRINCIPAL));
        }
    }
    // The other values of the dimensions, for the data that has fast paths.
    #[rustfmt::skip]
    let others = ["lsb_first", "skip_rows", "skip_pixels", "alignment_2", "alignment_8", "map", "zoom_x", "zoom_y", "flip", "mirror", "write_mask"];
    for encoding in fast_encodings() {
        for point in points(&MAIN, encoding) {
            add_all(suite, point.tight().under_any(1, &others));
        }
    }
    for point in GROUPS.into_iter().flat_map(|group| points(&[Consumer::Copy], plain(group))) {
        add_all(suite, point.under_any(1, &[&PRINCIPAL[..], &others].concat()));
    }
}

fn pairs(suite: &mut Suite) {
    let copies = GROUPS.into_iter().flat_map(|group| points(&[Consumer::Copy], plain(group)));
    for point in every_encoding().filter(is_bytes).flat_map(|it| points(&MAIN, it)).chain(copies) {
        add_all(suite, point.tight().under_any(2, &PRINCIPAL));
    }
}

/// Each transfer mode alone on each kind of data, whether it must change the data or not.
fn transfer_modes(suite: &mut Suite) {
    let mut modes = along(Dimension::Transfer);
    modes.retain(|name| !["arithmetic", "map"].contains(name));
    let consumers = [Draw, Read, Consumer::Copy, Tex2D, CopyTex2D, GetTex];
    for point in GROUPS.into_iter().flat_map(|group| points(&consumers, plain(group))) {
        add_all(suite, point.tight().under_any(1, &modes));
    }
    // Depths of the buffer's own width are copied as they are.
    for ty in [gl::UNSIGNED_SHORT, gl::UNSIGNED_INT] {
        for point in points(&MAIN, encoding(gl::DEPTH_COMPONENT, ty)) {
            add_all(suite, point.tight().under_any(1, &["depth_scale", "depth_bias"]));
        }
    }
}

fn thorough(suite: &mut Suite) {
    let every: Vec<&str> = CIRCUMSTANCES.iter().map(|it| it.name).collect();
    for encoding in every_encoding() {
        for path in Path::all(encoding) {
            let is_plain = encoding == plain(path.group());
            let point = Point::of(model_path(path.consumer, encoding, path.offscreen)).tight();
            if is_plain || !path.consumer.copies() {
                let has_fast_path = fast_encodings().any(|fast| fast == encoding);
                let names = if is_plain || has_fast_path { &every[..] } else { &PRINCIPAL };
                add_all(suite, point.under_any(1, names));
            }
        }
        for point in points(&MAIN, encoding).filter(|point| !is_stencil_bits(&point.shaped())) {
            add_all(suite, point.clone().tight().under_any(2, &PRINCIPAL));
            if is_bytes(&encoding) {
                add_all(suite, point.tight().under_any(3, &PRINCIPAL));
            }
        }
    }
}
