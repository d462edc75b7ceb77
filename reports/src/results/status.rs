//! A case's verdict, and how it stands against a baseline.

use serde::{Deserialize, Serialize};
use std::fmt;

/// A case's own verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Status {
    /// Every answer was permitted.
    Pass,
    /// The driver lacks something that the case needs.
    Skip,
    /// An answer is one on which the sources disagree.
    Warn,
    /// An answer is not permitted.
    Fail,
    /// A call did not return in time.
    Timeout,
    /// A call ended the process.
    Crash,
}

impl Status {
    /// Every status, from the best to the worst.
    pub const ALL: [Self; 6] =
        [Self::Pass, Self::Skip, Self::Warn, Self::Fail, Self::Timeout, Self::Crash];

    /// Whether this is Fail, Timeout or Crash.
    pub fn is_failure(self) -> bool {
        self >= Self::Fail
    }
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(["Pass", "Skip", "Warn", "Fail", "Timeout", "Crash"][*self as usize])
    }
}

/// A verdict as it stands against a baseline. The words and their meaning are deqp-runner's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Outcome {
    /// The baseline has no bearing on the verdict.
    Plain(Status),
    /// The baseline lists this very failure.
    ExpectedFail,
    /// The baseline lists a worse failure, and is out of date.
    UnexpectedImprovement(Status),
    /// The case went wrong once and did not repeat. It fails no run, whether listed or not.
    Flake,
}

impl Outcome {
    /// Joins a verdict with the baseline's entry for its case.
    pub fn new(status: Status, listed: Option<Self>) -> Self {
        use {Outcome::*, Status::*};
        match (status, listed) {
            (Warn | Fail | Timeout | Crash, Some(Plain(listed))) if listed == status => {
                ExpectedFail
            }
            (Fail | Crash, Some(ExpectedFail)) => ExpectedFail,
            (Pass | Skip, Some(Plain(Fail | Timeout | Crash)))
            | (Warn, Some(Plain(Fail | Crash)))
            | (Fail, Some(Plain(Timeout | Crash))) => UnexpectedImprovement(status),
            _ => Plain(status),
        }
    }

    /// Whether the outcome makes a run exit with 1.
    pub fn is_unexpected(self) -> bool {
        match self {
            Self::Plain(status) => status.is_failure(),
            Self::ExpectedFail | Self::Flake => false,
            Self::UnexpectedImprovement(_) => true,
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Plain(status) => status.fmt(out),
            Self::Flake => out.pad("Flake"),
            Self::ExpectedFail => out.pad("ExpectedFail"),
            Self::UnexpectedImprovement(status) => {
                out.pad(&format!("UnexpectedImprovement({status})"))
            }
        }
    }
}
