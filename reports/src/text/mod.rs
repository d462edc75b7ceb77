//! Words, numbers and file names as a reader wants them, whatever they are made from.

mod file_name;
mod lines;
mod numbers;

pub(crate) use file_name::file_stem;
pub use lines::printable;
pub(crate) use lines::{clipped, listed, one_line, printable_lines, some_of, wrapped};
pub(crate) use numbers::{counted, grouped, measured, share};
