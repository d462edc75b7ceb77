//! `transfer.*`: the transfer modes and the zoom as state.

use crate::model::mode_values::Mode;
use crate::model::same_value::add_same_values;
use crate::recipe::builder::OUT;
use crate::recipe::case::Suite;
use crate::recipe::state_names::{QUERIES, TRANSFER_SETTINGS};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

pub fn add(suite: &mut Suite) {
    for mode in Mode::transfers() {
        mode.add_settings(suite);
    }
    let modes = TRANSFER_SETTINGS.map(|(pname, _)| pname);
    add_same_values(suite, "transfer", &modes, |pname, param| PixelTransferi { pname, param });
    suite.add("transfer.zoom.every_change", ("glPixelZoom", Values), |b| {
        let zooms =
            [(2.0, 2.0), (2.0, 3.0), (3.0, 2.0), (3.0, 3.0)].map(|(x, y)| PixelZoom { x, y });
        let queries = [gl::ZOOM_X, gl::ZOOM_Y].map(|pname| GetFloatv { pname, values: OUT });
        for (from, to) in zooms.iter().flat_map(|from| zooms.iter().map(move |to| (from, to))) {
            b.calls([from, to].into_iter().chain(&queries).cloned());
        }
    });
    for (name, query) in QUERIES {
        suite.add(format_args!("transfer.zoom.{name}"), ("glPixelZoom", Values), move |b| {
            // Each differs from the last in one factor or both.
            for (x, y) in [(2.75, -3.0), (2.75, 0.25), (0.25, 0.25), (0.0, 1.0), (1.0, 0.0)] {
                b.calls([PixelZoom { x, y }, query(gl::ZOOM_X), query(gl::ZOOM_Y)]);
            }
        });
    }
}
