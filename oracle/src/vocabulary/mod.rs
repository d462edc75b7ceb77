//! Calls, enums, rules and what a driver says of itself. Every other layer speaks in these.

#[macro_use]
mod declarations;

pub(crate) mod aspect;
pub(crate) mod call;
pub(crate) mod data;
pub(crate) mod element;
pub(crate) mod enums;
pub(crate) mod feature;
pub(crate) mod format;
pub mod gl;
pub(crate) mod internal_format;
pub(crate) mod other_depths;
pub(crate) mod param;
pub(crate) mod pixel_map;
pub(crate) mod profile;
pub(crate) mod refusal;
pub(crate) mod rule;
pub(crate) mod sets;
pub(crate) mod slot;
pub(crate) mod window;
