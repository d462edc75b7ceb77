//! The stipple: its pattern through memory, and as drawn.

use super::builder::{Builder, INITIAL_MODES, MapType, OUT, ndc, rect};
use super::images::image_modes;
use super::modes::TRANSFER_SETTINGS;
use super::path::Path;
use super::presets::{LAYOUTS, MOVED, SCRAMBLED, base};
use super::{Suite, word};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Encoding, Layout};
use pixelproof_oracle::{Data, Element, Sink, gl};

pub(super) const ENABLE: Call = Enable { cap: gl::POLYGON_STIPPLE };
pub(super) const FRAMEBUFFERS: [(&str, bool); 2] = [("window", false), ("fbo", true)];
/// Covers each bit of the pattern at least once, and starts off its corner.
pub(super) const AREA: [i32; 4] = [5, 3, 46, 41];

pub(super) fn add(suite: &mut Suite) {
    layouts(suite);
    ignored_modes(suite);
    sized_queries(suite);
    for (framebuffer, offscreen) in FRAMEBUFFERS {
        polygons(suite, framebuffer, offscreen);
        other_primitives(suite, framebuffer, offscreen);
    }
    // As a context's first pattern, this one matches any cache that starts as zeros.
    for (framebuffer, offscreen) in FRAMEBUFFERS {
        suite.add(
            format_args!("initial.stipple.replaced_by_zeros.{framebuffer}"),
            ("glPolygonStipple", Values),
            move |b| {
                b.offscreen(offscreen);
                b.calls([
                    PolygonStipple { mask: Data::from_bytes(Element::Ubyte, &[0; 128]).into() },
                    ENABLE,
                    rect(AREA),
                ]);
            },
        );
    }
    suite.add("initial.stipple.pattern", ("glGetPolygonStipple", Values), |b| {
        b.call(GetPolygonStipple { mask: OUT })
    });
    suite.add("initial.stipple.disabled", ("glIsEnabled", Values), |b| {
        b.call(IsEnabled { cap: gl::POLYGON_STIPPLE })
    });
    for path in Path::all_plain().filter(|path| path.consumer.draws()) {
        suite.add(path.name("ignores_stipple"), (path.function(), Values), move |b| {
            path.run(b, |b| {
                base(path.group()).apply(b, &path);
                b.stipple();
                b.call(ENABLE);
            });
        });
    }
}

fn get(fill: u8) -> Call {
    GetPolygonStipple { mask: Sink::Filled(fill) }
}

fn layouts(suite: &mut Suite) {
    for (lsb, alignment) in
        [0, 1].into_iter().flat_map(|lsb| [1, 2, 4, 8].map(|alignment| (lsb, alignment)))
    {
        for (row_length, skip_pixels) in [
            (0, 0),
            (0, 8),
            (33, 0),
            (33, 1),
            (40, 3),
            (40, 8),
            (48, 13),
            (65, 31),
            (72, 0),
            (72, 37),
        ] {
            for skip_rows in [0, 3] {
                let modes = [0, lsb, row_length, skip_rows, skip_pixels, alignment];
                let order = if lsb == 0 { "msb" } else { "lsb" };
                let name = format!(
                    "{order}.alignment_{alignment}.row_length_{row_length}.skip_{skip_pixels}_{skip_rows}"
                );
                suite.add(
                    format_args!("stipple.unpack.{name}"),
                    ("glPolygonStipple", Packing),
                    move |b| {
                        b.store_all(false, modes);
                        b.stipple();
                    },
                );
                suite.add(
                    format_args!("stipple.pack.{name}"),
                    ("glGetPolygonStipple", Packing),
                    move |b| {
                        b.stipple();
                        b.store_all(true, modes);
                        // Ones beside the pattern in a shared byte are the subject of cases of their own.
                        b.calls(
                            [get(0x00)]
                                .into_iter()
                                .chain((skip_pixels % 8 == 0).then(|| get(0xFF))),
                        );
                    },
                );
            }
        }
    }
    for (order, lsb) in [("msb", 0), ("lsb", 1)] {
        for skip_pixels in [1, 4, 7] {
            suite.add(
                format_args!("stipple.pack.shared_byte.{order}.skip_{skip_pixels}"),
                ("glGetPolygonStipple", Packing),
                move |b| {
                    b.stipple();
                    b.store_all(true, [0, lsb, 40, 0, skip_pixels, 1]);
                    b.call(get(0xFF));
                },
            );
        }
        suite.add(
            format_args!("stipple.pack.shared_byte.{order}.between_rows"),
            ("glGetPolygonStipple", Packing),
            move |b| {
                b.stipple();
                b.store_all(true, [0, lsb, 0, 0, 3, 4]);
                b.call(get(0x00));
            },
        );
        suite.add(
            format_args!("stipple.unpack.overlapping_rows.{order}"),
            ("glPolygonStipple", Packing),
            move |b| {
                b.store_all(false, [0, lsb, 16, 0, 0, 1]);
                b.stipple();
            },
        );
    }
    for (name, modes) in LAYOUTS {
        suite.add(
            format_args!("stipple.crossed.{name}"),
            ("glGetPolygonStipple", Packing),
            move |b| {
                b.store_all(false, modes);
                b.store_all(true, SCRAMBLED);
                b.stipple();
                b.call(get(0x5A));
            },
        );
    }
    for (name, byte) in [("zeros", 0x00), ("ones", 0xFF)] {
        suite.add(
            format_args!("stipple.replace.{name}"),
            ("glGetPolygonStipple", Values),
            move |b| {
                b.stipple();
                b.calls([
                    PolygonStipple { mask: Data::from_bytes(Element::Ubyte, &[byte; 128]).into() },
                    get(!byte),
                ]);
            },
        );
    }
}

