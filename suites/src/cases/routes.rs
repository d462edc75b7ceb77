//! Each kind of table and pattern by each route into and out of the driver. Every route tends to
//! have its own copy of the conversion, and special contents their own short cuts.

use super::builder::{Builder, MapType, OUT, rect};
use super::modes::QUERIES;
use super::presets::{LAYOUTS, SCRAMBLED};
use super::stipple::{AREA, ENABLE, FRAMEBUFFERS};
use super::{Suite, word};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Arg, PixelMap};
use pixelproof_oracle::{Data, Element, Source, gl};

pub(super) type Route = fn(&mut Builder, Call);

/// The ways in which a call with data can reach the driver.
pub(super) const ROUTES: [(&str, Route); 4] = [
    ("direct", |b, call| b.call(call)),
    ("buffer", |b, call| {
        let call = b.through_buffer(&call, 0, 8, 0);
        b.calls([call, BindBuffer { target: gl::PIXEL_UNPACK_BUFFER, buffer: 0 }]);
    }),
    ("list", |b, call| {
        b.list(gl::COMPILE, [call]);
        b.call(CallList { list: 1 });
    }),
    ("compile_and_execute", |b, call| b.list(gl::COMPILE_AND_EXECUTE, [call])),
];

pub(super) fn add(suite: &mut Suite) {
    for (map, ty) in PixelMap::ALL.into_iter().flat_map(|map| MapType::ALL.map(|ty| (map, ty))) {
        tables(suite, map, ty);
        queries(suite, map, ty);
        reloads(suite, map, ty);
    }
    patterns(suite);
}

/// An odd size, where the map may have one.
fn odd(map: PixelMap) -> i32 {
    if map.takes_indices() { 8 } else { 7 }
}

fn largest(b: &mut Builder) -> i32 {
    1 << b.largest_map().min(256).ilog2()
}

fn tables(suite: &mut Suite, map: PixelMap, ty: MapType) {
    type Table = fn(&mut Builder, PixelMap, MapType) -> Call;
    fn filled(map: PixelMap, ty: MapType, size: i32, entry: impl Fn(f64) -> f64) -> Call {
        ty.set(map.gl(), size, (0..size).map(|nth| entry(nth.into())))
    }
    fn out_of_range(nth: f64) -> f64 {
        [-0.25, 1.5, -3.0, 7.25][nth as usize % 4]
    }
    let is_clamped = ty == MapType::Fv && !map.holds_indices();
    #[rustfmt::skip]
    let tables: [(&str, bool, Table); 6] = [
        ("initial_again", true, |_, map, ty| filled(map, ty, 1, |_| 0.0)),
        ("odd_size", !map.takes_indices(), |b, map, ty| b.table(map, ty, 7)),
        ("wide_indices", map.holds_indices(), |_, map, ty| filled(map, ty, 4, |nth| 65535.0 - 9001.0 * nth)),
        ("out_of_range", is_clamped, |_, map, ty| filled(map, ty, odd(map), out_of_range)),
        ("long_out_of_range", is_clamped, |b, map, ty| filled(map, ty, largest(b), out_of_range)),
        ("identity", true, |b, map, ty| {
            let size = largest(b);
            let step = if map.holds_indices() { 1.0 } else { ty.one() / f64::from(size - 1) };
            filled(map, ty, size, |nth| if ty == MapType::Fv { nth * step } else { (nth * step).round() })
        }),
    ];
    for (table_name, _, table) in tables.into_iter().filter(|(_, applies, _)| *applies) {
        for (route_name, route) in ROUTES {
            let name =
                format_args!("map.{}.{table_name}.{route_name}.{}", word(map.gl()), ty.name());
            suite.add(name, (ty.setter(), Values), move |b| {
                b.map(map, 2);
                let call = table(b, map, ty);
                route(b, call);
                b.calls(QUERIES.map(|(_, query)| query(map.size_name())));
            });
        }
    }
}

