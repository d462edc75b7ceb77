//! glDrawPixels (18.1), glCopyPixels (18.3.1) and glBitmap (14.8).

use crate::commands::canvas::{Associated, Canvas, DrawArea, Reader, check_complete};
use crate::commands::pixel_formats::check_encoding;
use crate::commands::scope::Scope;
use crate::fragment::operations::final_conversion;
use crate::fragment::writing::Writer;
use crate::images::image::Image;
use crate::images::pixel::Pixel;
use crate::images::region::Region;
use crate::numbers::trace::Trace;
use crate::numbers::value::Value;
use crate::pipeline::{imaging, transfer};
use crate::raster::fragments::{Fate, Fragments, SUBPIXEL, require_near};
use crate::raster::pixel_rectangles::{Placement, bitmap_fragments, image_fragments};
use crate::state::errors::{Checks, Step, Stop};
use crate::state::framebuffers::{Plane, color_group};
use crate::state::lists::Fetched;
use crate::state::rendering::Raster;
use crate::state::transfer_modes::PixelPath;
use crate::vocabulary::feature::{Feature, Version};
use crate::vocabulary::format::{Format, Group};
use crate::vocabulary::gl;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;
use crate::vocabulary::window::Visual;

/// The raster position, if valid. If not, the call is ignored, and its data may go unchecked.
fn drawing_position(canvas: &mut Canvas, checks: Checks, data: &Fetched) -> Step<Option<[f64; 2]>> {
    let mut all = checks;
    data.image(&mut all);
    let position = canvas.render.raster.position;
    if canvas.is_complete() {
        canvas.area()?;
    } else {
        check_complete(false, false, &mut all);
    }
    if let (None, None, Some(raised)) = (position, checks.raised(), all.raised()) {
        return Err(Stop::Error(raised.optional()));
    }
    all.finish()?;
    if position.is_none() {
        canvas.change(canvas.scope.here.with(Rule::RasterInvalid), |_| Ok(()))?;
    }
    Ok(position)
}

fn raster_trace(canvas: &Canvas, path: &PixelPath) -> Trace {
    let mut trace = canvas.render.unstippled(canvas.scope.here);
    trace.note_if(canvas.render.raster.advanced, Rule::BitmapAdvance);
    trace.note_if(path.transfer.is_zoomed(), Rule::Zoom);
    trace
}

/// Draws colours or depths; the raster position supplies the rest of each fragment.
fn draw_at_raster(
    canvas: &mut Canvas,
    fragments: Fragments,
    image: Image,
    trace: Trace,
) -> Result<(), Refusal> {
    let (raster, visual) = (&canvas.render.raster, canvas.scope.window.visual);
    let tests_depth = canvas.area()?.tests_depth;
    let data = match image.group {
        Group::Depth => {
            let colors =
                image.map(color_group(visual), |depth| raster.paint.pixel(visual, depth.trace));
            (colors, tests_depth.then_some(image))
        }
        _ => {
            let depth = |color: &Pixel| Pixel::scalar(raster.depth.clone(), color.trace);
            let depths = tests_depth.then(|| image.map(Group::Depth, depth));
            (image, depths)
        }
    };
    canvas.draw(
        fragments,
        data,
        Associated { tex_coord: raster.tex_coord, distance: raster.distance },
        trace,
    )
}

/// Stencil indices, and depths that come with them, pass by all but the scissor test (18.1.4).
fn write_directly(
    canvas: &mut Canvas,
    fragments: &Fragments,
    image: &Image,
    trace: Trace,
) -> Result<(), Refusal> {
    let (render, &Scope { driver, here, .. }) = (canvas.render, canvas.scope);
    let part = |group: Group, at: usize| {
        image.map(group, |pixel| Pixel::scalar(pixel.components[at].clone(), pixel.trace))
    };
    canvas.require_observable(fragments)?;
    canvas.change(trace, |surface| {
        let writer = Writer::plain(driver, render, surface);
        if image.group == Group::Stencil {
            return writer.write(surface.plane_mut(Plane::Stencil), fragments, image);
        }
        writer.write(
            surface.plane_mut(Plane::Depth),
            fragments,
            &final_conversion(part(Group::Depth, 0), here),
        )?;
        writer.write(surface.plane_mut(Plane::Stencil), fragments, &part(Group::Stencil, 1))
    })
}

/// Where a copy reads.
#[derive(Clone, Copy)]
struct CopySource {
    region: Region,
    /// The part of the plane that has pixels.
    bounds: Region,
    /// It reads a buffer that it writes.
    is_written: bool,
}

