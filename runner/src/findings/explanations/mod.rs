//! Tries the usual explanations against what the driver answered, with the oracle alone.

pub(super) mod counterfactual;
pub(super) mod deed;
mod values;
