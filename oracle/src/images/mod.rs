//! Rectangles of permitted pixels, and blocks of permitted memory.

pub(crate) mod image;
pub(crate) mod layout;
pub(crate) mod memory;
pub(crate) mod palette;
pub(crate) mod pixel;
pub(crate) mod region;
