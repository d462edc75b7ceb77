//! The named cases. A name leads to its file: `map.*` to `map.rs`, `stipple.pack.*` to
//! `stipple/pack.rs`, and `draw_pixels.zoom.*`, like the cases of each image call, to
//! `image/zoom.rs`. A topic with no file of its own is in its folder's `assorted.rs`.
//!
//! Cases are narrow: each feature has cases that use as little else as possible, so that a fault
//! that a user has baselined does not hide a new one. None checks anything; the oracle judges each
//! call, and at the end reads back all state, textures, buffers and drawn framebuffers.

pub mod after;
pub mod application;
pub mod bitmap;
pub mod buffer;
pub mod error;
pub mod helper;
pub mod history;
pub mod image;
pub mod imaging;
pub mod index_mode;
pub mod initial;
pub mod interlude;
pub mod list;
pub mod map;
pub mod stack;
pub mod stipple;
pub mod store;
pub mod transfer;
