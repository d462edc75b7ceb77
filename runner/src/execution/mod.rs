//! Executing a script on a driver, beside an oracle that judges each answer.

pub(crate) mod detail;
mod evidence;
mod lesson;
mod link;
mod look;
mod numbering;
mod output;
mod plan;
mod run;
mod session;
pub(crate) mod sweep;
mod untouched;
mod verdict;
mod wire;

pub(crate) use evidence::{Evidence, Wrong, one};
pub(crate) use lesson::Lesson;
pub(crate) use link::{in_driver, is_in_driver, returns};
pub(crate) use look::Flaw;
pub(crate) use numbering::{case_at, case_count, default_position_of, position_of};
pub(crate) use plan::Plan;
pub use session::Session;
pub use verdict::{Failure, Fault, Options, Purpose, Stage, Verdict};
pub(crate) use wire::{SentCall, SentScript};
