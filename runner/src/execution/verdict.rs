//! What running one script gives, and how it is asked for.

use pixelproof_oracle::Symptom;
use pixelproof_oracle::internal::{Functions, Rules};
use pixelproof_reports::Status;
use pixelproof_reports::internal::Detail;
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
    /// What the failing call wrote, if [`Options::evidence`] asks for it.
    pub output: Vec<u8>,
}

/// The result of one script.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[allow(missing_docs)]
pub struct Verdict {
    pub status: Status,
    pub note: Option<String>,
    pub failure: Option<Box<Failure>>,
    /// The rules that were put to the test, and the functions called.
    pub rules: Rules,
    pub functions: Functions,
    /// No other script had run in the context.
    pub was_alone: bool,
    pub seconds: f64,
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
        }
    }
}

/// How to run a script.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Options {
    /// In a context that no script has used.
    pub fresh: bool,
    /// Without the closing calls that check what the script left.
    pub bare: bool,
    /// Keep the failing call's output.
    pub evidence: bool,
}
