//! The same call twice, with one piece of state changed in between, to expose stale caches.

use super::builder::{Builder, INITIAL_MODES, MapType, OUT, rect};
use super::path::{Consumer, DESTINATION, Path, encoding};
use super::presets::{self, base, lookup};
use super::routes::ROUTES;
use super::stipple::{ENABLE, FRAMEBUFFERS};
use super::{Suite, word};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Group, PixelMap};
use pixelproof_oracle::{Data, Element, gl};

/// Changes of one store mode, each from a layout that needs at least as much memory.
const STORE_CHANGES: [(&str, [u32; 6], [u32; 6]); 6] = [
    ("alignment", [0, 0, 0, 0, 0, 8], [0, 0, 0, 0, 0, 1]),
    ("row_length", [0, 0, 41, 0, 0, 4], INITIAL_MODES),
    ("skip_rows", [0, 0, 0, 1, 0, 4], INITIAL_MODES),
    ("skip_pixels", [0, 0, 0, 0, 8, 4], INITIAL_MODES),
    ("swap_bytes", INITIAL_MODES, [1, 0, 0, 0, 0, 4]),
    ("lsb_first", INITIAL_MODES, [0, 1, 0, 0, 0, 4]),
];

/// Makes a call, lets `change` change the state, and makes it again beside the first.
fn twice(b: &mut Builder, call: Call, draws: bool, change: impl FnOnce(&mut Builder)) {
    b.call(call.clone());
    change(b);
    if draws {
        b.raster(DESTINATION.0, DESTINATION.1 + 12);
    }
    b.call(call);
}

pub(super) fn add(suite: &mut Suite) {
    Path::all_transferred().for_each(|path| transfers(suite, path));
    let encodings = [(gl::RGB, gl::UNSIGNED_SHORT), (gl::COLOR_INDEX, gl::BITMAP)];
    let paths = encodings.into_iter().flat_map(|(format, ty)| Path::all(encoding(format, ty)));
    for path in paths.filter(|path| !path.consumer.copies()) {
        let idle = if path.group() == Group::Color { "lsb_first" } else { "swap_bytes" };
        for (name, first, second) in STORE_CHANGES.into_iter().filter(|(name, ..)| *name != idle) {
            suite.add(
                path.name(format_args!("history.{name}")),
                (path.function(), Packing),
                move |b| {
                    path.prepare(b);
                    base(path.group()).apply(b, &path);
                    b.store_all(path.consumer.packs(), first);
                    let call = path.call(b);
                    twice(b, call, path.consumer.draws(), |b| {
                        b.store_all(path.consumer.packs(), second)
                    });
                },
            );
        }
    }
    bits(suite);
    near_repeats(suite);
    for (map, ty) in PixelMap::ALL.into_iter().flat_map(|map| MapType::ALL.map(|ty| (map, ty))) {
        suite.add(
            format_args!("history.map.{}.{}", word(map.gl()), ty.name()),
            (ty.setter(), Values),
            move |b| {
                let get = if map.holds_indices() { MapType::Fv } else { ty };
                let first = b.table(map, ty, 4);
                let (second, by_float) = (b.table(map, ty, 4), b.table(map, MapType::Fv, 4));
                [first.clone(), second, first.clone(), by_float, first]
                    .into_iter()
                    .for_each(|set| b.calls([set, get.get(map.gl())]));
            },
        );
    }
}

/// A driver that skips a call which changes nothing may not compare all of it.
fn near_repeats(suite: &mut Suite) {
    for (map, ty) in PixelMap::ALL.into_iter().flat_map(|map| MapType::ALL.map(|ty| (map, ty))) {
        suite.add(
            format_args!("history.map.{}.near_repeat.{}", word(map.gl()), ty.name()),
            (ty.setter(), Values),
            move |b| {
                let one = if map.holds_indices() { 1.0 } else { ty.one() };
                // The size, and which entry is one: the last, the first, and then those of a prefix.
                for (size, at) in [(32, 32), (32, 31), (32, 32), (32, 0), (16, 0), (32, 0)] {
                    let entries = (0..size).map(|nth| if nth == at { one } else { 0.0 });
                    b.calls([ty.set(map.gl(), size, entries), MapType::Fv.get(map.gl())]);
                }
            },
        );
    }
    for (name, at) in [("first_byte", 0), ("middle_byte", 70), ("last_byte", 127)] {
        for (framebuffer, offscreen) in FRAMEBUFFERS {
            suite.add(
                format_args!("history.stipple.new_{name}.{framebuffer}"),
                ("glPolygonStipple", Values),
                move |b| {
                    b.offscreen(offscreen);
                    b.call(ENABLE);
                    let mut bytes = b.bytes(128);
                    for left in [0, 32] {
                        let mask = Data::from_bytes(Element::Ubyte, &bytes).into();
                        b.calls([PolygonStipple { mask }, rect([left, 0, left + 32, 32])]);
                        bytes[at] = !bytes[at];
                    }
                },
            );
        }
    }
}

