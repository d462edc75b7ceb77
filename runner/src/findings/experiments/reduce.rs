//! Makes a failure plainer for as long as it is wrong in the same way.
//!
//! A step only ever takes ingredients away. One that brings a new ingredient is not taken, since
//! the script might then fail for another fault than the one that is being followed.

use super::lab::{Lab, Manner, Outcome};
use crate::findings::calls::functions::{self, Role, family, role};
use crate::findings::edits::draft::Draft;
use crate::findings::edits::ease::eased;
use crate::findings::edits::structures::without_pushed;
use crate::findings::edits::{probes, variants};
use crate::findings::failures::specimen::Specimen;
use crate::findings::failures::symptom::Symptom;
use crate::findings::ingredients::ingredient::{Circumstance, Ingredient};
use crate::findings::ingredients::uses::{Use, uses};
use anyhow::Result;
use pixelproof_oracle::{Call, Rule, gl};
use std::collections::BTreeSet;

/// What became of the failure under an edit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    /// It is still there, and the edit has been kept.
    Taken,
    /// It is still there, but the edit brings something new.
    Stays,
    Gone,
    /// The oracle refuses the edit, or there is no such edit.
    Moot,
    Untried,
}

pub(super) struct Reducer<'a, 'b> {
    pub lab: &'a mut Lab<'b>,
    pub best: Specimen,
    /// Where the marked call of the last edit that was taken now is.
    pub mark: usize,
    /// A function that is known to be at fault, and so must stay.
    pub kept: Option<&'static str>,
}

