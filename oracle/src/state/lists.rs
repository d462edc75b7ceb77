//! Display lists (21.4), and the data that their calls took from memory.

use crate::images::image::Image;
use crate::state::errors::{Checks, Raised};
use crate::vocabulary::call::Call;
use std::collections::BTreeMap;
use std::sync::Arc;

/// What a call took from memory when it was issued. A display list keeps this (21.4).
#[derive(Clone, Debug)]
pub(crate) enum Fetched {
    /// The call has no data, or arguments that leave its size undefined.
    Nothing,
    /// The pixel buffer could not be read.
    Denied(Raised),
    Pixels(Image),
}

impl Fetched {
    /// The image; the error that prevented it goes into `checks`.
    pub fn image(&self, checks: &mut Checks) -> Option<&Image> {
        match self {
            Self::Pixels(image) => return Some(image),
            Self::Denied(raised) => checks.add(*raised),
            Self::Nothing => {}
        }
        None
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Listed {
    pub call: Call,
    pub data: Fetched,
    /// The call's position in the script.
    pub position: usize,
    /// The unpack modes and the version of the pixel path when it was compiled.
    pub unpack: [f64; 7],
    pub path_version: u64,
    /// The pixels or map entries that it carries, copies or may cover.
    pub pixels: usize,
}

impl Listed {
    /// About how many bytes the oracle spends on it.
    pub fn weight(&self) -> usize {
        if let Fetched::Pixels(image) = &self.data { image.weight() } else { 0 }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct OpenList {
    pub name: u32,
    pub executes: bool,
    pub calls: Vec<Listed>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lists {
    pub open: Option<OpenList>,
    pub defined: BTreeMap<u32, Arc<[Listed]>>,
    /// How many listed calls have run, and how many pixels they had.
    pub replays: usize,
    pub replayed_pixels: usize,
}

impl Lists {
    pub fn names(&self) -> impl Iterator<Item = u32> {
        self.defined.keys().copied().chain(self.open.as_ref().map(|open| open.name))
    }
}
