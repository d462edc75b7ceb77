//! `CALL.under.*`: each format and type under one or two circumstances, with all else in its
//! initial state. A fast path is taken only when a few things are just so.

use crate::model::circumstance::Dimension;
use crate::model::consumer::Consumer::{self, *};
use crate::model::dimensions::{CIRCUMSTANCES, PRINCIPAL, along, single_modes};
use crate::model::image_path::{
    DESTINATION, GROUPS, Path, encoding, every_encoding, fast_encodings, is_stencil_bits,
    newer_encodings, plain, represents_type,
};
use crate::model::internal_formats::model_path;
use crate::model::point::Point;
use crate::recipe::builder::Levels;
use crate::recipe::case::{Suite, word};
use crate::recipe::state_names::INITIAL_MODES;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Encoding, Feature, Group, PixelMap};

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
    round_values(suite);
    uneven_maps(suite);
    precision(suite);
    swapped_and_scaled(suite);
    snug(suite);
    textures(suite);
    spans(suite);
    stencil_bits(suite);
    halves(suite);
    tall(suite);
    operations(suite);
    depth_stencil(suite);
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
    let modes = single_modes();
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

/// A driver tests each mode against its initial value, and may have the wrong round number there.
fn round_values(suite: &mut Suite) {
    let scales = [gl::RED_SCALE, gl::GREEN_SCALE, gl::BLUE_SCALE, gl::ALPHA_SCALE, gl::DEPTH_SCALE];
    for (pname, value) in scales.into_iter().flat_map(|scale| [(scale, 2.0), (scale + 1, 1.0)]) {
        let group = if pname >= gl::DEPTH_SCALE { Group::Depth } else { Group::Color };
        for consumer in [Draw, Read, Consumer::Copy, Tex2D] {
            let path = model_path(consumer, plain(group), false);
            let name = path.name(format_args!("under.{}_{value}", word(pname)));
            suite.add(name, (path.function(), Values), move |b| {
                Point::of(path).tight().write_with(b, |b, _| b.transfer(pname, value))
            });
        }
    }
}

/// Each map from indices to colours masks by its own size, on the fast path for bytes too.
fn uneven_maps(suite: &mut Suite) {
    let maps = [PixelMap::ItoR, PixelMap::ItoG, PixelMap::ItoB, PixelMap::ItoA];
    for (largest, consumer) in maps.into_iter().flat_map(|map| [(map, Draw), (map, Tex2D)]) {
        let path = Path::new(consumer, plain(Group::ColorIndex), false);
        let name = path.name(format_args!("under.largest_{}", word(largest.gl())));
        suite.add(name, (path.function(), Values), move |b| {
            path.run(b, |b| {
                maps.into_iter().for_each(|map| b.map(map, if map == largest { 32 } else { 4 }));
                b.store(gl::UNPACK_ALIGNMENT, 1);
            })
        });
    }
}

/// The lowest bits of each type, and addresses past the ends of each map.
fn precision(suite: &mut Suite) {
    let is_fine =
        |it: &Encoding| represents_type(*it) && it.ty.widths().is_none_or(|widths| widths[0] >= 8);
    for point in every_encoding().filter(is_fine).flat_map(|it| points(&[Tex2D], it)) {
        for point in point.under_any(1, &["magnified"]) {
            add_all(suite, point.under_any(1, &["swap_bytes"]));
            point.add(suite, "under");
        }
    }
    for point in points(&[Draw, Read, Consumer::Copy, Tex2D], plain(Group::Color)) {
        add_all(suite, point.under_any(1, &["map_past_range"]));
    }
}

/// Each type has code of its own for swapped bytes. Only a scale shows what that gives to the
/// components that a format lacks.
fn swapped_and_scaled(suite: &mut Suite) {
    let is_wide = |it: &Encoding| it.format.group == Group::Color && it.ty.element().size() > 1;
    let is_chosen = |it: &Encoding| it.ty.widths().is_some() || it.format.gl == gl::GREEN;
    for encoding in every_encoding().filter(is_wide).filter(is_chosen) {
        for point in points(&MAIN, encoding) {
            add_all(suite, point.tight().under_any(2, &["swap_bytes", "arithmetic"]));
        }
    }
}

