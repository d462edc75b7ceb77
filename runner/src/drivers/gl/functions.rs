//! Loads a driver's entry points.

use super::aliases;
use super::platform::Platform;
use pixelproof_oracle::internal::SIGNATURES;
use pixelproof_oracle::{Profile, gl};
use std::collections::{HashMap, HashSet};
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

/// The entry points that are called to measure and set up, and that no script has.
const TOOLS: [&str; 13] = [
    "glAttachShader",
    "glBindRenderbuffer",
    "glCompileShader",
    "glCreateProgram",
    "glCreateShader",
    "glDeleteFramebuffers",
    "glFramebufferRenderbuffer",
    "glGenFramebuffers",
    "glGenRenderbuffers",
    "glGetTexLevelParameteriv",
    "glLinkProgram",
    "glRenderbufferStorage",
    "glShaderSource",
];

/// The entry points: glow's, and the generated ones for what glow lacks.
pub(super) struct Functions {
    pub core: glow::Context,
    pub legacy: legacy::Gl,
    /// The names that have an address. To call another would panic.
    present: HashSet<&'static str>,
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
        // The bindings ask for well over a thousand names, which would slow each new worker.
        let names =
            SIGNATURES.iter().map(|signature| signature.name).filter(|it| it.starts_with("gl"));
        let find = |name: &'static str| {
            let mut suffixes = aliases::suffixes(name, profile).into_iter();
            Some((name, suffixes.find_map(|suffix| address(platform, &[name, suffix].concat()))?))
        };
        let addresses: HashMap<&str, _> = names.chain(TOOLS).filter_map(find).collect();
        let resolve = |name: &str| addresses.get(name).copied().unwrap_or(null());
        let for_glow = |name: &str| match name {
            "glGetString" => harmless_string as *const c_void,
            _ => resolve(name),
        };
        // SAFETY: the platform gives true addresses, and glow calls only `harmless_string` here.
        let core = unsafe { glow::Context::from_loader_function(for_glow) };
        let legacy = legacy::Gl::load_with(resolve);
        Self { core, legacy, present: addresses.into_keys().collect() }
    }

    /// The window system's call has no entry point of OpenGL's.
    pub fn lacks(&self, name: &str) -> bool {
        name.starts_with("gl") && !self.present.contains(name)
    }
}
