//! Which failures are one fault.

pub(super) mod fault;
pub(super) mod folding;
mod membership;
pub(super) mod sorting;
pub(super) mod suspect;
