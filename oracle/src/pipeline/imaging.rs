//! The transfer operations of the imaging subset, which follow the maps (8.4.5.5 to 8.4.5.14).
//! The colour matrix is the identity.

use crate::images::image::Image;
use crate::numbers::implementation::Implementation;
use crate::numbers::trace::Trace;
use crate::pipeline::convolution::Filter;
use crate::pipeline::{lookup, statistics, transfer};
use crate::state::imaging::{
    COLOR_TABLES, Entries, FILTERS, FilterModes, POST_COLOR_MATRIX, POST_CONVOLUTION,
};
use crate::state::rendering::Enables;
use crate::state::transfer_modes::{PixelPath, Table};
use crate::vocabulary::format::Group;
use crate::vocabulary::gl;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;

/// The filter for an image of one, two or three dimensions, if one is enabled.
pub(crate) fn filter(path: &PixelPath, enabled: Enables, dimensions: usize) -> Option<Filter<'_>> {
    let is_for = |at: &usize| dimensions == (at + 1).min(2) && enabled.has(FILTERS[*at]);
    let at = (0..FILTERS.len()).find(is_for)?;
    Some(Filter {
        entries: path.imaging.as_ref().and_then(|imaging| imaging.filters[at].as_ref()),
        modes: path.transfer.imaging.as_ref().map_or(FilterModes::INITIAL, |it| it.filters[at]),
    })
}

/// Applies the operations that are enabled. There is no image if a sink has taken it.
pub(crate) fn apply(
    driver: Implementation,
    (path, enabled): (&mut PixelPath, Enables),
    image: Image,
    dimensions: usize,
    here: Trace,
) -> Result<Option<Image>, Refusal> {
    if !enabled.has_imaging() && path.transfer.imaging.is_none() {
        return Ok(Some(image));
    }
    let mut image = image.traced(here.with(Rule::TransferInapplicable));
    if image.group != Group::Color {
        return Ok(Some(image));
    }
    let stages = Stages { driver, path, enabled, here };
    stages.look_up(0, &mut image);
    if let Some(filter) = filter(path, enabled, dimensions) {
        image = filter.apply(driver.choices, &image, here.with(Rule::ImagingConvolution))?;
        stages.scale_and_bias(POST_CONVOLUTION, &mut image);
    }
    stages.look_up(1, &mut image);
    stages.scale_and_bias(POST_COLOR_MATRIX, &mut image);
    stages.look_up(2, &mut image);
    if enabled.has(gl::HISTOGRAM) {
        let histogram = &mut path.imaging.get_or_insert_default().histogram;
        histogram.trace = histogram.trace.and(here.with(Rule::ImagingStatistics));
        statistics::count(driver.choices, histogram, &image);
        if histogram.is_sink {
            return Ok(None);
        }
    }
    if enabled.has(gl::MINMAX) {
        let minmax = &mut path.imaging.get_or_insert_default().minmax;
        minmax.trace = minmax.trace.and(here.with(Rule::ImagingStatistics));
        statistics::find_extremes(minmax, &image);
        if minmax.is_sink {
            return Ok(None);
        }
    }
    Ok(Some(image))
}

struct Stages<'a> {
    driver: Implementation,
    path: &'a PixelPath,
    enabled: Enables,
    here: Trace,
}

impl Stages<'_> {
    fn look_up(&self, table: usize, image: &mut Image) {
        let entries = self.path.imaging.as_ref().and_then(|it| it.tables[table].as_ref());
        let Some(Entries { image: entries, format }) =
            entries.filter(|_| self.enabled.has(COLOR_TABLES[table]))
        else {
            return;
        };
        let trace = entries.palette[0].trace.and(self.here.with(Rule::ImagingTable));
        for (channel, source) in format.sources().into_iter().enumerate() {
            let Some(source) = source else { continue };
            let entry = |x| (entries.pixel(x, 0).components[source].clone(), Rule::ImagingTable);
            let table = Table { entries: (0..entries.width).map(entry).collect(), trace };
            for value in image.palette.iter_mut().map(|pixel| &mut pixel.components[channel]) {
                *value = lookup::by_color(self.driver.choices, &table, value);
            }
        }
        image.trace(trace);
    }

    fn scale_and_bias(&self, first: usize, image: &mut Image) {
        let Some(modes) = &self.path.transfer.imaging else { return };
        let choices = self.driver.choices;
        for channel in 0..4 {
            let [scale, bias] = [0, 4].map(|at| &modes.transfer[first + at + channel]);
            if scale.is(1.0) && bias.is(0.0) {
                continue;
            }
            for value in image.palette.iter_mut().map(|pixel| &mut pixel.components[channel]) {
                let scaled = choices.multiply(value, &scale.value);
                *value = choices.add(&scaled, &bias.value);
                transfer::doubt_large_color(self.driver, value);
            }
            image.trace(self.here.with(Rule::ImagingScaleBias));
        }
    }
}
