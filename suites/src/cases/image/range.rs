//! `CALL.range.*`: data from one part of its range. Other cases mix the ends with what lies between,
//! so that a driver which is wrong in either part fails them whatever else it does.

use crate::model::consumer::Consumer::*;
use crate::model::image_path::{Path, encoding, plain};
use crate::model::internal_formats::model_path;
use crate::model::point::Point;
use crate::model::transfer_presets::map_indices_to_ends;
use crate::recipe::builder::{Levels, OUT};
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Encoding, Format, Group};

const INNER: (&str, Levels) = ("inner", Levels::Inner);
const OUTER: (&str, Levels) = ("outer", Levels::Outer);
const ZEROS: (&str, Levels) = ("zeros", Levels::Zero);

pub fn add(suite: &mut Suite) {
    halves(suite);
    depths(suite);
    depth_ends(suite);
    map_ends(suite);
    top_bits(suite);
    zeros_after_others(suite);
}

/// Adds the path with such data: alone, and under each of the circumstances.
fn add_part(suite: &mut Suite, path: Path, (part, levels): (&str, Levels), names: &[&str]) {
    let point = Point::of(Path { levels, ..path });
    for point in point.under_any(1, names).into_iter().chain([point]) {
        let visual = if path.is_indexed { ".index_mode" } else { "" };
        let topic = point.topic(format_args!("range.{part}{visual}"));
        point.add_as(suite, format_args!("{}.{topic}.{}", path.consumer.name(), path.label()));
    }
}

/// Where each component goes can be judged apart from the conversion, which few drivers share
/// with another type.
fn halves(suite: &mut Suite) {
    let formats = Format::ALL.iter().map(|format| format.gl).chain([gl::ABGR_EXT]);
    for encoding in formats.filter_map(|format| Encoding::new(format, gl::HALF_FLOAT)) {
        let of = |consumer| model_path(consumer, encoding, false);
        match encoding.format.group {
            Group::Color => {
                add_part(suite, of(Read), ZEROS, &[]);
                add_part(suite, of(Tex2D), OUTER, &["swap_bytes"]);
            }
            Group::Depth => {
                add_part(suite, of(Read), ZEROS, &[]);
                add_part(suite, of(Draw), OUTER, &["swap_bytes"]);
            }
            group => {
                for path in [Draw, Read].map(of) {
                    let path = Path { is_indexed: group == Group::ColorIndex, ..path };
                    add_part(suite, path, ZEROS, &["swap_bytes"]);
                }
            }
        }
    }
    // Only a scale shows the alpha that a format without one is given.
    let path = model_path(Draw, encoding(gl::RGB, gl::HALF_FLOAT), false);
    add_part(suite, path, OUTER, &["alpha_scale"]);
}

/// An index that is not converted at all may be 0 by chance, unless an earlier image has left others.
fn zeros_after_others(suite: &mut Suite) {
    let of = |ty| model_path(Draw, encoding(gl::STENCIL_INDEX, ty), false);
    let point = Point::of(Path { levels: Levels::Zero, ..of(gl::HALF_FLOAT) });
    for point in point.under_any(1, &["alignment_1", "swap_bytes"]) {
        let name = point.shaped().name(point.topic("range.zeros_after_others"));
        suite.add(name, (Draw.function(), Values), move |b| {
            of(gl::UNSIGNED_SHORT).run(b, |_| {});
            point.write(b);
        });
    }
}

/// Each signed type, whose 0 is in dispute, into each kind of depth buffer and texture.
fn depths(suite: &mut Suite) {
    for ty in [gl::BYTE, gl::SHORT, gl::INT, gl::FLOAT] {
        let of = |consumer| Path::new(consumer, encoding(gl::DEPTH_COMPONENT, ty), false);
        for (part, levels) in [INNER, OUTER] {
            add_part(suite, of(Draw), (part, levels), &[]);
            for internal_format in [gl::DEPTH_COMPONENT16, gl::DEPTH_COMPONENT32] {
                let part = format!("{part}.{}", word(internal_format));
                add_part(suite, Path { internal_format, ..of(Tex2D) }, (&part, levels), &[]);
            }
        }
    }
    // Drivers overflow where they widen a depth of 1.
    let names = ["swap_bytes", "depth_scale", "index_offset", "row_length", "skips"];
    for consumer in [Draw, Read, Tex2D, Sub2D] {
        let path = model_path(consumer, plain(Group::DepthStencil), false);
        let point = Point::of(Path { levels: Levels::Inner, ..path });
        point.under_any(2, &names).into_iter().for_each(|it| it.add(suite, "range.inner"));
    }
}

/// 0 and 1 are exact at any depth, and a type of the texture's own width shows the last bit.
fn depth_ends(suite: &mut Suite) {
    let types = [gl::UNSIGNED_BYTE, gl::UNSIGNED_SHORT, gl::UNSIGNED_INT, gl::FLOAT];
    let formats = [gl::DEPTH_COMPONENT16, gl::DEPTH_COMPONENT24, gl::DEPTH_COMPONENT32];
    for (internal_format, ty) in formats.into_iter().flat_map(|it| types.map(|ty| (it, ty))) {
        let path = Path::new(Tex2D, encoding(gl::DEPTH_COMPONENT, ty), false);
        let path = Path { internal_format, levels: Levels::Steps(2), ..path };
        let name = path.name(format_args!("range.ends.{}", word(internal_format)));
        suite.add(name, (path.function(), Rounding), move |b| {
            path.run(b, |_| {});
            let (target, format, ty) = (path.target(), gl::DEPTH_COMPONENT, gl::UNSIGNED_SHORT);
            b.call(GetTexImage { target, level: 0, format, ty, pixels: OUT });
        });
    }
}

/// Drivers keep a second copy of these maps in bytes, for indices that are bytes.
fn map_ends(suite: &mut Suite) {
    for consumer in [Draw, Tex2D] {
        let path = Path::new(consumer, plain(Group::ColorIndex), false);
        suite.add(path.name("range.ends_of_maps"), (path.function(), Rounding), move |b| {
            path.run(b, |b| {
                map_indices_to_ends(b);
                b.store(gl::UNPACK_ALIGNMENT, 1);
            })
        });
        suite.add(path.name("range.initial_maps"), (path.function(), Values), move |b| {
            path.run(b, |b| b.store(gl::UNPACK_ALIGNMENT, 1))
        });
    }
}

/// A mask hides the high bits of an index, and with them a sign that is wrongly extended.
fn top_bits(suite: &mut Suite) {
    for (ty, bits) in [(gl::UNSIGNED_BYTE, 8.0), (gl::UNSIGNED_SHORT, 16.0), (gl::SHORT, 15.0)] {
        for (consumer, format) in [(Tex2D, gl::COLOR_INDEX), (Draw, gl::STENCIL_INDEX)] {
            let point = Point::of(Path::new(consumer, encoding(format, ty), false));
            for point in point.under_any(1, &["alignment_1", "swap_bytes"]) {
                let path = point.shaped();
                let name = path.name(point.topic("range.top_bits"));
                suite.add(name, (path.function(), Values), move |b| {
                    point.write_with(b, |b, _| b.transfer(gl::INDEX_SHIFT, 2.0 - bits))
                });
            }
        }
    }
}
