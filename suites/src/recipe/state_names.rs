//! The names of the store and transfer modes, and the queries that read them.

use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::{Sink, gl};

/// The store modes that shape an image, in the order that `Layout::new` takes them.
pub const UNPACK_MODES: [u32; 6] = [
    gl::UNPACK_SWAP_BYTES,
    gl::UNPACK_LSB_FIRST,
    gl::UNPACK_ROW_LENGTH,
    gl::UNPACK_SKIP_ROWS,
    gl::UNPACK_SKIP_PIXELS,
    gl::UNPACK_ALIGNMENT,
];

pub const PACK_MODES: [u32; 6] = [
    gl::PACK_SWAP_BYTES,
    gl::PACK_LSB_FIRST,
    gl::PACK_ROW_LENGTH,
    gl::PACK_SKIP_ROWS,
    gl::PACK_SKIP_PIXELS,
    gl::PACK_ALIGNMENT,
];

/// The modes that only volumes heed, for unpacking and for packing.
pub const IMAGE_MODES: [[u32; 2]; 2] = [
    [gl::UNPACK_IMAGE_HEIGHT, gl::UNPACK_SKIP_IMAGES],
    [gl::PACK_IMAGE_HEIGHT, gl::PACK_SKIP_IMAGES],
];
pub const INITIAL_MODES: [u32; 6] = [0, 0, 0, 0, 0, 4];

/// Each transfer mode with a value that would change any data it was wrongly applied to.
#[rustfmt::skip]
pub const TRANSFER_SETTINGS: [(u32, f32); 14] = [
    (gl::MAP_COLOR, 1.0), (gl::MAP_STENCIL, 1.0), (gl::INDEX_SHIFT, 1.0), (gl::INDEX_OFFSET, 1.0),
    (gl::RED_SCALE, 0.5), (gl::GREEN_SCALE, 0.25), (gl::BLUE_SCALE, -1.0), (gl::ALPHA_SCALE, 0.0), (gl::DEPTH_SCALE, 0.5),
    (gl::RED_BIAS, 0.25), (gl::GREEN_BIAS, -0.5), (gl::BLUE_BIAS, 0.75), (gl::ALPHA_BIAS, 1.0), (gl::DEPTH_BIAS, 0.25),
];

pub type Query = fn(u32) -> Call;

pub const QUERIES: [(&str, Query); 4] = [
    ("boolean", |pname| GetBooleanv { pname, values: Sink::FRESH }),
    ("integer", |pname| GetIntegerv { pname, values: Sink::FRESH }),
    ("float", |pname| GetFloatv { pname, values: Sink::FRESH }),
    ("double", |pname| GetDoublev { pname, values: Sink::FRESH }),
];

/// No version or extension has an enum of this value.
pub const UNASSIGNED: u32 = 0xFFFF;
