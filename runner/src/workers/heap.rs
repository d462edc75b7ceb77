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

/// The `malloc` of the command. It hands on to the next one, which may be a sanitizer's.
pub fn malloc(size: usize) -> *mut c_void {
    static NEXT: AtomicPtr<c_void> = AtomicPtr::new(std::ptr::null_mut());
    // SAFETY: the C library has a `malloc` of this type, and glibc's `dlsym` finds it without
    // calling this one. A block that is not null has `size` bytes.
    unsafe {
        if NEXT.load(Relaxed).is_null() {
            NEXT.store(libc::dlsym(libc::RTLD_NEXT, c"malloc".as_ptr()), Relaxed);
        }
        let next: extern "C" fn(usize) -> *mut c_void = std::mem::transmute(NEXT.load(Relaxed));
        let block = next(size);
        if size <= LARGEST_FILLED && IS_FILLING.load(Relaxed) && !block.is_null() {
            block.cast::<u8>().write_bytes(FILL, size);
        }
        block
    }
}
