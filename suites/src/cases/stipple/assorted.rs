//! The small topics of `stipple.*`: `crossed`, `replace` and `enable`.

use crate::model::store_layouts::{LAYOUTS, SCRAMBLED};
use crate::recipe::builder::get_stipple;
use crate::recipe::case::Suite;
use crate::recipe::state_names::QUERIES;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::{Data, Element, gl};

pub fn add(suite: &mut Suite) {
    for (name, modes) in LAYOUTS {
        suite.add(
            format_args!("stipple.crossed.{name}"),
            ("glGetPolygonStipple", Packing),
            move |b| {
                b.store_all(false, modes);
                b.store_all(true, SCRAMBLED);
                b.stipple();
                b.call(get_stipple(0x5A));
            },
        );
    }
    for (name, byte) in [("zeros", 0x00), ("ones", 0xFF)] {
        suite.add(
            format_args!("stipple.replace.{name}"),
            ("glGetPolygonStipple", Values),
            move |b| {
                b.stipple();
                b.calls([
                    PolygonStipple { mask: Data::from_bytes(Element::Ubyte, &[byte; 128]).into() },
                    get_stipple(!byte),
                ]);
            },
        );
    }
    for (name, query) in QUERIES {
        suite.add(format_args!("stipple.enable.{name}"), ("glEnable", Values), move |b| {
            let cap = gl::POLYGON_STIPPLE;
            b.calls([Enable { cap }, query(cap), IsEnabled { cap }, Disable { cap }, query(cap)]);
        });
    }
}
