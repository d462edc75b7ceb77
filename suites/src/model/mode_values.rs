//! Each store and transfer mode, with the values that are worth giving it.

use crate::recipe::case::{Suite, word};
use crate::recipe::state_names::{PACK_MODES, QUERIES, TRANSFER_SETTINGS, UNPACK_MODES};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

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

#[derive(Clone, Copy)]
pub struct Mode {
    /// `store` or `transfer`.
    pub kind: &'static str,
    pub pname: u32,
    ty: Ty,
    values: Settings,
    by_integer: fn(u32, i32) -> Call,
    by_float: fn(u32, f32) -> Call,
}

impl Mode {
    pub fn stores() -> impl Iterator<Item = Self> {
        UNPACK_MODES.into_iter().chain(PACK_MODES).chain(NEWER_STORE_MODES).map(|pname| {
            let (ty, values) = match pname {
                gl::UNPACK_SWAP_BYTES
                | gl::UNPACK_LSB_FIRST
                | gl::PACK_SWAP_BYTES
                | gl::PACK_LSB_FIRST => (Ty::Boolean, BOOLEANS),
                gl::UNPACK_ALIGNMENT | gl::PACK_ALIGNMENT => (Ty::Integer, ALIGNMENTS),
                _ => (Ty::Integer, COUNTS),
            };
            Self {
                kind: "store",
                pname,
                ty,
                values,
                by_integer: |pname, param| PixelStorei { pname, param },
                by_float: |pname, param| PixelStoref { pname, param },
            }
        })
    }

    pub fn transfers() -> impl Iterator<Item = Self> {
        TRANSFER_SETTINGS.into_iter().map(|(pname, _)| {
            let (ty, values) = match pname {
                gl::MAP_COLOR | gl::MAP_STENCIL => (Ty::Boolean, BOOLEANS),
                gl::INDEX_SHIFT | gl::INDEX_OFFSET => (Ty::Integer, INTEGERS),
                _ => (Ty::Float, FLOATS),
            };
            Self {
                kind: "transfer",
                pname,
                ty,
                values,
                by_integer: |pname, param| PixelTransferi { pname, param },
                by_float: |pname, param| PixelTransferf { pname, param },
            }
        })
    }

    /// The query in the mode's own type.
    pub fn query(self) -> Call {
        QUERIES[self.ty as usize].1(self.pname)
    }

    /// Adds a case for each value by each setter, which reads the mode back by each query.
    #[track_caller]
    pub fn add_settings(self, suite: &mut Suite) {
        let Self { kind, pname, ty, values, by_integer, by_float } = self;
        let name = word(pname);
        for (value_name, value) in values.iter().copied() {
            let whole = value.fract() == 0.0 && value.abs() < 1e9;
            let setters = [
                ("f", Some(by_float(pname, value))),
                ("i", whole.then(|| by_integer(pname, value as i32))),
            ];
            for (suffix, call) in
                setters.into_iter().filter_map(|(suffix, call)| Some((suffix, call?)))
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
}
