//! The `pixelproof` command.

fn main() -> std::process::ExitCode {
    pixelproof::internal::main()
}

/// It is here and not in the library, so that other programs keep their own.
#[cfg(all(target_os = "linux", target_env = "gnu", not(target_feature = "crt-static")))]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
extern "C" fn malloc(size: usize) -> *mut std::ffi::c_void {
    pixelproof::internal::malloc(size)
}
