//! What a call is for, as far as that shows in the call itself.

pub(super) mod functions;
pub(super) mod image;
pub(super) mod modes;
