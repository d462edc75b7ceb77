//! pixelproof's results, baselines and reports.
//!
//! The file formats are the stable interface, and the manual describes them. Of the Rust items,
//! only those shown in this documentation are stable.
#![forbid(unsafe_code)]

mod baseline;
mod results;
mod status;
mod text;

pub use baseline::{Baseline, BaselineError};
pub use status::{Outcome, Status};

/// What the `pixelproof` command shares with this crate. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::results::*;
    pub use crate::text::printable;
}
