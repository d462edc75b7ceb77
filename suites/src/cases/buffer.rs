//! `buffer.*`: maps, stipples and bitmaps through pixel buffer objects.

use crate::model::buffer_fits::{FAR, FITS, IDLE_BUFFERS, INSIDE, idle_buffer};
use crate::model::image_path::DESTINATION;
use crate::model::placements::{AREA, ENABLE, FRAMEBUFFERS};
use crate::model::store_layouts::{LAYOUTS, image_modes};
use crate::recipe::builder::{Levels, OUT, rect};
use crate::recipe::case::{Suite, word};
use crate::recipe::map_type::MapType;
use crate::recipe::state_names::INITIAL_MODES;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Arg, Encoding, PixelMap};
use pixelproof_oracle::{Data, Element, Sink, Source, gl};

pub fn add(suite: &mut Suite) {
    idle_image_modes(suite);
    maps(suite);
    stipples(suite);
    bindings(suite);
}

fn maps(suite: &mut Suite) {
    for (map, ty) in PixelMap::ALL.into_iter().flat_map(|map| MapType::ALL.map(|ty| (map, ty))) {
        let every_fit = matches!(map, PixelMap::ItoI | PixelMap::BtoB);
        let extent = 4 * ty.element().size();
        for fit in FITS.into_iter().filter(|fit| every_fit || fit.name == INSIDE.name) {
            let name = |function: &str| {
                format!("buffer.{function}.{}.{}.{}", word(map.gl()), fit.name, ty.name())
            };
            suite.add(name("set_map"), (ty.setter(), fit.aspect()), move |b| {
                b.map(map, 2);
                let call = b.table(map, ty, 4);
                fit.run(b, &call, 0);
            });
            let gets = [
                ("get_map", ty.get(map.gl())),
                ("getn_map", ty.get_sized(false, map.gl(), 64)),
                ("getn_arb_map", ty.get_sized(true, map.gl(), 64)),
            ];
            for (function, call) in
                gets.into_iter().take(if map == PixelMap::BtoB && fit.offset != 0 { 3 } else { 1 })
            {
                suite.add(name(function), (call.name(), fit.aspect()), move |b| {
                    b.map(map, 4);
                    fit.run(b, &call, extent);
                });
            }
        }
    }
    for ty in MapType::ALL {
        let map = PixelMap::GtoG;
        suite.add(
            format_args!("buffer.set_map.no_store.{}", ty.name()),
            (ty.setter(), Errors),
            move |b| {
                b.call(BindBuffer { target: gl::PIXEL_UNPACK_BUFFER, buffer: 1 });
                b.calls(ty.set(map.gl(), 2, []).with("values", Arg::Source(Source::Offset(0))));
            },
        );
        for (function, arb) in [("getn_map", false), ("getn_arb_map", true)] {
            suite.add(
                format_args!("buffer.{function}.small_buf_size.{}", ty.name()),
                (ty.get_sized(arb, 0, 0).name(), Packing),
                move |b| {
                    b.map(map, 4);
                    INSIDE.run(b, &ty.get_sized(arb, map.gl(), 4), 16);
                },
            );
        }
        suite.add(
            format_args!("buffer.set_map.ignores_store_modes.{}", ty.name()),
            (ty.setter(), Packing),
            move |b| {
                b.store_all(false, [1, 1, 9, 2, 3, 8]);
                let call = b.table(map, ty, 3);
                FITS[2].run(b, &call, 0);
            },
        );
        suite.add(
            format_args!("buffer.get_map.ignores_store_modes.{}", ty.name()),
            (ty.getter(), Packing),
            move |b| {
                b.map(map, 3);
                b.store_all(true, [1, 1, 9, 2, 3, 8]);
                FITS[2].run(b, &ty.get(map.gl()), 3 * ty.element().size());
            },
        );
        suite.add(
            format_args!("buffer.set_map.far_offset.{}", ty.name()),
            (ty.setter(), Packing),
            move |b| {
                let call = b.table(map, ty, 4);
                FAR.run(b, &call, 0);
            },
        );
        suite.add(
            format_args!("buffer.get_map.far_offset.{}", ty.name()),
            (ty.getter(), Packing),
            move |b| {
                b.map(map, 4);
                FAR.run(b, &ty.get(map.gl()), 16);
            },
        );
        suite.add(
            format_args!("buffer.map_to_map.{}", ty.name()),
            (ty.setter(), Packing),
            move |b| {
                b.map(map, 4);
                INSIDE.run(b, &ty.get(map.gl()), 16);
                b.call(BindBuffer {
                    target: gl::PIXEL_UNPACK_BUFFER,
                    buffer: 1 + gl::PIXEL_PACK_BUFFER % 2,
                });
                b.calls(
                    ty.set(gl::PIXEL_MAP_I_TO_A, 4, [])
                        .with("values", Arg::Source(Source::Offset(INSIDE.offset))),
                );
            },
        );
        for (name, offset) in [("past_end", 64), ("huge", i32::MAX as usize - 3)] {
            suite.add(
                format_args!("buffer.set_map.offset_{name}.{}", ty.name()),
                (ty.setter(), Errors),
                move |b| {
                    b.buffer(gl::PIXEL_UNPACK_BUFFER, 32, 0, &[]);
                    b.calls(
                        ty.set(map.gl(), 4, []).with("values", Arg::Source(Source::Offset(offset))),
                    );
                },
            );
            suite.add(
                format_args!("buffer.get_map.offset_{name}.{}", ty.name()),
                (ty.getter(), Errors),
                move |b| {
                    b.buffer(gl::PIXEL_PACK_BUFFER, 32, 0, &[]);
                    b.calls(ty.get(map.gl()).with("values", Arg::Sink(Sink::Offset(offset))));
                },
            );
        }
    }
}

