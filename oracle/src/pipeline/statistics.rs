//! The histogram (8.4.5.13) and the minmax table (8.4.5.14).

use crate::images::image::Image;
use crate::images::pixel::Pixel;
use crate::numbers::arithmetic::Choices;
use crate::numbers::value::Value;
use crate::pipeline::lookup;
use crate::state::imaging::Tally;
use std::borrow::Cow;

/// Each run of equal pixels, with its length.
fn runs(image: &Image) -> impl Iterator<Item = (Cow<'_, Pixel>, f64)> {
    let runs = (0..image.height).flat_map(|y| image.runs(y));
    runs.map(|(_, length, cell)| (cell.pixel(&image.palette), length as f64))
}

pub(crate) fn count(choices: Choices, histogram: &mut Tally, image: &Image) {
    let width = histogram.entries.len();
    for (pixel, length) in runs(image).filter(|_| width > 0) {
        histogram.trace = histogram.trace.and(pixel.trace);
        for (channel, component) in pixel.components.iter().enumerate() {
            let address = lookup::color_address(choices, width, component);
            let (first, last) = address.hull().unwrap_or((0.0, width as f64 - 1.0));
            let surely = if address.single().is_some() { length } else { 0.0 };
            for at in first as usize..=last as usize {
                let counter = &mut histogram.entries[at][channel];
                let added = if at == address.preferred as usize { length } else { 0.0 };
                *counter = counter
                    .step(counter.preferred + added, |low, high| (low + surely, high + length));
            }
        }
    }
}

fn extreme(a: &Value, b: &Value, pick: fn(f64, f64) -> f64) -> Value {
    let preferred = pick(a.preferred, b.preferred);
    match a.hull().zip(b.hull()) {
        Some((a, b)) => Value::between(pick(a.0, b.0), pick(a.1, b.1), preferred),
        None => Value::unspecified(),
    }
}

pub(crate) fn find_extremes(minmax: &mut Tally, image: &Image) {
    for (pixel, _) in runs(image) {
        minmax.trace = minmax.trace.and(pixel.trace);
        minmax.entries.resize(2, pixel.components.each_ref().map(Value::computed));
        for (entry, pick) in minmax.entries.iter_mut().zip([f64::min, f64::max]) {
            *entry = std::array::from_fn(|at| extreme(&entry[at], &pixel.components[at], pick));
        }
    }
}
