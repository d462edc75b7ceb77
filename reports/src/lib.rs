//! pixelproof's results, baselines and reports.
//!
//! The file formats are the stable interface, and the manual describes them. Of the Rust items,
//! only those shown in this documentation are stable.
#![forbid(unsafe_code)]

mod analysis;
mod baseline;
mod formats;
mod merge;
mod picture;
mod results;
mod store;
mod text;
mod titles;

pub use baseline::{Baseline, BaselineError};
pub use results::{Outcome, Status};

/// What the `pixelproof` command shares with this crate. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::analysis::detail_text;
    pub use crate::baseline::{apply_baseline, known_findings};
    pub use crate::formats::{Diff, diff, full_summary, render_all, summary};
    pub use crate::merge::{merge, united_findings};
    pub use crate::picture::picture;
    pub use crate::results::*;
    pub use crate::store::{
        OutFolder, StoreError, load, parse, recall_findings, save, save_comparison,
    };
    pub use crate::text::printable;
    pub use crate::titles::*;
}
