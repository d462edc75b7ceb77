//! `copy_pixels.overlap.*`: copies that just reach their source or just miss it, some only through
//! the zoom. A driver decides for each kind of data whether it needs a temporary image.

use crate::model::consumer::Consumer::Copy;
use crate::model::image_path::{Path, plain};
use crate::model::placements::Setting;
use crate::recipe::builder::Levels;
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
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
    through_zoom(suite);
    around(suite);
}

fn through_zoom(suite: &mut Suite) {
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

/// The places of a source of `size` against an image that is zoomed from it: a name, the corner as
/// seen from the raster position, and whether the two meet.
fn places(size: [i32; 2], zoom: [i32; 2]) -> Vec<(String, [i32; 2], bool)> {
    let low = [0, 1].map(|axis| size[axis] * zoom[axis].min(0));
    let mut places = vec![("same_corner".to_owned(), low, true)];
    for (axis, [before, after]) in [["left", "right"], ["below", "above"]].into_iter().enumerate() {
        let length = size[axis] * zoom[axis].abs();
        for (name, gap) in [
            ("shifted", None),
            ("edge_in", Some(-1)),
            ("touching", Some(0)),
            ("near", Some(2)),
            ("far", Some(12)),
        ] {
            let offsets = gap.map_or([-1, 1], |gap| [-size[axis] - gap, length + gap]);
            for (side, offset) in [before, after].into_iter().zip(offsets) {
                let mut corner = low;
                corner[axis] += offset;
                places.push((format!("{name}_{side}"), corner, gap.is_none_or(|gap| gap < 0)));
            }
        }
    }
    places
}

/// The source on each side of the destination. Two buffers at once take the most code, so they
/// also have the places where it stays clear. The depth test keeps each copy off the fast path.
fn around(suite: &mut Suite) {
    // Elsewhere x is the greater coordinate, and the width the greater side.
    const CORNER: [i32; 2] = [22, 34];
    const SIZE: [i32; 2] = [3, 4];
    let zooms = [("unzoomed", [1, 1]), ("zoom_x", [2, 1]), ("zoom", [2, 3]), ("turned", [-2, -2])];
    let of = |group| Path { levels: Levels::Inner, ..Path::new(Copy, plain(group), false) };
    let indices = Path { is_indexed: true, ..of(Group::ColorIndex) };
    let groups = [Group::Color, Group::Stencil, Group::Depth, Group::DepthStencil];
    for path in groups.map(of).into_iter().chain([indices]) {
        let visual = if path.is_indexed { ".index_mode" } else { "" };
        let mut add =
            |topic: String, [right, up]: [i32; 2], [x, y]: [i32; 2], other: Option<u32>| {
                let path =
                    Path { size: SIZE.into(), origin: (CORNER[0] + right, CORNER[1] + up), ..path };
                let name = format!("copy_pixels.overlap.{topic}{visual}.{}", path.label());
                suite.add(name, (path.function(), Values), move |b| {
                    path.run(b, |b| {
                        let target = gl::DRAW_FRAMEBUFFER;
                        b.calls(other.map(|framebuffer| BindFramebuffer { target, framebuffer }));
                        b.write_depth();
                        b.raster(CORNER[0], CORNER[1]);
                        b.call(PixelZoom { x: x as f32, y: y as f32 });
                    })
                });
            };
        for (name, zoom) in zooms {
            for (place, corner, meets) in places(SIZE, zoom) {
                if meets || path.group() == Group::DepthStencil {
                    add(format!("{place}.{name}"), corner, zoom, None);
                }
            }
        }
        if !path.is_indexed {
            add("in_other_framebuffer".into(), [0, 1], [1, 1], Some(1));
        }
    }
}
