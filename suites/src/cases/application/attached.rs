//! `application.attached.*`: a texture that is a framebuffer's colour buffer is one image, whichever
//! way it is written and read.

use super::parts::pictures::*;
use super::parts::scenery::*;
use super::parts::sources::{COLOR_SOURCES, COPIED_FROM, PATCH};
use super::parts::textures::{Access, CUBE, FLAT, RECTANGLE, Texture};
use super::parts::ways::Way::*;
use crate::recipe::builder::Builder;
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

pub fn add(suite: &mut Suite) {
    let flat = FLAT.sized((32, 16));
    let kinds = [
        ("2d", flat),
        ("2d_rgb", flat.of(gl::RGB8)),
        ("cube_map", CUBE.sized((32, 32))),
        ("rectangle", RECTANGLE.sized((37, 19))),
    ];
    for (kind, texture) in kinds {
        written(suite, kind, texture);
        read(suite, kind, texture);
    }
    changed(suite, flat);
}

fn start(b: &mut Builder, texture: Texture) {
    texture.define(b);
    texture.attach(b, 2);
}

fn written(suite: &mut Suite, kind: &str, texture: Texture) {
    for (source, origin) in COLOR_SOURCES {
        let name = format!("application.attached.{kind}.{source}");
        suite.add(name, (origin.function(), Values), move |b| {
            start(b, texture);
            origin.prepare(b);
            move_to(b, (17, 8));
            origin.draw(b);
        });
    }
    let name = format!("application.attached.{kind}.stipple");
    suite.add(name, ("glPolygonStipple", Values), move |b| {
        start(b, texture);
        start_stipple(b);
        b.call(FILL);
    });
}

fn read(suite: &mut Suite, kind: &str, texture: Texture) {
    let size = [PATCH.0, PATCH.1, 0];
    for way in [Plain, Mapped] {
        let name = |call: &str| format!("application.attached.{kind}.{call}.{}", way.name());
        suite.add(name("read"), ("glReadPixels", Values), move |b| {
            start(b, texture);
            way.take(b, size, RGBA, reading(COPIED_FROM, PATCH, RGBA));
        });
        suite.add(name("copy_to_window"), ("glCopyPixels", Values), move |b| {
            start(b, texture);
            b.call(BindFramebuffer { target: gl::DRAW_FRAMEBUFFER, framebuffer: 0 });
            move_to(b, (17, 8));
            way.give(b, size, RGBA, |_| copying(COPIED_FROM, PATCH, RGBA));
        });
        let other = Texture { name: 6, ..FLAT };
        for access in [Access::Copy(COPIED_FROM), Access::CopyPart(COPIED_FROM)] {
            let name = name(&format!("texture_{}", access.name()));
            suite.add(name, (access.function(other), Values), move |b| {
                start(b, texture);
                access.make(b, other, RGBA, way);
            });
        }
    }
}

/// The image changes, or another takes its place, between two reads.
fn changed(suite: &mut Suite, texture: Texture) {
    type Change = fn(&mut Builder, Texture);
    #[rustfmt::skip]
    let changes: [(&str, &str, Change); 6] = [
        ("sub_image", "glTexSubImage2D", |b, it| Access::SubImage.make_again(b, it, RGBA, Plain)),
        ("new_image", "glTexImage2D", |b, it| it.define(b)),
        ("taller_image", "glTexImage2D", |b, it| it.sized((16, 32)).define(b)),
        ("other_texture", "glFramebufferTexture2D", |b, it| start(b, Texture { name: 6, ..it })),
        ("level_1", "glFramebufferTexture2D", |b, it| {
            let levels = [(16, 8), (8, 4), (4, 2), (2, 1), (1, 1)].into_iter().zip(1..);
            levels.for_each(|(size, level)| Texture { level, ..it.sized(size) }.define(b));
            Texture { level: 1, ..it.sized((16, 8)) }.attach(b, 2);
        }),
        ("drawn_by_other_framebuffer", "glFramebufferTexture2D", |b, it| {
            it.attach(b, 3);
            paint(b, (4, 2), (6, 4), RGBA);
            b.call(bind(2));
        }),
    ];
    for (name, function, change) in changes {
        suite.add(format!("application.attached.changed.{name}"), (function, Values), move |b| {
            let read = reading((1, 1), PATCH, RGBA);
            start(b, texture);
            b.calls([read.clone(), read.clone()]);
            change(b, texture);
            b.calls([CheckFramebufferStatus { target: gl::FRAMEBUFFER }, read]);
        });
    }
}
