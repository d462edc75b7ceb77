//! A wrong answer beside the permitted ones, value by value.

use pixelproof_oracle::internal::{Group, Kind, Layout, Memory, Slot, Standing};
use pixelproof_oracle::{Expectation, Observation};
use std::borrow::Cow;

/// The value that stands for 1.0 in a slot.
pub(crate) fn one(slot: Slot) -> f64 {
    match slot.kind {
        Kind::Float => 1.0,
        Kind::Unsigned => ((1u64 << slot.bits) - 1) as f64,
        Kind::Signed => ((1u64 << (slot.bits - 1)) - 1) as f64,
    }
}

pub(crate) struct Evidence<'a> {
    pub expectation: Cow<'a, Expectation>,
    pub output: Cow<'a, [u8]>,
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
    /// Absent where the call has no output, or it was too large to keep.
    pub fn new(expectation: Cow<'a, Expectation>, output: Cow<'a, [u8]>) -> Option<Self> {
        let fits = !output.is_empty() && expectation.memory()?.bytes.len() == output.len();
        fits.then_some(Self { expectation, output })
    }

    pub fn observation(&self) -> Observation {
        let mut observation = self.expectation.blank();
        observation.output_mut()[..self.output.len()].copy_from_slice(&self.output);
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
        let size = layout.encoding.group_bits() / 8;
        let row = |y: usize| &memory.bytes[layout.slot(0, y, 0).offset..][..layout.width * size];
        let rows = 0..if layout.width == 0 { 0 } else { layout.height };
        rows.into_iter().all(|y| match y {
            0 => row(0).chunks(size).all(|group| group == &row(0)[..size]),
            _ => row(y) == row(0),
        })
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
            let groups = rows.flat_map(move |y| {
                let (left, bits) = (layout.slot(0, y, 0).offset, layout.encoding.group_bits());
                let group = move |x: usize| left + x * bits / 8..left + (x + 1) * bits / 8;
                let may_differ =
                    move |x: &usize| bits < 8 || self.output[group(*x)] != memory.bytes[group(*x)];
                (0..layout.width).filter(may_differ).map(move |x| (x, y))
            });
            groups.flat_map(move |(x, y)| (0..count).map(move |nth| [x, y, nth])).filter_map(
                move |spot| self.wrong_at(memory, spot, layout.slot(spot[0], spot[1], spot[2])),
            )
        })
    }

    fn wrong_at(&self, memory: &Memory, spot: [usize; 3], slot: Slot) -> Option<Wrong> {
        if slot.raw(&self.output) == slot.raw(&memory.bytes) {
            return None;
        }
        let (value, observed) = (memory.get(slot), slot.read(&self.output));
        let distance = |end: &f64| (end - observed).abs();
        let spans = value.spans().filter(|span| !span.disputed);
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
