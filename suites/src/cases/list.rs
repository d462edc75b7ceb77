//! `list.*`: what is captured when a call is compiled, and what applies when it runs.

use crate::model::attribute_groups::{ATTRIBUTE_GROUPS, STATE, pop, push};
use crate::model::consumer::Consumer;
use crate::model::image_path::{DESTINATION, Path, plain};
use crate::model::placements::{AREA, ENABLE, FRAMEBUFFERS};
use crate::model::routes::{Make, RUN, captured, compile, listed, listed_inside};
use crate::model::store_layouts::{LAYOUTS, MOVED, image_modes};
use crate::recipe::builder::{Builder, OUT, rect, sample};
use crate::recipe::case::{Suite, word};
use crate::recipe::map_type::MapType;
use crate::recipe::state_names::{INITIAL_MODES, QUERIES, TRANSFER_SETTINGS, UNASSIGNED};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Arg, Group, PixelMap};
use pixelproof_oracle::{Data, Element, Source, gl};

pub fn add(suite: &mut Suite) {
    maps(suite);
    stipples(suite);
    stacks(suite);
    immediate(suite);
    errors(suite);
    in_second_primitive(suite);
}

fn maps(suite: &mut Suite) {
    for (map, ty) in PixelMap::ALL.into_iter().flat_map(|map| MapType::ALL.map(|ty| (map, ty))) {
        let name = |topic: &str| format!("list.map.{}.{topic}.{}", word(map.gl()), ty.name());
        listed(suite, ty.setter(), name, || Box::new(move |b| b.table(map, ty, 8)));
        if map == PixelMap::RtoR {
            captured(suite, ty.setter(), name, move |b, modes, _| {
                b.store_all(false, modes);
                b.table(map, ty, 4)
            });
            suite.add(name("size_max"), (ty.setter(), Values), move |b| {
                let size = b.largest_map();
                let call = b.table(map, ty, size);
                compile(b, call);
                b.call(RUN);
            });
        }
        suite.add(name("endpoints_run_twice"), (ty.setter(), Rounding), move |b| {
            let one = if map.holds_indices() { 1.0 } else { ty.one() };
            compile(b, ty.set(map.gl(), 2, [one, 0.0]));
            b.call(RUN);
            b.map(map, 4);
            b.call(RUN);
        });
    }
    for (pname, param) in TRANSFER_SETTINGS {
        let calls = [
            ("f", PixelTransferf { pname, param: param + 0.75 }),
            ("i", PixelTransferi { pname, param: 3 }),
            ("negative_f", PixelTransferf { pname, param: -2.0 }),
        ];
        for (suffix, call) in calls {
            listed(
                suite,
                call.name(),
                |topic| format!("list.transfer.{}.{topic}.{suffix}", word(pname)),
                || {
                    let call = call.clone();
                    Box::new(move |_| call.clone())
                },
            );
        }
    }
    listed(
        suite,
        "glPixelZoom",
        |topic| format!("list.zoom.{topic}"),
        || Box::new(|_| PixelZoom { x: 2.0, y: -3.0 }),
    );
    listed(
        suite,
        "glPixelZoom",
        |topic| format!("list.zoom.mirrored.{topic}"),
        || Box::new(|_| PixelZoom { x: -3.0, y: 2.0 }),
    );
    suite.add("list.nested", ("glCallList", Values), |b| {
        let calls = [
            b.table(PixelMap::RtoR, MapType::Uiv, 3),
            CallList { list: 2 },
            b.table(PixelMap::ItoR, MapType::Usv, 2),
        ];
        b.list(gl::COMPILE, calls);
        let inner = [
            b.pattern(),
            b.table(PixelMap::RtoR, MapType::Fv, 5),
            b.table(PixelMap::ItoR, MapType::Fv, 8),
        ];
        b.calls(
            [NewList { list: 2, mode: gl::COMPILE }]
                .into_iter()
                .chain(inner)
                .chain([EndList {}, RUN]),
        );
    });
    for (name, delete) in [("replaced", false), ("deleted", true)] {
        suite.add(
            format_args!("list.{name}"),
            (if delete { "glDeleteLists" } else { "glNewList" }, Values),
            move |b| {
                let (first, second) = (b.table(PixelMap::GtoG, MapType::Fv, 3), b.pattern());
                compile(b, first);
                if delete {
                    b.call(DeleteLists { list: 1, range: 1 })
                } else {
                    compile(b, second)
                }
                b.call(RUN);
            },
        );
    }
}

