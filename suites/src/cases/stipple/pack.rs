//! `stipple.pack.*`: glGetPolygonStipple under the store modes, and the modes that it ignores.

use crate::model::store_layouts::{BIT_ORDERS, FAR_LAYOUTS, IDLE_FOR_STIPPLE, stipple_layouts};
use crate::model::transfer_presets::index_changes;
use crate::recipe::builder::{OUT, get_stipple};
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::{Sink, gl};

pub fn add(suite: &mut Suite) {
    for (name, modes) in stipple_layouts() {
        suite.add(
            format_args!("stipple.pack.{name}"),
            ("glGetPolygonStipple", Packing),
            move |b| {
                b.stipple();
                b.store_all(true, modes);
                // Ones beside the pattern in a shared byte are the subject of cases of their own.
                b.calls(
                    [get_stipple(0x00)]
                        .into_iter()
                        .chain((modes[4] % 8 == 0).then(|| get_stipple(0xFF))),
                );
            },
        );
    }
    for (order, lsb) in BIT_ORDERS {
        // Each bit of the pattern starts as a one, and each beside it as a zero.
        suite.add(
            format_args!("stipple.pack.shared_byte.{order}.over_ones"),
            ("glGetPolygonStipple", Packing),
            move |b| {
                b.stipple();
                b.store_all(true, [0, lsb, 40, 0, 3, 1]);
                let (first, last) = if lsb == 0 { (0x1F, 0xE0) } else { (0xF8, 0x07) };
                b.buffer(
                    gl::PIXEL_PACK_BUFFER,
                    160,
                    0,
                    &[first, 0xFF, 0xFF, 0xFF, last].repeat(32),
                );
                b.call(GetPolygonStipple { mask: Sink::Offset(0) });
            },
        );
        for skip_pixels in [1, 4, 7] {
            suite.add(
                format_args!("stipple.pack.shared_byte.{order}.skip_{skip_pixels}"),
                ("glGetPolygonStipple", Packing),
                move |b| {
                    b.stipple();
                    b.store_all(true, [0, lsb, 40, 0, skip_pixels, 1]);
                    b.call(get_stipple(0xFF));
                },
            );
        }
        suite.add(
            format_args!("stipple.pack.shared_byte.{order}.between_rows"),
            ("glGetPolygonStipple", Packing),
            move |b| {
                b.stipple();
                b.store_all(true, [0, lsb, 0, 0, 3, 4]);
                b.call(get_stipple(0x00));
            },
        );
    }
    for (layout, modes) in FAR_LAYOUTS {
        suite.add(
            format_args!("stipple.pack.{layout}"),
            ("glGetPolygonStipple", Packing),
            move |b| {
                b.stipple();
                b.store_all(true, modes);
                b.call(GetPolygonStipple { mask: OUT });
            },
        );
    }
    for (name, calls) in index_changes() {
        suite.add(
            format_args!("stipple.pack.ignores_{name}"),
            ("glGetPolygonStipple", Values),
            move |b| {
                b.stipple();
                b.calls(calls.iter().cloned().chain([get_stipple(0xA5)]));
            },
        );
    }
    for (name, change) in IDLE_FOR_STIPPLE {
        suite.add(
            format_args!("stipple.pack.ignores_{name}"),
            ("glGetPolygonStipple", Packing),
            move |b| {
                b.stipple();
                change(b, true);
                b.call(get_stipple(0xA5));
            },
        );
    }
}
