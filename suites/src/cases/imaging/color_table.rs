//! `imaging.color_table.*`: the three colour tables.

use crate::model::consumer::Consumer::*;
use crate::model::image_path::{Path, encoding};
use crate::model::imaging::*;
use crate::recipe::builder::Levels;
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

const TABLES: [(&str, u32); 3] = [
    ("first", gl::COLOR_TABLE),
    ("post_convolution", gl::POST_CONVOLUTION_COLOR_TABLE),
    ("post_color_matrix", gl::POST_COLOR_MATRIX_COLOR_TABLE),
];
const SUBJECT: &str = "glColorTable";

pub fn add(suite: &mut Suite) {
    for (name, target) in TABLES {
        for path in imaging_paths() {
            let name = format!("imaging.color_table.{name}.{}", label(&path));
            suite.add(name, (path.function(), Values), move |b| {
                run(b, path, |b| enable_table(b, target, gl::RGBA, 16))
            });
        }
        // The scale takes the image past the stages, of which this one is off.
        suite.add(
            format_args!("imaging.color_table.{name}.disabled"),
            ("glDrawPixels", Values),
            move |b| {
                run(b, colors(Draw), |b| {
                    b.transfer(gl::GREEN_SCALE, 0.5);
                    enable_table(b, target, gl::RGBA, 16);
                    b.call(Disable { cap: target });
                })
            },
        );
        // Entries beyond the range are clamped, so these turn red and blue over.
        let subject = ("glColorTableParameterfv", Values);
        suite.add(format_args!("imaging.color_table.{name}.scaled"), subject, move |b| {
            for (pname, values) in [
                (gl::COLOR_TABLE_SCALE, [-3.0, 1.0, -2.0, 4.0]),
                (gl::COLOR_TABLE_BIAS, [2.0, 0.0, 1.5, -1.0]),
            ] {
                b.call(ColorTableParameterfv { target, pname, params: floats(values) });
            }
            run(b, colors(Draw), |b| enable_table(b, target, gl::RGBA8, 32));
        });
        // No two of these steps commute.
        suite.add(format_args!("imaging.color_table.{name}.order"), (SUBJECT, Values), move |b| {
            run(b, colors(Draw), |b| {
                b.transfer(gl::RED_SCALE, 0.5);
                enable_table(b, target, gl::RGBA, 8);
                enable_filter(b, gl::CONVOLUTION_2D, gl::RGBA, (2, 1));
                stage_modes(gl::POST_CONVOLUTION_RED_SCALE)
                    .chain(stage_modes(gl::POST_COLOR_MATRIX_RED_SCALE))
                    .for_each(|(pname, param)| b.transfer(pname, param));
            })
        });
    }
    for format in BASE_FORMATS {
        let name = format!("imaging.color_table.internal_format.{}", word(format));
        suite.add(name, (SUBJECT, Values), move |b| {
            // Components outside the range address the first entry and the last.
            let floats = encoding(gl::RGBA, gl::FLOAT);
            let path = Path { encoding: floats, levels: Levels::Wide, ..colors(Draw) };
            run(b, path, |b| enable_table(b, gl::COLOR_TABLE, format, 8))
        });
    }
    for width in [0, 1] {
        suite.add(format_args!("imaging.color_table.width_{width}"), (SUBJECT, Values), move |b| {
            enable_table(b, gl::COLOR_TABLE, gl::RGBA, 4);
            run(b, colors(Draw), |b| enable_table(b, gl::COLOR_TABLE, gl::RGBA, width));
        });
    }
    suite.add("imaging.color_table.popped", ("glPopAttrib", Values), |b| {
        run(b, colors(Draw), |b| {
            b.call(PushAttrib { mask: gl::PIXEL_MODE_BIT });
            enable_table(b, gl::COLOR_TABLE, gl::RGBA, 8);
            b.call(PopAttrib {});
        })
    });
}
