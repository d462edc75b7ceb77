//! `imaging.error.*`: refused calls, which must leave the tables and the filter as they were.

use crate::model::consumer::Consumer::Draw;
use crate::model::imaging::*;
use crate::recipe::builder::OUT;
use crate::recipe::case::Suite;
use crate::recipe::state_names::UNASSIGNED;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::{Arg, Aspect::Errors};
use pixelproof_oracle::{Data, Element, Source, gl};

/// A name, the parameter that is wrong, and its value.
type Mistake = (&'static str, &'static str, f64);

pub fn add(suite: &mut Suite) {
    let (internal_format, format, ty) = (gl::RGBA, gl::RGBA, gl::UNSIGNED_BYTE);
    let zeros = || Source::from(Data::from_bytes(Element::Ubyte, &[0; 32]));
    let (unknown, depth) = (f64::from(UNASSIGNED), f64::from(gl::DEPTH_COMPONENT));
    let target = ("target", "target", unknown);
    let internal = ("internal_format", "internal_format", unknown);
    let intensity = ("intensity", "internal_format", gl::INTENSITY.into());
    let (negative, odd) = (("negative_width", "width", -1.0), ("width_3", "width", 3.0));
    let (of_depths, bad_type) = (("depths", "format", depth), ("type", "ty", unknown));
    #[rustfmt::skip]
    let legal_calls: [(&str, Call, &[Mistake]); 6] = [
        ("color_table", ColorTable { target: gl::COLOR_TABLE, internal_format, width: 2, format, ty, pixels: zeros() },
            &[target, internal, negative, odd, of_depths, bad_type]),
        ("filter", ConvolutionFilter2D { target: gl::CONVOLUTION_2D, internal_format, width: 1, height: 1, format, ty, pixels: zeros() },
            &[target, internal, negative, of_depths, bad_type]),
        ("border_mode", ConvolutionParameteri { target: gl::CONVOLUTION_2D, pname: gl::CONVOLUTION_BORDER_MODE, param: gl::CONSTANT_BORDER as i32 },
            &[target, ("name", "pname", unknown), ("value", "param", unknown)]),
        ("histogram", Histogram { target: gl::HISTOGRAM, width: 4, internal_format, is_sink: 1 },
            &[target, internal, negative, odd]),
        ("minmax", Minmax { target: gl::MINMAX, internal_format, is_sink: 1 }, &[target, internal, intensity]),
        ("get_minmax", GetMinmax { target: gl::MINMAX, reset: 1, format, ty, pixels: OUT }, &[target, of_depths, bad_type]),
    ];
    for (name, legal, mistakes) in legal_calls {
        for (mistake, param, value) in mistakes {
            let call = legal.with(param, Arg::Number(*value)).expect("the call has the parameter");
            let subject = (call.name(), Errors);
            suite.add(format_args!("imaging.error.{name}.{mistake}"), subject, move |b| {
                run(b, colors(Draw), |b| {
                    enable_table(b, gl::COLOR_TABLE, gl::RGBA, 8);
                    enable_filter(b, gl::CONVOLUTION_2D, gl::RGBA, (2, 2));
                    b.calls([gl::HISTOGRAM, gl::MINMAX].map(|cap| Enable { cap }));
                    b.checked(call.clone());
                })
            });
        }
    }
}
