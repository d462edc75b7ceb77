//! One- and two-dimensional texture images: specifying (8.5, 8.6) and querying them (8.11.4).

use crate::buffers::BufSize;
use crate::errors::{Checks, Need, Raised, Step};
use crate::expectation::Answer;
use crate::format::{Encoding, Format, Group};
use crate::framebuffer::color_group;
use crate::image::{Image, Pixel, Region};
use crate::internal_format::InternalFormat;
use crate::pack::Origin;
use crate::refusal::limit_pixels;
use crate::state::names_no_state;
use crate::store::Direction;
use crate::unpack::Fetched;
use crate::value::Value;
use crate::{Oracle, Refusal, Rule, Sink, Source, gl};
use std::collections::BTreeMap;

pub(crate) const TARGETS: [u32; 2] = [gl::TEXTURE_1D, gl::TEXTURE_2D];

/// A position in [`TARGETS`], a texture's name and a level.
pub(crate) type Key = (usize, u32, i32);

#[derive(Clone, Debug)]
pub(crate) struct Level {
    /// The texels as glGetTexImage sees them (table 8.26).
    pub image: Image,
    format: InternalFormat,
    /// The fewest bits that each component may have.
    bits: [u8; 4],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Textures {
    pub bound: [u32; 2],
    /// The target that each name was first bound to.
    pub names: BTreeMap<u32, usize>,
    pub levels: BTreeMap<Key, Level>,
}

/// The level that a call names.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    /// The one target that the function takes; `None` if it takes both.
    pub wanted: Option<u32>,
    pub target: u32,
    pub level: i32,
}

/// Where new texels come from.
#[derive(Clone, Copy)]
pub(crate) enum Texels<'a> {
    Memory((u32, u32), &'a Fetched),
    Framebuffer(i32, i32),
}

fn weight(level: &Level) -> usize {
    level.image.width * level.image.height * size_of::<Pixel>()
}

fn reject(checks: &mut Checks, wrong: bool, codes: &[u32]) {
    codes.iter().for_each(|code| checks.require(!wrong, *code, Rule::TextureErrors));
}

impl Oracle {
    fn texture_target(
        &self,
        target: u32,
        wanted: Option<u32>,
        checks: &mut Checks,
    ) -> Result<Option<usize>, Refusal> {
        let at = TARGETS.iter().position(|known| *known == target);
        if at.is_none() && !names_no_state(target) {
            return Err(Refusal::unmodelled_enum(target, "a texture target"));
        }
        Ok(checks.known(
            at.filter(|_| wanted.is_none_or(|wanted| wanted == target)),
            Rule::TextureErrors,
        ))
    }

    /// OpenGL 1.1 promises textures of 64.
    fn largest_texture(&self) -> i32 {
        self.profile.max_texture_size.max(64)
    }

    fn locate(&self, place: Place, checks: &mut Checks) -> Result<Option<Key>, Refusal> {
        let at = self.texture_target(place.target, place.wanted, checks)?;
        let levels = 0..=self.largest_texture().ilog2() as i32;
        reject(checks, !levels.contains(&place.level), &[gl::INVALID_VALUE]);
        Ok(at.map(|at| (at, self.textures.bound[at], place.level)))
    }

    pub(crate) fn bind_texture(&mut self, target: u32, name: u32) -> Step {
        let mut checks = self.checks();
        let at = self.texture_target(target, None, &mut checks)?;
        let taken = self.textures.names.get(&name).is_some_and(|first| Some(*first) != at);
        reject(&mut checks, taken, &[gl::INVALID_OPERATION]);
        let at = checks.finish_with(at)?;
        if name != 0 {
            self.textures.names.insert(name, at);
        }
        self.textures.bound[at] = name;
        Ok(())
    }

    pub(crate) fn delete_textures(&mut self, count: i32, names: &Source) -> Step {
        for name in self.deleted_names(count, names)? {
            let Some(at) = self.textures.names.remove(&name) else { continue };
            let keys: Vec<Key> = self
                .textures
                .levels
                .range((at, name, 0)..=(at, name, i32::MAX))
                .map(|(key, _)| *key)
                .collect();
            let freed = keys
                .iter()
                .filter_map(|key| self.textures.levels.remove(key))
                .map(|level| weight(&level))
                .sum();
            self.hold(freed, 0)?;
            if self.textures.bound[at] == name {
                self.textures.bound[at] = 0;
            }
        }
        Ok(())
    }

