//! The `.gls` script language.

mod error;
mod lex;
mod number;
mod parse;
mod pragma;
pub(crate) mod print;
mod read;
mod steps;

pub use error::ScriptError;
pub use read::MAX_SCRIPT_BYTES;
pub use steps::{Literal, Script, Step};

/// What the other pixelproof crates use of this folder.
pub mod internal {
    pub use super::print::{call_text, number_text, scalar_text};
    pub use super::read::MAX_SCRIPT_BYTES;
    pub use super::steps::Literal;
    pub use crate::text::{closest, decode};
}
