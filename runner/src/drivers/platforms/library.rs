//! Loads a library that the user names.

use crate::drivers::driver::DriverError;
use libloading::Library;
use std::error::Error;
use std::path::Path;

pub(super) fn load(path: &str) -> Result<&'static Library, DriverError> {
    // A bare name would be looked for on the library path, not in this folder.
    find(&std::fs::canonicalize(path).unwrap_or_else(|_| path.into()))
}

/// It is never unloaded, since its last context stays current until the process ends.
pub(super) fn find(path: &Path) -> Result<&'static Library, DriverError> {
    // SAFETY: loading runs the library's initialisers, in a worker that exists to run its code.
    let library = unsafe { Library::new(path) }.map_err(|error| {
        let cause = error.source().map(|cause| format!(": {cause}")).unwrap_or_default();
        format!("the library cannot be loaded: {error}{cause}")
    })?;
    Ok(Box::leak(Box::new(library)))
}

/// # Safety
///
/// `T` must be the type of a pointer to what the library exports under this name.
pub(super) unsafe fn symbol<T: Copy>(library: &'static Library, name: &str) -> Option<T> {
    // SAFETY: passed on to the caller.
    unsafe { library.get::<T>(name.as_bytes()) }.ok().map(|symbol| *symbol)
}
