//! Ctrl-C, which ends a run early and keeps its results.

use std::sync::atomic::{AtomicBool, Ordering};

/// The exit code of an interrupted run, as shells give it.
pub(crate) const EXIT_CODE: u8 = 130;

static REQUESTED: AtomicBool = AtomicBool::new(false);

#[derive(Debug)]
pub(crate) struct Interrupted;

impl std::fmt::Display for Interrupted {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("interrupted")
    }
}

impl std::error::Error for Interrupted {}

/// From now on, Ctrl-C and a request to terminate make [`check`] fail.
pub(crate) fn listen() {
    // Where no handler can be set, the signal ends the process, and the workers with it.
    ctrlc::set_handler(|| REQUESTED.store(true, Ordering::Relaxed)).ok();
}

pub(crate) fn check() -> Result<(), Interrupted> {
    if REQUESTED.load(Ordering::Relaxed) { Err(Interrupted) } else { Ok(()) }
}
