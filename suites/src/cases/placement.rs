//! Where pixels land: the raster position, zoom, clipping, the fragment tests, and glBitmap.

use super::Suite;
use super::builder::{Builder, Levels, OUT, ndc};
use super::images::image_modes;
use super::pairs::raster_outside;
use super::path::Consumer::{Copy, Draw, Read};
use super::path::{DESTINATION, Path, encoding, plain};
use super::presets::{self, LAYOUTS, SCRAMBLED, arithmetic, base};
use super::stipple::{FRAMEBUFFERS, index_changes};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Arg, Encoding, Group};

type Setting = fn(&mut Builder);

/// State that decides where, or whether, a fragment is written.
#[rustfmt::skip]
const PLACEMENTS: [(&str, Setting); 12] = [
    ("at_origin", |b| b.raster(0, 0)),
    ("past_top_right", |b| b.raster(61, 62)),
    ("between_pixels", |b| b.call(RasterPos2f { x: ndc(9.25), y: ndc(5.75) })),
    ("past_bottom_left", |b| raster_outside(b, -2, -1)),
    ("window_pos", |b| b.call(WindowPos2i { x: -1, y: 17 })),
    ("invalid_position", |b| b.call(RasterPos2f { x: -1.0625, y: 0.0 })),
    ("scissor", |b| b.calls([Enable { cap: gl::SCISSOR_TEST }, Scissor { x: 10, y: 6, width: 3, height: 9 }])),
    ("color_mask", |b| b.call(ColorMask { red: 0, green: 1, blue: 1, alpha: 0 })),
    ("stencil_mask", |b| b.call(StencilMask { mask: 0x3C })),
    ("depth_mask", |b| { b.write_depth(); b.call(DepthMask { flag: 0 }); }),
    ("depth_test_fails", |b| b.calls([Enable { cap: gl::DEPTH_TEST }, DepthFunc { func: gl::NEVER }])),
    ("depth_test_passes", |b| b.calls([Enable { cap: gl::DEPTH_TEST }, DepthFunc { func: gl::LEQUAL }])),
];

const ZOOMS: [(&str, f32, f32); 9] = [
    ("2_2", 2.0, 2.0),
    ("3_1", 3.0, 1.0),
    ("1_4", 1.0, 4.0),
    ("mirror_x", -1.0, 1.0),
    ("mirror_y", 1.0, -1.0),
    ("mirror_both_2_3", -2.0, -3.0),
    ("clipped", 13.0, 2.0),
    ("zero", 0.0, 1.0),
    ("zero_y", 1.0, 0.0),
];

pub(super) fn add(suite: &mut Suite) {
    for path in Path::all_plain() {
        if path.consumer.draws() {
            drawn(suite, path);
        } else {
            suite.add(path.name("ignores_zoom_and_masks"), (path.function(), Values), move |b| {
                path.run(b, |b| {
                    base(path.group()).apply(b, &path);
                    b.call(PixelZoom { x: 2.0, y: -1.0 });
                    PLACEMENTS[6..9].iter().for_each(|(_, setting)| setting(b));
                });
            });
        }
        if path.consumer == Read {
            suite.add(
                format_args!("initial.framebuffer.{}", path.label()),
                (path.function(), Values),
                move |b| {
                    b.offscreen(path.offscreen);
                    let call = path.call(b);
                    b.call(call);
                },
            );
            read_after_clear(suite, path);
        }
    }
    for (framebuffer, offscreen) in FRAMEBUFFERS {
        bitmaps(suite, framebuffer, offscreen);
    }
}