/// Allocators leave no room after 24 bytes, so a converted copy of that size shows an overrun.
fn snug(suite: &mut Suite) {
    for (internal_format, width) in [
        (gl::ALPHA, 8),
        (gl::LUMINANCE, 8),
        (gl::INTENSITY, 8),
        (gl::LUMINANCE_ALPHA, 4),
        (gl::RGB, 8),
        (gl::RGBA, 2),
    ] {
        for encoding in [encoding(gl::RGBA, gl::FLOAT), encoding(gl::COLOR_INDEX, gl::FLOAT)] {
            let path =
                Path { internal_format, ..Path::new(Tex2D, encoding, false).sized(width, 3) };
            Point::of(path).add(suite, format_args!("under.snug_{}", word(internal_format)));
        }
    }
}

/// Other levels, and volumes, whose store modes every other image must ignore.
fn textures(suite: &mut Suite) {
    let (color, images) = (plain(Group::Color), along(Dimension::Images));
    for point in points(&Consumer::FLAT, color).chain(points(&Consumer::VOLUMES, color)) {
        add_all(suite, point.under_any(1, &["beside_level_1"]));
        add_all(suite, point.under_any(2, &["level_1", "buffer_start", "list"]));
        for point in point.under_any(1, &["image_modes"]) {
            add_all(suite, point.under_any(1, &["list", "buffer"]));
        }
    }
    // The bounds of a buffer count the images that are skipped.
    let queries = points(&[GetTex], color).filter_map(|point| point.under("volume"));
    for point in points(&[Tex3D, Sub3D], color).chain(queries) {
        for point in point.under_any(1, &images) {
            add_all(suite, point.under_any(1, &["short_buffer"]));
        }
    }
    let names = [&PRINCIPAL[..], &images, &["map", "level_1", "short_buffer"]].concat();
    for encoding in [color, encoding(gl::RGB, gl::UNSIGNED_SHORT), plain(Group::ColorIndex)] {
        let queries = points(&[GetTex], encoding).filter_map(|point| point.under("volume"));
        let calls = points(&Consumer::VOLUMES, encoding)
            .filter(|point| encoding == color || !point.shaped().consumer.copies());
        for point in calls.chain(queries) {
            add_all(suite, point.under_any(1, &names));
            if encoding == color {
                add_all(
                    suite,
                    point.under_any(2, &["row_length", "skips", "image_height", "skip_images"]),
                );
            }
        }
    }
}

/// Most images are wider than they are high, which hides a width that is taken for a height.
fn tall(suite: &mut Suite) {
    let consumers = [&Consumer::FLAT[..], &Consumer::VOLUMES].concat();
    for group in GROUPS.into_iter().chain([Group::DepthStencil]) {
        for point in points(&consumers, plain(group)) {
            add_all(suite, point.under_any(1, &["very_tall"]));
        }
        for point in points(&consumers, plain(group)).filter_map(|point| point.under("tall")) {
            add_all(suite, point.under_any(1, &["list", "zoom_y"]));
            add_all(suite, point.under_any(2, &["onto_source_high_above", "zoom_y"]));
            point.add(suite, "under");
        }
    }
}

/// A zoomed row is written several times, and each time from the colours that it had at first.
fn operations(suite: &mut Suite) {
    for point in [Group::Color, Group::Depth]
        .into_iter()
        .flat_map(|it| points(&[Draw, Consumer::Copy], plain(it)))
    {
        for point in point.under_any(1, &along(Dimension::Operation)) {
            add_all(suite, point.under_any(1, &["zoom"]));
            point.add(suite, "under");
        }
    }
}

fn halves(suite: &mut Suite) {
    for encoding in newer_encodings().filter(|it| it.ty.gl == gl::HALF_FLOAT) {
        let names: &[&str] = match encoding.format.group {
            _ if encoding.format.gl == gl::RGBA => &PRINCIPAL,
            Group::Color => &["alignment_1"],
            _ => &["alignment_1", "swap_bytes"],
        };
        points(&MAIN, encoding).for_each(|point| add_all(suite, point.tight().under_any(1, names)));
    }
}

