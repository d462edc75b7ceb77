//! macOS. glutin resolves the entry points, but it always picks a core profile there, which has no
//! pixel maps; so the legacy context comes from CGL itself. It has no window, and a framebuffer
//! object stands in for one.

use crate::drivers::driver::DriverError;
use crate::drivers::gl::Platform;
use glutin::display::{Display, DisplayApiPreference, GlDisplay};
use pixelproof_oracle::Visual;
use pixelproof_oracle::internal::Window;
use raw_window_handle::{AppKitDisplayHandle, RawDisplayHandle};
use std::ffi::{CStr, c_void};
use std::ptr::null_mut;

pub(super) struct Cgl {
    display: Display,
    format: cgl::CGLPixelFormatObj,
    context: cgl::CGLContextObj,
}

fn check(code: cgl::CGLError, function: &str) -> Result<(), DriverError> {
    if code == cgl::kCGLNoError {
        Ok(())
    } else {
        Err(format!("{function} failed with CGL error {code}").into())
    }
}

impl Cgl {
    pub fn open() -> Result<Self, DriverError> {
        let handle = RawDisplayHandle::AppKit(AppKitDisplayHandle::new());
        // With no profile among the attributes, CGL picks the legacy one.
        let attributes = [cgl::kCGLPFAAllowOfflineRenderers, 0];
        let (mut format, mut count) = (null_mut(), 0);
        // SAFETY: the handle holds no pointer, and the attributes end with zero.
        let display = unsafe {
            check(
                cgl::CGLChoosePixelFormat(attributes.as_ptr(), &mut format, &mut count),
                "CGLChoosePixelFormat",
            )?;
            Display::new(handle, DisplayApiPreference::Cgl)?
        };
        if format.is_null() {
            return Err("CGL has no pixel format for legacy OpenGL".into());
        }
        Ok(Self { display, format, context: null_mut() })
    }
}

// SAFETY: the context stays current until the next one replaces it, and glutin resolves names.
unsafe impl Platform for Cgl {
    fn new_context(&mut self, window: Window) -> Result<bool, DriverError> {
        if window.visual != Visual::Rgba {
            return Err("CGL has no colour-index mode".into());
        }
        if window.is_double_buffered || window.samples > 0 {
            return Err("CGL has neither two buffers nor samples without a window".into());
        }
        let mut context = null_mut();
        // SAFETY: the format is CGL's own, and the old context is destroyed once it is not current.
        unsafe {
            check(
                cgl::CGLCreateContext(self.format, null_mut(), &mut context),
                "CGLCreateContext",
            )?;
            check(cgl::CGLSetCurrentContext(context), "CGLSetCurrentContext")?;
            let old = std::mem::replace(&mut self.context, context);
            if !old.is_null() {
                cgl::CGLDestroyContext(old);
            }
        }
        Ok(true)
    }

    fn address(&self, name: &CStr) -> *const c_void {
        self.display.get_proc_address(name)
    }
}
