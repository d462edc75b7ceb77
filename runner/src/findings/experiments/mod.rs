//! Trials on the driver, which show what a failure needs.

mod blame;
pub(super) mod budget;
mod extent;
pub(super) mod investigate;
pub(super) mod lab;
pub(super) mod polish;
mod reduce;
