//! A failure that has been looked at with the oracle, and no driver.

use super::reproducer::Reproducer;
use super::symptom::Symptom;
use crate::findings::calls::functions::{self, Role, family, role};
use crate::findings::ingredients::ingredient::{Circumstance::*, Ingredient, Ingredient::Given};
use crate::findings::ingredients::uses::{Ingredients, Use, only_resets, uses};
use pixelproof_oracle::internal::Group;
use pixelproof_oracle::{Call, Profile, Rule, Visual, gl};
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct Specimen {
    pub reproducer: Reproducer,
    pub symptom: Symptom,
    /// All pixels of the image should be the same.
    pub is_flat: bool,
    /// The call that did not return is one that must raise an error.
    is_illegal: bool,
}

impl Specimen {
    pub fn of(reproducer: Reproducer, profile: &Arc<Profile>) -> Self {
        let symptom = Symptom::of(&reproducer);
        let owes_error = |end: usize| {
            let calls = [&reproducer.calls[..end], &[Call::GetError {}]].concat();
            reproducer.replay(&calls, profile).is_some_and(|(_, it)| it.preferred().returned != 0)
        };
        let last = reproducer.last();
        let is_illegal = symptom.is_death() && owes_error(last + 1) && !owes_error(last);
        let is_flat = symptom == Symptom::Wrong && reproducer.failure.look.is_flat;
        Self { symptom, is_flat, is_illegal, reproducer }
    }

    /// Whether it may be wrong as `symptom` says. An error that is missed in a list, or among
    /// others, may be missed anywhere.
    pub fn may_show(&self, symptom: Symptom) -> bool {
        match (self.symptom, symptom) {
            (Symptom::Accepts(Rule::ListErrorTime | Rule::ErrorFlags), Symptom::Accepts(rule)) => {
                self.reproducer.failure.rules.contains(rule)
            }
            (own, _) => own.agrees(symptom),
        }
    }

    pub fn calls(&self) -> &[Call] {
        &self.reproducer.calls
    }

    /// The uses of all calls that could be at fault.
    pub fn uses(&self) -> Vec<Use> {
        let (calls, suspect) = (self.calls(), self.reproducer.suspect());
        self.uses_of(|at| {
            let call = &calls[at];
            at == suspect
                || at + 1 == calls.len()
                || role(call) != Role::Query && !only_resets(call)
        })
    }

    pub fn ingredients(&self, at: usize) -> Ingredients {
        self.uses_of(|other| other == at).pop().map(|it| it.ingredients).unwrap_or_default()
    }

    /// Whether the call is let through though its buffer is too small.
    fn is_about_room(&self, call: &Call) -> bool {
        match self.symptom {
            Symptom::Accepts(Rule::BufferBounds | Rule::RobustSize) => role(call) == Role::Action,
            Symptom::Writes => call.number("buf_size") > Some(0.0),
            _ => false,
        }
    }

    fn uses_of(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<Use> {
        let (calls, window) = (self.calls(), self.reproducer.window);
        let last = &calls[self.reproducer.last()];
        let seen = functions::group(last).filter(|_| self.symptom.is_of_values());
        let mut found = uses(window, calls, is_wanted);
        for Use { at, family: own, ingredients, .. } in &mut found {
            if self.is_illegal && *at == self.reproducer.last() {
                ingredients.retain(|it| !matches!(it, Ingredient::Format(_) | Ingredient::Type(_)));
                ingredients.insert(Given(Illegal));
            }
            let needs_no_data = self.symptom.is_death() || self.symptom == Symptom::Refuses;
            if needs_no_data && role(&calls[*at]) == Role::Action {
                // An earlier action that such a failure needs is a trigger, unless it makes the texture.
                let has_texture = calls[*at].number("level").is_some();
                let earlier = calls[..*at].iter().filter(|call| role(call) == Role::Action);
                let triggers = earlier
                    .map(|call| family(call.name()))
                    .filter(|it| it != own && !(has_texture && *it == "glTexImage"));
                ingredients.extend(triggers.map(Ingredient::After));
            }
            if self.is_about_room(&calls[*at]) {
                // Types and store modes only decide how much room the call needs.
                ingredients
                    .retain(|it| matches!(it, Ingredient::Topic(_) | Given(Clipped | List | Fbo)));
                ingredients.insert(Given(Barely));
            }
            if self.symptom == Symptom::Accepts(Rule::BufferAlignment) {
                ingredients
                    .retain(|it| matches!(it, Ingredient::Topic(_) | Given(Clipped | List | Fbo)));
            }
            let Some((own, seen)) = functions::group(&calls[*at]).zip(seen) else { continue };
            let is_colored = own == Group::ColorIndex && window.visual == Visual::Rgba;
            if is_colored || ingredients.contains(&Ingredient::Mode(gl::MAP_COLOR)) {
                let channel = self.reproducer.failure.look.channel;
                ingredients.extend(channel.filter(|it| *it > 0).map(Ingredient::Channel));
            }
            let is_color = |group| matches!(group, Group::Color | Group::ColorIndex);
            if own != seen
                && own != Group::DepthStencil
                && !(is_color(own) && is_color(seen))
                && functions::uses_raster(&calls[*at])
            {
                ingredients.insert(Ingredient::Seen(functions::ordinary(seen).0));
            }
        }
        found
    }
}
