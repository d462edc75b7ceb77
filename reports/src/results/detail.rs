//! What went wrong in one call, as `results.json` holds it.

use serde::{Deserialize, Serialize};

/// The first thing that went wrong in a script.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Detail {
    /// The id of one of the results' rules.
    pub rule: String,
    /// The call whose answer was wrong, or that did not return, cut short if it is long.
    pub call: String,
    /// Its line in a user's script; absent for the checks at a script's end.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// Which element, such as "pixel (2, 0), blue"; empty where the call has only one answer.
    pub place: String,
    pub expected: String,
    pub observed: String,
    /// `observed`, `place` and `rows` are the same on every run: they are not stray memory.
    pub is_repeatable: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rows: Option<Rows>,
    /// The start of what a driver that crashed or hung wrote to stderr. It has several lines.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stderr: Option<String>,
}

/// A few neighbouring elements, expected over observed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rows {
    /// The position of the first cell among the output's elements.
    pub first: usize,
    pub cells: Vec<Cell>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cell {
    pub expected: String,
    pub observed: String,
    pub wrong: bool,
}
