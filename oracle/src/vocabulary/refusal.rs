//! Why the oracle will not judge a call.

use crate::vocabulary::gl;

/// The largest block of memory that one call may read or write, and the largest buffer object.
pub const MAX_BYTES: usize = 160 << 20;
/// The most pixels in one image.
pub const MAX_PIXELS: usize = 4096 * 2160;
/// The most different pixels in one image, where they cannot be told component by component.
pub const MAX_VARIETY: usize = 1 << 19;

/// A call that must not be sent to the driver. It is not a GL error: those are judged.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The driver lacks a version, an extension, a function or a buffer.
    #[error("{0}")]
    Lacking(String),
    /// A correct driver could crash, or the specification leaves all that follows undefined.
    #[error("unsafe to send: {0}")]
    Unsafe(String),
    /// Legal OpenGL that the oracle does not model.
    #[error("not modelled: {0}")]
    Unmodelled(String),
    /// Past one of the oracle's limits.
    #[error("too large: {0}")]
    TooLarge(String),
}

impl Refusal {
    pub(crate) fn unmodelled(what: &str) -> Self {
        Self::Unmodelled(what.into())
    }

    pub(crate) fn unmodelled_enum(value: u32, role: &str) -> Self {
        Self::Unmodelled(format!("{} as {role}", gl::describe(value)))
    }
}

pub(crate) fn limit_bytes(bytes: u128) -> Result<usize, Refusal> {
    if bytes > MAX_BYTES as u128 {
        return Err(Refusal::TooLarge(format!("{bytes} bytes; the limit is {MAX_BYTES}")));
    }
    Ok(bytes as usize)
}

pub(crate) fn limit_pixels(width: usize, height: usize) -> Result<(), Refusal> {
    if width.max(1).saturating_mul(height.max(1)) > MAX_PIXELS {
        let message = format!("{width} by {height} elements; the limit is {MAX_PIXELS}");
        return Err(Refusal::TooLarge(message));
    }
    Ok(())
}

pub(crate) fn limit_variety(count: usize) -> Result<(), Refusal> {
    if count > MAX_VARIETY {
        return Err(Refusal::TooLarge(format!("an image of over {MAX_VARIETY} different values")));
    }
    Ok(())
}
