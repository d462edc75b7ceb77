//! Joins the findings of merged shards as a whole run joins its causes. A shard alone may lack the
//! cause that another follows from, or have too few of a crowd.

use super::grouping::folding::fold;
use super::grouping::gist::Gist;
use pixelproof_reports::internal::{Finding, Results, Severity, united_findings};
use serde::Deserialize;
use serde_json::Value;
use std::collections::BTreeMap;

/// None if another release wrote them in a way that this one does not know.
fn gists(finding: &Finding) -> Vec<Gist> {
    // A gist borrows its names for good, as in a run they are constants.
    let stored: &'static [Value] = finding.causes.clone().leak();
    stored.iter().map(Gist::deserialize).collect::<Result<_, _>>().unwrap_or_default()
}

/// One of each name: that of the first case, as in a whole run, with the cases of all.
fn distinct(all: impl Iterator<Item = Gist>) -> Vec<Gist> {
    let mut by_name = BTreeMap::<String, Gist>::new();
    for gist in all {
        let (name, cases) = (gist.cause.name(), gist.cases);
        let gist = match by_name.remove(&name) {
            Some(other) => Gist {
                cases: cases.saturating_add(other.cases),
                ..std::cmp::min_by_key(other, gist, |it| it.origin.clone())
            },
            None => gist,
        };
        by_name.insert(name, gist);
    }
    by_name.into_values().collect()
}

pub(crate) fn rejoin(results: &mut Results) {
    let own: Vec<Vec<Gist>> = results.findings.iter().map(gists).collect();
    let all = distinct(own.iter().flatten().cloned());
    let knots = fold(&all);
    let mut renamed = BTreeMap::new();
    for (finding, own) in results.findings.iter_mut().zip(own) {
        let name = own.first().map(|gist| gist.cause.name());
        let Some(at) = all.iter().position(|gist| Some(gist.cause.name()) == name) else {
            continue;
        };
        let Some(knot) = knots.iter().find(|knot| knot.parts().any(|part| part == at)) else {
            continue;
        };
        renamed.insert(std::mem::replace(&mut finding.name, knot.name.clone()), knot.name.clone());
        finding.title = knot.title();
        if finding.severity != Severity::Damage {
            finding.severity = knot.gist.cause.severity();
        }
        if at != knot.head {
            // So that the head's reproducer stands for all.
            finding.origin.insert(0, '~');
        }
    }
    results.findings = united_findings(std::mem::take(&mut results.findings).into_iter());
    for blocker in results.cases.iter_mut().filter_map(|case| case.blocked_by.as_mut()) {
        renamed.get(blocker).into_iter().for_each(|name| blocker.clone_from(name));
    }
}
