//! What a named case comes to on one driver.

use super::verdict::{Options, Verdict};
use pixelproof_oracle::internal::Signature;
use pixelproof_oracle::{Profile, Refusal};
use pixelproof_suites::internal::{Health, Obstacle, adapt};
use pixelproof_suites::{Case, Script};
use std::collections::BTreeSet;

pub(crate) struct Plan {
    /// With other ways in place of the helpers that do not work; or the Skip, if there is no way.
    pub script: Result<Script, Box<Verdict>>,
    pub options: Options,
    /// The probes of the broken helpers that it had to reckon with.
    pub avoided: BTreeSet<usize>,
}

impl Plan {
    pub fn of(case: &Case, profile: &Profile, health: &Health, fresh: bool) -> Self {
        let options = Options {
            fresh: fresh || case.needs_new_context(),
            subject: Signature::find(case.subject()).map(|function| function.number),
            ..Options::default()
        };
        let adapted = match case.script(profile) {
            Ok(script) => adapt(&script, (case.subject(), case.aspect()), health),
            Err(refusal) => {
                let script = Err(Verdict::skip(refusal).into());
                return Self { script, options, avoided: BTreeSet::new() };
            }
        };
        let script = adapted.script.map_err(|obstacle| {
            let blocker = if let Obstacle::Broken(probe) = obstacle { Some(probe) } else { None };
            Verdict { blocker, ..Verdict::skip(obstacle) }.into()
        });
        let script = script.and_then(|script| match lack(&script, case.subject(), profile) {
            Some(refusal) => Err(Verdict::skip(refusal).into()),
            None => Ok(script),
        });
        Self { script, options, avoided: adapted.avoided }
    }
}

/// A function that the driver lacks, and that the case needs before anything of its subject shows.
fn lack(script: &Script, subject: &str, profile: &Profile) -> Option<Refusal> {
    let first = script.calls().position(|call| call.name() == subject)?;
    script.calls().take(first + 1).find_map(|call| profile.provides(call).err())
}
