//! The failures of one fault.

use crate::findings::experiments::investigate::Diagnosis;
use crate::findings::failures::reproducer::Reproducer;
use std::collections::BTreeSet;

pub(crate) struct Fault {
    pub name: String,
    /// That of the first of its cases, which is `source` among the judged scripts.
    pub diagnosis: Diagnosis,
    pub source: usize,
    pub origin: String,
    /// Each case, with the function that has the fault in it.
    pub members: Vec<(usize, &'static str)>,
    /// The types that trials have shown to have it.
    pub types: BTreeSet<u32>,
    /// A small reproducer that has failed alone in a new context.
    pub polished: Option<Reproducer>,
    /// It has taken in causes with other needs, which its reproducer does not show.
    pub has_other_triggers: bool,
}

impl Fault {
    pub fn new(name: String, diagnosis: Diagnosis, source: usize, origin: String) -> Self {
        let needs = diagnosis.cause.needs.iter().flat_map(|need| &need.any_of);
        let is_tried = !diagnosis.specimen.reproducer.died();
        let own = diagnosis.cause.needs.iter().map(|need| &need.own);
        let types =
            needs.filter(|_| is_tried).chain(own).filter_map(|it| it.pixel_type()).collect();
        Self {
            name,
            members: vec![(source, diagnosis.cause.function)],
            diagnosis,
            source,
            origin,
            types,
            polished: None,
            has_other_triggers: false,
        }
    }

    /// Takes a diagnosis whose trials were each made in a new context.
    pub fn revise(&mut self, diagnosis: Diagnosis) {
        let (old, new) = (self.diagnosis.cause.function, diagnosis.cause.function);
        self.members.iter_mut().filter(|(_, it)| *it == old).for_each(|(_, it)| *it = new);
        self.name = diagnosis.cause.name();
        self.polished = Some(diagnosis.specimen.reproducer.clone());
        self.diagnosis = diagnosis;
    }

    /// Takes in the cases of another that only follows from it.
    pub fn adopt(&mut self, other: Self) {
        let cause = &self.diagnosis.cause;
        let charged = |own| if cause.covers(own) { own } else { cause.function };
        self.members.extend(other.members.into_iter().map(|(case, own)| (case, charged(own))));
    }

    /// Takes in the cases of another that has turned out to be the same.
    pub fn absorb(&mut self, other: Self) {
        let (shared, cause) = (other.diagnosis.cause.words(), &mut self.diagnosis.cause);
        if cause.symptom.is_death() {
            // A crash with its needs left out would read as one in every use.
            self.has_other_triggers |= cause.words().iter().any(|word| !shared.contains(word));
        } else if !other.diagnosis.is_cut_short {
            // A title says only what all need.
            cause
                .needs
                .iter_mut()
                .for_each(|it| it.is_broad |= !shared.contains(&it.first().word()));
        }
        self.members.extend(other.members);
        self.types.extend(other.types);
    }
}

/// Adds a fault to those found, or its cases to the one that has its name.
pub(crate) fn file(faults: &mut Vec<Fault>, fault: Fault) {
    match faults.iter_mut().find(|known| known.name == fault.name) {
        Some(known) => known.absorb(fault),
        None => faults.push(fault),
    }
}
