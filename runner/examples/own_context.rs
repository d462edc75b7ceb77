//! The suite as named tests for a context that you make yourself, here with OSMesa. As a test
//! target it needs `harness = false`. Try `cargo run --example own_context -- stipple.unpack`.
#![allow(unsafe_code)]

use pixelproof::oracle::gl;
use pixelproof::{DriverError, GlDriver};
use std::ffi::{CStr, c_char, c_void};

type Context = *mut c_void;

/// Makes a context current, and returns its `get_proc_address`.
fn my_context() -> Result<impl Fn(&CStr) -> *const c_void, DriverError> {
    // SAFETY: the types are those of osmesa.h, and the library and the pixels are never freed.
    unsafe {
        let library = Box::leak(Box::new(libloading::Library::new("libOSMesa.so.8")?));
        let create = library.get::<unsafe extern "C" fn(u32, i32, i32, i32, Context) -> Context>(
            b"OSMesaCreateContextExt",
        )?;
        let bind = library.get::<unsafe extern "C" fn(Context, *mut u32, u32, i32, i32) -> u8>(
            b"OSMesaMakeCurrent",
        )?;
        let resolve = library
            .get::<unsafe extern "C" fn(*const c_char) -> *const c_void>(b"OSMesaGetProcAddress")?;
        let pixels = vec![0; 64 * 64].leak();
        if bind(
            create(gl::RGBA, 24, 8, 0, std::ptr::null_mut()),
            pixels.as_mut_ptr(),
            gl::UNSIGNED_BYTE,
            64,
            64,
        ) == 0
        {
            return Err("OSMesa gives no context".into());
        }
        Ok(move |name: &CStr| resolve(name.as_ptr()))
    }
}

fn main() -> std::process::ExitCode {
    // Yours would be `include_str!("known-failures.csv")`.
    let baseline = "pixelproof.map.i_to_i.size_3.fv,Fail";
    // SAFETY: the context is new, and stays current for as long as the process lives.
    pixelproof::test_main(|| unsafe { GlDriver::from_current(my_context()?) }, baseline)
}
