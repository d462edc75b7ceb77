//! The topics of `application.*`, each of which has its file beside this one.
//!
//! Each window costs a context, so the names of a topic's cases begin with their window.

use super::{
    attached, color_buffer, fragment, mapping, multisample, overlap, polygon, precision, size,
    surface, text, texture,
};
use crate::recipe::case::Suite;

pub fn add(suite: &mut Suite) {
    attached::add(suite);
    color_buffer::add(suite);
    fragment::add(suite);
    mapping::add(suite);
    multisample::add(suite);
    overlap::add(suite);
    polygon::add(suite);
    precision::add(suite);
    size::add(suite);
    surface::add(suite);
    text::add(suite);
    texture::add(suite);
}