fn stipples(suite: &mut Suite) {
    let name = |topic: &str| format!("list.stipple.{topic}");
    listed(suite, "glPolygonStipple", name, || Box::new(|b| b.pattern()));
    listed(
        suite,
        "glEnable",
        |topic| format!("list.stipple.enable.{topic}"),
        || Box::new(|_| ENABLE),
    );
    captured(suite, "glPolygonStipple", name, |b, modes, _| {
        b.store_all(false, modes);
        b.pattern()
    });
    suite.add(name("ignores_image_modes"), ("glPolygonStipple", Packing), |b| {
        image_modes(b, false);
        let call = b.pattern();
        compile(b, call);
        b.call(RUN);
    });
    for (layout, modes) in LAYOUTS {
        suite.add(name(&format!("unpacked_{layout}")), ("glPolygonStipple", Packing), move |b| {
            b.store_all(false, modes);
            let call = b.pattern();
            compile(b, call);
            b.call(RUN);
        });
    }
    for (framebuffer, offscreen) in FRAMEBUFFERS {
        suite.add(name(&format!("drawn.{framebuffer}")), ("glPolygonStipple", Values), move |b| {
            b.offscreen(offscreen);
            let calls =
                [ENABLE, b.pattern(), rect([0, 0, 40, 33]), b.pattern(), rect([3, 33, 50, 64])];
            b.list(gl::COMPILE, calls);
            b.call(RUN);
        });
        suite.add(
            name(&format!("pattern_at_run.{framebuffer}")),
            ("glPolygonStipple", Values),
            move |b| {
                b.offscreen(offscreen);
                b.stipple();
                compile(b, rect(AREA));
                b.stipple();
                b.calls([ENABLE, RUN]);
            },
        );
        let name = |topic: &str| format!("list.bitmap.{topic}.{framebuffer}");
        let make = move |b: &mut Builder, modes: [u32; 6]| {
            b.offscreen(offscreen);
            b.raster(DESTINATION.0, DESTINATION.1);
            b.store_all(false, modes);
            b.bitmap(19, 5)
        };
        listed(suite, "glBitmap", name, || Box::new(move |b| make(b, INITIAL_MODES)));
        captured(suite, "glBitmap", name, move |b, modes, _| make(b, modes));
        suite.add(name("ignores_image_modes"), ("glBitmap", Packing), move |b| {
            image_modes(b, false);
            let call = make(b, INITIAL_MODES);
            compile(b, call);
            b.call(RUN);
        });
        suite.add(name("empty_advances"), ("glBitmap", Values), move |b| {
            let next = make(b, INITIAL_MODES);
            let (xmove, ymove, bitmap) = (9.0, 2.0, Source::Offset(0));
            compile(
                b,
                Bitmap { width: 0, height: 0, xorig: 0.0, yorig: 0.0, xmove, ymove, bitmap },
            );
            b.calls([GetError {}, RUN, next]);
        });
        suite.add(name("advances_each_run"), ("glBitmap", Values), move |b| {
            let call = make(b, INITIAL_MODES).with("ymove", Arg::Number(6.0));
            b.list(gl::COMPILE, call);
            b.calls([RUN, RUN, RUN]);
        });
    }
}

fn stacks(suite: &mut Suite) {
    for group in ATTRIBUTE_GROUPS.into_iter().filter(|(_, is_client, _)| !is_client) {
        for (state, change) in STATE {
            suite.add(
                format_args!("list.stack.{}.{state}", group.0),
                (pop(group).name(), Values),
                move |b| {
                    for (list, call) in [(1, push(group)), (2, pop(group))] {
                        b.calls([NewList { list, mode: gl::COMPILE }, call, EndList {}]);
                    }
                    for nth in 0..2 {
                        change(b, nth);
                        b.call(CallList { list: 1 + nth as u32 });
                    }
                },
            );
        }
    }
}

