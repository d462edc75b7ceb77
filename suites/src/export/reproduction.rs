//! What a C program is written from.

use super::platform::Platform;
use crate::script::Script;
use pixelproof_oracle::{Profile, Rule};
use std::sync::Arc;

/// A script that shows a fault, and where it did.
#[derive(Clone, Copy)]
pub struct Reproduction<'a> {
    /// Its last call shows the fault.
    pub script: &'a Script,
    /// What its glGetError calls returned, as far as is known.
    pub errors: &'a [u32],
    /// What the driver did.
    pub misbehaviour: Misbehaviour,
    /// The offset of the first wrong byte. Of a large output, only the bytes near it are checked.
    pub wrong_at: Option<usize>,
    /// The fault may need different functions' arrays to lie at one address, as they did in the run.
    pub may_keep_pointer: bool,
    /// The rule that is broken.
    pub rule: Rule,
    /// The first line of the program's comment.
    pub title: &'a str,
    /// The driver.
    pub profile: &'a Arc<Profile>,
    /// How the driver was reached.
    pub platform: &'a Platform,
}

/// What the driver did in the last call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misbehaviour {
    /// It gave an answer that no source permits.
    WrongAnswer,
    /// It gave an answer that only some sources permit.
    DisputedAnswer,
    /// It ended the process.
    Crash,
    /// It did not return.
    Hang,
}
