//! The calls that take a context back to its initial state, so that the next script can share it.

use crate::commands::framebuffers::initial_buffer;
use crate::commands::scope::Scope;
use crate::judging::imaging;
use crate::judging::inspection::{ending_calls, initial_modes};
use crate::state::context::{ServerGroups, State};
use crate::state::framebuffers::{FRAMEBUFFERS, Framebuffers, Plane};
use crate::state::rendering::{
    CAPABILITIES, Capability, PIXEL_PATH_CAPABILITIES, Render, StencilState,
};
use crate::state::texture_objects::{ImageKey, Parameters, TEXTURE_PARAMETERS};
use crate::vocabulary::call::{Call, SIGNATURES};
use crate::vocabulary::data::{Data, Source};
use crate::vocabulary::element::Element;
use crate::vocabulary::feature::Feature;
use crate::vocabulary::gl;
use crate::vocabulary::pixel_map::PixelMap;
use crate::vocabulary::sets::Functions;
use crate::vocabulary::window::Window;
use Call::*;
use std::sync::LazyLock;

static RASTER_USERS: LazyLock<Functions> = LazyLock::new(|| {
    let draws = |name: &str| ["glBitmap", "glCopyPixels", "glDrawPixels"].contains(&name);
    SIGNATURES.iter().filter(|it| it.name.contains("Pos") || draws(it.name)).collect()
});

fn names(names: impl Iterator<Item = u32>) -> Option<(i32, Source)> {
    let data = Data::new(Element::Uint, names);
    let count = data.values().len() as i32;
    (count > 0).then(|| (count, data.into()))
}

fn bind(target: u32, at: usize) -> Call {
    BindFramebuffer { target, framebuffer: at as u32 }
}

/// If the driver has `diverged` from the oracle, the calls set all that the script may have
/// changed. `used` has the script's functions; where there was no script, it is `None`.
pub(crate) fn restore(
    scope: &Scope,
    state: &State,
    used: Option<Functions>,
    diverged: bool,
) -> Vec<Call> {
    // Popping may bring back any value.
    let all = diverged || !state.stacks.is_empty();
    let calls = if diverged { vec![End {}, EndList {}, End {}] } else { ending_calls(state) };
    let mut restoration = Restoration { scope, state, used, all, calls };
    restoration.stacks();
    restoration.calls.extend(initial_modes(&scope.profile, state, all));
    restoration.tables();
    restoration.calls.extend(imaging::emptying_calls(state));
    let initial = Render::new(scope.window);
    restoration.rendering(&initial);
    restoration.framebuffers();
    restoration.raster_position(&initial);
    restoration.objects();
    restoration.calls.retain(|call| scope.profile.has(call.signature().feature));
    restoration.calls
}

/// Whether some state differs, how the names of the functions that set it start, and its undoing.
type Rare<'a> = (bool, &'a str, &'a dyn Fn() -> Vec<Call>);

struct Restoration<'a> {
    scope: &'a Scope,
    state: &'a State,
    used: Option<Functions>,
    all: bool,
    calls: Vec<Call>,
}

