//! The command on real drivers. A test is skipped where its driver or tool is missing.
#![cfg(target_os = "linux")]

mod deqp;
mod forks;
mod platforms;
mod reproducers;
mod suite;
#[path = "../support/mod.rs"]
mod support;
