//! OSMesa: a library that draws into the caller's memory, with no window system.

use super::library;
use crate::drivers::driver::DriverError;
use crate::drivers::gl::Platform;
use libloading::Library;
use pixelproof_oracle::internal::Window;
use pixelproof_oracle::{Visual, gl};
use std::ffi::{CStr, c_char, c_void};
use std::mem::ManuallyDrop;
use std::ptr::{null, null_mut};

const USUAL_NAMES: &[&str] =
    &["libOSMesa.so.8", "libOSMesa.so.6", "libOSMesa.so", "libOSMesa.dylib", "osmesa.dll"];

type Context = *mut c_void;

pub(super) struct OsMesa {
    create: unsafe extern "system" fn(u32, i32, i32, i32, Context) -> Context,
    destroy: unsafe extern "system" fn(Context),
    make_current: unsafe extern "system" fn(Context, *mut c_void, u32, i32, i32) -> u8,
    resolve: unsafe extern "system" fn(*const c_char) -> *const c_void,
    context: Context,
    /// The context's colour buffer. The last is never freed, since its context stays current.
    pixels: ManuallyDrop<Vec<u32>>,
    library: &'static Library,
}

fn symbol<T: Copy>(library: &'static Library, name: &str) -> Result<T, DriverError> {
    // SAFETY: each caller gives the type that osmesa.h declares for the name.
    unsafe { library::symbol(library, name) }
        .ok_or_else(|| format!("the library has no {name}, so it is not OSMesa").into())
}

impl OsMesa {
    pub fn load(path: Option<&str>) -> Result<Self, DriverError> {
        let library = match path {
            Some(path) => library::load(path)?,
            None => USUAL_NAMES
                .iter()
                .find_map(|name| library::find(name.as_ref()).ok())
                .ok_or("the OSMesa library cannot be loaded")?,
        };
        Ok(Self {
            create: symbol(library, "OSMesaCreateContextExt")?,
            destroy: symbol(library, "OSMesaDestroyContext")?,
            make_current: symbol(library, "OSMesaMakeCurrent")?,
            resolve: symbol(library, "OSMesaGetProcAddress")?,
            context: null_mut(),
            pixels: ManuallyDrop::default(),
            library,
        })
    }
}

// SAFETY: the context stays current until the next one replaces it, and the library resolves names.
unsafe impl Platform for OsMesa {
    fn owns_every_pixel(&self) -> bool {
        true
    }

    fn new_context(&mut self, window: Window) -> Result<bool, DriverError> {
        if window.is_double_buffered || window.samples > 0 {
            return Err("OSMesa has one buffer, with one sample in a pixel".into());
        }
        let (width, height) = (window.width, window.height);
        let mut pixels = vec![0; width as usize * height as usize];
        // OSMESA_RGBA and OSMESA_COLOR_INDEX have the values of these formats.
        let format = if window.visual == Visual::Rgba { gl::RGBA } else { gl::COLOR_INDEX };
        // SAFETY: the buffer holds four bytes for each pixel, and only live contexts are passed.
        unsafe {
            let mut contexts = [(24, 8), (16, 8), (16, 0), (0, 0)]
                .into_iter()
                .map(|(depth, stencil)| (self.create)(format, depth, stencil, 0, null_mut()));
            let context = contexts
                .find(|context| !context.is_null())
                .ok_or("OSMesa gives no compatibility context")?;
            if (self.make_current)(
                context,
                pixels.as_mut_ptr().cast(),
                gl::UNSIGNED_BYTE,
                width,
                height,
            ) == 0
            {
                (self.destroy)(context);
                return Err("OSMesaMakeCurrent failed".into());
            }
            let old = std::mem::replace(&mut self.context, context);
            if !old.is_null() {
                (self.destroy)(old);
            }
        }
        *self.pixels = pixels;
        Ok(true)
    }

    fn address(&self, name: &CStr) -> *const c_void {
        // SAFETY: the name is a C string.
        let address = unsafe { (self.resolve)(name.as_ptr()) };
        // Old libraries resolve only extensions, and export the rest.
        if address.is_null() {
            name.to_str().ok().and_then(|name| symbol(self.library, name).ok()).unwrap_or(null())
        } else {
            address
        }
    }
}
