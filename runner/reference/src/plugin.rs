//! The functions that `pixelproof_plugin.h` and `pixelproof_reference.h` declare.

use crate::{current, entry_points, setup};
use pixelproof_oracle::Visual;
use pixelproof_oracle::internal::Window;
use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char, c_void};
use std::ptr::{null, null_mut};

#[repr(C)]
struct Framebuffer {
    size: u32,
    width: i32,
    height: i32,
    color_index: i32,
    samples: i32,
    double_buffered: i32,
}

thread_local! {
    /// Why the latest context was refused.
    static REASON: RefCell<CString> = RefCell::default();
}

#[unsafe(no_mangle)]
extern "C" fn pixelproof_plugin_version() -> u32 {
    1
}

/// # Safety
///
/// `wanted` must be null, for the usual framebuffer, or lead to as many bytes as it says it has.
#[unsafe(no_mangle)]
unsafe extern "C" fn pixelproof_new_context(wanted: *const Framebuffer) -> *const c_char {
    // SAFETY: passed on to the caller. The size comes first, and is read by itself.
    let wanted = unsafe {
        match wanted.cast::<u32>().as_ref() {
            Some(size) if (*size as usize) < size_of::<Framebuffer>() => {
                return c"the framebuffer's size field is too small".as_ptr();
            }
            _ => wanted.as_ref(),
        }
    };
    let window = wanted.map_or_else(Window::default, |wanted| Window {
        visual: if wanted.color_index == 0 { Visual::Rgba } else { Visual::ColorIndex },
        width: wanted.width,
        height: wanted.height,
        samples: wanted.samples.try_into().unwrap_or(u8::MAX),
        is_double_buffered: wanted.double_buffered != 0,
    });
    let Err(why) = current::replace(window) else { return null() };
    let keep = |reason: &RefCell<CString>| {
        reason.replace(CString::new(why).unwrap_or_default());
        reason.borrow().as_ptr()
    };
    REASON.try_with(keep).unwrap_or(c"the thread is ending".as_ptr())
}

/// # Safety
///
/// `name` must be null or a C string.
#[unsafe(no_mangle)]
unsafe extern "C" fn pixelproof_get_proc_address(name: *const c_char) -> *mut c_void {
    // SAFETY: passed on to the caller.
    let name = (!name.is_null()).then(|| unsafe { CStr::from_ptr(name) }.to_str().ok()).flatten();
    name.and_then(|name| entry_points::address(name).or_else(|| setup::address(name)))
        .unwrap_or(null_mut())
}

#[unsafe(no_mangle)]
extern "C" fn pixelproof_reference_refusal() -> *const c_char {
    current::with("", |context| Ok(context.refusal.as_deref().map(CStr::as_ptr))).unwrap_or(null())
}
