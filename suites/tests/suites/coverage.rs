//! The coverage rules of the manual, checked against the calls of the default cases and not
//! against the model that makes them.

use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::{Encoding, Format, Group, InternalFormat, Type};
use pixelproof_oracle::{Profile, Visual, gl};
use pixelproof_suites::cases;
use std::collections::{BTreeSet, HashSet};
use std::sync::LazyLock;

/// A case's last call of its subject, with what had left its initial state by then.
#[derive(PartialEq, Eq, Hash)]
struct Reached {
    function: &'static str,
    format: u32,
    ty: u32,
    internal_format: u32,
    changed: BTreeSet<&'static str>,
    transfer_modes: BTreeSet<u32>,
}

fn circumstance(call: &Call) -> Option<&'static str> {
    Some(match *call {
        PixelStorei { pname, param } => match pname {
            gl::PACK_SWAP_BYTES | gl::UNPACK_SWAP_BYTES => "swap",
            gl::PACK_ROW_LENGTH | gl::UNPACK_ROW_LENGTH => "row length",
            gl::PACK_SKIP_ROWS | gl::UNPACK_SKIP_ROWS => "skips",
            gl::PACK_SKIP_PIXELS | gl::UNPACK_SKIP_PIXELS => "skips",
            gl::PACK_ALIGNMENT | gl::UNPACK_ALIGNMENT if param == 1 => "alignment",
            _ => "other",
        },
        BindBuffer { .. } => "buffer",
        PixelTransferf { .. } | PixelTransferi { .. } => "transfer",
        NewList { .. } => "list",
        PixelZoom { .. } => "zoom",
        Enable { cap: gl::DEPTH_TEST } => "depth test",
        Enable { cap: gl::SCISSOR_TEST } => "scissor",
        Enable { .. } | ColorMask { .. } | StencilMask { .. } | DepthMask { .. } => "other",
        BindFramebuffer { .. } | PushAttrib { .. } | PushClientAttrib { .. } | Bitmap { .. } => {
            "other"
        }
        _ => return None,
    })
}

static REACHED: LazyLock<HashSet<Reached>> = LazyLock::new(|| {
    let profile = Profile::default();
    let calls = ["glDrawPixels", "glReadPixels", "glTexImage2D"];
    let subjects = cases().iter().filter(|case| calls.contains(&case.subject()));
    let reached = subjects.filter_map(|case| {
        let script = case.script(&profile).ok().filter(|it| it.visual == Visual::Rgba)?;
        let call = script.calls().rfind(|call| call.name() == case.subject())?;
        let number = |param| call.number(param).unwrap_or(0.0) as u32;
        let modes = script.calls().filter(|call| circumstance(call) == Some("transfer"));
        let mut changed: BTreeSet<_> = script.calls().filter_map(circumstance).collect();
        // Depths are written only under the test.
        if number("format") == gl::DEPTH_COMPONENT {
            changed.remove("depth test");
        }
        Some(Reached {
            function: call.name(),
            format: number("format"),
            ty: number("ty"),
            internal_format: number("internal_format"),
            changed,
            transfer_modes: modes.filter_map(|call| Some(call.number("pname")? as u32)).collect(),
        })
    });
    reached.collect()
});

fn encodings() -> impl Iterator<Item = Encoding> {
    let pairs = Format::ALL.iter().flat_map(|format| Type::ALL.iter().map(|ty| (format.gl, ty.gl)));
    pairs.filter_map(|(format, ty)| Encoding::new(format, ty))
}

