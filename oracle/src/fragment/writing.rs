//! Into the framebuffer: conversion to its format, dithering (17.3.8) and the write masks (17.4.2).

use crate::fragment::blending::{blend_colors, factor_uses_alpha, logical_operation};
use crate::fragment::color_math::Channel;
use crate::images::image::{Image, Reads};
use crate::images::pixel::Pixel;
use crate::numbers::arithmetic::largest;
use crate::numbers::implementation::Implementation;
use crate::numbers::index;
use crate::numbers::value::Value;
use crate::raster::fragments::{Fate, Fragments};
use crate::state::framebuffers::{Plane, Surface};
use crate::state::rendering::Render;
use crate::vocabulary::format::Group;
use crate::vocabulary::gl;
use crate::vocabulary::profile::Bits;
use crate::vocabulary::refusal::Refusal;

/// How values are written to one framebuffer.
#[derive(Clone, Copy)]
pub(crate) struct Writer<'a> {
    driver: Implementation,
    render: &'a Render,
    bits: Bits,
    is_multisampled: bool,
    blend_factors: Option<[u32; 2]>,
    logic_op: Option<u32>,
}

impl<'a> Writer<'a> {
    /// For values that only the masks apply to, as in a clear.
    pub fn plain(driver: Implementation, render: &'a Render, surface: &Surface) -> Self {
        let Surface { bits, is_multisampled, .. } = *surface;
        Self { driver, render, bits, is_multisampled, blend_factors: None, logic_op: None }
    }

    pub fn for_fragments(driver: Implementation, render: &'a Render, surface: &Surface) -> Self {
        let is_rgba = surface.plane(Plane::Color).group == Group::Color;
        let is_logical =
            render.enabled.has(if is_rgba { gl::COLOR_LOGIC_OP } else { gl::INDEX_LOGIC_OP });
        let blends = is_rgba && !is_logical && render.enabled.has(gl::BLEND);
        Self {
            blend_factors: blends.then_some(render.color.blend_factors),
            logic_op: is_logical.then_some(render.color.logic_op),
            ..Self::plain(driver, render, surface)
        }
    }

    /// Writes each fragment's pixel of `source`, which has the size of their region or is uniform.
    pub fn write(
        self,
        plane: &mut Image,
        fragments: &Fragments,
        source: &Image,
    ) -> Result<(), Refusal> {
        let (group, combines) =
            (plane.group, self.blend_factors.is_some() || self.logic_op.is_some());
        let reads = match self.blend_factors {
            Some(factors)
                if group == Group::Color && factors.into_iter().any(factor_uses_alpha) =>
            {
                Reads::Everything
            }
            _ if combines || self.render.has_write_mask() => Reads::Both,
            _ => Reads::New,
        };
        let case = |at: usize| match fragments.fates[at] {
            Fate::Absent => None,
            fate if fate != Fate::Lands && reads == Reads::New => Some((fate, Reads::Both)),
            fate => Some((fate, reads)),
        };
        plane.merge(fragments.region, source, case, |new, old, fate| {
            let new = self.written(group, new, old);
            self.resolved(match fate {
                Fate::Likely => new.or(old),
                Fate::Unlikely => old.or(&new),
                _ => new,
            })
        })
    }

    /// Where a pixel's samples may differ, it reads as anything between them (17.3.10).
    pub fn resolved(self, mut pixel: Pixel) -> Pixel {
        for value in &mut pixel.components {
            if self.is_multisampled || value.is_scattered() {
                *value = value.joined();
            }
        }
        pixel
    }

    /// What a pixel holds after `new` is written over `old`.
    pub fn written(self, group: Group, new: &Pixel, old: &Pixel) -> Pixel {
        let (first, was) = (&new.components[0], &old.components[0]);
        let value = match group {
            Group::Color => return self.color(new, old),
            Group::ColorIndex => {
                // Dithering picks either neighbour of an index.
                let bits = self.bits.color[0];
                let index = index::masked(
                    &index::integer_part(&index::to_fixed(first, self.driver.choices)),
                    bits,
                );
                let index = self.dithered(index);
                self.logic_op.map_or(index.clone(), |op| logical_operation(op, &index, was, bits))
            }
            Group::Stencil => self.stencil(first, was),
            _ if !self.render.depth.mask => return old.clone(),
            _ => self.driver.choices.stored(first, self.bits.depth),
        };
        Pixel::scalar(value, new.trace)
    }

    fn may_dither_down(self) -> bool {
        self.driver.version < (3, 0) && self.render.enabled.has(gl::DITHER)
    }

    fn dithered(self, code: Value) -> Value {
        if self.may_dither_down() { self.driver.choices.dithered(&code) } else { code }
    }

    fn color(self, new: &Pixel, old: &Pixel) -> Pixel {
        let choices = self.driver.choices;
        let blended = self
            .blend_factors
            .map(|factors| blend_colors(Channel::all(choices, self.bits), factors, new, old));
        blended.as_ref().unwrap_or(new).map(|at, value| {
            let (bits, was) = (self.bits.color[at], &old.components[at]);
            if bits == 0 {
                return Value::exact(if at == 3 { 1.0 } else { 0.0 });
            }
            if !self.render.color.mask[at] {
                return was.clone();
            }
            let is_untouched = bits == 8
                && !self.may_dither_down()
                && self.logic_op.is_none()
                && blended.is_none();
            if is_untouched && value.byte().is_some() {
                return value.clone();
            }
            let mut code = self.dithered(choices.float_to_unsigned(value, bits));
            if let Some(op) = self.logic_op {
                code = logical_operation(op, &code, &stored_codes(was, bits), bits);
            }
            choices.unsigned_to_float(&code, bits).clamp(0.0, 1.0)
        })
    }

    fn stencil(self, new: &Value, old: &Value) -> Value {
        let all = (1u64 << self.bits.stencil) - 1;
        let mask = u64::from(self.render.stencil.mask) & all;
        let value = index::masked(&index::integer_part(new), self.bits.stencil);
        let blend = |new: f64, old: f64| (new as u64 & mask | old as u64 & !mask) as f64;
        match (value.single(), old.single()) {
            _ if mask == all => value,
            (Some(new), Some(old)) => Value::exact(blend(new, old)),
            _ => Value::between(0.0, all as f64, blend(value.preferred, old.preferred)),
        }
    }
}

/// The integers that a buffer of `bits` bits may hold, where it reads as `value`.
fn stored_codes(value: &Value, bits: u8) -> Value {
    let greatest = largest(bits);
    value.step(value.preferred * greatest, |low, high| (low * greatest, high * greatest)).nearest()
}
