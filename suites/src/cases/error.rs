//! `error.*`: bad enums, calls between glBegin and glEnd, and the error flags.

use crate::model::placements::AREA;
use crate::model::routes::inside;
use crate::recipe::builder::{Builder, OUT, rect, sample};
use crate::recipe::case::{Suite, word};
use crate::recipe::map_type::MapType;
use crate::recipe::state_names::{QUERIES, UNASSIGNED};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::PixelMap;

pub fn add(suite: &mut Suite) {
    bad_enums(suite);
    begin_end(suite);
    flags(suite);
}

fn bad_enums(suite: &mut Suite) {
    let not_maps = [
        ("zero", 0),
        ("below_first", gl::PIXEL_MAP_I_TO_I - 1),
        ("above_last", gl::PIXEL_MAP_A_TO_A + 1),
        ("size_name", gl::PIXEL_MAP_R_TO_R_SIZE),
        ("high_bits", gl::PIXEL_MAP_R_TO_R | 0x1_0000),
        ("unassigned", UNASSIGNED),
    ];
    for (name, map) in not_maps {
        for ty in MapType::ALL {
            let calls = [
                ("set", ty.set(map, 2, [1.0; 2])),
                ("set_bad_size", ty.set(map, 0, [1.0])),
                ("get", ty.get(map)),
                ("getn", ty.get_sized(false, map, 1024)),
                ("getn_arb", ty.get_sized(true, map, 1024)),
            ];
            for (function, call) in calls {
                suite.add(
                    format_args!("error.map_enum.{name}.{function}.{}", ty.name()),
                    (call.name(), Errors),
                    move |b| b.checked(call.clone()),
                );
            }
        }
    }
    for (name, pname) in
        [("zero", 0), ("unassigned", UNASSIGNED), ("map_name", gl::PIXEL_MAP_R_TO_R)]
    {
        for (query_name, query) in QUERIES {
            suite.add(
                format_args!("error.query_enum.{name}.{query_name}"),
                (query(pname).name(), Errors),
                move |b| b.checked(query(pname)),
            );
        }
    }
    for (name, store, transfer) in [
        ("zero", 0, 0),
        ("unassigned", UNASSIGNED, UNASSIGNED),
        ("other_kind", gl::MAP_COLOR, gl::UNPACK_ALIGNMENT),
        ("next", gl::UNPACK_ALIGNMENT + 1, gl::ZOOM_X),
        ("map_name", gl::PIXEL_MAP_I_TO_I, gl::PIXEL_MAP_I_TO_I),
    ] {
        let calls = [
            ("store", "i", PixelStorei { pname: store, param: 1 }),
            ("store", "f", PixelStoref { pname: store, param: 1.0 }),
            ("transfer", "i", PixelTransferi { pname: transfer, param: 2 }),
            ("transfer", "f", PixelTransferf { pname: transfer, param: 2.0 }),
        ];
        for (kind, suffix, call) in calls {
            suite.add(
                format_args!("error.{kind}_enum.{name}.{suffix}"),
                (call.name(), Errors),
                move |b| b.checked(call.clone()),
            );
        }
    }
}

