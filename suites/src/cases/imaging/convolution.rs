//! `imaging.convolution.*`: filters and their border modes.

use crate::model::consumer::Consumer::*;
use crate::model::image_path::Path;
use crate::model::imaging::*;
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::Group;

pub fn add(suite: &mut Suite) {
    for path in imaging_paths() {
        borders(suite, path);
        let name = |topic: &str| format!("imaging.convolution.{topic}.{}", label(&path));
        let (target, subject) = (filter_target(&path), (path.function(), Values));
        suite.add(name("other_dimension"), subject, move |b| {
            let other = gl::CONVOLUTION_1D + gl::CONVOLUTION_2D - target;
            run(b, path, |b| {
                enable_filter(b, other, gl::RGBA, (1, 1));
                b.transfer(gl::POST_CONVOLUTION_GREEN_BIAS, 0.25);
            })
        });
        suite.add(name("empty_separable"), subject, move |b| run(b, path, enable_empty_separable));
    }
    let subject = ("glConvolutionFilter2D", Values);
    for format in BASE_FORMATS {
        let name = format!("imaging.convolution.internal_format.{}", word(format));
        suite.add(name, subject, move |b| {
            run(b, colors(Draw), |b| {
                enable_filter(b, gl::CONVOLUTION_2D, format, (3, 3));
                set_border(b, gl::CONVOLUTION_2D, gl::REPLICATE_BORDER);
            })
        });
    }
    for path in [Draw, Copy].map(colors) {
        let name = format!("imaging.convolution.zoomed_and_tested.{}", label(&path));
        suite.add(name, (path.function(), Values), move |b| {
            run(b, path, |b| {
                enable_filter(b, gl::CONVOLUTION_2D, gl::RGBA, (2, 2));
                b.calls([PixelZoom { x: 2.0, y: 3.0 }, Enable { cap: gl::DEPTH_TEST }]);
            })
        });
    }
    suite.add("imaging.convolution.before_separable", subject, |b| {
        run(b, colors(Draw), |b| {
            enable_filter(b, gl::CONVOLUTION_2D, gl::RGBA, (2, 2));
            b.call(Enable { cap: gl::SEPARABLE_2D });
        })
    });
    for (name, consumer) in [("1d", Tex1D), ("2d", Tex2D)] {
        let path = Path { internal_format: gl::RGBA32F, ..colors(consumer) };
        let other = gl::CONVOLUTION_1D + gl::CONVOLUTION_2D - filter_target(&path);
        let unfiltered = format!("imaging.convolution.other_dimension.float_texture_{name}");
        suite.add(unfiltered, (path.function(), Values), move |b| {
            run(b, path, |b| enable_filter(b, other, gl::RGBA, (1, 1)))
        });
        let name = format!("imaging.convolution.float_texture_{name}");
        suite.add(name, (path.function(), Values), move |b| {
            run(b, path, |b| {
                enable_filter(b, filter_target(&path), gl::RGBA, (3, 2));
                set_border(b, filter_target(&path), gl::CONSTANT_BORDER);
            })
        });
    }
}

fn borders(suite: &mut Suite, path: Path) {
    let target = filter_target(&path);
    let is_filtered =
        path.group() != Group::Depth && !matches!(path.consumer, GetTex | Tex3D | Sub3D);
    for mode in [gl::REDUCE, gl::CONSTANT_BORDER, gl::REPLICATE_BORDER] {
        // The text does not say how long the rows of a reduced image are in memory.
        if mode == gl::REDUCE && (path.consumer == Read || !is_filtered) {
            continue;
        }
        // What is left of a whole texture must be a power of two.
        let grown = if mode == gl::REDUCE { (2, 1) } else { (0, 0) };
        let path = path.sized(path.size.0 + grown.0, path.size.1 + grown.1);
        let name = format!("imaging.convolution.{}.{}", word(mode), label(&path));
        suite.add(name, (path.function(), Values), move |b| {
            run(b, path, |b| {
                enable_filter(b, target, gl::RGBA, (3, 2));
                set_border(b, target, mode);
            })
        });
    }
}
