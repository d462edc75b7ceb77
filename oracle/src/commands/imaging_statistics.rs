//! Specifying the histogram and the minmax table, and reading them (8.4.3.12 to 8.4.3.16).

use crate::commands::answer::Answer;
use crate::commands::imaging_tables::{
    check_color_encoding, check_internal_format, check_table_width, check_target,
};
use crate::commands::pointers::{Destination, Output};
use crate::commands::scope::Scope;
use crate::images::image::Image;
use crate::images::palette::Cell;
use crate::images::pixel::Pixel;
use crate::numbers::trace::Trace;
use crate::numbers::value::Value;
use crate::pipeline::packing::{self, Origin};
use crate::state::errors::{Checks, Step};
use crate::state::imaging::Tally;
use crate::state::storage_modes::Direction;
use crate::state::transfer_modes::PixelPath;
use crate::vocabulary::format::{Encoding, Group, LUMINANCE, Packing};
use crate::vocabulary::gl;
use crate::vocabulary::internal_format::InternalFormat;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;

fn zeros(width: usize) -> Vec<[Value; 4]> {
    vec![[0.0; 4].map(Value::exact); width]
}

/// Ends the checks of glHistogram or glMinmax, and gives a table with no entries.
fn new_tally(scope: &Scope, internal: u32, sink: u8, mut checks: Checks) -> Step<Tally> {
    let is_count = (1..=4).contains(&internal);
    let format = if is_count { None } else { check_internal_format(internal, &mut checks)? };
    let format = format.filter(|format| format.base != gl::INTENSITY);
    let format = checks.known(format, Rule::ImagingErrors);
    let (keeps, trace) =
        (checks.finish_with(format)?.keeps(), scope.here.with(Rule::ImagingStatistics));
    Ok(Tally { entries: Vec::new(), keeps, is_sink: sink != 0, trace })
}

pub(crate) fn histogram(
    scope: &Scope,
    path: &mut PixelPath,
    (target, width): (u32, i32),
    internal: u32,
    sink: u8,
) -> Step {
    // It is an error in 2.1. Later versions take it, and do not say what it counts.
    if InternalFormat::from_gl(internal).is_some_and(|format| format.base == gl::INTENSITY) {
        return Err(Refusal::unmodelled("a histogram of intensities").into());
    }
    let (mut checks, imaging) = (scope.checks(), path.imaging.get_or_insert_default());
    check_target(target, &[gl::HISTOGRAM], &mut checks)?;
    check_table_width(width, &mut checks)?;
    let empty = new_tally(scope, internal, sink, checks)?;
    imaging.histogram = Tally { entries: zeros(width as usize), ..empty };
    Ok(())
}

pub(crate) fn minmax(
    scope: &Scope,
    path: &mut PixelPath,
    target: u32,
    internal: u32,
    sink: u8,
) -> Step {
    let (mut checks, imaging) = (scope.checks(), path.imaging.get_or_insert_default());
    check_target(target, &[gl::MINMAX], &mut checks)?;
    let empty = new_tally(scope, internal, sink, checks)?;
    // The text does not say whether what was found so far is kept.
    let entries = vec![Pixel::unspecified(scope.here).components; imaging.minmax.entries.len()];
    imaging.minmax = Tally { entries, ..empty };
    Ok(())
}

pub(crate) fn reset_minmax(scope: &Scope, path: &mut PixelPath, target: u32) -> Step {
    let mut checks = scope.checks();
    check_target(target, &[gl::MINMAX], &mut checks)?;
    checks.finish().map(|()| path.imaging.get_or_insert_default().minmax.entries.clear())
}

/// The arguments of glGetHistogram and glGetMinmax, but for the pointer.
#[derive(Clone, Copy)]
pub(crate) struct Request {
    pub target: u32,
    pub resets: bool,
    pub pair: (u32, u32),
}

