//! `map.*`: the ten maps as state: their values, their sizes and their errors.

use crate::model::routes::ROUTES;
use crate::model::store_layouts::SCRAMBLED;
use crate::recipe::builder::{Builder, OUT, sample};
use crate::recipe::case::{Suite, word};
use crate::recipe::map_type::MapType;
use crate::recipe::state_names::{PACK_MODES, QUERIES, TRANSFER_SETTINGS, UNPACK_MODES};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::PixelMap;

pub fn add(suite: &mut Suite) {
    for map in PixelMap::ALL {
        values(suite, map);
        sizes(suite, map);
        queries(suite, map);
    }
    for (map, ty) in PixelMap::ALL.into_iter().flat_map(|map| MapType::ALL.map(|ty| (map, ty))) {
        special_tables(suite, map, ty);
        query_routes(suite, map, ty);
    }
    ignored_modes(suite);
}

/// Named lists of entries that are worth giving to a map in a type.
fn entry_lists(map: PixelMap, set: MapType) -> Vec<(&'static str, Vec<f64>)> {
    let one = set.one();
    match (map.holds_indices(), set) {
        (true, MapType::Fv) => vec![
            ("zero_one", vec![1.0, 0.0, 0.0, 1.0]),
            ("large", vec![256.0, 255.0, 65535.0, 32768.0]),
            ("fractions", vec![2.25, 6.75, 11.875, 200.125]),
            ("fractions_below_one", vec![0.25, 0.75]),
            ("negative", vec![-1.0, -300.0]),
            ("past_ushort", vec![65536.0, 70000.0]),
        ],
        (true, _) => vec![
            ("zero_one", vec![1.0, 0.0, 0.0, 1.0]),
            ("large", vec![256.0, 255.0, 65535.0, 32768.0]),
        ],
        (false, MapType::Fv) => vec![
            ("endpoints", vec![1.0, 0.0, -0.0, 1.0]),
            ("near_endpoints", vec![1e-7, 0.999_999, 2e-5, 0.9999, 0.001, 0.999, 0.5, 1e-40]),
            ("clamp", vec![1.5, -0.25, 0.625, 1.0001, -1e-4, 4e9, -4e9, 2.0]),
        ],
        (false, _) => vec![
            ("endpoints", vec![one, 0.0, 0.0, one]),
            (
                "near_endpoints",
                vec![
                    1.0,
                    one - 1.0,
                    255.0,
                    256.0,
                    (one - 1.0) / 2.0,
                    (one + 1.0) / 2.0,
                    3.0,
                    one - 300.0,
                ],
            ),
        ],
    }
}

fn values(suite: &mut Suite, map: PixelMap) {
    let name = word(map.gl());
    for set in MapType::ALL {
        for get in MapType::ALL {
            let types = format!("set_{}.get_{}", set.name(), get.name());
            suite.add(
                format_args!("map.{name}.values.{types}"),
                (set.subject_with(get), Values),
                move |b| {
                    let call = b.table(map, set, 32);
                    b.calls([call, get.get(map.gl())]);
                },
            );
            for (list, entries) in entry_lists(map, set) {
                let aspect = if list == "zero_one" { Values } else { Rounding };
                suite.add(
                    format_args!("map.{name}.{list}.{types}"),
                    (set.subject_with(get), aspect),
                    move |b| {
                        b.calls([
                            set.set(map.gl(), entries.len() as i32, entries.clone()),
                            get.get(map.gl()),
                        ]);
                    },
                );
            }
        }
        suite.add(
            format_args!("map.{name}.keeps_others.{}", set.name()),
            (set.setter(), Values),
            move |b| {
                PixelMap::ALL.into_iter().for_each(|other| b.map(other, 2 << (other as i32 % 3)));
                let call = b.table(map, set, 16);
                b.call(call);
            },
        );
        // Zeros read the same in any conversion, so only the choice of the map can be wrong.
        suite.add(
            format_args!("map.{name}.zeros_among_others.get_{}", set.name()),
            (set.getter(), Values),
            move |b| {
                PixelMap::ALL.into_iter().for_each(|other| b.map(other, 4));
                b.calls([MapType::Fv.set(map.gl(), 4, [0.0; 4]), set.get(map.gl())]);
            },
        );
        suite.add(
            format_args!("map.{name}.not_finite.get_{}", set.name()),
            (MapType::Fv.subject_with(set), Rounding),
            move |b| {
                b.calls([
                    MapType::Fv.set(map.gl(), 4, [f64::NAN, f64::INFINITY, 0.0, f64::NEG_INFINITY]),
                    set.get(map.gl()),
                ]);
            },
        );
    }
    if !map.holds_indices() {
        suite.add(format_args!("map.{name}.every_ushort"), ("glPixelMapusv", Rounding), move |b| {
            every_ushort(b, map)
        });
    }
}

/// All 65,536 values, a table at a time. No two neighbours are near, nor is any entry near the one
/// that it replaces, so that a stale or misplaced entry shows.
fn every_ushort(b: &mut Builder, map: PixelMap) {
    let size = 1 << b.profile.largest_map().min(256).ilog2();
    for first in (0..1 << 16).step_by(size as usize) {
        let values =
            (first..first + size).map(|nth: i32| f64::from((nth as u16).wrapping_mul(40503)));
        b.call(MapType::Usv.set(map.gl(), size, values));
        b.calls(MapType::ALL.map(|get| get.get(map.gl())));
    }
}

type Size = fn(&mut Builder) -> i32;

