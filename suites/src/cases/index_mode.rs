//! `index_mode.*`: colour-index mode, the only place where I_TO_I is applied.

use crate::model::circumstance::Dimension;
use crate::model::consumer::Consumer::{self, *};
use crate::model::dimensions::{CIRCUMSTANCES, PRINCIPAL, along};
use crate::model::image_path::{Path, encoding, every_encoding, newer_encodings, plain};
use crate::model::internal_formats::model_path;
use crate::model::placements::{AREA, ENABLE, Setting};
use crate::model::point::Point;
use crate::model::transfer_presets::{arithmetic, base};
use crate::recipe::builder::{Builder, Levels, rect};
use crate::recipe::case::{Suite, word};
use crate::recipe::map_type::MapType;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Encoding, Group, PixelMap, Type};
use pixelproof_oracle::{Visual, gl};

fn map_indices(b: &mut Builder) {
    b.map(PixelMap::ItoI, 16);
    b.transfer(gl::MAP_COLOR, 1.0);
}

const SETTINGS: [(&str, Setting); 7] = [
    ("none", |_| {}),
    ("shift_offset", |b| arithmetic(Group::Stencil).set_modes(b)),
    ("shift_right", |b| b.transfer(gl::INDEX_SHIFT, -1.0)),
    ("map", map_indices),
    ("map_after_shift_offset", |b| {
        arithmetic(Group::Stencil).set_modes(b);
        map_indices(b);
    }),
    ("map_fractions", |b| {
        b.call(MapType::Fv.set(gl::PIXEL_MAP_I_TO_I, 4, [2.25, 6.75, 11.5, 0.125]));
        b.transfer(gl::MAP_COLOR, 1.0);
    }),
    ("ignores_map_while_off", |b| b.map(PixelMap::ItoI, 16)),
];

pub fn add(suite: &mut Suite) {
    settings(suite);
    circumstances(suite);
    alphas(suite);
    zoomed_operation(suite);
    depths_alone(suite);
}

/// Indices take their own way through each call, and so do depths and their fragments.
fn circumstances(suite: &mut Suite) {
    let point = |consumer: Consumer, encoding: Encoding| {
        Point::of(Path { is_indexed: true, ..model_path(consumer, encoding, false) }).tight()
    };
    let every: Vec<&str> =
        CIRCUMSTANCES.iter().map(|it| it.name).filter(|name| *name != "short_buffer").collect();
    let mut points = Vec::new();
    for consumer in [Draw, Read, Consumer::Copy] {
        let indices = point(consumer, plain(Group::ColorIndex));
        points.extend(indices.under_any(1, &every));
        points.extend(indices.under_any(2, &PRINCIPAL));
        for source in indices.under_any(1, &along(Dimension::Source)) {
            points.extend(source.under_any(1, &["arithmetic", "zoom"]));
        }
        points.extend(indices.under_any(2, &["past_left", "zoom", "write_mask"]));
        points.extend(
            point(consumer, plain(Group::Depth)).under_any(1, &["alignment_1", "list", "zoom"]),
        );
    }
    points
        .extend(point(Draw, encoding(gl::DEPTH_COMPONENT, gl::UNSIGNED_INT)).under("alignment_1"));
    for consumer in [Draw, Consumer::Copy] {
        points
            .extend(point(consumer, plain(Group::ColorIndex)).under_any(2, &["zoom", "logic_op"]));
    }
    points.extend(
        point(Consumer::Copy, plain(Group::ColorIndex))
            .under_any(3, &["tall", "onto_source_high_above", "zoom_y"]),
    );
    let is_wider =
        |it: &Encoding| it.format.group == Group::ColorIndex && it.ty.gl != gl::UNSIGNED_BYTE;
    for encoding in every_encoding().chain(newer_encodings()).filter(is_wider) {
        for consumer in [Draw, Read] {
            points.extend(
                point(consumer, encoding).under_any(1, &["swap_bytes", "lsb_first", "skips"]),
            );
        }
    }
    points.into_iter().for_each(|point| point.add(suite, "under"));
}

