//! Gives llvmpipe small blocks of memory that always start with the same bytes.
//!
//! Mesa hashes a few bytes that it never wrote into the key of each shader for scale and bias. With
//! whatever lay in the heap there, its cache misses, and every context compiles them again.
#![allow(unsafe_code)]

use std::ffi::c_void;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::Relaxed};

const LARGEST_FILLED: usize = 128;
/// Not zero, nor what an output starts with, so that it hides no use of unwritten memory.
const FILL: u8 = 0x3D;

static IS_FILLING: AtomicBool = AtomicBool::new(false);

pub(super) fn fill_for(renderer: &str) {
    IS_FILLING.store(renderer.contains("llvmpipe"), Relaxed);
}

/// The `malloc` that goes with this process's `free`. It may be a sanitizer's, or that of glibc's
/// heap checker, which is found only by the version of its symbols.
fn next_malloc() -> *mut c_void {
    let version = if cfg!(target_arch = "x86_64") { c"GLIBC_2.2.5" } else { c"GLIBC_2.17" };
    // SAFETY: the names are C strings.
    unsafe {
        match libc::dlsym(libc::RTLD_NEXT, c"free".as_ptr()) == libc::free as *mut c_void {
            true => libc::dlsym(libc::RTLD_NEXT, c"malloc".as_ptr()),
            false => libc::dlvsym(libc::RTLD_NEXT, c"malloc".as_ptr(), version.as_ptr()),
        }
    }
}

/// The `malloc` of the command.
pub fn malloc(size: usize) -> *mut c_void {
    static NEXT: AtomicPtr<c_void> = AtomicPtr::new(std::ptr::null_mut());
    // SAFETY: the C library has a `malloc` of this type, and glibc's `dlsym` finds it without
    // calling this one. A block that is not null has `size` bytes.
    unsafe {
        if NEXT.load(Relaxed).is_null() {
            NEXT.store(next_malloc(), Relaxed);
        }
        let next: extern "C" fn(usize) -> *mut c_void = std::mem::transmute(NEXT.load(Relaxed));
        let block = next(size);
        if size <= LARGEST_FILLED && IS_FILLING.load(Relaxed) && !block.is_null() {
            block.cast::<u8>().write_bytes(FILL, size);
        }
        block
    }
}
