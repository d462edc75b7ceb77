//! The calls that end a script: first those that check what it left, then those that undo it.

use crate::format::Group;
use crate::maps::PixelMap;
use crate::render::{Capability, Render};
use crate::state::StateType;
use crate::store::STORE_MODES;
use crate::texture::TARGETS;
use crate::transfer::TRANSFER_MODES;
use crate::{Call, Data, Element, FRAMEBUFFER_SIZE, Oracle, Sink, Source, Visual, gl};
use Call::*;

const OUT: Sink = Sink::FRESH;
const BUFFER_TARGETS: [u32; 2] = [gl::PIXEL_UNPACK_BUFFER, gl::PIXEL_PACK_BUFFER];
/// No driver has this many error flags.
const MOST_FLAGS: usize = 32;

fn query(pname: u32, ty: StateType) -> Call {
    match ty {
        StateType::Boolean => GetBooleanv { pname, values: OUT },
        StateType::Integer => GetIntegerv { pname, values: OUT },
        StateType::Float => GetFloatv { pname, values: OUT },
    }
}

fn names(names: impl Iterator<Item = u32>) -> Option<(i32, Source)> {
    let data = Data::new(Element::Uint, names);
    let count = data.values().len() as i32;
    (count > 0).then(|| (count, data.into()))
}

impl Oracle {
    /// Ends an open primitive and an open list.
    fn ending_calls(&self) -> Vec<Call> {
        let primitive = self.primitive.as_ref().map(|_| End {});
        primitive.into_iter().chain(self.lists.open.as_ref().map(|_| EndList {})).collect()
    }

    /// Whether any transfer mode or zoom factor differs from its initial value.
    #[doc(hidden)]
    pub fn has_transfer_modes(&self) -> bool {
        self.transfer.any_changed() || self.transfer.factors != [1.0; 2]
    }

    /// The calls that read the errors that are still pending.
    pub fn draining_calls(&self) -> Vec<Call> {
        let mut calls = self.ending_calls();
        calls.resize(calls.len() + self.flags.pending().min(MOST_FLAGS) + 1, GetError {});
        calls
    }

    /// The calls that read back all state, once [`Self::draining_calls`] have been made.
    pub fn inspecting_calls(&self) -> Vec<Call> {
        let mut calls = Vec::with_capacity(96);
        let store_modes = STORE_MODES.iter().filter(|mode| mode.since <= self.profile.version);
        calls.extend(store_modes.flat_map(|mode| mode.names.map(|pname| query(pname, mode.ty))));
        calls.extend(TRANSFER_MODES.map(|(pname, ty, _)| query(pname, ty)));
        calls.extend([gl::ZOOM_X, gl::ZOOM_Y].map(|pname| query(pname, StateType::Float)));
        calls.extend(Capability::ALL.map(|(_, cap, _)| IsEnabled { cap }));
        let mut integers = vec![gl::ATTRIB_STACK_DEPTH, gl::CLIENT_ATTRIB_STACK_DEPTH];
        integers.extend(PixelMap::ALL.map(PixelMap::size_name));
        if !self.buffers.is_empty() {
            integers.extend([gl::PIXEL_UNPACK_BUFFER_BINDING, gl::PIXEL_PACK_BUFFER_BINDING]);
        }
        calls.extend(integers.into_iter().map(|pname| query(pname, StateType::Integer)));

        let target = gl::PIXEL_PACK_BUFFER;
        for (buffer, contents) in self.buffers.iter().filter(|(_, memory)| !memory.bytes.is_empty())
        {
            let size = contents.bytes.len() as i32;
            calls.push(BindBuffer { target, buffer: *buffer });
            calls.push(GetBufferSubData { target, offset: 0, size, data: OUT });
        }
        // Plain reads from here on, so that a fault of one mode fails only the cases that use it.
        self.restore_modes(false, &mut calls);
        calls.extend(PixelMap::ALL.map(|map| GetPixelMapfv { map: map.gl(), values: OUT }));
        calls.push(GetPolygonStipple { mask: OUT });
        self.inspect_images(&mut calls);
        calls.push(GetError {});
        calls.retain(|call| !self.profile.missing_functions.contains(call.name()));
        calls
    }

