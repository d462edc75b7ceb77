//! `CALL.round.*`: one mode at a round value that is not its initial one. A driver tests each mode
//! on each of its paths, and any of these tests may have the wrong number.

use crate::model::consumer::Consumer::{self, *};
use crate::model::image_path::{Path, encoding, plain};
use crate::model::internal_formats::model_path;
use crate::model::other_depths::{DEPTH_16, DEPTH_32, bind_cleared};
use crate::model::point::Point;
use crate::recipe::builder::{Builder, Levels};
use crate::recipe::case::{Suite, word};
use crate::recipe::state_names::{IMAGE_MODES, PACK_MODES, UNPACK_MODES};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::Group;

/// A path, with the name and the number of the framebuffer that it needs if that has other depths.
type Place = (Path, Option<(&'static str, u32)>);

pub fn add(suite: &mut Suite) {
    color_scales(suite);
    depth_modes(suite);
    zooms(suite);
    stencil_masks(suite);
    store_modes(suite);
}

fn add_setting(suite: &mut Suite, (path, framebuffer): Place, topic: &str, setting: Call) {
    let kind = framebuffer.map(|(kind, _)| format!(".{kind}")).unwrap_or_default();
    let visual = if path.is_indexed { ".index_mode" } else { "" };
    let name = format!("{}.round.{topic}{kind}{visual}.{}", path.consumer.name(), path.label());
    suite.add(name, (path.function(), Values), move |b| {
        framebuffer.into_iter().for_each(|(_, number)| bind_cleared(b, number));
        Point::of(path).tight().write_with(b, |b, path| {
            // Without the test, drivers copy both buffers as they are, whatever is set.
            if path.consumer == Consumer::Copy && path.group() == Group::DepthStencil {
                b.write_depth();
            }
            b.call(setting.clone());
        });
    });
}

/// Depths in each type that a buffer holds as it is, in that buffer.
fn native_depths(consumer: Consumer) -> Vec<Place> {
    let of = |format, ty, offscreen| Path {
        levels: Levels::Inner,
        ..model_path(consumer, encoding(format, ty), offscreen)
    };
    let packed = |offscreen| of(gl::DEPTH_STENCIL, gl::UNSIGNED_INT_24_8, offscreen);
    vec![
        (of(gl::DEPTH_COMPONENT, gl::UNSIGNED_INT, false), None),
        (of(gl::DEPTH_COMPONENT, gl::UNSIGNED_SHORT, false), Some(DEPTH_16)),
        (of(gl::DEPTH_COMPONENT, gl::UNSIGNED_INT, false), Some(DEPTH_32)),
        (packed(false), None),
        (packed(true), None),
        (packed(false), Some(DEPTH_16)),
    ]
}

/// `under.*` has the scales of 2 and the biases of 1.
fn color_scales(suite: &mut Suite) {
    for pname in [gl::RED_SCALE, gl::GREEN_SCALE, gl::BLUE_SCALE, gl::ALPHA_SCALE] {
        for consumer in [Draw, Read, Consumer::Copy, Tex2D] {
            let place = (model_path(consumer, plain(Group::Color), false), None);
            let setting = PixelTransferf { pname, param: 0.0 };
            add_setting(suite, place, &format!("{}_0", word(pname)), setting);
        }
    }
}

fn depth_modes(suite: &mut Suite) {
    for (pname, param) in [(gl::DEPTH_SCALE, 0.0), (gl::DEPTH_SCALE, 2.0), (gl::DEPTH_BIAS, 1.0)] {
        let (topic, setting) =
            (format!("{}_{param}", word(pname)), PixelTransferf { pname, param });
        for place in [Draw, Read, Consumer::Copy].into_iter().flat_map(native_depths) {
            add_setting(suite, place, &topic, setting.clone());
        }
        let stored = [gl::DEPTH_COMPONENT16, gl::DEPTH_COMPONENT32].into_iter().flat_map(|it| {
            [gl::UNSIGNED_SHORT, gl::UNSIGNED_INT].map(|ty| (encoding(gl::DEPTH_COMPONENT, ty), it))
        });
        for (encoding, internal_format) in
            stored.chain([(plain(Group::DepthStencil), gl::DEPTH24_STENCIL8)])
        {
            let path = Path { internal_format, ..Path::new(Tex2D, encoding, false) };
            let topic = format!("{topic}.{}", word(internal_format));
            add_setting(suite, (path, None), &topic, setting.clone());
        }
    }
}

fn zooms(suite: &mut Suite) {
    // A flip has a fast path of its own.
    for (name, x, y) in
        [("1_minus_2", 1.0, -2.0), ("2_minus_1", 2.0, -1.0), ("minus_1_1", -1.0, 1.0)]
    {
        let place = (model_path(Draw, plain(Group::Color), false).sized(4, 2), None);
        add_setting(suite, place, &format!("zoom_{name}"), PixelZoom { x, y });
    }
    for consumer in [Draw, Consumer::Copy] {
        let of = |format, ty| model_path(consumer, encoding(format, ty), false);
        let indices = Path { is_indexed: true, ..of(gl::COLOR_INDEX, gl::UNSIGNED_BYTE) };
        let others = [of(gl::RGBA, gl::FLOAT), indices].map(|path| (path, None));
        for place in native_depths(consumer).into_iter().chain(others) {
            for (x, y) in [(2.0, 1.0), (1.0, 2.0), (0.0, 1.0), (1.0, 0.0)] {
                add_setting(suite, place, &format!("zoom_{x}_{y}"), PixelZoom { x, y });
            }
        }
    }
}

/// Masks that are one bit away from none and from all.
fn stencil_masks(suite: &mut Suite) {
    let paths =
        [Group::Stencil, Group::DepthStencil].into_iter().flat_map(|it| Path::all(plain(it)));
    for path in paths.filter(|path| path.consumer.draws()) {
        for mask in [0x01, 0x7F, 0xFE] {
            let path = Path { levels: Levels::Inner, ..path };
            add_setting(suite, (path, None), &format!("stencil_mask_{mask}"), StencilMask { mask });
        }
    }
}

/// A length of 1 is the least that is not the initial 0. Where it is less than the image's, rows
/// or slices share memory.
fn store_modes(suite: &mut Suite) {
    let formats =
        [(gl::RGBA, gl::UNSIGNED_BYTE), (gl::BGRA, gl::UNSIGNED_BYTE), (gl::RGBA, gl::FLOAT)];
    for encoding in formats.map(|(format, ty)| encoding(format, ty)) {
        let volume = Path { layers: 2, ..model_path(GetTex, encoding, false) };
        let paths = [Draw, Read, Tex2D, Tex3D].map(|it| model_path(it, encoding, false));
        for path in paths.into_iter().chain([volume]) {
            let pack = path.consumer.packs();
            let row_length = if pack { PACK_MODES[2] } else { UNPACK_MODES[2] };
            let image_height = (path.layers > 0).then_some(IMAGE_MODES[usize::from(pack)][0]);
            for pname in [row_length].into_iter().chain(image_height) {
                let name = path.name(format_args!("round.{}_1", word(pname)));
                let recipe = move |b: &mut Builder| path.run(b, |b| b.store(pname, 1));
                suite.add(name, (path.function(), Packing), recipe);
            }
        }
    }
}
