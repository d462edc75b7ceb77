//! The moves that set up a stage of the imaging subset, and send an image through it.

use super::player::Player;
use crate::model::imaging::*;
use crate::recipe::builder::OUT;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;

pub fn play(p: &mut Player) {
    let path = p.pick(&imaging_paths().filter(|path| !path.is_indexed).collect::<Vec<_>>());
    path.prepare(&mut p.b);
    let (internal_format, is_sink) = (p.pick(&BASE_FORMATS), p.one_in(4).into());
    match p.between(0, 4) {
        0 => table(p, internal_format),
        1 => {
            let (target, size) = (filter_target(&path), (p.between(1, 3), p.between(1, 3)));
            let border = p.pick(&[gl::REDUCE, gl::CONSTANT_BORDER, gl::REPLICATE_BORDER]);
            enable_filter(&mut p.b, target, internal_format, size);
            set_border(&mut p.b, target, border);
        }
        2 => {
            let first = p.pick(&[gl::POST_CONVOLUTION_RED_SCALE, gl::POST_COLOR_MATRIX_RED_SCALE]);
            let (pname, param) = p.pick(&stage_modes(first).collect::<Vec<_>>());
            p.send(PixelTransferf { pname, param }, 0);
        }
        3 if internal_format != gl::INTENSITY => {
            let (target, width) = (gl::HISTOGRAM, p.pick(&[0, 2, 32]));
            p.b.checked(Histogram { target, width, internal_format, is_sink });
            p.b.call(Enable { cap: target });
        }
        _ => {
            p.b.checked(Minmax { target: gl::MINMAX, internal_format, is_sink });
            p.b.call(Enable { cap: gl::MINMAX });
        }
    }
    let (call, extent) = (path.call(&mut p.b), path.extent(&p.b));
    p.send(call, extent);
    let (reset, format, ty, pixels) = (p.one_in(2).into(), gl::RGBA, gl::UNSIGNED_SHORT, OUT);
    let afterwards = p.pick(&[
        GetHistogram { target: gl::HISTOGRAM, reset, format, ty, pixels },
        GetMinmax { target: gl::MINMAX, reset, format, ty, pixels },
        ResetMinmax { target: gl::MINMAX },
    ]);
    p.send(afterwards, 32 * 8);
}

fn table(p: &mut Player, internal_format: u32) {
    let tables =
        [gl::COLOR_TABLE, gl::POST_CONVOLUTION_COLOR_TABLE, gl::POST_COLOR_MATRIX_COLOR_TABLE];
    let (target, width) = (p.pick(&tables), p.pick(&[1, 4, 32]));
    if p.one_in(2) {
        let pname = p.pick(&[gl::COLOR_TABLE_SCALE, gl::COLOR_TABLE_BIAS]);
        p.b.call(ColorTableParameterfv { target, pname, params: floats([2.0, -1.0, 0.0, 1.0]) });
    }
    enable_table(&mut p.b, target, internal_format, width);
}