type Traits = BTreeSet<(&'static str, Ingredient)>;

/// What the actions of a script have. Rows without padding are as plain as any.
fn traits(uses: Vec<Use>, calls: &[Call]) -> Traits {
    let actions = uses.into_iter().filter(|it| role(&calls[it.at]) == Role::Action);
    let counts = |it: &Ingredient| {
        !matches!(it, Ingredient::Mode(gl::UNPACK_ALIGNMENT | gl::PACK_ALIGNMENT))
    };
    let of_use =
        |it: Use| it.ingredients.into_iter().filter(counts).map(move |own| (it.family, own));
    actions.flat_map(of_use).collect()
}

impl<'a, 'b> Reducer<'a, 'b> {
    pub fn new(lab: &'a mut Lab<'b>, best: Specimen) -> Self {
        Self { lab, mark: best.reproducer.suspect(), best, kept: None }
    }

    pub fn draft(&self, marked: usize) -> Draft {
        Draft::of(&self.best.reproducer, marked)
    }

    pub fn manner(&self) -> Manner {
        Manner::of(&self.best.reproducer)
    }

    pub fn run(&mut self, draft: &Draft) -> Result<Outcome> {
        let manner = self.manner();
        self.lab.run(draft, manner, &self.best.reproducer)
    }

    /// Whether another failure is wrong in the way of this one.
    pub fn is_alike(&self, found: &Specimen) -> bool {
        let suspect = |it: &Specimen| family(it.calls()[it.reproducer.suspect()].name());
        self.best.may_show(found.symptom)
            && self.kept.is_none_or(|kept| found.calls().iter().any(|call| call.name() == kept))
            && (!found.symptom.is_death() || suspect(found) == suspect(&self.best))
    }

    pub fn take(&mut self, mut found: Specimen, draft: &Draft) {
        if found.symptom == Symptom::Unclear && self.best.symptom.is_of_values() {
            found.symptom = self.best.symptom;
        }
        self.mark = draft.mark().min(found.reproducer.last());
        self.best = found;
    }

    /// Runs an edit, and keeps it if it fails in the same way and `is_welcome`.
    pub fn attempt_if(
        &mut self,
        draft: &Draft,
        is_welcome: impl FnOnce(&Self, &Specimen) -> Effect,
    ) -> Result<Effect> {
        Ok(match self.run(draft)? {
            Outcome::Failed(found) if self.is_alike(&found) => {
                let effect = is_welcome(self, &found);
                if effect == Effect::Taken {
                    self.take(*found, draft);
                }
                effect
            }
            Outcome::Failed(_) | Outcome::Other => Effect::Gone,
            Outcome::Moot => Effect::Moot,
            Outcome::Untried => Effect::Untried,
        })
    }

    fn judge_step(&self, found: &Specimen) -> Effect {
        let (new, old) = (&found.reproducer.failure, &self.best.reproducer.failure);
        // Stray memory is mostly zero, so such a script would pass or fail by chance.
        let tables = |it: &Specimen| {
            it.calls().iter().filter(|call| family(call.name()) == "glPixelMap").count()
        };
        let is_black = !new.rules.contains(Rule::LookupColor)
            && (new.expects_black && !old.expects_black
                || new.look.misses_only_zeros
                    && tables(found) < tables(&self.best)
                    && found.calls().iter().any(Call::transfers_pixels));
        let is_copy = found.calls().iter().any(|call| call.name().starts_with("glCopy"));
        let is_flat = is_copy && found.is_flat && !self.best.is_flat;
        let is_chancy = (is_black || is_flat) && found.calls().len() < self.best.calls().len();
        let is_refused =
            new.rules.contains(Rule::NoSideEffect) && !old.rules.contains(Rule::NoSideEffect);
        let known = traits(self.best.uses(), self.best.calls());
        match !is_chancy && !is_refused && traits(found.uses(), found.calls()).is_subset(&known) {
            true => Effect::Taken,
            false => Effect::Stays,
        }
    }

    /// Like [`Self::attempt_if`] for an edit that is of use only if it is kept. Says whether it was.
    pub fn attempt(&mut self, draft: &Draft) -> Result<bool> {
        let calls: Vec<Call> = draft.script().calls().cloned().collect();
        // Both as written: a specimen leaves out what cannot matter to its symptom.
        let written = |window, calls: &[Call]| traits(uses(window, calls, |_| true), calls);
        let known = written(self.draft(usize::MAX).window, self.best.calls());
        let is_plainer = written(draft.window, &calls).is_subset(&known);
        if !is_plainer || calls == self.best.calls() {
            return Ok(false);
        }
        Ok(self.attempt_if(draft, Self::judge_step)? == Effect::Taken)
    }

    /// Tries the call at `at` without one of its ingredients.
    pub fn ease(&mut self, at: usize, ingredient: Ingredient) -> Result<Effect> {
        let is_illegal = self.best.symptom.is_of_illegal_call();
        let Some(draft) = eased(&self.draft(at), ingredient, is_illegal) else {
            return Ok(Effect::Moot);
        };
        self.attempt_if(&draft, |reducer, found| {
            let at = draft.mark();
            let is_lasting = ingredient == Ingredient::Given(Circumstance::Barely);
            match is_lasting
                || at > found.reproducer.last()
                || !found.ingredients(at).contains(&ingredient)
            {
                true => reducer.judge_step(found),
                false => Effect::Moot,
            }
        })
    }

    /// Leaves only the calls and ingredients that the failure needs.
    pub fn reduce(&mut self) -> Result<()> {
        if self.best.symptom.is_death() && self.build_up()? {
            return Ok(());
        }
        self.attempt(&self.draft(usize::MAX).dropping(functions::only_observes))?;
        let last = &self.best.calls()[self.best.reproducer.last()];
        if self.best.reproducer.failure.under_transfer && functions::packs(last) {
            self.attempt(&probes::with_plain_observer(&self.draft(usize::MAX)))?;
        }
        self.drop_chunks()?;
        // What a pop undoes can go only together with the push and the pop.
        if let Some(shorter) = without_pushed(&self.draft(usize::MAX)) {
            self.attempt(&shorter)?;
        }
        let is_few = self.best.calls().len() < 8;
        if !(self.manner().is_dear() && is_few) {
            self.ease_all()?;
        }
        self.drop_calls()
    }

    /// Tries each action, from the last back, without each of its ingredients.
    fn ease_all(&mut self) -> Result<()> {
        let (mut end, mut kept) = (self.best.calls().len(), BTreeSet::new());
        let is_candidate =
            |call: &Call| role(call) != Role::Scenery && role(call) != Role::Structure;
        while let Some(mut at) = self.best.calls()[..end].iter().rposition(is_candidate) {
            // The circumstances come last in a name, and taking them away shortens a script most.
            for ingredient in self.best.ingredients(at).into_iter().rev() {
                let is_own = matches!(ingredient, Ingredient::Format(_) | Ingredient::Type(_));
                if (is_own || kept.insert(ingredient))
                    && self.best.ingredients(at).contains(&ingredient)
                    && self.ease(at, ingredient)? == Effect::Taken
                {
                    at = self.mark;
                }
            }
            end = at.min(self.best.reproducer.last());
        }
        Ok(())
    }

    /// A trial that dies costs a process and one that survives costs little, so this starts from
    /// the last call alone and adds up to four others. Says whether that found the failure.
    fn build_up(&mut self) -> Result<bool> {
        const MOST_OTHERS: usize = 9;
        let draft = self.draft(usize::MAX).dropping(functions::only_observes);
        let others = draft.items.len() - 1;
        let all: u32 = if others <= MOST_OTHERS { 1 << others } else { 1 };
        let mut subsets: Vec<u32> = (0..all).filter(|set| set.count_ones() <= 4).collect();
        subsets.sort_by_key(|set| set.count_ones());
        for set in subsets {
            let smaller = draft.without(|at, _| at >= MOST_OTHERS || set >> at & 1 == 0);
            if smaller.items.len() == self.best.calls().len() || self.attempt(&smaller)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Halves a long script for as long as that works.
    fn drop_chunks(&mut self) -> Result<()> {
        const LONG: usize = 24;
        let mut size = self.best.calls().len() / 2;
        while size > 3 && self.best.calls().len() > LONG {
            self.drop_runs(size)?;
            size /= 2;
        }
        Ok(())
    }

    pub fn drop_calls(&mut self) -> Result<()> {
        // What sets a mode back can go only after what sets it, which comes first.
        while self.drop_runs(1)? && !self.manner().is_deadly {}
        Ok(())
    }

    /// Tries without each run of `size` calls, from the end. Says whether any could go.
    fn drop_runs(&mut self, size: usize) -> Result<bool> {
        let (mut end, mut dropped) = (self.best.reproducer.last(), false);
        while end > 0 && !self.lab.is_cut_short {
            let start = end.saturating_sub(size);
            let shorter = self.draft(usize::MAX).without(|at, _| (start..end).contains(&at));
            dropped |= self.attempt(&shorter)?;
            end = start.min(self.best.reproducer.last());
        }
        Ok(dropped)
    }

    /// Gives each call the plainest function of its family that keeps the failure. Returns the
    /// positions of the calls for which the plainest does not.
    pub fn make_functions_plain(&mut self) -> Result<Vec<usize>> {
        let mut special = Vec::new();
        for at in 0..self.best.calls().len() {
            if at > self.best.reproducer.last() {
                break;
            }
            for (nth, draft) in variants::plainer(&self.draft(at)).iter().enumerate() {
                let effect = self.attempt_if(draft, |_, _| Effect::Taken)?;
                special.extend((nth == 0 && effect == Effect::Gone).then_some(at));
                if effect == Effect::Taken {
                    break;
                }
            }
        }
        special.retain(|at| *at <= self.best.reproducer.last());
        Ok(special)
    }
}
