//! The calls that check what a script left: pending errors, modes, maps, buffers and images.

use crate::commands::framebuffers::initial_buffer;
use crate::commands::scope::Scope;
use crate::judging::imaging;
use crate::state::buffer_objects::Buffer;
use crate::state::context::State;
use crate::state::errors::Flags;
use crate::state::framebuffers::Plane;
use crate::state::rendering::{CAPABILITIES, Capability, Enables, PIXEL_PATH_CAPABILITIES};
use crate::state::setting::StateType;
use crate::state::storage_modes::STORE_MODES;
use crate::state::texture_objects::{ImageKey, Shape};
use crate::state::transfer_modes::TRANSFER_MODES;
use crate::vocabulary::call::Call;
use crate::vocabulary::data::Sink;
use crate::vocabulary::feature::Feature;
use crate::vocabulary::format::Group;
use crate::vocabulary::gl;
use crate::vocabulary::pixel_map::PixelMap;
use crate::vocabulary::profile::Profile;
use crate::vocabulary::window::Visual;

const OUT: Sink = Sink::FRESH;
/// No driver has this many error flags.
const MOST_FLAGS: usize = 32;
/// In a larger window, a depth or stencil buffer is read only if a call wrote to it.
const ALWAYS_READ: usize = 128 * 128;

/// Ends an open primitive and an open list.
pub(crate) fn ending_calls(state: &State) -> Vec<Call> {
    let primitive = state.primitive.as_ref().map(|_| Call::End {});
    primitive.into_iter().chain(state.lists.open.as_ref().map(|_| Call::EndList {})).collect()
}

pub(crate) fn draining(state: &State, flags: &Flags) -> Vec<Call> {
    let mut calls = ending_calls(state);
    calls.resize(calls.len() + flags.pending().min(MOST_FLAGS) + 1, Call::GetError {});
    calls
}

/// Sets the modes and the buffer bindings to their initial values: those that differ, or `all`.
pub(crate) fn initial_modes(profile: &Profile, state: &State, all: bool) -> Vec<Call> {
    let mut calls = Vec::new();
    if !state.buffers.objects.is_empty() {
        calls.extend(
            [gl::PIXEL_UNPACK_BUFFER, gl::PIXEL_PACK_BUFFER]
                .map(|target| Call::BindBuffer { target, buffer: 0 }),
        );
    }
    for (direction, store) in state.stores.0.iter().enumerate() {
        for (at, mode) in STORE_MODES.iter().enumerate() {
            if mode.since <= profile.version && (all || store.is_changed(at)) {
                calls.push(Call::PixelStorei {
                    pname: mode.names[direction],
                    param: mode.initial as i32,
                });
            }
        }
    }
    for (at, (pname, _, initial)) in TRANSFER_MODES.into_iter().enumerate() {
        if all || state.path.transfer.is_changed(at) {
            calls.push(Call::PixelTransferf { pname, param: initial as f32 });
        }
    }
    if all || state.path.transfer.is_zoomed() {
        calls.push(Call::PixelZoom { x: 1.0, y: 1.0 });
    }
    calls.extend(imaging::bypassing_calls(state, all));
    calls
}

/// The calls that read back all state. Beside each stands whether it only reads, and must give
/// what it gives in a new context.
pub(crate) fn inspect(scope: &Scope, state: &State) -> Vec<(Call, bool)> {
    let mut inspection = Inspection { scope, state, calls: Vec::with_capacity(112) };
    inspection.variables();
    inspection.send(imaging::mode_queries(state));
    inspection.buffers();
    // Plain reads from here on, so that a fault of one mode fails only the cases that use it.
    inspection.send(initial_modes(&scope.profile, state, false));
    for (map, table) in PixelMap::ALL.into_iter().zip(&state.path.maps) {
        inspection
            .calls
            .push((Call::GetPixelMapfv { map: map.gl(), values: OUT }, table.is_initial()));
    }
    inspection
        .calls
        .push((Call::GetPolygonStipple { mask: OUT }, state.stipple.palette.len() == 1));
    inspection.send(imaging::table_queries(state));
    inspection.textures();
    inspection.framebuffers();
    inspection.send([Call::GetError {}]);
    inspection.calls
}

struct Inspection<'a> {
    scope: &'a Scope,
    state: &'a State,
    calls: Vec<(Call, bool)>,
}

