//! What the cases of `application.*`, and the moves like them, are put together from.

pub mod effects;
pub mod pictures;
pub mod scenery;
pub mod shapes;
pub mod sources;
pub mod textures;
pub mod ways;
