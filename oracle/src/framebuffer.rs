//! The framebuffers, and the per-fragment operations that lead to them (14.9, 17.3, 17.4).

use crate::errors::Step;
use crate::format::Group;
use crate::image::{Image, Pixel, Region};
use crate::render::Capability;
use crate::trace::Trace;
use crate::value::Value;
use crate::{Bits, FRAMEBUFFER_SIZE, Oracle, Refusal, Rule, Visual, gl, index};

pub(crate) const SIDE: usize = FRAMEBUFFER_SIZE as usize;

/// Whether a fragment reaches its pixel. Where it may or may not, one outcome is preferred.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    Lands,
    Likely,
    Unlikely,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fragment {
    pub x: usize,
    pub y: usize,
    /// Its position in the palette of the image that is drawn.
    pub cell: u32,
    pub fate: Fate,
}

#[derive(Clone, Debug)]
pub(crate) struct Surface {
    pub bits: Bits,
    color: Image,
    depth: Image,
    stencil: Image,
    /// The rules that decided which pixels were drawn, once any call has drawn.
    pub placement: Option<Trace>,
}

impl Surface {
    pub fn new(bits: Bits, visual: Visual) -> Self {
        let cleared = Trace::at(Oracle::OBSERVER);
        let plane = |group: Group, value: f64| {
            Image::uniform(group, (SIDE, SIDE), Pixel::scalar(Value::exact(value), cleared))
        };
        let mut color = plane(color_group(visual), 0.0);
        if bits.color[3] == 0 {
            color.palette[0].components[3] = Value::exact(1.0);
        }
        let (depth, stencil) = (plane(Group::Depth, 1.0), plane(Group::Stencil, 0.0));
        Self { bits, color, depth, stencil, placement: None }
    }

    fn plane(&mut self, group: Group) -> &mut Image {
        match group {
            Group::Color | Group::ColorIndex => &mut self.color,
            Group::Depth => &mut self.depth,
            Group::Stencil => &mut self.stencil,
        }
    }

    pub fn has(&self, group: Group) -> bool {
        match group {
            Group::Color | Group::ColorIndex => true,
            Group::Depth => self.bits.depth > 0,
            Group::Stencil => self.bits.stencil > 0,
        }
    }
}

pub(crate) fn color_group(visual: Visual) -> Group {
    if visual == Visual::Rgba { Group::Color } else { Group::ColorIndex }
}

impl Oracle {
    pub(crate) fn surface(&self) -> &Surface {
        &self.surfaces[self.framebuffer]
    }

    pub(crate) fn require_buffer(&self, group: Group) -> Result<(), Refusal> {
        let name = if group == Group::Depth { "depth" } else { "stencil" };
        match self.surface().has(group) {
            true => Ok(()),
            false => Err(Refusal::Lacking(format!("the framebuffer has no {name} buffer"))),
        }
    }

    pub(crate) fn bind_framebuffer(&mut self, target: u32, name: u32) -> Step {
        if target != gl::FRAMEBUFFER || name as usize >= self.surfaces.len() {
            let message = "a framebuffer other than GL_FRAMEBUFFER 0 and, in RGBA mode, 1";
            return Err(Refusal::Unmodelled(message.into()).into());
        }
        self.checks().finish().map(|()| self.framebuffer = name as usize)
    }

    /// A region of the colour, depth or stencil buffer.
    pub(crate) fn read_region(&self, group: Group, region: Region) -> Image {
        let Surface { color, depth, stencil, placement, .. } = self.surface();
        let plane = match group {
            Group::Color | Group::ColorIndex => color,
            Group::Depth => depth,
            Group::Stencil => stencil,
        };
        let image = plane.crop(region, self.here);
        placement.iter().fold(image, |image, placement| image.traced(*placement))
    }

    /// Records the rules by which a call draws where it does, and nowhere else.
    pub(crate) fn note_placement(&mut self, trace: Trace) {
        let mut trace = trace.with(Rule::DrawPlacement);
        let render = &self.render;
        let tested = render.is_enabled(Capability::DepthTest) && render.depth_func != gl::ALWAYS;
        trace.note_if(
            render.has_write_mask() || tested || render.is_enabled(Capability::Scissor),
            Rule::FragmentTests,
        );
        let placement = &mut self.surfaces[self.framebuffer].placement;
        *placement = Some(placement.map_or(trace, |earlier| earlier.and(trace)));
    }

