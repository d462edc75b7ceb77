//! The store and transfer modes as state.

use super::builder::{OUT, PACK_MODES, UNPACK_MODES};
use super::{Suite, word};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

pub(crate) type Query = fn(u32) -> Call;

pub(crate) const QUERIES: [(&str, Query); 4] = [
    ("boolean", |pname| GetBooleanv { pname, values: OUT }),
    ("integer", |pname| GetIntegerv { pname, values: OUT }),
    ("float", |pname| GetFloatv { pname, values: OUT }),
    ("double", |pname| GetDoublev { pname, values: OUT }),
];

/// Each transfer mode with a value that would change any data it was wrongly applied to.
#[rustfmt::skip]
pub(crate) const TRANSFER_SETTINGS: [(u32, f32); 14] = [
    (gl::MAP_COLOR, 1.0), (gl::MAP_STENCIL, 1.0), (gl::INDEX_SHIFT, 1.0), (gl::INDEX_OFFSET, 1.0),
    (gl::RED_SCALE, 0.5), (gl::GREEN_SCALE, 0.25), (gl::BLUE_SCALE, -1.0), (gl::ALPHA_SCALE, 0.0), (gl::DEPTH_SCALE, 0.5),
    (gl::RED_BIAS, 0.25), (gl::GREEN_BIAS, -0.5), (gl::BLUE_BIAS, 0.75), (gl::ALPHA_BIAS, 1.0), (gl::DEPTH_BIAS, 0.25),
];

#[rustfmt::skip]
const NEWER_STORE_MODES: [u32; 12] = [
    gl::UNPACK_IMAGE_HEIGHT, gl::UNPACK_SKIP_IMAGES, gl::PACK_IMAGE_HEIGHT, gl::PACK_SKIP_IMAGES,
    gl::UNPACK_COMPRESSED_BLOCK_WIDTH, gl::UNPACK_COMPRESSED_BLOCK_HEIGHT,
    gl::UNPACK_COMPRESSED_BLOCK_DEPTH, gl::UNPACK_COMPRESSED_BLOCK_SIZE,
    gl::PACK_COMPRESSED_BLOCK_WIDTH, gl::PACK_COMPRESSED_BLOCK_HEIGHT,
    gl::PACK_COMPRESSED_BLOCK_DEPTH, gl::PACK_COMPRESSED_BLOCK_SIZE,
];

/// A mode's own type, in the order of [`QUERIES`].
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ty {
    Boolean,
    Integer,
    Float,
}

type Settings = &'static [(&'static str, f32)];

const BOOLEANS: Settings = &[
    ("0", 0.0),
    ("1", 1.0),
    ("2", 2.0),
    ("256", 256.0),
    ("minus_1", -1.0),
    ("fraction", 0.25),
    ("negative_fraction", -0.25),
];
const COUNTS: Settings = &[
    ("0", 0.0),
    ("7", 7.0),
    ("70000", 70000.0),
    ("minus_1", -1.0),
    ("rounds_down", 2.25),
    ("rounds_up", 2.75),
    ("rounds_to_zero", -0.25),
    ("rounds_to_minus_1", -0.75),
];
const ALIGNMENTS: Settings = &[
    ("1", 1.0),
    ("2", 2.0),
    ("4", 4.0),
    ("8", 8.0),
    ("0", 0.0),
    ("3", 3.0),
    ("6", 6.0),
    ("16", 16.0),
    ("minus_4", -4.0),
    ("rounds_down", 2.25),
    ("rounds_up", 7.75),
    ("rounds_to_3", 2.75),
];
const INTEGERS: Settings = &[
    ("0", 0.0),
    ("5", 5.0),
    ("70000", 70000.0),
    ("minus_9", -9.0),
    ("rounds_down", 2.25),
    ("rounds_up", 2.75),
    ("rounds_negative", -2.75),
];
const FLOATS: Settings = &[
    ("0", 0.0),
    ("3", 3.0),
    ("minus_2", -2.0),
    ("fraction", 0.25),
    ("near_0", 0.001),
    ("near_1", 0.999),
    ("rounds_up", 2.75),
    ("rounds_negative", -2.75),
    ("huge", 3e9),
    ("nan", f32::NAN),
];

