//! Which failures are one fault.

mod consequences;
pub(super) mod fault;
pub(super) mod folding;
pub(super) mod guessing;
mod membership;
pub(super) mod sorting;
pub(super) mod suspect;
