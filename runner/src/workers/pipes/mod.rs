//! Reading a worker's standard output and standard error.

mod heard;
#[cfg(target_os = "linux")]
mod polled;
#[cfg(not(target_os = "linux"))]
mod threaded;

pub(super) use heard::{Event, FLOOD_BYTES};
#[cfg(target_os = "linux")]
pub(super) use polled::Listener;
#[cfg(not(target_os = "linux"))]
pub(super) use threaded::Listener;
