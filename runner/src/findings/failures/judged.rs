//! What the jobs hand over: a script's verdict, and the calls that show it.

use super::reproducer::Reproducer;
use crate::execution::Verdict;
use crate::workers::Worker;
use pixelproof_oracle::Rule;
use pixelproof_suites::Script;

/// A script's final verdict.
pub(crate) struct Judged {
    pub name: String,
    pub verdict: Verdict,
    /// The function that the script is about.
    pub subject: Option<&'static str>,
    /// The baseline lists it, and it fails as listed.
    pub is_expected: bool,
    /// It tries a helper call that the run's cases use, and is not itself one of them.
    pub is_probe: bool,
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
            is_expected: false,
            is_probe: false,
            reproducer: None,
            blame: None,
        }
    }

    pub fn new(name: impl Into<String>, script: &Script, verdict: Verdict, _: &Worker) -> Self {
        let reproducer = Reproducer::new(script, &verdict);
        Self { reproducer, ..Self::plain(name, verdict) }
    }

    /// The helper call that the script puts to the test, if that is what it is for.
    pub(in crate::findings) fn helper(&self) -> Option<&'static str> {
        self.subject.filter(|_| self.is_probe || self.name.starts_with("pixelproof.helper."))
    }
}
