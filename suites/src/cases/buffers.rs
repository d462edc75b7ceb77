//! Maps, stipples and images through pixel buffer objects.

use super::builder::{Builder, INITIAL_MODES, Levels, MapType, OUT, rect};
use super::images::memory_paths;
use super::path::{DESTINATION, Path, encoding, plain};
use super::presets::{self, LAYOUTS, MOVED, base};
use super::stipple::{AREA, ENABLE, FRAMEBUFFERS};
use super::{Suite, word};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::Aspect::{self, *};
use pixelproof_oracle::internal::{Arg, Encoding, Group, PixelMap};
use pixelproof_oracle::{Sink, Source, gl};

/// Where the data lies: its offset, and how many bytes the buffer has after it.
#[derive(Clone, Copy)]
struct Fit {
    name: &'static str,
    offset: usize,
    slack: isize,
}

const INSIDE: Fit = Fit { name: "offset", offset: 24, slack: 9 };
/// An offset that does not fit in 16 bits.
const FAR: Fit = Fit { name: "far_offset", offset: 65_560, slack: 0 };
const FITS: [Fit; 7] = [
    Fit { name: "whole_buffer", offset: 0, slack: 0 },
    INSIDE,
    Fit { name: "ends_at_end", offset: 12, slack: 0 },
    Fit { name: "one_byte_short", offset: 0, slack: -1 },
    Fit { name: "offset_one_byte_short", offset: 12, slack: -1 },
    Fit { name: "odd_offset", offset: 5, slack: 8 },
    Fit { name: "offset_2", offset: 2, slack: 8 },
];

impl Fit {
    fn aspect(self) -> Aspect {
        if self.slack < 0 { Errors } else { Packing }
    }

    fn run(self, b: &mut Builder, call: &Call, extent: usize) {
        let call = b.through_buffer(call, extent, self.offset, self.slack);
        b.checked(call);
    }
}

pub(super) fn add(suite: &mut Suite) {
    maps(suite);
    stipples(suite);
    images(suite);
    refused(suite);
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
}

fn images(suite: &mut Suite) {
    let encodings = [
        (gl::RGBA, gl::UNSIGNED_BYTE),
        (gl::RGB, gl::UNSIGNED_SHORT),
        (gl::RGBA, gl::FLOAT),
        (gl::RGB, gl::UNSIGNED_SHORT_5_6_5),
        (gl::COLOR_INDEX, gl::UNSIGNED_BYTE),
        (gl::COLOR_INDEX, gl::BITMAP),
        (gl::STENCIL_INDEX, gl::UNSIGNED_SHORT),
        (gl::DEPTH_COMPONENT, gl::FLOAT),
    ];
    let paths = encodings.into_iter().flat_map(|(format, ty)| memory_paths(encoding(format, ty)));
    for path in paths {
        let group = path.group();
        let mut add = |topic: String, preset: super::presets::Preset, modes: [u32; 6], fit: Fit| {
            suite.add(
                path.name(format_args!("buffer.{topic}")),
                (path.function(), fit.aspect()),
                move |b| {
                    let path = preset.suit(path);
                    path.prepare(b);
                    preset.apply(b, &path);
                    b.store_all(path.consumer.packs(), modes);
                    let call = path.call(b);
                    fit.run(b, &call, path.extent(b));
                },
            );
        };
        // The errors do not depend on the framebuffer, nor much on the format.
        let every_fit = !path.offscreen && group == Group::Color;
        for fit in FITS
            .into_iter()
            .filter(|fit| every_fit || matches!(fit.name, "offset" | "offset_one_byte_short"))
        {
            add(fit.name.into(), base(group), INITIAL_MODES, fit);
        }
        if path.encoding == plain(Group::Color) {
            add(FAR.name.into(), base(group), INITIAL_MODES, FAR);
        }
        add("moved.ends_at_end".into(), base(group), MOVED, FITS[2]);
        if every_fit {
            add("moved.one_byte_short".into(), base(group), MOVED, FITS[4]);
        }
        if path.encoding.ty.element().size() > 1 {
            add("swap_bytes".into(), base(group), [1, 0, 0, 0, 0, 4], INSIDE);
        }
        if path.encoding == plain(group) || group == Group::Stencil {
            for preset in presets::steps(group) {
                add(preset.name.into(), preset, INITIAL_MODES, INSIDE);
            }
        }
    }
}

