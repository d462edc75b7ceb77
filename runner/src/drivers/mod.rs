//! Implementations of OpenGL, and the platforms through which they are reached.

mod driver;
mod gl;
mod platforms;
mod reference;
mod tables;

pub use driver::{Driver, DriverError};
pub use gl::GlDriver;
pub(crate) use platforms::Spec;
pub use platforms::open;
pub use reference::Reference;
pub use tables::Tables;
pub(crate) use tables::round_trip_calls;
