//! Joins the shards of a run.

mod findings;
mod runs;
mod shards;
mod totals;

pub use findings::united_findings;
pub use runs::merge;
