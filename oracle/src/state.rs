//! Single state variables: setting them from another type (2.2.1) and querying them (2.2.2).

use crate::arithmetic::to_single;
use crate::errors::Step;
use crate::expectation::Answer;
use crate::format::{Format, Type};
use crate::maps::PixelMap;
use crate::memory::Memory;
use crate::render::Capability;
use crate::slot::Slot;
use crate::store::{Direction, STORE_MODES, Store};
use crate::trace::Trace;
use crate::transfer::{TRANSFER_MODES, Transfer};
use crate::value::Value;
use crate::{Element, Oracle, Refusal, Rule, Sink, gl};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StateType {
    Boolean,
    Integer,
    Float,
}

/// A state variable's permitted values, and the rules that led to them.
#[derive(Clone, Debug)]
pub(crate) struct Setting {
    pub value: Value,
    pub trace: Trace,
}

impl Setting {
    pub fn initial(value: f64) -> Self {
        Self {
            value: Value::exact(value),
            trace: Trace::at(Oracle::OBSERVER).with(Rule::StateInitial),
        }
    }

    pub fn is(&self, value: f64) -> bool {
        self.value.single() == Some(value)
    }
}

fn to_boolean(value: &Value) -> Value {
    let truth = |is_true: bool| Value::exact(f64::from(u8::from(is_true)));
    value.branch(truth(value.preferred != 0.0).preferred, |low, high| {
        let zero = (low..=high).contains(&0.0).then(|| truth(false));
        zero.into_iter().chain((low != 0.0 || high != 0.0).then(|| truth(true)))
    })
}

/// Whether a value can be neither a state variable nor a capability, in any version or extension.
pub(crate) fn names_no_state(value: u32) -> bool {
    let other_kind = PixelMap::from_gl(value).is_some()
        || Format::from_gl(value).is_some()
        || Type::from_gl(value).is_some();
    other_kind || gl::name(value).is_none() && !gl::may_be_extension(value)
}

impl Oracle {
    /// Converts a parameter of type `given` for a state variable of type `ty`.
    pub(crate) fn setting(
        &self,
        ty: StateType,
        param: f64,
        given: StateType,
        rule: Rule,
    ) -> Setting {
        let exact = Value::exact(param);
        let value = match (ty, given) {
            // A tiny float may underflow to FALSE.
            (StateType::Boolean, _) => to_boolean(&self.choices.float(&exact)),
            (StateType::Integer, _) if exact.leaves(i32::MIN.into(), i32::MAX.into()) => {
                Value::unspecified()
            }
            (StateType::Integer, _) => exact.nearest(),
            (StateType::Float, StateType::Float) => self.choices.float(&exact),
            (StateType::Float, _) => self.choices.integer_to_float(&exact),
        };
        let converted = ty != StateType::Float && value.preferred != param;
        let mut trace = self.here.with(rule);
        trace.note_if(converted, Rule::SetConversion);
        Setting { value, trace }
    }

    fn variable(&self, pname: u32) -> Result<Option<(Setting, StateType)>, Refusal> {
        let name = gl::name(pname).unwrap_or_default();
        if let Some((direction, at)) = Store::find(pname) {
            self.profile.since(STORE_MODES[at].since, name)?;
            return Ok(Some((
                self.stores[direction as usize].modes[at].clone(),
                STORE_MODES[at].ty,
            )));
        }
        if let Some(at) = Transfer::find(pname) {
            return Ok(Some((self.transfer.modes[at].clone(), TRANSFER_MODES[at].1)));
        }
        let exact = |value: f64, trace: Trace| Setting { value: Value::exact(value), trace };
        let integer =
            |value: f64, rule: Rule| (exact(value, self.here.with(rule)), StateType::Integer);
        let binding = |direction: Direction| {
            if !self.profile.has_pixel_buffers() {
                self.profile.since((2, 1), name)?;
            }
            Ok(integer(self.stores[direction as usize].buffer.into(), Rule::StateQuery))
        };
        if let Some(map) = PixelMap::ALL.iter().find(|map| map.size_name() == pname) {
            let table = &self.maps[*map as usize];
            let size = exact(table.entries.len() as f64, table.size_trace());
            return Ok(Some((size, StateType::Integer)));
        }
        if let Some(enabled) = Capability::find(pname).map(|cap| self.render.is_enabled(cap)) {
            let setting = exact(u8::from(enabled).into(), self.here.with(Rule::StateQuery));
            return Ok(Some((setting, StateType::Boolean)));
        }
        Ok(Some(match pname {
            gl::MAX_PIXEL_MAP_TABLE => integer(self.profile.largest_map().into(), Rule::MapLimit),
            gl::ZOOM_X => (self.transfer.zoom[0].clone(), StateType::Float),
            gl::ZOOM_Y => (self.transfer.zoom[1].clone(), StateType::Float),
            gl::PIXEL_UNPACK_BUFFER_BINDING => binding(Direction::Unpack)?,
            gl::PIXEL_PACK_BUFFER_BINDING => binding(Direction::Pack)?,
            gl::TEXTURE_BINDING_1D => integer(self.textures.bound[0].into(), Rule::StateQuery),
            gl::TEXTURE_BINDING_2D => integer(self.textures.bound[1].into(), Rule::StateQuery),
            gl::ATTRIB_STACK_DEPTH => integer(self.stacks.server.len() as f64, Rule::StateQuery),
            gl::CLIENT_ATTRIB_STACK_DEPTH => {
                integer(self.stacks.client.len() as f64, Rule::StateQuery)
            }
            _ if names_no_state(pname) => return Ok(None),
            _ => return Err(Refusal::unmodelled_enum(pname, "a state variable")),
        }))
    }

    /// glGetBooleanv, glGetIntegerv, glGetFloatv and glGetDoublev.
    pub(crate) fn get(&self, pname: u32, element: Element, sink: Sink) -> Step<Answer> {
        let fill = Self::client_only(sink)?;
        let mut checks = self.checks();
        let variable = checks.known(self.variable(pname)?, Rule::ArgumentErrors);
        let (Setting { value, trace }, ty) = checks.finish_with(variable)?;
        let (value, native) = match (element, ty) {
            (Element::Ubyte, _) => (to_boolean(&value), StateType::Boolean),
            (Element::Int, _) => {
                (value.nearest().clamp(i32::MIN.into(), i32::MAX.into()), StateType::Integer)
            }
            (_, StateType::Float) => (to_single(&value), StateType::Float),
            _ => (to_single(&self.choices.integer_to_float(&value)), StateType::Float),
        };
        let mut query = self.here;
        query.note_if(native != ty, Rule::QueryConversion);

        let mut memory = Memory::filled(element.size(), fill, self.here.with(Rule::MemoryBounds));
        memory.put(Slot::whole(element, 0), &value);
        memory.explain(0..element.size(), trace.and(query));
        Ok(Answer::Written { memory, layout: None, element, fill })
    }

    pub(crate) fn is_enabled(&self, cap: u32) -> Step<Answer> {
        let enabled = self.capability(cap)?.is_some_and(|cap| self.render.is_enabled(cap));
        let value = Value::exact(u8::from(enabled).into());
        Ok(Answer::Returned { value, trace: self.here.with(Rule::StateQuery), is_error: false })
    }
}
