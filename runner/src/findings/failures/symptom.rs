//! The kinds of wrong answer. Failures of two kinds are not taken for one fault without a trial.

use super::evidence::{Evidence, Wrong};
use super::reproducer::Reproducer;
use crate::execution::Fault;
use crate::findings::calls::image::one;
use pixelproof_oracle::internal::Kind;
use pixelproof_oracle::{Call, Rule, Sink, Symptom as Mismatch};
use pixelproof_reports::Status;
use serde::{Deserialize, Serialize};

/// The most that a value is off, of its whole range, by another rounding or formula.
const SLIGHT: f64 = 1.0 / 60.0;

/// In the order in which failures are investigated: an early one often causes the later ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Symptom {
    /// A legal call raises an error.
    Refuses,
    /// The output is as it was before the call.
    Unwritten,
    /// Values or bits are wrong, in none of the narrower ways.
    Wrong,
    /// Values are wrong, and there is nothing to tell in which way.
    Unclear,
    /// The values are right, and bytes outside the output have been written.
    Overruns,
    /// Each wrong value is near a permitted one.
    Inexact,
    /// Each wrong value should be the greatest 32-bit integer.
    Overflow,
    /// Each wrong value lies beyond the end of the range that it should be at.
    Unclamped,
    /// A call that breaks this rule does not raise its error.
    Accepts(Rule),
    /// An illegal call writes its output.
    Writes,
    Disputed,
    Crash,
    Hang,
}

impl Symptom {
    pub fn of(reproducer: &Reproducer, evidence: Option<&Evidence>, wrong: &[Wrong]) -> Self {
        let last = &reproducer.calls[reproducer.last()];
        match reproducer.failure.fault {
            Fault::Crash => return Self::Crash,
            Fault::Timeout => return Self::Hang,
            _ if reproducer.status == Status::Warn => return Self::Disputed,
            Fault::Mismatch(Mismatch::SpuriousError) => return Self::Refuses,
            Fault::Mismatch(Mismatch::MissingError | Mismatch::WrongError) => {
                return Self::Accepts(reproducer.rule());
            }
            _ if reproducer.rule() == Rule::ErrorMemory => return Self::Writes,
            Fault::Mismatch(Mismatch::StrayWrite) if reproducer.rule() == Rule::MemoryBounds => {
                return Self::Overruns;
            }
            _ if last.returns_value() && !last.returns_memory() => return Self::Wrong,
            _ => {}
        }
        let is_buffer = matches!(last, Call::GetBufferSubData { .. } | Call::MapBuffer { .. });
        let Some(evidence) = evidence.filter(|_| !is_buffer) else { return Self::Unclear };
        let is_fill = |fill: u8| evidence.output.iter().all(|byte| *byte == fill);
        let is_index = evidence.image().is_some_and(|(it, _)| it.encoding.format.is_index())
            && last.number("map").is_none();
        let all = |holds: fn(&Wrong) -> bool| !wrong.is_empty() && wrong.iter().all(holds);
        let is_left = |Wrong { slot, .. }: &Wrong, fill: u8| {
            slot.kind == Kind::Float
                && slot.bits == 32
                && evidence.output[slot.offset..][..4] == [fill; 4]
        };
        match last.sink() {
            // All zeros or all ones are also what a wrong answer may be.
            Some((_, Sink::Filled(fill @ (0 | 0xFF)))) if is_fill(fill) => Self::Unclear,
            Some((_, Sink::Filled(fill))) if is_fill(fill) => Self::Unwritten,
            // As a float, the fill is nearly zero.
            Some((_, Sink::Filled(fill @ 1..0xFF))) if wrong.iter().any(|it| is_left(it, fill)) => {
                Self::Wrong
            }
            _ if is_index => Self::Wrong,
            _ if all(overflows) => Self::Overflow,
            _ if all(is_unclamped) => Self::Unclamped,
            _ if all(is_near) => Self::Inexact,
            _ => Self::Wrong,
        }
    }

    pub fn is_of_values(self) -> bool {
        (Self::Unwritten..=Self::Unclamped).contains(&self)
    }

    pub fn is_of_illegal_call(self) -> bool {
        matches!(self, Self::Accepts(_) | Self::Writes)
    }

    pub fn is_death(self) -> bool {
        self >= Self::Crash
    }

    /// Whether two failures may be wrong in the same way.
    pub fn agrees(self, other: Self) -> bool {
        let is_unclear = self == Self::Unclear || other == Self::Unclear;
        self == other || is_unclear && self.is_of_values() && other.is_of_values()
    }

    /// The end of a finding's name.
    pub fn word(self) -> String {
        match self {
            Self::Accepts(rule) => {
                format!("accepts_{}", rule.id().trim_start_matches("error.").replace('.', "_"))
            }
            Self::Unclear => Self::Wrong.word(),
            Self::Writes => "writes_on_error".into(),
            _ => format!("{self:?}").to_lowercase(),
        }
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
