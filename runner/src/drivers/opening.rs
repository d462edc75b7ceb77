//! Opening a driver step by step, so that a step that ends the process can be left out next time.

use pixelproof_oracle::Profile;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::fmt;

/// A part of opening a driver that a run can do without.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[allow(missing_docs)]
pub enum Step {
    Pbuffer,
    Strings,
    Errors,
    Integers,
    Floats,
    Doubles,
    Viewport,
    Clearing,
    FramebufferObjects,
    Ownership,
    Wiping,
    BufferDepths,
    OtherDepths,
    TextureDepths,
    Abgr,
    Limits,
    Multisampling,
    FrontBuffer,
    ColorIndex,
}

impl Step {
    /// What the step does, and what follows from leaving it out.
    fn texts(self) -> [&'static str; 2] {
        let other_getters = "its limits were found another way";
        match self {
            Self::Pbuffer => ["making a context with a pbuffer", "none is used"],
            Self::Strings => ["calling glGetString", "its name and extensions are unknown"],
            Self::Errors => ["calling glGetError", "it was measured without"],
            Self::Integers => ["calling glGetIntegerv", other_getters],
            Self::Floats => ["calling glGetFloatv", other_getters],
            Self::Doubles => ["calling glGetDoublev", other_getters],
            Self::Viewport => ["calling glViewport and glScissor", "their initial values are used"],
            Self::Clearing => ["calling glClear", "a new framebuffer is cleared by drawing"],
            Self::FramebufferObjects => {
                ["making a framebuffer object", "the cases that need one are skipped"]
            }
            Self::Ownership => ["finding which pixels the context owns", "all are taken as owned"],
            Self::Wiping => ["clearing by drawing", "only glClear clears a new framebuffer"],
            Self::BufferDepths => ["measuring the framebuffer's depths", "low ones are assumed"],
            Self::OtherDepths => {
                ["making framebuffers of other depths", "the cases that need one are skipped"]
            }
            Self::TextureDepths => ["measuring the depths of textures", "low ones are assumed"],
            Self::Abgr => {
                ["trying GL_ABGR_EXT with packed types", "the cases of those are skipped"]
            }
            Self::Limits => ["finding its limits by trial", "they are assumed"],
            Self::Multisampling => {
                ["making a multisampled context", "the cases that need one are skipped"]
            }
            Self::FrontBuffer => {
                ["making a double-buffered context", "the cases that need one are skipped"]
            }
            Self::ColorIndex => {
                ["making a colour-index context", "the cases that need one are skipped"]
            }
        }
    }

    /// The entry points that measuring and setting up must avoid without this step.
    pub(super) fn entry_points(self) -> &'static [&'static str] {
        match self {
            Self::Errors => &["glGetError"],
            Self::Integers => &["glGetIntegerv"],
            Self::Floats => &["glGetFloatv"],
            Self::Doubles => &["glGetDoublev"],
            Self::Viewport => &["glViewport", "glScissor"],
            Self::Clearing => &["glClear"],
            _ => &[],
        }
    }

    pub(super) fn remark(self) -> String {
        let [action, consequence] = self.texts();
        format!("The driver crashed or hung on {action}, so {consequence}.")
    }
}

impl fmt::Display for Step {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.texts()[0])
    }
}

/// What serves as the default framebuffer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Tenure {
    /// The platform's own.
    #[default]
    Owned,
    /// A framebuffer object, since the platform's is absent, too small or not owned.
    StandIn,
    /// The platform's own, though what is drawn there cannot be read.
    Unowned,
}

/// All that was measured of a driver, so that another process need not measure it again.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Survey {
    pub(super) profile: Profile,
    pub(super) remarks: Vec<String>,
    pub(super) without: BTreeSet<Step>,
    pub(super) tenure: Tenure,
    /// The buffers that must be cleared by drawing, as a mask of glClear's.
    pub(super) wiped_buffers: u32,
}

/// How to open a driver.
pub struct Opening<'a> {
    /// The steps that have ended a process before.
    pub without: BTreeSet<Step>,
    /// With this, nothing is measured and no step is announced.
    pub known: Option<Survey>,
    /// Is told each step before it is tried, and `None` once it is over.
    pub announce: &'a dyn Fn(Option<Step>),
}

impl Default for Opening<'_> {
    fn default() -> Self {
        Self { without: BTreeSet::new(), known: None, announce: &|_| {} }
    }
}

impl Opening<'_> {
    /// Takes a step, unless it is left out. Steps do not nest.
    pub(super) fn attempt<T>(&self, step: Step, action: impl FnOnce() -> T) -> Option<T> {
        if self.without.contains(&step) {
            return None;
        }
        (self.announce)(Some(step));
        let result = action();
        (self.announce)(None);
        Some(result)
    }
}
