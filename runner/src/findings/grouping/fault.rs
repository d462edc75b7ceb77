//! The failures of one fault.

use super::gist::Gist;
use super::knot::Knot;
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
    /// What its title is made of, where that has been worked out.
    pub gist: Option<Gist>,
    /// It has taken in causes with other needs, which its reproducer does not show.
    pub has_other_triggers: bool,
    /// The causes that it was joined from, its own first.
    pub parts: Vec<Gist>,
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
            gist: None,
            has_other_triggers: false,
            parts: Vec::new(),
        }
    }

    /// Takes a diagnosis whose trials were each made in a new context.
    pub fn revise(&mut self, diagnosis: Diagnosis) {
        let (old, new) = (self.diagnosis.cause.function, diagnosis.cause.function);
        self.members.iter_mut().filter(|(_, it)| *it == old).for_each(|(_, it)| *it = new);
        self.name = diagnosis.cause.name();
        self.polished = Some(diagnosis.specimen.reproducer.clone());
        (self.diagnosis, self.gist, self.parts) = (diagnosis, None, Vec::new());
    }

    /// The fault of a knot, made of the faults of its causes, which it takes from `all`.
    pub fn of_knot(knot: Knot, all: &mut [Option<Self>], gists: &[Gist]) -> Option<Self> {
        let mut fault = all[knot.head].take()?;
        let cause = &knot.gist.cause;
        knot.twins.iter().filter_map(|at| all[*at].take()).for_each(|twin| fault.absorb(twin));
        let charged = |own| if cause.covers(own) { own } else { cause.function };
        let followers = knot.followers.iter().filter_map(|at| all[*at].take());
        fault.members.extend(followers.flat_map(|it| it.members).map(|it| (it.0, charged(it.1))));
        fault.diagnosis.cause = cause.clone();
        Some(Self {
            parts: knot.parts().map(|at| gists[at].clone()).collect(),
            name: knot.name,
            gist: Some(knot.gist),
            has_other_triggers: knot.has_other_triggers,
            ..fault
        })
    }

    /// Takes in the cases of another that has turned out to be the same.
    fn absorb(&mut self, other: Self) {
        self.members.extend(other.members);
        self.types.extend(other.types);
        self.parts.extend(other.parts);
    }
}

/// Adds a fault to those found, or its cases to the one that has its name.
pub(crate) fn file(faults: &mut Vec<Fault>, fault: Fault) {
    match faults.iter_mut().find(|known| known.name == fault.name) {
        Some(known) => known.absorb(fault),
        None => faults.push(fault),
    }
}
