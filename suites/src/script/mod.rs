//! The `.gls` script language, which takes C as it is pasted.

mod dump;
mod error;
mod harmless;
mod numbers;
pub(crate) mod print;
mod read;
mod run;
mod source;
mod spelling;
mod steps;
mod syntax;

pub use error::ScriptError;
pub use steps::{Literal, Script, Step};

/// What the other pixelproof crates use of this folder.
pub mod internal {
    pub use super::Literal;
    pub use super::dump::{MAX_DUMP_BYTES, is_dump, read_dump};
    pub use super::print::{call_text, number_text, scalar_text};
    pub use super::read::{MAX_SCRIPT_BYTES, read_script};
    pub use super::steps::Reading;
    pub use crate::text::{closest, decode};
}
