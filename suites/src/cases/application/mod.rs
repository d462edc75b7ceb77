//! `application.*`: pixels and the stipple as applications use them.

pub mod topics;
