//! What a fault is known by: the functions that have it, what it needs, and how the answer is wrong.

use super::calls::functions::family;
use super::calls::modes::{self, PACK, UNPACK};
use super::failures::specimen::Specimen;
use super::failures::symptom::Symptom;
use super::ingredients::ingredient::{Circumstance::*, Ingredient, Ingredient::*, snake_case};
use super::ingredients::uses::Use;
use pixelproof_oracle::{Rule, gl};
use pixelproof_reports::internal::Severity;
use serde::{Deserialize, Serialize};

/// An ingredient without which the failure is gone.
#[derive(Clone, Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
pub(crate) struct Need {
    /// The one in the reproducer.
    pub own: Ingredient,
    /// All that will do in its place, itself included, in an order that no reproducer affects.
    pub any_of: Vec<Ingredient>,
    /// So many will do that it says nothing about the fault.
    pub is_broad: bool,
}

impl Need {
    pub fn only(own: Ingredient) -> Self {
        Self { own, any_of: vec![own], is_broad: false }
    }

    pub fn first(&self) -> Ingredient {
        self.any_of.first().copied().unwrap_or(self.own)
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Cause {
    /// The function at fault in the reproducer.
    pub function: &'static str,
    /// The plainest function of its family has the fault, and so the others may.
    pub is_of_family: bool,
    /// The function of another family that has been seen to have it too.
    pub partner: Option<&'static str>,
    pub needs: Vec<Need>,
    pub symptom: Symptom,
    pub rule: Rule,
}

impl Cause {
    /// What the failure would need if no experiment could take anything away.
    pub fn presumed(specimen: &Specimen, at: usize) -> Self {
        let needs = specimen.ingredients(at).into_iter().filter(|it| is_likely_need(*it));
        Self { needs: needs.map(Need::only).collect(), ..Self::bare(specimen, at) }
    }

    /// The call at `at`, with no needs yet.
    pub fn bare(specimen: &Specimen, at: usize) -> Self {
        Self {
            function: specimen.calls()[at].name(),
            is_of_family: true,
            partner: None,
            needs: Vec::new(),
            symptom: specimen.symptom,
            rule: specimen.reproducer.rule(),
        }
    }

    /// Whether the call has all that the fault needs.
    pub fn is_met_by(&self, call: &Use) -> bool {
        self.is_met_where(call, |_| false)
    }

    /// The same, but for the needs that `is_waived` picks.
    pub fn is_met_where(&self, call: &Use, is_waived: fn(&Need) -> bool) -> bool {
        let has = |need: &Need| {
            is_waived(need) || need.any_of.iter().any(|it| call.ingredients.contains(it))
        };
        (self.is_dead_function() || self.needs.iter().all(has))
            && (self.partner.is_some() || call.family == family(self.function))
            && self.covers(call.function)
    }

    pub fn covers(&self, function: &'static str) -> bool {
        function == self.function
            || self.is_of_family && family(function) == family(self.function)
            || self.partner.is_some_and(|partner| family(function) == family(partner))
    }

    pub fn wants(&self, ingredient: Ingredient) -> bool {
        self.needs.iter().any(|need| need.any_of.contains(&ingredient))
    }

    /// Whether the function writes nothing in its simplest use, and so is wrong in every other.
    pub fn is_dead_function(&self) -> bool {
        // An image has no simplest use: it may be left unwritten for how it was made.
        self.symptom == Symptom::Unwritten
            && !["glGetTexImage", "glReadPixels"].contains(&self.function)
            && self.needs.iter().all(|need| need.is_broad)
    }

    /// The start of the name: the function, its family, or the step that two families share.
    pub fn owner(&self) -> String {
        let own = family(self.function);
        let has = |name| own == name || self.partner.map(family) == Some(name);
        match self.partner {
            Some(_) if has("glReadPixels") => "pack".into(),
            Some(_) if has("glCopyPixels") => "draw_and_copy".into(),
            Some(_) if has("glDrawPixels") => "unpack".into(),
            Some(_) => "texture".into(),
            None if own == "glRect" && self.is_of_family => "polygon".into(),
            None => snake_case(if self.is_of_family { own } else { self.function }),
        }
    }

    /// Whether the failure needs a mode that says where the rows lie.
    pub fn has_layout(&self) -> bool {
        let layout = [UNPACK, PACK].map(modes::layout_modes).concat();
        self.needs.iter().any(|need| matches!(need.first(), Mode(pname) if layout.contains(&pname)))
    }

    pub fn has_store_mode(&self) -> bool {
        self.telling_needs().any(|it| matches!(it.first(), Mode(pname) if modes::is_store(pname)))
    }

    /// Whether the failure needs an earlier call like the one at fault.
    pub fn is_stale(&self) -> bool {
        self.wants(Given(Repeated))
            || self.wants(After("glBindFramebuffer")) && self.wants(After(family(self.function)))
            || self.function == "glBitmap" && self.wants(After("glBitmap"))
    }

    /// Whether a pop acts on a bitmap that came before it, which any restored state then shows.
    pub fn is_overtaken(&self) -> bool {
        self.function == "glPopAttrib" && self.wants(After("glBitmap"))
    }

    /// The needs that tell this fault from others.
    pub fn telling_needs(&self) -> impl Iterator<Item = &Need> {
        // A stale result shows for whatever has changed, but drivers keep colours apart.
        let (is_stale, is_disputed) = (self.is_stale(), self.symptom == Symptom::Disputed);
        let is_color = !self.needs.iter().any(|need| matches!(need.own, Data(_)));
        let is_overtaken = self.is_overtaken();
        let tells = move |need: &&Need| match need.own {
            _ if need.is_broad => false,
            own if is_overtaken => own == After("glBitmap"),
            own if is_disputed => matches!(own, Topic(_) | Data(_)),
            Mode(pname) if is_stale => is_color && modes::stage(pname).is_some(),
            own => !is_stale || own == After("glBindFramebuffer"),
        };
        self.needs.iter().filter(tells)
    }

    /// Of depth and stencil together, a transfer mode bears on one, and the fault is that one's.
    /// Luminance is one step with alpha or without, and another fault may hide either.
    pub fn namesake(&self, ingredient: Ingredient) -> Ingredient {
        let wants_any = |names: &[u32]| names.iter().any(|pname| self.wants(Mode(*pname)));
        match ingredient {
            Data(gl::DEPTH_STENCIL) if wants_any(&[gl::DEPTH_SCALE, gl::DEPTH_BIAS]) => {
                Data(gl::DEPTH_COMPONENT)
            }
            Data(gl::DEPTH_STENCIL)
                if wants_any(&[gl::INDEX_SHIFT, gl::INDEX_OFFSET, gl::MAP_STENCIL]) =>
            {
                Data(gl::STENCIL_INDEX)
            }
            Format(gl::LUMINANCE_ALPHA) => Format(gl::LUMINANCE),
            _ => ingredient,
        }
    }

    /// The middle of the name.
    pub fn words(&self) -> Vec<String> {
        let mut firsts: Vec<Ingredient> =
            self.telling_needs().map(|need| self.namesake(need.first())).collect();
        firsts.sort();
        let marks = [(self.is_stale(), "repeated"), (self.rule == Rule::NoSideEffect, "refused")];
        let marks = marks.into_iter().filter(|(holds, _)| *holds).map(|(_, word)| word.into());
        let mut words: Vec<String> = Vec::new();
        for word in firsts.iter().map(|it| it.word()).chain(marks) {
            if !words.contains(&word) {
                words.push(word);
            }
        }
        words
    }

    pub fn name(&self) -> String {
        [vec![self.owner()], self.words(), vec![self.symptom.word()]].concat().join(".")
    }

    pub fn severity(&self) -> Severity {
        let is_rare = self.telling_needs().any(|need| need.first().is_rare())
            || self.words().len() > if self.symptom == Symptom::Inexact { 1 } else { 3 }
            || self.rule == Rule::NoSideEffect;
        match self.symptom {
            Symptom::Crash => Severity::Damage,
            Symptom::Hang => Severity::Hang,
            Symptom::Disputed => Severity::Warning,
            Symptom::Accepts(_) | Symptom::Writes => Severity::MissingError,
            _ if matches!(self.rule, Rule::MemoryBounds | Rule::PackUntouched) => Severity::Damage,
            _ if is_rare => Severity::RareWrongData,
            _ => Severity::WrongData,
        }
    }
}

/// Whether an ingredient that could not be tried is to be taken as needed.
pub(crate) fn is_likely_need(ingredient: Ingredient) -> bool {
    !matches!(ingredient, After(_) | Given(Fbo | Stack | Padding | Onward))
}
