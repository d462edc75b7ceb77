//! The answers to queries about the implementation, which the oracle takes as given.

use pixelproof_oracle::internal::{InternalFormat, Window};
use pixelproof_oracle::{Bits, Profile, Visual, gl};

/// The values of a state variable that never changes in a context with this window. `bits`
/// are those of the bound framebuffer, if they are not the window's.
pub fn constant(
    profile: &Profile,
    window: Window,
    bits: Option<Bits>,
    pname: u32,
) -> Option<Vec<i32>> {
    let is_indexed = window.visual == Visual::ColorIndex;
    let bits = bits.or(profile.color_index.filter(|_| is_indexed)).unwrap_or(profile.window);
    let color = |at: usize| if is_indexed { 0 } else { bits.color[at].into() };
    Some(vec![match pname {
        gl::MAX_VIEWPORT_DIMS => return Some(profile.max_viewport_dims.into()),
        gl::MAX_TEXTURE_SIZE => profile.max_texture_size,
        gl::MAX_3D_TEXTURE_SIZE => profile.max_3d_texture_size,
        gl::MAX_CUBE_MAP_TEXTURE_SIZE => profile.max_cube_map_texture_size,
        gl::MAX_RECTANGLE_TEXTURE_SIZE => profile.max_rectangle_texture_size,
        gl::MAX_ATTRIB_STACK_DEPTH => profile.max_attrib_stack_depth,
        gl::MAX_CLIENT_ATTRIB_STACK_DEPTH => profile.max_client_attrib_stack_depth,
        gl::MAJOR_VERSION => profile.version.0 as i32,
        gl::MINOR_VERSION => profile.version.1 as i32,
        gl::CONTEXT_FLAGS | gl::STEREO | gl::AUX_BUFFERS => 0,
        gl::CONTEXT_PROFILE_MASK => gl::CONTEXT_COMPATIBILITY_PROFILE_BIT as i32,
        gl::RED_BITS => color(0),
        gl::GREEN_BITS => color(1),
        gl::BLUE_BITS => color(2),
        gl::ALPHA_BITS => color(3),
        gl::INDEX_BITS => i32::from(is_indexed) * i32::from(bits.color[0]),
        gl::DEPTH_BITS => bits.depth.into(),
        gl::STENCIL_BITS => bits.stencil.into(),
        gl::INDEX_MODE => is_indexed.into(),
        gl::RGBA_MODE => (!is_indexed).into(),
        gl::DOUBLEBUFFER => window.is_double_buffered.into(),
        gl::SAMPLES => window.samples.into(),
        gl::SAMPLE_BUFFERS => (window.samples > 0).into(),
        _ => return None,
    }])
}

/// The bits that a texture of this format gives to the component that `pname` asks about.
pub fn texture_bits(format: InternalFormat, pname: u32) -> Option<i32> {
    let (at, bases): (usize, &[u32]) = match pname {
        gl::TEXTURE_RED_SIZE => (0, &[gl::RED, gl::RG, gl::RGB, gl::RGBA]),
        gl::TEXTURE_GREEN_SIZE => (1, &[gl::RG, gl::RGB, gl::RGBA]),
        gl::TEXTURE_BLUE_SIZE => (2, &[gl::RGB, gl::RGBA]),
        gl::TEXTURE_ALPHA_SIZE => (3, &[gl::ALPHA, gl::LUMINANCE_ALPHA, gl::RGBA]),
        gl::TEXTURE_LUMINANCE_SIZE => (0, &[gl::LUMINANCE, gl::LUMINANCE_ALPHA]),
        gl::TEXTURE_INTENSITY_SIZE => (0, &[gl::INTENSITY]),
        gl::TEXTURE_DEPTH_SIZE => (0, &[gl::DEPTH_COMPONENT, gl::DEPTH_STENCIL]),
        _ => return None,
    };
    Some(if bases.contains(&format.base) { format.nominal_bits()[at].into() } else { 0 })
}
