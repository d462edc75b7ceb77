//! `stipple.getn*`: the queries of the stipple that are told the size of their memory.

use crate::model::store_layouts::MOVED;
use crate::recipe::case::Suite;
use crate::recipe::state_names::INITIAL_MODES;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::Sink;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Encoding, Layout};

pub fn add(suite: &mut Suite) {
    for (function, entry_point, arb) in
        [("getn", "glGetnPolygonStipple", false), ("getn_arb", "glGetnPolygonStippleARB", true)]
    {
        for (layout, modes) in [
            ("tight", INITIAL_MODES),
            ("padded", [0, 0, 0, 0, 0, 8]),
            ("moved", MOVED),
            ("bit_offset", [0, 1, 40, 0, 3, 1]),
        ] {
            type Size = fn(i32) -> i32;
            let sizes: [(&str, Size); 6] = [
                ("exact", |n| n),
                ("spare", |n| n + 64),
                ("one_short", |n| n - 1),
                ("128", |_| 128),
                ("zero", |_| 0),
                ("negative", |_| -1),
            ];
            for (size_name, size) in sizes {
                let extent = Layout::new(32, 32, Encoding::BITS, modes).extent() as i32;
                let aspect = if size(extent) < extent { Errors } else { Packing };
                suite.add(
                    format_args!("stipple.{function}.{layout}.{size_name}"),
                    (entry_point, aspect),
                    move |b| {
                        b.stipple();
                        b.store_all(true, modes);
                        let (buf_size, mask) = (
                            size(b.layout(true, (32, 32), Encoding::BITS).extent() as i32),
                            Sink::Filled(0),
                        );
                        b.checked(if arb {
                            GetnPolygonStippleARB { buf_size, mask }
                        } else {
                            GetnPolygonStipple { buf_size, mask }
                        });
                    },
                );
            }
        }
    }
}
