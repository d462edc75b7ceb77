//! Errors: each code, glBegin and glEnd, the flags, and that a refused call has no effect.

use super::builder::{Builder, MapType, OUT, rect, sample};
use super::modes::QUERIES;
use super::path::Consumer::*;
use super::path::{Path, plain};
use super::stipple::AREA;
use super::{Suite, word};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Arg, Encoding, Format, Group, PixelMap, Type};
use pixelproof_oracle::{Data, Element, Source, gl};

/// No version or extension has an enum of this value.
pub(crate) const UNASSIGNED: u32 = 0xFFFF;

pub(super) fn add(suite: &mut Suite) {
    bad_enums(suite);
    bad_pairs(suite);
    bad_arguments(suite);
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

/// Adds a case that makes a path's call with some arguments replaced.
fn altered(suite: &mut Suite, name: String, path: Path, changes: Vec<(&'static str, f64)>) {
    altered_after(suite, name, path, None, changes);
}

fn altered_after(
    suite: &mut Suite,
    name: String,
    path: Path,
    before: Option<Call>,
    changes: Vec<(&'static str, f64)>,
) {
    suite.add(name, (path.function(), Errors), move |b| {
        path.prepare(b);
        b.calls(before.clone());
        let mut call = path.call(b);
        // Enough for a driver that wrongly accepts the call to show that it did.
        let ample = Source::from(Data::from_bytes(Element::Ubyte, &[0x3F; 512]));
        call = call.with("pixels", Arg::Source(ample)).unwrap_or(call);
        for (param, value) in &changes {
            call = call.with(param, Arg::Number(*value)).expect("a parameter of the call");
        }
        b.checked(call);
    });
}

fn bad_pairs(suite: &mut Suite) {
    let paths: Vec<Path> = Path::all(plain(Group::Color))
        .filter(|path| !path.consumer.copies() && !path.offscreen)
        .collect();
    let pairs = Format::ALL.iter().flat_map(|format| Type::ALL.iter().map(|ty| (format.gl, ty.gl)));
    let mismatched = pairs.filter(|(format, ty)| Encoding::new(*format, *ty).is_none());
    let unknown = [
        (UNASSIGNED, gl::UNSIGNED_BYTE),
        (gl::RGBA, UNASSIGNED),
        (gl::INTENSITY, gl::UNSIGNED_BYTE),
        (gl::RGBA8, gl::UNSIGNED_BYTE),
        (gl::RGBA, gl::DOUBLE),
        (gl::STENCIL_INDEX, gl::FIXED),
        (gl::UNSIGNED_BYTE, gl::RGBA),
    ];
    for (nth, (format, ty)) in mismatched.chain(unknown).enumerate() {
        for (column, path) in paths.iter().enumerate() {
            // Each pair is tried on two paths in turn; the likeliest mistakes on all.
            let likely = matches!(format, gl::RGB | gl::RGBA)
                || ty == gl::BITMAP
                || unknown.contains(&(format, ty));
            if likely || (nth + column) % paths.len() < 2 {
                let name =
                    format!("{}.error.pair.{}.{}", path.consumer.name(), word(format), word(ty));
                altered(suite, name, *path, vec![("format", format.into()), ("ty", ty.into())]);
            }
        }
    }
    for path in paths {
        let wrong_kinds: &[u32] = match path.consumer {
            Draw => &[],
            Read => &[gl::COLOR_INDEX],
            GetTex => &[gl::COLOR_INDEX, gl::STENCIL_INDEX, gl::DEPTH_COMPONENT],
            _ => &[gl::STENCIL_INDEX, gl::DEPTH_COMPONENT],
        };
        for format in wrong_kinds {
            altered(
                suite,
                format!("{}.error.kind.{}", path.consumer.name(), word(*format)),
                path,
                vec![("format", (*format).into())],
            );
        }
    }
}

fn bad_arguments(suite: &mut Suite) {
    let unassigned = f64::from(UNASSIGNED);
    let changes = [
        ("negative_width", "width", -1.0),
        ("negative_height", "height", -1.0),
        ("negative_level", "level", -1.0),
        ("level_too_high", "level", 40.0),
        ("border_2", "border", 2.0),
        ("target", "target", unassigned),
        ("internal_format", "internal_format", 5.0),
        ("negative_offset", "xoffset", -1.0),
        ("negative_y_offset", "yoffset", -1.0),
        ("offset_past_edge", "xoffset", 4.0),
        ("offset_past_top", "yoffset", 2.0),
        ("buffer", "buffer", gl::RGBA.into()),
        ("format", "format", unassigned),
        ("type", "ty", unassigned),
    ];
    for path in Path::all(plain(Group::Color)).filter(|path| !path.offscreen) {
        let call = sample(|b| path.call(b));
        for (name, param, value) in
            changes.into_iter().filter(|(_, param, _)| call.number(param).is_some())
        {
            let name = format!("{}.error.{name}", path.consumer.name());
            let change = (param, value);
            // A driver returns early where there is nothing to do, perhaps before it has checked.
            if param != "width" && !param.ends_with("offset") && path.consumer != GetTex {
                altered(suite, format!("{name}.empty"), path, vec![change, ("width", 0.0)]);
            }
            if path.consumer.draws() {
                let outside = Some(RasterPos2f { x: -2.0, y: 0.0 });
                altered_after(
                    suite,
                    format!("{name}.invalid_position"),
                    path,
                    outside,
                    vec![change],
                );
            }
            if param.ends_with("offset") {
                // The larger level 0 has room for what level 1 has not.
                let whole = if path.consumer.is_1d() { Tex1D } else { Tex2D };
                let level_0 = Path::new(whole, plain(Group::Color), false).sized(16, 8);
                let before = Some(sample(|b| level_0.call(b)));
                altered_after(
                    suite,
                    format!("{name}.level_1"),
                    Path { level: 1, ..path },
                    before,
                    vec![change],
                );
            }
            altered(suite, name, path, vec![change]);
        }
        if path.consumer.has_texture() && path.consumer != GetTex {
            let other = if path.consumer.is_1d() { gl::TEXTURE_2D } else { gl::TEXTURE_1D };
            let name = format!("{}.error.other_target", path.consumer.name());
            altered(suite, name, path, vec![("target", other.into())]);
        }
        if matches!(path.consumer, CopyTex1D | CopyTex2D) {
            let name = format!("{}.error.numbered_internal_format", path.consumer.name());
            altered(suite, name, path, vec![("internal_format", 4.0)]);
        }
    }
    suite.add("get_tex_image.error.stencil_of_empty_level", ("glGetTexImage", Errors), |b| {
        let (target, format, ty) = (gl::TEXTURE_2D, gl::STENCIL_INDEX, gl::UNSIGNED_BYTE);
        b.checked(GetTexImage { target, level: 0, format, ty, pixels: OUT });
    });
    for (name, width, height) in [("width", -1, 1), ("height", 8, -1)] {
        suite.add(format_args!("bitmap.error.negative_{name}"), ("glBitmap", Errors), move |b| {
            let bitmap = Data::from_bytes(Element::Ubyte, &[0xFF; 8]).into();
            b.checked(Bitmap {
                width,
                height,
                xorig: 0.0,
                yorig: 0.0,
                xmove: 9.0,
                ymove: 3.0,
                bitmap,
            });
            let call = b.bitmap(8, 2);
            b.call(call);
        });
    }
}

/// Makes a call between glBegin and glEnd, and reads the error.
fn inside(b: &mut Builder, call: Call) {
    b.calls([Begin { mode: gl::POINTS }, call, End {}, GetError {}]);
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
    for path in Path::all(plain(Group::Color)).filter(|path| !path.offscreen) {
        suite.add(
            format_args!("{}.error.begin_end", path.consumer.name()),
            (path.function(), Errors),
            move |b| {
                path.prepare(b);
                let call = path.call(b);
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
    suite.add("initial.error_flags", ("glGetError", Errors), |b| b.call(GetError {}));
}
