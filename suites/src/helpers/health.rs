//! Which helper calls work on one driver.

use super::probes::probes;
use super::tool::{Family, Tool};
use pixelproof_oracle::internal::{Functions, Signature};
use pixelproof_oracle::{Call, Profile, Sink, Source, gl};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::LazyLock;

/// Why a call cannot serve as a helper.
#[derive(Clone, Copy, Debug)]
pub enum Obstacle {
    /// The probe at this position has failed.
    Broken(usize),
    /// The driver does not have the function.
    Missing(&'static Signature),
}

impl fmt::Display for Obstacle {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Broken(probe) => {
                write!(out, "needs {}, which is broken", probes()[probe].function())
            }
            Self::Missing(function) => write!(out, "the driver has no {}", function.name),
        }
    }
}

/// The helpers that a driver lacks, gets wrong, or gets right but for an error that they leave.
#[derive(Clone, Debug, Default)]
pub struct Health {
    missing: Functions,
    /// Those of a later version than the driver's. No case is lost for them that has a way round.
    newer: Functions,
    /// The glClear bits of the buffers that the window and the framebuffer object have.
    planes: [u32; 2],
    broken: BTreeMap<Tool, usize>,
    leaking: BTreeMap<&'static str, usize>,
    /// The broken queries that are right in a new context.
    wrong_once_set: BTreeSet<Tool>,
    /// The functions that die on an offset into a pixel buffer.
    deadly_offsets: BTreeMap<&'static str, usize>,
    starts_wrong: bool,
}

fn is_probed(tool: Tool) -> bool {
    static TOOLS: LazyLock<BTreeSet<Tool>> =
        LazyLock::new(|| probes().iter().map(|probe| probe.tool).collect());
    TOOLS.contains(&tool)
}

fn size(family: Family) -> usize {
    probes().iter().filter(|probe| probe.tool.family == family && !probe.is_of_offset).count()
}

impl Health {
    /// A driver of which nothing is known but its profile.
    pub fn new(profile: &Profile) -> Self {
        let missing = profile.missing_functions.iter().filter_map(|name| Signature::find(name));
        let lacks_robustness = !profile.extensions.contains("GL_ARB_robustness");
        let newer = [
            ("glWindowPos2f", profile.version < (1, 4)),
            ("glWindowPos2i", profile.version < (1, 4)),
            ("glWindowPos3f", profile.version < (1, 4)),
            // No probe vouches for the core name, which some drivers leave without effect.
            ("glGetnPolygonStipple", true),
            ("glGetnPolygonStippleARB", lacks_robustness),
        ];
        let newer = newer.into_iter().filter(|(_, lacks)| *lacks);
        let planes = [Some(profile.window), profile.offscreen].map(|bits| {
            bits.map_or(0, |bits| {
                let depth = if bits.depth > 0 { gl::DEPTH_BUFFER_BIT } else { 0 };
                let stencil = if bits.stencil > 0 { gl::STENCIL_BUFFER_BIT } else { 0 };
                gl::COLOR_BUFFER_BIT | depth | stencil
            })
        });
        Self {
            missing: missing.collect(),
            newer: newer.filter_map(|(name, _)| Signature::find(name)).collect(),
            planes,
            ..Self::default()
        }
    }

    /// Notes that a probe's call does not do its work, as the probe `shown_by` has shown.
    pub fn mark_broken(&mut self, probe: usize, shown_by: usize) {
        self.broken.insert(probes()[probe].tool, shown_by);
        self.starts_wrong |= probes()[probe].function() == "glClear";
    }

    /// Notes that the probe's query is right in a new context, and wrong once its state is set.
    pub fn mark_wrong_once_set(&mut self, probe: usize) {
        self.mark_broken(probe, probe);
        self.wrong_once_set.insert(probes()[probe].tool);
    }

    /// Notes that the probe's function dies on an offset into a pixel buffer.
    pub fn mark_deadly_offset(&mut self, probe: usize) {
        self.deadly_offsets.insert(probes()[probe].function(), probe);
    }

    /// Notes that some state of a new context is wrong until it is set.
    pub fn mark_wrong_at_start(&mut self) {
        self.starts_wrong = true;
    }

    /// Notes that the probe's function does its work, and raises an error all the same.
    pub fn mark_leaking(&mut self, probe: usize) {
        self.leaking.entry(probes()[probe].function()).or_insert(probe);
    }

    /// The probe that showed this function to leave an error behind, if one did.
    pub fn leak(&self, call: &Call) -> Option<usize> {
        self.leaking.get(call.name()).copied()
    }

    /// Whether glGetError can be relied on.
    pub fn reports_errors(&self) -> bool {
        self.obstacle(&Call::GetError {}, false).is_none()
    }

    /// Whether a new context may not be in its initial state, or may not have been cleared.
    pub fn doubts_new_contexts(&self) -> bool {
        self.starts_wrong || self.obstacle(&Call::Clear { mask: 0 }, false).is_some()
    }

    pub(super) fn has_unfaithful_state(&self) -> bool {
        !self.wrong_once_set.is_empty()
    }

    pub(super) fn is_wrong_once_set(&self, query: &Call) -> bool {
        self.wrong_once_set.contains(&Tool::of(query, false))
    }

    /// The probe that has shown that a call like this one ends the worker, if one has.
    pub(super) fn deadly_like(&self, call: &Call) -> Option<usize> {
        let probe = self.deadly_offsets.get(call.name()).copied()?;
        let has_offset = matches!(call.source(), Some((_, Source::Offset(1..))))
            || matches!(call.sink(), Some((_, Sink::Offset(1..))));
        has_offset.then_some(probe)
    }

    pub(super) fn planes(&self, is_offscreen: bool) -> u32 {
        self.planes[usize::from(is_offscreen)]
    }

    pub(super) fn obstacle(&self, call: &Call, is_offscreen: bool) -> Option<Obstacle> {
        let function = call.signature();
        if self.missing.contains(function) || self.newer.contains(function) {
            return Some(Obstacle::Missing(function));
        }
        if self.broken.is_empty() {
            return None;
        }
        let tool = Tool::of(call, is_offscreen);
        let (first, last) =
            (Tool { variant: [0; 2], ..tool }, Tool { variant: [u32::MAX; 2], ..tool });
        let mut kin = self.broken.range(first..=last).peekable();
        let (_, first_broken) = *kin.peek()?;
        let probe = match self.broken.get(&tool) {
            // A use that no probe has tried goes with most of its family.
            None if !is_probed(tool) && 2 * kin.count() > size(tool.family) => first_broken,
            probe => probe?,
        };
        Some(Obstacle::Broken(*probe))
    }
}
