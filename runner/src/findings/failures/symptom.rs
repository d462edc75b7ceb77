//! The kinds of wrong answer. Failures of two kinds are not taken for one fault without a trial.

use super::reproducer::Reproducer;
use crate::execution::{Fault, Flaw};
use pixelproof_oracle::{Rule, Symptom as Mismatch};
use pixelproof_reports::Status;
use serde::{Deserialize, Serialize};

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
    pub fn of(reproducer: &Reproducer) -> Self {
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
        match reproducer.failure.look.flaw {
            Flaw::Unclear => Self::Unclear,
            Flaw::Unwritten => Self::Unwritten,
            Flaw::Overflow => Self::Overflow,
            Flaw::Unclamped => Self::Unclamped,
            Flaw::Inexact => Self::Inexact,
            Flaw::Other => Self::Wrong,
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
