//! Opengl32.dll, which needs a window to be found through.

use super::contexts::{Contexts, NativeWindow, WindowSystem};
use crate::drivers::driver::DriverError;
use glutin::config::Config;
use glutin::display::{Display, DisplayApiPreference};
use raw_window_handle::{
    RawDisplayHandle, RawWindowHandle, Win32WindowHandle, WindowsDisplayHandle,
};
use std::any::Any;
use std::io::Error;
use std::num::NonZeroIsize;
use std::ptr::{null, null_mut};
use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::Graphics::Gdi::{GetDC, HDC};
use windows_sys::Win32::Graphics::OpenGL::{
    DescribePixelFormat, HGLRC, PFD_DOUBLEBUFFER, PFD_DRAW_TO_WINDOW, PFD_GENERIC_FORMAT,
    PFD_SUPPORT_OPENGL, PFD_TYPE_COLORINDEX, PIXELFORMATDESCRIPTOR, SetPixelFormat,
    wglCreateContext, wglDeleteContext, wglMakeCurrent,
};
use windows_sys::Win32::System::LibraryLoader::GetModuleHandleW;
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CS_OWNDC, CreateWindowExW, DefWindowProcW, DestroyWindow, RegisterClassW, WNDCLASSW,
    WS_CLIPCHILDREN, WS_CLIPSIBLINGS, WS_POPUP,
};

/// A popup has no frame, so all of it is drawable. Its pixel format can be set only once.
struct HiddenWindow(Win32WindowHandle);

impl HiddenWindow {
    fn new([width, height]: [i32; 2]) -> Result<Self, DriverError> {
        let (name, style) =
            (windows_sys::w!("pixelproof"), WS_POPUP | WS_CLIPSIBLINGS | WS_CLIPCHILDREN);
        // SAFETY: the name is static, the other pointers may be null, and the default procedure is
        // used. To register the class again does nothing.
        let (instance, window) = unsafe {
            let (instance, none) = (GetModuleHandleW(null()), null_mut());
            RegisterClassW(&WNDCLASSW {
                style: CS_OWNDC,
                lpfnWndProc: Some(DefWindowProcW),
                hInstance: instance,
                lpszClassName: name,
                ..WNDCLASSW::default()
            });
            let window = CreateWindowExW(
                0,
                name,
                name,
                style,
                0,
                0,
                width,
                height,
                none,
                none,
                instance,
                null(),
            );
            (instance, window)
        };
        let window = NonZeroIsize::new(window as isize)
            .ok_or_else(|| format!("no window can be made: {}", Error::last_os_error()))?;
        let mut handle = Win32WindowHandle::new(window);
        handle.hinstance = NonZeroIsize::new(instance as isize);
        Ok(Self(handle))
    }

    fn id(&self) -> HWND {
        self.0.hwnd.get() as HWND
    }
}

impl NativeWindow for HiddenWindow {
    fn handle(&self) -> RawWindowHandle {
        self.0.into()
    }
}

impl Drop for HiddenWindow {
    fn drop(&mut self) {
        // SAFETY: this thread made the window.
        unsafe { DestroyWindow(self.id()) };
    }
}

/// glutin has no colour-index formats, so this one is made with the calls of Windows NT.
struct IndexContext {
    context: HGLRC,
    _window: HiddenWindow,
}

impl Drop for IndexContext {
    fn drop(&mut self) {
        // SAFETY: this thread made the context, and to delete it makes it not current.
        unsafe { wglDeleteContext(self.context) };
    }
}

/// The best colour-index format: the vendor's before Microsoft's, and then the most complete.
fn index_format(device: HDC) -> Option<(i32, PIXELFORMATDESCRIPTOR)> {
    let describe = |number: i32| {
        let (mut format, size) =
            (PIXELFORMATDESCRIPTOR::default(), size_of::<PIXELFORMATDESCRIPTOR>());
        // SAFETY: the structure has the size that is given.
        let count = unsafe { DescribePixelFormat(device, number, size as u32, &mut format) };
        (count, format)
    };
    let needed = PFD_SUPPORT_OPENGL | PFD_DRAW_TO_WINDOW;
    (1..=describe(1).0)
        .map(|number| (number, describe(number).1))
        .filter(|(_, format)| {
            format.iPixelType == PFD_TYPE_COLORINDEX && format.dwFlags & needed == needed
        })
        .max_by_key(|(_, format)| {
            // A back buffer is the likelier to be owned.
            let has = |flag: u32| format.dwFlags & flag != 0;
            (
                !has(PFD_GENERIC_FORMAT),
                has(PFD_DOUBLEBUFFER),
                format.cStencilBits,
                format.cDepthBits,
            )
        })
}

struct Desktop {
    anchor: HiddenWindow,
}

impl WindowSystem for Desktop {
    fn window(&self, _: &Config, size: [i32; 2]) -> Result<Box<dyn NativeWindow>, DriverError> {
        Ok(Box::new(HiddenWindow::new(size)?))
    }

    fn index_context(&self, size: [i32; 2]) -> Result<Box<dyn Any>, DriverError> {
        let window = HiddenWindow::new(size)?;
        let failure = || format!("WGL gives no colour-index context: {}", Error::last_os_error());
        // SAFETY: the window owns its device context, and outlives the OpenGL context.
        unsafe {
            let device = GetDC(window.id());
            let (number, format) = index_format(device).ok_or("WGL has no colour-index format")?;
            if SetPixelFormat(device, number, &format) == 0 {
                return Err(failure().into());
            }
            let made = IndexContext { context: wglCreateContext(device), _window: window };
            if made.context.is_null() || wglMakeCurrent(device, made.context) == 0 {
                return Err(failure().into());
            }
            Ok(Box::new(made))
        }
    }

    fn anchor(&self) -> Option<RawWindowHandle> {
        Some(self.anchor.handle())
    }
}

pub(super) fn open() -> Result<Contexts, DriverError> {
    let anchor = HiddenWindow::new([1, 1])?;
    let handle = RawDisplayHandle::Windows(WindowsDisplayHandle::new());
    // SAFETY: the window lives as long as the display.
    let display = unsafe { Display::new(handle, DisplayApiPreference::Wgl(Some(anchor.handle()))) }
        .map_err(|error| format!("WGL cannot be started: {error}"))?;
    Ok(Contexts::new(display, Some(Box::new(Desktop { anchor }))))
}
