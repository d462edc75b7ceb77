//! A script as one C file, which fails while a fault is there and passes on any permitted answer.

mod arrays;
mod bindings;
mod check;
mod platform;
mod program;
mod reproduction;
mod statements;
mod text;

pub use bindings::c_entry_points;
pub use platform::{Interface, Platform};
pub use program::c_program;
pub use reproduction::{Misbehaviour, Reproduction};
