//! `stipple.*`: the pattern through memory, and as drawn.

pub mod assorted;
pub mod draw;
pub mod getn;
pub mod not_applied;
pub mod pack;
pub mod unpack;
