//! Binding and deleting textures (8.1), their parameters (8.10), and the targets that name images.

use crate::commands::scope::{Scope, check_enum};
use crate::state::errors::{Checks, Step};
use crate::state::framebuffers::Framebuffers;
use crate::state::storage_modes::Direction;
use crate::state::texture_objects::{ImageKey, Shape, TEXTURE_PARAMETERS, Textures};
use crate::vocabulary::enums::names_no_state;
use crate::vocabulary::feature::Feature;
use crate::vocabulary::format::{Format, Group};
use crate::vocabulary::gl;
use crate::vocabulary::internal_format::InternalFormat;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;

/// Any of `codes` is the error of a texture call that is `wrong`.
pub(crate) fn reject_texture_call(checks: &mut Checks, wrong: bool, codes: &[u32]) {
    codes.iter().for_each(|code| checks.require(!wrong, *code, Rule::TextureErrors));
}

/// The shape that a target belongs to, as its own or as a face's. It must be `fitting`.
fn shape_of(
    scope: &Scope,
    target: u32,
    fitting: impl Fn(Shape) -> bool,
    checks: &mut Checks,
) -> Result<Option<Shape>, Refusal> {
    let shape = Shape::ALL
        .into_iter()
        .find(|shape| shape.target() == target || shape.image_targets().contains(&target));
    match shape {
        Some(shape) => scope.require(shape.feature(), target)?,
        None if names_no_state(target) => {}
        None => return Err(Refusal::unmodelled_enum(target, "a texture target")),
    }
    Ok(checks.known(shape.filter(|shape| fitting(*shape)), Rule::TextureErrors))
}

/// The image that a call names.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    /// Of the targets that the function takes; `None` if it takes all.
    pub dimensions: Option<usize>,
    pub target: u32,
    pub level: i32,
}

impl Place {
    /// `None` for a bad target or level, which leaves no image that other errors could be about.
    pub fn locate(
        self,
        scope: &Scope,
        textures: &Textures,
        checks: &mut Checks,
    ) -> Result<Option<ImageKey>, Refusal> {
        let fitting = |shape: Shape| {
            shape.image_targets().contains(&self.target)
                && self.dimensions.is_none_or(|count| count == shape.dimensions())
        };
        let shape = shape_of(scope, self.target, fitting, checks)?;
        let last = match shape.unwrap_or(Shape::Plane) {
            Shape::Rectangle => 0,
            shape => shape.longest_side(&scope.profile).ilog2() as i32,
        };
        let has_level = (0..=last).contains(&self.level);
        reject_texture_call(checks, !has_level, &[gl::INVALID_VALUE]);
        Ok(shape.filter(|_| has_level).map(|shape| textures.key(shape, self.target, self.level)))
    }
}

/// Checks that data of this format can go to or come from a texture of the internal format.
pub(crate) fn check_kind(
    scope: &Scope,
    format: u32,
    texture: Option<InternalFormat>,
    direction: Direction,
    checks: &mut Checks,
) -> Result<(), Refusal> {
    let Some(Format { group, .. }) = Format::from_gl(format) else { return Ok(()) };
    let is_depth = matches!(group, Group::Depth | Group::DepthStencil);
    if is_depth {
        scope.profile.require(Feature::DepthTextures, "a depth texture")?;
    }
    // STENCIL_INDEX is a bad enum here until 4.4 or an extension makes it a mismatch.
    let (is_stencil, profile) = (group == Group::Stencil, &scope.profile);
    let may_be_known =
        profile.version >= (4, 4) || profile.extensions.contains("GL_ARB_texture_stencil8");
    reject_texture_call(
        checks,
        is_stencil && (profile.version < (4, 5) || direction == Direction::Unpack),
        &[gl::INVALID_ENUM],
    );
    // Older texts forbid it for glTexImage without naming the error.
    let is_mismatch = if is_stencil {
        may_be_known || direction == Direction::Unpack
    } else {
        texture.is_some_and(|texture| texture.is_depth() != is_depth)
    };
    reject_texture_call(checks, is_mismatch, &[gl::INVALID_OPERATION]);
    Ok(())
}

