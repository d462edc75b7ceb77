//! A failing case that is yet to be explained.

use crate::findings::failures::judged::Judged;
use crate::findings::failures::specimen::Specimen;
use crate::findings::ingredients::ingredient::Ingredient;
use crate::findings::ingredients::uses::Use;
use pixelproof_oracle::Profile;
use std::sync::Arc;

pub(crate) struct Suspect {
    /// Its position among the judged scripts.
    pub case: usize,
    pub specimen: Specimen,
    pub uses: Vec<Use>,
    /// It is not to be investigated, and may only join a cause.
    pub is_fragile: bool,
    pub helper: Option<&'static str>,
    /// Where it comes among all cases, whichever of them are in the run: helper calls, then what
    /// ends the worker, then the plainest first.
    pub origin: String,
}

impl Suspect {
    pub fn new(case: usize, judged: &Judged, profile: &Arc<Profile>) -> Option<Self> {
        let specimen = Specimen::of(judged.reproducer.clone()?, profile);
        let (uses, helper) = (specimen.uses(), judged.helper());
        let mut ingredients: Vec<_> = uses.iter().flat_map(|it| &it.ingredients).collect();
        ingredients.retain(|it| !matches!(it, Ingredient::Topic(_)));
        ingredients.sort();
        ingredients.dedup();
        let is_fragile = judged.is_fragile();
        let class = match helper {
            Some(_) => 0,
            None if is_fragile => 3,
            None => 2 - u8::from(specimen.symptom.is_death()),
        };
        let origin = format!("{class}{:02} {}", ingredients.len().min(99), judged.name);
        Some(Self { case, specimen, uses, is_fragile, helper, origin })
    }

    /// The use of the call that the oracle charges.
    pub fn charged(&self) -> Option<&Use> {
        let at = self.specimen.reproducer.suspect();
        self.uses.iter().find(|it| it.at == at)
    }
}