impl Restoration<'_> {
    fn stacks(&mut self) {
        let has_objects = self.state.framebuffers.surfaces.len() > 1;
        for &ServerGroups { framebuffers: [draw, read], .. } in
            self.state.stacks.server.iter().rev()
        {
            self.calls.extend(has_objects.then(|| bind(gl::FRAMEBUFFER, draw)));
            self.calls.extend((read != draw).then(|| bind(gl::READ_FRAMEBUFFER, read)));
            self.calls.push(PopAttrib {});
        }
        self.calls.extend(self.state.stacks.client.iter().map(|_| PopClientAttrib {}));
    }

    fn has_pattern(&self) -> bool {
        self.state.stipple.palette.len() > 1
    }

    fn tables(&mut self) {
        for (map, table) in PixelMap::ALL.iter().zip(&self.state.path.maps) {
            if self.all || !table.is_initial() {
                self.calls.push(PixelMapfv {
                    map: map.gl(),
                    size: 1,
                    values: Data::new(Element::Float, [0]).into(),
                });
            }
        }
        if self.all || self.has_pattern() {
            self.calls.push(PolygonStipple {
                mask: Data::from_bytes(Element::Ubyte, &[0xFF; 128]).into(),
            });
        }
    }

    /// Whether the script called a function whose name starts so.
    fn calls_any(&self, prefix: &str) -> bool {
        self.used.is_none_or(|used| used.iter().any(|function| function.name.starts_with(prefix)))
    }

    fn rendering(&mut self, initial: &Render) {
        let (now, all) = (&self.state.render, self.all);
        for (at, &Capability { name: cap, feature, .. }) in CAPABILITIES.iter().enumerate() {
            let may_differ =
                at < PIXEL_PATH_CAPABILITIES || now.switched.has(cap) || self.used.is_none();
            if now.enabled.has(cap) != initial.enabled.has(cap)
                || all && may_differ && self.scope.profile.has(feature)
            {
                self.calls.push(if initial.enabled.has(cap) {
                    Enable { cap }
                } else {
                    Disable { cap }
                });
            }
        }
        let Window { width, height, .. } = self.scope.window;
        let black = || Source::from(Data::new(Element::Float, [0; 4]));
        let [keep, environment] = [gl::KEEP, gl::TEXTURE_ENV];
        // A partial driver may lack these, so they are sent only after a script that has their like.
        #[rustfmt::skip]
        let rare: [Rare; 12] = [
            (now.has_program, "glUseProgram", &|| vec![UseProgram { program: 0 }]),
            (now.viewport != initial.viewport, "glViewport", &|| vec![Viewport { x: 0, y: 0, width, height }]),
            (now.tex_coord != initial.tex_coord, "glTexCoord", &|| vec![TexCoord2f { s: 0.0, t: 0.0 }]),
            (now.shade_model != gl::SMOOTH, "glShadeModel", &|| vec![ShadeModel { mode: gl::SMOOTH }]),
            (now.polygon.cull_face != gl::BACK, "glCullFace", &|| vec![CullFace { face: gl::BACK }]),
            (now.polygon.front_face != gl::CCW, "glFrontFace", &|| vec![FrontFace { mode: gl::CCW }]),
            (now.environment != initial.environment, "glTexEnv", &|| vec![
                TexEnvi { target: environment, pname: gl::TEXTURE_ENV_MODE, param: gl::MODULATE as i32 },
                TexEnvfv { target: environment, pname: gl::TEXTURE_ENV_COLOR, params: black() },
            ]),
            (now.fog != initial.fog, "glFog", &|| vec![
                Fogi { pname: gl::FOG_MODE, param: gl::EXP as i32 }, Fogf { pname: gl::FOG_DENSITY, param: 1.0 },
                Fogf { pname: gl::FOG_START, param: 0.0 }, Fogf { pname: gl::FOG_END, param: 1.0 },
                Fogfv { pname: gl::FOG_COLOR, params: black() },
            ]),
            ((now.color.alpha_func, now.color.alpha_reference) != (gl::ALWAYS, 0.0), "glAlphaFunc", &|| vec![AlphaFunc { func: gl::ALWAYS, reference: 0.0 }]),
            (StencilState { clear: 0, mask: u32::MAX, ..now.stencil } != initial.stencil, "glStencil", &|| vec![
                StencilFunc { func: gl::ALWAYS, reference: 0, mask: u32::MAX },
                StencilOp { fail: keep, depth_fail: keep, depth_pass: keep },
            ]),
            (now.color.blend_factors != initial.color.blend_factors, "glBlendFunc", &|| vec![BlendFunc { source: gl::ONE, destination: gl::ZERO }]),
            (now.color.logic_op != gl::COPY, "glLogicOp", &|| vec![LogicOp { op: gl::COPY }]),
        ];
        for (differs, prefix, calls) in rare {
            if differs || all && self.calls_any(prefix) {
                self.calls.extend(calls());
            }
        }
        #[rustfmt::skip]
        let common = [
            (now.current.color != initial.current.color, Color4f { red: 1.0, green: 1.0, blue: 1.0, alpha: 1.0 }),
            (now.current.index != initial.current.index, Indexi { index: 1 }),
            (now.polygon.modes != [gl::FILL; 2], PolygonMode { face: gl::FRONT_AND_BACK, mode: gl::FILL }),
            (now.color.clear.color != initial.color.clear.color, ClearColor { red: 0.0, green: 0.0, blue: 0.0, alpha: 0.0 }),
            (now.color.clear.index != initial.color.clear.index, ClearIndex { index: 0.0 }),
            (now.depth.clear != initial.depth.clear, ClearDepth { depth: 1.0 }),
            (now.stencil.clear != 0, ClearStencil { stencil: 0 }),
            (now.color.mask != initial.color.mask, ColorMask { red: 1, green: 1, blue: 1, alpha: 1 }),
            (!now.depth.mask, DepthMask { flag: 1 }),
            (now.stencil.mask != u32::MAX, StencilMask { mask: u32::MAX }),
            (now.depth.func != gl::LESS, DepthFunc { func: gl::LESS }),
            (now.scissor != initial.scissor, Scissor { x: 0, y: 0, width, height }),
        ];
        self.calls.extend(
            common.into_iter().filter(|(differs, _)| all || *differs).map(|(_, call)| call),
        );
    }

    /// Ends with framebuffer 0 bound.
    fn framebuffers(&mut self) {
        let Framebuffers {
            surfaces, attachments, depth_attachments, selections, draw, read, ..
        } = &self.state.framebuffers;
        let mut bound = Some(*draw).filter(|_| draw == read && !self.all);
        for at in (0..if surfaces.len() > 1 { FRAMEBUFFERS } else { 1 }).rev() {
            let (buffer, mut calls) = (initial_buffer(self.scope, at), Vec::new());
            let has_front = surfaces.get(at).is_some_and(|surface| surface.has(Plane::Front));
            for (attachment, key) in
                [(buffer, attachments[at]), (gl::DEPTH_ATTACHMENT, depth_attachments[at])]
            {
                calls.extend(key.map(|_| FramebufferTexture2D {
                    target: gl::FRAMEBUFFER,
                    attachment,
                    texture_target: gl::TEXTURE_2D,
                    texture: 0,
                    level: 0,
                }));
            }
            calls.extend(
                (has_front || selections[at].read.is_some()).then_some(ReadBuffer { buffer }),
            );
            if has_front {
                calls.extend([
                    DrawBuffer { buffer: gl::FRONT },
                    Clear { mask: gl::COLOR_BUFFER_BIT },
                ]);
            }
            calls.extend(
                (has_front || selections[at].draw.is_some()).then_some(DrawBuffer { buffer }),
            );
            if at == 0
                && self.has_pattern()
                && self
                    .state
                    .framebuffers
                    .own_surfaces()
                    .any(|(_, surface)| surface.placement.is_some())
            {
                // Drivers keep the pattern that they last drew with, so draw nothing with the initial one.
                let cap = gl::POLYGON_STIPPLE;
                calls.extend([
                    Enable { cap },
                    Recti { x1: 0, y1: 0, x2: 0, y2: 0 },
                    Disable { cap },
                ]);
            }
            let planes = [
                (Plane::Color, gl::COLOR_BUFFER_BIT),
                (Plane::Depth, gl::DEPTH_BUFFER_BIT),
                (Plane::Stencil, gl::STENCIL_BUFFER_BIT),
            ];
            let is_drawn = |plane: Plane| {
                surfaces.get(at).is_some_and(|surface| self.all || !surface.is_blank(plane))
            };
            let mask =
                planes.into_iter().filter(|(plane, _)| is_drawn(*plane)).map(|(_, bit)| bit).sum();
            calls.extend((mask != 0).then_some(Clear { mask }));
            if surfaces.len() > 1 && (at == 0 || !calls.is_empty()) {
                self.calls
                    .extend((bound.replace(at) != Some(at)).then(|| bind(gl::FRAMEBUFFER, at)));
            }
            self.calls.extend(calls);
        }
    }

    /// This needs the window bound, since an incomplete framebuffer refuses it (9.4.4).
    fn raster_position(&mut self, initial: &Render) {
        // No closing call reads the raster position, so a driver may have moved it unseen.
        let may_have_moved = self.used.is_some_and(|used| used.intersects(*RASTER_USERS));
        if self.all || self.state.render.raster != initial.raster || may_have_moved {
            self.calls.push(RasterPos3f { x: -1.0, y: -1.0, z: -1.0 });
        }
    }

    fn objects(&mut self) {
        let (State { textures, buffers, lists, .. }, profile) = (self.state, &self.scope.profile);
        self.calls.extend(
            names(textures.names.keys().copied())
                .map(|(count, textures)| DeleteTextures { count, textures }),
        );
        self.calls.extend(
            names(buffers.objects.keys().copied())
                .map(|(count, buffers)| DeleteBuffers { count, buffers }),
        );
        self.calls.extend(lists.names().map(|list| DeleteLists { list, range: 1 }));
        // The default textures cannot be deleted, only emptied.
        for &ImageKey { shape, target, level, .. } in
            textures.levels.keys().filter(|key| key.name == 0)
        {
            let internal_format = if profile.has(Feature::OpenGl11) { gl::RGBA } else { 4 };
            let ([width, height, depth, border], format, ty, pixels) =
                ([0; 4], gl::RGBA, gl::UNSIGNED_BYTE, Source::Offset(0));
            self.calls.push(match shape.dimensions() {
                1 => {
                    TexImage1D { target, level, internal_format, width, border, format, ty, pixels }
                }
                2 => TexImage2D {
                    target,
                    level,
                    internal_format,
                    width,
                    height,
                    border,
                    format,
                    ty,
                    pixels,
                },
                _ => TexImage3D {
                    target,
                    level,
                    internal_format,
                    width,
                    height,
                    depth,
                    border,
                    format,
                    ty,
                    pixels,
                },
            });
        }
        for (&(shape, _), now) in textures.parameters.iter().filter(|((_, name), _)| *name == 0) {
            for ((pname, initial), now) in
                TEXTURE_PARAMETERS.into_iter().zip(Parameters::initial(shape).0).zip(now.0)
            {
                let is_known = match pname {
                    gl::TEXTURE_WRAP_R => profile.has(Feature::Texture3d),
                    gl::GENERATE_MIPMAP => profile.has(Feature::OpenGl14),
                    _ => true,
                };
                if now != initial || self.all && is_known {
                    self.calls.push(TexParameteri {
                        target: shape.target(),
                        pname,
                        param: initial as i32,
                    });
                }
            }
        }
    }
}
