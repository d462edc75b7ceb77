//! What running one script gives, and how it is asked for.

use pixelproof_oracle::internal::{Rules, SIGNATURES};
use pixelproof_oracle::{Call, Symptom};
use pixelproof_reports::Status;
use pixelproof_reports::internal::Detail;
use serde::{Deserialize, Serialize};

const _: () = assert!(SIGNATURES.len() <= 128);

/// The position of a call's function in the table of signatures.
pub(crate) fn function_number(call: &Call) -> usize {
    (std::ptr::from_ref(call.signature()).addr() - SIGNATURES.as_ptr().addr())
        / size_of_val(&SIGNATURES[0])
}

/// The functions of the calls, one bit each.
pub(crate) fn function_set<'a>(calls: impl IntoIterator<Item = &'a Call>) -> u128 {
    calls.into_iter().fold(0, |set, call| set | 1 << function_number(call))
}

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
    /// The rules that were put to the test, and by `function_number` the functions called.
    pub rules: Rules,
    pub functions: u128,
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
            functions: 0,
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
