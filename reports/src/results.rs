//! The contents of `results.json`. Every other file derives from them.
#![allow(missing_docs)]

use crate::{Outcome, Status};
use serde::{Deserialize, Serialize};

/// The version of the format. A field that is added takes `#[serde(default)]` and keeps it.
pub const FORMAT: u32 = 1;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Results {
    pub format: u32,
    /// The version of pixelproof.
    pub version: String,
    pub command: Command,
    pub driver: DriverInfo,
    /// The `--filter` patterns.
    pub filters: Vec<String>,
    /// The shards whose results these are; empty for a run that was not sharded.
    pub shards: Vec<Shard>,
    /// False if the run was interrupted, or a merge lacks a shard.
    pub complete: bool,
    /// What a reader must know about the run as a whole, such as that a shard is missing.
    pub notes: Vec<String>,
    pub has_baseline: bool,
    /// Wall time.
    pub seconds: f64,
    /// Worst status first, then by name.
    pub findings: Vec<Finding>,
    /// By name. For `check` a name is a file's, and may hold anything.
    pub cases: Vec<CaseResult>,
    /// Every rule that this version knows, so that stored results explain themselves.
    pub rules: Vec<RuleInfo>,
    /// Every entry point that this version knows.
    pub functions: Vec<Coverage>,
    pub sweeps: Vec<Sweep>,
    pub fuzz: Option<Fuzz>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Command {
    #[default]
    Run,
    Check,
    Sweep,
    Fuzz,
}

/// All but `name` and `is_oracle` is the driver's own text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct DriverInfo {
    /// As `--driver` takes it.
    pub name: String,
    pub vendor: String,
    pub renderer: String,
    pub version: String,
    /// The run says nothing about any real driver.
    pub is_oracle: bool,
}

/// Shard `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CaseResult {
    pub name: String,
    pub status: Status,
    /// Absent where it is the plain status.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub against_baseline: Option<Outcome>,
    pub seconds: f64,
    /// Why it was skipped, or that it fails only after other cases.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// Present for Warn, Fail, Timeout and Crash.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub detail: Option<Detail>,
}

impl CaseResult {
    pub fn outcome(&self) -> Outcome {
        self.against_baseline.unwrap_or(Outcome::Plain(self.status))
    }
}

/// The first thing that went wrong in a script.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Detail {
    /// The id of an entry of [`Results::rules`].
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

/// One fault of the driver, however many cases it fails.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    /// Stable, of `[a-z0-9_.]`. Findings of one name in two runs are the same fault.
    pub name: String,
    pub title: String,
    pub status: Status,
    /// The entry point at fault.
    pub function: String,
    /// What the reproducer shows.
    pub detail: Detail,
    /// The reproducer as a script, a call a line.
    pub script: String,
    /// The reproducer as a C program; absent where C cannot show it, as in colour-index mode.
    pub c_program: Option<String>,
    /// The cases pass alone, so the reproducer keeps calls of the cases before them.
    pub needs_predecessors: bool,
    pub picture: Option<Picture>,
    /// The names of the cases that it accounts for, sorted.
    pub cases: Vec<String>,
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

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RuleInfo {
    pub statement: String,
    pub sources: Vec<String>,
    /// Its name is the rule's id.
    pub coverage: Coverage,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Coverage {
    pub name: String,
    /// The cases, or generated sequences, that put it to the test.
    pub cases: u64,
    /// Those whose Fail, Timeout or Crash is charged to it.
    pub failures: u64,
}

/// A whole input domain through one map. A sweep with violations also has a case and a finding.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    /// `ushort`, `uint` or `float`.
    pub input: String,
    /// Such as `GL_PIXEL_MAP_R_TO_R`.
    pub map: String,
    pub inputs: u64,
    /// The inputs of which some readback is not permitted.
    pub violations: u64,
    /// Scripts for the first few of them.
    pub examples: Vec<String>,
    /// As float, uint and ushort.
    pub readbacks: Vec<Readback>,
}

/// Errors are distances from the exact value, in the units of `output`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Readback {
    pub output: String,
    /// For equal parts of [0, 1] by input value, the worst error and the error that is permitted.
    pub bins: Vec<Bin>,
    pub rounding: Rounding,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bin {
    pub error: f64,
    pub permitted: f64,
}

/// Over a sample of the inputs: how the output stands to the exact result of the last conversion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rounding {
    /// The samples whose exact result the output type cannot hold.
    pub samples: u64,
    /// Of those, how many gave the nearest value, the neighbour below, the neighbour above.
    pub nearest: u64,
    pub down: u64,
    pub up: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fuzz {
    pub seed: u64,
    pub sequences: u64,
    pub calls: u64,
}
