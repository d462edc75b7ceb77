//! The pixel pipeline as pure functions: unpack, transfer, lookup, imaging, texel storage and pack.

pub(crate) mod convolution;
pub(crate) mod imaging;
pub(crate) mod lookup;
pub(crate) mod map_entries;
pub(crate) mod mipmaps;
pub(crate) mod packing;
pub(crate) mod statistics;
pub(crate) mod texel_storage;
pub(crate) mod transfer;
pub(crate) mod unpacking;
