//! Opengl32.dll, which needs a window to be found through.

use super::contexts::Contexts;
use crate::drivers::driver::DriverError;
use glutin::display::{Display, DisplayApiPreference};
use pixelproof_oracle::FRAMEBUFFER_SIZE;
use raw_window_handle::{
    RawDisplayHandle, RawWindowHandle, Win32WindowHandle, WindowsDisplayHandle,
};
use std::num::NonZeroIsize;
use std::ptr::{null, null_mut};
use windows_sys::Win32::System::LibraryLoader::GetModuleHandleW;
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CS_OWNDC, CreateWindowExW, DefWindowProcW, RegisterClassW, WNDCLASSW, WS_CLIPCHILDREN,
    WS_CLIPSIBLINGS, WS_POPUP,
};

/// A window that is never shown or destroyed. A popup has no frame, so all of it is drawable.
fn hidden_window() -> Result<RawWindowHandle, DriverError> {
    let (name, style) =
        (windows_sys::w!("pixelproof"), WS_POPUP | WS_CLIPSIBLINGS | WS_CLIPCHILDREN);
    // SAFETY: the name is static, the other pointers may be null, and the default procedure is used.
    let (instance, window) = unsafe {
        let instance = GetModuleHandleW(null());
        RegisterClassW(&WNDCLASSW {
            style: CS_OWNDC,
            lpfnWndProc: Some(DefWindowProcW),
            hInstance: instance,
            lpszClassName: name,
            ..WNDCLASSW::default()
        });
        let side = FRAMEBUFFER_SIZE;
        (
            instance,
            CreateWindowExW(
                0,
                name,
                name,
                style,
                0,
                0,
                side,
                side,
                null_mut(),
                null_mut(),
                instance,
                null(),
            ),
        )
    };
    let window = NonZeroIsize::new(window as isize)
        .ok_or_else(|| format!("no window can be made: {}", std::io::Error::last_os_error()))?;
    let mut handle = Win32WindowHandle::new(window);
    handle.hinstance = NonZeroIsize::new(instance as isize);
    Ok(RawWindowHandle::Win32(handle))
}

pub(super) fn open() -> Result<Contexts, DriverError> {
    let window = hidden_window()?;
    let handle = RawDisplayHandle::Windows(WindowsDisplayHandle::new());
    // SAFETY: the window lives as long as the process.
    let display = unsafe { Display::new(handle, DisplayApiPreference::Wgl(Some(window))) };
    Contexts::new(display.map_err(|error| format!("WGL cannot be started: {error}"))?, Some(window))
}
