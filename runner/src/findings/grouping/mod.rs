//! Which failures are one fault.

mod consequences;
pub(super) mod fault;
pub(super) mod folding;
pub(super) mod gist;
pub(super) mod guessing;
pub(super) mod knot;
mod membership;
mod overlaps;
mod scouting;
pub(super) mod sorting;
pub(super) mod suspect;