pub(super) fn add(suite: &mut Suite) {
    for pname in UNPACK_MODES.into_iter().chain(PACK_MODES).chain(NEWER_STORE_MODES) {
        let values = match pname {
            gl::UNPACK_SWAP_BYTES
            | gl::UNPACK_LSB_FIRST
            | gl::PACK_SWAP_BYTES
            | gl::PACK_LSB_FIRST => (Ty::Boolean, BOOLEANS),
            gl::UNPACK_ALIGNMENT | gl::PACK_ALIGNMENT => (Ty::Integer, ALIGNMENTS),
            _ => (Ty::Integer, COUNTS),
        };
        mode(
            suite,
            "store",
            pname,
            values,
            |pname, param| PixelStorei { pname, param },
            |pname, param| PixelStoref { pname, param },
        );
    }
    for (pname, _) in TRANSFER_SETTINGS {
        let values = match pname {
            gl::MAP_COLOR | gl::MAP_STENCIL => (Ty::Boolean, BOOLEANS),
            gl::INDEX_SHIFT | gl::INDEX_OFFSET => (Ty::Integer, INTEGERS),
            _ => (Ty::Float, FLOATS),
        };
        mode(
            suite,
            "transfer",
            pname,
            values,
            |pname, param| PixelTransferi { pname, param },
            |pname, param| PixelTransferf { pname, param },
        );
    }
    for (name, query) in QUERIES {
        suite.add(format_args!("initial.zoom.{name}"), (query(0).name(), Values), move |b| {
            b.calls([gl::ZOOM_X, gl::ZOOM_Y].map(query))
        });
        suite.add(format_args!("transfer.zoom.{name}"), ("glPixelZoom", Values), move |b| {
            // Each differs from the last in one factor or both.
            for (x, y) in [(2.75, -3.0), (2.75, 0.25), (0.25, 0.25), (0.0, 1.0), (1.0, 0.0)] {
                b.calls([PixelZoom { x, y }, query(gl::ZOOM_X), query(gl::ZOOM_Y)]);
            }
        });
        suite.add(format_args!("stipple.enable.{name}"), ("glEnable", Values), move |b| {
            let cap = gl::POLYGON_STIPPLE;
            b.calls([Enable { cap }, query(cap), IsEnabled { cap }, Disable { cap }, query(cap)]);
        });
    }
}

fn mode(
    suite: &mut Suite,
    kind: &str,
    pname: u32,
    (ty, values): (Ty, Settings),
    by_integer: fn(u32, i32) -> Call,
    by_float: fn(u32, f32) -> Call,
) {
    let name = word(pname);
    suite.add(
        format_args!("initial.{kind}.{name}"),
        (QUERIES[ty as usize].1(pname).name(), Values),
        move |b| b.calls(QUERIES.map(|(_, query)| query(pname))),
    );
    for (value_name, value) in values.iter().copied() {
        let whole = value.fract() == 0.0 && value.abs() < 1e9;
        let setters = [
            ("f", Some(by_float(pname, value))),
            ("i", whole.then(|| by_integer(pname, value as i32))),
        ];
        for (suffix, call) in setters.into_iter().filter_map(|(suffix, call)| Some((suffix, call?)))
        {
            suite.add(
                format_args!("{kind}.{name}.set_{suffix}_{value_name}"),
                (call.name(), Values),
                move |b| {
                    // From another value, so that a call that does nothing shows.
                    let is_switch = ty == Ty::Boolean;
                    b.call(by_integer(
                        pname,
                        if is_switch {
                            (value == 0.0).into()
                        } else if value == 2.0 {
                            1
                        } else {
                            2
                        },
                    ));
                    b.checked(call.clone());
                    // The query of the mode's own type comes first, so that a conversion is not blamed.
                    b.calls([ty as usize, 0, 1, 2, 3].map(|at| QUERIES[at].1(pname)));
                },
            );
        }
    }
}