/// Each call that takes the encoding, with the circumstances that apply to it.
fn calls_of(encoding: Encoding) -> Vec<(&'static str, Vec<&'static str>)> {
    let memory = ["swap", "row length", "skips", "alignment", "buffer", "transfer"];
    let with = |more: &[&'static str]| [&memory, more].concat();
    let group = encoding.format.group;
    let mut drawn = with(&["list", "zoom", "scissor"]);
    drawn.extend((group != Group::Depth).then_some("depth test"));
    let mut calls = vec![("glDrawPixels", drawn)];
    calls.extend((group != Group::ColorIndex).then(|| ("glReadPixels", with(&[]))));
    calls.extend((group != Group::Stencil).then(|| ("glTexImage2D", with(&["list"]))));
    calls
}

/// Checks that each encoding meets each choice of `count` circumstances and no other, but for an
/// alignment of 1. Returns the number of such combinations for colours.
fn check_combinations(count: usize, encodings: impl Iterator<Item = Encoding>) -> usize {
    let met: HashSet<_> =
        REACHED.iter().map(|it| (it.function, it.format, it.ty, &it.changed)).collect();
    let mut colors = 0;
    for encoding in encodings {
        let (format, ty) = (encoding.format.gl, encoding.ty.gl);
        for (function, names) in calls_of(encoding) {
            let pairs = names.iter().flat_map(|a| names.iter().map(|b| BTreeSet::from([*a, *b])));
            for wanted in pairs.filter(|it| it.len() == count).collect::<BTreeSet<_>>() {
                let tight = &wanted | &BTreeSet::from(["alignment"]);
                let is_met =
                    [&wanted, &tight].iter().any(|it| met.contains(&(function, format, ty, it)));
                assert!(is_met, "{function} of {encoding:?} under {wanted:?}");
                colors += usize::from(encoding.format.group == Group::Color);
            }
        }
    }
    colors
}

#[test]
fn every_format_and_type_meets_each_circumstance() {
    let is_stencil_bits =
        |it: &Encoding| it.format.group == Group::Stencil && it.ty == Type::BITMAP;
    assert_eq!(check_combinations(1, encodings().filter(|it| !is_stencil_bits(it))), 2070);
}

#[test]
fn unsigned_bytes_meet_any_two_circumstances() {
    assert_eq!(check_combinations(2, encodings().filter(|it| it.ty.gl == gl::UNSIGNED_BYTE)), 810);
}

#[test]
fn every_format_and_type_goes_into_every_internal_format() {
    let plain = REACHED.iter().filter(|it| it.changed.is_empty());
    let met: HashSet<_> = plain.map(|it| (it.format, it.ty, it.internal_format)).collect();
    for internal in InternalFormat::ALL {
        let group = if internal.is_depth() { Group::Depth } else { Group::Color };
        for Encoding { format, ty } in encodings().filter(|it| it.format.group == group) {
            assert!(
                met.contains(&(format.gl, ty.gl, internal.gl)),
                "{format:?} {ty:?} {internal:?}"
            );
        }
    }
}

#[test]
fn each_transfer_mode_meets_each_kind_of_data_alone() {
    let scales = [gl::RED_SCALE, gl::GREEN_SCALE, gl::BLUE_SCALE, gl::ALPHA_SCALE, gl::DEPTH_SCALE];
    let biases = [gl::RED_BIAS, gl::GREEN_BIAS, gl::BLUE_BIAS, gl::ALPHA_BIAS, gl::DEPTH_BIAS];
    let others = [gl::MAP_COLOR, gl::MAP_STENCIL, gl::INDEX_SHIFT, gl::INDEX_OFFSET];
    let alone = REACHED.iter().filter(|it| {
        it.transfer_modes.len() == 1
            && it.changed.iter().all(|name| ["transfer", "alignment"].contains(name))
    });
    let met: HashSet<_> =
        alone.map(|it| (it.function, it.format, it.transfer_modes.first())).collect();
    for format in [gl::RGBA, gl::COLOR_INDEX, gl::STENCIL_INDEX, gl::DEPTH_COMPONENT] {
        for (function, _) in calls_of(Encoding::new(format, gl::FLOAT).unwrap()) {
            for mode in scales.iter().chain(&biases).chain(&others) {
                assert!(
                    met.contains(&(function, format, Some(mode))),
                    "{function} {format:#x} {mode:#x}"
                );
            }
        }
    }
}

#[test]
fn a_clipped_read_past_its_buffer_has_a_process_of_its_own() {
    let name = "pixelproof.read_pixels.clipped.far_past_bottom.buffer_for_window.rgba.float.window";
    let case = cases().iter().find(|case| case.name() == name).unwrap();
    let text = case.script(&Profile::default()).unwrap().to_string();
    assert!(text.contains("glBufferData(GL_PIXEL_PACK_BUFFER, 65536,"));
    assert!(text.contains("glReadPixels(0, -1024, 64, 1088, GL_RGBA, GL_FLOAT, 0)"));
    assert!(case.needs_own_process());
}

#[test]
fn each_scale_and_bias_is_alone_at_each_round_value() {
    let profile = Profile::default();
    let mut met = HashSet::new();
    for case in cases().iter().filter(|case| case.subject() == "glReadPixels") {
        let script = case.script(&profile).unwrap();
        let modes: Vec<&Call> =
            script.calls().filter(|call| circumstance(call) == Some("transfer")).collect();
        if let [PixelTransferf { pname, param }] = modes[..] {
            met.insert((*pname, param.to_bits()));
        }
    }
    for scale in [gl::RED_SCALE, gl::GREEN_SCALE, gl::BLUE_SCALE, gl::ALPHA_SCALE, gl::DEPTH_SCALE]
    {
        for (pname, value) in [(scale, 0.0f32), (scale, 2.0), (scale + 1, 1.0)] {
            assert!(met.contains(&(pname, value.to_bits())), "{pname:#x} at {value}");
        }
    }
}
