//! What the page shows of each finding.

use super::budget::Budget;
use super::grid::Grids;
use super::page::rendered;
use super::plot::Plot;
use crate::analysis::{FIRST_FINDINGS, Overview, find_rule};
use crate::formats::bug_text::bug_text;
use crate::formats::paths::{bug_text_path, c_path, script_path};
use crate::results::{Finding, Picture, RuleInfo};
use crate::text::file_stem;
use std::borrow::Cow;

pub(super) struct FindingView<'a> {
    pub finding: &'a Finding,
    /// Its position in the results, by which the cases refer to it.
    pub position: usize,
    /// How it stands against the baseline; empty if there is none.
    pub novelty: &'static str,
    /// It is among the few to fix first, whose evidence shows while it is closed.
    pub is_first: bool,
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
    pub text: Option<Cow<'a, str>>,
}

/// The fragment that opens a finding.
pub(super) fn anchor(finding: &Finding) -> String {
    format!("finding-{}", file_stem(&finding.name))
}

/// The findings by rank, but those that the baseline expects last.
pub(super) fn finding_views<'a>(overview: &Overview<'a>) -> Vec<FindingView<'a>> {
    let results = overview.results;
    let mut findings: Vec<_> = results.findings.iter().enumerate().collect();
    findings.sort_by_cached_key(|(at, _)| overview.is_expected(*at));
    let (mut scripts, mut programs, mut bug_texts, mut pictures) =
        (Budget::SCRIPTS, Budget::C_PROGRAMS, Budget::BUG_TEXTS, Budget::PICTURES);
    let view = |(position, finding): (usize, &'a Finding)| {
        let name = &finding.name;
        let script = Listing::new("Script", script_path(name), &finding.script, &mut scripts);
        let program = (finding.c_program.as_ref())
            .map(|program| Listing::new("C program", c_path(name), program, &mut programs));
        let text = bug_text(finding, results);
        let text =
            Listing::new("Text for a bug tracker", bug_text_path(name), text, &mut bug_texts);
        let picture = finding.picture.as_ref().and_then(picture_html);
        let unchanged = if results.has_baseline { "Expected" } else { "" };
        FindingView {
            finding,
            position,
            novelty: overview.change_of(position).map_or(unchanged, |it| it.novelty.word()),
            is_first: position < FIRST_FINDINGS && !results.has_baseline,
            rule: find_rule(&results.rules, &finding.detail.rule),
            picture: picture.filter(|html| pictures.admits(html.len())),
            listings: [Listing { is_open: true, ..script }, text]
                .into_iter()
                .chain(program)
                .collect(),
        }
    };
    findings.into_iter().map(view).collect()
}

impl<'a> Listing<'a> {
    fn new(
        title: &'static str,
        path: String,
        text: impl Into<Cow<'a, str>>,
        budget: &mut Budget,
    ) -> Self {
        let text = Some(text.into()).filter(|text| budget.admits_text(text));
        Self { title, path, is_open: false, text }
    }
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
