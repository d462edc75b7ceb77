//! How much a fault matters.

use serde::{Deserialize, Serialize};

/// What a fault does to a program. The worst is the least, so that it sorts first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    /// A crash, or a write to memory that the call does not own.
    Damage,
    /// A call does not return.
    Hang,
    /// Wrong data or state from calls that ordinary programs make, or an error that refuses them.
    #[default]
    WrongData,
    /// The same from rare calls, modes or values.
    RareWrongData,
    /// An illegal call raises no error, or the wrong one.
    MissingError,
    /// The sources disagree on the answer.
    Warning,
}
