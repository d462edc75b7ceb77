//! The ways to reach a driver.
#![allow(unsafe_code)]

#[cfg(target_os = "macos")]
mod cgl;
#[cfg(not(target_os = "macos"))]
mod contexts;
#[cfg(not(target_os = "macos"))]
mod egl;
#[cfg(all(unix, not(target_os = "macos")))]
mod glx;
mod library;
mod osmesa;
mod plugin;
mod spec;
#[cfg(windows)]
mod wgl;

pub(crate) use spec::Spec;
pub use spec::{open, open_with};