fn immediate(suite: &mut Suite) {
    let mut calls: Vec<(String, Call)> = vec![
        ("get_stipple".into(), GetPolygonStipple { mask: OUT }),
        ("get_size".into(), QUERIES[1].1(gl::PIXEL_MAP_B_TO_B_SIZE)),
        ("pixel_store_i".into(), PixelStorei { pname: gl::UNPACK_SKIP_ROWS, param: 2 }),
        ("pixel_store_f".into(), PixelStoref { pname: gl::PACK_ROW_LENGTH, param: 40.0 }),
        ("push_client_attrib".into(), PushClientAttrib { mask: gl::CLIENT_PIXEL_STORE_BIT }),
        ("bad_pixel_store".into(), PixelStorei { pname: gl::PACK_ALIGNMENT, param: 3 }),
        ("bad_get_map".into(), MapType::Fv.get(UNASSIGNED)),
    ];
    calls.extend(
        MapType::ALL.map(|ty| (format!("get_map_{}", ty.name()), ty.get(gl::PIXEL_MAP_B_TO_B))),
    );
    for (name, call) in calls {
        suite.add(format_args!("list.immediate.{name}"), (call.name(), Values), move |b| {
            b.map(PixelMap::BtoB, 3);
            let calls =
                [b.table(PixelMap::BtoB, MapType::Fv, 5), b.pattern(), call.clone(), GetError {}];
            b.list(gl::COMPILE, calls);
            b.calls([gl::UNPACK_SKIP_ROWS, gl::PACK_ROW_LENGTH].map(QUERIES[1].1));
            b.calls(
                [gl::UNPACK_SKIP_ROWS, gl::PACK_ROW_LENGTH]
                    .map(|pname| PixelStorei { pname, param: 0 }),
            );
            b.call(RUN);
        });
    }
    suite.add("list.immediate.store_shapes_next_call", ("glPixelStorei", Packing), |b| {
        b.call(NewList { list: 1, mode: gl::COMPILE });
        b.store_all(false, MOVED);
        b.stipple();
        b.store_all(false, INITIAL_MODES);
        b.calls([EndList {}, RUN]);
    });
}

