//! Most failures repeat a fault that has been reduced already, and need not be reduced again.

use super::shrink::allowed_after;
use super::{Reproducer, cause, reduce};
use crate::findings::Judged;
use crate::workers::Worker;
use anyhow::Result;
use pixelproof_oracle::{Call, Source};
use std::collections::BTreeSet;

/// What a failure's calls use: the function at fault with its data, and each kind of state.
#[derive(PartialEq, Eq)]
struct Features {
    culprit: String,
    state: BTreeSet<String>,
}

impl Features {
    fn of(reproducer: &Reproducer) -> Self {
        let image = |call: &Call| {
            let has_offset = matches!(call.source(), Some((_, Source::Offset(_))));
            let arguments =
                ["map", "format", "ty", "internal_format", "buffer"].map(|name| call.number(name));
            format!("{} {arguments:?} {has_offset}", cause::family(call))
        };
        let state = |call: &Call| match call {
            Call::ColorMask { .. } => format!("{call:?}"),
            _ => (cause::circumstance(call).map(str::to_owned))
                .or_else(|| cause::mode_class(call))
                .unwrap_or_else(|| call.name().into()),
        };
        let sets_state = |call: &&Call| {
            call.sink().is_none()
                && call.source().is_none()
                && !matches!(call, Call::BindFramebuffer { .. })
        };
        Self {
            culprit: image(cause::at_fault(reproducer)),
            state: reproducer.calls.iter().filter(sets_state).map(state).collect(),
        }
    }
}

struct Precedent {
    /// What the failure used before it was reduced, and the rules that it then depended on.
    features: Features,
    rules: pixelproof_oracle::internal::Rules,
    reduced: Reproducer,
}

impl Precedent {
    /// Whether `new` is just like this failure was, or has all that this one turned out to need,
    /// so that reducing it could only lead here.
    fn covers(&self, new: &Reproducer, features: &Features) -> bool {
        let old = &self.reduced;
        let is_offscreen = |it: &Reproducer| {
            it.calls.iter().any(|call| matches!(call, Call::BindFramebuffer { .. }))
        };
        if (old.status, old.failure.fault) != (new.status, new.failure.fault)
            || is_offscreen(old) && !is_offscreen(new)
        {
            return false;
        }
        if self.features == *features && self.rules == new.failure.rules {
            return true;
        }
        let has_mask =
            |it: &Reproducer| it.calls.iter().any(|call| matches!(call, Call::ColorMask { .. }));
        let allowed = allowed_after(new);
        !old.died()
            && !has_mask(old)
            && old.failure.rules.iter().all(|rule| allowed.contains(rule))
            && cause::has_trigger(new, old)
    }
}

#[derive(Default)]
pub(crate) struct Precedents(Vec<Precedent>);

impl Precedents {
    /// Like [`reduce`], but takes an earlier result where one covers the failure.
    pub fn reduce(&mut self, judged: &mut Judged, worker: &mut Worker) -> Result<()> {
        let Some(new) = judged.reproducer.as_ref().filter(|new| !new.needs_new_context) else {
            return reduce(judged, worker);
        };
        let (features, rules) = (Features::of(new), new.failure.rules);
        if let Some(precedent) = self.0.iter().find(|precedent| precedent.covers(new, &features)) {
            judged.reproducer = Some(precedent.reduced.clone());
            return Ok(());
        }
        reduce(judged, worker)?;
        self.0.extend(judged.reproducer.clone().map(|reduced| Precedent {
            features,
            rules,
            reduced,
        }));
        Ok(())
    }
}
