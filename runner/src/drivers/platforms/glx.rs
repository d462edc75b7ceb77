//! GLX on the X server that `DISPLAY` names.

use super::contexts::Contexts;
use crate::drivers::driver::DriverError;
use glutin::display::{Display, DisplayApiPreference};
use raw_window_handle::{RawDisplayHandle, XlibDisplayHandle};
use std::ffi::{c_int, c_void};
use std::ptr::{self, NonNull};
use std::sync::OnceLock;
use x11_dl::xlib::{self, XErrorEvent, Xlib};

type ErrorHook = Box<dyn Fn(*mut c_void, *mut c_void) -> bool + Send + Sync>;

static HOOK: OnceLock<ErrorHook> = OnceLock::new();

/// Xlib's own handler ends the process, where glutin would rather turn the error into a result.
unsafe extern "C" fn on_error(display: *mut xlib::Display, event: *mut XErrorEvent) -> c_int {
    HOOK.get().map(|hook| hook(display.cast(), event.cast()));
    0
}

pub(super) fn open() -> Result<Contexts, DriverError> {
    let xlib = Box::leak(Box::new(Xlib::open().map_err(|_| "the X11 library cannot be loaded")?));
    // SAFETY: a null name stands for DISPLAY. The library and the connection are never closed.
    let (connection, screen) = unsafe {
        let connection = NonNull::new((xlib.XOpenDisplay)(ptr::null()))
            .ok_or("no X server answers at DISPLAY; xvfb-run starts one")?;
        (xlib.XSetErrorHandler)(Some(on_error));
        (connection, (xlib.XDefaultScreen)(connection.as_ptr()))
    };
    let handle = RawDisplayHandle::Xlib(XlibDisplayHandle::new(Some(connection.cast()), screen));
    let register = Box::new(|hook: ErrorHook| drop(HOOK.set(hook)));
    // SAFETY: the connection is open, and stays so.
    let display = unsafe { Display::new(handle, DisplayApiPreference::Glx(register)) };
    Contexts::new(display.map_err(|error| format!("GLX cannot be started: {error}"))?, None)
}
