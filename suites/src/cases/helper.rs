//! The probes of helper calls, as cases: a helper that others go round must fail somewhere.

use crate::helpers::probes;
use crate::recipe::case::Suite;
use pixelproof_oracle::internal::Aspect;

pub fn add(suite: &mut Suite) {
    for probe in probes() {
        let calls = probe.witnesses[0].calls();
        suite.add(&probe.name, (probe.function(), Aspect::Values), move |b| {
            b.calls(calls.clone().cloned())
        });
    }
}
