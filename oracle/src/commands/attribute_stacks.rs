//! The server and client attribute stacks (21.6), for the state that the oracle has.

use crate::commands::framebuffers::initial_buffer;
use crate::commands::scope::Scope;
use crate::state::context::{ServerGroups, Stacks, State};
use crate::state::errors::Step;
use crate::state::framebuffers::{Framebuffers, Selection};
use crate::state::rendering::{CAPABILITIES, Render};
use crate::state::storage_modes::{STACKED_MODES, Stores};
use crate::state::texture_objects::Shape;
use crate::vocabulary::gl;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;

/// Both stacks are at least this deep.
const LEAST_DEPTH: i32 = 16;
/// Deeper stacks than this cost too much to hold.
const MOST_DEPTH: usize = 4096;

fn check_push(scope: &Scope, depth: usize, (pname, limit): (u32, i32)) -> Step {
    if depth == MOST_DEPTH {
        return Err(
            Refusal::TooLarge(format!("an attribute stack deeper than {MOST_DEPTH}")).into()
        );
    }
    let has_room = depth < limit.max(LEAST_DEPTH) as usize;
    scope.profile.knows_limit(pname, !has_room)?;
    let mut checks = scope.checks();
    checks.require(has_room, gl::STACK_OVERFLOW, Rule::StackErrors);
    checks.finish()
}

fn check_pop(scope: &Scope, depth: usize) -> Step {
    let mut checks = scope.checks();
    checks.require(depth > 0, gl::STACK_UNDERFLOW, Rule::StackErrors);
    checks.finish()
}

/// The server's stack saves from all over the state, and restores to all over it.
pub(crate) fn push(scope: &mut Scope, state: &mut State, mask: u32) -> Step {
    let limit = (gl::MAX_ATTRIB_STACK_DEPTH, scope.profile.max_attrib_stack_depth);
    check_push(scope, state.stacks.server.len(), limit)?;
    let (Framebuffers { draw, read, selections, .. }, textures) =
        (&state.framebuffers, &state.textures);
    state.stacks.server.push(ServerGroups {
        mask,
        render: state.render.clone(),
        transfer: state.path.transfer.clone(),
        stipple: state.stipple.clone(),
        textures: Shape::ALL
            .map(|shape| (textures.bound[shape as usize], textures.bound_parameters(shape))),
        framebuffers: [*draw, *read],
        selection: Selection { draw: selections[*draw].draw, read: selections[*read].read },
    });
    scope.note_ambient(Rule::StackServer);
    Ok(())
}

pub(crate) fn pop(scope: &mut Scope, state: &mut State) -> Step {
    check_pop(scope, state.stacks.server.len())?;
    let Framebuffers { draw, read, .. } = state.framebuffers;
    let is_elsewhere = |saved: &ServerGroups| {
        saved.mask & gl::COLOR_BUFFER_BIT != 0 && saved.framebuffers[0] != draw
            || saved.mask & gl::PIXEL_MODE_BIT != 0 && saved.framebuffers[1] != read
    };
    let Some(saved) = state.stacks.server.pop_if(|saved| !is_elsewhere(saved)) else {
        return Err(Refusal::unmodelled(
            "restoring the draw or read buffer of another framebuffer",
        )
        .into());
    };
    let has = |bits: u32| saved.mask & bits != 0;
    // A selection that was once made stays on record, so that the closing calls undo it.
    let restored = |saved: Option<u32>, now: Option<u32>, at: usize| {
        saved.or(now.map(|_| initial_buffer(scope, at)))
    };
    let selections = &mut state.framebuffers.selections;
    if has(gl::COLOR_BUFFER_BIT) {
        selections[draw].draw = restored(saved.selection.draw, selections[draw].draw, draw);
    }
    if has(gl::PIXEL_MODE_BIT) {
        selections[read].read = restored(saved.selection.read, selections[read].read, read);
        // Likewise the modes of the imaging subset, once they were touched.
        if std::mem::replace(&mut state.path.transfer, saved.transfer).imaging.is_some() {
            state.path.transfer.imaging.get_or_insert_default();
        }
        state.path.version += 1;
    }
    if has(gl::POLYGON_STIPPLE_BIT) {
        state.stipple = saved.stipple;
    }
    if has(gl::TEXTURE_BIT) {
        for (shape, (name, parameters)) in Shape::ALL.into_iter().zip(saved.textures) {
            state.textures.bound[shape as usize] = name;
            state.textures.parameters.entry((shape, name)).and_modify(|now| *now = parameters);
        }
    }
    restore_rendering(&mut state.render, saved.render, saved.mask);
    scope.note_ambient(Rule::StackServer);
    Ok(())
}

fn restore_rendering(render: &mut Render, old: Render, mask: u32) {
    for capability in
        CAPABILITIES.iter().filter(|capability| mask & (capability.group | gl::ENABLE_BIT) != 0)
    {
        render.enabled.set(capability.name, old.enabled.has(capability.name));
    }
    macro_rules! restore {
        ($($bit:ident: $($field:ident),+;)*) => {
            $(if mask & gl::$bit != 0 { $(render.$field = old.$field;)+ })*
        };
    }
    restore! {
        CURRENT_BIT: current, tex_coord, raster;
        VIEWPORT_BIT: viewport;
        LIGHTING_BIT: shade_model;
        POLYGON_BIT: polygon;
        TEXTURE_BIT: environment;
        FOG_BIT: fog;
        SCISSOR_BIT: scissor;
        COLOR_BUFFER_BIT: color;
        DEPTH_BUFFER_BIT: depth;
        STENCIL_BUFFER_BIT: stencil;
    }
}

pub(crate) fn push_client(
    scope: &mut Scope,
    stacks: &mut Stacks,
    stores: &Stores,
    mask: u32,
) -> Step {
    let limit = (gl::MAX_CLIENT_ATTRIB_STACK_DEPTH, scope.profile.max_client_attrib_stack_depth);
    check_push(scope, stacks.client.len(), limit)?;
    stacks.client.push((mask, stores.clone()));
    scope.note_ambient(Rule::StackClient);
    Ok(())
}

pub(crate) fn pop_client(scope: &mut Scope, stacks: &mut Stacks, stores: &mut Stores) -> Step {
    check_pop(scope, stacks.client.len())?;
    let (mask, saved) = stacks.client.pop().expect("checked not to be empty");
    if mask & gl::CLIENT_PIXEL_STORE_BIT != 0 {
        for (store, old) in stores.0.iter_mut().zip(saved.0) {
            store.modes[..STACKED_MODES].clone_from_slice(&old.modes[..STACKED_MODES]);
            store.buffer = old.buffer;
        }
    }
    scope.note_ambient(Rule::StackClient);
    Ok(())
}
