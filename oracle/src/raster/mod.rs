//! Rasterization (14, 18.1.2): which pixels get a fragment. Pure functions.

pub(crate) mod assembly;
pub(crate) mod fragments;
pub(crate) mod pixel_rectangles;
pub(crate) mod points_and_lines;
pub(crate) mod polygons;
