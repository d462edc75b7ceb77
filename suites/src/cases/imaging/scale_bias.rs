//! `imaging.scale_bias.*`: the transfer modes that follow convolution and the colour matrix.

use crate::model::consumer::Consumer::*;
use crate::model::imaging::*;
use crate::model::same_value::add_same_values;
use crate::recipe::builder::rect;
use crate::recipe::case::{Suite, word};
use crate::recipe::state_names::{QUERIES, TRANSFER_SETTINGS};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

const STAGES: [(&str, u32); 2] = [
    ("post_convolution", gl::POST_CONVOLUTION_RED_SCALE),
    ("post_color_matrix", gl::POST_COLOR_MATRIX_RED_SCALE),
];

pub fn add(suite: &mut Suite) {
    for (stage, first) in STAGES {
        let convolves = first == gl::POST_CONVOLUTION_RED_SCALE;
        for (pname, param) in stage_modes(first) {
            let name = |topic: &str| format!("imaging.scale_bias.{}.{topic}", word(pname));
            suite.add(name("state"), ("glPixelTransferf", Values), move |b| {
                b.transfer(pname, param);
                b.calls([rect([2, 3, 7, 9]), PixelTransferi { pname, param: -3 }]);
                b.calls(QUERIES.map(|(_, query)| query(pname)));
                b.calls([2.75, 2.75].map(|param| PixelTransferf { pname, param }));
            });
            // A driver may test the mode against the wrong round number.
            let rounds: &[f32] = if pname < first + 4 { &[0.0, 2.0] } else { &[1.0] };
            let rounds = rounds.iter().map(|round| (format!("alone_at_{round}"), *round));
            for (topic, param) in rounds.chain([("alone".into(), param)]) {
                suite.add(name(&topic), ("glDrawPixels", Values), move |b| {
                    run(b, colors(Draw), |b| {
                        if convolves {
                            enable_filter(b, gl::CONVOLUTION_2D, gl::RGBA, (1, 1));
                        }
                        b.transfer(pname, param);
                    })
                });
            }
        }
        for path in imaging_paths() {
            let name = format!("imaging.scale_bias.{stage}.{}", label(&path));
            suite.add(name, (path.function(), Values), move |b| {
                run(b, path, |b| {
                    if convolves {
                        enable_filter(b, filter_target(&path), gl::RGBA, (1, 1));
                    }
                    stage_modes(first).for_each(|(pname, param)| b.transfer(pname, param));
                })
            });
        }
        let name = format!("imaging.scale_bias.{stage}.popped");
        suite.add(name, ("glPopAttrib", Values), move |b| {
            stage_modes(first).for_each(|(pname, param)| b.transfer(pname, param));
            b.call(PushAttrib { mask: gl::PIXEL_MODE_BIT });
            stage_modes(first).for_each(|(pname, _)| b.transfer(pname, 2.0));
            b.call(PopAttrib {});
        });
    }
    let modes = STAGES.into_iter().flat_map(|(_, first)| first..first + 8);
    let modes: Vec<u32> = modes.chain(TRANSFER_SETTINGS.map(|(pname, _)| pname)).collect();
    add_same_values(suite, "imaging.scale_bias", &modes, |pname, param| PixelTransferi {
        pname,
        param,
    });
    suite.add("imaging.scale_bias.without_convolution", ("glDrawPixels", Values), |b| {
        run(b, colors(Draw), |b| {
            stage_modes(STAGES[0].1).for_each(|(pname, param)| b.transfer(pname, param))
        })
    });
}
