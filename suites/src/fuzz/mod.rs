//! Seeded sequences over the whole call language.

mod application_moves;
mod frontier;
mod imaging_moves;
mod moves;
mod player;
pub mod sequence;
