//! Which packed types a driver takes with the format of EXT_abgr.

use super::context::Context;
use super::pixels;
use pixelproof_oracle::internal::{Feature, Format, Type};
use pixelproof_oracle::{Call, Data, Element, Profile, gl};
use std::collections::BTreeSet;

pub(super) fn packed_types() -> impl Iterator<Item = u32> {
    let fits = |ty: &&Type| ty.widths().is_some() && ty.matches(Format::ABGR);
    Type::ALL.iter().filter(fits).map(|ty| ty.gl)
}

/// Those for which a texture of one texel raises an error.
pub(super) fn refused_types(context: &mut Context, profile: &Profile) -> BTreeSet<u32> {
    if !profile.has(Feature::Abgr) || !profile.has(Feature::PackedTypes) {
        return packed_types().collect();
    }
    context.drain_errors();
    let is_refused = |ty: &u32| {
        let call = Call::TexImage2D {
            target: gl::TEXTURE_2D,
            level: 0,
            internal_format: gl::RGBA,
            width: 1,
            height: 1,
            border: 0,
            format: gl::ABGR_EXT,
            ty: *ty,
            pixels: Data::new(Element::Uint, [0]).into(),
        };
        !context.make(&[call]) || context.drain_errors()
    };
    let refused = packed_types().filter(is_refused).collect();
    pixels::empty_texture(context);
    refused
}
