//! Drivers run in worker processes, so that a crash or a hang costs one case and not the run.

mod client;
mod os;
mod pipes;
mod pool;
mod process;
mod serve;

pub(crate) use client::Worker;
pub(crate) use pool::Pool;
pub use process::{LLVMPIPE_SETTINGS, Launcher};
pub use serve::serve_if_worker;

use crate::session::{Options, Verdict};
use crate::sweep::{Portion, Tally};
use pixelproof_oracle::Profile;
use serde::{Deserialize, Serialize};

/// In a worker's environment, the driver that it is to open.
const WORKER_VARIABLE: &str = "PIXELPROOF_WORKER";

/// A line of JSON on the worker's standard input.
#[derive(Serialize, Deserialize)]
enum Request {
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
enum Response {
    Ready(Box<Profile>),
    /// The worker cannot go on, through no fault of any one call.
    Broken(String),
    Calling(usize),
    Done(Verdict),
    Swept(Box<Tally>),
}
