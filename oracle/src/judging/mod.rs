//! The oracle itself: expectations, their comparison with observations, and the closing calls.

pub(crate) mod expectation;
pub(crate) mod imaging;
pub(crate) mod inspection;
pub(crate) mod observation;
pub(crate) mod oracle;
pub(crate) mod restoration;
