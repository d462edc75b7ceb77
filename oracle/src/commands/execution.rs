//! The path of a call: compiled into a list or run (21.4), and its error raised and reported (2.3.1).

use crate::commands::answer::Answer;
use crate::commands::dispatch::run_command;
use crate::commands::display_lists::{calls_to_run, listed_pixels};
use crate::commands::fetching::fetch_data;
use crate::commands::scope::Scope;
use crate::images::memory::Memory;
use crate::numbers::trace::{OBSERVER, Trace};
use crate::state::context::State;
use crate::state::errors::{Need, Step, Stop};
use crate::state::lists::{Fetched, Listed};
use crate::state::storage_modes::{Direction, Stores};
use crate::vocabulary::call::Call;
use crate::vocabulary::data::Sink;
use crate::vocabulary::element::Element;
use crate::vocabulary::gl;
use crate::vocabulary::profile::Profile;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;
use crate::vocabulary::window::Window;
use std::collections::VecDeque;
use std::sync::Arc;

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

/// One context, and the calls that run in it.
#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub scope: Scope,
    pub state: State,
    /// What the last glGetError is taken to have returned, until it is judged.
    report: Option<u32>,
    doubt: Doubt,
    recent: VecDeque<Call>,
}

fn unpack_state(stores: &Stores) -> [f64; 7] {
    let store = stores.of(Direction::Unpack);
    std::array::from_fn(
        |at| if at < 6 { store.modes[at].value.preferred } else { store.buffer.into() },
    )
}

impl Machine {
    pub fn new(profile: Arc<Profile>, window: Window) -> Result<Self, Refusal> {
        let state = State::new(&profile, window)?;
        Ok(Self {
            scope: Scope::new(profile, window),
            state,
            report: None,
            doubt: Doubt::None,
            recent: VecDeque::new(),
        })
    }

    /// Whether the driver took a legal course after which the specification promises nothing.
    pub fn is_undefined(&self) -> bool {
        self.doubt == Doubt::Undefined
    }

    /// Takes in what the last glGetError returned: `observed`, or else the preferred code.
    pub fn settle(&mut self, observed: Option<u32>) {
        // Where a driver may call a framebuffer unsupported, what follows is not modelled.
        if observed == Some(gl::FRAMEBUFFER_UNSUPPORTED) {
            self.doubt = Doubt::Undefined;
        }
        let Some(code) = self.report.take().map(|preferred| observed.unwrap_or(preferred)) else {
            return;
        };
        let is_sole_refusal = code == gl::INVALID_OPERATION && self.scope.flags.pending() == 1;
        if self.doubt == Doubt::Open {
            self.doubt = if is_sole_refusal { Doubt::None } else { Doubt::Undefined };
        }
        self.state.buffers.decide(code, self.scope.flags.pending());
        self.scope.flags.observe(code);
    }

    /// Runs the call that the program issued at this position, or compiles it, or both.
    pub fn issue(&mut self, call: &Call, position: usize) -> Result<Answer, Refusal> {
        let (scope, state) = (&mut self.scope, &self.state);
        scope.here = Trace::at(position);
        if *call != (Call::GetError {}) {
            scope.suspect = scope.suspect.and(scope.here.with(Rule::ErrorNone));
            if self.doubt != Doubt::None && state.primitive.is_none() {
                let message = "after a client-state call between glBegin and glEnd, all is undefined \
                           unless the next glGetError reports it";
                return Err(Refusal::Unsafe(message.into()));
            }
        }
        let data = fetch_data(scope, &state.stores, &state.buffers, call)?;
        let Some(open) = &state.lists.open else { return self.perform(call, &data) };
        if call.is_immediate() {
            if !matches!(call, Call::EndList {} | Call::NewList { .. }) {
                scope.here.note(Rule::ListImmediate);
                scope.note_ambient(Rule::ListImmediate);
            }
            return self.perform(call, &data);
        }
        if open.executes {
            scope.here.note(Rule::ListReplay);
            self.perform(call, &data)?;
        } else {
            scope.note_ambient(Rule::ListCompile);
            scope.suspect = scope.suspect.and(scope.here.with(Rule::ListErrorTime));
        }
        self.compile(call, data).map(|()| Answer::Nothing)
    }

