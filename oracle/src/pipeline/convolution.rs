//! Convolution and its border modes (8.4.5.6 to 8.4.5.9).

use crate::images::image::Image;
use crate::images::palette::Cell;
use crate::images::pixel::Pixel;
use crate::numbers::arithmetic::{Choices, OPERATION_ERROR};
use crate::numbers::trace::Trace;
use crate::numbers::value::Value;
use crate::state::imaging::{Entries, FilterModes};
use crate::vocabulary::gl;
use crate::vocabulary::refusal::{Refusal, limit_variety};
use std::borrow::Cow;

/// A filter that applies to an image.
#[derive(Clone, Copy)]
pub(crate) struct Filter<'a> {
    pub entries: Option<&'a Entries>,
    pub modes: FilterModes,
}

/// A sum of products, added in any order: no partial sum exceeds the sum of the magnitudes.
fn sum(choices: Choices, terms: &[Value]) -> Value {
    let (mut low, mut high, mut preferred, mut magnitude) = (0.0, 0.0, 0.0, 0.0);
    for term in terms {
        let Some((least, greatest)) = term.hull() else { return Value::unspecified() };
        (low, high, preferred) = (low + least, high + greatest, preferred + term.preferred);
        magnitude += least.abs().max(greatest.abs());
    }
    let slack = terms.len() as f64 * OPERATION_ERROR * magnitude;
    choices.float(&Value::between(low - slack, high + slack, preferred))
}

impl Filter<'_> {
    fn size(self) -> (usize, usize) {
        self.entries.map_or((0, 0), |entries| entries.image.size())
    }

    /// The size that an image has afterwards.
    pub fn output_size(self, size: (usize, usize)) -> Result<(usize, usize), Refusal> {
        let (width, height) = self.size();
        match self.modes.border_mode {
            gl::REDUCE if width == 0 || size.0 < width || size.1 < height => Err(
                Refusal::unmodelled("GL_REDUCE with a filter that is empty or exceeds the image"),
            ),
            gl::REDUCE => Ok((size.0 + 1 - width, size.1 + 1 - height)),
            _ => Ok(size),
        }
    }

    pub fn apply(self, choices: Choices, image: &Image, trace: Trace) -> Result<Image, Refusal> {
        let size = self.output_size(image.size())?;
        let Some(entries) = self.entries.filter(|_| size.0 * size.1 > 0) else {
            return Ok(Image::uniform(image.group, size, Pixel::scalar(Value::exact(0.0), trace)));
        };
        limit_variety(size.0 * size.1)?;
        let places = (0..size.1).flat_map(|y| (0..size.0).map(move |x| (x, y)));
        let palette: Vec<Pixel> =
            places.map(|place| self.pixel(choices, entries, image, place, trace)).collect();
        let cells = (0..palette.len()).map(Cell::whole).collect();
        Ok(Image::new(image.group, size, palette, cells))
    }

    /// The source pixel at a place that may lie in the border.
    fn source(self, choices: Choices, image: &Image, [x, y]: [i64; 2]) -> Cow<'_, Pixel> {
        let nearest = [x.clamp(0, image.width as i64 - 1), y.clamp(0, image.height as i64 - 1)];
        if nearest == [x, y] || self.modes.border_mode == gl::REPLICATE_BORDER {
            return image.pixel(nearest[0] as usize, nearest[1] as usize);
        }
        let components = self.modes.border_color.map(|given| choices.float(&Value::exact(given)));
        Cow::Owned(Pixel { components, trace: Trace::at(0) })
    }

    fn pixel(
        self,
        choices: Choices,
        filter: &Entries,
        image: &Image,
        (x, y): (usize, usize),
        mut trace: Trace,
    ) -> Pixel {
        let ((width, height), reduces) = (self.size(), self.modes.border_mode == gl::REDUCE);
        let start = |at: usize, side: usize| at as i64 - if reduces { 0 } else { side as i64 / 2 };
        let mut taps = Vec::new();
        for (n, m) in (0..height).flat_map(|m| (0..width).map(move |n| (n, m))) {
            let place = [start(x, width) + n as i64, start(y, height) + m as i64];
            let (source, weight) = (self.source(choices, image, place), filter.image.pixel(n, m));
            trace = trace.and(source.trace).and(weight.trace);
            taps.push((source, weight));
        }
        let centre = &taps[height / 2 * width + width / 2].0;
        let components = std::array::from_fn(|at| match filter.format.sources()[at] {
            Some(of) => {
                let product = |(source, weight): &(Cow<Pixel>, Cow<Pixel>)| {
                    choices.multiply(&source.components[at], &weight.components[of])
                };
                sum(choices, &taps.iter().map(product).collect::<Vec<_>>())
            }
            // The text does not say which pixel of a reduced image passes its component on.
            None if reduces => taps
                .iter()
                .fold(centre.components[at].computed(), |any, tap| any.or(&tap.0.components[at])),
            None => centre.components[at].computed(),
        });
        Pixel { components, trace }
    }
}
