//! The oracle's bounds, refusals and properties. Expected values are worked out from the documents,
//! and section numbers are those of OpenGL 4.6, compatibility profile.

#[macro_use]
mod notation;
mod context;
mod generate;

mod attribution;
mod buffers;
mod closing;
mod conversions;
mod error_flags;
mod fragments;
mod imaging;
mod indices;
mod large_images;
mod maps;
mod memory;
mod properties;
mod rasterization;
mod refusals;
mod textures;
mod versions;
mod vocabulary;
