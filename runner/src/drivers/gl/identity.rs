//! Asks a context what it is.

use super::context::Context;
use super::functions::address;
use super::platform::Platform;
use super::queries::integer;
use crate::drivers::driver::DriverError;
use pixelproof_oracle::{Profile, gl};
use std::ffi::{CStr, c_char, c_void};

/// Longer strings of a driver's are cut.
const LONGEST_NAME: usize = 512;
/// The oldest version whose text the oracle follows.
const ASSUMED_VERSION: (u32, u32) = (1, 1);

/// The `major.minor` that a version string must begin with.
fn version(text: &str) -> Option<(u32, u32)> {
    let text = text.trim_start();
    let text = text.strip_prefix("OpenGL").unwrap_or(text).trim_start();
    let (major, rest) = text.split_once('.')?;
    let minor = rest.split(|c: char| !c.is_ascii_digit()).next()?;
    Some((major.parse().ok()?, minor.parse().ok()?))
}

/// The vendor, renderer, version and extensions; empty where the driver gives none.
pub(super) fn strings(platform: &dyn Platform) -> [String; 4] {
    type GetString = unsafe extern "system" fn(u32) -> *const c_char;
    let Some(address) = address(platform, "glGetString") else { return Default::default() };
    [gl::VENDOR, gl::RENDERER, gl::VERSION, gl::EXTENSIONS].map(|name| {
        // SAFETY: the context is current, and glGetString gives null or a C string.
        let text = unsafe {
            let text = std::mem::transmute::<*const c_void, GetString>(address)(name);
            if text.is_null() { c"" } else { CStr::from_ptr(text) }
        };
        let longest = if name == gl::EXTENSIONS { usize::MAX } else { LONGEST_NAME };
        text.to_string_lossy().chars().take(longest).collect()
    })
}

/// The part of the profile that the strings give.
pub(super) fn identify(
    strings: [String; 4],
    remarks: &mut Vec<String>,
) -> Result<Profile, DriverError> {
    let [vendor, renderer, text, extensions] = strings;
    if text.starts_with("OpenGL ES") {
        return Err(format!("the context is {text}, which has no pixel maps or stipple").into());
    }
    let mut profile = Profile::default();
    profile.version = version(&text).filter(|version| version.0 > 0).unwrap_or_else(|| {
        remarks.push(format!(
            "GL_VERSION is \"{text}\", which does not begin with a version, so the driver is judged as OpenGL 1.1."
        ));
        ASSUMED_VERSION
    });
    profile.extensions = extensions.split_whitespace().map(str::to_owned).collect();
    (profile.vendor, profile.renderer, profile.version_text) = (vendor, renderer, text);
    Ok(profile)
}

/// Refuses a context that rightly lacks all that is judged.
pub(super) fn require_compatibility(
    context: &mut Context,
    profile: &Profile,
) -> Result<(), DriverError> {
    let mut has_bit = |pname: u32, bit: u32| {
        integer(context, pname, 0..=0xFF).is_some_and(|bits| bits as u32 & bit != 0)
    };
    let is_core = profile.version >= (3, 2)
        && has_bit(gl::CONTEXT_PROFILE_MASK, gl::CONTEXT_CORE_PROFILE_BIT)
        || profile.version >= (3, 0)
            && has_bit(gl::CONTEXT_FLAGS, gl::CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT)
        || profile.version == (3, 1) && !profile.extensions.contains("GL_ARB_compatibility");
    if is_core {
        let text = &profile.version_text;
        return Err(format!(
            "the context is a core profile ({text}), which has no pixel maps or stipple"
        )
        .into());
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    #[rstest]
    #[case("1.1.0", Some((1, 1)))]
    #[case("4.5 (Compatibility Profile) Mesa 22.3.6", Some((4, 5)))]
    #[case("2.1 ATI-4.14.1", Some((2, 1)))]
    #[case("4.6.0 NVIDIA 550.54", Some((4, 6)))]
    #[case("OpenGL 1.5", Some((1, 5)))]
    #[case("Renderer 7.2", None)]
    #[case("", None)]
    #[case("four.five", None)]
    fn versions_are_read_from_the_start(#[case] text: &str, #[case] expected: Option<(u32, u32)>) {
        assert_eq!(super::version(text), expected);
    }
}