    /// The trace of something drawn that is not a filled polygon.
    pub(crate) fn unstippled(&self) -> Trace {
        let mut trace = self.here;
        trace.note_if(self.render.is_enabled(Capability::Stipple), Rule::StippleOnlyPolygons);
        trace
    }

    fn scissored(&self, mut fragments: Vec<Fragment>) -> Vec<Fragment> {
        if self.render.is_enabled(Capability::Scissor) {
            fragments.retain(|fragment| self.render.scissor.contains(fragment.x, fragment.y));
        }
        fragments
    }

    /// Draws fragments of `image`. `color` and `depth` stand in for what its groups do not hold.
    pub(crate) fn draw(
        &mut self,
        image: &Image,
        fragments: Vec<Fragment>,
        color: &Pixel,
        depth: &Value,
    ) {
        let mut fragments = self.scissored(fragments);
        let own = |cell: u32| image.palette[cell as usize].clone();
        if image.group == Group::Stencil {
            return self.write(Group::Stencil, &fragments, own);
        }
        let is_depth = image.group == Group::Depth;
        if self.render.is_enabled(Capability::DepthTest) && self.surface().has(Group::Depth) {
            let depth_of = |cell: u32| match is_depth {
                true => own(cell),
                false => Pixel::scalar(depth.clone(), image.palette[cell as usize].trace),
            };
            fragments = self.depth_tested(fragments, depth_of);
            self.write(Group::Depth, &fragments, depth_of);
        }
        self.write(color_group(self.visual), &fragments, |cell| match is_depth {
            true => Pixel { trace: image.palette[cell as usize].trace, ..color.clone() },
            false => own(cell),
        });
    }

    fn depth_tested(
        &self,
        mut fragments: Vec<Fragment>,
        depth_of: impl Fn(u32) -> Pixel,
    ) -> Vec<Fragment> {
        // The functions from NEVER count in binary: bit 0 passes less, bit 1 equal, bit 2 greater.
        let passing = self.render.depth_func - gl::NEVER;
        if self.render.depth_func == gl::ALWAYS {
            return fragments;
        }
        let surface = self.surface();
        fragments.retain_mut(|fragment| {
            let new =
                self.choices.stored(&depth_of(fragment.cell).components[0], surface.bits.depth);
            let old = &surface.depth.pixel(fragment.x, fragment.y).components[0];
            let orders = |(new_low, new_high): (f64, f64), (old_low, old_high): (f64, f64)| {
                u32::from(new_low < old_high)
                    | u32::from(new_low <= old_high && old_low <= new_high) << 1
                    | u32::from(new_high > old_low) << 2
            };
            let possible = new.hull().zip(old.hull()).map_or(0b111, |(new, old)| orders(new, old));
            let preferred = orders((new.preferred, new.preferred), (old.preferred, old.preferred));
            if preferred & passing == 0 {
                fragment.fate = Fate::Unlikely;
            } else if possible & !passing != 0 && fragment.fate == Fate::Lands {
                fragment.fate = Fate::Likely;
            }
            possible & passing != 0
        });
        fragments
    }

