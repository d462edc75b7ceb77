//! `history.*`: the same map, stipple or bitmap call twice with a change in between, to expose
//! stale caches.

use crate::model::image_path::DESTINATION;
use crate::model::placements::{ENABLE, FRAMEBUFFERS};
use crate::model::routes::{ROUTES, twice};
use crate::model::store_layouts::STORE_CHANGES;
use crate::recipe::builder::{Builder, OUT, rect};
use crate::recipe::case::{Suite, word};
use crate::recipe::map_type::MapType;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::PixelMap;
use pixelproof_oracle::{Data, Element, Source, gl};

pub fn add(suite: &mut Suite) {
    bits(suite);
    near_repeats(suite);
    requeries(suite);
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
        reloads(suite, map, ty);
    }
}

/// A driver that keeps a query's answer must forget it however the state is then set.
fn requeries(suite: &mut Suite) {
    for (route, send) in ROUTES {
        for (map, ty) in [PixelMap::GtoG, PixelMap::ItoB]
            .into_iter()
            .flat_map(|map| MapType::ALL.map(|ty| (map, ty)))
        {
            let name = format!("history.map.{}.requery.{route}.{}", word(map.gl()), ty.name());
            suite.add(name, (ty.get(map.gl()).name(), Values), move |b| {
                for _ in 0..2 {
                    let set = b.table(map, MapType::Fv, 4);
                    send(b, set);
                    b.call(ty.get(map.gl()));
                }
            });
        }
        let name = format_args!("history.stipple.requery.{route}");
        suite.add(name, ("glGetPolygonStipple", Values), move |b| {
            for _ in 0..2 {
                let set = b.pattern();
                send(b, set);
                b.call(GetPolygonStipple { mask: OUT });
            }
        });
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

/// A second table that looks like the first to a driver that skips repeated calls.
fn reloads(suite: &mut Suite, map: PixelMap, ty: MapType) {
    let name = |topic: &str| format!("history.map.{}.{topic}.{}", word(map.gl()), ty.name());
    let target = gl::PIXEL_UNPACK_BUFFER;
    suite.add(name("same_offset"), (ty.setter(), Packing), move |b| {
        let (first, second) = (b.table(map, ty, 4), b.table(map, ty, 4));
        let call = b.through_buffer(&first, 0, 8, 0);
        b.call(call.clone());
        if let Some((_, Source::Client(new))) = second.source() {
            let data = Data::from_bytes(Element::Ubyte, new.bytes()).into();
            b.calls([
                BufferSubData { target, offset: 8, size: new.bytes().len() as i32, data },
                call,
            ]);
        }
    });
    suite.add(name("twice_in_a_list"), (ty.setter(), Values), move |b| {
        let calls = [b.table(map, ty, 4), b.table(map, ty, 4)];
        b.list(gl::COMPILE, calls);
        b.call(CallList { list: 1 });
    });
    if ty != MapType::Fv && !map.holds_indices() {
        suite.add(name("same_bytes_as_floats"), (ty.setter(), Values), move |b| {
            let floats = Data::new(Element::Float, [0.25, 0.75]);
            let same = Data::from_bytes(ty.element(), floats.bytes());
            b.calls([
                MapType::Fv.set(map.gl(), 2, floats.values()),
                ty.set(map.gl(), 2, same.values()),
            ]);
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
