//! `application.texture.*`: volumes, cube maps, rectangles and borders take the maps and the store
//! modes as any texture does.

use super::parts::pictures::*;
use super::parts::scenery::paint;
use super::parts::textures::{Access, CUBE, FACES, FLAT, LINE, RECTANGLE, Texture, VOLUME};
use super::parts::ways::Way::{self, *};
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

const CORNER: Size = (21, 38);
const ACCESSES: [Access; 5] = [
    Access::Image,
    Access::SubImage,
    Access::Copy(CORNER),
    Access::CopyPart(CORNER),
    Access::Query,
];

fn applies(access: Access, texture: Texture, pair: Pair, way: Way) -> bool {
    match access {
        Access::Copy(_) if texture.dimensions() == 3 => false,
        Access::Copy(_) | Access::CopyPart(_) => {
            pair == RGBA && matches!(way, Plain | List | Mapped | Scaled)
        }
        Access::Query => pair != INDICES && !matches!(way, List | SlicedList),
        Access::Image | Access::SubImage => true,
    }
}

fn accesses(suite: &mut Suite, kind: &str, texture: Texture, transfers: &[(Pair, Way)]) {
    for access in ACCESSES {
        for &(pair, way) in transfers.iter().filter(|it| applies(access, texture, it.0, it.1)) {
            let (call, data) = (access.name(), label(pair));
            let name = format!("application.texture.{kind}.{call}.{data}.{}", way.name());
            suite.add(name, (access.function(texture), way.aspect()), move |b| {
                if matches!(access, Access::Copy(_) | Access::CopyPart(_)) {
                    // A window's rows are turned over, and a fault in that must not hide the step.
                    b.offscreen(matches!(way, Mapped | Scaled));
                    paint(b, CORNER, (texture.size[0], texture.size[1]), RGBA);
                }
                access.make(b, texture, pair, way);
            });
        }
    }
}

pub fn add(suite: &mut Suite) {
    let kinds = [("3d", VOLUME), ("cube_map", CUBE), ("rectangle", RECTANGLE)];
    let bordered = [("1d", LINE), ("2d", FLAT), ("3d", VOLUME), ("cube_map", CUBE)]
        .map(|(kind, texture)| (format!("border_{kind}"), texture.bordered()));
    // IMAGE_HEIGHT and SKIP_IMAGES must move the slices of a volume, and nothing of the others.
    let ways = [Plain, Pitched, Sliced, SlicedBuffer, SlicedList, Mapped, Scaled];
    let usual = [&ways.map(|way| (RGBA, way))[..], &[(RGB, Tight), (INDICES, Tight)]].concat();
    for (kind, texture) in kinds {
        accesses(suite, kind, texture, &usual);
    }
    for (kind, texture) in &bordered[..2] {
        accesses(suite, kind, *texture, &[(RGBA, Plain), (RGBA, Pitched)]);
    }
    accesses(suite, &bordered[2].0, bordered[2].1, &[(RGBA, Sliced)]);
    for target in FACES {
        let face = word(target).replace("texture_", "");
        accesses(suite, &face, Texture { target, ..CUBE }, &[(RGBA, Plain)]);
    }
    let odd = Texture { size: [5, 3, 7], ..VOLUME };
    accesses(suite, "3d_odd", odd, &[(RGB, Plain), (RGB, Sliced), (LUMINANCE, PitchedBuffer)]);
    slices(suite);
    suite.thorough(|suite| {
        let ways = [&ways[..], &[Tight, Buffer, PitchedBuffer, List]].concat();
        let pairs = [RGBA, RGB, BGRA, LUMINANCE, FLOATS, HALVES, INDICES].into_iter();
        let all: Vec<_> = pairs.flat_map(|pair| ways.iter().map(move |way| (pair, *way))).collect();
        kinds.into_iter().for_each(|(kind, texture)| accesses(suite, kind, texture, &all));
        bordered.iter().for_each(|(kind, texture)| accesses(suite, kind, *texture, &usual));
        accesses(suite, "3d_large", Texture { size: [64, 64, 32], ..VOLUME }, &usual);
    });
}

/// Viewers load a volume slice by slice, from one array.
fn slices(suite: &mut Suite) {
    let name = "application.texture.3d.slice_by_slice";
    suite.add(name, ("glTexSubImage3D", Packing), |b| {
        let ([width, height, depth], (format, ty)) = (VOLUME.size, RGBA);
        VOLUME.define(b);
        let whole = picture(b, VOLUME.size, RGBA, false);
        for zoffset in (0..depth).rev() {
            b.store(gl::UNPACK_SKIP_IMAGES, zoffset);
            let (target, pixels) = (VOLUME.target, whole.clone());
            let (level, xoffset, yoffset, depth) = (0, 0, 0, 1);
            #[rustfmt::skip]
            b.call(TexSubImage3D { target, level, xoffset, yoffset, zoffset, width, height, depth, format, ty, pixels });
        }
    });
}
