//! Checking the format and the type of pixel data (8.4.4).

use crate::state::errors::Checks;
use crate::vocabulary::feature::Feature;
use crate::vocabulary::format::{Encoding, Format, Type};
use crate::vocabulary::gl;
use crate::vocabulary::profile::Profile;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;

/// Formats and types that are legal in later versions, and not modelled.
#[rustfmt::skip]
const UNMODELLED: &[u32] = &[
    gl::RG, gl::RED_INTEGER, gl::GREEN_INTEGER, gl::BLUE_INTEGER, gl::ALPHA_INTEGER, gl::RG_INTEGER,
    gl::RGB_INTEGER, gl::RGBA_INTEGER, gl::BGR_INTEGER, gl::BGRA_INTEGER,
    gl::UNSIGNED_INT_10F_11F_11F_REV, gl::UNSIGNED_INT_5_9_9_9_REV,
];

/// The encoding of a format and a type. The errors for a bad pair go into `checks`.
pub(crate) fn check_encoding(
    (format, ty): (u32, u32),
    profile: &Profile,
    checks: &mut Checks,
) -> Result<Option<Encoding>, Refusal> {
    for value in [format, ty] {
        if UNMODELLED.contains(&value) || gl::may_be_extension(value) {
            return Err(Refusal::unmodelled_enum(value, "a pixel format or type"));
        }
    }
    let packed = Type::from_gl(ty).is_some_and(|ty| ty.widths().is_some() || ty.is_depth_stencil());
    let needs = [
        (packed, Feature::PackedTypes, "a packed type"),
        (matches!(format, gl::BGR | gl::BGRA), Feature::Bgra, "a BGR format"),
        (format == gl::ABGR_EXT, Feature::Abgr, "GL_ABGR_EXT"),
        (ty == gl::HALF_FLOAT, Feature::HalfFloats, "GL_HALF_FLOAT"),
        (
            format == gl::DEPTH_STENCIL || ty == gl::UNSIGNED_INT_24_8,
            Feature::DepthStencil,
            "packed depth and stencil",
        ),
        (
            ty == gl::FLOAT_32_UNSIGNED_INT_24_8_REV,
            Feature::FloatDepth,
            "a packed floating-point depth",
        ),
    ];
    for (_, feature, what) in needs.into_iter().filter(|(is_needed, ..)| *is_needed) {
        profile.require(feature, what)?;
    }
    if format == gl::ABGR_EXT && profile.types_without_abgr.contains(&ty) {
        return Err(Refusal::Lacking(format!(
            "the driver has no GL_ABGR_EXT as {}",
            gl::describe(ty)
        )));
    }
    let encoding = Encoding::new(format, ty);
    checks.known(Format::from_gl(format).and(Type::from_gl(ty)), Rule::PixelsEnum);
    if packed {
        checks.require(encoding.is_some(), gl::INVALID_OPERATION, Rule::PixelsMismatch);
    }
    if !packed || format == gl::DEPTH_STENCIL {
        checks.known(encoding, Rule::PixelsEnum);
    }
    Ok(encoding)
}
