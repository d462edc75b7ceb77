//! The levels that are derived from a base image (8.14.5).

use crate::images::image::Image;
use crate::images::pixel::Pixel;
use crate::numbers::arithmetic::largest;
use crate::numbers::trace::Trace;
use crate::numbers::value::Value;
use crate::state::texture_objects::Level;

/// The next smaller level, if there is one. No filter is prescribed, so only a component that is
/// the same throughout is known; filtering and storing it may each move it by a step.
pub(crate) fn reduced(level: &Level, trace: Trace) -> Option<Level> {
    if level.is_empty() || level.size == [1; 3] {
        return None;
    }
    let (image, size) = (&level.image, level.size.map(|side| (side / 2).max(1)));
    let texel = image.pixel(0, 0).map(|at, first| {
        let mut cells = (0..image.height).flat_map(|y| image.runs(y));
        let slack = 2.0 / largest(level.bits[at]);
        match cells.all(|(.., cell)| image.palette[cell.entries()[at]].components[at] == *first) {
            _ if !level.format.keeps()[at] => first.clone(),
            true => first.step(first.preferred, |low, high| (low - slack, high + slack)),
            false => Value::unspecified(),
        }
        .clamp(0.0, 1.0)
    });
    let texel = Pixel { trace: texel.trace.and(trace), ..texel };
    let image = Image::uniform(image.group, (size[0], size[1] * size[2]), texel);
    Some(Level { image, size, ..*level })
}
