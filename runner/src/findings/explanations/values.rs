//! Explanations of the form "the answer is the right one, moved or changed like this".

use crate::execution::{Evidence, Wrong, one};
use crate::findings::ingredients::ingredient::CHANNELS;
use pixelproof_oracle::internal::{Group, Kind, Layout, Memory, Slot, Standing, Type};
use pixelproof_reports::internal::Deed;

/// Larger outputs are not searched for a pattern.
const MOST_VALUES: usize = 1 << 14;
/// Fewer wrong values fit too many patterns by chance.
const FEWEST_VALUES: usize = 2;

/// The part of an image that has the wrong values.
struct Region<'a> {
    layout: &'a Layout,
    memory: &'a Memory,
    output: &'a [u8],
    wrong: Vec<Wrong>,
    low: [usize; 2],
    high: [usize; 2],
}

impl Region<'_> {
    fn slot(&self, [x, y, nth]: [usize; 3]) -> Option<Slot> {
        (x < self.layout.width && y < self.layout.height).then(|| self.layout.slot(x, y, nth))
    }

    /// Whether each wrong value is permitted in the place that `moved` gives, and at least half of
    /// those places are in the image.
    fn is_moved(&self, moved: impl Fn([usize; 3]) -> [usize; 3]) -> bool {
        let fits = |wrong: &Wrong| {
            let other = self.slot(moved(wrong.spot))?;
            let level = wrong.observed * one(other) / one(wrong.slot);
            Some(self.memory.get(other).judge(level) == Standing::Permitted)
        };
        let answers: Vec<bool> = self.wrong.iter().filter_map(fits).collect();
        // Black is permitted in too many places to tell where it came from.
        let lit = self.wrong.iter().filter(|wrong| wrong.observed != 0.0).count();
        lit >= FEWEST_VALUES && 2 * answers.len() >= self.wrong.len() && !answers.contains(&false)
    }

    /// Whether each wrong value is permitted once `undo` has been applied to it.
    fn is_changed(&self, undo: impl Fn(&Wrong) -> f64) -> bool {
        self.wrong.iter().all(|it| self.memory.get(it.slot).judge(undo(it)) == Standing::Permitted)
    }

    fn movement(&self) -> Option<Deed> {
        let format = self.layout.encoding.format;
        let count = format.components.len();
        let name = |nth: usize| *CHANNELS.get(format.components[nth]).unwrap_or(&"luminance");
        let mut pairs = (0..count).flat_map(|a| (a + 1..count).map(move |b| (a, b)));
        let exchanged = pairs.find(|(a, b)| {
            let other = |nth| {
                if nth == *a {
                    *b
                } else if nth == *b {
                    *a
                } else {
                    nth
                }
            };
            let is_touched = |nth: usize| self.wrong.iter().any(|it| it.spot[2] == nth);
            is_touched(*a) && is_touched(*b) && self.is_moved(|[x, y, nth]| [x, y, other(nth)])
        });
        if let Some((a, b)) = exchanged {
            return Some(Deed::Exchanges(name(a), name(b)));
        }
        let [across, up] = [0, 1].map(|axis| self.low[axis] + self.high[axis]);
        if self.is_moved(|[x, y, nth]| [x, up - y, nth]) {
            return Some(Deed::FlipsRows);
        } else if self.is_moved(|[x, y, nth]| [across - x, y, nth]) {
            return Some(Deed::MirrorsRows);
        } else if self.layout.encoding.ty == Type::BITMAP
            && self.is_moved(|[x, y, nth]| [x ^ 7, y, nth])
        {
            return Some(Deed::ReversesBits);
        } else if self.is_moved(|[x, _, nth]| [x, self.low[1].saturating_sub(1), nth]) {
            return Some(Deed::RepeatsRow);
        }
        let steps =
            [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1), (2, 0), (-2, 0), (0, 2), (0, -2)];
        let shift = steps.into_iter().find(|(right, up): &(isize, isize)| {
            self.is_moved(|[x, y, nth]| {
                [x.wrapping_add_signed(-right), y.wrapping_add_signed(-up), nth]
            })
        });
        shift.map(|(right, up)| Deed::Shifts { right, up })
    }

    fn change(&self) -> Option<Deed> {
        let swapped = |it: &Wrong| Slot { swapped: !it.slot.swapped, ..it.slot }.read(self.output);
        let as_float = |it: &Wrong| Slot { kind: Kind::Float, ..it.slot }.read(self.output);
        let first = self.wrong[0];
        let is_constant = self.wrong.iter().all(|it| it.observed == first.observed);
        // Of black and white, each wrong one is the other, so it takes a whole area to show that.
        let area = (self.high[0] - self.low[0] + 1) * (self.high[1] - self.low[1] + 1);
        let pixels = self.wrong.chunk_by(|a, b| a.spot[..2] == b.spot[..2]).count();
        let is_graded = pixels >= area.max(8)
            || self.wrong.iter().any(|it| it.observed != 0.0 && it.observed != one(it.slot));
        // Small values are in such a ratio by chance.
        let is_scaled = |factor: f64| {
            let fits = |it: &Wrong| (it.observed / it.preferred / factor - 1.0).abs() < 0.01;
            (self.wrong.len() > FEWEST_VALUES || first.slot.bits >= 16)
                && self.wrong.iter().all(fits)
        };
        if first.slot.bits == 32
            && first.slot.kind != Kind::Float
            && first.observed > 1e6
            && self.is_changed(as_float)
        {
            Some(Deed::FloatBits)
        } else if first.slot.size > 1 && !is_constant && self.is_changed(swapped) {
            Some(Deed::SwapsBytes)
        } else if !is_constant && is_graded && self.is_changed(|it| one(it.slot) - it.observed) {
            Some(Deed::Inverts)
        } else if is_scaled(0.5) {
            Some(Deed::Halves)
        } else if is_scaled(2.0) {
            Some(Deed::Doubles)
        } else {
            None
        }
    }

    /// Where all that is wrong is the last row, column or entry, and nothing was put there.
    fn omission(&self, is_table: bool) -> Option<Deed> {
        let is_blank = |it: &Wrong| it.observed == 0.0 || self.output[it.slot.offset] == 0xA5;
        let is_last = |axis: usize| {
            let beyond = |it: &Wrong| {
                let mut spot = it.spot;
                spot[axis] += 1;
                self.slot(spot).is_none_or(|slot| slot.read(&self.memory.bytes) == 0.0)
            };
            self.low[axis] == self.high[axis] && self.low[axis] > 0 && self.wrong.iter().all(beyond)
        };
        let is_line = |axis: usize| is_last(axis) && self.low[1 - axis] < self.high[1 - axis];
        let part = match () {
            _ if !self.wrong.iter().all(is_blank) => return None,
            _ if is_table && is_last(0) => "entry",
            _ if is_line(1) => "row",
            _ if is_line(0) => "column",
            _ => return None,
        };
        Some(Deed::OmitsLast(part))
    }
}