/// Modes under which a colour index of 0 or 1 would come out changed.
pub(super) fn index_changes() -> impl Iterator<Item = (String, Vec<Call>)> {
    let modes = TRANSFER_SETTINGS
        .into_iter()
        .take(6)
        .map(|(pname, param)| (word(pname), vec![PixelTransferf { pname, param }]));
    let inverting = MapType::Fv.set(gl::PIXEL_MAP_I_TO_I, 2, [1.0, 0.0]);
    modes.chain([
        ("shift_right".into(), vec![PixelTransferi { pname: gl::INDEX_SHIFT, param: -1 }]),
        ("index_map".into(), vec![inverting, PixelTransferi { pname: gl::MAP_COLOR, param: 1 }]),
    ])
}

fn ignored_modes(suite: &mut Suite) {
    for (name, calls) in index_changes() {
        let again = calls.clone();
        suite.add(
            format_args!("stipple.unpack.ignores_{name}"),
            ("glPolygonStipple", Values),
            move |b| {
                b.calls(again.clone());
                b.stipple();
            },
        );
        suite.add(
            format_args!("stipple.pack.ignores_{name}"),
            ("glGetPolygonStipple", Values),
            move |b| {
                b.stipple();
                b.calls(calls.iter().cloned().chain([get(0xA5)]));
            },
        );
    }
    type Change = fn(&mut Builder, bool);
    let changes: [(&str, Change); 3] = [
        ("swap_bytes", |b, pack| b.store_all(pack, [1, 0, 0, 0, 0, 4])),
        ("other_direction", |b, pack| b.store_all(!pack, SCRAMBLED)),
        ("image_modes", image_modes),
    ];
    for (name, change) in changes {
        suite.add(
            format_args!("stipple.unpack.ignores_{name}"),
            ("glPolygonStipple", Packing),
            move |b| {
                change(b, false);
                b.stipple();
            },
        );
        suite.add(
            format_args!("stipple.pack.ignores_{name}"),
            ("glGetPolygonStipple", Packing),
            move |b| {
                b.stipple();
                change(b, true);
                b.call(get(0xA5));
            },
        );
    }
}