fn drawn(suite: &mut Suite, path: Path) {
    let zooms = ZOOMS.map(|(name, x, y)| (format!("zoom.{name}"), None, Some(PixelZoom { x, y })));
    let placements =
        PLACEMENTS.map(|(name, setting)| (format!("placement.{name}"), Some(setting), None));
    for (topic, setting, zoom) in zooms.into_iter().chain(placements) {
        suite.add(path.name(topic), (path.function(), Values), move |b| {
            path.run(b, |b| {
                base(path.group()).apply(b, &path);
                setting.iter().for_each(|setting| setting(b));
                if let Some(zoom) = zoom.clone() {
                    b.raster(14, 12);
                    b.call(zoom);
                }
            });
        });
    }
    let preset = arithmetic(path.group());
    suite.add(
        path.name(format_args!("zoom.with_{}", preset.name)),
        (path.function(), Values),
        move |b| {
            preset.suit(path).run(b, |b| {
                preset.apply(b, &path);
                b.call(PixelZoom { x: 2.0, y: 3.0 });
            });
        },
    );
    if path.consumer == Draw {
        suite.add(path.name("zoom.with_store_modes"), (path.function(), Packing), move |b| {
            path.run(b, |b| {
                base(path.group()).apply(b, &path);
                b.store_all(false, [0, 0, 9, 1, 2, 2]);
                b.call(PixelZoom { x: 2.0, y: -1.0 });
            });
        });
    }
    // Every centre lies on an edge between two groups, and must get one of them.
    suite.add(path.name("placement.on_centres"), (path.function(), Values), move |b| {
        path.run(b, |b| {
            base(path.group()).apply(b, &path);
            b.call(RasterPos2f { x: ndc(9.5), y: ndc(5.5) });
        });
    });
    let halvings = [
        ("x", 4, 0.0, 0.5, 1.0),
        ("y", 4, 0.0, 1.0, 0.5),
        ("of_odd_height", 3, 0.0, 1.0, 0.5),
        ("between_pixels", 4, 0.25, 0.5, 0.5),
    ];
    let count = if path.group() == Group::Color { 4 } else { 2 };
    for (name, height, fraction, x, y) in halvings.into_iter().take(count) {
        suite.add(
            path.name(format_args!("zoom.half_{name}")),
            (path.function(), Values),
            move |b| {
                path.sized(8, height).run(b, |b| {
                    base(path.group()).apply(b, &path);
                    b.call(RasterPos2f { x: ndc(9.0 + fraction), y: ndc(5.0 + fraction) });
                    b.call(PixelZoom { x, y });
                });
            },
        );
    }
    // Drivers cut an image into spans, or into textures of their largest size.
    if path.consumer == Draw && path.group() != Group::ColorIndex {
        for (name, size, corner) in [("wide", (2100, 1), (-2060, 5)), ("tall", (2, 300), (9, -250))]
        {
            suite.add(
                path.name(format_args!("placement.far_end_of_{name}")),
                (path.function(), Values),
                move |b| {
                    Path { levels: Levels::Steps(4), size, ..path }
                        .run(b, |b| raster_outside(b, corner.0, corner.1));
                },
            );
        }
    }
    if path.group() == Group::Depth {
        suite.add(path.name("raster_color"), (path.function(), Values), move |b| {
            path.run(b, |b| {
                b.call(Color4f { red: 0.25, green: 1.0, blue: 0.0, alpha: 0.75 });
                b.raster(DESTINATION.0, DESTINATION.1);
                b.call(Color3f { red: 1.0, green: 0.0, blue: 1.0 });
            });
        });
        suite.add(path.name("depth_test_off"), (path.function(), Values), move |b| {
            path.run(b, |b| b.call(Disable { cap: gl::DEPTH_TEST }))
        });
    }
    if path.consumer == Copy {
        suite.add(path.name("source_past_edge"), (path.function(), Values), move |b| {
            path.prepare(b);
            let call = path.sized(46, 3).call(b);
            b.call(call);
        });
    }
}

/// Reads that need no drawing call, and reads at the window's edges.
fn read_after_clear(suite: &mut Suite, path: Path) {
    let group = path.group();
    for preset in presets::base_and_steps(group) {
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

fn bitmaps(suite: &mut Suite, framebuffer: &str, offscreen: bool) {
    let mut add = |topic: String,
                   size: (i32, i32),
                   set_up: Box<dyn Fn(&mut Builder) + Send + Sync>| {
        let aspect = if topic.starts_with("store.") { Packing } else { Values };
        suite.add(format_args!("bitmap.{topic}.{framebuffer}"), ("glBitmap", aspect), move |b| {
            b.offscreen(offscreen);
            b.raster(DESTINATION.0, DESTINATION.1);
            set_up(b);
            let call = b.bitmap(size.0, size.1);
            b.call(call);
        });
    };
    for size in [(1, 9), (7, 3), (8, 8), (9, 2), (32, 32), (33, 5), (50, 40)] {
        add(format!("size_{}_{}", size.0, size.1), size, Box::new(|_| {}));
    }
    for (name, modes) in LAYOUTS {
        add(format!("store.{name}"), (19, 5), Box::new(move |b| b.store_all(false, modes)));
    }
    add(
        "store.lsb_first_skip_pixels".into(),
        (19, 5),
        Box::new(|b| b.store_all(false, [0, 1, 0, 0, 5, 4])),
    );
    add("store.ignores_others".into(), (19, 5), Box::new(|b| b.store_all(true, SCRAMBLED)));
    add("store.ignores_image_modes".into(), (19, 5), Box::new(|b| image_modes(b, false)));
    for (name, setting) in PLACEMENTS {
        add(format!("placement.{name}"), (19, 5), Box::new(setting));
    }
    for (name, calls) in index_changes() {
        add(format!("ignores_{name}"), (19, 5), Box::new(move |b| b.calls(calls.clone())));
    }
    add("ignores_zoom".into(), (19, 5), Box::new(|b| b.call(PixelZoom { x: 2.0, y: -1.0 })));
    let raster_color = |b: &mut Builder| {
        b.call(Color4ub { red: 255, green: 90, blue: 0, alpha: 170 });
        b.raster(DESTINATION.0, DESTINATION.1);
        b.call(Color3f { red: 0.0, green: 0.0, blue: 1.0 });
    };
    add("raster_color".into(), (19, 5), Box::new(raster_color));

    for (name, param, value) in [
        ("origin_x", "xorig", 3.5),
        ("origin_y", "yorig", 2.25),
        ("advance_x", "xmove", 21.0),
        ("advance_y", "ymove", 7.0),
        ("advance_back", "xmove", -9.0),
        ("advance_fraction", "xmove", 9.75),
    ] {
        suite.add(format_args!("bitmap.{name}.{framebuffer}"), ("glBitmap", Values), move |b| {
            b.offscreen(offscreen);
            b.raster(DESTINATION.0 + 3, DESTINATION.1);
            for _ in 0..2 {
                let call = b.bitmap(8, 5).with(param, Arg::Number(value));
                b.calls(call);
            }
            let pixels = b.image((2, 2), encoding(gl::RGB, gl::UNSIGNED_BYTE), Levels::Any);
            b.call(DrawPixels {
                width: 2,
                height: 2,
                format: gl::RGB,
                ty: gl::UNSIGNED_BYTE,
                pixels,
            });
        });
    }
}
