//! What the runner and a worker say to each other.

use crate::execution::sweep::{Portion, Tally};
use crate::execution::{Options, Verdict};
use pixelproof_oracle::Profile;
use serde::{Deserialize, Serialize};

/// In a worker's environment, the driver that it is to open.
pub(super) const WORKER_VARIABLE: &str = "PIXELPROOF_WORKER";

/// A line of JSON on the worker's standard input.
#[derive(Serialize, Deserialize)]
pub(super) enum Request {
    /// Named cases by position in the suite, each answered by a `Done`.
    Cases {
        positions: Vec<usize>,
        fresh: bool,
    },
    /// With `trace`, each call is announced by a `Calling`.
    Script {
        text: String,
        options: Options,
        trace: bool,
    },
    Sweep(Portion),
}

/// A line of JSON on the worker's standard output.
#[derive(Serialize, Deserialize)]
pub(super) enum Response {
    Ready(Box<Profile>),
    /// The worker cannot go on, through no fault of any one call.
    Broken(String),
    Calling(usize),
    Done(Verdict),
    Swept(Box<Tally>),
}
