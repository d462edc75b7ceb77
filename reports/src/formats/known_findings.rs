//! `known-findings.csv`: a baseline of all that went wrong, under the names of its findings.

use super::csv_files::{name_field, to_csv};
use crate::baseline::FINDING_COMMENT;
use crate::results::{KnownFinding, Results, Status};
use crate::text::one_line;
use std::collections::{BTreeSet, HashMap};

pub(crate) const KNOWN_FINDINGS_HEADING: &str = "# A baseline written by pixelproof.";

/// Each case that warns or fails, once: under the finding that the run's own baseline gave it, or
/// under its own, or at the end under no name.
pub(crate) fn wrong_cases_by_finding(results: &Results) -> Vec<KnownFinding> {
    let wrong = results.cases.iter().filter(|case| case.status >= Status::Warn);
    let mut unclaimed: BTreeSet<&str> = wrong.map(|case| case.name.as_str()).collect();
    let found = results.findings.iter().map(|it| (&it.name, &it.title, &it.cases, true));
    let known = results.known.iter().map(|it| (&it.name, &it.title, &it.cases, false));
    let mut all: Vec<KnownFinding> = Vec::new();
    // What a baseline lists is named without trials, so the baseline's own names are the better.
    for (name, title, cases, is_found) in known.chain(found).filter(|it| !it.0.is_empty()) {
        let has_none = cases.is_empty();
        let cases = cases.iter().filter(|case| unclaimed.remove(case.as_str()));
        let mut cases: Vec<String> = cases.cloned().collect();
        match all.iter_mut().find(|earlier| earlier.name == *name) {
            Some(earlier) => earlier.cases.append(&mut cases),
            None if is_found && has_none || !cases.is_empty() => {
                all.push(KnownFinding { name: name.clone(), title: title.clone(), cases });
            }
            None => {}
        }
    }
    let cases = unclaimed.into_iter().map(str::to_owned).collect();
    all.push(KnownFinding { cases, ..KnownFinding::default() });
    all
}

pub(super) fn known_findings_csv(results: &Results) -> String {
    let wrong = results.cases.iter().filter(|case| case.status >= Status::Warn);
    let by_name: HashMap<&str, _> = wrong.map(|case| (case.name.as_str(), case)).collect();
    let mut text = format!("{KNOWN_FINDINGS_HEADING} Give a copy of it to --baseline.\n");
    for KnownFinding { name, title, mut cases } in wrong_cases_by_finding(results) {
        if !name.is_empty() {
            text += &format!("\n# {FINDING_COMMENT}{}: {}\n", one_line(&name), one_line(&title));
        } else if !cases.is_empty() {
            text += "\n# Of no named finding\n";
        }
        cases.sort();
        let cases = cases.iter().map(|name| by_name[name.as_str()]);
        text += &to_csv(cases.map(|case| [name_field(case), case.status.to_string()]));
    }
    text
}
