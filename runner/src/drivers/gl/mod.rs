//! A real OpenGL library as a [`Driver`](crate::Driver).
#![allow(unsafe_code)]

mod abgr;
mod aliases;
mod context;
mod depths;
mod dispatch;
mod driver;
mod functions;
mod furnishing;
mod guarded;
mod identity;
mod limits;
mod objects;
mod ownership;
mod pixels;
mod platform;
mod queries;
mod survey;

pub(crate) use aliases::suffixes;
pub use driver::GlDriver;
pub(super) use platform::Platform;
