//! The findings in the terminal: by rank, or with a baseline those that are not as it lists them.

use super::layout::{Lines, cut, folded};
use crate::analysis::{Change, FIRST_FINDINGS, Overview, severity_tally};
use crate::formats::paths::script_path;
use crate::results::Finding;
use crate::text::{counted, grouped};
use std::collections::BTreeSet;

const MOST_NAMES: usize = 3;

/// A finding, or a baseline's finding that the run does not have.
struct Item<'a> {
    /// With its number, from 1.
    finding: Option<(usize, &'a Finding)>,
    change: Option<&'a Change>,
}

/// The worst findings and a count of the others, in at most `room` lines.
pub(super) fn worst_findings(overview: &Overview, room: usize) -> Lines {
    let items = items(overview);
    let all: Lines = items.iter().take(room).flat_map(|item| item.lines(true)).collect();
    let lines = title(overview, &items, "Findings, the worst first:");
    if lines.len() + all.len() <= room {
        return [lines, all].concat();
    }
    let mut shown = BTreeSet::new();
    let mut lines = selection(overview, &items, &shown, 0);
    let mut with_evidence = 0;
    for at in order_of_need(overview, &items) {
        shown.insert(at);
        let wanted = with_evidence + usize::from(at == with_evidence && at < FIRST_FINDINGS);
        let forms = [wanted, with_evidence].map(|n| (n, selection(overview, &items, &shown, n)));
        let Some(form) = forms.into_iter().find(|(_, lines)| lines.len() <= room) else { break };
        (with_evidence, lines) = form;
    }
    lines
}

/// The first few, and then by turns the next in rank and the next that the scorecard refers to.
fn order_of_need(overview: &Overview, items: &[Item]) -> Vec<usize> {
    let rows = overview.scorecard.iter().flat_map(|scorecard| &scorecard.rows);
    let scored: BTreeSet<usize> = rows.flat_map(|row| row.findings.clone()).collect();
    let is_scored = |at: &usize| !overview.results.has_baseline && scored.contains(at);
    let first = FIRST_FINDINGS.min(items.len());
    let (scored, others): (Vec<usize>, Vec<usize>) = (first..items.len()).partition(is_scored);
    let mut turns: Vec<_> =
        others.into_iter().enumerate().chain(scored.into_iter().enumerate()).collect();
    turns.sort();
    (0..first).chain(turns.into_iter().map(|(_, at)| at)).collect()
}

/// The items at these positions, the first few with their evidence, and a count of the others.
fn selection(
    overview: &Overview,
    items: &[Item],
    shown: &BTreeSet<usize>,
    with_evidence: usize,
) -> Lines {
    let mut lines = title(overview, items, "Fix first:");
    for at in shown {
        if with_evidence > 0 && shown.range(..at).count() == with_evidence {
            lines.extend([String::new(), "Then:".into()]);
        }
        lines.extend(items[*at].lines(*at < with_evidence));
    }
    let others = items.iter().enumerate().filter(|(at, _)| !shown.contains(at));
    lines.extend(remainder(overview, &others.map(|(_, item)| item).collect::<Vec<_>>()));
    lines
}

/// Every finding with its evidence, those that the baseline expects too.
pub(super) fn all_findings(overview: &Overview) -> Lines {
    let items = items(overview);
    let mut lines = title(overview, &items, "Findings, the worst first:");
    lines.extend(items.iter().flat_map(Item::all_lines));
    let expected = numbered(overview).filter(|(number, _)| overview.is_expected(number - 1));
    let expected = expected.flat_map(|it| Item { finding: Some(it), change: None }.all_lines());
    let expected: Lines = expected.collect();
    lines.extend((!expected.is_empty()).then(|| "As the baseline lists them:".into()));
    [lines, expected].concat()
}

fn numbered<'a>(overview: &Overview<'a>) -> impl Iterator<Item = (usize, &'a Finding)> + use<'a> {
    (1..).zip(&overview.results.findings)
}

fn items<'a>(overview: &'a Overview) -> Vec<Item<'a>> {
    let results = overview.results;
    if !results.has_baseline {
        return numbered(overview).map(|it| Item { finding: Some(it), change: None }).collect();
    }
    let item = |change: &'a Change| Item {
        finding: change.position.map(|at| (at + 1, &results.findings[at])),
        change: Some(change),
    };
    overview.changes.iter().map(item).collect()
}

fn title(overview: &Overview, items: &[Item], usual: &str) -> Lines {
    match items {
        [] => Vec::new(),
        _ if overview.results.has_baseline => vec!["Against the baseline:".into()],
        _ => vec![usual.into()],
    }
}

fn remainder(overview: &Overview, items: &[&Item]) -> Lines {
    if items.is_empty() {
        return vec!["  --verbose prints the evidence of each.".into()];
    }
    let what = match overview.results.has_baseline {
        true => counted(items.len(), "more change"),
        false => {
            let findings = items.iter().filter_map(|item| Some(item.finding?.1));
            format!("{} more: {}", grouped(items.len()), severity_tally(findings))
        }
    };
    let how = "  --verbose prints them all. findings/ has a reproducer and a bug report for each.";
    vec![cut("  and ", &what), how.into()]
}

impl Item<'_> {
    fn lead(&self) -> String {
        let novelty = self.change.map(|change| format!("  {:7}", change.novelty.word()));
        let (number, label) = match self.finding {
            Some((number, finding)) => (format!("#{number}"), finding.label()),
            None => Default::default(),
        };
        format!("{}{number:>4} {label:14}", novelty.unwrap_or_default())
    }

    fn headline(&self) -> Lines {
        let text = match (self.change, self.finding) {
            (Some(change), _) => format!("{} ({})", change.title, change.how),
            (None, Some((_, finding))) => format!("{} ({})", finding.title, finding.extent()),
            (None, None) => String::new(),
        };
        folded(&self.lead(), &text)
    }

    fn lines(&self, with_evidence: bool) -> Lines {
        let mut lines = self.headline();
        if let Some((_, finding)) = self.finding.filter(|_| with_evidence) {
            let indent = " ".repeat(self.lead().len());
            lines.extend(finding.scope(MOST_NAMES).map(|scope| cut(&indent, &scope)));
            lines.push(cut(&indent, &finding.gist()));
            lines.push(indent + &script_path(&finding.name));
        }
        lines
    }

    fn all_lines(&self) -> Lines {
        let mut lines = self.headline();
        if let Some((_, finding)) = self.finding {
            let indent = " ".repeat(self.lead().len());
            let texts = (finding.scope(usize::MAX).into_iter())
                .chain([finding.gist(), format!("rule {}", finding.detail.rule)])
                .chain(finding.caveats().into_iter().map(str::to_owned))
                .chain([script_path(&finding.name)]);
            lines.extend(texts.flat_map(|text| folded(&indent, &text)));
        }
        lines
    }
}
