//! A library with the interface of `include/pixelproof_plugin.h`.

use super::library;
use crate::drivers::driver::DriverError;
use crate::drivers::gl::Platform;
use pixelproof_oracle::Visual;
use pixelproof_oracle::internal::Window;
use std::ffi::{CStr, c_char, c_void};

const VERSION: u32 = 1;
/// A longer reason is cut.
const LONGEST_REASON: usize = 512;

/// `pixelproof_framebuffer`.
#[repr(C)]
struct Framebuffer {
    size: u32,
    width: i32,
    height: i32,
    color_index: i32,
    samples: i32,
    double_buffered: i32,
}

pub(super) struct Plugin {
    new_context: unsafe extern "C" fn(*const Framebuffer) -> *const c_char,
    get_proc_address: unsafe extern "C" fn(*const c_char) -> *const c_void,
    swap_buffers: Option<unsafe extern "C" fn()>,
}

impl Plugin {
    pub fn load(path: &str) -> Result<Self, DriverError> {
        let library = library::load(path)?;
        let lacking = |name: &str| format!("the plugin does not export {name}");
        // SAFETY: the types are those of the header, in the version that is checked first.
        unsafe {
            let name = "pixelproof_plugin_version";
            let Some(version) = library::symbol::<unsafe extern "C" fn() -> u32>(library, name)
            else {
                let advice = match library::symbol::<*const c_void>(library, "OSMesaMakeCurrent") {
                    Some(_) => "it is OSMesa, for which there is `--driver osmesa:LIBRARY`",
                    None => "pixelproof_plugin.h says what one exports",
                };
                return Err(
                    format!("the library has no {name}, so it is no plugin; {advice}").into()
                );
            };
            let version = version();
            if version != VERSION {
                return Err(format!(
                    "the plugin has version {version} of the interface, and this pixelproof has version {VERSION}"
                )
                .into());
            }
            let [make, resolve] = ["pixelproof_new_context", "pixelproof_get_proc_address"];
            Ok(Self {
                new_context: library::symbol(library, make).ok_or_else(|| lacking(make))?,
                get_proc_address: library::symbol(library, resolve)
                    .ok_or_else(|| lacking(resolve))?,
                swap_buffers: library::symbol(library, "pixelproof_swap_buffers"),
            })
        }
    }
}

// SAFETY: the header demands both of a plugin.
unsafe impl Platform for Plugin {
    fn new_context(&mut self, window: Window) -> Result<bool, DriverError> {
        if window.is_double_buffered && self.swap_buffers.is_none() {
            return Err("the plugin has no pixelproof_swap_buffers".into());
        }
        let framebuffer = Framebuffer {
            size: size_of::<Framebuffer>() as u32,
            width: window.width,
            height: window.height,
            color_index: (window.visual == Visual::ColorIndex).into(),
            samples: window.samples.into(),
            double_buffered: window.is_double_buffered.into(),
        };
        // SAFETY: the structure outlives the call, which returns null or a C string.
        let reason = unsafe {
            let reason = (self.new_context)(&framebuffer);
            if reason.is_null() {
                return Ok(true);
            }
            CStr::from_ptr(reason).to_string_lossy()
        };
        let reason: String = reason.chars().take(LONGEST_REASON).collect();
        Err(format!("the plugin gives no context: {reason}").into())
    }

    fn address(&self, name: &CStr) -> *const c_void {
        // SAFETY: the name is a C string.
        unsafe { (self.get_proc_address)(name.as_ptr()) }
    }

    fn swap_buffers(&mut self) {
        // SAFETY: a double-buffered context is current.
        self.swap_buffers.inspect(|swap| unsafe { swap() });
    }
}