fn stipples(suite: &mut Suite) {
    let placed = FITS.map(|fit| ("tight", INITIAL_MODES, fit));
    let shaped = LAYOUTS
        .into_iter()
        .flat_map(|(name, modes)| [FITS[2], FITS[4]].map(|fit| (name, modes, fit)));
    for (layout, modes, fit) in placed.into_iter().chain(shaped) {
        let name = |function: &str| format!("buffer.{function}.{layout}.{}", fit.name);
        suite.add(name("set_stipple"), ("glPolygonStipple", fit.aspect()), move |b| {
            b.store_all(false, modes);
            let call = b.pattern();
            fit.run(b, &call, 0);
        });
        let gets = [
            ("get_stipple", GetPolygonStipple { mask: OUT }),
            ("getn_stipple", GetnPolygonStipple { buf_size: 4096, mask: OUT }),
            ("getn_arb_stipple", GetnPolygonStippleARB { buf_size: 4096, mask: OUT }),
        ];
        for (function, call) in gets.into_iter().take(if layout == "tight" { 3 } else { 1 }) {
            suite.add(name(function), (call.name(), fit.aspect()), move |b| {
                b.stipple();
                b.store_all(true, modes);
                fit.run(b, &call, b.layout(true, (32, 32), Encoding::BITS).extent() as usize);
            });
        }
        for (framebuffer, offscreen) in FRAMEBUFFERS {
            suite.add(
                format_args!("{}.{framebuffer}", name("bitmap")),
                ("glBitmap", fit.aspect()),
                move |b| {
                    b.offscreen(offscreen);
                    b.raster(DESTINATION.0, DESTINATION.1);
                    b.store_all(false, modes);
                    let call = b.bitmap(if layout == "tight" { 19 } else { 24 }, 5);
                    fit.run(b, &call, 0);
                },
            );
        }
    }
    for (framebuffer, offscreen) in FRAMEBUFFERS {
        suite.add(
            format_args!("buffer.set_stipple.drawn.{framebuffer}"),
            ("glPolygonStipple", Packing),
            move |b| {
                b.offscreen(offscreen);
                let call = b.pattern();
                INSIDE.run(b, &call, 0);
                b.calls([ENABLE, rect(AREA)]);
            },
        );
    }
    // No data is read, so no buffer is too small.
    suite.add("buffer.bitmap.listed.no_rows", ("glBitmap", Packing), |b| {
        let (xmove, ymove, bitmap) = (4.0, 0.0, Source::Offset(0));
        b.call(BindBuffer { target: gl::PIXEL_UNPACK_BUFFER, buffer: 1 });
        b.list(
            gl::COMPILE,
            [Bitmap { width: 20, height: 0, xorig: 0.0, yorig: 0.0, xmove, ymove, bitmap }],
        );
        b.checked(CallList { list: 1 });
    });
    suite.add("buffer.set_stipple.only_skip_pixels_overruns", ("glPolygonStipple", Errors), |b| {
        b.store_all(false, [0, 0, 0, 0, 8, 4]);
        let call = b.pattern();
        let call = b.through_buffer(&call, 0, 0, -1);
        b.checked(call);
    });
}

/// One direction's buffer must not catch the other's data, and none must catch any once unbound.
fn bindings(suite: &mut Suite) {
    for (name, unbind) in IDLE_BUFFERS {
        suite.add(format_args!("buffer.{name}.set"), ("glPolygonStipple", Packing), move |b| {
            idle_buffer(b, unbind, false);
            let calls = MapType::ALL.map(|ty| b.table(PixelMap::ALL[6 + ty as usize], ty, 3));
            b.calls(calls);
            b.stipple();
        });
        suite.add(format_args!("buffer.{name}.get"), ("glGetPolygonStipple", Packing), move |b| {
            b.map(PixelMap::RtoR, 3);
            b.stipple();
            idle_buffer(b, unbind, true);
            b.calls(MapType::ALL.map(|ty| ty.get(gl::PIXEL_MAP_R_TO_R)));
            b.call(GetPolygonStipple { mask: OUT });
        });
    }
    suite.add("buffer.contents.sub_data", ("glBufferSubData", Values), |b| {
        let target = gl::PIXEL_UNPACK_BUFFER;
        b.buffer(target, 140, 0, &[]);
        let data = b.image((32, 8), Encoding::BITS, Levels::Any);
        b.calls([
            BufferSubData { target, offset: 40, size: 32, data },
            PolygonStipple { mask: Source::Offset(4) },
        ]);
        b.call(GetBufferSubData { target, offset: 36, size: 40, data: OUT });
    });
    suite.add("buffer.contents.deleted_while_bound", ("glDeleteBuffers", Values), |b| {
        let target = gl::PIXEL_UNPACK_BUFFER;
        b.buffer(target, 140, 0, &[]);
        let buffers = Data::new(Element::Uint, [1 + target % 2]).into();
        b.call(DeleteBuffers { count: 1, buffers });
        b.stipple();
    });
}

/// A stipple is no volume, so the modes of volumes add nothing to the room that it needs.
fn idle_image_modes(suite: &mut Suite) {
    for (name, function, pack) in
        [("set_stipple", "glPolygonStipple", false), ("get_stipple", "glGetPolygonStipple", true)]
    {
        suite.add(
            format_args!("buffer.{name}.ignores_image_modes"),
            (function, Packing),
            move |b| {
                b.stipple();
                image_modes(b, pack);
                let call = if pack { GetPolygonStipple { mask: OUT } } else { b.pattern() };
                let call = b.through_buffer(&call, 128, 8, 0);
                b.checked(call);
            },
        );
    }
}
