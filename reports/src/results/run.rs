//! A run as a whole.

use super::case::CaseResult;
use super::finding::{Finding, KnownFinding};
use super::sweep::Sweep;
use serde::{Deserialize, Serialize};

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
    /// What the baseline says of the cases that ran, in its own order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub known: Vec<KnownFinding>,
    /// Wall time.
    pub seconds: f64,
    /// In the order that `rank` gives them.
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

impl Results {
    /// The position of the finding that kept a case from running, if one did.
    pub(crate) fn blocker_of(&self, case: &CaseResult) -> Option<usize> {
        let name = case.blocked_by.as_ref()?;
        self.findings.iter().position(|finding| finding.name == *name)
    }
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
    /// What was found out about the driver that bears on the run, a sentence each.
    #[serde(default)]
    pub remarks: Vec<String>,
}

/// Shard `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fuzz {
    pub seed: u64,
    pub sequences: u64,
    pub calls: u64,
}
