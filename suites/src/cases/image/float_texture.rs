//! `CALL.float_texture.*`: each floating-point internal format, those of ARB_texture_float too.

use crate::model::consumer::Consumer::*;
use crate::model::image_path::{Path, encoding};
use crate::model::point::Point;
use crate::recipe::builder::{Builder, Levels, OUT, rect};
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::InternalFormat;
use pixelproof_oracle::{Data, Element, gl};

type SetUp = fn(&mut Builder);

const CIRCUMSTANCES: [(&str, SetUp); 3] = [
    ("plain", |_| {}),
    ("swapped", |b| b.store(gl::UNPACK_SWAP_BYTES, 1)),
    ("scaled", |b| [gl::RED_SCALE, gl::ALPHA_SCALE].into_iter().for_each(|it| b.transfer(it, 1.5))),
];

pub fn add(suite: &mut Suite) {
    for internal in InternalFormat::NEWER.iter().filter(|internal| internal.is_float()) {
        let own_format = if internal.base == gl::INTENSITY { gl::RED } else { internal.base };
        let own_type =
            if internal.nominal_bits().contains(&16) { gl::HALF_FLOAT } else { gl::FLOAT };
        let own = CIRCUMSTANCES.map(|circumstance| (encoding(own_format, own_type), circumstance));
        let others = [encoding(gl::BGRA, gl::FLOAT), encoding(own_format, gl::UNSIGNED_SHORT)]
            .map(|encoding| (encoding, CIRCUMSTANCES[0]));
        for (encoding, (name, set_up)) in own.into_iter().chain(others) {
            let (internal_format, levels) = (internal.gl, Levels::Wide);
            let path = Path { internal_format, levels, ..Path::new(Tex2D, encoding, false) };
            let name = path.name(format_args!("float_texture.{}.{name}", word(internal_format)));
            suite.add(name, (path.function(), Values), move |b| path.run(b, set_up));
        }
    }

    circumstances(suite);

    // The sum may leave the range at either end, and an integer type clamps it.
    let path = Path {
        internal_format: gl::RGBA32F,
        levels: Levels::Wide,
        ..Path::new(Tex2D, encoding(gl::RGBA, gl::FLOAT), false)
    };
    suite.add("get_tex_image.float_texture.luminance", ("glGetTexImage", Values), move |b| {
        path.run(b, |_| {});
        let (target, format) = (path.target(), gl::LUMINANCE_ALPHA);
        b.calls([gl::UNSIGNED_SHORT, gl::FLOAT].map(|ty| GetTexImage {
            target,
            level: 0,
            format,
            ty,
            pixels: OUT,
        }));
    });

    suite.add("tex_image_1d.float_texture.sampled", ("glTexImage1D", Values), move |b| {
        let (target, internal_format) = (gl::TEXTURE_1D, gl::RGBA32F);
        b.call(BindTexture { target, texture: 1 });
        for pname in [gl::TEXTURE_MIN_FILTER, gl::TEXTURE_MAG_FILTER] {
            b.call(TexParameteri { target, pname, param: gl::NEAREST as i32 });
        }
        let (pname, param) = (gl::TEXTURE_ENV_MODE, gl::REPLACE as i32);
        b.calls([TexEnvi { target: gl::TEXTURE_ENV, pname, param }, Enable { cap: target }]);
        // Each component is in turn below, within and above the range of a colour.
        for turn in 0..3 {
            let texel = (turn..turn + 4).map(|at| [-0.5, 0.375, 1.5][at % 3]);
            let (format, ty, pixels) =
                (gl::RGBA, gl::FLOAT, Data::new(Element::Float, texel).into());
            let (level, width, border) = (0, 1, 0);
            b.call(TexImage1D {
                target,
                level,
                internal_format,
                width,
                border,
                format,
                ty,
                pixels,
            });
            let left = 3 + 7 * turn as i32;
            b.call(rect([left, 5, left + 4, 8]));
        }
    });
}

/// Data that a driver may copy as it is, and images whose copy ends where its block of heap does.
fn circumstances(suite: &mut Suite) {
    let is_single = |it: &&InternalFormat| it.is_float() && !it.nominal_bits().contains(&16);
    for internal in InternalFormat::NEWER.iter().filter(is_single) {
        let (internal_format, topic) =
            (internal.gl, format!("float_texture.{}", word(internal.gl)));
        let of = |consumer, format| Path {
            internal_format,
            ..Path::new(consumer, encoding(format, gl::FLOAT), false)
        };
        if matches!(internal.base, gl::RGBA | gl::LUMINANCE) {
            for point in [Tex2D, Sub2D, Tex3D, Sub3D].map(|it| Point::of(of(it, internal.base))) {
                let points = point.under_any(1, &["row_length", "skips", "image_modes", "buffer"]);
                points
                    .into_iter()
                    .for_each(|point| point.add(suite, format_args!("{topic}.under")));
            }
        }
        for (width, format) in
            [3, 6].into_iter().flat_map(|it| [(it, gl::RGBA), (it, gl::COLOR_INDEX)])
        {
            Point::of(of(Tex2D, format).sized(width, 1))
                .add(suite, format_args!("{topic}.{width}x1"));
        }
    }
}
