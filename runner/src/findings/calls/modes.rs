//! The store and transfer modes, and which of them one piece of a driver handles together.

use pixelproof_oracle::{Call, Call::*, gl, gl::*};

/// In the order of [`super::image::Modes`].
pub(crate) const UNPACK: [u32; 6] = [
    UNPACK_SWAP_BYTES,
    UNPACK_LSB_FIRST,
    UNPACK_ROW_LENGTH,
    UNPACK_SKIP_ROWS,
    UNPACK_SKIP_PIXELS,
    UNPACK_ALIGNMENT,
];
pub(crate) const PACK: [u32; 6] = [
    PACK_SWAP_BYTES,
    PACK_LSB_FIRST,
    PACK_ROW_LENGTH,
    PACK_SKIP_ROWS,
    PACK_SKIP_PIXELS,
    PACK_ALIGNMENT,
];
pub(crate) const SCALES: [u32; 4] = [RED_SCALE, GREEN_SCALE, BLUE_SCALE, ALPHA_SCALE];
pub(crate) const BIASES: [u32; 4] = [RED_BIAS, GREEN_BIAS, BLUE_BIAS, ALPHA_BIAS];

/// Modes that are applied in one step.
pub(crate) struct Stage {
    pub word: &'static str,
    pub phrase: &'static str,
    pub modes: &'static [u32],
}

#[rustfmt::skip]
pub(crate) const TRANSFER_STAGES: [Stage; 5] = [
    Stage {
        word: "scale_bias",
        phrase: "scale and bias",
        modes: &[
            RED_SCALE, RED_BIAS, GREEN_SCALE, GREEN_BIAS, BLUE_SCALE, BLUE_BIAS, ALPHA_SCALE, ALPHA_BIAS,
        ],
    },
    Stage { word: "depth_scale_bias", phrase: "depth scale and bias", modes: &[DEPTH_SCALE, DEPTH_BIAS] },
    Stage { word: "shift_offset", phrase: "index shift and offset", modes: &[INDEX_OFFSET, INDEX_SHIFT] },
    Stage { word: "map_color", phrase: "MAP_COLOR", modes: &[MAP_COLOR] },
    Stage { word: "map_stencil", phrase: "MAP_STENCIL", modes: &[MAP_STENCIL] },
];

/// Few drivers have these, so they are not among the modes that are tried in another's place.
#[rustfmt::skip]
const IMAGING_STAGES: [Stage; 2] = [
    Stage {
        word: "post_convolution",
        phrase: "the scale and bias after convolution",
        modes: &[
            POST_CONVOLUTION_RED_SCALE, POST_CONVOLUTION_RED_BIAS, POST_CONVOLUTION_GREEN_SCALE, POST_CONVOLUTION_GREEN_BIAS,
            POST_CONVOLUTION_BLUE_SCALE, POST_CONVOLUTION_BLUE_BIAS, POST_CONVOLUTION_ALPHA_SCALE, POST_CONVOLUTION_ALPHA_BIAS,
        ],
    },
    Stage {
        word: "post_color_matrix",
        phrase: "the scale and bias after the colour matrix",
        modes: &[
            POST_COLOR_MATRIX_RED_SCALE, POST_COLOR_MATRIX_RED_BIAS, POST_COLOR_MATRIX_GREEN_SCALE, POST_COLOR_MATRIX_GREEN_BIAS,
            POST_COLOR_MATRIX_BLUE_SCALE, POST_COLOR_MATRIX_BLUE_BIAS, POST_COLOR_MATRIX_ALPHA_SCALE, POST_COLOR_MATRIX_ALPHA_BIAS,
        ],
    },
];

pub(crate) fn stage(pname: u32) -> Option<&'static Stage> {
    TRANSFER_STAGES.iter().chain(&IMAGING_STAGES).find(|stage| stage.modes.contains(&pname))
}

pub(crate) fn transfer_modes() -> impl Iterator<Item = u32> {
    TRANSFER_STAGES.iter().flat_map(|stage| stage.modes).copied()
}

/// The modes that say where an image's rows lie, the one that most code heeds first.
pub(crate) fn layout_modes(direction: [u32; 6]) -> [u32; 4] {
    [4, 3, 2, 5].map(|at| direction[at])
}

/// Whether it is a store mode for what calls write, those of volumes included.
pub(crate) fn is_pack(pname: u32) -> bool {
    PACK.contains(&pname) || [PACK_IMAGE_HEIGHT, PACK_SKIP_IMAGES].contains(&pname)
}

pub(crate) fn is_store(pname: u32) -> bool {
    is_pack(pname)
        || UNPACK.contains(&pname)
        || [UNPACK_IMAGE_HEIGHT, UNPACK_SKIP_IMAGES].contains(&pname)
}

/// The store or transfer mode that a call sets, and its value.
pub(crate) fn setting(call: &Call) -> Option<(u32, f64)> {
    match *call {
        PixelStorei { pname, param } | PixelTransferi { pname, param } => {
            Some((pname, param.into()))
        }
        PixelStoref { pname, param } | PixelTransferf { pname, param } => {
            Some((pname, param.into()))
        }
        _ => None,
    }
}

/// The call that sets a mode.
pub(crate) fn set(pname: u32, value: f64) -> Call {
    match stage(pname) {
        Some(_) => PixelTransferf { pname, param: value as f32 },
        None => PixelStorei { pname, param: value as i32 },
    }
}

pub(crate) fn is_scale(pname: u32) -> bool {
    let is_later = |stage: &Stage| stage.modes.iter().step_by(2).any(|scale| *scale == pname);
    pname == DEPTH_SCALE || SCALES.contains(&pname) || IMAGING_STAGES.iter().any(is_later)
}

pub(crate) fn is_float(pname: u32) -> bool {
    stage(pname).is_some_and(|stage| is_scale(stage.modes[0]))
}

pub(crate) fn initial(pname: u32) -> f64 {
    match pname {
        UNPACK_ALIGNMENT | PACK_ALIGNMENT => 4.0,
        _ => is_scale(pname).into(),
    }
}

/// A value of a mode that has an effect, and nothing special about it.
pub(crate) fn typical(pname: u32) -> f64 {
    match pname {
        UNPACK_SKIP_PIXELS | PACK_SKIP_PIXELS | UNPACK_ALIGNMENT | PACK_ALIGNMENT => 8.0,
        UNPACK_ROW_LENGTH | PACK_ROW_LENGTH => 72.0,
        UNPACK_SKIP_ROWS | PACK_SKIP_ROWS => 2.0,
        INDEX_OFFSET => 3.0,
        _ if is_scale(pname) => 0.5,
        _ if is_float(pname) => 0.25,
        _ => 1.0,
    }
}

/// An enum's name without its prefixes.
pub(crate) fn bare(value: u32) -> String {
    gl::describe(value).trim_start_matches("GL_").trim_start_matches("PIXEL_MAP_").into()
}
