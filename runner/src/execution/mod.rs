//! Executing a script on a driver, beside an oracle that judges each answer.

pub(crate) mod detail;
mod session;
pub(crate) mod sweep;
mod verdict;

pub(crate) use session::IN_DRIVER;
pub use session::Session;
pub use verdict::{Failure, Fault, Options, Verdict};
