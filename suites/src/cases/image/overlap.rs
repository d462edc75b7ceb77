//! `copy_pixels.overlap.*`: copies that reach their source only through the zoom. A driver decides
//! for each kind of data whether it needs a temporary image.

use crate::model::consumer::Consumer::Copy;
use crate::model::image_path::{Path, plain};
use crate::model::placements::Setting;
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::Group;

/// A name, the zoom, the size, and the source's corner as seen from the raster position.
type Overlap = (&'static str, (f32, f32), (i32, i32), (i32, i32));

const POSITION: (i32, i32) = (30, 28);

/// With the other axis's zoom, or with none, none of the small ones would reach its source.
const OVERLAPS: [Overlap; 8] = [
    ("right", (6.0, 2.0), (4, 4), (12, 1)),
    ("left", (-6.0, 2.0), (4, 4), (-16, 1)),
    ("up", (2.0, 6.0), (4, 4), (1, 10)),
    ("up_only", (1.0, 6.0), (4, 4), (0, 10)),
    ("down", (2.0, -6.0), (4, 4), (1, -14)),
    ("down_only", (1.0, -6.0), (4, 4), (0, -14)),
    ("tall", (1.0, 2.0), (3, 16), (0, 1)),
    ("large", (1.0, 2.0), (32, 17), (0, 1)),
];

pub fn add(suite: &mut Suite) {
    let of = |group| Path::new(Copy, plain(group), false);
    let kinds: [(&str, Path, Setting); 7] = [
        ("", of(Group::Color), |_| {}),
        ("", of(Group::Stencil), |_| {}),
        ("", of(Group::Depth), |_| {}),
        ("", of(Group::DepthStencil), |_| {}),
        (".no_depth_writes", of(Group::DepthStencil), |b| b.call(DepthMask { flag: 0 })),
        (".no_stencil_writes", of(Group::DepthStencil), |b| b.call(StencilMask { mask: 0 })),
        (".index_mode", Path { is_indexed: true, ..of(Group::ColorIndex) }, |_| {}),
    ];
    for (kind, path, set_mask) in kinds {
        for (name, (x, y), size, (right, up)) in OVERLAPS {
            let path = Path { size, origin: (POSITION.0 + right, POSITION.1 + up), ..path };
            let name = format!("copy_pixels.overlap.{name}{kind}.{}", path.label());
            suite.add(name, (path.function(), Values), move |b| {
                path.run(b, |b| {
                    set_mask(b);
                    b.raster(POSITION.0, POSITION.1);
                    b.call(PixelZoom { x, y });
                })
            });
        }
    }
}
