//! Puts the summary's sections together, on one screen or in full.

use super::findings::{all_findings, worst_findings};
use super::layout::Lines;
use super::sections::{self, Room};
use crate::analysis::Overview;
use crate::results::Results;

/// The command adds one line, which says where the report is.
const SCREEN_LINES: usize = 49;
/// A title, a finding with its evidence, and the count of the others.
const FEWEST_FINDING_LINES: usize = 10;

/// The run on one screen of 100 columns: the driver, the verdict, the scorecard, the worst
/// findings and how to see the rest. Its last line has the counts.
pub fn summary(results: &Results) -> String {
    let overview = Overview::new(results);
    let top = [sections::heading(&overview, Room::SCREEN), sections::scorecard(&overview)];
    let end = sections::ending(&overview);
    let mut room =
        SCREEN_LINES.saturating_sub(top.iter().chain([&end]).map(height).sum::<usize>() - 1);

    let needed = height(&worst_findings(&overview, FEWEST_FINDING_LINES));
    let (mut shown, mut is_all_shown) = (Vec::new(), true);
    for section in sections::others(&overview, Room::SCREEN) {
        // One line is kept to say that a section is left out.
        if height(&section) + needed < room {
            room -= height(&section);
            shown.push(section);
        } else if !section.is_empty() {
            is_all_shown = false;
        }
    }
    let findings = worst_findings(&overview, room.saturating_sub(1 + usize::from(!is_all_shown)));
    let hint = (!is_all_shown).then(|| "There is more than fits here; --verbose prints it.".into());
    let end = hint.into_iter().chain(end).collect();
    joined(top.into_iter().chain([findings]).chain(shown).chain([end]))
}

/// [`summary`] with nothing left out.
pub fn full_summary(results: &Results) -> String {
    let overview = Overview::new(results);
    let top = [
        sections::heading(&overview, Room::UNLIMITED),
        sections::scorecard(&overview),
        all_findings(&overview),
    ];
    let others = sections::others(&overview, Room::UNLIMITED);
    joined(top.into_iter().chain(others).chain([sections::ending(&overview)]))
}

/// With the empty line that follows it.
fn height(section: &Lines) -> usize {
    section.len() + usize::from(!section.is_empty())
}

fn joined(sections: impl Iterator<Item = Lines>) -> String {
    let sections = sections.filter(|lines| !lines.is_empty());
    sections.map(|lines| lines.join("\n") + "\n").collect::<Vec<_>>().join("\n")
}
