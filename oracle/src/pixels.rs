//! Drawing, reading and copying pixel rectangles (18), and bitmaps (14.8).

use crate::buffers::BufSize;
use crate::errors::{Checks, Step, Stop};
use crate::expectation::Answer;
use crate::format::{Encoding, Group};
use crate::framebuffer::{Fate, Fragment, SIDE, color_group};
use crate::image::{Image, Pixel, Region};
use crate::pack::Origin;
use crate::refusal::limit_pixels;
use crate::render::require_near;
use crate::store::Direction;
use crate::trace::Trace;
use crate::unpack::Fetched;
use crate::{Oracle, Refusal, Rule, Sink, Visual, gl};

/// Window coordinates need have only four subpixel bits (table 23.64, SUBPIXEL_BITS).
pub(crate) const SUBPIXEL: f64 = 1.0 / 16.0;

/// The group that holds a pixel's centre, and the one across an edge that is near it, or the same.
type Neighbours = [usize; 2];

/// Along one axis: each window pixel that `count` groups of size `step` from `start` may cover,
/// with the groups around its centre, unless that is too near the outer edge to tell.
pub(crate) fn coverage(start: f64, step: f64, count: usize) -> Vec<(usize, Option<Neighbours>)> {
    let group_at = |position: f64| {
        let group = ((position - start) / step).floor();
        (0.0..count as f64).contains(&group).then_some(group as usize)
    };
    let covered = |pixel: usize| {
        let centre = pixel as f64 + 0.5;
        // A sliver may lie wholly between the two positions.
        let sliver = step != 0.0 && count > 0 && (start - centre).abs() < SUBPIXEL;
        match [centre - SUBPIXEL, centre + SUBPIXEL].map(group_at) {
            [None, None] if !sliver => None,
            // A centre exactly on an edge belongs to the group above it or to its right.
            [before, after] if group_at(centre + 1e-9) == after => {
                Some((pixel, after.zip(before).map(Neighbours::from)))
            }
            [before, after] => Some((pixel, before.zip(after).map(Neighbours::from))),
        }
    };
    (0..SIDE).filter_map(covered).collect()
}

/// The cell for a centre that lies in one of up to four groups; `None` where there are more.
fn either(image: &mut Image, [x, other_x]: Neighbours, [y, other_y]: Neighbours) -> Option<u32> {
    if (x, y) == (other_x, other_y) {
        return Some(image.cell(x, y));
    }
    if x.abs_diff(other_x) > 1 || y.abs_diff(other_y) > 1 {
        return None;
    }
    let others = [(other_x, y), (x, other_y), (other_x, other_y)];
    let any =
        others.iter().fold(image.pixel(x, y).clone(), |any, (x, y)| any.or(image.pixel(*x, *y)));
    Some(image.intern(any))
}

impl Oracle {
    pub(crate) fn sized_checks(&self, width: i32, height: i32) -> Checks {
        let mut checks = self.checks();
        checks.require(width >= 0 && height >= 0, gl::INVALID_VALUE, Rule::PixelsSize);
        checks
    }

    /// The raster position, if valid. If not, the call is ignored, and its data may go unchecked.
    fn drawing_position(&mut self, checks: Checks, data: &Fetched) -> Step<Option<[f64; 2]>> {
        let mut all = checks;
        data.image(&mut all);
        let position = self.render.raster.position;
        if let (None, None, Some(raised)) = (position, checks.raised(), all.raised()) {
            return Err(Stop::Error(raised.optional()));
        }
        all.finish()?;
        if position.is_none() {
            self.note_placement(self.here.with(Rule::RasterInvalid));
        }
        Ok(position)
    }

    fn raster_trace(&self) -> Trace {
        let mut trace = self.unstippled();
        trace.note_if(self.render.raster.advanced, Rule::BitmapAdvance);
        trace.note_if(self.transfer.factors != [1.0; 2], Rule::Zoom);
        trace
    }

    fn draw_at_raster(&mut self, image: &Image, fragments: Vec<Fragment>) {
        self.note_placement(self.raster_trace());
        let raster = self.render.raster.clone();
        self.draw(image, fragments, &raster.paint.pixel(self.visual, self.here), &raster.depth);
    }

    /// Conversion to fragments (18.1.2). `source` is the region that a copy reads.
    fn draw_zoomed(&mut self, mut image: Image, [x, y]: [f64; 2], source: Option<Region>) -> Step {
        let [zoom_x, zoom_y] = self.transfer.factors;
        require_near(&[zoom_x, zoom_y])?;
        let unknown = image.intern(Pixel::unspecified(self.here));
        let columns = coverage(x, zoom_x, image.width);
        let mut fragments = Vec::new();
        for (y, row) in coverage(y, zoom_y, image.height) {
            fragments.extend(columns.iter().map(|&(x, column)| match column.zip(row) {
                Some((columns, rows)) => {
                    let cell = either(&mut image, columns, rows).unwrap_or(unknown);
                    Fragment { x, y, cell, fate: Fate::Lands }
                }
                None => Fragment { x, y, cell: unknown, fate: Fate::Unlikely },
            }));
        }
        // An overlapping copy gives undefined pixels (18.3).
        if source.is_some_and(|source| fragments.iter().any(|f| source.contains(f.x, f.y))) {
            fragments.iter_mut().for_each(|fragment| fragment.cell = unknown);
        }
        self.draw_at_raster(&image, fragments);
        Ok(())
    }

