//! Images through each consumer: every format and type, every store mode, every transfer step.

use super::builder::{Builder, Levels, OUT};
use super::path::Consumer::{self, *};
use super::path::{Path, encoding, plain};
use super::presets::{self, LAYOUTS, PRESETS, Preset, SCRAMBLED, arithmetic, base, lookup};
use super::{Suite, word};
use pixelproof_oracle::Call::GetTexImage;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Encoding, Format, Group, InternalFormat, PixelMap, Type};
use pixelproof_oracle::{Element, gl};

pub(super) fn add(suite: &mut Suite) {
    encodings(suite);
    layouts(suite);
    packed_rows(suite);
    layouts_under_transfer(suite);
    transfers(suite);
    extremes(suite);
    internal_formats(suite);
}

fn every_encoding() -> impl Iterator<Item = Encoding> {
    Format::ALL
        .iter()
        .flat_map(|format| Type::ALL.iter().filter_map(|ty| Encoding::new(format.gl, ty.gl)))
}

/// The paths that take or give memory in this encoding.
pub(super) fn memory_paths(encoding: Encoding) -> impl Iterator<Item = Path> {
    Path::all(encoding).filter(|path| !path.consumer.copies())
}

/// Stencil indices as bits are tried only where they are the subject: where that hangs, as it does
/// on widespread drivers, each case costs a new process.
pub(super) fn is_stencil_bits(path: &Path) -> bool {
    path.group() == Group::Stencil && path.encoding.ty == Type::BITMAP
}

