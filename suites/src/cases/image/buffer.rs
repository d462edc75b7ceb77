//! `CALL.buffer.*`: images through pixel buffer objects.

use crate::model::buffer_fits::{FAR, FITS, Fit, IDLE_BUFFERS, INSIDE, idle_buffer};
use crate::model::consumer::Consumer::GetTex;
use crate::model::image_path::{Path, encoding, memory_paths, plain};
use crate::model::store_layouts::MOVED;
use crate::model::transfer_presets::{Preset, base, steps};
use crate::recipe::case::Suite;
use crate::recipe::state_names::INITIAL_MODES;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::Group;

pub fn add(suite: &mut Suite) {
    fits(suite);
    shapes(suite);
    least(suite);
    refused(suite);
    bindings(suite);
}

fn fits(suite: &mut Suite) {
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
        let mut add = |topic: String, preset: Preset, modes: [u32; 6], fit: Fit| {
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
            for preset in steps(group) {
                add(preset.name.into(), preset, INITIAL_MODES, INSIDE);
            }
        }
    }
}

/// Where an image ends depends on its width and its height, which must not be taken for each other.
fn shapes(suite: &mut Suite) {
    let paths =
        memory_paths(plain(Group::Color)).filter(|it| !it.offscreen && !it.consumer.is_1d());
    for path in paths {
        for (shape, path) in [("tall", path.sized(1, 8)), ("flat", path.sized(8, 1))] {
            for fit in [FITS[2], FITS[4]] {
                let name = path.name(format_args!("buffer.{shape}.skips.{}", fit.name));
                suite.add(name, (path.function(), fit.aspect()), move |b| {
                    path.prepare(b);
                    b.store_all(path.consumer.packs(), [0, 0, 0, 2, 0, 4]);
                    let call = path.call(b);
                    fit.run(b, &call, path.extent(b));
                });
            }
        }
    }
}

/// A buffer of one byte, with an image of that byte, and with an empty one after it; and a buffer of
/// none.
fn least(suite: &mut Suite) {
    for path in memory_paths(encoding(gl::ALPHA, gl::UNSIGNED_BYTE)).filter(|path| !path.offscreen)
    {
        for (name, width, slack) in [("one_byte", 1, 0), ("empty_at_end", 0, 0), ("no_byte", 1, -1)]
        {
            let path = path.sized(1, 1);
            // A query has no width of its own.
            if width == 0 && path.consumer == GetTex {
                continue;
            }
            let fit = Fit { name, offset: 1 - width as usize, slack };
            suite.add(
                path.name(format_args!("buffer.{name}")),
                (path.function(), fit.aspect()),
                move |b| {
                    path.prepare(b);
                    let call = path.sized(width, 1).call(b);
                    fit.run(b, &call, width as usize);
                },
            );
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
    for (name, unbind) in IDLE_BUFFERS {
        for path in Path::all(plain(Group::Color)) {
            suite.add(
                path.name(format_args!("buffer.{name}")),
                (path.function(), Packing),
                move |b| path.run(b, |b| idle_buffer(b, unbind, path.consumer.packs())),
            );
        }
    }
    // A copy has no memory, so neither buffer concerns it.
    for path in Path::all(plain(Group::Color)).filter(|path| path.consumer.copies()) {
        for preset in steps(Group::Color) {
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
}