impl Inspection<'_> {
    fn send(&mut self, calls: impl IntoIterator<Item = Call>) {
        self.calls.extend(calls.into_iter().map(|call| (call, false)));
    }

    fn query(&mut self, pname: u32, ty: StateType, is_initial: bool) {
        let call = match ty {
            StateType::Boolean => Call::GetBooleanv { pname, values: OUT },
            StateType::Integer => Call::GetIntegerv { pname, values: OUT },
            StateType::Float => Call::GetFloatv { pname, values: OUT },
        };
        self.calls.push((call, is_initial));
    }

    fn variables(&mut self) {
        let (profile, State { stores, path, render, stacks, textures, .. }) =
            (&*self.scope.profile, self.state);
        for (at, mode) in
            STORE_MODES.iter().enumerate().filter(|(_, mode)| mode.since <= profile.version)
        {
            for (pname, store) in mode.names.into_iter().zip(&stores.0) {
                self.query(pname, mode.ty, !store.is_changed(at));
            }
        }
        for (at, (pname, ty, _)) in TRANSFER_MODES.into_iter().enumerate() {
            self.query(pname, ty, !path.transfer.is_changed(at));
        }
        for (pname, zoom) in [gl::ZOOM_X, gl::ZOOM_Y].into_iter().zip(&path.transfer.zoom) {
            self.query(pname, StateType::Float, zoom.is(1.0));
        }
        let initial = Enables::initial();
        for (at, &Capability { name: cap, feature, .. }) in CAPABILITIES.iter().enumerate() {
            let is_initial = render.enabled.has(cap) == initial.has(cap);
            if at < PIXEL_PATH_CAPABILITIES || render.switched.has(cap) && profile.has(feature) {
                self.calls.push((Call::IsEnabled { cap }, is_initial));
            }
        }
        self.query(gl::ATTRIB_STACK_DEPTH, StateType::Integer, stacks.server.is_empty());
        if profile.has(Feature::OpenGl11) {
            self.query(gl::CLIENT_ATTRIB_STACK_DEPTH, StateType::Integer, stacks.client.is_empty());
        }
        for (map, table) in PixelMap::ALL.into_iter().zip(&path.maps) {
            self.query(map.size_name(), StateType::Integer, table.entries.len() == 1);
        }
        if !self.state.buffers.objects.is_empty() {
            for (pname, store) in [gl::PIXEL_UNPACK_BUFFER_BINDING, gl::PIXEL_PACK_BUFFER_BINDING]
                .into_iter()
                .zip(&stores.0)
            {
                self.query(pname, StateType::Integer, store.buffer == 0);
            }
        }
        // Drivers that draw images by way of a texture of their own must put the program's back.
        let has_drawn =
            self.state.framebuffers.own_surfaces().any(|(_, surface)| surface.placement.is_some());
        for shape in
            Shape::ALL.into_iter().filter(|shape| has_drawn && textures.bound[*shape as usize] != 0)
        {
            self.query(shape.binding(), StateType::Integer, false);
        }
    }

    fn buffers(&mut self) {
        let target = gl::PIXEL_PACK_BUFFER;
        for (&buffer, Buffer { memory, is_mapped }) in &self.state.buffers.objects {
            let size = memory.bytes.len() as i32;
            if size > 0 {
                self.send([Call::BindBuffer { target, buffer }]);
                self.send(is_mapped.then_some(Call::UnmapBuffer { target }));
                self.send([Call::GetBufferSubData { target, offset: 0, size, data: OUT }]);
            }
        }
    }

    fn textures(&mut self) {
        let mut bound = self.state.textures.bound;
        for (&ImageKey { shape, name, target, level }, stored) in &self.state.textures.levels {
            if std::mem::replace(&mut bound[shape as usize], name) != name {
                self.send([Call::BindTexture { target: shape.target(), texture: name }]);
            }
            let (format, ty) = match stored.format.group() {
                Group::Depth => (gl::DEPTH_COMPONENT, gl::UNSIGNED_INT),
                Group::DepthStencil => (gl::DEPTH_STENCIL, gl::UNSIGNED_INT_24_8),
                _ if stored.format.is_float() => (gl::RGBA, gl::FLOAT),
                _ => (gl::RGBA, gl::UNSIGNED_BYTE),
            };
            self.send((!stored.is_empty()).then_some(Call::GetTexImage {
                target,
                level,
                format,
                ty,
                pixels: OUT,
            }));
        }
    }

    /// Those with storage of their own that were drawn to; an attached texture has been read already.
    fn framebuffers(&mut self) {
        let (scope, framebuffers) = (self.scope, &self.state.framebuffers);
        let color = if scope.window.visual == Visual::Rgba { gl::RGBA } else { gl::COLOR_INDEX };
        let planes = [
            (Plane::Color, color, gl::UNSIGNED_BYTE),
            (Plane::Depth, gl::DEPTH_COMPONENT, gl::UNSIGNED_INT),
            (Plane::Stencil, gl::STENCIL_INDEX, gl::UNSIGNED_BYTE),
            (Plane::Front, color, gl::UNSIGNED_BYTE),
        ];
        let mut bound = framebuffers.read;
        for (at, surface) in framebuffers.own_surfaces().rev() {
            if surface.placement.is_none() || at == 0 && !scope.profile.window_is_owned {
                continue;
            }
            if std::mem::replace(&mut bound, at) != at {
                self.send([Call::BindFramebuffer {
                    target: gl::FRAMEBUFFER,
                    framebuffer: at as u32,
                }]);
            }
            self.send(
                framebuffers.selections[at]
                    .read
                    .map(|_| Call::ReadBuffer { buffer: initial_buffer(scope, at) }),
            );
            let (bounds, window) = (surface.bounds(), &framebuffers.surfaces[0]);
            let is_like_window = (surface.bits, bounds) == (window.bits, window.bounds());
            for (plane, format, ty) in planes.into_iter().filter(|(plane, ..)| surface.has(*plane))
            {
                let (is_blank, (width, height)) =
                    (surface.is_blank(plane), (bounds.width as i32, bounds.height as i32));
                if format == color || !is_blank || bounds.area() <= ALWAYS_READ {
                    self.send(
                        (plane == Plane::Front).then_some(Call::ReadBuffer { buffer: gl::FRONT }),
                    );
                    let read =
                        Call::ReadPixels { x: 0, y: 0, width, height, format, ty, pixels: OUT };
                    self.calls.push((read, is_blank && is_like_window));
                }
            }
        }
    }
}