    pub(crate) fn draw_pixels(
        &mut self,
        width: i32,
        height: i32,
        pair: (u32, u32),
        data: &Fetched,
    ) -> Step {
        let mut checks = self.sized_checks(width, height);
        if let Some(encoding) = Encoding::check(pair, &self.profile, &mut checks)? {
            self.require_buffer(encoding.format.group)?;
        }
        let has_colors =
            crate::format::Format::from_gl(pair.0).is_some_and(|f| f.group == Group::Color);
        checks.require(
            !has_colors || self.visual == Visual::Rgba,
            gl::INVALID_OPERATION,
            Rule::PixelsVisual,
        );
        let (Some(position), Fetched::Pixels(image)) = (self.drawing_position(checks, data)?, data)
        else {
            return Ok(());
        };
        let image = self.transferred(image.clone(), self.visual == Visual::Rgba);
        let rule = match image.group {
            Group::Color => Rule::DrawColor,
            Group::ColorIndex => Rule::DrawIndex,
            Group::Stencil => Rule::DrawStencil,
            Group::Depth => Rule::DrawDepth,
        };
        self.draw_zoomed(image.traced(self.here.with(rule)), position, None)
    }

    pub(crate) fn copy_pixels(
        &mut self,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        buffer: u32,
    ) -> Step {
        if buffer == gl::DEPTH_STENCIL || gl::may_be_extension(buffer) {
            return Err(Refusal::unmodelled_enum(buffer, "what is copied").into());
        }
        let mut checks = self.sized_checks(width, height);
        let group = match buffer {
            gl::COLOR => color_group(self.visual),
            gl::DEPTH => Group::Depth,
            gl::STENCIL => Group::Stencil,
            _ => {
                checks.known(None::<Group>, Rule::PixelsEnum);
                return checks.finish();
            }
        };
        self.require_buffer(group)?;
        let Some(position) = self.drawing_position(checks, &Fetched::Nothing)? else {
            return Ok(());
        };
        let region = Region::new(x, y, width, height);
        limit_pixels(region.width, region.height)?;
        let image = self.transferred(self.read_region(group, region), false);
        self.draw_zoomed(image.traced(self.here.with(Rule::CopyPixels)), position, Some(region))
    }

    pub(crate) fn read_pixels(
        &mut self,
        [x, y, width, height]: [i32; 4],
        pair: (u32, u32),
        sink: Sink,
    ) -> Step<Answer> {
        let mut checks = self.sized_checks(width, height);
        let encoding = Encoding::check(pair, &self.profile, &mut checks)?;
        let possible = pair.0 != gl::COLOR_INDEX || self.visual == Visual::ColorIndex;
        checks.require(possible, gl::INVALID_OPERATION, Rule::PixelsVisual);
        let region = Region::new(x, y, width, height);
        let layout = encoding.map(|encoding| {
            self.require_buffer(encoding.format.group)?;
            self.layout(Direction::Pack, region.size(), encoding)
        });
        let (layout, trace) = layout.transpose()?.unzip();
        let target = self.aim(
            sink,
            layout.filter(|_| width >= 0 && height >= 0),
            BufSize::None,
            &mut checks,
        )?;
        let (target, mut trace) = checks.finish_with(target.zip(trace))?;
        trace.note(Rule::ReadPixels);
        trace.note_if(self.transfer.factors != [1.0; 2], Rule::Zoom);

        let group = target.layout.encoding.format.group;
        let image = self.transferred(self.read_region(group, region), group == Group::Color);
        let memory = self.pack(&image, Origin::Framebuffer, &target, trace);
        self.deliver(target, memory)
    }

    pub(crate) fn bitmap(
        &mut self,
        width: i32,
        height: i32,
        numbers: [f64; 4],
        data: &Fetched,
    ) -> Step {
        let checks = self.sized_checks(width, height);
        let (Some([x, y]), Fetched::Pixels(bits)) = (self.drawing_position(checks, data)?, data)
        else {
            return Ok(());
        };
        let [x_origin, y_origin, x_move, y_move] = numbers;
        require_near(&[x_origin, y_origin, x + x_move, y + y_move])?;
        let corner = [x - x_origin, y - y_origin];
        if corner.iter().any(|at| at.fract() != 0.0 && (at - at.round()).abs() < SUBPIXEL) {
            let message = "a bitmap that is almost, but not exactly, on a pixel boundary";
            return Err(Refusal::Unmodelled(message.into()).into());
        }
        let columns = coverage(corner[0].floor(), 1.0, bits.width);
        let mut fragments = Vec::new();
        for (y, row) in coverage(corner[1].floor(), 1.0, bits.height) {
            fragments.extend(columns.iter().filter_map(|&(x, column)| {
                Fragment::if_set(x, y, bits.pixel(column?[0], row?[0]))
            }));
        }
        let trace = bits.palette[0].trace.and(self.bits_trace().with(Rule::BitmapDraw));
        let ink = self.render.raster.paint.pixel(self.visual, trace);
        self.note_placement(trace);
        self.draw_at_raster(&Image::uniform(color_group(self.visual), (1, 1), ink), fragments);
        self.render.raster.position = Some([x + x_move, y + y_move]);
        self.render.raster.advanced |= [x_move, y_move] != [0.0; 2];
        Ok(())
    }
}

impl Fragment {
    /// The fragment that a bit of a bitmap or a stipple lets through.
    pub(crate) fn if_set(x: usize, y: usize, bit: &Pixel) -> Option<Self> {
        let fate = match bit.components[0].single() {
            Some(0.0) => return None,
            Some(_) => Fate::Lands,
            None => Fate::Unlikely,
        };
        Some(Self { x, y, cell: 0, fate })
    }
}
