//! glGetTexImage (8.11.4).

use crate::commands::answer::Answer;
use crate::commands::pixel_formats::check_encoding;
use crate::commands::pointers::Output;
use crate::commands::scope::Scope;
use crate::commands::texture_objects::{Place, check_kind, reject_texture_call};
use crate::images::pixel::Pixel;
use crate::pipeline::packing::Origin;
use crate::pipeline::{packing, transfer};
use crate::state::errors::{Need, Raised, Step};
use crate::state::storage_modes::Direction;
use crate::state::texture_objects::{Shape, Textures};
use crate::state::transfer_modes::PixelPath;
use crate::vocabulary::format::Group;
use crate::vocabulary::gl;
use crate::vocabulary::rule::Rule;
use std::borrow::Cow;

pub(crate) fn image(
    scope: &mut Scope,
    path: &PixelPath,
    textures: &Textures,
    place: Place,
    pair: (u32, u32),
    output: Output,
) -> Step<Answer> {
    let mut checks = scope.checks();
    let key = place.locate(scope, textures, &mut checks)?;
    let encoding = check_encoding(pair, &scope.profile, &mut checks)?;
    checks.require(pair.0 != gl::COLOR_INDEX, gl::INVALID_ENUM, Rule::PixelsEnum);
    // That extension makes indices a format that only some textures lack.
    let has_palettes = scope.profile.extensions.contains("GL_EXT_paletted_texture");
    checks.require(
        pair.0 != gl::COLOR_INDEX || !has_palettes,
        gl::INVALID_OPERATION,
        Rule::PixelsEnum,
    );
    let level = key.and_then(|key| textures.levels.get(&key)).filter(|level| !level.is_empty());
    let format = level.map(|level| level.format);
    let has_stencil = format.is_some_and(|format| format.group() == Group::DepthStencil);
    if has_stencil && pair.0 == gl::STENCIL_INDEX {
        scope.profile.since((4, 5), "reading a texture's stencil indices alone")?;
    } else {
        check_kind(scope, pair.0, format, Direction::Pack, &mut checks)?;
    }
    let lacks_stencil = pair.0 == gl::DEPTH_STENCIL && level.is_some() && !has_stencil;
    reject_texture_call(&mut checks, lacks_stencil, &[gl::INVALID_OPERATION]);
    if key.is_some() && level.is_none() && scope.profile.version >= (1, 4) {
        // An empty level has no internal format to speak of, so either kind may mismatch.
        checks.add(Raised::new(gl::INVALID_OPERATION, Rule::TextureErrors, Need::Optional));
    }
    let [width, height, depth] = level.map_or([0; 3], |level| level.size);
    let depth = key.is_some_and(|key| key.shape == Shape::Volume).then_some(depth);
    let layout = encoding.map(|encoding| {
        output.stores.layout(Direction::Pack, (width, height), depth, encoding, scope.here)
    });
    let (layout, trace) = layout.transpose()?.unzip();
    let target = output.aim(scope, layout, &mut checks)?;
    let (target, mut trace) = checks.finish_with(target.zip(trace))?;
    let Some(level) = level else {
        let nothing = target.blank(trace);
        return output.deliver(scope, target, nothing);
    };

    trace.note_if(path.transfer.any_changed(), Rule::TextureQueryIgnoresTransfer);
    let mut image = Cow::Borrowed(&level.image);
    if pair.0 == gl::STENCIL_INDEX {
        image =
            Cow::Owned(image.map(Group::Stencil, |texel| {
                Pixel::scalar(texel.components[1].clone(), texel.trace)
            }));
    }
    // Only later versions say that the transfer operations are left out.
    if scope.profile.version <= (1, 1) && path.transfer.any_changed() {
        let transferred =
            transfer::apply(scope.driver, path, level.image.clone(), true, scope.here);
        for (texel, other) in image.to_mut().palette.iter_mut().zip(&transferred.palette) {
            *texel = texel.map(|at, value| value.clone().or_disputed_value(&other.components[at]));
        }
    }
    let origin = if level.format.is_float() { Origin::FloatTexture } else { Origin::Texture };
    let memory =
        packing::pack(scope.driver, &image, origin, &target.layout, target.blank(trace), trace)?;
    output.deliver(scope, target, memory)
}
