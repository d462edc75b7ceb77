//! What the jobs hand over: a script's verdict, and the calls that show it.

use super::reproducer::Reproducer;
use crate::execution::{Verdict, case_at};
use pixelproof_oracle::Rule;
use pixelproof_reports::internal::KnownFinding;
use pixelproof_suites::Script;
use std::collections::HashMap;
use std::sync::Arc;

/// A script's final verdict.
pub(crate) struct Judged {
    pub name: String,
    pub verdict: Verdict,
    /// The function that the script is about.
    pub subject: Option<&'static str>,
    /// Its position among the named cases, if it is one.
    pub position: Option<usize>,
    /// The baseline lists it, and it fails as listed.
    pub is_expected: bool,
    /// It tries a helper call that the run's cases use, and is not itself one of them.
    pub is_probe: bool,
    /// The name and the title of the finding that the baseline lists it under.
    pub known: Option<Arc<[String; 2]>>,
    pub reproducer: Option<Reproducer>,
    /// What it turned out to break, once findings have been gathered.
    pub blame: Option<Blame>,
}

/// The rule that a failure breaks, the function that breaks it, and the finding that says so.
#[derive(Clone, Copy)]
pub(crate) struct Blame {
    pub rule: Rule,
    pub function: &'static str,
    /// Its position among the findings.
    pub finding: usize,
}

impl Judged {
    /// A verdict that needs no finding.
    pub fn plain(name: impl Into<String>, verdict: Verdict) -> Self {
        Self {
            name: name.into(),
            verdict,
            subject: None,
            position: None,
            is_expected: false,
            is_probe: false,
            known: None,
            reproducer: None,
            blame: None,
        }
    }

    pub fn new(name: impl Into<String>, script: &Script, mut verdict: Verdict) -> Self {
        let reproducer = Reproducer::new(script, &verdict);
        // The reproducer has them, and a broken driver has many thousand failures.
        verdict.failure.iter_mut().for_each(|failure| failure.closing = Vec::new());
        Self { reproducer, ..Self::plain(name, verdict) }
    }

    /// Whether it is a case in which some driver is known to stray in its heap. What a trial of it
    /// shows is chance, and may spoil the trials after it.
    pub(in crate::findings) fn is_fragile(&self) -> bool {
        self.position.is_some_and(|position| case_at(position).needs_own_process())
    }

    /// The helper call that the script has shown to be broken.
    pub(in crate::findings) fn helper(&self) -> Option<&'static str> {
        self.subject.filter(|_| self.verdict.is_condemned)
    }
}

/// Tells each listed failure which finding the baseline has it under.
pub(crate) fn recall(judged: &mut [Judged], known: &[KnownFinding]) {
    let mut by_case = HashMap::new();
    for finding in known.iter().filter(|finding| !finding.name.is_empty()) {
        let heading = Arc::new([finding.name.clone(), finding.title.clone()]);
        by_case.extend(finding.cases.iter().map(|case| (case.as_str(), Arc::clone(&heading))));
    }
    for judged in judged.iter_mut().filter(|judged| judged.is_expected) {
        judged.known = by_case.get(judged.name.as_str()).cloned();
    }
}
