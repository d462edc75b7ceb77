//! Drivers for tests: the reference implementation with one fault, or with other legal choices.
#![allow(dead_code)]

mod applications;
pub mod faulty;
mod imaging;
pub mod legal;
pub mod tampering;

#[allow(unused_imports)]
pub use tampering::{Tamper, Tampered};
