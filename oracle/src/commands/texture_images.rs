//! Specifying texture images (8.5), and replacing or copying them (8.6).

use crate::commands::canvas::Reader;
use crate::commands::pixel_formats::check_encoding;
use crate::commands::scope::Scope;
use crate::commands::texture_objects::{Place, check_kind, reject_texture_call};
use crate::images::image::{Image, Reads};
use crate::images::pixel::Pixel;
use crate::images::region::Region;
use crate::numbers::trace::Trace;
use crate::pipeline::{imaging, mipmaps, texel_storage, transfer};
use crate::state::errors::{Checks, Step};
use crate::state::framebuffers::{Framebuffers, color_group};
use crate::state::lists::Fetched;
use crate::state::rendering::Enables;
use crate::state::storage_modes::Direction;
use crate::state::texture_objects::{ImageKey, Level, Shape, Textures};
use crate::state::transfer_modes::PixelPath;
use crate::vocabulary::enums::names_no_state;
use crate::vocabulary::feature::Feature;
use crate::vocabulary::format::Encoding;
use crate::vocabulary::gl;
use crate::vocabulary::internal_format::InternalFormat;
use crate::vocabulary::refusal::{Refusal, limit_pixels};
use crate::vocabulary::rule::Rule;

/// Where new texels come from.
#[derive(Clone, Copy)]
pub(crate) enum Texels<'a> {
    Memory((u32, u32), &'a Fetched),
    Framebuffer(i32, i32),
}

impl Texels<'_> {
    /// How many dimensions the new texels have, for a function of `own` dimensions.
    fn dimensions(self, own: usize) -> usize {
        if matches!(self, Self::Framebuffer(..)) { own.min(2) } else { own }
    }
}

pub(crate) struct TextureCalls<'a> {
    pub scope: &'a mut Scope,
    pub path: &'a mut PixelPath,
    pub enabled: Enables,
    pub framebuffers: &'a Framebuffers,
    pub textures: &'a mut Textures,
}

/// The rules that any image of this shape and border depends on.
fn with_shape(mut trace: Trace, shape: Shape, border: [usize; 3]) -> Trace {
    trace.note_if(shape > Shape::Plane, Rule::TextureTarget);
    trace.note_if(border != [0; 3], Rule::TextureBorder);
    trace
}

/// Checks a new image's size, which includes its border.
fn check_size(
    scope: &Scope,
    key: Option<ImageKey>,
    sides: &[i32],
    border: i32,
    checks: &mut Checks,
) -> Result<(), Refusal> {
    let shape = key.map_or(Shape::Plane, |key| key.shape);
    let (limit, widest_border) =
        (shape.longest_side(&scope.profile), i32::from(shape != Shape::Rectangle));
    let inner = || sides.iter().map(|side| side.saturating_sub(2 * border.clamp(0, 1)));
    let (shortest, longest) = (inner().min().unwrap_or(0), inner().max().unwrap_or(0));
    if border == 1
        && shortest <= 0
        && sides.iter().all(|side| *side >= 0)
        && (shortest == 0 || sides.contains(&0))
    {
        return Err(Refusal::unmodelled("a border around an empty texture"));
    }
    scope.profile.knows_limit(shape.limit(), longest > limit)?;
    let is_misshapen = shape == Shape::Cube && sides[0] != sides[1] || border == 1 && shortest < 0;
    reject_texture_call(
        checks,
        !(0..=widest_border).contains(&border) || longest > limit || is_misshapen,
        &[gl::INVALID_VALUE],
    );
    if checks.raised().is_none() && key.is_some_and(|key| longest > limit >> key.level) {
        return Err(Refusal::unmodelled("a level larger than its share of the largest texture"));
    }
    if shape != Shape::Rectangle && shortest > 0 && inner().any(|side| side.count_ones() > 1) {
        scope
            .profile
            .require(Feature::AnyTextureSize, "a texture size that is not a power of two")?;
    }
    Ok(())
}