    /// Checks that data of this format can go to or come from a texture of the internal format.
    fn check_kind(
        &self,
        format: u32,
        texture: Option<InternalFormat>,
        checks: &mut Checks,
    ) -> Result<(), Refusal> {
        let Some(Format { group, .. }) = Format::from_gl(format) else { return Ok(()) };
        if group == Group::Depth {
            self.profile.since((1, 4), "a depth texture")?;
        }
        // STENCIL_INDEX is a bad enum here until 4.4 or an extension makes it a mismatch.
        reject(checks, group == Group::Stencil, &[gl::INVALID_ENUM, gl::INVALID_OPERATION]);
        let mismatch = texture.is_some_and(|texture| texture.is_depth() != (group == Group::Depth));
        reject(checks, mismatch, &[gl::INVALID_OPERATION]);
        Ok(())
    }

    /// Ends the checks of a call that gives new texels, and returns them after transfer.
    fn texels(
        &self,
        from: Texels,
        texture: Option<InternalFormat>,
        size: (i32, i32),
        mut checks: Checks,
    ) -> Step<Image> {
        let image = match from {
            Texels::Memory(pair, data) => {
                Encoding::check(pair, &self.profile, &mut checks)?;
                self.check_kind(pair.0, texture, &mut checks)?;
                let image = data.image(&mut checks);
                checks.finish_with(image)?.clone()
            }
            Texels::Framebuffer(x, y) => {
                let is_depth = texture.is_some_and(InternalFormat::is_depth);
                let group = if is_depth { Group::Depth } else { color_group(self.visual) };
                self.require_buffer(group)?;
                checks.finish()?;
                let region = Region::new(x, y, size.0, size.1);
                limit_pixels(region.width, region.height)?;
                self.read_region(group, region).traced(self.here.with(Rule::TextureCopy))
            }
        };
        limit_pixels(image.width, image.height)?;
        Ok(self.transferred(image, true))
    }

    /// Clamps, selects and converts the components of a texel.
    fn texel(&self, pixel: &Pixel, format: InternalFormat, bits: [u8; 4], rule: Rule) -> Pixel {
        let mut trace = self.here.with(rule);
        trace.note_if(!matches!(format.base, gl::RGBA | gl::DEPTH_COMPONENT), Rule::TextureBase);
        trace.note_if(
            pixel.components.iter().any(|value| value.leaves(0.0, 1.0)),
            Rule::TransferClamp,
        );
        trace.note_if(self.transfer.factors != [1.0; 2], Rule::Zoom);
        let component = |at: usize| match format.keeps()[at] {
            true => self.choices.stored_at_least(&pixel.components[at], bits[at]),
            false => Value::exact(if at == 3 { 1.0 } else { 0.0 }),
        };
        Pixel { components: std::array::from_fn(component), trace: pixel.trace.and(trace) }
    }

    /// The resolution is the driver's choice, and may follow that of the data (8.5).
    fn least_bits(&self, format: InternalFormat, from: Texels) -> [u8; 4] {
        let nominal = format.nominal_bits();
        let reported = self.profile.texture_bits.get(&format.gl).copied().unwrap_or(nominal);
        let coarsest = |widths: &[u8]| widths.iter().copied().filter(|bits| *bits > 0).min();
        let data = match from {
            _ if format.is_sized() && self.profile.version >= (3, 0) => None,
            Texels::Memory((format, ty), _) => {
                Encoding::new(format, ty).and_then(|e| e.ty.widths())
            }
            Texels::Framebuffer(..) if format.is_depth() => None,
            Texels::Framebuffer(..) => Some(&self.surface().bits.color[..]),
        };
        std::array::from_fn(|at| {
            let of_data =
                data.and_then(|widths| coarsest(if at == 3 { widths } else { &widths[..3] }));
            coarsest(&[nominal[at], reported[at], of_data.unwrap_or_default()]).unwrap_or(1)
        })
    }

