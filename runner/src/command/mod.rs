//! The `pixelproof` command, and the suite as someone's own tests.

mod args;
mod check;
mod deqp;
mod drivers;
mod entry;
mod explain;
mod explore;
mod harness;
mod input;
mod job;
mod output;
mod run;
mod saved;
mod selection;

pub use entry::main;
pub use harness::test_main;
