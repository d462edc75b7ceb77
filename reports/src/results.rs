//! The contents of `results.json`. Every other file derives from them.
#![allow(missing_docs)]

use crate::case_result::CaseResult;
use crate::detail::Detail;
use crate::severity::Severity;
use crate::status::Status;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;

/// The version of the format. A field that is added takes `#[serde(default)]` and keeps it.
pub const FORMAT: u32 = 2;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Results {
    pub format: u32,
    /// The version of pixelproof.
    pub version: String,
    pub command: Command,
    pub driver: DriverInfo,
    /// The `--filter` patterns.
    pub filters: Vec<String>,
    /// The `--exclude` patterns.
    #[serde(default)]
    pub excludes: Vec<String>,
    /// The `--function` names.
    #[serde(default)]
    pub only_functions: Vec<String>,
    #[serde(default)]
    pub thorough: bool,
    /// The shards whose results these are; empty for a run that was not sharded.
    pub shards: Vec<Shard>,
    /// False if the run was interrupted, or a merge lacks a shard.
    pub complete: bool,
    /// What a reader must know about the run as a whole, such as that a shard is missing.
    pub notes: Vec<String>,
    pub has_baseline: bool,
    /// Wall time.
    pub seconds: f64,
    /// In the order that [`rank`] gives them.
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

/// `vendor`, `renderer` and `version` are the driver's own text.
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
    /// The reproducer as a C program; absent where C cannot show it, as in colour-index mode.
    pub c_program: Option<String>,
    /// The cases pass alone, so the reproducer keeps calls of the cases before them.
    pub needs_predecessors: bool,
    /// The budget for shrinking ran out, so the reproducer may have calls that it does not need.
    #[serde(default)]
    pub is_cut_short: bool,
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
            picture: None,
            cases: Vec::new(),
        }
    }
}

/// Puts findings in the order in which to fix them: by severity, then the one with more cases.
pub fn rank(findings: &mut [Finding]) {
    findings.sort_by(|a, b| a.rank().cmp(&b.rank()));
}

impl Finding {
    pub(crate) fn rank(&self) -> (Severity, Reverse<usize>, &str) {
        (self.severity, Reverse(self.cases.len()), &self.name)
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
    /// The cases that end in Fail, Timeout or Crash and break the rule, or whose subject the
    /// function is.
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
