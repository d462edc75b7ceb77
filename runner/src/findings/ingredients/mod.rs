//! What a call has about it that the plainest call of its function has not.

pub(super) mod ingredient;
mod state;
pub(super) mod uses;
