//! Texturing at one pair of coordinates: completeness (8.17), filtering (8.15) and the texture
//! functions (16.1). With no derivative, a texture is always magnified.

use crate::fragment::color_math::Channel;
use crate::images::image::Image;
use crate::images::pixel::Pixel;
use crate::numbers::arithmetic::OPERATION_ERROR;
use crate::numbers::trace::Trace;
use crate::numbers::value::Value;
use crate::raster::fragments::{SUBPIXEL, require_near};
use crate::state::rendering::{Render, TextureEnvironment};
use crate::state::texture_objects::{Level, Shape, Textures};
use crate::vocabulary::gl;
use crate::vocabulary::refusal::Refusal;
use std::borrow::Cow;

/// What the enabled texture gives to every fragment.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    /// The filtered texel, as table 8.26 returns it.
    texel: Pixel,
    base: u32,
}

/// The kind of texture that applies, if any is enabled.
pub(crate) fn enabled_shape(render: &Render) -> Option<Shape> {
    Shape::ALL.into_iter().rfind(|shape| render.enabled.has(shape.target()))
}

/// The base image of the bound texture, if that is complete.
fn complete(textures: &Textures, shape: Shape) -> Option<&Level> {
    let image =
        |target: u32, level: u32| textures.levels.get(&textures.key(shape, target, level as i32));
    let base =
        image(*shape.image_targets().start(), 0).filter(|base| !base.inner_size().contains(&0))?;
    let longest = base.inner_size().into_iter().max()?;
    let last = if textures.bound_parameters(shape).needs_mipmaps() { longest.ilog2() } else { 0 };
    let fits = |target: u32, level: u32| {
        image(target, level).is_some_and(|image| {
            (image.format, image.border) == (base.format, base.border)
                && image.inner_size() == base.inner_size().map(|side| (side >> level).max(1))
        })
    };
    shape.image_targets().all(|target| (0..=last).all(|level| fits(target, level))).then_some(base)
}

/// Along one axis, the texels that may contribute, counted from inside the border, and the
/// preferred weight of each.
fn footprint(coordinate: f64, size: f64, wrap: u32, is_linear: bool) -> Vec<(i64, f64)> {
    let position = match wrap {
        gl::REPEAT => coordinate,
        gl::CLAMP if is_linear => coordinate.clamp(0.0, size),
        _ => coordinate.clamp(0.5, size - 0.5),
    };
    let wrapped =
        |texel: f64| if wrap == gl::REPEAT { texel.rem_euclid(size) } else { texel } as i64;
    let slack = SUBPIXEL + 2.0 * OPERATION_ERROR * position.abs();
    if is_linear {
        let (first, fraction) = ((position - 0.5).floor(), (position - 0.5).rem_euclid(1.0));
        let texels = [(first, 1.0 - fraction), (first + 1.0, fraction)].into_iter();
        return texels
            .filter(|(_, weight)| *weight > 0.0)
            .map(|(texel, weight)| (wrapped(texel), weight))
            .collect();
    }
    // The initial coordinates are exact.
    let others = [position - slack, position + slack].into_iter().filter(|_| coordinate != 0.0);
    [(wrapped(position.floor()), 1.0)]
        .into_iter()
        .chain(others.map(|at| (wrapped(at.floor()), 0.0)))
        .collect()
}

