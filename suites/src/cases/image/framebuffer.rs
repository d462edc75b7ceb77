//! `CALL.framebuffer.*`: framebuffer objects with depths of 16 and 24 bits, with no depths or
//! stencil indices, and with no buffer at all.

use crate::model::consumer::Consumer::*;
use crate::model::image_path::{Path, encoding, plain};
use crate::model::point::Point;
use crate::recipe::builder::{Builder, Levels};
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::Group;
use pixelproof_oracle::{FRAMEBUFFER_SIZE, Source, gl};

type SetUp = fn(&mut Builder);

const CIRCUMSTANCES: [(&str, SetUp); 4] = [
    ("plain", |_| {}),
    ("scaled", |b| b.transfer(gl::DEPTH_SCALE, 0.5)),
    ("zoomed", |b| b.call(PixelZoom { x: 2.0, y: 3.0 })),
    ("swapped", |b| {
        [gl::UNPACK_SWAP_BYTES, gl::PACK_SWAP_BYTES].into_iter().for_each(|it| b.store(it, 1))
    }),
];

/// Binds framebuffer 2, with a cleared colour texture and perhaps one of depths.
fn bind_textures(b: &mut Builder, depth_format: Option<u32>) {
    let (target, [width, height]) = (gl::TEXTURE_2D, [FRAMEBUFFER_SIZE; 2]);
    b.call(BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 2 });
    let colors = (4, gl::COLOR_ATTACHMENT0, gl::RGBA8, gl::RGBA);
    let depths = depth_format.map(|format| (5, gl::DEPTH_ATTACHMENT, format, gl::DEPTH_COMPONENT));
    for (texture, attachment, internal_format, format) in [colors].into_iter().chain(depths) {
        let (level, border, ty, pixels) = (0, 0, gl::UNSIGNED_BYTE, Source::Offset(0));
        #[rustfmt::skip]
        b.calls([
            BindTexture { target, texture },
            TexParameteri { target, pname: gl::TEXTURE_MIN_FILTER, param: gl::NEAREST as i32 },
            TexImage2D { target, level, internal_format, width, height, border, format, ty, pixels },
            FramebufferTexture2D { target: gl::FRAMEBUFFER, attachment, texture_target: target, texture, level },
        ]);
    }
    b.call(CheckFramebufferStatus { target: gl::FRAMEBUFFER });
    b.call(Clear { mask: gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT });
}

pub fn add(suite: &mut Suite) {
    for consumer in [Draw, Read, Copy] {
        let name = |topic: String| format!("{}.framebuffer.{topic}", consumer.name());
        let function = consumer.function();
        for (bits, format, ty) in [
            (16, gl::DEPTH_COMPONENT16, gl::UNSIGNED_SHORT),
            (24, gl::DEPTH_COMPONENT24, gl::UNSIGNED_INT),
        ] {
            let path = Path::new(consumer, encoding(gl::DEPTH_COMPONENT, ty), false);
            let is_idle = |name| matches!((consumer, name), (Read, "zoomed") | (Copy, "swapped"));
            for (topic, set_up) in CIRCUMSTANCES.into_iter().filter(|(name, _)| !is_idle(*name)) {
                suite.add(name(format!("depth_{bits}.{topic}")), (function, Values), move |b| {
                    bind_textures(b, Some(format));
                    path.run(b, set_up);
                });
            }
        }
        for group in [Group::Depth, Group::Stencil, Group::DepthStencil] {
            let path = Path::new(consumer, plain(group), false);
            // Without a depth buffer, depths still make fragments.
            let aspect = if (consumer, group) == (Draw, Group::Depth) { Values } else { Errors };
            let topic = format!("without_{}", word(path.encoding.format.gl));
            suite.add(name(topic), (function, aspect), move |b| {
                bind_textures(b, None);
                let call = path.call(b);
                b.checked(call);
            });
        }
    }
    other_binding(suite);
    colors_only(suite);
    small(suite);
    for (consumer, topic, target) in [
        (Draw, "incomplete", gl::FRAMEBUFFER),
        (Read, "incomplete", gl::FRAMEBUFFER),
        (Copy, "incomplete", gl::FRAMEBUFFER),
        (Read, "incomplete_source", gl::READ_FRAMEBUFFER),
        (Copy, "incomplete_source", gl::READ_FRAMEBUFFER),
        (Copy, "incomplete_destination", gl::DRAW_FRAMEBUFFER),
    ] {
        let path = Path::new(consumer, plain(Group::Color), false);
        let name = format!("{}.framebuffer.{topic}", consumer.name());
        // Some drivers cannot read at all while either binding is incomplete.
        let unbinding = (target != gl::FRAMEBUFFER).then(|| (format!("{name}.then_unbound"), true));
        for (name, unbinds) in unbinding.into_iter().chain([(name, false)]) {
            suite.add(name, (path.function(), Errors), move |b| {
                path.prepare(b);
                b.call(BindFramebuffer { target, framebuffer: 2 });
                let call = path.call(b);
                b.checked(call);
                b.calls(unbinds.then_some(BindFramebuffer { target, framebuffer: 0 }));
            });
        }
    }
}

