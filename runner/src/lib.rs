//! A conformance suite for OpenGL's pixel maps, polygon stipple and the pixel paths that use them.
//!
//! This crate is the `pixelproof` command, and a library for putting your own implementation under
//! the suite. Implement [`Driver`], or give your context to [`GlDriver::from_current`], and call
//! [`test_main`] from a test target with `harness = false`:
//!
//! ```no_run
//! fn main() -> std::process::ExitCode {
//!     pixelproof::test_main(|| Ok(pixelproof::Reference::default()), "# no known failures")
//! }
//! ```

mod command;
mod drivers;
mod execution;
mod findings;
mod jobs;
mod workers;

pub use command::test_main;
pub use drivers::{Driver, DriverError, GlDriver, Reference};
pub use pixelproof_oracle as oracle;

/// What the command, the tests and the benchmark use. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::command::main;
    pub use crate::drivers::{Opening, Step, Survey, Tables, open, open_with};
    pub use crate::execution::sweep::Input;
    pub use crate::execution::{Failure, Fault, Options, Session, Verdict};
    pub use crate::jobs::sweep::portions;
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    pub use crate::workers::malloc;
    pub use crate::workers::{LLVMPIPE_SETTINGS, serve_if_worker, serve_in_steps};
}