fn queries(suite: &mut Suite, map: PixelMap, ty: MapType) {
    type Ask = fn(&mut Builder, Call, usize);
    let ways: [(&str, Ask); 3] = [
        ("buffer", |b, call, extent| {
            let call = b.through_buffer(&call, extent, 8, 8);
            b.checked(call);
        }),
        ("while_compiling", |b, call, _| b.list(gl::COMPILE, [call])),
        ("pack_modes", |b, call, _| {
            b.store_all(true, SCRAMBLED);
            b.call(call);
        }),
    ];
    // An index map has too many legal readings as integers to show much.
    if map.holds_indices() && ty != MapType::Fv {
        return;
    }
    let extent = odd(map) as usize * ty.element().size();
    let sized = |buf_size: i32| ty.get_sized(true, map.gl(), buf_size);
    let calls = [("get", ty.get(map.gl())), ("getn_arb", sized(extent as i32))];
    let crossed = calls.iter().flat_map(|call| ways.map(|way| (call.clone(), way)));
    let plainly: Ask = |b, call, _| b.checked(call);
    let roomy = [("one_byte_spare", extent as i32 + 1), ("int_max", i32::MAX)]
        .map(|(name, buf_size)| (("getn_arb", sized(buf_size)), (name, plainly)));
    for ((function, call), (way, ask)) in crossed.chain(roomy) {
        suite.add(
            format_args!("map.{}.{function}.{way}.{}", word(map.gl()), ty.name()),
            (call.name(), Packing),
            move |b| {
                b.map(map, odd(map));
                ask(b, call.clone(), extent);
            },
        );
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
    if map == PixelMap::GtoG {
        suite.add(
            format_args!("buffer.set_map.no_store.{}", ty.name()),
            (ty.setter(), Errors),
            move |b| {
                b.call(BindBuffer { target, buffer: 1 });
                b.calls(ty.set(map.gl(), 2, []).with("values", Arg::Source(Source::Offset(0))));
            },
        );
    }
}

fn patterns(suite: &mut Suite) {
    /// The byte at a position, made from random ones.
    type Pattern = fn(&[u8], usize) -> u8;
    let regular: [(&str, Pattern); 8] = [
        ("zeros", |_, _| 0),
        ("ones", |_, _| 0xFF),
        ("one_bit", |_, at| if at == 90 { 0x20 } else { 0 }),
        ("solid_first_row", |noise, at| if at < 4 { 0xFF } else { noise[at] }),
        ("checker", |_, at| if at / 4 % 2 == 0 { 0xAA } else { 0x55 }),
        ("equal_rows", |noise, at| noise[at % 4]),
        ("tile_8", |noise, at| noise[at / 4 % 8]),
        ("tile_16", |noise, at| noise[at / 4 % 16 * 2 + at % 2]),
    ];
    for (framebuffer, offscreen) in FRAMEBUFFERS {
        // The earlier pattern has been drawn with, so that the driver holds it in its own form.
        let start = move |b: &mut Builder| {
            b.offscreen(offscreen);
            b.stipple();
            b.calls([ENABLE, rect([0, 50, 40, 60])]);
        };
        for (name, pattern) in regular {
            suite.add(
                format_args!("stipple.draw.pattern_{name}.{framebuffer}"),
                ("glPolygonStipple", Values),
                move |b| {
                    start(b);
                    let noise = b.bytes(128);
                    let bytes: Vec<u8> = (0..128).map(|at| pattern(&noise, at)).collect();
                    let mask = Data::from_bytes(Element::Ubyte, &bytes).into();
                    b.calls([PolygonStipple { mask }, rect(AREA)]);
                },
            );
        }
        for (name, route) in ROUTES {
            suite.add(
                format_args!("stipple.draw.replaced.{name}.{framebuffer}"),
                ("glPolygonStipple", Values),
                move |b| {
                    start(b);
                    let call = b.pattern();
                    route(b, call);
                    b.call(rect(AREA));
                },
            );
        }
    }
    let far = [("far_rows", [0, 0, 0, 37, 0, 4]), ("long_rows", [0, 0, 300, 0, 264, 4])];
    for (layout, modes) in LAYOUTS.into_iter().chain(far) {
        for (name, route) in ROUTES {
            suite.add(
                format_args!("stipple.unpack.{layout}.{name}"),
                ("glPolygonStipple", Packing),
                move |b| {
                    b.store_all(false, modes);
                    let call = b.pattern();
                    route(b, call);
                },
            );
        }
    }
    for (layout, modes) in far {
        suite.add(
            format_args!("stipple.pack.{layout}"),
            ("glGetPolygonStipple", Packing),
            move |b| {
                b.stipple();
                b.store_all(true, modes);
                b.call(GetPolygonStipple { mask: OUT });
            },
        );
    }
    suite.add("buffer.set_stipple.only_skip_pixels_overruns", ("glPolygonStipple", Errors), |b| {
        b.store_all(false, [0, 0, 0, 0, 8, 4]);
        let call = b.pattern();
        let call = b.through_buffer(&call, 0, 0, -1);
        b.checked(call);
    });
}
