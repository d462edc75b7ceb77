//! Runs a script's C, and collects the calls that it makes.

mod answers;
mod arguments;
mod calls;
mod declarations;
mod expressions;
mod library;
mod machine;
mod memory;
mod places;
mod program;
mod sending;
mod statements;
mod types;
mod value;

pub(super) use program::run;
