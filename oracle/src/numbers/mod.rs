//! The sets of numbers that are permitted, and arithmetic on them (2.3.4, 2.3.5).

pub(crate) mod arithmetic;
pub(crate) mod half;
pub(crate) mod implementation;
pub(crate) mod index;
pub(crate) mod trace;
pub(crate) mod value;
mod whole;
