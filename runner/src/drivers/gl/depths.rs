//! The depths of framebuffers and textures: as reported, or else by counting the levels they keep.

use super::context::Context;
use super::pixels::{self, Buffer, Patch, Reader, Writer};
use super::queries::integer;
use glow::HasContext;
use pixelproof_oracle::internal::Window;
use pixelproof_oracle::internal::{FIRST_OF_OTHER_DEPTHS, InternalFormat};
use pixelproof_oracle::{Bits, Call, Data, Element, Profile, Sink, Source, Visual, gl};
use std::collections::{BTreeMap, BTreeSet};

pub(super) const NAMES: [u32; 6] =
    [gl::RED_BITS, gl::GREEN_BITS, gl::BLUE_BITS, gl::ALPHA_BITS, gl::DEPTH_BITS, gl::STENCIL_BITS];

/// Assumed for a colour component whose depth cannot be found. Fewer bits permit more answers.
const LOW: u8 = 4;

/// The bits that hold as many levels as there are among these bytes.
fn bits_for(bytes: impl Iterator<Item = u8>) -> u8 {
    bytes.collect::<BTreeSet<_>>().len().max(1).ilog2() as u8
}

/// The depths that the bound framebuffer reports, in the order of [`NAMES`].
pub(super) fn reported(context: &mut Context, visual: Visual) -> [Option<u8>; 6] {
    NAMES.map(|pname| {
        let (pname, least) = match (visual, pname) {
            (Visual::Rgba, gl::RED_BITS | gl::GREEN_BITS | gl::BLUE_BITS) => (pname, 1),
            (Visual::ColorIndex, gl::RED_BITS) => (gl::INDEX_BITS, 1),
            (Visual::ColorIndex, gl::GREEN_BITS | gl::BLUE_BITS | gl::ALPHA_BITS) => {
                return Some(0);
            }
            _ => (pname, 0),
        };
        integer(context, pname, least..=64).map(|bits| bits as u8)
    })
}

/// The depths, up to 8, that clearing to each level and reading it back shows.
pub(super) fn counted(context: &mut Context) -> [u8; 6] {
    let cap = gl::DITHER;
    context.make(&[Call::Disable { cap }]);
    let [color, depth, stencil] = [Buffer::Color, Buffer::Depth, Buffer::Stencil].map(|buffer| {
        let pixel = Patch { width: 1, height: 1, ..Patch::ORDINARY };
        let levels = (0..=255).filter_map(|level| {
            pixels::write(context, Window::default(), Writer::Clear, buffer, level);
            pixels::read(context, Reader::Bytes, buffer, pixel)?.pop()
        });
        levels.collect::<Vec<_>>()
    });
    context.make(&[Call::Enable { cap }]);
    [(&color, 0), (&color, 1), (&color, 2), (&color, 3), (&depth, 0), (&stencil, 0)]
        .map(|(levels, at)| bits_for(levels.iter().map(|pixel| pixel[at])))
}

pub(super) fn combine(reported: [Option<u8>; 6], counted: [u8; 6]) -> Bits {
    // A getter that has no answer for red is not believed when it says that a buffer is absent.
    let is_believed = |bits: &u8| *bits > 0 || reported[0].is_some();
    let [red, green, blue, alpha, depth, stencil] = std::array::from_fn(|at| {
        let counted = if at < 3 && counted[at] == 0 { LOW } else { counted[at] };
        reported[at].filter(is_believed).unwrap_or(counted)
    });
    Bits { color: [red, green, blue, alpha], depth, stencil }
}

/// Those of the framebuffers of other depths that are complete and report every depth.
pub(super) fn of_other_framebuffers(context: &mut Context) -> [Option<Bits>; 3] {
    let depths = std::array::from_fn(|at| {
        let (target, framebuffer) = (gl::FRAMEBUFFER, FIRST_OF_OTHER_DEPTHS + at as u32);
        context.drain_errors();
        context.make(&[Call::BindFramebuffer { target, framebuffer }]).then_some(())?;
        // SAFETY: the context is current, and has framebuffer objects.
        let status = unsafe { context.functions.core.check_framebuffer_status(target) };
        (status == gl::FRAMEBUFFER_COMPLETE && !context.drain_errors()).then_some(())?;
        let reported = reported(context, Visual::Rgba);
        let is_known = reported.iter().all(|bits| bits.is_some_and(|bits| bits <= 32));
        is_known.then(|| combine(reported, [0; 6]))
    });
    context.bind(0);
    depths
}

