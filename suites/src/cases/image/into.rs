//! `CALL.into.*`: data into each internal format. Drivers have a routine for each way of storing
//! texels, and in each a fast path for the data that fits it.

use crate::model::consumer::Consumer::{self, *};
use crate::model::image_path::{Path, every_encoding, plain};
use crate::model::internal_formats::{has_own_storage, kindred_encodings, model_path};
use crate::model::point::Point;
use crate::recipe::builder::Levels;
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::{Encoding, Group, InternalFormat};

fn add_point(suite: &mut Suite, point: Point, internal: InternalFormat) {
    point.add(suite, format_args!("into.{}", word(internal.gl)));
}

fn point(consumer: Consumer, encoding: Encoding, internal: InternalFormat) -> Point {
    Point::of(Path { internal_format: internal.gl, ..model_path(consumer, encoding, false) })
}

/// The encodings that are of an internal format's kind.
fn encodings_for(internal: InternalFormat) -> impl Iterator<Item = Encoding> {
    every_encoding().filter(move |encoding| match encoding.format.group {
        Group::Color => !internal.is_depth(),
        Group::ColorIndex => !internal.is_depth() && encoding.ty.gl == gl::UNSIGNED_BYTE,
        group => group == Group::Depth && internal.is_depth(),
    })
}

pub fn add(suite: &mut Suite) {
    for internal in InternalFormat::ALL.iter().copied() {
        // Every format and type into every internal format.
        for encoding in encodings_for(internal) {
            add_point(suite, point(Tex2D, encoding, internal), internal);
        }
        copies(suite, internal);
        if has_own_storage(internal) {
            kindred(suite, internal);
        }
        suite.thorough(|suite| {
            for encoding in encodings_for(internal) {
                let others = [Tex1D, Sub2D].map(|consumer| point(consumer, encoding, internal));
                let changed = point(Tex2D, encoding, internal)
                    .tight()
                    .under_any(1, &["swap_bytes", "arithmetic"]);
                others.into_iter().chain(changed).for_each(|it| add_point(suite, it, internal));
            }
        });
    }
}

/// The framebuffer into the internal format.
fn copies(suite: &mut Suite, internal: InternalFormat) {
    let (group, consumers): (Group, &[Consumer]) = match internal.gl {
        // A copy does not take a number of components for its internal format.
        1..=4 => return,
        _ if internal.is_depth() => (Group::Depth, &[CopyTex1D, CopyTex2D, CopySub1D, CopySub2D]),
        _ => (Group::Color, &[CopyTex2D]),
    };
    for consumer in consumers {
        // Drivers that widen depths by shifting are wrong at 1, which is other cases' subject.
        let levels = if internal.is_depth() { Levels::Inner } else { Levels::Any };
        let path = Path {
            internal_format: internal.gl,
            levels,
            ..model_path(*consumer, plain(group), false)
        };
        add_point(suite, Point::of(path), internal);
    }
}

/// Data that may be copied as it is, under what forbids that or moves it in either image.
fn kindred(suite: &mut Suite, internal: InternalFormat) {
    for encoding in kindred_encodings(internal) {
        let (whole, part) =
            (point(Tex2D, encoding, internal).tight(), point(Sub2D, encoding, internal).tight());
        let mut points = whole.under_any(1, &["arithmetic", "row_length"]);
        points.extend(whole.under("swap_bytes").filter(|_| encoding.ty.element().size() > 1));
        points.extend(part.under_any(2, &["texture_row_length", "skips"]));
        points.extend(part.under_any(1, &["whole_rows"]));
        points.extend(
            part.under("equal_pitch")
                .filter(|_| encoding == plain(Group::Color) && internal.base != gl::RGBA),
        );
        if !internal.is_depth() {
            let volume = point(Sub3D, encoding, internal).tight();
            points.extend(volume.under_any(1, &["image_modes", "skip_images"]));
        }
        points.into_iter().for_each(|it| add_point(suite, it, internal));
    }
}
