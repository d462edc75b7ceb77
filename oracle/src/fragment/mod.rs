//! What becomes of a fragment, from texturing to the framebuffer (16, 17).

pub(crate) mod blending;
pub(crate) mod color_math;
pub(crate) mod comparisons;
pub(crate) mod fog;
pub(crate) mod operations;
pub(crate) mod texturing;
pub(crate) mod writing;
