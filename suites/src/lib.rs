//! The call sequences that pixelproof judges: scripts, named cases and generated sequences.
//!
//! All three are a [`Script`]: calls, and no checking code.
//!
//! ```
//! use pixelproof_suites::Script;
//!
//! let script: Script = "glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 2, {0, 0xFFFF})".parse()?;
//! assert_eq!(script.to_string(), "glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 2, {0, 65535});\n");
//! # Ok::<(), pixelproof_suites::ScriptError>(())
//! ```
#![forbid(unsafe_code)]

mod cases;
mod catalogue;
mod export;
mod fuzz;
mod helpers;
mod model;
mod recipe;
mod replay;
mod script;
mod text;

pub use catalogue::cases;
pub use recipe::case::Case;
pub use script::{Script, ScriptError, Step};

/// What the other pixelproof crates share with this one. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::catalogue::all_cases;
    pub use crate::export::*;
    pub use crate::fuzz::sequence::{Avoid, sequence};
    pub use crate::helpers::*;
    pub use crate::recipe::state_names::UNPACK_MODES;
    pub use crate::replay::Replay;
    pub use crate::script::internal::*;
}