pub(crate) fn bind(scope: &Scope, textures: &mut Textures, target: u32, name: u32) -> Step {
    let mut checks = scope.checks();
    let shape = shape_of(scope, target, |shape| shape.target() == target, &mut checks)?;
    let taken = textures.names.get(&name).zip(shape).is_some_and(|(first, shape)| *first != shape);
    reject_texture_call(&mut checks, taken, &[gl::INVALID_OPERATION]);
    let shape = checks.finish_with(shape)?;
    if name != 0 {
        textures.names.insert(name, shape);
    }
    textures.bound[shape as usize] = name;
    Ok(())
}

/// A framebuffer that a deleted texture was attached to counts as incomplete from then on.
pub(crate) fn delete(
    scope: &mut Scope,
    textures: &mut Textures,
    framebuffers: &mut Framebuffers,
    names: &[u32],
) -> Step {
    for &name in names {
        let Some(shape) = textures.names.remove(&name) else { continue };
        let [first, last] = [0, u32::MAX].map(|target| ImageKey { shape, name, target, level: 0 });
        let keys: Vec<ImageKey> = textures.levels.range(first..last).map(|(key, _)| *key).collect();
        let freed = keys
            .iter()
            .filter_map(|key| textures.levels.remove(key))
            .map(|level| level.image.weight());
        scope.hold(freed.sum(), 0)?;
        textures.parameters.remove(&(shape, name));
        (framebuffers.attachments.iter_mut())
            .chain(&mut framebuffers.depth_attachments)
            .flatten()
            .filter(|key| key.name == name)
            .for_each(|key| key.level = -1);
        if textures.bound[shape as usize] == name {
            textures.bound[shape as usize] = 0;
        }
    }
    Ok(())
}

pub(crate) fn parameter(
    scope: &Scope,
    textures: &mut Textures,
    target: u32,
    pname: u32,
    param: f64,
) -> Step {
    let (mut checks, value) = (scope.checks(), param as u32);
    let shape = shape_of(scope, target, |shape| shape.target() == target, &mut checks)?;
    check_enum(pname, &TEXTURE_PARAMETERS, "a texture parameter", &mut checks)?;
    if pname == gl::TEXTURE_WRAP_R {
        scope.require(Feature::Texture3d, pname)?;
    }
    if pname == gl::GENERATE_MIPMAP {
        scope.require(Feature::OpenGl14, pname)?;
        if param != 0.0 && (param != 1.0 || shape == Some(Shape::Rectangle)) {
            let what = "GL_GENERATE_MIPMAP for a rectangle texture, or other than 0 and 1";
            return Err(Refusal::unmodelled(what).into());
        }
    }
    if value == gl::CLAMP_TO_EDGE {
        scope.require(Feature::ClampToEdge, value)?;
    }
    let mipmapped = gl::NEAREST_MIPMAP_NEAREST..=gl::LINEAR_MIPMAP_LINEAR;
    let modelled: Vec<u32> = match pname {
        gl::GENERATE_MIPMAP => vec![0, 1],
        gl::TEXTURE_MAG_FILTER => vec![gl::NEAREST, gl::LINEAR],
        gl::TEXTURE_MIN_FILTER => mipmapped.clone().chain([gl::NEAREST, gl::LINEAR]).collect(),
        _ => vec![gl::REPEAT, gl::CLAMP, gl::CLAMP_TO_EDGE],
    };
    check_enum(value, &modelled, "a texture's filter or wrap mode", &mut checks)?;
    let needs_levels_or_period = value == gl::REPEAT || mipmapped.contains(&value);
    if shape == Some(Shape::Rectangle) && pname == gl::TEXTURE_WRAP_R && value == gl::REPEAT {
        return Err(Refusal::unmodelled("repeating a rectangle texture along r").into());
    }
    reject_texture_call(
        &mut checks,
        shape == Some(Shape::Rectangle) && needs_levels_or_period,
        &[gl::INVALID_ENUM],
    );
    let (shape, at) =
        checks.finish_with(shape.zip(TEXTURE_PARAMETERS.iter().position(|name| *name == pname)))?;
    let mut parameters = textures.bound_parameters(shape);
    parameters.0[at] = value;
    textures.parameters.insert((shape, textures.bound[shape as usize]), parameters);
    Ok(())
}
