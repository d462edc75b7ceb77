//! The constants of OpenGL 4.6, compatibility profile, and of the extensions that are modelled,
//! without their `GL_` prefix.
#![allow(non_upper_case_globals)]

include!(concat!(env!("OUT_DIR"), "/constants.rs"));

/// The name of an enum, such as `GL_RGBA`. Values below 0x100 have too many names to pick one.
pub fn name(value: u32) -> Option<&'static str> {
    BY_VALUE.binary_search_by_key(&value, |entry| entry.0).ok().map(|at| BY_VALUE[at].1)
}

/// The value of a constant, from its name with the `GL_` prefix.
pub fn value(name: &str) -> Option<u32> {
    BY_NAME.binary_search_by_key(&name, |entry| entry.0).ok().map(|at| BY_NAME[at].1)
}

/// Every constant's name.
pub fn names() -> impl Iterator<Item = &'static str> {
    BY_NAME.iter().map(|entry| entry.0)
}

/// An enum's name, or its number where it has none.
pub fn describe(value: u32) -> String {
    match name(value) {
        Some(name) => name.to_owned(),
        None if value < 0x100 => value.to_string(),
        None => format!("{value:#06X}"),
    }
}

/// Whether the value lies where Khronos hands out extension enums, and has no name here.
pub(crate) fn may_be_extension(value: u32) -> bool {
    (0x8000..0x9800).contains(&value) && name(value).is_none()
}
