//! `transfer.*`: the transfer modes and the zoom as state.

use crate::model::mode_values::Mode;
use crate::recipe::case::Suite;
use crate::recipe::state_names::QUERIES;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

pub fn add(suite: &mut Suite) {
    for mode in Mode::transfers() {
        mode.add_settings(suite);
    }
    for (name, query) in QUERIES {
        suite.add(format_args!("transfer.zoom.{name}"), ("glPixelZoom", Values), move |b| {
            // Each differs from the last in one factor or both.
            for (x, y) in [(2.75, -3.0), (2.75, 0.25), (0.25, 0.25), (0.0, 1.0), (1.0, 0.0)] {
                b.calls([PixelZoom { x, y }, query(gl::ZOOM_X), query(gl::ZOOM_Y)]);
            }
        });
    }
}
