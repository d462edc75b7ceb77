//! `stipple.unpack.*`: glPolygonStipple under the store modes, and the modes that it ignores.

use crate::model::routes::ROUTES;
use crate::model::store_layouts::{
    BIT_ORDERS, FAR_LAYOUTS, IDLE_FOR_STIPPLE, LAYOUTS, stipple_layouts,
};
use crate::model::transfer_presets::index_changes;
use crate::recipe::case::Suite;
use pixelproof_oracle::internal::Aspect::*;

pub fn add(suite: &mut Suite) {
    for (name, modes) in stipple_layouts() {
        suite.add(format_args!("stipple.unpack.{name}"), ("glPolygonStipple", Packing), move |b| {
            b.store_all(false, modes);
            b.stipple();
        });
    }
    for (order, lsb) in BIT_ORDERS {
        suite.add(
            format_args!("stipple.unpack.overlapping_rows.{order}"),
            ("glPolygonStipple", Packing),
            move |b| {
                b.store_all(false, [0, lsb, 16, 0, 0, 1]);
                b.stipple();
            },
        );
    }
    for (layout, modes) in LAYOUTS.into_iter().chain(FAR_LAYOUTS) {
        for (name, route) in ROUTES {
            suite.add(
                format_args!("stipple.unpack.{layout}.{name}"),
                ("glPolygonStipple", Packing),
                move |b| {
                    b.store_all(false, modes);
                    let call = b.pattern();
                    route(b, call);
                },
            );
        }
    }
    for (name, calls) in index_changes() {
        suite.add(
            format_args!("stipple.unpack.ignores_{name}"),
            ("glPolygonStipple", Values),
            move |b| {
                b.calls(calls.clone());
                b.stipple();
            },
        );
    }
    for (name, change) in IDLE_FOR_STIPPLE {
        suite.add(
            format_args!("stipple.unpack.ignores_{name}"),
            ("glPolygonStipple", Packing),
            move |b| {
                change(b, false);
                b.stipple();
            },
        );
    }
}
