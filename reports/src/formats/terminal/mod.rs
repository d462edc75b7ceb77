//! The summary that ends a run in the terminal.

mod findings;
mod layout;
mod screen;
mod sections;

pub use screen::{full_summary, summary};