impl CopySource {
    /// Pixels outside the buffer are undefined (18.2.3), so a driver may as well leave them out.
    fn doubt_outside(
        self,
        fragments: &mut Fragments,
        placement: Placement,
        area: Region,
        here: Trace,
    ) -> Result<(), Refusal> {
        let inside = self.region.intersection(self.bounds);
        if inside == self.region {
            return Ok(());
        }
        let skipped = [inside.x - self.region.x, inside.y - self.region.y];
        let position = [0, 1]
            .map(|axis| placement.position[axis] + placement.zoom[axis] * skipped[axis] as f64);
        let blank = Image::uniform(Group::Stencil, inside.size(), Pixel::unspecified(here));
        let (sure, _) = image_fragments(&blank, Placement { position, ..placement }, area, here)?;
        fragments.test(|_, x, y| sure.fate(x as i64, y as i64).max(Fate::Likely));
        Ok(())
    }
}

/// What a copy that overlaps its source may draw. OpenGL 1.1 to 3.3 read every pixel first, and
/// later versions call the result undefined (18.3).
fn overlapping(image: &Image, version: Version, here: Trace) -> Image {
    let greatest = |at: usize| match (image.group, at) {
        (Group::Color | Group::Depth, _) | (Group::DepthStencil, 0) => 1.0,
        _ => u32::MAX.into(),
    };
    let doubted = |at: usize, value: &Value| match version > (3, 3) {
        true => value.clone().or_disputed(0.0, greatest(at)),
        false => value.clone(),
    };
    image.map(image.group, |pixel| pixel.map(doubted)).traced(here.with(Rule::CopyOverlap))
}

fn draw_zoomed(
    canvas: &mut Canvas,
    path: &PixelPath,
    image: &Image,
    position: [f64; 2],
    source: Option<CopySource>,
) -> Step {
    let (zoom, here) = (path.transfer.factors, canvas.scope.here);
    require_near(&zoom)?;
    let DrawArea { bounds, sampling, .. } = canvas.area()?;
    let placement = Placement { position, zoom, is_exact: canvas.render.raster.is_exact, sampling };
    let (mut fragments, mut image) = image_fragments(image, placement, bounds, here)?;
    if let Some(source) = source {
        source.doubt_outside(&mut fragments, placement, bounds, here)?;
        if source.is_written && source.region.intersection(fragments.region).area() > 0 {
            image = overlapping(&image, canvas.scope.driver.version, here);
        }
    }
    let trace = raster_trace(canvas, path);
    Ok(match image.group {
        Group::Stencil | Group::DepthStencil => write_directly(canvas, &fragments, &image, trace),
        _ => draw_at_raster(canvas, fragments, image, trace),
    }?)
}

/// The image after the imaging subset, unless a sink has taken it.
fn through_imaging(canvas: &mut Canvas, path: &mut PixelPath, image: Image) -> Step<Option<Image>> {
    let &Scope { driver, here, .. } = canvas.scope;
    let image = imaging::apply(driver, (path, canvas.render.enabled), image, 2, here)?;
    if image.is_none() {
        canvas.change(here.with(Rule::ImagingStatistics), |_| Ok(()))?;
    }
    Ok(image)
}

pub(crate) fn draw(
    mut canvas: Canvas,
    path: &mut PixelPath,
    size: [i32; 2],
    pair: (u32, u32),
    data: &Fetched,
) -> Step {
    let (scope, is_rgba) = (canvas.scope, canvas.scope.window.visual == Visual::Rgba);
    let mut checks = scope.sized_checks(&size);
    if let Some(encoding) = check_encoding(pair, &scope.profile, &mut checks)? {
        canvas.check_buffers(encoding.format.group, &mut checks)?;
    }
    let has_colors = Format::from_gl(pair.0).is_some_and(|format| format.group == Group::Color);
    checks.require(!has_colors || is_rgba, gl::INVALID_OPERATION, Rule::PixelsVisual);
    let (Some(position), Fetched::Pixels(image)) =
        (drawing_position(&mut canvas, checks, data)?, data)
    else {
        return Ok(());
    };
    let image = transfer::apply(scope.driver, path, image.clone(), is_rgba, scope.here);
    let Some(image) = through_imaging(&mut canvas, path, image)? else { return Ok(()) };
    let rule = match image.group {
        Group::Color => Rule::DrawColor,
        Group::ColorIndex => Rule::DrawIndex,
        Group::Stencil => Rule::DrawStencil,
        Group::Depth => Rule::DrawDepth,
        Group::DepthStencil => Rule::DepthStencil,
    };
    draw_zoomed(&mut canvas, path, &image.traced(scope.here.with(rule)), position, None)
}

