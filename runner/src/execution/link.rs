//! The one place where calls go to a driver, and the signs of life that they give.

use crate::drivers::Driver;
use pixelproof_oracle::{Call, Observation, gl};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// No driver has this many error flags.
const MOST_FLAGS: usize = 32;

/// Whether the driver's code is running, so that a panic is the driver's and not pixelproof's.
static IN_DRIVER: AtomicBool = AtomicBool::new(false);
/// Changes whenever the driver returns. A slow driver is not a hung one.
static RETURNS: AtomicU64 = AtomicU64::new(0);

/// Runs the driver's code.
#[inline(always)]
pub(crate) fn in_driver<T>(work: impl FnOnce() -> T) -> T {
    IN_DRIVER.store(true, Ordering::Relaxed);
    let result = work();
    IN_DRIVER.store(false, Ordering::Relaxed);
    // Only a change matters, so a lost count does no harm and no atomic addition is needed.
    RETURNS.store(RETURNS.load(Ordering::Relaxed).wrapping_add(1), Ordering::Relaxed);
    result
}

pub(crate) fn is_in_driver() -> bool {
    IN_DRIVER.load(Ordering::Relaxed)
}

pub(crate) fn returns() -> u64 {
    RETURNS.load(Ordering::Relaxed)
}

pub(super) fn send(driver: &mut dyn Driver, call: &Call, observation: &mut Observation) {
    in_driver(|| driver.call(call, observation));
}

pub(super) fn next_error(driver: &mut dyn Driver) -> u32 {
    let mut observation = Observation::default();
    send(driver, &Call::GetError {}, &mut observation);
    observation.returned
}

/// Reads errors until there is none. Says whether that came about.
pub(super) fn drain_errors(driver: &mut dyn Driver) -> bool {
    (0..MOST_FLAGS).any(|_| next_error(driver) == gl::NO_ERROR)
}