/// The framebuffer that a call does not use may be alike, be incomplete, or have other buffers.
fn other_binding(suite: &mut Suite) {
    for (kind, framebuffer) in
        [("alike", 1), ("incomplete", 2), ("colors_only", 4), ("depth_16", 5)]
    {
        let bind = move |b: &mut Builder, target| b.call(BindFramebuffer { target, framebuffer });
        let groups = [Group::Color, Group::Stencil, Group::Depth, Group::DepthStencil];
        let uses = groups.into_iter().flat_map(|it| [Draw, Read, CopyTex2D].map(|by| (by, it)));
        for (consumer, group) in uses.filter(|(consumer, group)| consumer.takes(*group)) {
            let path = Path::new(consumer, plain(group), false);
            let other = if consumer.draws() { gl::READ_FRAMEBUFFER } else { gl::DRAW_FRAMEBUFFER };
            let alone = Point::of(path);
            // Each of these takes a call off its fast path, onto one that asks for the depths itself.
            let names: &[&str] = if framebuffer == 5 { &["arithmetic", "zoom"] } else { &[] };
            for point in alone.under_any(1, names).into_iter().chain([alone]) {
                let name = path.name(point.topic(format_args!("framebuffer.other_is_{kind}")));
                suite.add(name, (path.function(), Values), move |b| {
                    point.write_with(b, |b, _| bind(b, other));
                    b.call(BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 0 });
                });
            }
        }
    }
}

/// A call needs the buffers of its own kind of data and no others, and a copy needs them twice.
fn colors_only(suite: &mut Suite) {
    for (consumer, group) in [
        (Draw, Group::ColorIndex),
        (Draw, Group::Color),
        (Read, Group::Color),
        (Copy, Group::Color),
    ] {
        let path = Path::new(consumer, plain(group), false);
        suite.add(path.name("framebuffer.colors_only"), (path.function(), Values), move |b| {
            bind_textures(b, None);
            Point::of(path).write(b);
        });
    }
    for group in [Group::Depth, Group::Stencil, Group::DepthStencil] {
        let path = Path::new(Copy, plain(group), false);
        for (side, other) in
            [("source", gl::DRAW_FRAMEBUFFER), ("destination", gl::READ_FRAMEBUFFER)]
        {
            let name = path.name(format_args!("framebuffer.colors_only.{side}"));
            let aspect =
                if (side, group) == ("destination", Group::Depth) { Values } else { Errors };
            suite.add(name, (path.function(), aspect), move |b| {
                bind_textures(b, None);
                b.call(BindFramebuffer { target: other, framebuffer: 0 });
                let call = path.call(b);
                b.checked(call);
                b.call(BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 0 });
            });
        }
    }
}

/// Binds framebuffer 2 to `target` with a small texture. Nothing asks for its status, so the next
/// call is the first that needs it.
fn bind_small(b: &mut Builder, target: u32) {
    let image = Path { levels: Levels::Inner, ..Path::new(Tex2D, plain(Group::Color), false) };
    let call = image.sized(16, 8).call(b);
    let (texture_target, texture, attachment) = (gl::TEXTURE_2D, 4, gl::COLOR_ATTACHMENT0);
    let (pname, param) = (gl::TEXTURE_MIN_FILTER, gl::NEAREST as i32);
    b.calls([
        BindTexture { target: texture_target, texture },
        TexParameteri { target: texture_target, pname, param },
        call,
        BindFramebuffer { target, framebuffer: 2 },
        FramebufferTexture2D { target, attachment, texture_target, texture, level: 0 },
    ]);
}

/// Each side of a call is clipped to its own framebuffer, of which one is smaller than the other.
fn small(suite: &mut Suite) {
    let (draw, read) = (gl::DRAW_FRAMEBUFFER, gl::READ_FRAMEBUFFER);
    for (kind, target) in [("small_destination", draw), ("small_source", read)] {
        for consumer in [Draw, Read, Copy] {
            let path = Path::new(consumer, plain(Group::Color), false);
            let is_read = target == read && consumer != Draw;
            let path = if is_read { Path { origin: (13, 6), ..path } } else { path };
            for point in
                Point::of(path).under_any(1, &["zoom"]).into_iter().chain([Point::of(path)])
            {
                let name = path.name(point.topic(format_args!("framebuffer.{kind}")));
                suite.add(name, (path.function(), Values), move |b| {
                    point.write_with(b, |b, _| {
                        b.raster(14, 6);
                        bind_small(b, target);
                    });
                    b.call(BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 0 });
                });
            }
        }
    }
}
