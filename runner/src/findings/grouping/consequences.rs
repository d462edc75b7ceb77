//! Gives a fault that is known in full the failures that only follow from it.
//!
//! A call that ignores a mode, say, is wrong each time that it has the mode. A reproducer that
//! cannot do without such a call is no evidence of another fault, whatever its symptom.

use super::fault::Fault;
use crate::findings::cause::Need;
use crate::findings::experiments::investigate::Diagnosis;
use crate::findings::failures::symptom::Symptom;
use crate::findings::ingredients::ingredient::Ingredient;
use crate::findings::ingredients::uses::{Use, uses};
use pixelproof_reports::internal::Deed;

/// A fault, with what is asked of it for each other one.
struct Study<'a> {
    diagnosis: &'a Diagnosis,
    deed: &'a Deed,
    uses: Vec<Use>,
}

impl<'a> Study<'a> {
    fn of(fault: &'a Fault, deed: &'a Deed) -> Self {
        let specimen = &fault.diagnosis.specimen;
        // As written too: a specimen leaves out what cannot matter to its own symptom.
        let written = uses(specimen.reproducer.window, specimen.calls(), |_| true);
        Self { diagnosis: &fault.diagnosis, deed, uses: [specimen.uses(), written].concat() }
    }

    /// Whether all that the other needs more is an attached texture. No trial can take that away,
    /// since it holds the pixels.
    fn differs_by_source(&self, other: &Self) -> bool {
        let (cause, attached) =
            (&self.diagnosis.cause, Ingredient::State("glFramebufferTexture2D"));
        let mut more = other.diagnosis.cause.needs.iter().filter(|need| !cause.wants(need.own));
        more.next().is_some_and(|need| need.own == attached) && more.next().is_none()
    }

    fn explains(&self, other: &Self) -> bool {
        let (cause, symptom) = (&self.diagnosis.cause, other.diagnosis.cause.symptom);
        let is_unconditional = cause.telling_needs().next().is_none();
        let is_known = match self.deed {
            Deed::Disturbs(_) => self.deed == other.deed,
            Deed::Zeros => is_unconditional,
            Deed::StrayWrite | Deed::Overruns => !is_unconditional && self.deed == other.deed,
            deed => deed.is_systematic() || deed == other.deed && self.differs_by_source(other),
        };
        if !is_known || self.diagnosis.is_guess || symptom.is_death() {
            return false;
        }
        // An illegal call may name no map or mode at all.
        let is_waived: fn(&Need) -> bool =
            if symptom.is_of_values() { |_| false } else { |need| need.is_broad };
        let mut met = other.uses.iter().filter(|it| cause.is_met_where(it, is_waived)).peekable();
        let is_present = met.peek().is_some();
        let is_blamed = met.any(|call| call.at == other.diagnosis.at);
        match symptom {
            Symptom::Wrong | Symptom::Unclear | Symptom::Disputed => {
                let has_own_story = other.deed.is_of_input() && other.deed != self.deed;
                is_blamed || is_present && !has_own_story
            }
            _ if symptom == cause.symptom => is_blamed,
            _ => is_blamed && !is_unconditional,
        }
    }
}

/// `deeds` has each fault's.
pub(super) fn without_consequences(faults: Vec<Fault>, deeds: &[Deed]) -> Vec<Fault> {
    let studies: Vec<Study> =
        faults.iter().zip(deeds).map(|(it, deed)| Study::of(it, deed)).collect();
    // The plainest come first, so that of two that explain each other that one stays.
    let mut order: Vec<usize> = (0..faults.len()).collect();
    order.sort_by_key(|at| (faults[*at].diagnosis.cause.needs.len(), &faults[*at].origin));
    let mut heads: Vec<usize> = (0..faults.len()).collect();
    for parent in order {
        if heads[parent] != parent {
            continue;
        }
        for child in (0..faults.len()).filter(|child| *child != parent) {
            if heads[child] == child && studies[parent].explains(&studies[child]) {
                heads.iter_mut().filter(|head| **head == child).for_each(|head| *head = parent);
            }
        }
    }
    let mut slots: Vec<Option<Fault>> = faults.into_iter().map(Some).collect();
    for (child, head) in heads.into_iter().enumerate().filter(|(child, head)| child != head) {
        if let Some((child, parent)) = slots[child].take().zip(slots[head].as_mut()) {
            parent.adopt(child);
        }
    }
    slots.into_iter().flatten().collect()
}
