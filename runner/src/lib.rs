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

mod cli;
mod detail;
mod driver;
mod findings;
mod fuzz;
mod gl;
mod harness;
mod interrupt;
mod platform;
mod progress;
mod record;
mod reference;
mod replay;
mod session;
mod suite;
mod sweep;
mod worker;

pub use driver::{Driver, DriverError};
pub use gl::GlDriver;
pub use harness::test_main;
pub use pixelproof_oracle as oracle;
pub use reference::Reference;

/// What the command, the tests and the benchmark use. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::cli::main;
    pub use crate::session::{Failure, Fault, Options, Session, Verdict};
    pub use crate::sweep::{Input, Tables, portions};
    pub use crate::worker::{LLVMPIPE_SETTINGS, serve_if_worker};

    /// Opens a driver by its name on the command line, in this process.
    pub fn open(name: &str) -> Result<Box<dyn crate::Driver>, crate::DriverError> {
        name.parse::<crate::platform::Spec>()?.open()
    }
}
