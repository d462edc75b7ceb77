//! The jobs that judge a driver, and the record of what they found.

pub(crate) mod abridge;
pub(crate) mod batches;
pub(crate) mod check;
pub(crate) mod checkup;
pub(crate) mod fuzz;
mod history;
pub(crate) mod judged;
pub(crate) mod progress;
pub(crate) mod record;
mod repetition;
pub(crate) mod series;
pub(crate) mod suite;
pub(crate) mod sweep;
