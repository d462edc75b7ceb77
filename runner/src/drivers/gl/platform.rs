//! What a way to reach a driver must offer.

use crate::drivers::driver::DriverError;
use pixelproof_oracle::Visual;
use pixelproof_oracle::internal::Window;
use std::ffi::{CStr, c_void};

/// A way to make OpenGL contexts.
///
/// # Safety
///
/// After `new_context` succeeds a context must be current on this thread until the next call, and
/// `address` must give null or the function of that name.
pub(in crate::drivers) unsafe trait Platform {
    /// Makes a compatibility context current. Returns whether it is a new one. What it gives is
    /// checked against `window` afterwards.
    fn new_context(&mut self, window: Window) -> Result<bool, DriverError>;

    fn address(&self, name: &CStr) -> *const c_void;

    /// Is called only if the context draws to a back buffer.
    fn swap_buffers(&mut self) {}

    /// Whether the next context would have a pbuffer, if it can.
    fn tries_pbuffers(&self) -> bool {
        false
    }

    fn avoid_pbuffers(&mut self) {}

    /// Whether it draws to memory of ours, so that a lost pixel can only be the driver's fault.
    fn owns_every_pixel(&self) -> bool {
        false
    }

    /// What is unusual about the current context's default framebuffer.
    fn remark(&self) -> Option<&'static str> {
        None
    }
}

/// A context that the caller made, and that cannot be replaced.
pub(super) struct Borrowed<F>(pub F);

// SAFETY: the caller of `GlDriver::from_current` promises both.
unsafe impl<F: Fn(&CStr) -> *const c_void> Platform for Borrowed<F> {
    fn new_context(&mut self, window: Window) -> Result<bool, DriverError> {
        match window {
            Window { visual: Visual::ColorIndex, .. } => Err("the context is an RGBA one".into()),
            Window { is_double_buffered: true, .. } => {
                Err("the caller's context cannot have its buffers swapped".into())
            }
            _ => Ok(false),
        }
    }

    fn address(&self, name: &CStr) -> *const c_void {
        self.0(name)
    }
}
