//! A wrong answer beside the permitted ones, value by value.

use super::reproducer::Reproducer;
use crate::findings::calls::image::one;
use pixelproof_oracle::internal::{Group, Layout, Memory, Slot, Standing};
use pixelproof_oracle::{Expectation, Observation, Profile};
use std::sync::Arc;

pub(crate) struct Evidence<'a> {
    pub expectation: Expectation,
    pub output: &'a [u8],
}

/// One value of an image or a table that is not permitted.
#[derive(Clone, Copy)]
pub(crate) struct Wrong {
    /// The column, the row and the position in the group.
    pub spot: [usize; 3],
    pub slot: Slot,
    /// The permitted value that is nearest to the observed one.
    pub nearest: f64,
    pub preferred: f64,
    pub observed: f64,
}

impl Wrong {
    /// The distance from a permitted value, where 1 is the whole range.
    pub fn error(&self) -> f64 {
        (self.observed - self.nearest).abs() / one(self.slot)
    }
}

impl<'a> Evidence<'a> {
    /// Absent where the failing call has no output, or it was too large to keep.
    pub fn of(reproducer: &'a Reproducer, profile: &Arc<Profile>) -> Option<Self> {
        let output = Some(&reproducer.failure.output).filter(|output| !output.is_empty())?;
        let (_, expectation) = reproducer.replay(&reproducer.calls, profile)?;
        (expectation.memory()?.bytes.len() == output.len()).then_some(Self { expectation, output })
    }

    pub fn observation(&self) -> Observation {
        let mut observation = self.expectation.blank();
        observation.output_mut()[..self.output.len()].copy_from_slice(self.output);
        observation
    }

    pub fn image(&self) -> Option<(&Layout, &Memory)> {
        self.expectation.layout().zip(self.expectation.memory())
    }

    /// Whether the right answer is an image of one colour.
    pub fn is_flat(&self) -> bool {
        let Some((layout, memory)) =
            self.image().filter(|(it, _)| it.encoding.format.group == Group::Color)
        else {
            return false;
        };
        let count = layout.encoding.format.components.len();
        let group = |x, y| (0..count).map(move |nth| layout.slot(x, y, nth).raw(&memory.bytes));
        (0..layout.height).all(|y| (0..layout.width).all(|x| group(x, y).eq(group(0, 0))))
    }

    pub fn wrong_values(&self) -> impl Iterator<Item = Wrong> {
        self.image().into_iter().flat_map(move |(layout, memory)| {
            let count = layout.encoding.format.components.len();
            let differs = move |y: &usize| {
                let ends = [layout.slot(0, *y, 0), layout.slot(layout.width - 1, *y, count - 1)];
                let row = ends[0].offset..ends[1].end();
                self.output[row.clone()] != memory.bytes[row]
            };
            let rows = (0..if layout.width == 0 { 0 } else { layout.height }).filter(differs);
            let groups = rows.flat_map(move |y| (0..layout.width).map(move |x| (x, y)));
            groups.flat_map(move |(x, y)| (0..count).map(move |nth| [x, y, nth])).filter_map(
                move |spot| self.wrong_at(memory, spot, layout.slot(spot[0], spot[1], spot[2])),
            )
        })
    }

    fn wrong_at(&self, memory: &Memory, spot: [usize; 3], slot: Slot) -> Option<Wrong> {
        if slot.raw(self.output) == slot.raw(&memory.bytes) {
            return None;
        }
        let (value, observed) = (memory.get(slot), slot.read(self.output));
        let distance = |end: &f64| (end - observed).abs();
        let spans = value.spans().iter().filter(|span| !span.disputed);
        let ends = spans.flat_map(|span| [span.low, span.high]);
        let nearest = ends.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let preferred = value.preferred();
        (value.judge(observed) != Standing::Permitted).then_some(Wrong {
            spot,
            slot,
            nearest,
            preferred,
            observed,
        })
    }
}