/// An access that must be refused, where a driver takes another way than usual.
fn refused(suite: &mut Suite) {
    let (short, odd) = (FITS[4], FITS[5]);
    let reads = memory_paths(encoding(gl::RGBA, gl::UNSIGNED_SHORT))
        .filter(|path| path.consumer.reads_framebuffer());
    for (path, fit) in reads.flat_map(|path| [(path, short), (path, odd)]) {
        suite.add(
            path.name(format_args!("buffer.outside_window.{}", fit.name)),
            (path.function(), Errors),
            move |b| {
                b.offscreen(path.offscreen);
                let call = Path { origin: (-40, 5), ..path }.call(b);
                fit.run(b, &call, path.extent(b));
            },
        );
    }
    for path in Path::all(plain(Group::Color)).filter(|path| path.consumer.unpacks()) {
        suite.add(
            path.name(format_args!("buffer.listed.{}", short.name)),
            (path.function(), Errors),
            move |b| {
                path.run(b, |_| {});
                // Of another size, so that it shows if a texture is replaced.
                let call = path.sized(2, 1).call(b);
                let call = b.through_buffer(&call, 0, short.offset, short.slack);
                b.list(gl::COMPILE, [call]);
                b.calls([GetError {}, BindBuffer { target: gl::PIXEL_UNPACK_BUFFER, buffer: 0 }]);
                b.checked(CallList { list: 1 });
            },
        );
    }
}

/// One direction's buffer must not catch the other's data, and none must catch any once unbound.
fn bindings(suite: &mut Suite) {
    for (name, unbind) in [("other_direction", false), ("unbound_again", true)] {
        let distract = move |b: &mut Builder, packs: bool| {
            let target =
                if packs == unbind { gl::PIXEL_PACK_BUFFER } else { gl::PIXEL_UNPACK_BUFFER };
            b.buffer(target, 160, 0, &[]);
            b.calls(unbind.then_some(BindBuffer { target, buffer: 0 }));
        };
        suite.add(format_args!("buffer.{name}.set"), ("glPolygonStipple", Packing), move |b| {
            distract(b, false);
            let calls = MapType::ALL.map(|ty| b.table(PixelMap::ALL[6 + ty as usize], ty, 3));
            b.calls(calls);
            b.stipple();
        });
        suite.add(format_args!("buffer.{name}.get"), ("glGetPolygonStipple", Packing), move |b| {
            b.map(PixelMap::RtoR, 3);
            b.stipple();
            distract(b, true);
            b.calls(MapType::ALL.map(|ty| ty.get(gl::PIXEL_MAP_R_TO_R)));
            b.call(GetPolygonStipple { mask: OUT });
        });
        for path in Path::all(plain(Group::Color)) {
            suite.add(
                path.name(format_args!("buffer.{name}")),
                (path.function(), Packing),
                move |b| path.run(b, |b| distract(b, path.consumer.packs())),
            );
        }
    }
    // A copy has no memory, so neither buffer concerns it.
    for path in Path::all(plain(Group::Color)).filter(|path| path.consumer.copies()) {
        for preset in presets::steps(Group::Color) {
            suite.add(
                path.name(format_args!("buffer.ignored.{}", preset.name)),
                (path.function(), Packing),
                move |b| {
                    preset.suit(path).run(b, |b| {
                        preset.apply(b, &path);
                        [gl::PIXEL_UNPACK_BUFFER, gl::PIXEL_PACK_BUFFER]
                            .into_iter()
                            .for_each(|target| b.buffer(target, 160, 0, &[]));
                    });
                },
            );
        }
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
        let buffers =
            pixelproof_oracle::Data::new(pixelproof_oracle::Element::Uint, [1 + target % 2]).into();
        b.call(DeleteBuffers { count: 1, buffers });
        b.stipple();
    });
}
