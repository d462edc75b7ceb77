//! The results as each kind of reader takes them.

mod bug_text;
mod csv_files;
mod diff;
mod html;
mod junit;
mod known_findings;
mod markdown;
mod paths;
mod render;
mod reproducer;
mod terminal;

pub use diff::{Diff, diff};
pub(crate) use known_findings::{KNOWN_FINDINGS_HEADING, wrong_cases_by_finding};
pub(crate) use paths::{
    COMPARISON_FILES, FAILURES_CSV, FINDINGS_FOLDER, INDEX_HTML, JUNIT_XML, KNOWN_FINDINGS_CSV,
    REPORT_MD, RESULTS_CSV, RESULTS_JSON, RUN_FILES,
};
pub use render::render_all;
pub(crate) use render::{render_comparison, render_reports};
pub(crate) use reproducer::reproducers;
pub use terminal::{full_summary, summary};
