//! `CALL.list.*`: what a list captures of an image call, and what applies when it runs.

use crate::model::consumer::Consumer::{self, *};
use crate::model::image_path::{DESTINATION, Path, encoding, plain};
use crate::model::internal_formats::model_path;
use crate::model::point::Point;
use crate::model::routes::{ROUTES, RUN, captured, compile, listed, listed_inside};
use crate::model::transfer_presets::{arithmetic, base, lookup};
use crate::recipe::builder::{Builder, sample};
use crate::recipe::case::Suite;
use crate::recipe::state_names::INITIAL_MODES;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Arg, Group};
use pixelproof_oracle::{Source, gl};

pub fn add(suite: &mut Suite) {
    let others = [
        (gl::RGB, gl::UNSIGNED_SHORT),
        (gl::RGBA, gl::UNSIGNED_SHORT_4_4_4_4),
        (gl::COLOR_INDEX, gl::BITMAP),
    ];
    let others = others
        .into_iter()
        .flat_map(|(format, ty)| Path::all(encoding(format, ty)))
        .filter(|path| path.consumer.unpacks());
    let usual = Path::all_transferred().map(|path| (path, true));
    for (path, is_usual) in
        usual.chain(others.map(|path| (path, false))).filter(|(path, _)| !path.consumer.packs())
    {
        let (group, name) = (path.group(), |topic: &str| path.name(format_args!("list.{topic}")));
        let make_along = |path: Path, b: &mut Builder, modes: [u32; 6]| {
            path.prepare(b);
            base(path.group()).apply(b, &path);
            b.store_all(false, modes);
            path.call(b)
        };
        let make = move |b: &mut Builder, modes: [u32; 6]| make_along(path, b, modes);
        if path.consumer.unpacks() {
            // A driver may know a drawn image by its size and its address in the list. That is the
            // history cases' subject; here it would make a verdict depend on the heap.
            let draws_bits = path.consumer == Consumer::Draw && path.encoding.ty.gl == gl::BITMAP;
            captured(suite, path.function(), name, move |b, modes, nth| {
                let height = 3 + 2 * nth + i32::from(path.offscreen);
                make_along(
                    if draws_bits { path.sized(path.size.0, height) } else { path },
                    b,
                    modes,
                )
            });
        }
        if !is_usual {
            continue;
        }
        listed(suite, path.function(), name, || Box::new(move |b| make(b, INITIAL_MODES)));
        let changes = [
            Some(arithmetic(group)),
            lookup(group),
            (group == Group::ColorIndex).then(|| base(group)),
        ];
        for preset in changes.into_iter().flatten() {
            suite.add(
                name(&format!("{}_at_run", preset.name)),
                (path.function(), Values),
                move |b| {
                    let path = preset.suit(path);
                    path.prepare(b);
                    let call = path.call(b);
                    compile(b, call);
                    preset.apply(b, &path);
                    b.call(RUN);
                },
            );
            suite.add(
                name(&format!("{}_at_compile", preset.name)),
                (path.function(), Values),
                move |b| {
                    path.prepare(b);
                    b.call(PushAttrib { mask: gl::PIXEL_MODE_BIT });
                    preset.set_maps(b);
                    preset.set_modes(b);
                    let call = path.call(b);
                    compile(b, call);
                    b.call(PopAttrib {});
                    base(group).set_maps(b);
                    b.call(RUN);
                },
            );
        }
        if path.consumer.copies() {
            suite.add(name("source_at_run"), (path.function(), Values), move |b| {
                let call = make(b, INITIAL_MODES);
                compile(b, call);
                path.draw_origin(b);
                b.raster(DESTINATION.0, DESTINATION.1);
                b.call(RUN);
            });
        }
    }
    for path in Path::all_plain().filter(|path| path.consumer.packs()) {
        suite.add(path.name("list.immediate"), (path.function(), Values), move |b| {
            path.prepare(b);
            let calls = [
                PixelTransferf { pname: gl::RED_SCALE, param: 0.5 },
                PixelTransferi { pname: gl::INDEX_OFFSET, param: 3 },
                path.call(b),
            ];
            b.list(gl::COMPILE, calls);
        });
    }
    for consumer in Consumer::FLAT.into_iter().chain(Consumer::VOLUMES).filter(|it| !it.packs()) {
        unusual(suite, model_path(consumer, plain(Group::Color), false));
    }
    distinct_arguments(suite);
    byte_orders(suite);
}

/// A listed call that is out of turn, has nothing to move, or has no data.
fn unusual(suite: &mut Suite, path: Path) {
    suite.add(path.name("list.in_begin"), (path.function(), Errors), move |b| {
        path.prepare(b);
        let call = path.call(b);
        listed_inside(b, call);
    });
    let mut add = |topic: &str, param: &'static str, arg: Arg| {
        if sample(|b| path.call(b)).with(param, arg.clone()).is_some() {
            suite.add(
                path.name(format_args!("list.{topic}")),
                (path.function(), Values),
                move |b| {
                    path.prepare(b);
                    let call = path.call(b).with(param, arg.clone());
                    b.list(gl::COMPILE, call);
                    b.checked(RUN);
                },
            );
        }
    };
    if path.consumer.unpacks() {
        for param in ["width", "height", "depth"] {
            add(&format!("no_{param}"), param, Arg::Number(0.0));
        }
    }
    if matches!(path.consumer, Tex1D | Tex2D | Tex3D) {
        add("no_data", "pixels", Arg::Source(Source::Offset(0)));
    }
    if path.layers > 0 {
        listed(
            suite,
            path.function(),
            |topic| path.name(format_args!("list.{topic}")),
            || {
                Box::new(move |b| {
                    path.prepare(b);
                    path.call(b)
                })
            },
        );
    }
}

/// A list keeps the arguments in a row, and one that is taken for another shows only if they differ.
fn distinct_arguments(suite: &mut Suite) {
    for consumer in [Sub2D, CopySub2D, Sub3D, CopySub3D] {
        let path = model_path(consumer, plain(Group::Color), false).sized(6, 5);
        let path = Path { level: 1, ..path };
        for (name, route) in ROUTES.into_iter().filter(|(name, _)| *name != "buffer") {
            let name = path.name(format_args!("list.distinct_arguments.{name}"));
            suite.add(name, (path.function(), Values), move |b| {
                // The texture is larger than the path's own, to make room for the offsets.
                let layers = if path.layers > 0 { 7 } else { 0 };
                Path { layers, ..path.sized(12, 7) }.prepare(b);
                let offsets = [("xoffset", 7.0), ("yoffset", 3.0), ("zoffset", 4.0)];
                let call = offsets.into_iter().fold(path.call(b), |call, (param, value)| {
                    call.with(param, Arg::Number(value)).unwrap_or(call)
                });
                route(b, call);
            });
        }
    }
}

/// A list's copy is swapped by code for each size of element, and no bit order concerns it.
fn byte_orders(suite: &mut Suite) {
    let types = [
        gl::UNSIGNED_BYTE,
        gl::UNSIGNED_SHORT,
        gl::UNSIGNED_SHORT_4_4_4_4,
        gl::UNSIGNED_INT,
        gl::UNSIGNED_INT_10_10_10_2,
    ];
    for ty in types {
        let Some(point) = Point::of(model_path(Sub2D, encoding(gl::RGBA, ty), false)).under("list")
        else {
            continue;
        };
        for point in point.under_any(1, &["swap_bytes", "lsb_first"]) {
            point.add(suite, "list.order");
        }
    }
}
