//! `after.*`: what one call leaves for a later, unrelated one. State may read back rightly after a
//! query, a refused call or a pop, and yet be wrong where it is used.

use crate::model::attribute_groups::{ATTRIBUTE_GROUPS, AttributeGroup, PIXEL_STORE, pop, push};
use crate::model::consumer::Consumer::{self, *};
use crate::model::image_path::{Path, memory_paths, plain};
use crate::model::internal_formats::model_path;
use crate::model::placements::{AREA, ENABLE};
use crate::model::routes::{RUN, compile, inside};
use crate::model::store_layouts::MOVED;
use crate::model::transfer_presets::{Preset, arithmetic};
use crate::recipe::builder::{Builder, Levels, OUT, rect, sample};
use crate::recipe::case::{Subject, Suite};
use crate::recipe::map_type::MapType;
use crate::recipe::state_names::{
    INITIAL_MODES, PACK_MODES, QUERIES, TRANSFER_SETTINGS, UNASSIGNED, UNPACK_MODES,
};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Arg, Group, PixelMap};
use std::sync::Arc;

type Step = fn(&mut Builder);

fn row(consumer: Consumer, group: Group) -> Path {
    Path { levels: Levels::Steps(4), ..Path::new(consumer, plain(group), false) }.for_transfer()
}

fn send(b: &mut Builder, consumer: Consumer, group: Group) {
    let call = row(consumer, group).call(b);
    b.call(call);
}

/// Shows what a refused call has drawn all the same.
fn read_corner(b: &mut Builder) {
    let call = Path { origin: (0, 0), ..row(Read, Group::Color).sized(16, 8) }.call(b);
    b.call(call);
}

/// State that is set before the earlier call, and a use of it afterwards.
#[rustfmt::skip]
const USES: [(&str, Step, Step); 9] = [
    ("scale_bias", |b| arithmetic(Group::Color).set_modes(b), |b| send(b, Tex2D, Group::Color)),
    ("map", |b| Preset::named(Group::Color, "map").apply(b, &row(Tex2D, Group::Color)), |b| send(b, Tex2D, Group::Color)),
    ("shift_offset", |b| arithmetic(Group::ColorIndex).apply(b, &row(Tex2D, Group::ColorIndex)), |b| send(b, Tex2D, Group::ColorIndex)),
    ("depth_scale_bias", |b| arithmetic(Group::Depth).set_modes(b), |b| send(b, Tex2D, Group::Depth)),
    ("zoom", |b| b.call(PixelZoom { x: 2.0, y: 3.0 }), |b| send(b, Draw, Group::Color)),
    ("unpack_modes", |b| b.store_all(false, MOVED), |b| send(b, Tex2D, Group::Color)),
    ("pack_modes", |b| { send(b, Tex2D, Group::Color); b.store_all(true, MOVED); }, |b| send(b, GetTex, Group::Color)),
    ("stipple", |b| { b.stipple(); b.call(ENABLE); }, |b| b.call(rect(AREA))),
    ("raster_position", |b| { b.call(Color3f { red: 0.0, green: 1.0, blue: 0.0 }); b.raster(9, 5); }, |b| { let call = b.bitmap(8, 3); b.call(call); }),
];

pub fn add(suite: &mut Suite) {
    let map = gl::PIXEL_MAP_R_TO_R;
    let mut queries = vec![("get_stipple".to_owned(), GetPolygonStipple { mask: OUT })];
    queries.extend(MapType::ALL.map(|ty| (format!("get_map_{}", ty.name()), ty.get(map))));
    queries.extend([
        ("get_integer".into(), QUERIES[1].1(gl::INDEX_SHIFT)),
        ("get_float".into(), QUERIES[2].1(gl::RED_SCALE)),
    ]);
    for (name, call) in queries {
        each_use(suite, &name, (call.name(), Values), |_| {}, move |b| b.call(call.clone()));
    }
    refused(suite);
    pops(suite);
    through_buffers(suite);
    polygon(suite);
}

