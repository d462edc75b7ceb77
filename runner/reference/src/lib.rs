//! pixelproof's oracle as a C library: OpenGL's entry points, giving the preferred answers, and
//! the plugin interface. It has no Rust API; `include/pixelproof_reference.h` has the rest.
#![allow(unsafe_code)]

mod context;
mod current;
mod entry_points;
mod export;
mod limits;
mod objects;
mod plugin;
mod pointers;
mod setup;
