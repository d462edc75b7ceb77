//! One driver's page.

use super::cases::cases_json;
use super::finding::{FindingView, anchor, finding_views};
use super::page::{SCRIPT, STYLE, grade_class, outcome_class, rendered, status_class};
use super::plot::Plot;
use crate::analysis::{ASPECT_HEADINGS, Overview, severity_tally};
use crate::results::{Coverage, Results, Sweep};
use crate::text::{clipped, counted, grouped};
use askama::Template;

const MOST_FINDING_LINKS: usize = 6;
const MOST_NAMES: usize = 40;

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    results: &'a Results,
    overview: &'a Overview<'a>,
    findings: Vec<FindingView<'a>>,
    cases_json: String,
}

pub(crate) fn report(overview: &Overview) -> String {
    let results = overview.results;
    let (findings, cases_json) = (finding_views(overview), cases_json(overview));
    rendered(&Page { results, overview, findings, cases_json })
}

impl Page<'_> {
    /// What the reader should know beside the renderer's name.
    fn facts(&self) -> Vec<(&'static str, String)> {
        let results = self.results;
        let facts = [
            ("Version", results.driver.version.clone()),
            ("Vendor", results.driver.vendor.clone()),
            ("Driver", results.driver.name.clone()),
            ("Filter", results.selection()),
            ("Shards", results.shard_list()),
            ("Fuzz", results.fuzz_totals().unwrap_or_default()),
        ];
        facts.into_iter().filter(|(_, value)| !value.is_empty()).collect()
    }

    /// The fragment that opens the finding at this position.
    fn anchor_at(&self, position: &usize) -> String {
        anchor(&self.results.findings[*position])
    }

    fn plots(&self, sweep: &Sweep) -> Vec<Plot> {
        sweep.readbacks.iter().filter_map(Plot::of_readback).collect()
    }

    /// A badge's class and word.
    fn standing(&self, coverage: &Coverage) -> (&'static str, String) {
        match (coverage.cases, coverage.failures) {
            (0, 0) => ("skip", "Not run".into()),
            (_, 0) => ("pass", "None".into()),
            (_, failures) => ("fail", grouped(failures)),
        }
    }
}
