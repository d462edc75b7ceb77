//! `imaging.under.*`: each stage under each single circumstance. An image that is convolved takes a
//! path of its own through a driver, on which every other step is written again.

use crate::model::circumstance::Dimension;
use crate::model::consumer::Consumer::*;
use crate::model::dimensions::{CIRCUMSTANCES, PRINCIPAL, along};
use crate::model::image_path::{Path, encoding};
use crate::model::imaging::*;
use crate::model::point::Point;
use crate::model::transfer_presets::map_indices_to_ends;
use crate::recipe::builder::Builder;
use crate::recipe::case::{Suite, word};
use crate::recipe::map_type::MapType;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Group, InternalFormat, PixelMap};

type Stage = (&'static str, fn(&mut Builder, &Path));

const FILTER: Stage = ("filter", |b, path| {
    enable_filter(b, filter_target(path), gl::RGBA, (3, 2));
    set_border(b, filter_target(path), gl::REPLICATE_BORDER);
});
const EMPTY_SEPARABLE: Stage = ("empty_separable", |b, _| enable_empty_separable(b));
const LAST_SCALE: Stage = ("post_color_matrix", |b, _| {
    stage_modes(gl::POST_COLOR_MATRIX_RED_SCALE).for_each(|(pname, param)| b.transfer(pname, param))
});

fn add_all(suite: &mut Suite, (stage, set_up): Stage, points: Vec<Point>) {
    for point in points {
        let path = point.shaped();
        let name = format!("imaging.under.{}.{}", point.topic(stage), label(&path));
        suite.add(name, (path.function(), point.aspect()), move |b| {
            point.write_with(b, |b, path| {
                color_indices(b, path);
                set_up(b, path);
            })
        });
    }
}

pub fn add(suite: &mut Suite) {
    // The text does not say what a filter makes of pixels outside the window.
    let left_out = |name: &str, dimension| {
        matches!(dimension, Dimension::Clipping | Dimension::Source) || name == "very_wide"
    };
    let usual = CIRCUMSTANCES.iter().filter(|it| !left_out(it.name, it.dimension));
    let usual: Vec<&str> = usual.map(|it| it.name).collect();
    let sizes = ["wide", "very_tall"];
    let indexed = [CopyTex2D, CopySub2D].map(|it| Path { is_indexed: true, ..colors(it) });
    for path in imaging_paths().filter(|path| path.group() != Group::Depth).chain(indexed) {
        let point = Point::of(path);
        add_all(suite, LAST_SCALE, point.under_any(1, &[&PRINCIPAL[..], &sizes].concat()));
        if path.consumer == GetTex || path.layers > 0 {
            continue;
        }
        add_all(suite, FILTER, point.under_any(1, &usual));
        add_all(suite, EMPTY_SEPARABLE, point.under_any(1, &sizes));
        if path.consumer.draws() {
            add_all(suite, FILTER, point.under_any(1, &along(Dimension::Clipping)));
        }
    }
    let overlaps = ["onto_source_above", "onto_source_below", "from_other_framebuffer"];
    add_all(suite, FILTER, Point::of(colors(Copy)).under_any(1, &overlaps));
    encodings(suite);
    internal_formats(suite);
    long_textures(suite);
    index_maps(suite);
}

/// Data that would otherwise take a fast path, past the stage.
fn encodings(suite: &mut Suite) {
    let formats = [gl::RGB, gl::BGRA, gl::ALPHA, gl::LUMINANCE, gl::LUMINANCE_ALPHA];
    let pairs = formats.map(|format| (format, gl::UNSIGNED_BYTE));
    let others = [(gl::RGBA, gl::FLOAT), (gl::RGB, gl::UNSIGNED_SHORT_5_6_5)];
    for (format, ty) in pairs.into_iter().chain(others) {
        for consumer in [Draw, Read, Tex2D, Sub2D] {
            let path = Path { encoding: encoding(format, ty), ..colors(consumer) };
            for (stage, set_up) in [FILTER, LAST_SCALE] {
                let name = format!("imaging.under.{stage}.{}.{}", word(ty), label(&path));
                let point = Point::of(path).tight();
                suite.add(name, (path.function(), Values), move |b| point.write_with(b, set_up));
            }
        }
    }
}

/// Each way of storing texels must take the size that REDUCE leaves.
fn internal_formats(suite: &mut Suite) {
    let is_color = |it: &&InternalFormat| !it.is_depth() && it.gl > 4;
    let floats = InternalFormat::NEWER.iter().filter(|it| it.is_float());
    for internal_format in InternalFormat::ALL.iter().chain(floats).filter(is_color).map(|it| it.gl)
    {
        for (consumer, size) in [(Tex1D, (6, 1)), (Tex2D, (6, 3)), (Sub2D, (5, 4))] {
            let path = Path { internal_format, ..colors(consumer).sized(size.0, size.1) };
            // Some drivers sum a convolved colour to luminance, which would hide all else.
            let reds = Path { encoding: encoding(gl::RED, gl::UNSIGNED_BYTE), ..path };
            for path in [path].into_iter().chain((consumer == Tex2D).then_some(reds)) {
                let name =
                    format!("imaging.under.reduce.{}.{}", word(internal_format), label(&path));
                suite.add(name, (path.function(), Values), move |b| {
                    run(b, path, |b| enable_filter(b, filter_target(&path), gl::RGBA, (3, 2)))
                });
            }
        }
    }
}

/// A block for what REDUCE leaves may be short by a part of each row or column.
fn long_textures(suite: &mut Suite) {
    for (shape, size) in [("wide", (514, 2)), ("tall", (4, 1025))] {
        let path = colors(Tex2D).sized(size.0, size.1);
        let path = Path { encoding: encoding(gl::RED, gl::UNSIGNED_BYTE), ..path };
        let name = format!("imaging.under.reduce.{shape}.{}", label(&path));
        suite.add(name, (path.function(), Values), move |b| {
            run(b, path, |b| enable_filter(b, gl::CONVOLUTION_2D, gl::RGBA, (3, 2)))
        });
    }
}

/// Indices that become colours pass I_TO_I by. The maps of colours change nothing here, so that a
/// driver which applies them does not hide that.
fn index_maps(suite: &mut Suite) {
    for path in imaging_paths().filter(|path| path.is_indexed || path.group() == Group::ColorIndex)
    {
        let name = format!("imaging.under.filter.index_map.{}", label(&path));
        suite.add(name, (path.function(), Values), move |b| {
            run(b, path, |b| {
                FILTER.1(b, &path);
                map_indices_to_ends(b);
                let colors = [PixelMap::RtoR, PixelMap::GtoG, PixelMap::BtoB, PixelMap::AtoA];
                b.calls(colors.map(|map| MapType::Fv.set(map.gl(), 2, [0.0, 1.0])));
                b.map(PixelMap::ItoI, 16);
                b.transfer(gl::MAP_COLOR, 1.0);
            })
        });
    }
}