/// What the bound texture of this shape gives at the coordinates; `None` if it is incomplete.
pub(crate) fn sample_texture(
    textures: &Textures,
    shape: Shape,
    coordinates: [f64; 3],
) -> Result<Option<Sample>, Refusal> {
    let Some(level) = complete(textures, shape) else { return Ok(None) };
    if shape == Shape::Cube || level.format.is_depth() {
        return Err(Refusal::unmodelled("texturing from a complete cube map or depth texture"));
    }
    let parameters = textures.bound_parameters(shape);
    let is_linear = parameters.magnifies_linearly();
    let mut texels = vec![([0; 3], 1.0)];
    for (axis, coordinate) in coordinates.into_iter().enumerate().take(shape.dimensions()) {
        let size = level.inner_size()[axis] as f64;
        let scaled = if shape == Shape::Rectangle { coordinate } else { coordinate * size };
        require_near(&[scaled])?;
        let along = footprint(scaled, size, parameters.0[axis], is_linear);
        let extended = |(mut place, weight): ([i64; 3], f64), (texel, own): &(i64, f64)| {
            place[axis] = texel + level.border[axis] as i64;
            (place, weight * own)
        };
        texels = texels
            .iter()
            .flat_map(|so_far| along.iter().map(|next| extended(*so_far, next)))
            .collect();
    }
    let border_color = Pixel::scalar(Value::exact(0.0), Trace::at(0));
    let texels: Vec<(Cow<Pixel>, f64)> = texels
        .into_iter()
        .map(|(place, weight)| {
            let is_inside = (0..3).all(|axis| (0..level.size[axis] as i64).contains(&place[axis]));
            let [x, y, z] = place.map(|at| at as usize);
            (
                if is_inside {
                    level.image.pixel(x, z * level.size[1] + y)
                } else {
                    Cow::Borrowed(&border_color)
                },
                weight,
            )
        })
        .collect();
    let trace = texels.iter().fold(Trace::at(0), |all, (texel, _)| all.and(texel.trace));
    let components = std::array::from_fn(|at| {
        let values = texels.iter().map(|(texel, weight)| (&texel.components[at], *weight));
        match is_linear {
            true => weighted(values, &level.image, at, shape),
            false => {
                values.fold(texels[0].0.components[at].clone(), |any, (value, _)| any.or(value))
            }
        }
    });
    Ok(Some(Sample { texel: Pixel { components, trace }, base: level.format.base }))
}

/// A weighted sum. Along each axis, a subpixel of the weight may go to any other texel.
fn weighted<'a>(
    values: impl Iterator<Item = (&'a Value, f64)> + Clone,
    image: &'a Image,
    at: usize,
    shape: Shape,
) -> Value {
    let everywhere = image.palette.iter().map(|texel| &texel.components[at]);
    let Some((least, greatest)) =
        Value::spanning(everywhere.chain(values.clone().map(|(value, _)| value))).hull()
    else {
        return Value::unspecified();
    };
    let sum = |part: fn(&Value) -> Option<f64>| -> f64 {
        values.clone().filter_map(|(value, weight)| Some(part(value)? * weight)).sum()
    };
    let slack = (greatest - least) * SUBPIXEL * shape.dimensions() as f64;
    let (low, high) = (sum(|value| Some(value.hull()?.0)), sum(|value| Some(value.hull()?.1)));
    Value::between(low - slack, high + slack, sum(|value| Some(value.preferred)))
        .clamp(least, greatest)
}

/// Tables 16.2 and 16.3.
pub(crate) fn apply_texture(
    channels: [Channel; 4],
    environment: TextureEnvironment,
    sample: &Sample,
    fragment: &Pixel,
) -> Pixel {
    let is_rgb = matches!(sample.base, gl::RGB | gl::RGBA);
    let has_alpha = !matches!(sample.base, gl::LUMINANCE | gl::RGB);
    let texel = |at: usize| {
        let own = if at == 3 { sample.base != gl::INTENSITY } else { is_rgb };
        channels[at].held(&sample.texel.components[if own { at } else { 0 }])
    };
    let textured = fragment.map(|at, value| {
        let (channel, is_alpha) = (channels[at], at == 3);
        let given = channel.held(value);
        match environment.mode {
            gl::DECAL if !is_rgb => Value::unspecified(),
            gl::DECAL if is_alpha => given,
            gl::DECAL if has_alpha => channel.mix(&given, &texel(at), &texel(3)),
            _ if is_alpha && !has_alpha || !is_alpha && sample.base == gl::ALPHA => given,
            gl::REPLACE | gl::DECAL => texel(at),
            gl::BLEND if !is_alpha || sample.base == gl::INTENSITY => {
                channel.mix(&given, &channel.constant(environment.color[at]), &texel(at))
            }
            gl::ADD if !is_alpha || sample.base == gl::INTENSITY => channel.sum(&given, &texel(at)),
            _ => channel.product(&given, &texel(at)),
        }
    });
    Pixel { trace: sample.texel.trace.and(fragment.trace), ..textured }
}