fn transfers(suite: &mut Suite, path: Path) {
    let (group, draws) = (path.group(), path.consumer.draws());
    type Change = Box<dyn Fn(&mut Builder) + Send + Sync>;
    let mut add = |topic: String, path: Path, before: Change, between: Change| {
        suite.add(
            path.name(format_args!("history.{topic}")),
            (path.function(), Values),
            move |b| {
                path.prepare(b);
                before(b);
                let call = path.call(b);
                twice(b, call, draws, &between);
            },
        );
    };
    let plain = base(group);
    let set_plain = move || -> Change { Box::new(move |b| plain.apply(b, &path)) };
    for preset in presets::steps(group) {
        let path = preset.suit(path);
        let maps_only = move |b: &mut Builder| {
            preset.set_mask(b, &path);
            preset.set_maps(b);
        };
        add(
            format!("{}_on", preset.name),
            path,
            Box::new(maps_only),
            Box::new(move |b| preset.set_modes(b)),
        );
        let switch_off = move |b: &mut Builder| preset.clear_modes(b);
        add(
            format!("{}_off", preset.name),
            path,
            Box::new(move |b| preset.apply(b, &path)),
            Box::new(switch_off),
        );
    }
    if let Some(preset) = lookup(group).or((group == Group::ColorIndex).then_some(plain)) {
        let maps: &[PixelMap] = match group {
            Group::Color => &[PixelMap::RtoR, PixelMap::GtoG],
            Group::ColorIndex => &[PixelMap::ItoR, PixelMap::ItoA],
            _ => &[PixelMap::StoS],
        };
        // One map gets new entries, and the other a new size as well; each type has a path of its own.
        let (same, other) = if group == Group::Color { (4, 7) } else { (16, 4) };
        for (nth, ty) in MapType::ALL.into_iter().enumerate() {
            let (map, size) =
                (maps[nth % maps.len()], if ty == MapType::Uiv { other } else { same });
            let replace = move |b: &mut Builder| {
                let call = b.table(map, ty, size);
                b.call(call);
            };
            add(
                format!("new_entries_{}", ty.name()),
                preset.suit(path),
                Box::new(move |b| preset.apply(b, &path)),
                Box::new(replace),
            );
        }
        if matches!(path.consumer, Consumer::Read | Consumer::Tex2D) && !path.offscreen {
            let maps = match group {
                Group::Color => &PixelMap::ALL[6..],
                Group::ColorIndex => &PixelMap::ALL[2..6],
                _ => maps,
            };
            let ways = MapType::ALL.into_iter().flat_map(|ty| ROUTES.map(|route| (ty, route)));
            for ((ty, (name, route)), map) in
                ways.flat_map(|way| maps.iter().map(move |map| (way, *map)))
            {
                let replace = move |b: &mut Builder| {
                    let call = b.table(map, ty, same);
                    route(b, call);
                };
                add(
                    format!("new_{}.{name}.{}", word(map.gl()), ty.name()),
                    preset.suit(path),
                    Box::new(move |b| preset.apply(b, &path)),
                    Box::new(replace),
                );
            }
        }
    }
    if matches!(group, Group::Color | Group::Depth) {
        let pname = if group == Group::Color { gl::GREEN_SCALE } else { gl::DEPTH_SCALE };
        add(
            "new_scale".into(),
            path.for_transfer(),
            Box::new(move |b| b.transfer(pname, 0.75)),
            Box::new(move |b| b.transfer(pname, 0.25)),
        );
    }
    if draws {
        add("zoom".into(), path, set_plain(), Box::new(|b| b.call(PixelZoom { x: 2.0, y: 2.0 })));
    }
    if path.consumer.copies() || path.consumer == Consumer::Read {
        add("new_source".into(), path, set_plain(), Box::new(move |b| path.draw_origin(b)));
    }
    if path.consumer.framebuffers().len() > 1 {
        let other =
            BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: u32::from(!path.offscreen) };
        add(
            "other_framebuffer".into(),
            path,
            set_plain(),
            Box::new(move |b| b.call(other.clone())),
        );
    }
    if path.consumer.unpacks() {
        // The runner hands data of one size over at one address, as a program with one array does.
        suite.add(path.name("history.new_data"), (path.function(), Values), move |b| {
            path.run(b, |b| plain.apply(b, &path));
            let call = path.call(b);
            b.call(call);
        });
    }
}