fn region<'a>(evidence: &'a Evidence) -> Option<Region<'a>> {
    let (layout, memory) = evidence.image()?;
    let wrong: Vec<Wrong> = evidence.wrong_values().take(MOST_VALUES).collect();
    let axis = |axis: usize| wrong.iter().map(move |it| it.spot[axis]);
    let (low, high) = ([axis(0).min()?, axis(1).min()?], [axis(0).max()?, axis(1).max()?]);
    Some(Region { layout, memory, output: &evidence.output, wrong, low, high })
}

/// The pattern that all wrong values follow.
pub(super) fn pattern(evidence: &Evidence, is_table: bool) -> Option<Deed> {
    let region = region(evidence)?;
    region.change().or_else(|| region.movement()).or_else(|| region.omission(is_table))
}

/// How values that are nearly right are off.
pub(super) fn inexactness(evidence: &Evidence) -> Option<Deed> {
    let Region { wrong, .. } = region(evidence)?;
    let worst = wrong.iter().map(Wrong::error).fold(0.0, f64::max);
    let is_low = |it: &Wrong| it.observed < it.nearest;
    let is_low = match wrong.iter().filter(|it| is_low(it)).count() {
        _ if wrong.len() < 2 * FEWEST_VALUES => None,
        0 => Some(false),
        low => (low == wrong.len()).then_some(true),
    };
    let is_at_ends = wrong.iter().all(|it| it.preferred == 0.0 || it.preferred == one(it.slot));
    Some(match is_at_ends {
        true => Deed::MissesEnds,
        false => Deed::Inexact { bits: (-worst.log2()).floor().clamp(1.0, 31.0) as u8, is_low },
    })
}

/// The colour channels that have wrong values, where others have none.
pub(super) fn wrong_channels(evidence: &Evidence) -> Option<Vec<&'static str>> {
    let Region { layout, wrong, .. } = region(evidence)?;
    let format = Some(layout.encoding.format).filter(|it| it.group == Group::Color)?;
    let is_wrong =
        |channel: &usize| wrong.iter().any(|it| format.components[it.spot[2]] == *channel);
    let channels: Vec<&str> = (0..4).filter(is_wrong).map(|channel| CHANNELS[channel]).collect();
    (format.components.len() > 2 && (1..=2).contains(&channels.len())).then_some(channels)
}

pub(super) fn is_all_zero(evidence: &Evidence) -> bool {
    region(evidence).is_some_and(|it| {
        it.wrong.len() > FEWEST_VALUES && it.wrong.iter().all(|it| it.observed == 0.0)
    })
}
