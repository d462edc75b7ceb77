//! `CALL.transfer.*`: each transfer step, on each kind of data.

use crate::model::consumer::Consumer::{self, *};
use crate::model::image_path::{
    Path, encoding, every_encoding, is_stencil_bits, memory_paths, plain, represents_type,
};
use crate::model::transfer_presets::{
    EVERY_ENTRY, PRESETS, Preset, arithmetic, base, lookup, steps,
};
use crate::recipe::builder::{Levels, OUT};
use crate::recipe::case::{Suite, word};
use crate::recipe::map_type::MapType;
use crate::recipe::state_names::TRANSFER_SETTINGS;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Group, PixelMap, Type};

pub fn add(suite: &mut Suite) {
    encodings(suite);
    presets(suite);
    together(suite);
    packed_rows(suite);
    extremes(suite);
}

/// Each size of type, and each way in which a format is expanded.
#[rustfmt::skip]
const SCALED_WHEN_DRAWN: [(u32, u32); 10] = [
    (gl::RGBA, gl::BYTE), (gl::RGBA, gl::UNSIGNED_SHORT), (gl::RGBA, gl::UNSIGNED_INT), (gl::RGBA, gl::FLOAT),
    (gl::RGB, gl::UNSIGNED_SHORT_5_6_5), (gl::BGRA, gl::UNSIGNED_INT_8_8_8_8_REV), (gl::BGRA, gl::UNSIGNED_BYTE),
    (gl::RGB, gl::UNSIGNED_BYTE), (gl::LUMINANCE, gl::UNSIGNED_BYTE), (gl::ALPHA, gl::UNSIGNED_BYTE),
];

fn encodings(suite: &mut Suite) {
    for (nth, encoding) in every_encoding().enumerate() {
        let group = encoding.format.group;
        let pairwise =
            represents_type(encoding) || matches!(encoding.ty.gl, gl::UNSIGNED_BYTE | gl::FLOAT);
        for (column, path) in memory_paths(encoding).enumerate() {
            if is_stencil_bits(&path) {
                continue;
            }
            // Every format and every type meets each step on each path; the other pairs take turns.
            let takes_turn = pairwise || (nth + column) % 4 == 0;
            // Drivers compile a shader to scale each encoding that is drawn, which is slow.
            let is_drawn = path.consumer == Draw && group == Group::Color;
            let is_scaled =
                !is_drawn || SCALED_WHEN_DRAWN.contains(&(encoding.format.gl, encoding.ty.gl));
            let steps = steps(group).filter(|preset| is_scaled || preset.name == "map");
            for preset in
                steps.filter(|_| takes_turn && encoding != plain(group) && path.consumer != GetTex)
            {
                suite.add(
                    path.name(format_args!("transfer.{}", preset.name)),
                    (path.function(), Values),
                    move |b| preset.run(b, path),
                );
            }
        }
    }
}

fn presets(suite: &mut Suite) {
    for preset in PRESETS.iter().copied() {
        let (group, usual) = (preset.group, plain(preset.group));
        let types: &[u32] = match (preset.levels, group) {
            (Levels::Wide, Group::Color | Group::Depth) => {
                &[gl::FLOAT, gl::BYTE, gl::SHORT, gl::INT]
            }
            (Levels::Wide, _) => &[gl::BYTE, gl::SHORT, gl::INT],
            (Levels::Fractions, _) => &[gl::FLOAT],
            (_, Group::Color) => &[gl::UNSIGNED_BYTE, gl::FLOAT],
            (_, Group::ColorIndex) => &[gl::UNSIGNED_BYTE],
            (_, Group::Stencil) => &[gl::UNSIGNED_BYTE, gl::UNSIGNED_SHORT],
            (_, Group::Depth | Group::DepthStencil) => &[gl::FLOAT, gl::UNSIGNED_INT],
        };
        // The arithmetic step and the lookup have met the other types already.
        let crossed = preset.name == arithmetic(group).name
            || lookup(group).is_some_and(|p| p.name == preset.name);
        let types = types.iter().filter(|ty| !crossed || **ty == usual.ty.gl);
        for (nth, ty) in types.enumerate() {
            for path in Path::all(encoding(usual.format.gl, *ty)) {
                let memory_subject = matches!(preset.levels, Levels::Wide | Levels::Fractions);
                let wanted = match path.consumer {
                    consumer if consumer.copies() => nth == 0 && !memory_subject,
                    _ if preset.name == "none" => false,
                    Read | GetTex => !memory_subject && (nth == 0 || path.consumer == Read),
                    Draw | Tex2D => true,
                    _ => nth == 0,
                };
                if wanted {
                    suite.add(
                        path.name(format_args!("transfer.{}", preset.name)),
                        (path.function(), Values),
                        move |b| preset.run(b, path),
                    );
                }
            }
        }
    }
    for path in Path::all_plain().filter(|path| path.for_transfer().size != path.size) {
        for preset in steps(path.group()) {
            let case = suite.add(
                path.name(format_args!("transfer.{}_of_rows", preset.name)),
                (path.function(), Values),
                move |b| {
                    Path { levels: preset.levels, ..path }.run(b, |b| preset.apply(b, &path));
                },
            );
            // Mesa reads the later rows from before its own copy of the colours.
            case.damages_heap(path.group() == Group::Color && path.layers == 0);
        }
    }
    // Formats that are expanded, and short depths, have conversions of their own.
    let others = [
        (gl::RGB, gl::FLOAT, "scale_before_clamp"),
        (gl::LUMINANCE, gl::FLOAT, "scale_before_clamp"),
        (gl::DEPTH_COMPONENT, gl::UNSIGNED_SHORT, "scale"),
        (gl::DEPTH_COMPONENT, gl::UNSIGNED_SHORT, "bias"),
    ];
    for (format, ty, name) in others {
        for path in Path::all(encoding(format, ty)).filter(|path| path.consumer.unpacks()) {
            let preset = Preset::named(path.group(), name);
            suite.add(
                path.name(format_args!("transfer.{name}")),
                (path.function(), Values),
                move |b| preset.run(b, path),
            );
        }
    }
}

