//! Drivers run in worker processes, so that a crash or a hang costs one case and not the run.

mod client;
pub(crate) mod interrupt;
mod os;
mod pipes;
mod pool;
mod process;
mod protocol;
mod serve;
mod source;
mod trail;

pub(crate) use client::Worker;
pub(crate) use pool::Pool;
pub use process::{LLVMPIPE_SETTINGS, Launcher};
pub use serve::{serve_if_worker, serve_in_steps};
