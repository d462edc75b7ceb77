//! The named cases, made from parameter tables.
//!
//! Cases are narrow: each feature has cases that use as little else as possible, so that a fault
//! that a user has baselined does not hide a new one. None checks anything; the oracle judges each
//! call, and at the end reads back all state, textures, buffers and drawn framebuffers.

mod buffers;
pub(crate) mod builder;
pub(crate) mod errors;
mod history;
pub(crate) mod images;
mod index_mode;
mod interludes;
mod lists;
mod maps;
pub(crate) mod modes;
mod pairs;
pub(crate) mod path;
mod placement;
pub(crate) mod presets;
mod routes;
mod stacks;
mod stipple;

use crate::Script;
use builder::Builder;
use pixelproof_oracle::internal::Aspect;
use pixelproof_oracle::{Profile, Refusal, gl};
use std::fmt;
use std::sync::LazyLock;

/// The entry point that a case is about, and what it asks of it.
type Subject = (&'static str, Aspect);

/// A named script. Its calls may depend on the driver's limits; its name does not.
pub struct Case {
    name: String,
    subject: Subject,
    is_thorough: bool,
    needs_own_process: bool,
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

    /// Whether the case is known to damage some driver's heap, which would fall on later cases.
    #[doc(hidden)]
    pub fn needs_own_process(&self) -> bool {
        self.needs_own_process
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

#[derive(Default)]
struct Suite(Vec<Case>);

impl Suite {
    fn add(
        &mut self,
        name: impl fmt::Display,
        subject: Subject,
        recipe: impl Fn(&mut Builder) + Send + Sync + 'static,
    ) {
        self.0.push(Case {
            name: format!("pixelproof.{name}"),
            subject,
            is_thorough: false,
            needs_own_process: false,
            recipe: Box::new(recipe),
        });
    }
}

/// An enum's name as part of a case's name.
fn word(value: u32) -> String {
    let name = gl::describe(value).to_ascii_lowercase();
    name.trim_start_matches("gl_").trim_start_matches("pixel_map_").to_owned()
}

/// Every case, the thorough ones too, sorted by name.
pub fn all_cases() -> &'static [Case] {
    cases()
}

/// The cases of a default run, sorted by name.
pub fn cases() -> &'static [Case] {
    static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
        let mut suite = Suite::default();
        let groups = [
            maps::add,
            modes::add,
            stipple::add,
            images::add,
            placement::add,
            pairs::add,
            errors::add,
            buffers::add,
            lists::add,
            stacks::add,
            history::add,
            routes::add,
            interludes::add,
            index_mode::add,
        ];
        groups.iter().for_each(|add| add(&mut suite));
        suite.0.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        suite.0
    });
    &CASES
}