/// The modes of other kinds of data must not switch off those of a call's own.
fn together(suite: &mut Suite) {
    let is_chosen = |path: &Path| !path.offscreen && matches!(path.consumer, Draw | Read | Tex2D);
    for path in Path::all_transferred().filter(is_chosen) {
        suite.add(path.name("transfer.all_arithmetic"), (path.function(), Values), move |b| {
            path.run(b, |b| {
                base(path.group()).apply(b, &path);
                TRANSFER_SETTINGS[2..].iter().for_each(|(pname, param)| b.transfer(*pname, *param));
            })
        });
    }
}

/// glGetTexImage of a one-dimensional texture.
fn packed_rows(suite: &mut Suite) {
    for (format, ty) in [(gl::RGBA, gl::UNSIGNED_BYTE), (gl::RGB, gl::UNSIGNED_SHORT)] {
        let query = GetTexImage { target: gl::TEXTURE_1D, level: 0, format, ty, pixels: OUT };
        for preset in steps(Group::Color) {
            let (path, query) = (Path::new(Tex1D, plain(Group::Color), false), query.clone());
            suite.add(
                format_args!("get_tex_image.transfer.{}.1d.{}", preset.name, word(ty)),
                ("glGetTexImage", Values),
                move |b| {
                    path.run(b, |_| {});
                    preset.apply(b, &path);
                    b.call(query.clone());
                },
            );
        }
    }
}

/// Values at the ends of what a mode or a map can hold.
fn extremes(suite: &mut Suite) {
    let in_window = |path: &Path| {
        !path.offscreen && matches!(path.consumer, Draw | Read | Consumer::Copy | Tex2D)
    };
    for group in [Group::ColorIndex, Group::Stencil] {
        let uint = encoding(plain(group).format.gl, gl::UNSIGNED_INT);
        for path in Path::all(uint).filter(in_window) {
            for (name, shift) in
                [("left_31", 31.0), ("left_32", 32.0), ("right_24", -24.0), ("right_32", -32.0)]
            {
                suite.add(
                    path.name(format_args!("transfer.shift_{name}")),
                    (path.function(), Values),
                    move |b| {
                        path.run(b, |b| {
                            base(group).apply(b, &path);
                            b.transfer(gl::INDEX_SHIFT, shift);
                        });
                    },
                );
            }
        }
    }
    let stencil = encoding(gl::STENCIL_INDEX, gl::UNSIGNED_SHORT);
    for path in Path::all(stencil) {
        for (name, entries) in [
            ("wide_entries", [0x1234, 0x0180, 0xFF07, 0x0300].map(f64::from)),
            ("rounded_entries", [2.25, 6.75, 11.875, 0.125]),
        ] {
            suite.add(
                path.name(format_args!("transfer.map_{name}")),
                (path.function(), Values),
                move |b| {
                    path.run(b, |b| {
                        b.call(MapType::Fv.set(PixelMap::StoS.gl(), 4, entries));
                        b.transfer(gl::MAP_STENCIL, 1.0);
                    });
                },
            );
        }
    }
    for path in Path::all(encoding(gl::RGBA, gl::FLOAT)).filter(in_window) {
        for (name, value) in [("nan", f32::NAN), ("infinity", f32::INFINITY), ("huge", 1e9)] {
            suite.add(
                path.name(format_args!("transfer.map_after_{name}_scale")),
                (path.function(), Values),
                move |b| {
                    let preset = Preset::named(Group::Color, "map");
                    preset.suit(path).run(b, |b| {
                        preset.apply(b, &path);
                        b.transfer(gl::RED_SCALE, value);
                    });
                },
            );
        }
    }
    // In single precision the largest integer rounds up to one that does not fit.
    for ty in Type::ALL.iter().filter(|ty| ty.widths().is_none() && **ty != Type::BITMAP) {
        let path =
            Path { levels: Levels::Steps(2), ..Path::new(Read, encoding(gl::RGBA, ty.gl), false) };
        suite.add(path.name("transfer.endpoints"), (path.function(), Rounding), move |b| {
            path.run(b, |b| b.transfer(gl::RED_BIAS, 1.0))
        });
    }
    // The offset keeps each lowest bit, and takes a driver off the fast path on which some hang.
    let path = Path::new(Read, encoding(gl::STENCIL_INDEX, gl::BITMAP), false);
    suite.add(path.name("transfer.even_offset"), (path.function(), Values), move |b| {
        path.run(b, |b| b.transfer(gl::INDEX_OFFSET, 2.0))
    });
    for preset in EVERY_ENTRY {
        for path in Path::all_transferred()
            .filter(|path| path.group() == preset.group && path.consumer != GetTex)
        {
            let is_row = path.consumer.is_1d() && path.consumer.unpacks();
            let path = if is_row { path.sized(256, 1) } else { path.sized(16, 16) };
            suite.add(path.name("transfer.every_entry"), (path.function(), Values), move |b| {
                preset.run(b, path)
            });
        }
    }
}