fn formats(profile: &Profile) -> impl Iterator<Item = InternalFormat> {
    let has_depth = profile.version >= (1, 4);
    InternalFormat::ALL.iter().copied().filter(move |format| !format.is_depth() || has_depth)
}

pub(super) fn assumed_for_textures(profile: &Profile) -> BTreeMap<u32, [u8; 4]> {
    formats(profile).map(|format| (format.gl, [1; 4])).collect()
}

pub(super) fn of_textures(context: &mut Context, profile: &Profile) -> BTreeMap<u32, [u8; 4]> {
    let depths = formats(profile).map(|format| {
        let is_plausible = |bits: &[u8; 4]| bits[if format.base == gl::ALPHA { 3 } else { 0 }] > 0;
        let bits = [gl::PROXY_TEXTURE_2D, gl::TEXTURE_2D]
            .into_iter()
            .find_map(|target| reported_for_texture(context, target, format).filter(is_plausible))
            .or_else(|| counted_for_texture(context, format).filter(is_plausible));
        (format.gl, bits.unwrap_or([1; 4]))
    });
    let depths = depths.collect();
    pixels::empty_texture(context);
    depths
}

/// Defines a texture of 16 by 16 that holds each level of a byte once, in every component.
fn define_ramp(context: &mut Context, target: u32, internal: InternalFormat) -> Option<Buffer> {
    let buffer = if internal.is_depth() { Buffer::Depth } else { Buffer::Color };
    let ramp: Vec<u8> = (0..=255).flat_map(|level| vec![level; buffer.components()]).collect();
    let pixels = match target {
        gl::TEXTURE_2D => Data::from_bytes(Element::Ubyte, &ramp).into(),
        _ => Source::Offset(0),
    };
    let call = Call::TexImage2D {
        target,
        level: 0,
        internal_format: internal.gl,
        width: 16,
        height: 16,
        border: 0,
        format: buffer as u32,
        ty: gl::UNSIGNED_BYTE,
        pixels,
    };
    context.make(&[call]).then_some(buffer)
}

/// A proxy has the resolution that a real texture would get (8.22).
fn reported_for_texture(
    context: &mut Context,
    target: u32,
    internal: InternalFormat,
) -> Option<[u8; 4]> {
    context.has(&["glGetTexLevelParameteriv"]).then_some(())?;
    define_ramp(context, target, internal)?;
    let first = match internal.base {
        gl::LUMINANCE | gl::LUMINANCE_ALPHA => gl::TEXTURE_LUMINANCE_SIZE,
        gl::INTENSITY => gl::TEXTURE_INTENSITY_SIZE,
        gl::DEPTH_COMPONENT => gl::TEXTURE_DEPTH_SIZE,
        _ => gl::TEXTURE_RED_SIZE,
    };
    let sizes = [first, gl::TEXTURE_GREEN_SIZE, gl::TEXTURE_BLUE_SIZE, gl::TEXTURE_ALPHA_SIZE]
        // SAFETY: the context is current, and has the function.
        .map(|pname| unsafe {
            context.functions.core.get_tex_level_parameter_i32(target, 0, pname)
        });
    sizes.iter().all(|size| (0..=32).contains(size)).then(|| sizes.map(|size| size as u8))
}

fn counted_for_texture(context: &mut Context, internal: InternalFormat) -> Option<[u8; 4]> {
    context.has(&["glGetTexImage"]).then_some(())?;
    let (target, ty, pixels) = (gl::TEXTURE_2D, gl::UNSIGNED_BYTE, Sink::FRESH);
    let buffer = define_ramp(context, target, internal)?;
    let (format, components) = (buffer as u32, buffer.components());
    let get = Call::GetTexImage { target, level: 0, format, ty, pixels };
    let bytes = context.output(&get, 256 * components)?;
    Some(std::array::from_fn(|at| {
        bits_for(bytes.chunks(components).filter_map(|texel| texel.get(at).copied()))
    }))
}
