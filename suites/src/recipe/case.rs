//! A named case, and the suite that cases are added to.

use super::builder::Builder;
use crate::script::Script;
use pixelproof_oracle::internal::Aspect;
use pixelproof_oracle::{Profile, Refusal, gl};
use std::fmt;
use std::panic::Location;

/// The entry point that a case is about, and what it asks of it.
pub type Subject = (&'static str, Aspect);

/// A named script. Its calls may depend on the driver's limits; its name does not.
pub struct Case {
    name: String,
    subject: Subject,
    is_thorough: bool,
    needs_own_process: bool,
    /// Where it lies in the parameter model, if it is made from that.
    pub(crate) coordinates: Option<u64>,
    made_at: &'static Location<'static>,
    recipe: Box<dyn Fn(&mut Builder) + Send + Sync>,
}

impl Case {
    /// The dotted name, which begins `pixelproof.`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The one entry point that the case is about. Its other calls are tools.
    #[doc(hidden)]
    pub fn subject(&self) -> &'static str {
        self.subject.0
    }

    /// What the case asks about its subject.
    #[doc(hidden)]
    pub fn aspect(&self) -> Aspect {
        self.subject.1
    }

    /// Whether only a thorough run has the case.
    #[doc(hidden)]
    pub fn is_thorough(&self) -> bool {
        self.is_thorough
    }

    /// Whether some driver is known to stray in its heap here, which ties the case to all others.
    #[doc(hidden)]
    pub fn needs_own_process(&self) -> bool {
        self.needs_own_process
    }

    /// The source file that makes the case.
    #[doc(hidden)]
    pub fn source_file(&self) -> &'static str {
        self.made_at.file()
    }

    /// Marks the case as one in which some driver is known to write or read astray in its heap.
    pub(crate) fn damages_heap(&mut self, damages: bool) {
        self.needs_own_process = damages;
    }

    /// Whether the case is about the initial state, of which a restored context proves nothing.
    #[doc(hidden)]
    pub fn needs_new_context(&self) -> bool {
        self.name.starts_with("pixelproof.initial.")
    }

    /// The calls for a driver with this profile.
    pub fn script(&self, profile: &Profile) -> Result<Script, Refusal> {
        // FNV-1a. Each case has data of its own, the same on every run and every machine.
        let hash = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
        let mut builder =
            Builder::new(profile, self.name.bytes().fold(0xCBF2_9CE4_8422_2325, hash));
        (self.recipe)(&mut builder);
        builder.finish()
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Case").field(&self.name).finish()
    }
}

/// The cases so far.
pub struct Suite {
    cases: Vec<Case>,
    wants_thorough: bool,
    is_adding_thorough: bool,
}

impl Suite {
    pub fn new(wants_thorough: bool) -> Self {
        Self { cases: Vec::new(), wants_thorough, is_adding_thorough: false }
    }

    /// Adds the case `pixelproof.NAME`, whose calls `recipe` makes.
    #[track_caller]
    pub fn add(
        &mut self,
        name: impl fmt::Display,
        subject: Subject,
        recipe: impl Fn(&mut Builder) + Send + Sync + 'static,
    ) -> &mut Case {
        self.cases.push(Case {
            name: format!("pixelproof.{name}"),
            subject,
            is_thorough: self.is_adding_thorough,
            needs_own_process: false,
            coordinates: None,
            made_at: Location::caller(),
            recipe: Box::new(recipe),
        });
        self.cases.last_mut().expect("a case was just added")
    }

    /// Lets `add` add cases that only a thorough run has. One that the default run has too stays
    /// a default case, so a deep rule need not leave out what a shallow one gives.
    pub fn thorough(&mut self, add: impl FnOnce(&mut Self)) {
        if self.wants_thorough {
            self.is_adding_thorough = true;
            add(self);
            self.is_adding_thorough = false;
        }
    }

    /// The cases, sorted by name.
    pub fn finish(mut self) -> Vec<Case> {
        self.cases.sort_unstable_by(|a, b| (&a.name, a.is_thorough).cmp(&(&b.name, b.is_thorough)));
        self.cases.dedup_by(|later, first| later.is_thorough && later.name == first.name);
        self.cases
    }
}

/// An enum's name as part of a case's name.
pub fn word(value: u32) -> String {
    let name = gl::describe(value).to_ascii_lowercase();
    name.trim_start_matches("gl_").trim_start_matches("pixel_map_").to_owned()
}