fn errors(suite: &mut Suite) {
    let mut deferred = |name: String, function, make: Make| {
        suite.add(format_args!("list.error.{name}"), (function, Errors), move |b| {
            let call = make(b);
            compile(b, call);
            b.calls([GetError {}, RUN, GetError {}, RUN, GetError {}]);
        });
    };
    for ty in MapType::ALL {
        let sized =
            |map: PixelMap, size: i32| -> Make { Box::new(move |b| b.table(map, ty, size)) };
        let name = |topic: &str| format!("map_{topic}.{}", ty.name());
        deferred(name("size_0"), ty.setter(), sized(PixelMap::RtoR, 0));
        deferred(name("size_minus_1"), ty.setter(), sized(PixelMap::RtoR, -1));
        deferred(name("size_3"), ty.setter(), sized(PixelMap::ItoG, 3));
        deferred(name("enum"), ty.setter(), Box::new(move |_| ty.set(UNASSIGNED, 1, [1.0])));
        deferred(
            name("size_max_plus_1"),
            ty.setter(),
            Box::new(move |b| {
                let size = b.largest_map() + 1;
                b.table(PixelMap::RtoR, ty, size)
            }),
        );
        deferred(
            name("size_far_above_max"),
            ty.setter(),
            Box::new(move |b| {
                let size = (2 * b.largest_map()).max(1 << 17);
                ty.set(gl::PIXEL_MAP_R_TO_R, size, std::iter::repeat_n(1.0, size as usize))
            }),
        );
    }
    let pixels = || Data::from_bytes(Element::Ubyte, &[0x7F; 64]).into();
    let draw = |width: i32, format: u32, ty: u32| DrawPixels {
        width,
        height: 1,
        format,
        ty,
        pixels: pixels(),
    };
    let bitmap = |width: i32, height: i32| Bitmap {
        width,
        height,
        xorig: 0.0,
        yorig: 0.0,
        xmove: 0.0,
        ymove: 0.0,
        bitmap: pixels(),
    };
    let calls = [
        ("transfer_enum", PixelTransferf { pname: UNASSIGNED, param: 1.0 }),
        ("draw_negative_width", draw(-1, gl::RGBA, gl::UNSIGNED_BYTE)),
        ("draw_format", draw(1, UNASSIGNED, gl::UNSIGNED_BYTE)),
        ("draw_type", draw(1, gl::RGBA, UNASSIGNED)),
        ("draw_bitmap_type", draw(1, gl::RGBA, gl::BITMAP)),
        ("draw_packed_format", draw(1, gl::RGBA, gl::UNSIGNED_SHORT_5_6_5)),
        ("copy_buffer", CopyPixels { x: 0, y: 0, width: 1, height: 1, buffer: gl::RGBA }),
        ("bitmap_negative_width", bitmap(-1, 1)),
        ("bitmap_negative_height", bitmap(17, -1)),
        ("bitmap_least_width", bitmap(i32::MIN, 4)),
        ("stack_underflow", PopAttrib {}),
    ];
    for (name, call) in calls {
        deferred(name.into(), call.name(), Box::new(move |_| call.clone()));
    }
    for (name, make) in [
        ("map", (|b| b.table(PixelMap::AtoA, MapType::Usv, 2)) as fn(&mut Builder) -> Call),
        ("stipple", |b| b.pattern()),
        ("bitmap", |b| b.bitmap(8, 3)),
        ("transfer", |_| PixelTransferf { pname: gl::RED_SCALE, param: 0.5 }),
        ("zoom", |_| PixelZoom { x: 2.0, y: 2.0 }),
    ] {
        suite.add(
            format_args!("list.error.{name}_run_in_begin"),
            (sample(make).name(), Errors),
            move |b| {
                let call = make(b);
                compile(b, call);
                b.calls([GetError {}, Begin { mode: gl::POINTS }, RUN, End {}, GetError {}]);
            },
        );
        suite.add(
            format_args!("list.error.{name}_listed_in_begin"),
            (sample(make).name(), Errors),
            move |b| {
                let call = make(b);
                listed_inside(b, call);
            },
        );
    }
    suite.add("list.error.compile_and_execute", ("glPixelMapfv", Errors), |b| {
        b.list(
            gl::COMPILE_AND_EXECUTE,
            [MapType::Fv.set(gl::PIXEL_MAP_R_TO_R, 0, [0.5]), GetError {}],
        );
        b.checked(RUN);
    });
    let open = |list: u32, mode: u32| NewList { list, mode };
    for (name, calls) in [
        ("name_zero", vec![open(0, gl::COMPILE)]),
        ("mode", vec![open(1, UNASSIGNED)]),
        ("nested", vec![open(1, gl::COMPILE), open(2, gl::COMPILE)]),
        ("end_alone", vec![EndList {}]),
    ] {
        suite.add(
            format_args!("list.error.new_list.{name}"),
            (calls[0].name(), Errors),
            move |b| {
                b.calls(calls.iter().cloned().chain([GetError {}]));
                b.map(PixelMap::RtoR, 2);
            },
        );
    }
}

/// Once a list has ended a primitive, a driver knows as it compiles that the next one is open.
fn in_second_primitive(suite: &mut Suite) {
    let run = |b: &mut Builder, call: Call| {
        let begin = Begin { mode: gl::POINTS };
        b.list(gl::COMPILE, [begin.clone(), End {}, begin, call, End {}]);
        b.calls([GetError {}, RUN, GetError {}]);
    };
    let name = |call: &str| format!("list.error.in_second_primitive.{call}");
    for consumer in Consumer::FLAT.into_iter().chain(Consumer::VOLUMES).filter(|it| !it.packs()) {
        let path = Path::new(consumer, plain(Group::Color), false);
        suite.add(name(consumer.name()), (path.function(), Errors), move |b| {
            path.prepare(b);
            let call = path.call(b);
            run(b, call);
        });
    }
    type Plain = fn(&mut Builder) -> Call;
    let others: [(&str, Plain); 5] = [
        ("bitmap", |b| b.bitmap(8, 3)),
        ("stipple", |b| b.pattern()),
        ("map", |b| b.table(PixelMap::GtoG, MapType::Fv, 4)),
        ("transfer", |_| PixelTransferf { pname: gl::RED_BIAS, param: 0.5 }),
        ("zoom", |_| PixelZoom { x: 2.0, y: 3.0 }),
    ];
    for (call, make) in others {
        suite.add(name(call), (sample(make).name(), Errors), move |b| {
            let call = make(b);
            run(b, call);
        });
    }
}