fn sized_queries(suite: &mut Suite) {
    for (function, entry_point, arb) in
        [("getn", "glGetnPolygonStipple", false), ("getn_arb", "glGetnPolygonStippleARB", true)]
    {
        for (layout, modes) in [
            ("tight", INITIAL_MODES),
            ("padded", [0, 0, 0, 0, 0, 8]),
            ("moved", MOVED),
            ("bit_offset", [0, 1, 40, 0, 3, 1]),
        ] {
            type Size = fn(i32) -> i32;
            let sizes: [(&str, Size); 6] = [
                ("exact", |n| n),
                ("spare", |n| n + 64),
                ("one_short", |n| n - 1),
                ("128", |_| 128),
                ("zero", |_| 0),
                ("negative", |_| -1),
            ];
            for (size_name, size) in sizes {
                let extent = Layout::new(32, 32, Encoding::BITS, modes).extent() as i32;
                let aspect = if size(extent) < extent { Errors } else { Packing };
                suite.add(
                    format_args!("stipple.{function}.{layout}.{size_name}"),
                    (entry_point, aspect),
                    move |b| {
                        b.stipple();
                        b.store_all(true, modes);
                        let (buf_size, mask) = (
                            size(b.layout(true, (32, 32), Encoding::BITS).extent() as i32),
                            Sink::Filled(0),
                        );
                        b.checked(if arb {
                            GetnPolygonStippleARB { buf_size, mask }
                        } else {
                            GetnPolygonStipple { buf_size, mask }
                        });
                    },
                );
            }
        }
    }
}

/// A primitive through window positions.
fn primitive(b: &mut Builder, mode: u32, points: impl IntoIterator<Item = [f32; 2]>) {
    b.call(Begin { mode });
    b.calls(points.into_iter().map(|[x, y]| Vertex2f { x: ndc(x), y: ndc(y) }));
    b.call(End {});
}

fn corners(inset: f32) -> [[f32; 2]; 4] {
    let [x1, y1, x2, y2] = AREA.map(|edge| edge as f32 + inset);
    [[x1, y1], [x2, y1], [x2, y2], [x1, y2]]
}

/// Adds a case that starts on a framebuffer with a new pattern, enabled.
fn stippled(
    suite: &mut Suite,
    name: String,
    offscreen: bool,
    draw: impl Fn(&mut Builder) + Send + Sync + 'static,
) {
    suite.add(name, ("glPolygonStipple", Values), move |b| {
        b.offscreen(offscreen);
        b.stipple();
        b.call(ENABLE);
        draw(b);
    });
}

fn polygons(suite: &mut Suite, framebuffer: &str, offscreen: bool) {
    let name = |topic: &str| format!("stipple.draw.{topic}.{framebuffer}");
    let areas = [
        ("whole", [0, 0, 64, 64]),
        ("first_tile", [0, 0, 32, 32]),
        ("across_tiles", [29, 27, 37, 39]),
        ("off_corner", AREA),
        ("one_row", [0, 33, 64, 34]),
        ("one_column", [35, 0, 36, 64]),
        ("clipped", [-20, -9, 70, 30]),
        ("back_facing", [46, 3, 5, 41]),
    ];
    for (topic, area) in areas {
        stippled(suite, name(topic), offscreen, move |b| b.call(rect(area)));
    }
    stippled(suite, name("integer_rect"), offscreen, |b| {
        b.call(Recti { x1: -1, y1: -1, x2: 1, y2: 0 })
    });
    let orders: [(&str, u32, &[usize]); 6] = [
        ("triangles", gl::TRIANGLES, &[0, 1, 2, 0, 2, 3]),
        ("triangle_strip", gl::TRIANGLE_STRIP, &[0, 1, 3, 2]),
        ("triangle_fan", gl::TRIANGLE_FAN, &[0, 1, 2, 3]),
        ("quads", gl::QUADS, &[0, 1, 2, 3]),
        ("quad_strip", gl::QUAD_STRIP, &[0, 1, 3, 2]),
        ("polygon", gl::POLYGON, &[0, 1, 2, 3]),
    ];
    for (topic, mode, order) in orders {
        stippled(suite, name(topic), offscreen, move |b| {
            primitive(b, mode, order.iter().map(|at| corners(0.0)[*at]))
        });
    }
    type Between = fn(&mut Builder);
    let settings: [(&str, Between); 9] = [
        ("disabled_again", |b| b.call(Disable { cap: gl::POLYGON_STIPPLE })),
        ("depth", |b| b.write_depth()),
        ("depth_only", |b| {
            b.write_depth();
            b.call(ColorMask { red: 0, green: 0, blue: 0, alpha: 0 });
        }),
        ("color_mask", |b| b.call(ColorMask { red: 0, green: 1, blue: 1, alpha: 0 })),
        ("scissor", |b| {
            b.calls([
                Enable { cap: gl::SCISSOR_TEST },
                Scissor { x: 11, y: 7, width: 30, height: 20 },
            ])
        }),
        ("over_color", |b| {
            b.calls([
                ClearColor { red: 0.0, green: 1.0, blue: 0.0, alpha: 1.0 },
                Clear { mask: gl::COLOR_BUFFER_BIT },
                Color3f { red: 1.0, green: 0.0, blue: 1.0 },
            ])
        }),
        ("ignores_store_modes", |b| b.store_all(false, SCRAMBLED)),
        ("ignores_transfer_modes", |b| {
            TRANSFER_SETTINGS.into_iter().for_each(|(pname, value)| b.transfer(pname, value))
        }),
        ("ignores_zoom", |b| b.call(PixelZoom { x: 2.0, y: -1.0 })),
    ];
    for (topic, setting) in settings {
        stippled(suite, name(topic), offscreen, move |b| {
            setting(b);
            b.call(rect(AREA));
        });
    }
    suite.add(name("never_enabled"), ("glPolygonStipple", Values), move |b| {
        b.offscreen(offscreen);
        b.stipple();
        b.call(rect(AREA));
    });
    suite.add(name("initial_pattern"), ("glEnable", Values), move |b| {
        b.offscreen(offscreen);
        b.calls([ENABLE, rect(AREA)]);
    });
    for (layout, modes) in LAYOUTS {
        suite.add(name(&format!("unpacked_{layout}")), ("glPolygonStipple", Packing), move |b| {
            b.offscreen(offscreen);
            b.call(ENABLE);
            b.store_all(false, modes);
            b.stipple();
            b.call(rect(AREA));
        });
    }
}