impl Request {
    /// Checks a query of `width` entries, whose target must be `own`.
    fn aim(
        self,
        scope: &mut Scope,
        own: u32,
        width: usize,
        output: &Output,
    ) -> Step<(Destination, Trace)> {
        // Tables 8.5 and 8.6, which came with 3.3, lack these. Earlier versions take glGetTexImage's.
        let (format, ty) = self.pair;
        let is_unlisted = [gl::FLOAT, gl::HALF_FLOAT].contains(&ty) || format == gl::RG;
        if format == gl::ABGR_EXT || is_unlisted && scope.profile.version >= (3, 3) {
            return Err(Refusal::unmodelled("a table that is read as floats, RG or ABGR").into());
        }
        let mut checks = scope.checks();
        check_target(self.target, &[own], &mut checks)?;
        let layout = check_color_encoding(scope, self.pair, &mut checks)?.map(|encoding| {
            output.stores.layout(Direction::Pack, (width, 1), None, encoding, scope.here)
        });
        let (layout, trace) = layout.transpose()?.unzip();
        let target = output.aim(scope, layout, &mut checks)?;
        checks.finish_with(target.zip(trace))
    }
}

/// A component that a table lacks. Its alpha is one as a texture's is, or zero as a colour table's.
fn absent(channel: usize) -> Value {
    if channel == 3 { Value::exact(1.0).or(&Value::exact(0.0)) } else { Value::exact(0.0) }
}

pub(crate) fn get_histogram(
    scope: &mut Scope,
    path: &mut PixelPath,
    request: Request,
    output: Output,
) -> Step<Answer> {
    let is_modelled = |Encoding { format, ty }| {
        ty.packing == Packing::Plain && ty.gl != gl::HALF_FLOAT && format.components[0] != LUMINANCE
    };
    if !Encoding::new(request.pair.0, request.pair.1).is_none_or(is_modelled) {
        return Err(Refusal::unmodelled("counts as luminance, half floats or a packed type").into());
    }
    let histogram = &mut path.imaging.get_or_insert_default().histogram;
    let width = histogram.entries.len();
    let (target, trace) = request.aim(scope, gl::HISTOGRAM, width, &output)?;
    let mut memory = target.blank(trace);
    for (x, counters) in histogram.entries.iter().enumerate() {
        for (nth, &channel) in target.layout.encoding.format.components.iter().enumerate() {
            let count = match counters[channel].hull() {
                _ if !histogram.keeps[channel] => absent(channel),
                Some((_, ..=1.0)) => counters[channel].clone(),
                // A counter need have no more than one bit, and is undefined once it overflows.
                _ => counters[channel].clamp(0.0, 127.0).or(&Value::unspecified()),
            };
            let slot = target.layout.slot(x, 0, nth);
            memory.put(slot, &count);
            memory.explain(slot.offset..slot.end(), histogram.trace.and(trace));
        }
    }
    if request.resets {
        histogram.entries = zeros(width);
    }
    output.deliver(scope, target, memory)
}

pub(crate) fn get_minmax(
    scope: &mut Scope,
    path: &mut PixelPath,
    request: Request,
    output: Output,
) -> Step<Answer> {
    let (target, trace) = request.aim(scope, gl::MINMAX, 2, &output)?;
    let minmax = &mut path.imaging.get_or_insert_default().minmax;
    let largest = f32::MAX.into();
    let initial = [Value::between(1.0, largest, 1.0), Value::between(-largest, 0.0, 0.0)];
    let entry = |x: usize| {
        let components = std::array::from_fn(|at| match minmax.entries.get(x) {
            _ if !minmax.keeps[at] => absent(at),
            // Versions differ on whether a query of floats clamps.
            Some(found) => found[at].clamp(0.0, 1.0).or(&found[at]),
            None => initial[x].clone(),
        });
        Pixel { components, trace: minmax.trace }
    };
    let cells = vec![Cell::whole(0), Cell::whole(1)];
    let image = Image::new(Group::Color, (2, 1), vec![entry(0), entry(1)], cells);
    let (layout, blank) = (&target.layout, target.blank(trace));
    let memory = packing::pack(scope.driver, &image, Origin::FloatTexture, layout, blank, trace)?;
    if request.resets {
        minmax.entries.clear();
    }
    output.deliver(scope, target, memory)
}