/// Drivers move depths and stencil indices together where both share one buffer and nothing is
/// done to either, and apart otherwise.
fn depth_stencil(suite: &mut Suite) {
    #[rustfmt::skip]
    let own = ["alignment_1", "depth_scale", "depth_bias", "index_shift", "index_offset", "map", "write_mask", "no_depth_writes", "no_stencil_writes"];
    #[rustfmt::skip]
let apart = ["onto_source_above", "from_below", "from_other_framebuffer", "beyond_top", "swap_bytes", "depth_bias", "no_depth_writes", "no_stencil_writes"];
    let packed = plain(Group::DepthStencil);
    for path in Path::all(packed) {
        let point = Point::of(model_path(path.consumer, packed, path.offscreen));
        let mut names = own.to_vec();
        match path.consumer {
            Draw | Read | Consumer::Copy => names.extend([
                "past_left",
                "past_top",
                "beyond_left",
                "zoom",
                "scissor",
                "row_length",
                "skips",
            ]),
            Tex2D | Sub2D => names.extend(["row_length", "skips"]),
            GetTex => names.extend(["row_length", "skips", "swap_bytes"]),
            _ => names.clear(),
        }
        if !path.offscreen && MAIN.contains(&path.consumer) {
            names.extend(["swap_bytes", "buffer", "list"]);
        }
        add_all(suite, point.under_any(1, &names));
        if !path.offscreen && !path.consumer.has_texture() {
            // Each of these takes a call off the path that moves both together.
            for point in point.under_any(1, &["index_offset", "zoom_y"]) {
                add_all(suite, point.under_any(1, &apart));
                if let Some(overlapping) = point.under("onto_source_above") {
                    add_all(
                        suite,
                        overlapping.under_any(1, &["no_depth_writes", "no_stencil_writes"]),
                    );
                }
            }
        }
        point.add(suite, "under.initial_state");
    }
    for point in points(&MAIN, encoding(gl::DEPTH_STENCIL, gl::FLOAT_32_UNSIGNED_INT_24_8_REV)) {
        add_all(suite, point.under_any(1, &["alignment_1", "skips", "arithmetic"]));
    }
}

fn spans(suite: &mut Suite) {
    for encoding in fast_encodings()
        .filter(|it| it.format.components.len() == 1)
        .chain([encoding(gl::RGB, gl::BYTE)])
    {
        points(&[Draw], encoding)
            .for_each(|point| add_all(suite, point.under_any(1, &["very_wide"])));
    }
}

/// Widespread drivers hang on stencil indices as bits, and each hang costs a process. So one case
/// takes several circumstances in turn.
fn stencil_bits(suite: &mut Suite) {
    let groups: [(Consumer, &str, &[&str]); 3] = [
        (Draw, "each_in_turn", &PRINCIPAL),
        (
            Read,
            "whole_bytes_in_turn",
            &["swap_bytes", "lsb_first", "row_length", "alignment_1", "buffer"],
        ),
        (Read, "others_in_turn", &["skips", "arithmetic"]),
    ];
    for (consumer, name, names) in groups {
        let path = Path::new(consumer, encoding(gl::STENCIL_INDEX, gl::BITMAP), false);
        let path = Path { levels: Levels::Steps(2), ..path.sized(16, 3) };
        let shown = Path {
            origin: DESTINATION,
            ..Path::new(Read, plain(Group::Stencil), false).sized(32, 9)
        };
        suite.add(path.name(format_args!("under.{name}")), (path.function(), Packing), move |b| {
            let mut points = Point::of(path).under_any(1, names);
            points.retain(|it| !it.has(Dimension::Buffer) || b.profile.has(Feature::PixelBuffers));
            for point in points {
                b.calls([
                    PushAttrib { mask: gl::ALL_ATTRIB_BITS },
                    PushClientAttrib { mask: gl::CLIENT_PIXEL_STORE_BIT },
                ]);

                point.write(b);
                b.calls([PopClientAttrib {}, PopAttrib {}]);
                b.modes = [INITIAL_MODES; 2];
                let call = shown.call(b);
                b.call(call);
            }
        });
    }
}

fn thorough(suite: &mut Suite) {
    let every: Vec<&str> = CIRCUMSTANCES.iter().map(|it| it.name).collect();
    for encoding in every_encoding().chain(newer_encodings()) {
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
