//! How a wrong output looks. The worker says, since the runner would have to replay the script.

use super::evidence::{Evidence, Wrong, one};
use pixelproof_oracle::internal::{Group, Kind};
use pixelproof_oracle::{Call, Sink};
use serde::{Deserialize, Serialize};

/// So many wrong values tell it as well as all do.
const SAMPLE: usize = 256;
/// The most that a value is off, of its whole range, by another rounding or formula.
const SLIGHT: f64 = 1.0 / 60.0;

/// What the wrong values have in common.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Flaw {
    #[default]
    Unclear,
    Unwritten,
    Overflow,
    Unclamped,
    Inexact,
    Other,
}

/// The default is that of an output that was not kept.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Look {
    pub flaw: Flaw,
    /// The first colour channel that has a wrong value.
    pub channel: Option<usize>,
    /// All pixels of the image should be the same.
    pub is_flat: bool,
    /// Each wrong value should be zero.
    pub misses_only_zeros: bool,
}

impl Look {
    pub fn of(call: &Call, evidence: &Evidence) -> Self {
        let wrong: Vec<Wrong> = evidence.wrong_values().take(SAMPLE).collect();
        let format = evidence.image().map(|(layout, _)| layout.encoding.format);
        let channel = format
            .filter(|format| format.group == Group::Color && format.components.len() > 2)
            .and_then(|format| wrong.iter().map(|wrong| format.components[wrong.spot[2]]).min());
        let misses_only_zeros = !wrong.is_empty() && wrong.iter().all(|it| it.preferred == 0.0);
        let flaw = flaw(call, evidence, &wrong);
        Self { flaw, channel, is_flat: evidence.is_flat(), misses_only_zeros }
    }
}

fn flaw(call: &Call, evidence: &Evidence, wrong: &[Wrong]) -> Flaw {
    if matches!(call, Call::GetBufferSubData { .. } | Call::MapBuffer { .. }) {
        return Flaw::Unclear;
    }
    let is_fill = |fill: u8| evidence.output.iter().all(|byte| *byte == fill);
    let is_index = evidence.image().is_some_and(|(it, _)| it.encoding.format.is_index())
        && call.number("map").is_none();
    let all = |holds: fn(&Wrong) -> bool| !wrong.is_empty() && wrong.iter().all(holds);
    let is_left = |Wrong { slot, .. }: &Wrong, fill: u8| {
        slot.kind == Kind::Float
            && slot.bits == 32
            && evidence.output[slot.offset..][..4] == [fill; 4]
    };
    match call.sink() {
        // All zeros or all ones are also what a wrong answer may be.
        Some((_, Sink::Filled(fill @ (0 | 0xFF)))) if is_fill(fill) => Flaw::Unclear,
        Some((_, Sink::Filled(fill))) if is_fill(fill) => Flaw::Unwritten,
        // As a float, the fill is nearly zero.
        Some((_, Sink::Filled(fill @ 1..0xFF))) if wrong.iter().any(|it| is_left(it, fill)) => {
            Flaw::Other
        }
        _ if is_index => Flaw::Other,
        _ if all(overflows) => Flaw::Overflow,
        _ if all(is_unclamped) => Flaw::Unclamped,
        _ if all(is_near) => Flaw::Inexact,
        _ => Flaw::Other,
    }
}

fn overflows(wrong: &Wrong) -> bool {
    let is_top = wrong.preferred / one(wrong.slot) > 0.9999;
    wrong.slot.bits == 32 && wrong.slot.kind != Kind::Float && is_top && wrong.observed <= 0.0
}

fn is_unclamped(wrong: &Wrong) -> bool {
    wrong.observed < 0.0 && wrong.preferred == 0.0 && wrong.error() > 1e-3
        || wrong.slot.kind == Kind::Float && wrong.observed > 1.001 && wrong.preferred == 1.0
}

fn is_near(wrong: &Wrong) -> bool {
    let is_one_step = wrong.slot.kind != Kind::Float
        && wrong.slot.bits >= 4
        && (wrong.observed - wrong.nearest).abs() <= 1.0;
    is_one_step || wrong.error() <= SLIGHT
}