    fn inspect_images(&self, calls: &mut Vec<Call>) {
        let mut bound = self.textures.bound;
        for (&(at, texture, level), stored) in &self.textures.levels {
            let target = TARGETS[at];
            if std::mem::replace(&mut bound[at], texture) != texture {
                calls.push(BindTexture { target, texture });
            }
            let (format, ty) = match stored.image.group {
                Group::Depth => (gl::DEPTH_COMPONENT, gl::UNSIGNED_INT),
                _ => (gl::RGBA, gl::UNSIGNED_BYTE),
            };
            if stored.image.width * stored.image.height > 0 {
                calls.push(GetTexImage { target, level, format, ty, pixels: OUT });
            }
        }
        let color = if self.visual == Visual::Rgba { gl::RGBA } else { gl::COLOR_INDEX };
        let planes = [
            (Group::Color, color, gl::UNSIGNED_BYTE),
            (Group::Depth, gl::DEPTH_COMPONENT, gl::UNSIGNED_INT),
            (Group::Stencil, gl::STENCIL_INDEX, gl::UNSIGNED_BYTE),
        ];
        self.for_drawn_surfaces(false, calls, |at, calls| {
            let (width, height) = (FRAMEBUFFER_SIZE, FRAMEBUFFER_SIZE);
            let present = planes.into_iter().filter(|(group, ..)| self.surfaces[at].has(*group));
            calls.extend(present.map(|(_, format, ty)| ReadPixels {
                x: 0,
                y: 0,
                width,
                height,
                format,
                ty,
                pixels: OUT,
            }));
        });
    }

