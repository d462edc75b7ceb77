//! Drivers run in worker processes, so that a crash or a hang costs one case and not the run.

mod appetite;
mod client;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
pub(crate) mod interrupt;
mod launch;
#[cfg(target_os = "linux")]
mod nursery;
mod os;
mod pipes;
mod pool;
mod process;
mod protocol;
mod serve;
mod source;
mod trail;

pub(crate) use client::Worker;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub use heap::malloc;
pub use launch::{LLVMPIPE_SETTINGS, Launcher};
pub(crate) use pool::Pool;
pub(crate) use serve::serve_for_command;
pub use serve::{serve_if_worker, serve_in_steps};