/// The internal format that an argument names, and the errors of one that names none.
fn check_format(
    scope: &Scope,
    internal: u32,
    from: Texels,
    checks: &mut Checks,
) -> Result<Option<InternalFormat>, Refusal> {
    let format = InternalFormat::from_gl(internal);
    if format.is_none()
        && (internal >= 0x8000 && !names_no_state(internal)
            || matches!(internal, gl::RED | gl::STENCIL_INDEX | gl::COLOR_INDEX))
    {
        return Err(Refusal::unmodelled_enum(internal, "an internal format"));
    }
    if format.is_some_and(InternalFormat::is_depth) {
        scope.profile.require(Feature::DepthTextures, "a depth texture")?;
    }
    format.iter().try_for_each(|format| scope.require(format.feature(), internal))?;
    match from {
        Texels::Memory(..) => reject_texture_call(checks, format.is_none(), &[gl::INVALID_VALUE]),
        // The texts name INVALID_ENUM for a copy, and also give it glTexImage's errors.
        Texels::Framebuffer(..) => {
            reject_texture_call(
                checks,
                format.is_none() || internal <= 4,
                &[gl::INVALID_ENUM, gl::INVALID_VALUE],
            );
        }
    }
    Ok(format)
}

impl TextureCalls<'_> {
    fn reader(&self) -> Result<Reader<'_>, Refusal> {
        Reader::new(&self.scope.profile, self.framebuffers, self.textures)
    }

    /// Ends the checks of a call that gives new texels, and returns them after transfer.
    fn transferred(
        &self,
        from: Texels,
        key: Option<ImageKey>,
        texture: Option<InternalFormat>,
        size: [i32; 3],
        mut checks: Checks,
    ) -> Step<Image> {
        let scope = &*self.scope;
        let image = match from {
            Texels::Memory(pair, data) => {
                check_encoding(pair, &scope.profile, &mut checks)?;
                check_kind(scope, pair.0, texture, Direction::Unpack, &mut checks)?;
                let image = data.image(&mut checks);
                checks.finish_with(image)?.clone()
            }
            Texels::Framebuffer(x, y) => {
                let depth = texture.filter(|texture| texture.is_depth()).map(InternalFormat::group);
                let (group, reader) =
                    (depth.unwrap_or(color_group(scope.window.visual)), self.reader()?);
                reader.check(group, &mut checks)?;
                if reader.surface.is_multisampled
                    || key.is_some() && [reader.attached, reader.attached_depth].contains(&key)
                {
                    let what = "a texture copied from a multisampled framebuffer, or from itself";
                    return Err(Refusal::unmodelled(what).into());
                }
                checks.finish()?;
                let image = reader.read(group, Region::new(x, y, size[0], size[1]), scope.here)?;
                image.traced(scope.here.with(Rule::TextureCopy))
            }
        };
        limit_pixels(image.width, image.height)?;
        Ok(transfer::apply(scope.driver, self.path, image, true, scope.here))
    }

    /// The size that convolution leaves of new texels, which is the one that is checked (8.4.5.7).
    fn convolved_size(
        &self,
        size: [i32; 3],
        dimensions: usize,
        texture: Option<InternalFormat>,
    ) -> Result<[i32; 3], Refusal> {
        let has_colors = !texture.is_some_and(InternalFormat::is_depth);
        match imaging::filter(self.path, self.enabled, dimensions) {
            Some(filter) if has_colors && size.iter().all(|side| *side >= 0) => {
                let (width, height) = filter.output_size((size[0] as usize, size[1] as usize))?;
                Ok([width as i32, height as i32, size[2]])
            }
            _ => Ok(size),
        }
    }

    /// The texels after the imaging subset, unless a sink has taken them.
    fn through_imaging(
        &mut self,
        image: Image,
        dimensions: usize,
    ) -> Result<Option<Image>, Refusal> {
        let (driver, here) = (self.scope.driver, self.scope.here);
        imaging::apply(driver, (self.path, self.enabled), image, dimensions, here)
    }

    /// Replaces the levels above one that has changed, if the texture asks for that.
    fn generate_mipmaps(self, mut key: ImageKey) -> Step {
        if key.level != 0 || !self.textures.bound_parameters(key.shape).generates_mipmaps() {
            return Ok(());
        }
        let Level { format, border, .. } = self.textures.levels[&key];
        if format.is_depth() || format.is_float() || border != [0; 3] || key.shape == Shape::Cube {
            let what = "generated mipmaps of depths, of floats, of a cube map or with a border";
            return Err(Refusal::unmodelled(what).into());
        }
        let trace = self.scope.here.with(Rule::TextureGenerated);
        while let Some(level) = mipmaps::reduced(&self.textures.levels[&key], trace) {
            key.level += 1;
            let taken = level.image.weight();
            let old = self.textures.levels.insert(key, level);
            self.scope.hold(old.map_or(0, |old| old.image.weight()), taken)?;
        }
        Ok(())
    }

    /// The resolution is the driver's choice, and may follow that of the data (8.5).
    fn least_bits(&self, format: InternalFormat, from: Texels) -> Result<[u8; 4], Refusal> {
        let (nominal, profile) = (format.nominal_bits(), &self.scope.profile);
        let reported = profile.texture_bits.get(&format.gl).copied().unwrap_or(nominal);
        if format.is_float()
            && (profile.version < (3, 0) || format.feature() != Feature::FloatTextures)
        {
            // ARB_texture_float needs only one resolution of floats for each base format.
            return Ok([16; 4]);
        }
        let coarsest = |widths: &[u8]| widths.iter().copied().filter(|bits| *bits > 0).min();
        let data = match from {
            _ if format.is_depth() || format.is_sized() && profile.version >= (3, 0) => None,
            Texels::Memory((format, ty), _) => Encoding::new(format, ty)
                .and_then(|encoding| encoding.ty.widths())
                .map(<[u8]>::to_vec),
            Texels::Framebuffer(..) => Some(self.reader()?.surface.bits.color.to_vec()),
        };
        Ok(std::array::from_fn(|at| {
            let of_data = data
                .as_ref()
                .and_then(|widths| coarsest(if at == 3 { widths } else { &widths[..3] }));
            coarsest(&[nominal[at], reported[at], of_data.unwrap_or_default()]).unwrap_or(1)
        }))
    }

    fn trace(&self, rule: Rule, shape: Shape, border: [usize; 3]) -> Trace {
        let mut trace = with_shape(self.scope.here.with(rule), shape, border);
        trace.note_if(self.path.transfer.is_zoomed(), Rule::Zoom);
        trace
    }

    /// glTexImage and glCopyTexImage. A size that the function does not have is 1.
    pub fn image(
        mut self,
        place: Place,
        internal: u32,
        given: [i32; 3],
        border: i32,
        from: Texels,
    ) -> Step {
        let dimensions = place.dimensions.unwrap_or(3);
        let mut checks = self.scope.sized_checks(&given);
        let format = check_format(self.scope, internal, from, &mut checks)?;
        let size = self.convolved_size(given, dimensions, format)?;
        let key = place.locate(self.scope, self.textures, &mut checks)?;
        check_size(self.scope, key, &size[..dimensions], border, &mut checks)?;
        let depth_shape =
            key.filter(|_| format.is_some_and(InternalFormat::is_depth)).map(|key| key.shape);
        if depth_shape == Some(Shape::Cube) {
            self.scope.profile.since((3, 0), "a cube map of depths")?;
        }
        reject_texture_call(
            &mut checks,
            depth_shape == Some(Shape::Volume),
            &[gl::INVALID_OPERATION],
        );
        let image = self.transferred(from, key, format, given, checks)?;
        let (key, format) = checks.finish_with(key.zip(format))?;
        let image = self.through_imaging(image, dimensions)?.unwrap_or_else(|| {
            let [width, height, depth] = size.map(|side| side as usize);
            Image::uniform(
                format.group(),
                (width, height * depth),
                Pixel::unspecified(self.scope.here),
            )
        });

        let border =
            std::array::from_fn(|axis| if axis < dimensions { border as usize } else { 0 });
        let (bits, trace) =
            (self.least_bits(format, from)?, self.trace(Rule::TextureImage, key.shape, border));
        let image = texel_storage::texels(self.scope.driver.choices, &image, format, bits, trace);
        let freed = self.textures.levels.get(&key).map_or(0, |level| level.image.weight());
        self.scope.hold(freed, image.weight())?;
        self.textures.levels.insert(
            key,
            Level { image, size: size.map(|side| side as usize), border, format, bits },
        );
        self.generate_mipmaps(key)
    }

    /// glTexSubImage and glCopyTexSubImage. An offset that the function does not have is 0.
    pub fn sub_image(
        mut self,
        place: Place,
        offset: [i32; 3],
        given: [i32; 3],
        from: Texels,
    ) -> Step {
        let mut checks = self.scope.sized_checks(&given);
        let key = place.locate(self.scope, self.textures, &mut checks)?;
        let level = key.and_then(|key| self.textures.levels.get(&key));
        let dimensions = from.dimensions(place.dimensions.unwrap_or(3));
        let size = self.convolved_size(given, dimensions, level.map(|level| level.format))?;
        let (limits, border) = level.map_or(([0; 3], [0; 3]), |level| (level.size, level.border));
        let start: [i64; 3] =
            std::array::from_fn(|axis| i64::from(offset[axis]) + border[axis] as i64);
        let inside = (0..3).all(|axis| {
            start[axis] >= 0 && start[axis] + i64::from(size[axis]) <= limits[axis] as i64
        });
        let is_empty = key.is_some() && limits.contains(&0);
        if is_empty && checks.raised().is_none() && size.contains(&0) {
            return Err(Refusal::unmodelled("an empty sub-image of an empty texture").into());
        }
        reject_texture_call(&mut checks, key.is_some() && !inside, &[gl::INVALID_VALUE]);
        // The sources do not say whether a level that was never given is empty or missing.
        reject_texture_call(&mut checks, is_empty, &[gl::INVALID_VALUE, gl::INVALID_OPERATION]);
        let image = self.transferred(from, key, level.map(|level| level.format), given, checks)?;
        let (key, &Level { format, bits, .. }) = checks.finish_with(key.zip(level))?;
        let (image, here) = (self.through_imaging(image, dimensions)?, self.scope.here);
        let Some(image) = image else {
            let sunk = here.with(Rule::ImagingStatistics);
            self.textures.levels.entry(key).and_modify(|level| level.image.trace(sunk));
            return Ok(());
        };

        let trace = self.trace(Rule::TextureSubImage, key.shape, border);
        let texels = texel_storage::texels(self.scope.driver.choices, &image, format, bits, trace);
        let texture = &mut self.textures.levels.get_mut(&key).expect("found above").image;
        let (before, [width, height, depth]) = (texture.weight(), size.map(|side| side as usize));
        texture.trace(here.with(Rule::TextureSubImage));
        for z in (0..depth as i64).filter(|_| width * height > 0) {
            let slice = texels.crop(Region { x: 0, y: z * height as i64, width, height }, here);
            let region = Region {
                x: start[0],
                y: start[1] + (start[2] + z) * limits[1] as i64,
                width,
                height,
            };
            texture.merge(region, &slice, |_| Some(((), Reads::New)), |new, _, ()| new.clone())?;
        }
        self.scope.hold(before, texture.weight())?;
        if size.contains(&0) { Ok(()) } else { self.generate_mipmaps(key) }
    }
}