    pub(crate) fn tex_image(
        &mut self,
        place: Place,
        internal: u32,
        size: (i32, i32),
        border: i32,
        from: Texels,
    ) -> Step {
        let format = InternalFormat::from_gl(internal);
        if format.is_none()
            && (internal >= 0x8000 && !names_no_state(internal)
                || matches!(internal, gl::RED | gl::STENCIL_INDEX | gl::COLOR_INDEX))
        {
            return Err(Refusal::unmodelled_enum(internal, "an internal format").into());
        }
        if border == 1 {
            return Err(Refusal::Unmodelled("a texture border".into()).into());
        }
        if format.is_some_and(InternalFormat::is_depth) {
            self.profile.since((1, 4), "a depth texture")?;
        }
        let mut checks = self.sized_checks(size.0, size.1);
        let key = self.locate(place, &mut checks)?;
        match from {
            Texels::Memory(..) => reject(&mut checks, format.is_none(), &[gl::INVALID_VALUE]),
            // 4.6 has INVALID_ENUM for a copy, where 2.1 refers to glTexImage's INVALID_VALUE.
            Texels::Framebuffer(..) => {
                reject(
                    &mut checks,
                    format.is_none() || internal <= 4,
                    &[gl::INVALID_ENUM, gl::INVALID_VALUE],
                );
            }
        }
        let longest = size.0.max(size.1);
        reject(&mut checks, border != 0 || longest > self.largest_texture(), &[gl::INVALID_VALUE]);
        if checks.raised().is_none() && longest > self.largest_texture() >> place.level {
            return Err(Refusal::Unmodelled(
                "a level larger than its share of the largest texture".into(),
            )
            .into());
        }
        if size.0.min(size.1) > 0 && (size.0.count_ones() > 1 || size.1.count_ones() > 1) {
            self.profile.since((2, 0), "a texture size that is not a power of two")?;
        }
        let mut image = self.texels(from, format, size, checks)?;
        let (key, format) = checks.finish_with(key.zip(format))?;

        let bits = self.least_bits(format, from);
        image
            .palette
            .iter_mut()
            .for_each(|pixel| *pixel = self.texel(pixel, format, bits, Rule::TextureImage));
        let level = Level { image, format, bits };
        let added = weight(&level);
        let freed = self.textures.levels.insert(key, level).as_ref().map_or(0, weight);
        Ok(self.hold(freed, added)?)
    }

    pub(crate) fn tex_sub_image(
        &mut self,
        place: Place,
        (x, y): (i32, i32),
        size: (i32, i32),
        from: Texels,
    ) -> Step {
        let mut checks = self.sized_checks(size.0, size.1);
        let key = self.locate(place, &mut checks)?;
        let level = key.and_then(|key| self.textures.levels.get(&key));
        let (width, height) = level.map_or((0, 0), |level| level.image.size());
        let fits = |start: i32, length: i32, limit: usize| {
            start >= 0 && i64::from(start) + i64::from(length) <= limit as i64
        };
        let inside = fits(x, size.0, width) && fits(y, size.1, height);
        if width * height == 0 && checks.raised().is_none() && size.0.min(size.1) == 0 {
            return Err(Refusal::Unmodelled("an empty sub-image of an empty texture".into()).into());
        }
        reject(&mut checks, !inside, &[gl::INVALID_VALUE]);
        // The sources do not say whether a level that was never given is empty or missing.
        reject(&mut checks, width * height == 0, &[gl::INVALID_VALUE, gl::INVALID_OPERATION]);
        let image = self.texels(from, level.map(|level| level.format), size, checks)?;
        let (key, &Level { format, bits, .. }) = checks.finish_with(key.zip(level))?;

        let placed = self.here.with(Rule::TextureSubImage);
        let texels: Vec<Pixel> = image
            .palette
            .iter()
            .map(|pixel| self.texel(pixel, format, bits, Rule::TextureSubImage))
            .collect();
        let texture = &mut self.textures.levels.get_mut(&key).expect("found above").image;
        texture.trace(placed);
        let first = texture.palette.len() as u32;
        texture.palette.extend(texels);
        for row in 0..image.height {
            for column in 0..image.width {
                texture.set(x as usize + column, y as usize + row, first + image.cell(column, row));
            }
        }
        texture.tidy();
        Ok(())
    }

    pub(crate) fn get_tex_image(
        &mut self,
        place: Place,
        pair: (u32, u32),
        sink: Sink,
    ) -> Step<Answer> {
        let mut checks = self.checks();
        let key = self.locate(place, &mut checks)?;
        let encoding = Encoding::check(pair, &self.profile, &mut checks)?;
        checks.require(pair.0 != gl::COLOR_INDEX, gl::INVALID_ENUM, Rule::PixelsEnum);
        let level = key.and_then(|key| self.textures.levels.get(&key));
        let level = level.filter(|level| weight(level) > 0);
        self.check_kind(pair.0, level.map(|level| level.format), &mut checks)?;
        if level.is_none() {
            // An empty level has no internal format to speak of, so either kind may mismatch.
            let mismatch = Raised::new(gl::INVALID_OPERATION, Rule::TextureErrors, Need::Optional);
            checks.add(mismatch);
        }
        let size = level.map_or((0, 0), |level| level.image.size());
        let layout = encoding.map(|encoding| self.layout(Direction::Pack, size, encoding));
        let (layout, trace) = layout.transpose()?.unzip();
        let target = self.aim(sink, layout, BufSize::None, &mut checks)?;
        let ((key, target), mut trace) = checks.finish_with(key.zip(target).zip(trace))?;

        trace.note_if(self.transfer.any_changed(), Rule::TextureQueryIgnoresTransfer);
        let memory = self.pack(&self.textures.levels[&key].image, Origin::Texture, &target, trace);
        self.deliver(target, memory)
    }
}