fn other_primitives(suite: &mut Suite, framebuffer: &str, offscreen: bool) {
    let name = |topic: &str| format!("stipple.not_applied.{topic}.{framebuffer}");
    stippled(suite, name("points"), offscreen, |b| {
        primitive(b, gl::POINTS, (0..24).map(|nth| [2.5 + 2.0 * nth as f32, 7.5 + nth as f32]));
    });
    for (topic, mode) in
        [("lines", gl::LINES), ("line_strip", gl::LINE_STRIP), ("line_loop", gl::LINE_LOOP)]
    {
        stippled(suite, name(topic), offscreen, move |b| primitive(b, mode, corners(0.5)));
    }
    for (topic, mode) in [("polygon_mode_line", gl::LINE), ("polygon_mode_point", gl::POINT)] {
        suite.add(name(topic), ("glPolygonStipple", Values), move |b| {
            b.offscreen(offscreen);
            b.call(PolygonStipple { mask: Data::from_bytes(Element::Ubyte, &[0; 128]).into() });
            b.calls([ENABLE, PolygonMode { face: gl::FRONT_AND_BACK, mode }]);
            primitive(b, gl::QUADS, corners(0.5));
        });
    }
    stippled(suite, name("lines_after_polygon"), offscreen, |b| {
        b.call(rect([0, 48, 40, 60]));
        primitive(b, gl::LINES, corners(0.5));
    });
    stippled(suite, name("bitmap"), offscreen, |b| {
        b.raster(9, 5);
        let call = b.bitmap(21, 7);
        b.call(call);
    });
    for (topic, scissor) in [("clear", false), ("scissored_clear", true)] {
        stippled(suite, name(topic), offscreen, move |b| {
            if scissor {
                b.calls([
                    Enable { cap: gl::SCISSOR_TEST },
                    Scissor { x: 11, y: 7, width: 30, height: 20 },
                ]);
            }
            b.calls([
                ClearColor { red: 1.0, green: 0.0, blue: 1.0, alpha: 1.0 },
                ClearDepth { depth: 0.0 },
                ClearStencil { stencil: 0x15A },
            ]);
            b.call(Clear {
                mask: gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT,
            });
        });
    }
}