pub(crate) fn copy(
    mut canvas: Canvas,
    path: &mut PixelPath,
    [x, y, width, height]: [i32; 4],
    buffer: u32,
) -> Step {
    let scope = canvas.scope;
    if gl::may_be_extension(buffer) {
        return Err(Refusal::unmodelled_enum(buffer, "what is copied").into());
    }
    let mut checks = scope.sized_checks(&[width, height]);
    let group = match buffer {
        gl::COLOR => color_group(scope.window.visual),
        gl::DEPTH => Group::Depth,
        gl::STENCIL => Group::Stencil,
        gl::DEPTH_STENCIL => {
            scope.require(Feature::DepthStencil, buffer).map(|()| Group::DepthStencil)?
        }
        _ => {
            checks.known(None::<Group>, Rule::PixelsEnum);
            return checks.finish();
        }
    };
    canvas.check_buffers(group, &mut checks)?;
    if canvas.framebuffers.is_bare(canvas.framebuffers.read) {
        check_complete(false, true, &mut checks);
    } else {
        let reader = Reader::new(&scope.profile, canvas.framebuffers, canvas.textures)?;
        reader.check(group, &mut checks)?;
    }
    let Some(position) = drawing_position(&mut canvas, checks, &Fetched::Nothing)? else {
        return Ok(());
    };

    let (region, framebuffers) = (Region::new(x, y, width, height), &*canvas.framebuffers);
    let reader = Reader::new(&scope.profile, framebuffers, canvas.textures)?;
    let is_same_storage = framebuffers.read == framebuffers.draw
        || group == Group::Depth
            && reader.attached_depth.is_some()
            && reader.attached_depth == framebuffers.depth_attachments[framebuffers.draw]
        || reader.attached.is_some()
            && reader.attached == framebuffers.attachments[framebuffers.draw];
    let is_same_plane = buffer != gl::COLOR
        || reader.color_plane().is_some_and(|plane| canvas.color_planes().contains(&plane));
    let image = transfer::apply(
        scope.driver,
        path,
        reader.read(group, region, scope.here)?,
        false,
        scope.here,
    );
    let image = image.map(image.group, |pixel| pixel.map(|_, value| value.computed()));
    let source = CopySource {
        region,
        bounds: reader.surface.bounds(),
        is_written: is_same_storage && is_same_plane,
    };
    let Some(image) = through_imaging(&mut canvas, path, image)? else { return Ok(()) };
    if image.size() != region.size() && region.intersection(source.bounds) != region {
        return Err(Refusal::unmodelled("a reduced copy from outside the framebuffer").into());
    }
    let mut trace = scope.here.with(Rule::CopyPixels);
    trace.note_if(group == Group::DepthStencil, Rule::DepthStencil);
    draw_zoomed(&mut canvas, path, &image.traced(trace), position, Some(source))
}

/// Draws a bitmap, and says by how much the raster position moves: not at all if it is invalid.
pub(crate) fn bitmap(
    mut canvas: Canvas,
    path: &PixelPath,
    size: [i32; 2],
    numbers: [f64; 4],
    data: &Fetched,
) -> Step<[f64; 2]> {
    let (scope, visual) = (canvas.scope, canvas.scope.window.visual);
    let (Some([x, y]), Fetched::Pixels(bits)) =
        (drawing_position(&mut canvas, scope.sized_checks(&size), data)?, data)
    else {
        return Ok([0.0; 2]);
    };
    let [x_origin, y_origin, x_move, y_move] = numbers;
    require_near(&[x_origin, y_origin, x + x_move, y + y_move])?;
    let DrawArea { bounds, sampling, .. } = canvas.area()?;
    let fragments = bitmap_fragments(bits, [x - x_origin, y - y_origin], sampling, bounds)?;
    let trace = bits.palette[0].trace.and(path.bypassed(scope.here).with(Rule::BitmapDraw));
    let ink = Image::uniform(
        color_group(visual),
        (1, 1),
        canvas.render.raster.paint.pixel(visual, trace),
    );
    canvas.change(trace, |_| Ok(()))?;
    let trace = raster_trace(&canvas, path);
    draw_at_raster(&mut canvas, fragments, ink, trace)?;
    Ok([x_move, y_move])
}

pub(crate) fn advance(raster: &mut Raster, by: [f64; 2]) {
    raster.position = raster.position.map(|[x, y]| [x + by[0], y + by[1]]);
    raster.advanced |= by != [0.0; 2];
    raster.is_exact &= by.iter().all(|step| (step / SUBPIXEL).fract() == 0.0);
}
