//! `CALL.internal_format.*`: each internal format, under each transfer step.

use crate::model::consumer::Consumer::{self, *};
use crate::model::image_path::{Path, encoding, plain};
use crate::model::transfer_presets::{base_and_steps, steps};
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Group, InternalFormat};

pub fn add(suite: &mut Suite) {
    for internal in InternalFormat::ALL.iter().copied() {
        let group = if internal.is_depth() { Group::Depth } else { Group::Color };
        let usual = internal.gl == internal.base
            || matches!(internal.gl, gl::RGB8 | gl::RGBA16 | gl::LUMINANCE8);
        let consumers = Consumer::FLAT
            .into_iter()
            .filter(|consumer| consumer.has_texture() && *consumer != GetTex);
        for consumer in consumers.filter(|consumer| {
            (usual || *consumer == Tex2D) && (internal.gl > 4 || !consumer.copies())
        }) {
            let path =
                Path { internal_format: internal.gl, ..Path::new(consumer, plain(group), false) };
            for preset in base_and_steps(group) {
                let name = format!(
                    "{}.internal_format.{}.{}",
                    consumer.name(),
                    word(internal.gl),
                    preset.name
                );
                suite.add(name, (path.function(), Values), move |b| preset.run(b, path));
            }
        }
        for format in [gl::RGBA, gl::RGB, gl::ALPHA, gl::LUMINANCE, gl::LUMINANCE_ALPHA]
            .into_iter()
            .filter(|_| usual && !internal.is_depth())
        {
            let path = Path {
                internal_format: internal.gl,
                ..Path::new(GetTex, encoding(format, gl::FLOAT), false)
            };
            suite.add(
                path.name(format_args!("internal_format.{}", word(internal.gl))),
                (path.function(), Values),
                move |b| path.run(b, |_| {}),
            );
        }
    }
    for internal_format in [gl::RGB5, gl::RGB8, gl::RGB10, gl::RGBA4, gl::RGBA16] {
        let encoding = encoding(gl::RGBA, gl::UNSIGNED_INT);
        let path = Path { internal_format, ..Path::new(GetTex, encoding, false) };
        suite.add(
            path.name(format_args!("internal_format.{}", word(internal_format))),
            (path.function(), Values),
            move |b| path.run(b, |_| {}),
        );
    }
    // With the internal format of the data itself, a driver may copy the bytes and do no more.
    for format in [gl::RGB, gl::RGBA, gl::ALPHA, gl::LUMINANCE, gl::LUMINANCE_ALPHA] {
        for consumer in [Tex1D, Tex2D, Sub1D, Sub2D] {
            let path = Path {
                internal_format: format,
                ..Path::new(consumer, encoding(format, gl::UNSIGNED_BYTE), false)
            };
            for preset in steps(Group::Color) {
                suite.add(
                    path.name(format_args!("internal_format.same.{}", preset.name)),
                    (path.function(), Values),
                    move |b| preset.run(b, path),
                );
            }
        }
    }
}
