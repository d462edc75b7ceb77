//! What a sweep measured.

use serde::{Deserialize, Serialize};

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
