//! The state of a context (23), as plain data.

pub(crate) mod buffer_objects;
pub(crate) mod context;
pub(crate) mod errors;
pub(crate) mod framebuffers;
pub(crate) mod imaging;
pub(crate) mod lists;
pub(crate) mod rendering;
pub(crate) mod setting;
pub(crate) mod storage_modes;
pub(crate) mod texture_objects;
pub(crate) mod transfer_modes;
