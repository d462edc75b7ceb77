//! Whether a batch's failures are their own, and neither chance nor the work of other cases.

use crate::execution::{Fault, Verdict, case_at};
use crate::workers::Worker;
use anyhow::Result;
use std::collections::BTreeMap;

/// So many wrong answers of a kind are each given a context, before more are taken to be like them.
const FEW: usize = 4;

/// What is known of a failure once the batch's have been repeated.
pub(super) enum Standing {
    Sure,
    /// It must show alone, unless others of its kind have.
    Likely,
    Doubtful,
}

/// The subject, and how and under which rule it went wrong.
type Kind = (&'static str, Option<(Fault, String)>);

fn kind(position: usize, verdict: &Verdict) -> Kind {
    let how = verdict.failure.as_ref().map(|it| (it.fault, it.detail.rule.clone()));
    (case_at(position).subject(), how)
}

fn is_same(first: &Verdict, second: &Verdict) -> bool {
    let place = |verdict: &Verdict| verdict.failure.as_ref().map(|it| (it.fault, it.position));
    first.status == second.status && place(first) == place(second)
}

/// By kind, how many failures have shown again, and whether one has not.
#[derive(Default)]
pub(super) struct Precedents(BTreeMap<Kind, (usize, bool)>);

impl Precedents {
    pub fn add(&mut self, position: usize, first: &Verdict, again: &Verdict) {
        if again.died() && again.note.is_none() {
            self.0.entry(kind(position, again)).or_default().0 += 1;
        } else if !first.died() {
            let (shown, has_exception) = self.0.entry(kind(position, first)).or_default();
            *shown += 1;
            *has_exception |= !is_same(first, again) || again.note.is_some();
        }
    }

    /// Each death has cost a process, so there one precedent will do.
    pub fn vouch_for(&self, position: usize, verdict: &Verdict) -> bool {
        let (shown, has_exception) =
            self.0.get(&kind(position, verdict)).copied().unwrap_or_default();
        !has_exception && shown >= if verdict.died() { 1 } else { FEW }
    }
}

/// A new context is dear, so the wrong answers are repeated in one, in reverse order: one that owes
/// its failure to an earlier case then passes. Of those that had a context to themselves, as all do
/// where a driver's state cannot be set back, only a few of each kind are repeated.
pub(super) fn repeat<'a>(
    worker: &mut Worker,
    failures: impl Iterator<Item = (usize, &'a Verdict)> + Clone,
) -> Result<Vec<Standing>> {
    let mut lone = BTreeMap::<Kind, usize>::new();
    let is_due = |(position, verdict): &(usize, &Verdict)| {
        let count = lone.entry(kind(*position, verdict)).or_default();
        *count += usize::from(verdict.was_alone);
        !verdict.died() && (!verdict.was_alone || *count <= FEW)
    };
    let mut due: Vec<usize> =
        failures.clone().filter(is_due).map(|(position, _)| position).collect();
    due.reverse();
    let mut repeats = BTreeMap::new();
    worker.cases(&due, (true, &[]), |position, verdict| _ = repeats.insert(position, verdict))?;

    let (mut precedents, mut is_tainted) = (Precedents::default(), false);
    for (position, first) in failures.clone() {
        let Some(again) = repeats.get(&position) else { continue };
        // Where one failure came of another case, others may have, in both orders.
        is_tainted |= !is_same(first, again);
        if first.was_alone {
            precedents.add(position, first, again);
        }
    }
    let standing = |(position, first): (usize, &Verdict)| match repeats.get(&position) {
        Some(again) if !is_same(first, again) => Standing::Doubtful,
        Some(again) if !is_tainted || first.was_alone || again.was_alone => Standing::Sure,
        None if !first.died() && precedents.vouch_for(position, first) => Standing::Sure,
        _ => Standing::Likely,
    };
    Ok(failures.map(standing).collect())
}
