//! From failing cases to findings: one for each fault of the driver.
//!
//! The plainest failure is investigated by experiments on the driver, which show what it needs.
//! That is its cause, and all failures that the cause explains are set aside with it. Each fault is
//! then explained with the oracle, given a small reproducer, and written up.

mod calls;
mod cause;
mod edits;
mod experiments;
mod explanations;
mod export;
mod failures;
mod finishing;
mod gather;
mod grouping;
mod ingredients;
mod rejoin;
mod write_up;

pub(crate) use failures::judged::{Judged, recall};
pub(crate) use failures::reproducer::Reproducer;
pub(crate) use gather::{gather, simplify};
pub(crate) use rejoin::rejoin;
