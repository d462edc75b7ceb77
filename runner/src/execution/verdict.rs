//! What running one script gives, and how it is asked for.

use super::look::Look;
use super::output::Output;
use super::wire;
use pixelproof_oracle::internal::{Functions, Rules, Window};
use pixelproof_oracle::{Call, Symptom};
use pixelproof_reports::Status;
use pixelproof_reports::internal::Detail;
use pixelproof_suites::Script;
use serde::{Deserialize, Serialize};

/// How a script went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[allow(missing_docs)]
pub enum Fault {
    Mismatch(Symptom),
    /// The script's own `=>` does not hold, though the oracle is content.
    Literal,
    Crash,
    Timeout,
}

/// The first thing that went wrong. Positions count the script's calls and then its closing ones.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[allow(missing_docs)]
pub struct Failure {
    pub fault: Fault,
    pub position: usize,
    /// The call that applied the broken rule.
    pub culprit: usize,
    pub rules: Rules,
    /// The column, the row and the component of the first wrong value in an image.
    pub spot: Option<[usize; 3]>,
    /// A transfer mode was set when the failing call was made.
    pub under_transfer: bool,
    /// The failing call should have given an image of zeros, but for an alpha that was right.
    pub expects_black: bool,

    pub detail: Detail,
    /// What each glGetError up to here returned.
    pub errors: Vec<u32>,
    /// What the failing call wrote, if that is little or [`Options::evidence`] asks for it.
    pub(crate) output: Output,
    pub(crate) look: Look,
    /// The calls up to the failing one that were not the script's own.
    #[serde(with = "wire::calls")]
    pub closing: Vec<Call>,
}

impl Failure {
    /// A failure of the call at `position`, with no evidence yet.
    pub(crate) fn new(fault: Fault, position: usize, detail: Detail) -> Self {
        Self {
            fault,
            position,
            culprit: position,
            rules: Rules::default(),
            spot: None,
            under_transfer: false,
            expects_black: false,
            detail,
            errors: Vec::new(),
            output: Output::default(),
            look: Look::default(),
            closing: Vec::new(),
        }
    }

    /// The calls that were sent for `script`, of which the last shows the failure.
    pub(crate) fn calls(&self, script: &Script) -> Vec<Call> {
        let own = script.calls().take(self.position + 1 - self.closing.len());
        own.chain(&self.closing).cloned().collect()
    }
}

/// The result of one script.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[allow(missing_docs)]
pub struct Verdict {
    pub status: Status,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub failure: Option<Box<Failure>>,
    /// The rules that were put to the test, and the functions called.
    pub rules: Rules,
    pub functions: Functions,
    /// No other script had run in the context.
    pub was_alone: bool,
    pub seconds: f64,
    /// It passes, but once it went wrong as `note` and `failure` say.
    #[serde(skip)]
    pub is_flaky: bool,
    /// It is a probe's, and has shown that the probe's subject is broken.
    #[serde(skip)]
    pub is_condemned: bool,
    /// It ran without glGetError, which does not work on this driver.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_blind_to_errors: bool,
    /// For a Skip, the probe of the broken helper that leaves no way to see the subject.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub blocker: Option<usize>,
    /// The probes of broken helpers that it had to reckon with, if no earlier verdict has told.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub avoided: Vec<usize>,
}

impl Verdict {
    pub(crate) fn new(status: Status, note: Option<String>) -> Self {
        Self {
            status,
            note,
            failure: None,
            rules: Rules::default(),
            functions: Functions::default(),
            was_alone: false,
            seconds: 0.0,
            is_flaky: false,
            is_condemned: false,
            is_blind_to_errors: false,
            blocker: None,
            avoided: Vec::new(),
        }
    }

    pub(crate) fn skip(reason: impl ToString) -> Self {
        Self::new(Status::Skip, Some(reason.to_string()))
    }

    /// Whether a new context that was asked for is still owed, as none has been made for a Skip.
    pub(crate) fn leaves_context_owed(&self) -> bool {
        self.status == Status::Skip && !self.was_alone
    }

    /// Whether it is Warn or worse.
    pub(crate) fn went_wrong(&self) -> bool {
        self.status > Status::Skip
    }

    /// Whether the worker ended or hung.
    pub(crate) fn died(&self) -> bool {
        self.status > Status::Fail
    }

    /// This verdict as that of a script that has since passed.
    pub(crate) fn flaked(self) -> Self {
        let how = self.note.as_ref().map(|how| format!(" ({how})")).unwrap_or_default();
        let note = Some(format!("once gave {}{how}, which did not repeat", self.status));
        Self { status: Status::Pass, is_flaky: true, note, ..self }
    }
}

/// Which of the closing checks are made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Purpose {
    /// All that the script left is judged.
    #[default]
    Verdict,
    /// The script tests one helper while the others are still in doubt. So any of those may leave
    /// an error behind, and the closing checks look only at state that nothing should have changed.
    Probe,
    /// Only the errors are read.
    Queries,
}

/// How to run a script.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Options {
    /// In a context that no script has used.
    pub fresh: bool,
    /// Without the closing calls that check what the script left.
    pub bare: bool,
    /// Keep the failing call's output, however large.
    pub evidence: bool,
    #[allow(missing_docs)]
    pub purpose: Purpose,
    /// The number of the function that the script is about. An error that another is known to leave
    /// behind does not fail it. Without a subject the script is about all of its calls.
    pub subject: Option<usize>,
}

/// What is about to happen in a worker, for whoever must say afterwards where it died.
#[derive(Clone, Copy, Debug)]
pub enum Stage<'a> {
    /// A context is made.
    Opening(Window),
    /// The context is there.
    Opened,
    /// The script's next call is made.
    Calling,
    /// A closing call is made.
    Closing(&'a Call),
}