/// Whether the encoding has the most ordinary format of its kind, or a type that fixes its format.
fn represents_type(encoding: Encoding) -> bool {
    let three_fields = encoding.ty.widths().is_some_and(|widths| widths.len() == 3);
    encoding.format == plain(encoding.format.group).format || three_fields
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
            suite.add(path.name("format"), (path.function(), Values), move |b| {
                base(group).run(b, path)
            });
            if is_stencil_bits(&path) {
                continue;
            }
            if encoding.ty.element().size() > 1 && represents_type(encoding) {
                suite.add(path.name("swap_bytes"), (path.function(), Packing), move |b| {
                    path.run(b, |b| {
                        base(group).apply(b, &path);
                        b.store_all(path.consumer.packs(), [1, 0, 0, 0, 0, 4]);
                    });
                });
            }
            // Every format and every type meets each step on each path; the other pairs take turns.
            let takes_turn = pairwise || (nth + column) % 4 == 0;
            // Drivers compile a shader to scale each encoding that is drawn, which is slow.
            let is_drawn = path.consumer == Draw && group == Group::Color;
            let is_scaled =
                !is_drawn || SCALED_WHEN_DRAWN.contains(&(encoding.format.gl, encoding.ty.gl));
            let steps = presets::steps(group).filter(|preset| is_scaled || preset.name == "map");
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

fn layouts(suite: &mut Suite) {
    let encodings = [
        (gl::RGBA, gl::UNSIGNED_BYTE),
        (gl::RGB, gl::UNSIGNED_BYTE),
        (gl::LUMINANCE, gl::UNSIGNED_BYTE),
        (gl::RGB, gl::UNSIGNED_SHORT),
        (gl::RGB, gl::FLOAT),
        (gl::RGB, gl::UNSIGNED_SHORT_5_6_5),
        (gl::COLOR_INDEX, gl::UNSIGNED_BYTE),
        (gl::COLOR_INDEX, gl::BITMAP),
        (gl::STENCIL_INDEX, gl::UNSIGNED_BYTE),
        (gl::DEPTH_COMPONENT, gl::UNSIGNED_SHORT),
    ];
    for path in encodings.into_iter().flat_map(|(format, ty)| memory_paths(encoding(format, ty))) {
        let (pack, preset) = (path.consumer.packs(), base(path.group()));
        for (name, modes) in LAYOUTS {
            let single_row = path.size.1 == 1 && modes[3] == 0;
            let moves_rows = name.starts_with("alignment") || name == "row_length";
            if single_row && moves_rows {
                continue;
            }
            // A whole texture has padding at every alignment only if it is one texel wide.
            let narrow = name.starts_with("alignment") && matches!(path.consumer, Tex2D | GetTex);
            let path = match path.group() {
                _ if narrow => path.sized(1, 8),
                Group::ColorIndex if name.starts_with("alignment") && path.consumer != Tex1D => {
                    path.sized(path.size.0 - 3, 3)
                }
                _ => path,
            };
            suite.add(
                path.name(format_args!("store.{name}")),
                (path.function(), Packing),
                move |b| {
                    path.run(b, |b| {
                        preset.apply(b, &path);
                        b.store_all(pack, modes);
                    });
                },
            );
        }
    }
    for path in Path::all_plain() {
        let preset = base(path.group());
        suite.add(path.name("store.ignores_others"), (path.function(), Packing), move |b| {
            path.run(b, |b| {
                preset.apply(b, &path);
                let directions = [(false, path.consumer.unpacks()), (true, path.consumer.packs())];
                directions
                    .iter()
                    .filter(|(_, used)| !used)
                    .for_each(|(pack, _)| b.store_all(*pack, SCRAMBLED));
            });
        });
        if !path.consumer.copies() && path.group() != Group::ColorIndex {
            suite.add(path.name("store.long_rows"), (path.function(), Packing), move |b| {
                path.run(b, |b| b.store_all(path.consumer.packs(), [0, 0, 300, 1, 260, 4]));
            });
        }
        if !path.consumer.copies() {
            suite.add(
                path.name("store.ignores_image_modes"),
                (path.function(), Packing),
                move |b| {
                    path.run(b, |b| {
                        preset.apply(b, &path);
                        image_modes(b, path.consumer.packs());
                    });
                },
            );
        }
    }
}

/// glGetTexImage of a one-dimensional texture, which is packed as an image of one row.
fn packed_rows(suite: &mut Suite) {
    for (format, ty) in [(gl::RGBA, gl::UNSIGNED_BYTE), (gl::RGB, gl::UNSIGNED_SHORT)] {
        let query = GetTexImage { target: gl::TEXTURE_1D, level: 0, format, ty, pixels: OUT };
        for (name, modes) in LAYOUTS {
            let query = query.clone();
            suite.add(
                format_args!("get_tex_image.store.{name}.1d.{}", word(ty)),
                ("glGetTexImage", Packing),
                move |b| {
                    Path::new(Tex1D, plain(Group::Color), false).run(b, |_| {});
                    b.store_all(true, modes);
                    b.call(query.clone());
                },
            );
        }
        for preset in presets::steps(Group::Color) {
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

/// Any transfer step takes a driver off its fast path, and the slow one has its own addressing.
fn layouts_under_transfer(suite: &mut Suite) {
    let has_memory = |path: &Path| !path.consumer.copies() && path.consumer != GetTex;
    // Colour indices always go through their maps, so the plain layout cases do for them.
    let paths = Path::all_transferred()
        .filter(|path| has_memory(path) && path.group() != Group::ColorIndex);
    for path in paths.filter(|path| !path.offscreen) {
        for preset in presets::steps(path.group()) {
            for (name, modes) in LAYOUTS
                .into_iter()
                .filter(|(name, _)| ["row_length", "skip_rows", "skip_pixels"].contains(name))
            {
                suite.add(
                    path.name(format_args!("store.{name}.under_{}", preset.name)),
                    (path.function(), Packing),
                    move |b| {
                        preset.suit(path).run(b, |b| {
                            preset.apply(b, &path);
                            b.store_all(path.consumer.packs(), modes);
                        });
                    },
                );
            }
        }
    }
}

/// Sets the modes that only three-dimensional images heed.
pub(crate) fn image_modes(b: &mut Builder, pack: bool) {
    b.store(if pack { gl::PACK_IMAGE_HEIGHT } else { gl::UNPACK_IMAGE_HEIGHT }, 5);
    b.store(if pack { gl::PACK_SKIP_IMAGES } else { gl::UNPACK_SKIP_IMAGES }, 1);
}

fn transfers(suite: &mut Suite) {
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
            (_, Group::Depth) => &[gl::FLOAT, gl::UNSIGNED_INT],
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
        for preset in presets::steps(path.group()) {
            suite.add(
                path.name(format_args!("transfer.{}_of_rows", preset.name)),
                (path.function(), Values),
                move |b| {
                    Path { levels: preset.levels, ..path }.run(b, |b| preset.apply(b, &path));
                },
            );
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
    // The sum is taken after transfer and clamped after that; missing components are transferred too.
    for format in [gl::LUMINANCE, gl::LUMINANCE_ALPHA] {
        for path in memory_paths(encoding(format, gl::FLOAT)).filter(|path| path.consumer == Read) {
            suite.add(path.name("luminance.below_one"), (path.function(), Values), move |b| {
                path.run(b, |b| {
                    [(gl::RED_SCALE, 0.5), (gl::GREEN_SCALE, 0.25), (gl::BLUE_SCALE, 0.125)]
                        .into_iter()
                        .for_each(|(pname, scale)| b.transfer(pname, scale))
                });
            });
            suite.add(path.name("luminance.negative_term"), (path.function(), Values), move |b| {
                path.run(b, |b| b.transfer(gl::GREEN_SCALE, -0.5))
            });
        }
    }
}

/// Values at the ends of what a mode or a map can hold.
fn extremes(suite: &mut Suite) {
    let in_window =
        |path: &Path| !path.offscreen && matches!(path.consumer, Draw | Read | Copy | Tex2D);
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
                        b.call(super::builder::MapType::Fv.set(PixelMap::StoS.gl(), 4, entries));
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
    suite.add(path.name("store.skip_pixels.under_offset"), (path.function(), Packing), move |b| {
        Path { levels: Levels::Steps(1), ..path }.sized(5, 1).run(b, |b| {
            b.transfer(gl::INDEX_OFFSET, 1.0);
            b.store(gl::PACK_SKIP_PIXELS, 2);
        });
    });
    for preset in presets::EVERY_ENTRY {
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
    // Drivers convert in spans, and switch paths by size.
    for path in Path::all_plain().filter(|path| {
        !path.offscreen && matches!(path.consumer, Tex1D | Tex2D | Draw | Read | Copy)
    }) {
        let path = if path.consumer.has_texture() { path.sized(64, 2) } else { path.sized(41, 7) };
        for preset in presets::base_and_steps(path.group()) {
            suite.add(
                path.name(format_args!("large.{}", preset.name)),
                (path.function(), Values),
                move |b| preset.run(b, path),
            );
        }
    }
    for path in Path::all_plain().filter(|path| !path.offscreen && path.consumer != GetTex) {
        suite.add(path.name("empty"), (path.function(), Values), move |b| {
            path.prepare(b);
            let call = path.sized(0, 0).call(b);
            b.checked(call);
        });
    }
}

fn internal_formats(suite: &mut Suite) {
    for internal in InternalFormat::ALL.iter().copied() {
        let group = if internal.is_depth() { Group::Depth } else { Group::Color };
        let usual = internal.gl == internal.base
            || matches!(internal.gl, gl::RGB8 | gl::RGBA16 | gl::LUMINANCE8);
        let consumers = Consumer::ALL
            .into_iter()
            .filter(|consumer| consumer.has_texture() && *consumer != GetTex);
        for consumer in consumers.filter(|consumer| {
            (usual || *consumer == Tex2D) && (internal.gl > 4 || !consumer.copies())
        }) {
            let path =
                Path { internal_format: internal.gl, ..Path::new(consumer, plain(group), false) };
            for preset in presets::base_and_steps(group) {
                let name = format!(
                    "{}.internal_format.{}.{}",
                    consumer.name(),
                    word(internal.gl),
                    preset.name
                );
                suite.add(name, (path.function(), Values), move |b| preset.run(b, path));
            }
        }
        for format in [gl::RGBA, gl::RGB, gl::ALPHA, gl::LUMINANCE, gl::LUMINANCE_ALPHA]
            .into_iter()
            .filter(|_| usual && !internal.is_depth())
        {
            let path = Path {
                internal_format: internal.gl,
                ..Path::new(GetTex, encoding(format, gl::FLOAT), false)
            };
            suite.add(
                path.name(format_args!("internal_format.{}", word(internal.gl))),
                (path.function(), Values),
                move |b| path.run(b, |_| {}),
            );
        }
    }
    for internal_format in [gl::RGB5, gl::RGB8, gl::RGB10, gl::RGBA4, gl::RGBA16] {
        let encoding = encoding(gl::RGBA, gl::UNSIGNED_INT);
        let path = Path { internal_format, ..Path::new(GetTex, encoding, false) };
        suite.add(
            path.name(format_args!("internal_format.{}", word(internal_format))),
            (path.function(), Values),
            move |b| path.run(b, |_| {}),
        );
    }
    // With the internal format of the data itself, a driver may copy the bytes and do no more.
    for format in [gl::RGB, gl::RGBA, gl::ALPHA, gl::LUMINANCE, gl::LUMINANCE_ALPHA] {
        for consumer in [Tex1D, Tex2D, Sub1D, Sub2D] {
            let path = Path {
                internal_format: format,
                ..Path::new(consumer, encoding(format, gl::UNSIGNED_BYTE), false)
            };
            for preset in presets::steps(Group::Color) {
                suite.add(
                    path.name(format_args!("internal_format.same.{}", preset.name)),
                    (path.function(), Values),
                    move |b| preset.run(b, path),
                );
            }
        }
    }
    // Sixteen bits show what eight would round away.
    for ty in Type::ALL.iter().filter(|ty| ty.widths().is_none() && **ty != Type::BITMAP) {
        let levels = if ty.element() == Element::Float { Levels::Any } else { Levels::Wide };
        let path = Path {
            internal_format: gl::RGBA16,
            levels,
            ..Path::new(Tex2D, encoding(gl::RGBA, ty.gl), false)
        };
        for preset in presets::base_and_steps(Group::Color) {
            suite.add(
                path.name(format_args!("precision.{}", preset.name)),
                (path.function(), Rounding),
                move |b| {
                    path.run(b, |b| preset.apply(b, &path));
                    b.call(GetTexImage {
                        target: gl::TEXTURE_2D,
                        level: 0,
                        format: gl::RGBA,
                        ty: gl::FLOAT,
                        pixels: OUT,
                    });
                },
            );
        }
    }
    for path in
        Path::all(plain(Group::Color)).filter(|path| path.consumer.has_texture() && !path.offscreen)
    {
        for preset in presets::base_and_steps(Group::Color) {
            suite.add(
                path.name(format_args!("level_2.{}", preset.name)),
                (path.function(), Values),
                move |b| preset.run(b, Path { level: 2, ..path }),
            );
        }
    }
}