#[rustfmt::skip]
const SIZES: [(&str, Size); 17] = [
    ("1", |_| 1), ("2", |_| 2), ("3", |_| 3), ("6", |_| 6), ("8", |_| 8), ("12", |_| 12), ("31", |_| 31), ("32", |_| 32),
    ("max_minus_1", |b| b.largest_map() - 1), ("max", |b| b.largest_map()),
    ("max_plus_1", |b| b.largest_map() + 1), ("twice_max", |b| 2 * b.largest_map()),
    ("0", |_| 0), ("minus_1", |_| -1), ("minus_4", |_| -4), ("int_min", |_| i32::MIN),
    ("three_eighths_of_max", |b| b.largest_map() / 8 * 3),
];

fn sizes(suite: &mut Suite, map: PixelMap) {
    for ty in MapType::ALL {
        for (size_name, size) in SIZES {
            let (count, largest) = sample(|b| (size(b), b.largest_map()));
            let is_legal =
                (1..=largest).contains(&count) && (!map.takes_indices() || count.count_ones() == 1);
            let aspect = if is_legal { Values } else { Errors };
            suite.add(
                format_args!("map.{}.size_{size_name}.{}", word(map.gl()), ty.name()),
                (ty.setter(), aspect),
                move |b| {
                    // A table that a refused call must leave, and an accepted one must replace whole.
                    b.map(map, 4);
                    let size = size(b);
                    let call = b.table(map, ty, size);
                    b.checked(call);
                },
            );
        }
        if matches!(map, PixelMap::ItoR | PixelMap::RtoR) {
            // Cut to 16 bits, this size is a legal one.
            let name = format_args!("map.{}.size_65538.{}", word(map.gl()), ty.name());
            suite.add(name, (ty.setter(), Errors), move |b| {
                b.checked(ty.set(map.gl(), 65538, std::iter::repeat_n(1.0, 65538)))
            });
        }
        for (size_name, size) in [SIZES[0], SIZES[9]] {
            suite.add(
                format_args!("map.{}.size_{size_name}.get_{}", word(map.gl()), ty.name()),
                (ty.getter(), Values),
                move |b| {
                    b.map(map, 16);
                    let size = size(b);
                    b.map(map, size);
                    b.call(ty.get(map.gl()));
                },
            );
        }
    }
}

fn queries(suite: &mut Suite, map: PixelMap) {
    let name = word(map.gl());
    for (query_name, query) in QUERIES {
        suite.add(
            format_args!("map.{name}.size_query.{query_name}"),
            ("glPixelMapfv", Values),
            move |b| {
                let largest = b.largest_map();
                for size in [8, largest] {
                    b.map(map, size);
                    b.calls([query(map.size_name()), query(gl::MAX_PIXEL_MAP_TABLE)]);
                }
            },
        );
    }
    for (ty, arb) in MapType::ALL.into_iter().flat_map(|ty| [(ty, false), (ty, true)]) {
        let needed = 8 * ty.element().size() as i32;
        let sizes = [
            ("exact", needed),
            ("spare", needed + 64),
            ("one_short", needed - 1),
            ("counts_entries", 8),
            ("zero", 0),
            ("negative", -1),
        ];
        // The two names seldom differ in more than the name, so the core one takes turns with the types.
        let subject = map == PixelMap::AtoA;
        if !arb && !subject && map as usize % 3 != ty as usize {
            continue;
        }
        for (size_name, buf_size) in
            sizes.into_iter().filter(|(name, _)| subject || ["exact", "one_short"].contains(name))
        {
            let function = if arb { "getn_arb" } else { "getn" };
            let aspect = if buf_size < needed { Errors } else { Packing };
            suite.add(
                format_args!("map.{name}.{function}.{size_name}.{}", ty.name()),
                (ty.get_sized(arb, 0, 0).name(), aspect),
                move |b| {
                    b.map(map, 8);
                    b.checked(ty.get_sized(arb, map.gl(), buf_size));
                },
            );
        }
    }
}

fn ignored_modes(suite: &mut Suite) {
    let stores =
        UNPACK_MODES.into_iter().zip(SCRAMBLED).chain(PACK_MODES.into_iter().zip(SCRAMBLED));
    let stores = stores.map(|(pname, param)| (pname, PixelStorei { pname, param: param as i32 }));
    let transfers =
        TRANSFER_SETTINGS.map(|(pname, param)| (pname, PixelTransferf { pname, param }));
    for (pname, setting) in stores.chain(transfers) {
        for (kind, maps) in [("i_to_i", 0..1), ("s_to_s", 1..2), ("color", 2..10)] {
            for ty in MapType::ALL {
                let (setting, maps) = (setting.clone(), &PixelMap::ALL[maps.clone()]);
                let is_read_under = kind == "color" && PACK_MODES.contains(&pname);
                let function = if is_read_under { ty.getter() } else { ty.setter() };
                let aspect = if matches!(setting, PixelStorei { .. }) { Packing } else { Values };
                suite.add(
                    format_args!("map.ignores_{}.{kind}.{}", word(pname), ty.name()),
                    (function, aspect),
                    move |b| {
                        b.call(setting.clone());
                        for map in maps {
                            let call = b.table(*map, ty, 4);
                            // An index map has too many legal readings as integers to show a mode.
                            let get = if map.holds_indices() {
                                GetPixelMapfv { map: map.gl(), values: OUT }
                            } else {
                                ty.get(map.gl())
                            };
                            b.calls([call, get]);
                        }
                    },
                );
            }
        }
    }
}

/// An odd size, where the map may have one.
fn odd(map: PixelMap) -> i32 {
    if map.takes_indices() { 8 } else { 7 }
}

fn largest(b: &mut Builder) -> i32 {
    1 << b.largest_map().min(256).ilog2()
}

/// Each route tends to have its own copy of the conversion, and special contents their own short
/// cuts.
fn special_tables(suite: &mut Suite, map: PixelMap, ty: MapType) {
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

fn query_routes(suite: &mut Suite, map: PixelMap, ty: MapType) {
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