    fn compile(&mut self, call: &Call, mut data: Fetched) -> Result<(), Refusal> {
        // The buffer is read now and the call runs later; the text does not say which is in error.
        if let Fetched::Denied(raised) = &mut data {
            *raised = raised.optional();
            self.scope.raise(*raised);
        }
        let listed = Listed {
            call: call.clone(),
            position: self.scope.here.call,
            unpack: unpack_state(&self.state.stores),
            path_version: self.state.path.version,
            pixels: listed_pixels(call, &data, self.scope.window),
            data,
        };
        self.scope.hold(0, listed.weight())?;
        if let Some(open) = &mut self.state.lists.open {
            open.calls.push(listed);
        }
        Ok(())
    }

    fn call_list(&mut self, name: u32) -> Result<(), Refusal> {
        let (calls, caller) =
            (calls_to_run(&self.scope, &mut self.state.lists, name)?, self.scope.here);
        self.scope.list_depth += 1;
        let result = calls.iter().try_for_each(|listed| {
            let mut here = Trace::at(listed.position).with(Rule::ListReplay);
            // A listed mode, colour or enable shows only in what other calls then do.
            self.scope.ambient = self.scope.ambient.and(here);
            let has_data = !matches!(listed.data, Fetched::Nothing);
            here.note_if(
                has_data && listed.unpack != unpack_state(&self.state.stores),
                Rule::ListCapture,
            );
            here.note_if(
                listed.call.transfers_pixels() && listed.path_version != self.state.path.version,
                Rule::ListRunState,
            );
            self.scope.here = here;
            self.perform(&listed.call, &listed.data).map(drop)
        });
        self.scope.here = caller;
        self.scope.list_depth -= 1;
        result
    }

    /// Runs a call. If it is in error, raises the error and expects no effect.
    fn perform(&mut self, call: &Call, data: &Fetched) -> Result<Answer, Refusal> {
        if call.transfers_pixels() || call.uses_bits() {
            self.scope.here.note_if(self.recent.contains(call), Rule::CurrentState);
            self.recent.truncate(REMEMBERED);
            self.recent.push_front(call.clone());
        }
        (self.scope.room, self.scope.is_in_primitive) =
            (ROOM_FOR_ERRORS, self.state.primitive.is_some());
        let outcome = match *call {
            Call::GetError {} => self.get_error(),
            Call::CallList { list } => return self.call_list(list).map(|()| Answer::Nothing),
            _ => run_command(&mut self.scope, &mut self.state, call, data),
        };
        let (scope, mut raised) = match outcome {
            Ok(answer) => return Ok(answer),
            Err(Stop::Refusal(refusal)) => return Err(refusal),
            Err(Stop::Error(raised)) => (&mut self.scope, raised),
        };
        if scope.is_in_primitive && call.sets_client_state() {
            raised.need = Need::Optional;
            self.doubt = Doubt::Open;
        }
        if let Some(surface) = self.state.framebuffers.own_draw_surface().filter(|_| call.draws()) {
            // A driver may draw all the same, so the closing calls must look.
            surface.placement.get_or_insert(Trace::at(scope.here.call));
        }
        scope.raise(raised);
        scope.note_ambient(Rule::NoSideEffect);
        let trace = scope.here.with(Rule::ErrorMemory);
        Ok(match call.sink() {
            Some((_, Sink::Filled(fill))) => {
                let element = call.element().unwrap_or(Element::Ubyte);
                Answer::Written {
                    memory: Memory::filled(scope.room, fill, trace),
                    layout: None,
                    element,
                    fill,
                }
            }
            _ if call.returns_value() || call.returns_memory() => Answer::returning(0, trace),
            _ => Answer::Nothing,
        })
    }

    fn get_error(&mut self) -> Step<Answer> {
        let scope = &mut self.scope;
        scope.checks().finish()?;
        let (value, owed) = scope.flags.permitted(scope.driver.choices);
        let mut suspect = std::mem::replace(&mut scope.suspect, Trace::at(OBSERVER));
        let repeated = suspect.call == OBSERVER && scope.flags.has_reported();
        suspect.note(if repeated { Rule::ErrorFlags } else { Rule::ErrorNone });
        self.report = Some(value.preferred as u32);
        Ok(Answer::Returned { value, trace: owed.unwrap_or(suspect), is_error: true })
    }
}
