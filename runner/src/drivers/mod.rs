//! Implementations of OpenGL, and the platforms through which they are reached.

mod driver;
mod gl;
mod opening;
mod platforms;
mod reference;
mod tables;

pub use driver::{Driver, DriverError};
pub use gl::GlDriver;
pub(crate) use gl::suffixes;
pub use opening::{Opening, Step, Survey};
pub(crate) use platforms::Spec;
pub use platforms::{open, open_with};
pub use reference::Reference;
pub use tables::Tables;
pub(crate) use tables::round_trip_calls;
