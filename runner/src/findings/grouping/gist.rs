//! What is known of one cause once its trials are over. It is enough to join causes and to title
//! them, so a shard stores it for the merge.

use crate::findings::calls::functions::family;
use crate::findings::calls::modes::{self, bare};
use crate::findings::cause::{Cause, Need};
use crate::findings::experiments::investigate::Diagnosis;
use crate::findings::explanations::deed::deed;
use crate::findings::ingredients::ingredient::{Circumstance::*, Ingredient::*};
use crate::findings::ingredients::uses::{Use, uses};
use pixelproof_oracle::{Profile, Rule};
use pixelproof_reports::internal::{Account, Deed};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
pub(crate) struct Gist {
    pub cause: Cause,
    pub deed: Deed,
    /// The calls of its reproducer, and the position of the one at fault.
    pub uses: Vec<Use>,
    pub at: usize,
    /// The place of its first case in the order of all cases, and how many it has.
    pub origin: String,
    pub cases: usize,
    pub overreads: bool,
    pub is_guess: bool,
    pub is_cut_short: bool,
    pub is_of_helper: bool,
    /// It shows in pixels, and not in state that is read back.
    pub has_pixels: bool,
}

impl Gist {
    pub fn of(diagnosis: &Diagnosis, origin: &str, cases: usize, profile: &Arc<Profile>) -> Self {
        let Diagnosis { cause, specimen, at, .. } = diagnosis;
        // As written too: a specimen leaves out what cannot matter to its own symptom.
        let written = uses(specimen.reproducer.window, specimen.calls(), |_| true);
        Self {
            cause: cause.clone(),
            deed: match deed(specimen, *at, cause, profile) {
                Deed::Crashes if diagnosis.overreads => Deed::Overreads,
                deed => deed,
            },
            uses: [specimen.uses(), written].concat(),
            at: *at,
            origin: origin.into(),
            cases,
            overreads: diagnosis.overreads,
            is_guess: diagnosis.is_guess,
            is_cut_short: diagnosis.is_cut_short,
            is_of_helper: diagnosis.is_of_helper,
            has_pixels: specimen.calls().iter().any(|call| call.number("format").is_some()),
        }
    }

    /// It `has_other_triggers` if it stands for failures that lack some of its needs.
    pub fn title(&self, has_other_triggers: bool) -> String {
        let more = match has_other_triggers {
            true => ", and in other uses",
            false if self.overreads && self.deed != Deed::Overreads => {
                ", and reads past the end of its data"
            }
            false => "",
        };
        self.account().title() + more
    }

    fn account(&self) -> Account {
        let Self { cause, deed, .. } = self;
        let is_polygon = family(cause.function) == "glRect"
            && cause.is_of_family
            && !cause.symptom.is_of_illegal_call();
        let subject = if is_polygon { "A polygon" } else { cause.function };
        let mut account = Account::new(subject, deed.clone());
        let names_its_state = cause.function.starts_with("glPop");
        let names_its_buffer = matches!(deed, Deed::Breaks(Rule::BufferUnpack | Rule::BufferPack));
        for need in cause.telling_needs() {
            let more = if need.any_of.len() > 1 { " and others" } else { "" };
            match need.own {
                _ if need.first() == Given(AnyTransfer) => {
                    account.circumstances.extend(need.first().phrase())
                }
                State(_) if names_its_state => {}
                Given(Buffer) if names_its_buffer => {}
                Given(Illegal) => drop(account.circumstances.splice(..0, need.own.phrase())),
                Topic(name) => account.topic = Some(bare(name) + more),
                Data(format) | Format(format) => account.data.push(bare(format)),
                Type(ty) => account.data.push(bare(ty)),
                Seen(format) => account.seen = Some(format),
                own => {
                    let setting = setting(need).filter(|it| !account.settings.contains(it));
                    account.settings.extend(setting);
                    account.circumstances.extend(own.phrase());
                }
            }
        }
        account
    }
}

/// A stage's name, where all of its modes will do.
fn setting(need: &Need) -> Option<String> {
    let stage = if let Mode(pname) = need.own { modes::stage(pname) } else { None };
    let whole = stage.filter(|stage| stage.modes.len() == need.any_of.len());
    whole.map(|stage| stage.phrase.into()).or(need.own.setting())
}
