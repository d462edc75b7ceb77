//! Telling an enum that is an error from one that is only outside the model.

use crate::vocabulary::format::{Format, Type};
use crate::vocabulary::gl;
use crate::vocabulary::pixel_map::PixelMap;

/// Whether a value can be neither a state variable nor a capability, in any version or extension.
pub(crate) fn names_no_state(value: u32) -> bool {
    let other_kind = PixelMap::from_gl(value).is_some()
        || Format::ALL.iter().any(|format| format.gl == value)
        || Type::ALL.iter().any(|ty| ty.gl == value);
    other_kind || gl::name(value).is_none() && !gl::may_be_extension(value)
}
