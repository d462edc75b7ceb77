//! The small topics of `CALL.*`: sizes, luminance, precision, levels, depth fragments, stored
//! depths, and reads of a cleared window and at its edges.

use crate::model::consumer::Consumer::{self, *};
use crate::model::image_path::{DESTINATION, Path, encoding, memory_paths, plain};
use crate::model::transfer_presets::base_and_steps;
use crate::recipe::builder::{Levels, OUT};
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Encoding, Group, Type};
use pixelproof_oracle::{Element, gl};

pub fn add(suite: &mut Suite) {
    sizes(suite);
    luminance(suite);
    textures(suite);
    drawn(suite);
    stored_depths(suite);
    for path in Path::all_plain().filter(|path| path.consumer == Read) {
        read_after_clear(suite, path);
    }
}

fn sizes(suite: &mut Suite) {
    // Drivers convert in spans, and switch paths by size.
    for path in Path::all_plain().filter(|path| {
        !path.offscreen && matches!(path.consumer, Tex1D | Tex2D | Draw | Read | Consumer::Copy)
    }) {
        let path = if path.consumer.has_texture() { path.sized(64, 2) } else { path.sized(41, 7) };
        for preset in base_and_steps(path.group()) {
            suite.add(
                path.name(format_args!("large.{}", preset.name)),
                (path.function(), Values),
                move |b| preset.run(b, path),
            );
        }
    }
    for path in Path::all_plain().filter(|path| !path.offscreen && path.consumer != GetTex) {
        let sizes = [("empty", 0, 0), ("no_columns", 0, 2), ("no_rows", 2, 0)];
        // An image of one dimension has no height to leave out.
        let has_rows = !path.consumer.is_1d();
        for (topic, width, height) in sizes.into_iter().take(if has_rows { 3 } else { 1 }) {
            suite.add(path.name(topic), (path.function(), Values), move |b| {
                path.prepare(b);
                let call = path.sized(width, height).call(b);
                b.checked(call);
            });
        }
    }
}

fn luminance(suite: &mut Suite) {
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

fn textures(suite: &mut Suite) {
    // Sixteen bits show what eight would round away.
    for ty in Type::ALL.iter().filter(|ty| ty.widths().is_none() && **ty != Type::BITMAP) {
        let levels = if ty.element() == Element::Float { Levels::Any } else { Levels::Wide };
        let path = Path {
            internal_format: gl::RGBA16,
            levels,
            ..Path::new(Tex2D, encoding(gl::RGBA, ty.gl), false)
        };
        for preset in base_and_steps(Group::Color) {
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
        for preset in base_and_steps(Group::Color) {
            suite.add(
                path.name(format_args!("level_2.{}", preset.name)),
                (path.function(), Values),
                move |b| preset.run(b, Path { level: 2, ..path }),
            );
        }
    }
}

fn drawn(suite: &mut Suite) {
    for path in Path::all_plain().filter(|path| path.consumer.draws()) {
        if path.group() == Group::Depth {
            suite.add(path.name("raster_color"), (path.function(), Values), move |b| {
                path.run(b, |b| {
                    b.call(Color4f { red: 0.25, green: 1.0, blue: 0.0, alpha: 0.75 });
                    b.raster(DESTINATION.0, DESTINATION.1);
                    b.call(Color3f { red: 1.0, green: 0.0, blue: 1.0 });
                });
            });
            // No two components are equal, and a zoom copies them one by one.
            suite.add(path.name("raster_color.zoomed"), (path.function(), Values), move |b| {
                path.run(b, |b| {
                    b.call(Color4f { red: 0.25, green: 1.0, blue: 0.5, alpha: 0.75 });
                    b.raster(DESTINATION.0, DESTINATION.1);
                    b.call(PixelZoom { x: 2.0, y: 3.0 });
                });
            });
            suite.add(path.name("depth_test_off"), (path.function(), Values), move |b| {
                path.run(b, |b| b.call(Disable { cap: gl::DEPTH_TEST }))
            });
        }
        if path.consumer == Consumer::Copy {
            suite.add(path.name("source_past_edge"), (path.function(), Values), move |b| {
                path.prepare(b);
                let call = path.sized(46, 3).call(b);
                b.call(call);
            });
        }
    }
}

/// Depths that a driver could copy into a texture as they are, but for a mode.
fn stored_depths(suite: &mut Suite) {
    let with_stencil = plain(Group::DepthStencil);
    for (encoding, internal_format) in [
        (with_stencil, gl::DEPTH24_STENCIL8),
        (encoding(gl::DEPTH_COMPONENT, gl::UNSIGNED_SHORT), gl::DEPTH_COMPONENT16),
    ] {
        let path = Path { internal_format, ..Path::new(Tex2D, encoding, false) };
        let name = |topic: &str| path.name(format_args!("stored_depths.{topic}"));
        suite.add(name("bias_alone"), (path.function(), Values), move |b| {
            path.run(b, |b| b.transfer(gl::DEPTH_BIAS, -0.25))
        });
        suite.add(name("swapped_and_scaled"), (path.function(), Values), move |b| {
            path.run(b, |b| {
                b.store(gl::UNPACK_SWAP_BYTES, 1);
                b.transfer(gl::DEPTH_SCALE, 0.5);
            })
        });
    }
}

/// Reads that need no drawing call, and reads at the window's edges.
fn read_after_clear(suite: &mut Suite, path: Path) {
    let group = path.group();
    for preset in base_and_steps(group) {
        suite.add(
            path.name(format_args!("after_clear.{}", preset.name)),
            (path.function(), Values),
            move |b| {
                b.offscreen(path.offscreen);
                preset.apply(b, &path);
                b.calls([
                    ClearColor { red: 1.0, green: 0.0, blue: 0.0, alpha: 1.0 },
                    ClearDepth { depth: 0.0 },
                    ClearStencil { stencil: 21 },
                ]);
                b.call(Clear {
                    mask: gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT,
                });
                let call = path.call(b);
                b.call(call);
            },
        );
    }
    for (name, (x, y), corner) in
        [("bottom_left", (-2, -1), (0, 0)), ("top_right", (61, 62), (59, 61))]
    {
        suite.add(path.name(format_args!("past_{name}")), (path.function(), Values), move |b| {
            let drawn = Path { consumer: Draw, encoding: plain(group), ..path };
            drawn.run(b, |b| b.raster(corner.0, corner.1));
            b.store_all(true, [0, 0, 0, 1, 0, 8]);
            let Encoding { format, ty } = path.encoding;
            b.call(ReadPixels {
                x,
                y,
                width: 5,
                height: 3,
                format: format.gl,
                ty: ty.gl,
                pixels: OUT,
            });
        });
    }
}
