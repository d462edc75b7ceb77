//! Ctrl-C, which ends a run early and keeps its results.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The exit code of an interrupted run, as shells give it.
pub(crate) const EXIT_CODE: u8 = 130;

/// How often a wait looks for Ctrl-C.
pub(super) const POLL: Duration = Duration::from_millis(50);

static REQUESTED: AtomicBool = AtomicBool::new(false);

#[derive(Debug)]
pub(crate) struct Interrupted;

impl std::fmt::Display for Interrupted {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("interrupted")
    }
}

impl std::error::Error for Interrupted {}

/// From now on, Ctrl-C, a hangup and a request to terminate make [`check`] fail. A signal that is
/// ignored, as under `nohup`, stays ignored.
#[cfg(unix)]
#[allow(unsafe_code)]
pub(crate) fn listen() {
    extern "C" fn request(_: libc::c_int) {
        REQUESTED.store(true, Ordering::Relaxed);
    }
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        // SAFETY: all zeros is a valid action, and the handler only stores to an atomic.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut action);
            if action.sa_sigaction != libc::SIG_IGN {
                libc::signal(signal, request as *const () as libc::sighandler_t);
            }
        }
    }
}

/// From now on, Ctrl-C makes [`check`] fail.
#[cfg(windows)]
pub(crate) fn listen() {
    // Where no handler can be set, the signal ends the process, and the workers with it.
    ctrlc::set_handler(|| REQUESTED.store(true, Ordering::Relaxed)).ok();
}

pub(crate) fn check() -> Result<(), Interrupted> {
    if REQUESTED.load(Ordering::Relaxed) { Err(Interrupted) } else { Ok(()) }
}

/// Sleeps, unless Ctrl-C comes first.
pub(crate) fn sleep(time: Duration) -> Result<(), Interrupted> {
    let start = Instant::now();
    while let Some(left) = time.checked_sub(start.elapsed()) {
        check()?;
        std::thread::sleep(left.min(POLL));
    }
    check()
}