fn begin_end(suite: &mut Suite) {
    for ty in MapType::ALL {
        for map in [PixelMap::ItoI, PixelMap::StoS, PixelMap::ItoB, PixelMap::GtoG] {
            suite.add(
                format_args!("error.begin_end.set_map.{}.{}", word(map.gl()), ty.name()),
                (ty.setter(), Errors),
                move |b| {
                    b.map(map, 2);
                    let call = b.table(map, ty, 4);
                    inside(b, call);
                },
            );
            for (name, call) in [
                ("get", ty.get(map.gl())),
                ("getn", ty.get_sized(false, map.gl(), 64)),
                ("getn_arb", ty.get_sized(true, map.gl(), 64)),
            ] {
                suite.add(
                    format_args!("error.begin_end.{name}_map.{}.{}", word(map.gl()), ty.name()),
                    (call.name(), Errors),
                    move |b| {
                        b.map(map, 2);
                        inside(b, call.clone());
                    },
                );
            }
        }
    }
    type Make = fn(&mut Builder) -> Call;
    #[rustfmt::skip]
    let calls: [(&str, Make); 24] = [
        ("polygon_stipple", |b| b.pattern()),
        ("get_polygon_stipple", |_| GetPolygonStipple { mask: OUT }),
        ("getn_polygon_stipple", |_| GetnPolygonStipple { buf_size: 128, mask: OUT }),
        ("getn_polygon_stipple_arb", |_| GetnPolygonStippleARB { buf_size: 128, mask: OUT }),
        ("pixel_transfer_i", |_| PixelTransferi { pname: gl::INDEX_SHIFT, param: 2 }),
        ("pixel_transfer_f", |_| PixelTransferf { pname: gl::RED_SCALE, param: 2.0 }),
        ("pixel_store_i", |_| PixelStorei { pname: gl::PACK_ALIGNMENT, param: 1 }),
        ("pixel_store_f", |_| PixelStoref { pname: gl::UNPACK_SKIP_ROWS, param: 1.0 }),
        ("pixel_zoom", |_| PixelZoom { x: 2.0, y: 2.0 }),
        ("bitmap", |b| b.bitmap(8, 3)),
        ("enable", |_| Enable { cap: gl::POLYGON_STIPPLE }),
        ("is_enabled", |_| IsEnabled { cap: gl::DITHER }),
        ("get_boolean", |_| QUERIES[0].1(gl::PIXEL_MAP_R_TO_R_SIZE)),
        ("get_integer", |_| QUERIES[1].1(gl::PIXEL_MAP_I_TO_I_SIZE)),
        ("get_float", |_| QUERIES[2].1(gl::MAX_PIXEL_MAP_TABLE)),
        ("get_double", |_| QUERIES[3].1(gl::PIXEL_MAP_S_TO_S_SIZE)),
        ("get_error", |_| GetError {}),
        ("begin", |_| Begin { mode: gl::LINES }),
        ("rect", |_| rect(AREA)),
        ("push_attrib", |_| PushAttrib { mask: gl::PIXEL_MODE_BIT }),
        ("pop_attrib", |b| { b.call(PushAttrib { mask: gl::PIXEL_MODE_BIT }); PopAttrib {} }),
        ("push_client_attrib", |_| PushClientAttrib { mask: gl::CLIENT_PIXEL_STORE_BIT }),
        ("new_list", |_| NewList { list: 1, mode: gl::COMPILE }),
        ("bad_map_too", |_| MapType::Fv.set(UNASSIGNED, 0, [0.0])),
    ];
    for (name, make) in calls {
        suite.add(
            format_args!("error.begin_end.{name}"),
            (sample(make).name(), Errors),
            move |b| {
                let call = make(b);
                inside(b, call);
            },
        );
    }
    suite.add("error.begin_end.end_alone", ("glEnd", Errors), |b| b.checked(End {}));
    suite.add("error.begin_end.legal_again_after_end", ("glEnd", Errors), |b| {
        b.calls([Begin { mode: gl::QUADS }, End {}]);
        b.map(PixelMap::RtoR, 3);
        b.stipple();
    });
}

fn flags(suite: &mut Suite) {
    type Raise = fn(&mut Builder);
    let errors: [(&str, &str, Raise); 4] = [
        ("enum", "glGetPixelMapuiv", |b| b.call(MapType::Uiv.get(UNASSIGNED))),
        ("value", "glPixelMapfv", |b| b.call(MapType::Fv.set(gl::PIXEL_MAP_R_TO_R, 0, [0.5]))),
        ("operation", "glGetPolygonStipple", |b| {
            b.calls([Begin { mode: gl::POINTS }, GetPolygonStipple { mask: OUT }, End {}])
        }),
        ("underflow", "glPopAttrib", |b| b.call(PopAttrib {})),
    ];
    for (name, _, first) in errors {
        suite.add(
            format_args!("error.flags.{name}.cleared_by_reading"),
            ("glGetError", Errors),
            move |b| {
                first(b);
                b.calls([GetError {}, GetError {}, GetError {}]);
            },
        );
        suite.add(
            format_args!("error.flags.{name}.outlives_legal_calls"),
            ("glGetError", Errors),
            move |b| {
                first(b);
                for ty in MapType::ALL {
                    let call = b.table(PixelMap::ItoA, ty, 2);
                    b.calls([call, ty.get(gl::PIXEL_MAP_I_TO_A)]);
                }
                b.stipple();
                b.store(gl::PACK_ALIGNMENT, 2);
                b.transfer(gl::RED_BIAS, 0.5);
                b.calls([
                    GetPolygonStipple { mask: OUT },
                    QUERIES[1].1(gl::MAX_PIXEL_MAP_TABLE),
                    GetError {},
                ]);
            },
        );
        suite.add(
            format_args!("error.flags.{name}.outlives_get_error_in_begin"),
            ("glGetError", Errors),
            move |b| {
                first(b);
                b.calls([Begin { mode: gl::POINTS }, GetError {}, End {}]);
            },
        );
        for (second_name, function, second) in errors {
            suite.add(
                format_args!("error.flags.{name}.then_{second_name}"),
                (function, Errors),
                move |b| {
                    first(b);
                    second(b);
                },
            );
            suite.add(
                format_args!("error.flags.{name}.read_then_{second_name}"),
                ("glGetError", Errors),
                move |b| {
                    first(b);
                    b.call(GetError {});
                    second(b);
                },
            );
        }
    }
}
