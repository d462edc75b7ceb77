//! One fault of a driver, with its evidence.

use super::detail::Detail;
use super::severity::Severity;
use super::status::Status;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;

/// One fault of the driver, however many cases it fails.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    /// Stable, of `[a-z0-9_.]`. Findings of one name in two runs are the same fault.
    pub name: String,
    pub title: String,
    pub status: Status,
    #[serde(default)]
    pub severity: Severity,
    /// The entry point at fault in the reproducer.
    pub function: String,
    /// Every entry point that has the fault, sorted.
    #[serde(default)]
    pub functions: Vec<String>,
    /// The types that have it, such as `GL_SHORT`, sorted; none if the type does not matter.
    #[serde(default)]
    pub types: Vec<String>,
    /// What the reproducer shows.
    pub detail: Detail,
    /// The reproducer as a script, a call a line.
    pub script: String,
    /// The reproducer as a C program; absent where C cannot show it.
    pub c_program: Option<String>,
    /// The cases pass alone, so the reproducer keeps calls of the cases before them.
    pub needs_predecessors: bool,
    /// Shrinking was cut short or left out, so the reproducer may have calls that it does not need.
    #[serde(default)]
    pub is_cut_short: bool,
    /// Orders the findings of one name in a merge: the least stands for them all.
    #[serde(default)]
    pub origin: String,
    /// In a shard, what the experiments showed, for a merge to join findings as one run would.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub causes: Vec<serde_json::Value>,
    pub picture: Option<Picture>,
    /// The names of the cases that it accounts for, sorted.
    pub cases: Vec<String>,
}

impl Default for Finding {
    fn default() -> Self {
        Self {
            name: String::new(),
            title: String::new(),
            status: Status::Fail,
            severity: Severity::default(),
            function: String::new(),
            functions: Vec::new(),
            types: Vec::new(),
            detail: Detail::default(),
            script: String::new(),
            c_program: None,
            needs_predecessors: false,
            is_cut_short: false,
            origin: String::new(),
            causes: Vec::new(),
            picture: None,
            cases: Vec::new(),
        }
    }
}

/// Puts findings in the order in which to fix them: by severity, a crash before other damage, and
/// then the one with more cases.
pub fn rank(findings: &mut [Finding]) {
    findings.sort_by(|a, b| a.rank().cmp(&b.rank()));
}

impl Finding {
    pub(crate) fn rank(&self) -> (Severity, Reverse<(Status, usize)>, &str) {
        (self.severity, Reverse((self.status, self.cases.len())), &self.name)
    }
}

/// Data for a picture of a finding. Rows go from the bottom up, as in OpenGL.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Picture {
    /// One character a bit, in pixel order: `0`, `1`, or in `expected` `?` for unspecified. In
    /// `owned`, `1` marks a bit of the image and `0` one that the call must leave alone.
    Bits { expected: Vec<String>, observed: Vec<String>, owned: Vec<String> },
    /// `width` pixels a row. An index or a depth is shown as a grey.
    Pixels { width: usize, pixels: Vec<Swatch> },
    /// A map's entries in order.
    Table { entries: Vec<Entry> },
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Swatch {
    pub expected: [u8; 4],
    pub observed: [u8; 4],
    pub wrong: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    /// The permitted intervals; none if any value is.
    pub permitted: Vec<[f64; 2]>,
    /// Absent for NaN or infinity.
    pub observed: Option<f64>,
    pub wrong: bool,
}

/// A finding of an earlier run, as a baseline tells of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct KnownFinding {
    /// Empty, like the title, for the cases that the baseline lists under no finding.
    pub name: String,
    pub title: String,
    pub cases: Vec<String>,
}