    /// Binds in turn each framebuffer that was drawn to, and returns the one left bound.
    fn for_drawn_surfaces(
        &self,
        all: bool,
        calls: &mut Vec<Call>,
        act: impl Fn(usize, &mut Vec<Call>),
    ) -> usize {
        let mut bound = self.framebuffer;
        for at in (0..self.surfaces.len())
            .rev()
            .filter(|at| all || self.surfaces[*at].placement.is_some())
        {
            if std::mem::replace(&mut bound, at) != at || all && self.surfaces.len() > 1 {
                calls.push(BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: at as u32 });
            }
            act(at, calls);
        }
        bound
    }

    fn restore_modes(&self, all: bool, calls: &mut Vec<Call>) {
        if !self.buffers.is_empty() {
            calls.extend(BUFFER_TARGETS.map(|target| BindBuffer { target, buffer: 0 }));
        }
        for (direction, store) in self.stores.iter().enumerate() {
            for (at, mode) in STORE_MODES.iter().enumerate() {
                if mode.since <= self.profile.version && (all || store.is_changed(at)) {
                    calls.push(PixelStorei {
                        pname: mode.names[direction],
                        param: mode.initial as i32,
                    });
                }
            }
        }
        for (at, (pname, _, initial)) in TRANSFER_MODES.into_iter().enumerate() {
            if all || self.transfer.is_changed(at) {
                calls.push(PixelTransferf { pname, param: initial as f32 });
            }
        }
        if all || self.transfer.factors != [1.0; 2] {
            calls.push(PixelZoom { x: 1.0, y: 1.0 });
        }
    }

    /// The calls that take the context back to its initial state. If the driver has `diverged`
    /// from the oracle, they set everything, and may raise errors that the caller must drain.
    #[doc(hidden)]
    pub fn restoring_calls(&self, diverged: bool) -> Vec<Call> {
        let mut calls =
            if diverged { vec![End {}, EndList {}, End {}] } else { self.ending_calls() };
        let bind = |at: usize| BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: at as u32 };
        for saved in self.stacks.server.iter().rev() {
            calls.extend((self.surfaces.len() > 1).then(|| bind(saved.framebuffer)));
            calls.push(PopAttrib {});
        }
        calls.extend(self.stacks.client.iter().map(|_| PopClientAttrib {}));
        // Popping may bring back any value.
        let all = diverged || !self.stacks.server.is_empty() || !self.stacks.client.is_empty();

        self.restore_modes(all, &mut calls);
        for (map, _) in
            PixelMap::ALL.iter().zip(&self.maps).filter(|(_, table)| all || !table.is_initial())
        {
            calls.push(PixelMapfv {
                map: map.gl(),
                size: 1,
                values: Data::new(Element::Float, [0]).into(),
            });
        }
        if all || self.stipple.palette.len() > 1 {
            calls.push(PolygonStipple {
                mask: Data::from_bytes(Element::Ubyte, &[0xFF; 128]).into(),
            });
        }
        self.restore_render(all, &mut calls);
        if self.stipple.palette.len() > 1 && self.surfaces.iter().any(|it| it.placement.is_some()) {
            // Drivers keep the pattern that they last drew with, so draw nothing with the initial one.
            let cap = gl::POLYGON_STIPPLE;
            calls.extend([Enable { cap }, Recti { x1: 0, y1: 0, x2: 0, y2: 0 }, Disable { cap }]);
        }

        self.delete_objects(&mut calls);
        let mask = gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT;
        if self.for_drawn_surfaces(all, &mut calls, |_, calls| calls.push(Clear { mask })) != 0 {
            calls.push(bind(0));
        }
        calls.retain(|call| !self.profile.missing_functions.contains(call.name()));
        calls
    }

    fn restore_render(&self, all: bool, calls: &mut Vec<Call>) {
        let (now, initial) = (&self.render, Render::default());
        for (capability, cap, _) in Capability::ALL {
            if all || now.is_enabled(capability) != initial.is_enabled(capability) {
                calls.push(if initial.is_enabled(capability) {
                    Enable { cap }
                } else {
                    Disable { cap }
                });
            }
        }
        let size = FRAMEBUFFER_SIZE;
        let settings = [
            (
                now.current.color != initial.current.color,
                Color4f { red: 1.0, green: 1.0, blue: 1.0, alpha: 1.0 },
            ),
            (now.current.index != initial.current.index, Indexi { index: 1 }),
            (now.raster != initial.raster, RasterPos3f { x: -1.0, y: -1.0, z: -1.0 }),
            (
                now.polygon_mode != gl::FILL,
                PolygonMode { face: gl::FRONT_AND_BACK, mode: gl::FILL },
            ),
            (
                now.clear.color != initial.clear.color,
                ClearColor { red: 0.0, green: 0.0, blue: 0.0, alpha: 0.0 },
            ),
            (now.clear.index != initial.clear.index, ClearIndex { index: 0.0 }),
            (now.clear_depth != initial.clear_depth, ClearDepth { depth: 1.0 }),
            (now.clear_stencil != 0, ClearStencil { stencil: 0 }),
            (
                now.color_mask != initial.color_mask,
                ColorMask { red: 1, green: 1, blue: 1, alpha: 1 },
            ),
            (!now.depth_mask, DepthMask { flag: 1 }),
            (now.stencil_mask != u32::MAX, StencilMask { mask: u32::MAX }),
            (now.depth_func != gl::LESS, DepthFunc { func: gl::LESS }),
            (now.scissor != initial.scissor, Scissor { x: 0, y: 0, width: size, height: size }),
        ];
        calls.extend(
            settings.into_iter().filter(|(changed, _)| all || *changed).map(|(_, call)| call),
        );
    }

    fn delete_objects(&self, calls: &mut Vec<Call>) {
        calls.extend(
            names(self.textures.names.keys().copied())
                .map(|(count, textures)| DeleteTextures { count, textures }),
        );
        calls.extend(
            names(self.buffers.keys().copied())
                .map(|(count, buffers)| DeleteBuffers { count, buffers }),
        );
        calls.extend(self.lists.names().map(|list| DeleteLists { list, range: 1 }));
        // The default textures cannot be deleted, only emptied.
        for &(at, _, level) in self.textures.levels.keys().filter(|(_, name, _)| *name == 0) {
            let (target, internal_format, width, border) = (TARGETS[at], gl::RGBA, 0, 0);
            let (format, ty, pixels) = (gl::RGBA, gl::UNSIGNED_BYTE, Source::Offset(0));
            calls.push(match target {
                gl::TEXTURE_1D => {
                    TexImage1D { target, level, internal_format, width, border, format, ty, pixels }
                }
                _ => TexImage2D {
                    target,
                    level,
                    internal_format,
                    width,
                    height: 0,
                    border,
                    format,
                    ty,
                    pixels,
                },
            });
        }
    }
}
