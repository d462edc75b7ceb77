//! The pixel pipeline as pure functions: unpack, transfer, lookup, texel storage and pack.

pub(crate) mod lookup;
pub(crate) mod map_entries;
pub(crate) mod packing;
pub(crate) mod texel_storage;
pub(crate) mod transfer;
pub(crate) mod unpacking;
