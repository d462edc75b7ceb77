//! The ways round one call.

use super::{images, state};
use crate::helpers::scene::Scene;
use crate::helpers::tool::is_query;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::Sink;

/// The sequences that can stand for a call, the best first.
pub(in crate::helpers) fn detours(call: &Call, scene: &Scene) -> Vec<Vec<Call>> {
    let singles = state::other_forms(call).into_iter().chain(images::other_types(call, scene));
    let mut ways: Vec<Vec<Call>> = singles.map(|call| vec![call]).collect();
    ways.extend(state::other_positions(call, scene));
    ways.extend(images::other_means(call, scene));
    ways
}

/// Whether a case still puts its subject to the test without the call.
pub(in crate::helpers) fn is_dispensable(call: &Call) -> bool {
    is_query(call) && !matches!(call.sink(), Some((_, Sink::Offset(_))))
        || matches!(call, Flush {} | Finish {} | BindTexture { .. })
        || matches!(call, Color3f { .. } | Color4f { .. } | Color3ub { .. } | Color4ub { .. })
}
