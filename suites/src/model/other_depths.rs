//! The framebuffer objects whose buffers have other depths than the window's.

use crate::recipe::builder::Builder;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;

pub const COLOR_16: (&str, u32) = ("color_16", 4);
pub const DEPTH_16: (&str, u32) = ("depth_16", 5);
pub const DEPTH_32: (&str, u32) = ("depth_32", 6);

/// What such a framebuffer holds at first is undefined.
pub fn bind_cleared(b: &mut Builder, framebuffer: u32) {
    b.call(BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer });
    b.call(Clear { mask: gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT });
}

/// A clear that a driver cannot do by filling, so that it works in the buffer's own depth.
pub fn masked_clear(b: &mut Builder) {
    let mask = |green| ColorMask { red: 1, green, blue: 1, alpha: 1 };
    b.calls([mask(0), Clear { mask: gl::COLOR_BUFFER_BIT }, mask(1)]);
}

/// Each two framebuffers whose depth buffers differ, in both orders.
pub fn pairs_of_depths() -> impl Iterator<Item = ((&'static str, u32), (&'static str, u32))> {
    let all = [("window", 0), DEPTH_16, DEPTH_32];
    let pairs = all.into_iter().flat_map(move |first| all.map(|second| (first, second)));
    pairs.filter(|(first, second)| first != second)
}
