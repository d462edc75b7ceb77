//! `CALL.*`, for each of the twelve calls that move an image. The topic that follows the call in a
//! name is the file.

pub mod abgr;
pub mod assorted;
pub mod bits;
pub mod buffer;
pub mod clipped;
pub mod error;
pub mod float_texture;
pub mod format;
pub mod framebuffer;
pub mod history;
pub mod ignores;
pub mod interlude;
pub mod internal_format;
pub mod into;
pub mod list;
pub mod long;
pub mod mipmap;
pub mod other_depths;
pub mod overlap;
pub mod pair;
pub mod placement;
pub mod range;
pub mod round;
pub mod stack;
pub mod store;
pub mod swap_bytes;
pub mod transfer;
pub mod under;
pub mod zoom;