    /// Final conversion (18.1.1) and the write masks: what a pixel holds after `new` is written.
    fn written(&self, group: Group, new: Pixel, old: &Pixel) -> Pixel {
        let (bits, render) = (self.surface().bits, &self.render);
        let Pixel { mut components, mut trace } = new;
        if matches!(group, Group::Color | Group::Depth)
            && components.iter().any(|c| c.leaves(0.0, 1.0))
        {
            trace = trace.and(self.here.with(Rule::TransferClamp));
        }
        match group {
            Group::Color => {
                for (channel, value) in components.iter_mut().enumerate() {
                    *value = match render.color_mask[channel] && bits.color[channel] > 0 {
                        true => self.choices.stored(value, bits.color[channel]),
                        false => old.components[channel].clone(),
                    };
                }
            }
            // Dithering picks either neighbour of an index (17.3.8).
            Group::ColorIndex => {
                let neighbours =
                    index::integer_part(&index::to_fixed(&components[0], self.choices));
                components[0] = index::masked(&neighbours, bits.color[0]);
            }
            Group::Depth if !render.depth_mask => return old.clone(),
            Group::Depth => components[0] = self.choices.stored(&components[0], bits.depth),
            Group::Stencil => {
                let all = (1u64 << bits.stencil) - 1;
                let mask = u64::from(render.stencil_mask) & all;
                let value = index::masked(&index::integer_part(&components[0]), bits.stencil);
                let blend = |new: f64, old: f64| (new as u64 & mask | old as u64 & !mask) as f64;
                components[0] = match (value.single(), old.components[0].single()) {
                    _ if mask == all => value,
                    (Some(new), Some(old)) => Value::exact(blend(new, old)),
                    _ => Value::between(
                        0.0,
                        all as f64,
                        blend(value.preferred, old.components[0].preferred),
                    ),
                };
            }
        }
        Pixel { components, trace }
    }

    fn write(&mut self, group: Group, fragments: &[Fragment], incoming: impl Fn(u32) -> Pixel) {
        let empty = Image::new(group, (0, 0), Vec::new(), Vec::new());
        let mut plane = std::mem::replace(self.surfaces[self.framebuffer].plane(group), empty);
        let mut last = None;
        for &Fragment { x, y, cell, fate } in fragments {
            let inputs = (cell, plane.cell(x, y), fate);
            let result = match last {
                Some((same, result)) if same == inputs => result,
                _ => {
                    let old = plane.pixel(x, y);
                    let new = self.written(group, incoming(cell), old);
                    let pixel = match fate {
                        Fate::Lands => new,
                        Fate::Likely => new.or(old),
                        Fate::Unlikely => old.or(&new),
                    };
                    plane.intern(pixel)
                }
            };
            last = Some((inputs, result));
            plane.set(x, y, result);
        }
        plane.tidy();
        *self.surfaces[self.framebuffer].plane(group) = plane;
    }

    pub(crate) fn clear(&mut self, mask: u32) -> Step {
        let mut checks = self.checks();
        let known = gl::COLOR_BUFFER_BIT
            | gl::DEPTH_BUFFER_BIT
            | gl::STENCIL_BUFFER_BIT
            | gl::ACCUM_BUFFER_BIT;
        checks.require(mask & !known == 0, gl::INVALID_VALUE, Rule::ArgumentErrors);
        checks.finish()?;
        let trace = self.unstippled().with(Rule::FramebufferClear);
        let stencil = Value::exact(self.render.clear_stencil.into());
        let clears = [
            (
                gl::COLOR_BUFFER_BIT,
                color_group(self.visual),
                self.render.clear.pixel(self.visual, trace),
            ),
            (
                gl::DEPTH_BUFFER_BIT,
                Group::Depth,
                Pixel::scalar(self.render.clear_depth.clone(), trace),
            ),
            (gl::STENCIL_BUFFER_BIT, Group::Stencil, Pixel::scalar(stencil, trace)),
        ];
        let fragment =
            |at: usize| Fragment { x: at % SIDE, y: at / SIDE, cell: 0, fate: Fate::Lands };
        let fragments = self.scissored((0..SIDE * SIDE).map(fragment).collect());
        if fragments.len() < SIDE * SIDE {
            self.note_placement(self.here);
        }
        self.surfaces[self.framebuffer].placement.get_or_insert(Trace::at(self.here.call));
        for (bit, group, pixel) in clears {
            if mask & bit == 0 || !self.surface().has(group) {
                continue;
            }
            if fragments.len() < SIDE * SIDE || self.render.has_write_mask() {
                self.write(group, &fragments, |_| pixel.clone());
            } else {
                // A palette that kept the old pixels would slow every later read.
                let old = self.surfaces[self.framebuffer].plane(group).pixel(0, 0).clone();
                let cleared = self.written(group, pixel, &old);
                *self.surfaces[self.framebuffer].plane(group) =
                    Image::uniform(group, (SIDE, SIDE), cleared);
            }
        }
        Ok(())
    }
}
