//! The ready-made framebuffers whose buffers have other depths than usual.

use crate::vocabulary::gl;

/// A script's name for the first of them.
pub const FIRST_OF_OTHER_DEPTHS: u32 = 4;

/// The attachment points and the formats of each one's renderbuffers. The first tells it apart.
pub const OTHER_DEPTHS: [&[(u32, u32)]; 3] = {
    const COLOR: (u32, u32) = (gl::COLOR_ATTACHMENT0, gl::RGBA8);
    const STENCIL: (u32, u32) = (gl::STENCIL_ATTACHMENT, gl::STENCIL_INDEX8);
    [
        &[(gl::COLOR_ATTACHMENT0, gl::RGBA16)],
        &[(gl::DEPTH_ATTACHMENT, gl::DEPTH_COMPONENT16), STENCIL, COLOR],
        &[(gl::DEPTH_ATTACHMENT, gl::DEPTH_COMPONENT32), STENCIL, COLOR],
    ]
};

/// The position among [`OTHER_DEPTHS`] of the framebuffer that scripts call `name`.
pub fn other_depths_position(name: u32) -> Option<usize> {
    Some(name.checked_sub(FIRST_OF_OTHER_DEPTHS)? as usize).filter(|at| *at < OTHER_DEPTHS.len())
}
