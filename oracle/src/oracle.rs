//! The state of one context, and the path of a call through it.

use crate::arithmetic::Choices;
use crate::errors::{Checks, Flags, Need, Raised, Stop};
use crate::expectation::Answer;
use crate::framebuffer::Surface;
use crate::image::Image;
use crate::lists::Lists;
use crate::maps::Table;
use crate::memory::Memory;
use crate::primitives::Primitive;
use crate::render::Render;
use crate::stacks::Stacks;
use crate::store::Store;
use crate::texture::Textures;
use crate::trace::Trace;
use crate::transfer::Transfer;
use crate::unpack::Fetched;
use crate::value::Value;
use crate::{
    Call, Element, Expectation, Mismatch, Observation, Profile, Refusal, Rule, Sink, Visual, gl,
};
use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

/// The most memory that the oracle spends on a context's textures, buffers and lists.
const MOST_HELD: usize = 128 << 20;
/// The output buffer of a call whose arguments are too wrong to give it a size.
const ROOM_FOR_ERRORS: usize = 1024;
/// How many pixel calls are remembered, to tell that one is a repeat.
const REMEMBERED: usize = 8;

/// A client-state call between glBegin and glEnd either raises an error or leaves all that
/// follows undefined (10.7.5). Only the next glGetError can tell which.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Doubt {
    None,
    Open,
    Undefined,
}

/// The model of one OpenGL context. Give it each call in turn, and then what the driver answered.
#[derive(Clone, Debug)]
pub struct Oracle {
    pub(crate) profile: Arc<Profile>,
    pub(crate) visual: Visual,
    pub(crate) choices: Choices,

    pub(crate) stores: [Store; 2],
    pub(crate) transfer: Transfer,
    pub(crate) maps: [Table; 10],
    /// Counts the changes to `transfer` and `maps`.
    pub(crate) transfer_version: u64,
    pub(crate) stipple: Image,
    pub(crate) render: Render,
    pub(crate) surfaces: Vec<Surface>,
    pub(crate) framebuffer: usize,
    pub(crate) textures: Textures,
    pub(crate) buffers: BTreeMap<u32, Memory>,
    pub(crate) lists: Lists,
    pub(crate) stacks: Stacks,
    pub(crate) primitive: Option<Primitive>,
    pub(crate) flags: Flags,

    /// The rules that apply to the whole of the call that is running.
    pub(crate) here: Trace,
    pub(crate) ambient: Trace,
    /// What an error that nobody raised is charged to.
    pub(crate) suspect: Trace,
    /// The size of the running call's output, should it raise an error.
    pub(crate) room: usize,
    issued: usize,
    /// What the last glGetError is taken to have returned, until it is judged.
    report: Option<u32>,
    doubt: Doubt,
    recent: VecDeque<Call>,
    held: usize,
}

impl Oracle {
    /// In a trace, stands for whichever call observes the value.
    pub(crate) const OBSERVER: usize = usize::MAX;

    /// A context in its initial state, on a driver with this profile.
    pub fn new(profile: impl Into<Arc<Profile>>, visual: Visual) -> Result<Self, Refusal> {
        let profile = profile.into();
        let no_index = || Refusal::Lacking("the driver has no colour-index framebuffer".into());
        let framebuffers = match visual {
            Visual::Rgba => [Some(profile.window), profile.offscreen],
            Visual::ColorIndex => [Some(profile.color_index.ok_or_else(no_index)?), None],
        };
        let depths = framebuffers
            .iter()
            .flatten()
            .flat_map(|bits| bits.color.into_iter().chain([bits.depth, bits.stencil]));
        if depths.max() > Some(32) {
            return Err(Refusal::Lacking(
                "the driver reports a buffer of more than 32 bits".into(),
            ));
        }
        Ok(Self {
            surfaces: framebuffers
                .into_iter()
                .flatten()
                .map(|bits| Surface::new(bits, visual))
                .collect(),
            profile,
            visual,
            choices: Choices::default(),
            stores: Default::default(),
            transfer: Transfer::default(),
            maps: Default::default(),
            transfer_version: 0,
            stipple: crate::stipple::initial_pattern(),
            render: Render::default(),
            framebuffer: 0,
            textures: Textures::default(),
            buffers: BTreeMap::new(),
            lists: Lists::default(),
            stacks: Stacks::default(),
            primitive: None,
            flags: Flags::default(),
            here: Trace::at(0),
            ambient: Trace::at(0),
            suspect: Trace::at(0),
            room: 0,
            issued: 0,
            report: None,
            doubt: Doubt::None,
            recent: VecDeque::new(),
            held: 0,
        })
    }

    /// Like [`Self::new`], with any default framebuffer.
    #[doc(hidden)]
    pub fn with_window(
        profile: impl Into<Arc<Profile>>,
        window: crate::window::Window,
    ) -> Result<Self, Refusal> {
        let profile = profile.into();
        profile.provides_window(window)?;
        if !window.is_plain() {
            return Err(Refusal::Unmodelled("a window other than the plain one".into()));
        }
        Self::new(profile, window.visual)
    }

