//! `CALL.store.*`: each store mode, and those that a call must ignore.

use crate::model::consumer::Consumer::*;
use crate::model::image_path::{Path, encoding, memory_paths, plain};
use crate::model::store_layouts::{LAYOUTS, SCRAMBLED, image_modes};
use crate::model::transfer_presets::{base, steps};
use crate::recipe::builder::{Levels, OUT};
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::Group;

pub fn add(suite: &mut Suite) {
    layouts(suite);
    packed_rows(suite);
    slices(suite);
    layouts_under_transfer(suite);
    // The offset takes a driver off the fast path on which some hang.
    let path = Path::new(Read, encoding(gl::STENCIL_INDEX, gl::BITMAP), false);
    suite.add(path.name("store.skip_pixels.under_offset"), (path.function(), Packing), move |b| {
        Path { levels: Levels::Steps(1), ..path }.sized(5, 1).run(b, |b| {
            b.transfer(gl::INDEX_OFFSET, 1.0);
            b.store(gl::PACK_SKIP_PIXELS, 2);
        });
    });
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

/// The distance between slices is worked out apart from that between rows, with its own padding.
fn slices(suite: &mut Suite) {
    for format in [gl::LUMINANCE, gl::RGB] {
        for (internal_format, width) in
            [1, 2, 3].into_iter().flat_map(|it| [(format, it), (gl::RGBA8, it)])
        {
            let path = Path::new(Sub3D, encoding(format, gl::UNSIGNED_BYTE), false).sized(width, 3);
            let path = Path { internal_format, ..path };
            let name = path.name(format_args!("store.width_{width}.{}", word(internal_format)));
            suite.add(name, (path.function(), Packing), move |b| path.run(b, |_| {}));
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
    }
}

/// Any transfer step takes a driver off its fast path, and the slow one has its own addressing.
fn layouts_under_transfer(suite: &mut Suite) {
    let has_memory = |path: &Path| !path.consumer.copies() && path.consumer != GetTex;
    // Colour indices always go through their maps, so the plain layout cases do for them.
    let paths = Path::all_transferred()
        .filter(|path| has_memory(path) && path.group() != Group::ColorIndex);
    for path in paths.filter(|path| !path.offscreen) {
        for preset in steps(path.group()) {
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