/// Adds a case for each use: `before`, the state, the `earlier` call, and the use.
fn each_use(
    suite: &mut Suite,
    name: &str,
    subject: Subject,
    before: impl Fn(&mut Builder) + Clone + Send + Sync + 'static,
    earlier: impl Fn(&mut Builder) + Clone + Send + Sync + 'static,
) {
    for (state, set, apply) in USES {
        let (before, earlier) = (before.clone(), earlier.clone());
        suite.add(format_args!("after.{name}.use_{state}"), subject, move |b| {
            before(b);
            set(b);
            earlier(b);
            apply(b);
        });
    }
}

fn refused(suite: &mut Suite) {
    let spoiled = |consumer: Consumer, param: &str, value: f64| {
        let call = sample(|b| row(consumer, Group::Color).call(b));
        call.with(param, Arg::Number(value)).expect("a parameter of the call")
    };
    let mut calls = vec![
        ("store", PixelStorei { pname: gl::UNPACK_ALIGNMENT, param: 3 }),
        ("transfer", PixelTransferf { pname: UNASSIGNED, param: 0.0 }),
        ("pop", PopAttrib {}),
        ("client_pop", PopClientAttrib {}),
        ("map_usv", MapType::Usv.set(gl::PIXEL_MAP_I_TO_R, 3, [9.0; 3])),
        ("map_uiv", MapType::Uiv.set(gl::PIXEL_MAP_R_TO_R, 0, [9.0])),
    ];
    calls.extend(
        [Draw, Read, Consumer::Copy, Tex2D, CopyTex2D]
            .map(|it| (it.name(), spoiled(it, "width", -1.0))),
    );
    let drawing: [fn(&mut Builder) -> Call; 2] =
        [|b| row(Draw, Group::Color).call(b), |b| b.bitmap(8, 3)];
    for (name, make) in ["draw_pixels", "bitmap"].into_iter().zip(drawing) {
        suite.add(
            format_args!("after.refused_{name}.in_begin.use_framebuffer"),
            (sample(make).name(), Errors),
            move |b| {
                let call = make(b);
                inside(b, call);
                read_corner(b);
            },
        );
    }
    for (name, call) in calls {
        each_use(
            suite,
            &format!("refused_{name}"),
            (call.name(), Errors),
            |_| {},
            move |b| b.checked(call.clone()),
        );
    }
}

/// The state is set between a push and its pop, and the group does not save it; or does, and the
/// use shows the initial state.
fn pops(suite: &mut Suite) {
    let is_single =
        |group: &AttributeGroup| !["all", "client_all", "client_none"].contains(&group.0);
    for group in ATTRIBUTE_GROUPS.into_iter().filter(is_single) {
        let earlier = move |b: &mut Builder| {
            b.call(pop(group));
            if group == PIXEL_STORE {
                b.modes = [INITIAL_MODES; 2];
            }
        };
        each_use(
            suite,
            &format!("pop_{}", group.0),
            (pop(group).name(), Values),
            move |b| b.call(push(group)),
            earlier,
        );
    }
}

