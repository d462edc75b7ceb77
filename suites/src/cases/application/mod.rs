//! `application.*`: pixels and the stipple as applications use them.

mod attached;
mod color_buffer;
mod fragment;
mod mapping;
mod multisample;
mod overlap;
pub mod parts;
mod polygon;
mod precision;
mod size;
mod surface;
mod text;
mod texture;
pub mod topics;
