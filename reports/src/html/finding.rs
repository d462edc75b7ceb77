//! What the page shows of each finding.

use super::budget::Budget;
use super::grid::Grids;
use super::plot::Plot;
use super::rendered;
use crate::file_name::file_stem;
use crate::overview::{Overview, find_rule};
use crate::reproducer::{c_path, script_path};
use crate::results::{Finding, Picture, RuleInfo};

pub(super) struct FindingView<'a> {
    pub finding: &'a Finding,
    /// Its position in the results, by which the cases refer to it.
    pub position: usize,
    pub is_expected: bool,
    pub rule: Option<&'a RuleInfo>,
    /// HTML.
    pub picture: Option<String>,
    pub listings: Vec<Listing<'a>>,
}

pub(super) struct Listing<'a> {
    pub title: &'static str,
    pub path: String,
    pub is_open: bool,
    /// Absent if the page has no room for it.
    pub text: Option<&'a str>,
}

/// The fragment that opens a finding.
pub(super) fn anchor(finding: &Finding) -> String {
    format!("finding-{}", file_stem(&finding.name))
}

/// The findings, those that the baseline expects last.
pub(super) fn finding_views<'a>(overview: &Overview<'a>) -> Vec<FindingView<'a>> {
    let mut findings: Vec<_> = overview.results.findings.iter().enumerate().collect();
    findings.sort_by_cached_key(|(_, finding)| overview.is_expected(finding));
    let (mut scripts, mut programs, mut pictures) =
        (Budget::SCRIPTS, Budget::C_PROGRAMS, Budget::PICTURES);
    let view = |(position, finding): (usize, &'a Finding)| {
        let script = Listing {
            title: "Script",
            path: script_path(&finding.name),
            is_open: true,
            text: Some(finding.script.as_str()).filter(|text| scripts.admits_text(text)),
        };
        let program = finding.c_program.as_deref().map(|program| Listing {
            title: "C program",
            path: c_path(&finding.name),
            is_open: false,
            text: Some(program).filter(|text| programs.admits_text(text)),
        });
        let picture = finding.picture.as_ref().and_then(picture_html);
        FindingView {
            finding,
            position,
            is_expected: overview.is_expected(finding),
            rule: find_rule(&overview.results.rules, &finding.detail.rule),
            picture: picture.filter(|html| pictures.admits(html.len())),
            listings: [script].into_iter().chain(program).collect(),
        }
    };
    findings.into_iter().map(view).collect()
}

fn picture_html(picture: &Picture) -> Option<String> {
    Some(match picture {
        Picture::Bits { expected, observed, owned } => {
            rendered(&Grids::of_bits(expected, observed, owned)?)
        }
        Picture::Pixels { width, pixels } => rendered(&Grids::of_pixels(*width, pixels)?),
        Picture::Table { entries } => rendered(&Plot::of_table(entries)?),
    })
}
