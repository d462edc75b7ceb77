//! glGetBooleanv, glGetIntegerv, glGetFloatv and glGetDoublev (22.1).

use crate::commands::answer::Answer;
use crate::commands::capabilities::is_switchable;
use crate::commands::pointers::client_only;
use crate::commands::scope::Scope;
use crate::images::memory::Memory;
use crate::numbers::arithmetic::to_single;
use crate::numbers::trace::Trace;
use crate::numbers::value::Value;
use crate::state::context::State;
use crate::state::errors::Step;
use crate::state::imaging::imaging_modes;
use crate::state::setting::{Setting, StateType, to_boolean};
use crate::state::storage_modes::{Direction, STORE_MODES, Store};
use crate::state::texture_objects::Shape;
use crate::state::transfer_modes::{TRANSFER_MODES, Transfer};
use crate::vocabulary::data::Sink;
use crate::vocabulary::element::Element;
use crate::vocabulary::enums::names_no_state;
use crate::vocabulary::feature::Feature;
use crate::vocabulary::gl;
use crate::vocabulary::pixel_map::PixelMap;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;
use crate::vocabulary::slot::Slot;

fn variable(
    scope: &Scope,
    state: &State,
    pname: u32,
) -> Result<Option<(Setting, StateType)>, Refusal> {
    let State { stores, path, render, stacks, .. } = state;
    if let Some((direction, at)) = Store::find(pname) {
        scope.since(STORE_MODES[at].since, pname)?;
        return Ok(Some((stores.of(direction).modes[at].clone(), STORE_MODES[at].ty)));
    }
    if let Some(at) = Transfer::find(pname) {
        return Ok(Some((path.transfer.modes[at].clone(), TRANSFER_MODES[at].1)));
    }
    if let Some((at, (_, initial))) = imaging_modes().enumerate().find(|(_, it)| it.0 == pname) {
        scope.require(Feature::Imaging, pname)?;
        let set = path.transfer.imaging.as_ref().map(|modes| modes.transfer[at].clone());
        return Ok(Some((set.unwrap_or(Setting::initial(initial)), StateType::Float)));
    }
    let exact = |value: u32, trace: Trace, ty| {
        Ok(Some((Setting { value: Value::exact(value.into()), trace }, ty)))
    };
    if let Some(map) = PixelMap::ALL.iter().find(|map| map.size_name() == pname) {
        let table = &path.maps[*map as usize];
        return exact(table.entries.len() as u32, table.size_trace(), StateType::Integer);
    }
    let query = scope.here.with(Rule::StateQuery);
    if is_switchable(scope, pname)? {
        return exact(render.enabled.has(pname).into(), query, StateType::Boolean);
    }
    if let Some(shape) = Shape::ALL.into_iter().find(|shape| shape.binding() == pname) {
        scope.require(Feature::OpenGl11, pname).and(scope.require(shape.feature(), pname))?;
        return exact(state.textures.bound[shape as usize], query, StateType::Integer);
    }
    let binding = |direction| {
        scope.require(Feature::PixelBuffers, pname).map(|()| stores.of(direction).buffer)
    };
    let value = match pname {
        gl::MAX_PIXEL_MAP_TABLE => {
            return exact(
                scope.profile.largest_map() as u32,
                scope.here.with(Rule::MapLimit),
                StateType::Integer,
            );
        }
        gl::ZOOM_X => return Ok(Some((path.transfer.zoom[0].clone(), StateType::Float))),
        gl::ZOOM_Y => return Ok(Some((path.transfer.zoom[1].clone(), StateType::Float))),
        gl::PIXEL_UNPACK_BUFFER_BINDING => binding(Direction::Unpack)?,
        gl::PIXEL_PACK_BUFFER_BINDING => binding(Direction::Pack)?,
        gl::ATTRIB_STACK_DEPTH => stacks.server.len() as u32,
        gl::CLIENT_ATTRIB_STACK_DEPTH => {
            scope.require(Feature::OpenGl11, pname).map(|()| stacks.client.len() as u32)?
        }
        gl::CULL_FACE_MODE => render.polygon.cull_face,
        gl::FRONT_FACE => render.polygon.front_face,
        gl::SHADE_MODEL => render.shade_model,
        gl::FOG_MODE => render.fog.mode,
        gl::ALPHA_TEST_FUNC => render.color.alpha_func,
        gl::STENCIL_FUNC => render.stencil.func,
        gl::DEPTH_FUNC => render.depth.func,
        gl::BLEND_SRC => render.color.blend_factors[0],
        gl::BLEND_DST => render.color.blend_factors[1],
        gl::LOGIC_OP_MODE => render.color.logic_op,
        _ if names_no_state(pname) => return Ok(None),
        _ => return Err(Refusal::unmodelled_enum(pname, "a state variable")),
    };
    exact(value, query, StateType::Integer)
}

/// A query may read any of the state, and changes none.
pub(crate) fn get(
    scope: &Scope,
    state: &State,
    pname: u32,
    element: Element,
    sink: Sink,
) -> Step<Answer> {
    let fill = client_only(sink)?;
    let mut checks = scope.checks();
    let variable = checks.known(variable(scope, state, pname)?, Rule::ArgumentErrors);
    let (Setting { value, trace }, ty) = checks.finish_with(variable)?;
    let (value, native) = match (element, ty) {
        (Element::Ubyte, _) => (to_boolean(&value), StateType::Boolean),
        (Element::Int, _) => {
            (value.nearest().clamp(i32::MIN.into(), i32::MAX.into()), StateType::Integer)
        }
        (_, StateType::Float) => (to_single(&value), StateType::Float),
        _ => (to_single(&scope.driver.choices.integer_to_float(&value)), StateType::Float),
    };
    let mut query = scope.here;
    query.note_if(native != ty, Rule::QueryConversion);

    let mut memory = Memory::filled(element.size(), fill, scope.here.with(Rule::MemoryBounds));
    memory.put(Slot::whole(element, 0), &value);
    memory.explain(0..element.size(), trace.and(query));
    Ok(Answer::Written { memory, layout: None, element, fill })
}
