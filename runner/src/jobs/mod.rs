//! The jobs that judge a driver, and the record of what they found.

pub(crate) mod fuzz;
pub(crate) mod progress;
pub(crate) mod record;
pub(crate) mod run;
pub(crate) mod sweep;
