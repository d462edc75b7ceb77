//! What the runner and a worker say to each other, each message a line of JSON.

use crate::drivers::{Step, Survey};
use crate::execution::sweep::{Portion, Tally};
use crate::execution::{Lesson, Options, SentCall, SentScript, Verdict};
use pixelproof_oracle::Profile;
use pixelproof_oracle::internal::Window;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::path::PathBuf;

/// In a worker's environment, the driver that it is to open.
pub(super) const WORKER_VARIABLE: &str = "PIXELPROOF_WORKER";

/// The first line on the worker's standard input: how to open the driver.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Setup {
    pub without: BTreeSet<Step>,
    pub known: Option<Survey>,
}

/// The lines after it. Where a script is traced, each call is announced before it is made.
#[derive(Serialize, Deserialize)]
pub(super) enum Request {
    /// It has no answer.
    Learn(Vec<Lesson>),
    /// Named cases by position in the suite, each answered by a `Done`.
    Cases {
        positions: Vec<usize>,
        fresh: bool,
        traced: Vec<usize>,
    },
    Script {
        script: SentScript,
        options: Options,
        is_traced: bool,
    },
    Sweep(Portion),
}

#[derive(Serialize, Deserialize)]
pub(super) struct Greeting {
    pub profile: Profile,
    pub remarks: Vec<String>,
    pub survey: Option<Survey>,
    /// Those that a nursery could load ahead.
    pub libraries: Vec<PathBuf>,
}

/// The lines on the worker's standard output.
#[derive(Serialize, Deserialize)]
pub(super) enum Response {
    /// An optional step of opening the driver begins, or with `None` has ended.
    Trying(Option<Step>),
    Ready(Box<Greeting>),
    /// The worker cannot go on, through no fault of the driver's.
    Broken(String),
    /// The driver gives no context, and the worker ends.
    NoContext(String),
    /// The work is slow, but it moves.
    Alive,
    Opening(Window),
    Opened,
    Calling,
    Closing(SentCall),
    Done(Verdict),
    Swept(Box<Tally>),
}
