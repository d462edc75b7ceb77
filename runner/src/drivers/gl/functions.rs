//! Loads a driver's entry points.

use super::aliases;
use super::platform::Platform;
use pixelproof_oracle::{Profile, gl};
use std::cell::RefCell;
use std::collections::HashSet;
use std::ffi::{CString, c_void};
use std::ptr::null;

#[allow(
    clippy::all,
    clippy::undocumented_unsafe_blocks,
    dead_code,
    missing_docs,
    unsafe_op_in_unsafe_fn
)]
mod legacy {
    include!(concat!(env!("OUT_DIR"), "/legacy.rs"));
}

/// The entry points: glow's, and the generated ones for what glow lacks.
pub(super) struct Functions {
    pub core: glow::Context,
    pub legacy: legacy::Gl,
    /// The names that have no address. To call one would panic.
    pub absent: HashSet<String>,
}

/// What glow is told in place of the driver's strings, since it panics on any that it cannot parse.
extern "system" fn harmless_string(name: u32) -> *const u8 {
    if name == gl::VERSION { c"1.1" } else { c"" }.as_ptr().cast()
}

pub(super) fn address(platform: &dyn Platform, name: &str) -> Option<*const c_void> {
    // Some implementations of wglGetProcAddress fail with these instead of null.
    Some(platform.address(&CString::new(name).ok()?))
        .filter(|address| !matches!(*address as isize, -1..=3))
}

impl Functions {
    /// Of the profile, only the version and the extensions are used.
    pub fn load(platform: &dyn Platform, profile: &Profile) -> Self {
        let absent = RefCell::new(HashSet::new());
        let resolve = |name: &str| {
            let mut suffixes = aliases::suffixes(name, profile).into_iter();
            suffixes.find_map(|suffix| address(platform, &[name, suffix].concat())).unwrap_or_else(
                || {
                    absent.borrow_mut().insert(name.to_owned());
                    null()
                },
            )
        };
        let for_glow = |name: &str| match name {
            "glGetString" => harmless_string as *const c_void,
            _ => resolve(name),
        };
        // SAFETY: the platform gives true addresses, and glow calls only `harmless_string` here.
        let core = unsafe { glow::Context::from_loader_function(for_glow) };
        let legacy = legacy::Gl::load_with(resolve);
        Self { core, legacy, absent: absent.into_inner() }
    }
}