fn bits(suite: &mut Suite) {
    for (name, first, second) in STORE_CHANGES {
        suite.add(
            format_args!("history.stipple.unpack_{name}"),
            ("glPolygonStipple", Packing),
            move |b| {
                b.store_all(false, first);
                let call = b.pattern();
                twice(b, call, false, |b| b.store_all(false, second));
            },
        );
        suite.add(
            format_args!("history.stipple.pack_{name}"),
            ("glGetPolygonStipple", Packing),
            move |b| {
                b.stipple();
                b.store_all(true, first);
                twice(b, GetPolygonStipple { mask: OUT }, false, |b| b.store_all(true, second));
            },
        );
        for (framebuffer, offscreen) in FRAMEBUFFERS {
            suite.add(
                format_args!("history.bitmap.{name}.{framebuffer}"),
                ("glBitmap", Packing),
                move |b| {
                    b.offscreen(offscreen);
                    b.store_all(false, first);
                    let call = b.bitmap(19, 5);
                    twice(b, call, true, |b| b.store_all(false, second));
                },
            );
        }
    }
    suite.add("history.stipple.new_pattern", ("glGetPolygonStipple", Values), |b| {
        b.stipple();
        twice(b, GetPolygonStipple { mask: OUT }, false, |b| b.stipple());
    });
    type Change = fn(&mut Builder);
    const DISABLE: Call = Disable { cap: gl::POLYGON_STIPPLE };
    let changes: [(&str, Change); 5] = [
        ("new_pattern", |b| b.stipple()),
        ("disabled", |b| b.call(DISABLE)),
        ("new_pattern_while_disabled", |b| {
            b.calls([DISABLE, rect([50, 50, 60, 60])]);
            b.stipple();
            b.call(ENABLE);
        }),
        ("to_fbo", |b| b.offscreen(true)),
        ("to_window", |b| b.call(BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 0 })),
    ];
    for (framebuffer, offscreen) in FRAMEBUFFERS {
        for (name, change) in changes.into_iter().filter(|(name, _)| !name.ends_with(framebuffer)) {
            suite.add(
                format_args!("history.stipple.drawn.{name}.{framebuffer}"),
                ("glPolygonStipple", Values),
                move |b| {
                    b.offscreen(offscreen);
                    b.stipple();
                    b.call(ENABLE);
                    twice(b, rect([3, 2, 40, 37]), false, |b| {
                        change(b);
                        b.call(Color3f { red: 1.0, green: 0.0, blue: 0.0 });
                    });
                },
            );
        }
        suite.add(
            format_args!("history.stipple.drawn.enabled.{framebuffer}"),
            ("glPolygonStipple", Values),
            move |b| {
                b.offscreen(offscreen);
                b.stipple();
                twice(b, rect([3, 2, 40, 37]), false, |b| {
                    b.calls([ENABLE, Color3f { red: 1.0, green: 0.0, blue: 0.0 }])
                });
            },
        );
        // Drivers gather small bitmaps and draw them later, by when the state may have changed.
        let later: [(&str, Change); 6] = [
            ("color", |b| b.call(Color3f { red: 0.0, green: 1.0, blue: 0.0 })),
            ("color_mask", |b| b.call(ColorMask { red: 0, green: 1, blue: 0, alpha: 1 })),
            ("scissor", |b| {
                b.calls([
                    Scissor { x: 0, y: 9, width: 20, height: 40 },
                    Enable { cap: gl::SCISSOR_TEST },
                ])
            }),
            ("depth_test", |b| b.write_depth()),
            ("clear", |b| b.call(Clear { mask: gl::COLOR_BUFFER_BIT })),
            ("stipple", |b| b.calls([ENABLE])),
        ];
        for (name, change) in later {
            suite.add(
                format_args!("history.bitmap.{name}.{framebuffer}"),
                ("glBitmap", Values),
                move |b| {
                    b.offscreen(offscreen);
                    b.raster(DESTINATION.0, DESTINATION.1);
                    let call = b.bitmap(19, 5);
                    twice(b, call, true, change);
                },
            );
        }
    }
}