fn settings(suite: &mut Suite) {
    let mut add = |name: String, function, recipe: Box<dyn Fn(&mut Builder) + Send + Sync>| {
        suite.add(format_args!("index_mode.{name}"), (function, Values), move |b| {
            b.visual = Visual::ColorIndex;
            recipe(b);
        });
    };
    let path = |consumer, format: u32, ty: u32| Path {
        levels: Levels::Steps(31),
        ..Path::new(consumer, encoding(format, ty), false)
    };
    for (name, setting) in SETTINGS {
        for ty in Type::ALL.iter().filter(|ty| ty.widths().is_none()) {
            for consumer in [Draw, Read] {
                let path = path(consumer, gl::COLOR_INDEX, ty.gl);
                add(
                    format!("{}.{name}.{}", consumer.name(), word(ty.gl)),
                    consumer.function(),
                    Box::new(move |b| path.run(b, setting)),
                );
            }
        }
        let copy = path(Consumer::Copy, gl::COLOR_INDEX, gl::UNSIGNED_BYTE);
        add(format!("copy_pixels.{name}"), "glCopyPixels", Box::new(move |b| copy.run(b, setting)));
        // Where a colour is wanted, the index goes through I_TO_R and the rest, and not I_TO_I.
        for consumer in [Read, CopyTex1D, CopyTex2D, CopySub1D, CopySub2D] {
            let path = path(consumer, gl::RGBA, gl::UNSIGNED_BYTE);
            let recipe = move |b: &mut Builder| {
                path.run(b, |b| {
                    base(Group::ColorIndex).set_maps(b);
                    setting(b);
                });
            };
            add(format!("{}.{name}.rgba", consumer.name()), consumer.function(), Box::new(recipe));
        }
    }
    add(
        "draw_pixels.masked_to_buffer".into(),
        "glDrawPixels",
        Box::new(|b| {
            Path::new(Draw, encoding(gl::COLOR_INDEX, gl::UNSIGNED_INT), false).run(b, |_| {})
        }),
    );
    for group in [Group::Color, Group::Stencil, Group::Depth] {
        let path = Path::new(Draw, plain(group), false);
        add(
            format!("draw_pixels.format.{}", word(path.encoding.format.gl)),
            "glDrawPixels",
            Box::new(move |b| path.run(b, |_| {})),
        );
    }
    let stippled = |b: &mut Builder| {
        map_indices(b);
        b.stipple();
        b.calls([
            ClearIndex { index: 3.0 },
            Clear { mask: gl::COLOR_BUFFER_BIT },
            Indexi { index: 9 },
            ENABLE,
            rect(AREA),
        ]);
    };
    add("stipple".into(), "glPolygonStipple", Box::new(stippled));
    let bitmap = |b: &mut Builder| {
        map_indices(b);
        b.call(Indexi { index: 6 });
        b.raster(9, 5);
        let call = b.bitmap(19, 5);
        b.call(call);
    };
    add("bitmap".into(), "glBitmap", Box::new(bitmap));
}

/// Each row that a zoom repeats starts from the same indices, wherever in the window it lies.
fn zoomed_operation(suite: &mut Suite) {
    for (corner, (x, y)) in [("top_left", (0, 50)), ("bottom_right", (50, 0))] {
        let path = Path { is_indexed: true, ..model_path(Draw, plain(Group::ColorIndex), false) };
        for point in Point::of(path).under_any(1, &["zoom", "zoom_y"]) {
            let Some(point) = point.under("logic_op") else { continue };
            suite.add(path.name(point.topic(corner)), (path.function(), Values), move |b| {
                point.write_with(b, |b, _| b.raster(x, y))
            });
        }
    }
}

/// A driver may cut red, green and blue to the bits that the framebuffer has of them, which are
/// none. Alpha still shows the other steps.
fn alphas(suite: &mut Suite) {
    let path = Path::new(Read, encoding(gl::ALPHA, gl::UNSIGNED_BYTE), false);
    let path = Path { is_indexed: true, ..path };
    for (name, setting) in SETTINGS.into_iter().filter(|(name, _)| !name.starts_with("map")) {
        suite.add(path.name(name), (path.function(), Values), move |b| {
            path.run(b, |b| {
                b.map(PixelMap::ItoA, 16);
                setting(b);
            })
        });
    }
}

/// The operation writes zeros for the indices, so that a wrong raster index hides no depth.
fn depths_alone(suite: &mut Suite) {
    for consumer in [Draw, Consumer::Copy] {
        let path = Path { is_indexed: true, ..model_path(consumer, plain(Group::Depth), false) };
        for point in Point::of(path).under_any(1, &["zoom", "past_left"]) {
            suite.add(
                path.name(point.topic("indices_cleared")),
                (path.function(), Values),
                move |b| {
                    point.write_with(b, |b, _| {
                        b.calls([LogicOp { op: gl::CLEAR }, Enable { cap: gl::INDEX_LOGIC_OP }])
                    })
                },
            );
        }
    }
}