/// A driver maps the buffer for the call, and may lend it to its own default store modes.
fn through_buffers(suite: &mut Suite) {
    #[rustfmt::skip]
    let uses: [(&str, Step); 4] = [
        ("framebuffer", read_corner),
        ("copy", |b| send(b, CopyTex2D, Group::Color)),
        ("list", |b| { let call = b.pattern(); compile(b, call); b.call(RUN); }),
        ("client_memory", |b| { b.stipple(); b.map(PixelMap::GtoG, 2); send(b, Tex2D, Group::Color); }),
    ];
    type Earlier = Arc<dyn Fn(&mut Builder) -> (Call, usize) + Send + Sync>;
    let mut earlier: Vec<(String, Earlier)> = Vec::new();
    let mut note = |name: &str, make: Earlier| earlier.push((name.into(), make));
    for ty in MapType::ALL {
        note(
            &format!("set_map_{}", ty.name()),
            Arc::new(move |b| (b.table(PixelMap::RtoR, ty, 2), 0)),
        );
        note(
            &format!("get_map_{}", ty.name()),
            Arc::new(move |_| (ty.get(gl::PIXEL_MAP_R_TO_R), ty.element().size())),
        );
    }
    note("set_stipple", Arc::new(|b| (b.pattern(), 0)));
    note("get_stipple", Arc::new(|_| (GetPolygonStipple { mask: OUT }, 128)));
    note("bitmap", Arc::new(|b| (b.bitmap(32, 2), 0)));
    let volumes = [Tex3D, Sub3D].map(|it| model_path(it, plain(Group::Color), false));
    for path in memory_paths(plain(Group::Color)).filter(|path| !path.offscreen).chain(volumes) {
        note(
            path.consumer.name(),
            Arc::new(move |b| {
                path.prepare(b);
                (path.call(b), path.extent(b))
            }),
        );
    }
    for (name, make) in earlier {
        let function = sample(|b| make(b).0.name());
        for (outcome, slack, aspect) in [("buffer", 0, Packing), ("short_buffer", -1, Errors)] {
            let make = make.clone();
            let begin = move |b: &mut Builder| {
                let (call, extent) = make(b);
                let call = b.through_buffer(&call, extent, 4, slack);
                b.checked(call.clone());
                call
            };
            for (later, apply) in uses {
                let begin = begin.clone();
                suite.add(
                    format_args!("after.{name}.{outcome}.use_{later}"),
                    (function, aspect),
                    move |b| {
                        begin(b);
                        b.calls(
                            [gl::PIXEL_UNPACK_BUFFER, gl::PIXEL_PACK_BUFFER]
                                .map(|target| BindBuffer { target, buffer: 0 }),
                        );
                        apply(b);
                    },
                );
            }
            suite.add(
                format_args!("after.{name}.{outcome}.use_buffer"),
                (function, aspect),
                move |b| {
                    let call = begin(b);
                    b.checked(call);
                },
            );
        }
    }
}

/// Drivers gather vertices, in a list too, and must draw them before a later call takes effect.
fn polygon(suite: &mut Suite) {
    let polygon = [Color3f { red: 1.0, green: 0.0, blue: 1.0 }, rect([0, 0, 50, 50])];
    let consumers = Consumer::FLAT.into_iter().chain(Consumer::VOLUMES);
    let paths = consumers.map(|it| model_path(it, plain(Group::Color), false));
    // No path stands for glBitmap.
    for path in paths.map(Some).chain([None]) {
        let (name, function) =
            path.map_or(("bitmap", "glBitmap"), |it| (it.consumer.name(), it.function()));
        for (route, is_listed) in [("direct", false), ("listed", true)] {
            let polygon = polygon.clone();
            suite.add(
                format_args!("after.polygon.{route}.use_{name}"),
                (function, Values),
                move |b| {
                    let call = match path {
                        Some(path) => {
                            path.prepare(b);
                            path.call(b)
                        }
                        None => b.bitmap(8, 3),
                    };
                    let calls = polygon.iter().cloned().chain([call]);
                    if is_listed {
                        b.list(gl::COMPILE, calls);
                        b.call(RUN);
                    } else {
                        b.calls(calls);
                    }
                },
            );
        }
    }
    let stores =
        UNPACK_MODES.into_iter().chain(PACK_MODES).map(|pname| PixelStorei { pname, param: 1 });
    let transfers = TRANSFER_SETTINGS.map(|(pname, param)| PixelTransferf { pname, param });
    let maps = MapType::ALL.map(|ty| ty.set(gl::PIXEL_MAP_R_TO_R, 2, [ty.one(), 0.0]));
    let settings = [
        ("store_modes", stores.collect()),
        ("transfer_modes", transfers.to_vec()),
        ("maps", maps.to_vec()),
        ("zoom", vec![PixelZoom { x: 2.0, y: 3.0 }]),
    ];
    for (name, settings) in settings {
        let strips = (0..).map(|nth| rect([2 * nth, 0, 2 * nth + 1, 4]));
        let calls: Vec<Call> = strips.zip(settings).flat_map(<[Call; 2]>::from).collect();
        let subject = (calls[1].name(), Values);
        let for_list = calls.clone();
        suite.add(format_args!("after.polygon.direct.set_{name}"), subject, move |b| {
            b.calls(calls.clone())
        });
        suite.add(format_args!("after.polygon.listed.set_{name}"), subject, move |b| {
            b.list(gl::COMPILE, for_list.clone());
            b.call(RUN);
        });
    }
}
