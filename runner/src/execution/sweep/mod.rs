//! Judging a portion of a sweep's inputs.

pub(crate) mod judge;
mod tally;

pub(crate) use tally::{BINS, Tally, run};
pub use tally::{Input, Portion};
