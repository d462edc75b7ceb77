//! The failures that a driver is known to have.

mod apply;
mod listing;
mod records;

pub use apply::{apply_baseline, known_findings};
pub(crate) use listing::FINDING_COMMENT;
pub use listing::{Baseline, BaselineError};
