//! GLX on the X server that `DISPLAY` names.

use super::contexts::{Contexts, NativeWindow, WindowSystem};
use crate::drivers::driver::DriverError;
use glutin::config::Config;
use glutin::display::Display;
use glutin::platform::x11::X11GlConfigExt;
use raw_window_handle::{RawDisplayHandle, RawWindowHandle, XlibDisplayHandle, XlibWindowHandle};
use std::any::Any;
use std::ffi::{c_int, c_void};
use std::ptr::{self, NonNull};
use std::sync::OnceLock;
use x11_dl::glx;
use x11_dl::xlib::{self, XErrorEvent, XVisualInfo, Xlib};

type ErrorHook = Box<dyn Fn(*mut c_void, *mut c_void) -> bool + Send + Sync>;

static HOOK: OnceLock<ErrorHook> = OnceLock::new();

/// Xlib's own handler ends the process, where glutin would rather turn the error into a result.
unsafe extern "C" fn on_error(display: *mut xlib::Display, event: *mut XErrorEvent) -> c_int {
    HOOK.get().map(|hook| hook(display.cast(), event.cast()));
    0
}

/// The libraries and the connection, which are never closed.
#[derive(Clone, Copy)]
struct Server {
    xlib: &'static Xlib,
    glx: &'static glutin::api::glx::Glx,
    connection: *mut xlib::Display,
    screen: c_int,
}

struct HiddenWindow {
    server: Server,
    id: xlib::Window,
    colormap: xlib::Colormap,
}

impl HiddenWindow {
    /// # Safety
    ///
    /// `visual` must be null, or come from this server and be the caller's to free.
    unsafe fn new(
        server: Server,
        visual: *mut XVisualInfo,
        [width, height]: [i32; 2],
    ) -> Result<Self, DriverError> {
        let Server { xlib, connection, screen, .. } = server;
        // SAFETY: the connection is open, and the attributes that the mask names are set.
        unsafe {
            let info = *visual.as_ref().ok_or("the X server has no visual for the framebuffer")?;
            (xlib.XFree)(visual.cast());
            let root = (xlib.XRootWindow)(connection, screen);
            let colormap = (xlib.XCreateColormap)(connection, root, info.visual, xlib::AllocNone);
            let mut attributes = xlib::XSetWindowAttributes { colormap, ..std::mem::zeroed() };
            let id = (xlib.XCreateWindow)(
                connection,
                root,
                0,
                0,
                width as u32,
                height as u32,
                0,
                info.depth,
                xlib::InputOutput as u32,
                info.visual,
                xlib::CWColormap | xlib::CWBorderPixel,
                &mut attributes,
            );
            (xlib.XSync)(connection, xlib::False);
            Ok(Self { server, id, colormap })
        }
    }
}

impl NativeWindow for HiddenWindow {
    fn handle(&self) -> RawWindowHandle {
        XlibWindowHandle::new(self.id).into()
    }
}

impl Drop for HiddenWindow {
    fn drop(&mut self) {
        let Server { xlib, connection, .. } = self.server;
        // SAFETY: both were made on this connection.
        unsafe {
            (xlib.XDestroyWindow)(connection, self.id);
            (xlib.XFreeColormap)(connection, self.colormap);
        }
    }
}

/// glutin has no colour-index configurations, so this one is made with the calls of GLX 1.0.
struct IndexContext {
    context: *const c_void,
    window: HiddenWindow,
}

impl Drop for IndexContext {
    fn drop(&mut self) {
        let Server { glx, connection, .. } = self.window.server;
        // SAFETY: the context was made on this connection.
        unsafe {
            glx.MakeCurrent(connection.cast(), 0, ptr::null());
            glx.DestroyContext(connection.cast(), self.context);
        }
    }
}

impl Server {
    /// The best colour-index visual, to be freed by the caller.
    fn index_visual(self) -> Option<*mut XVisualInfo> {
        // A back buffer is the likelier to be owned.
        let wishes =
            [true, false].map(|is_double| [(16, 8), (1, 0), (0, 0)].map(|it| (is_double, it)));
        wishes.into_iter().flatten().find_map(|(is_double, (depth, stencil))| {
            // Without GLX_RGBA among them, these ask for colour indices.
            let mut attributes = vec![
                glx::GLX_BUFFER_SIZE,
                1,
                glx::GLX_DEPTH_SIZE,
                depth,
                glx::GLX_STENCIL_SIZE,
                stencil,
            ];
            attributes.extend(is_double.then_some(glx::GLX_DOUBLEBUFFER).into_iter().chain([0]));
            let (connection, mut is_rgba) = (self.connection.cast(), 1);
            // SAFETY: the connection is open, the attributes end with zero, and the visual is its.
            unsafe {
                let visual =
                    self.glx.ChooseVisual(connection, self.screen, attributes.as_mut_ptr());
                NonNull::new(visual)?;
                self.glx.GetConfig(connection, visual, glx::GLX_RGBA, &mut is_rgba);
                if is_rgba != 0 {
                    (self.xlib.XFree)(visual.cast());
                }
                (is_rgba == 0).then_some(visual.cast())
            }
        })
    }
}

impl WindowSystem for Server {
    fn window(
        &self,
        config: &Config,
        size: [i32; 2],
    ) -> Result<Box<dyn NativeWindow>, DriverError> {
        let visual = config.x11_visual().map_or(ptr::null(), |visual| visual.into_raw());
        // SAFETY: glutin has given up the visual, which is from this server.
        Ok(Box::new(unsafe { HiddenWindow::new(*self, visual.cast_mut().cast(), size) }?))
    }

    fn index_context(&self, size: [i32; 2]) -> Result<Box<dyn Any>, DriverError> {
        let visual = self.index_visual().ok_or("GLX has no colour-index visual")?;
        let connection = self.connection.cast();
        // SAFETY: the visual is from this server, and is freed only with the making of the window.
        unsafe {
            let context =
                self.glx.CreateContext(connection, visual.cast(), ptr::null(), xlib::True);
            let window = HiddenWindow::new(*self, visual, size)?;
            if context.is_null() {
                return Err("GLX gives no colour-index context".into());
            }
            let made = IndexContext { context, window };
            if self.glx.MakeCurrent(connection, made.window.id, context) == 0 {
                return Err("the colour-index context cannot be made current".into());
            }
            Ok(Box::new(made))
        }
    }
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
    let display = unsafe { glutin::api::glx::display::Display::new(handle, register) }
        .map_err(|error| format!("GLX cannot be started: {error}"))?;
    let server = Server { xlib, glx: display.glx(), connection: connection.as_ptr(), screen };
    Ok(Contexts::new(Display::Glx(display), Some(Box::new(server))))
}