    #[doc(hidden)]
    pub fn with_choices(self, choices: Choices) -> Self {
        Self { choices, ..self }
    }

    /// Applies a call, and says what it may give back. After a refusal the call must not be sent,
    /// and the oracle should be given no more.
    pub fn expect(&mut self, call: &Call) -> Result<Expectation, Refusal> {
        self.settle();
        self.profile.provides(call)?;
        let position = self.issued;
        self.issued += 1;
        self.here = Trace::at(position);
        if *call != (Call::GetError {}) {
            self.suspect = self.suspect.and(self.here.with(Rule::ErrorNone));
        }
        if self.doubt != Doubt::None && self.primitive.is_none() && *call != (Call::GetError {}) {
            let message = "after a client-state call between glBegin and glEnd, all is undefined \
                           unless the next glGetError reports it";
            return Err(Refusal::Unsafe(message.into()));
        }
        let answer = self.issue(call)?;
        Ok(Expectation { answer, ambient: self.ambient, position })
    }

    /// Judges what the driver gave back for the latest call. After a mismatch that is not a warning
    /// the driver's state is unknown, and later calls cannot be judged.
    pub fn judge(
        &mut self,
        expectation: &Expectation,
        observation: &Observation,
    ) -> Option<Mismatch> {
        if self.report.is_some() {
            self.report = Some(observation.returned);
            self.settle();
        }
        expectation.compare(observation)
    }

    /// Whether the driver took a legal course after which the specification promises nothing.
    pub fn is_undefined(&self) -> bool {
        self.doubt == Doubt::Undefined
    }

    fn settle(&mut self) {
        let Some(code) = self.report.take() else { return };
        if self.doubt == Doubt::Open {
            let confirmed = code == gl::INVALID_OPERATION && self.flags.pending() == 1;
            self.doubt = if confirmed { Doubt::None } else { Doubt::Undefined };
        }
        self.flags.observe(code);
    }

    /// The checks that every call starts from.
    pub(crate) fn checks(&self) -> Checks {
        let mut checks = Checks::default();
        checks.require(self.primitive.is_none(), gl::INVALID_OPERATION, Rule::BeginEnd);
        checks
    }

    pub(crate) fn raise(&mut self, raised: Raised) {
        let mut trace = self.here.with(raised.rule);
        trace.note_if(self.is_replaying(), Rule::ListErrorTime);
        self.flags.raise(raised, trace, self.choices);
    }

    /// Accounts for memory that the oracle frees and takes.
    pub(crate) fn hold(&mut self, freed: usize, taken: usize) -> Result<(), Refusal> {
        self.held = self.held.saturating_sub(freed) + taken;
        if self.held > MOST_HELD {
            let message = format!(
                "textures, buffers and lists that take over {} MiB to model",
                MOST_HELD >> 20
            );
            return Err(Refusal::TooLarge(message));
        }
        Ok(())
    }

    /// Runs a call. If it is in error, raises the error and expects no effect.
    pub(crate) fn perform(&mut self, call: &Call, data: &Fetched) -> Result<Answer, Refusal> {
        if call.transfers_pixels() || call.uses_bits() {
            self.here.note_if(self.recent.contains(call), Rule::CurrentState);
            self.recent.truncate(REMEMBERED);
            self.recent.push_front(call.clone());
        }
        self.room = ROOM_FOR_ERRORS;
        let mut raised = match self.dispatch(call, data) {
            Ok(answer) => return Ok(answer),
            Err(Stop::Refusal(refusal)) => return Err(refusal),
            Err(Stop::Error(raised)) => raised,
        };
        if self.primitive.is_some() && call.sets_client_state() {
            raised.need = Need::Optional;
            self.doubt = Doubt::Open;
        }
        self.raise(raised);
        self.ambient = self.ambient.and(self.here.with(Rule::NoSideEffect));
        let trace = self.here.with(Rule::ErrorMemory);
        Ok(match call.sink() {
            Some((_, Sink::Filled(fill))) => {
                let element = call.element().unwrap_or(Element::Ubyte);
                Answer::Written {
                    memory: Memory::filled(self.room, fill, trace),
                    layout: None,
                    element,
                    fill,
                }
            }
            _ if call.returns_value() => {
                Answer::Returned { value: Value::exact(0.0), trace, is_error: false }
            }
            _ => Answer::Nothing,
        })
    }

    pub(crate) fn get_error(&mut self) -> crate::errors::Step<Answer> {
        self.checks().finish()?;
        let (value, owed) = self.flags.permitted(self.choices);
        let mut suspect = std::mem::replace(&mut self.suspect, Trace::at(Self::OBSERVER));
        let repeated = suspect.call == Self::OBSERVER && self.flags.has_reported();
        suspect.note(if repeated { Rule::ErrorFlags } else { Rule::ErrorNone });
        self.report = Some(value.preferred as u32);
        Ok(Answer::Returned { value, trace: owed.unwrap_or(suspect), is_error: true })
    }
}
