//! The contents of `results.json`. Every other file derives from them.
#![allow(missing_docs)]

mod case;
mod detail;
mod finding;
mod run;
mod severity;
mod status;
mod sweep;

pub use case::CaseResult;
pub use detail::{Cell, Detail, Rows};
pub use finding::{Entry, Finding, KnownFinding, Picture, Swatch, rank};
pub use run::{Command, Coverage, DriverInfo, FORMAT, Fuzz, Results, RuleInfo, Shard};
pub use severity::Severity;
pub use status::{Outcome, Status};
pub use sweep::{Bin, Readback, Rounding, Sweep};
