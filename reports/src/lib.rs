//! pixelproof's results, baselines and reports.
//!
//! The file formats are the stable interface, and the manual describes them. Of the Rust items,
//! only those shown in this documentation are stable.
#![forbid(unsafe_code)]

mod baseline;
mod case_result;
mod csv_files;
mod detail;
mod diff;
mod file_name;
mod html;
mod junit;
mod load;
mod markdown;
mod matrix;
mod measurement;
mod merge;
mod mismatch;
mod numbers;
mod overview;
mod render;
mod reproducer;
mod results;
mod save;
mod severity;
mod status;
mod store_error;
mod summary;
mod text;
mod titles;

pub use baseline::{Baseline, BaselineError};
pub use status::{Outcome, Status};

/// What the `pixelproof` command shares with this crate. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::case_result::CaseResult;
    pub use crate::detail::{Cell, Detail, Rows};
    pub use crate::diff::{Diff, diff};
    pub use crate::load::{load, parse};
    pub use crate::merge::merge;
    pub use crate::mismatch::detail_text;
    pub use crate::render::render_all;
    pub use crate::results::*;
    pub use crate::save::{save, save_comparison};
    pub use crate::severity::Severity;
    pub use crate::store_error::StoreError;
    pub use crate::summary::summary;
    pub use crate::text::printable;
    pub use crate::titles::*;
}
