//! The draw and the read framebuffer, as the commands that draw and read meet them.

use crate::commands::scope::Scope;
use crate::fragment::operations::{Incoming, draw_fragments, final_conversion, with_operations};
use crate::fragment::texturing::{enabled_shape, sample_texture};
use crate::images::image::{Image, Reads};
use crate::images::pixel::Pixel;
use crate::images::region::Region;
use crate::numbers::trace::Trace;
use crate::raster::fragments::{Fragments, Sampling};
use crate::state::errors::Checks;
use crate::state::framebuffers::{Framebuffers, Plane, Surface, holds_textures, selected_planes};
use crate::state::rendering::Render;
use crate::state::texture_objects::{ImageKey, Textures};
use crate::vocabulary::format::Group;
use crate::vocabulary::gl;
use crate::vocabulary::profile::Profile;
use crate::vocabulary::refusal::{Refusal, limit_pixels};
use crate::vocabulary::rule::Rule;
use std::borrow::Cow;

/// What decides where and how fragments are drawn, and what they are drawn into.
pub(crate) struct Canvas<'a> {
    pub scope: &'a Scope,
    pub render: &'a Render,
    pub framebuffers: &'a mut Framebuffers,
    pub textures: &'a mut Textures,
}

/// What rasterization must know of the draw framebuffer.
#[derive(Clone, Copy)]
pub(crate) struct DrawArea {
    /// The pixels that pass the scissor test.
    pub bounds: Region,
    pub sampling: Sampling,
    pub tests_depth: bool,
}

/// The data that all fragments of an image or a primitive share.
#[derive(Clone, Copy)]
pub(crate) struct Associated {
    pub tex_coord: [f64; 3],
    pub distance: [f64; 2],
}

/// The buffers besides colour that groups of this kind come from or go to.
fn other_planes(group: Group) -> &'static [Plane] {
    match group {
        Group::Depth => &[Plane::Depth],
        Group::Stencil => &[Plane::Stencil],
        Group::DepthStencil => &[Plane::Depth, Plane::Stencil],
        Group::Color | Group::ColorIndex => &[],
    }
}

fn unowned() -> Refusal {
    Refusal::Lacking(
        "the driver has no default framebuffer whose pixels belong to the context".into(),
    )
}

fn require_planes(surface: &Surface, group: Group) -> Result<(), Refusal> {
    match other_planes(group).iter().find(|plane| !surface.has(**plane)) {
        None => Ok(()),
        Some(Plane::Depth) => Err(Refusal::Lacking("the framebuffer has no depth buffer".into())),
        Some(_) => Err(Refusal::Lacking("the framebuffer has no stencil buffer".into())),
    }
}

/// An incomplete framebuffer has no buffers either, which is an error too if the call `needs_buffer`.
pub(crate) fn check_complete(is_complete: bool, needs_buffer: bool, checks: &mut Checks) {
    checks.require(is_complete, gl::INVALID_FRAMEBUFFER_OPERATION, Rule::FramebufferErrors);
    checks.require(is_complete || !needs_buffer, gl::INVALID_OPERATION, Rule::FramebufferErrors);
}

/// A script chooses the buffers of the framebuffers that it attaches textures to, so there one that
/// is missing is the script's error and not the driver's lack.
fn check_planes(surface: &Surface, group: Group, checks: &mut Checks) {
    let has_all = other_planes(group).iter().all(|plane| surface.has(*plane));
    checks.require(has_all, gl::INVALID_OPERATION, Rule::FramebufferErrors);
}

impl Canvas<'_> {
    fn surface(&self) -> Result<Cow<'_, Surface>, Refusal> {
        self.framebuffers.surface(self.framebuffers.draw, self.textures)
    }

    pub fn is_complete(&self) -> bool {
        !self.framebuffers.is_bare(self.framebuffers.draw)
    }

    /// Checks that the draw framebuffer has buffers for such groups.
    pub fn check_buffers(&self, group: Group, checks: &mut Checks) -> Result<(), Refusal> {
        match group {
            _ if !self.is_complete() => {
                check_complete(false, !other_planes(group).is_empty(), checks)
            }
            _ if !holds_textures(self.framebuffers.draw) => {
                require_planes(&*self.surface()?, group)?
            }
            // Without a depth buffer, depths still make fragments (18.1).
            Group::Depth => {}
            _ => check_planes(&*self.surface()?, group, checks),
        }
        Ok(())
    }

    /// Refuses fragments that nothing could read back, since a script of them would pass unseen.
    pub fn require_observable(&self, fragments: &Fragments) -> Result<(), Refusal> {
        let profile = &self.scope.profile;
        match fragments.fates.is_empty() {
            false if self.framebuffers.draw == 0 && !profile.window_is_owned => Err(unowned()),
            false if profile.missing_functions.contains("glReadPixels") => {
                Err(Refusal::Lacking("the driver has no glReadPixels".into()))
            }
            _ => Ok(()),
        }
    }

    pub fn area(&self) -> Result<DrawArea, Refusal> {
        let (surface, render) = (self.surface()?, self.render);
        let is_multisampled = surface.is_multisampled && render.enabled.has(gl::MULTISAMPLE);
        Ok(DrawArea {
            bounds: render.scissored(surface.bounds()),
            sampling: if is_multisampled { Sampling::Multisample } else { Sampling::Centre },
            tests_depth: render.enabled.has(gl::DEPTH_TEST) && surface.has(Plane::Depth),
        })
    }

    /// The colour buffers that are drawn to.
    pub fn color_planes(&self) -> &'static [Plane] {
        selected_planes(self.framebuffers.selections[self.framebuffers.draw].draw)
    }

    /// The rules by which a call draws where it does, and nowhere else.
    pub fn placement(&self, trace: Trace) -> Trace {
        let (mut trace, render) = (trace.with(Rule::DrawPlacement), self.render);
        let tested = render.enabled.has(gl::DEPTH_TEST) && render.depth.func != gl::ALWAYS;
        trace.note_if(
            render.has_write_mask() || tested || render.enabled.has(gl::SCISSOR_TEST),
            Rule::FragmentTests,
        );
        trace.note_if(
            self.framebuffers.selections[self.framebuffers.draw].draw.is_some(),
            Rule::DrawBuffer,
        );
        trace
    }

    /// Lets `write` at the draw framebuffer, whose pixels then depend on the rules of `trace`.
    pub fn change(
        &mut self,
        trace: Trace,
        write: impl FnOnce(&mut Surface) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let placement = with_operations(self.render, self.placement(trace));
        self.framebuffers.change(self.textures, |surface| {
            surface.note_placement(placement);
            write(surface)
        })
    }

    /// Takes fragments through every operation into the draw framebuffer.
    pub fn draw(
        &mut self,
        fragments: Fragments,
        (colors, depths): (Image, Option<Image>),
        data: Associated,
        trace: Trace,
    ) -> Result<(), Refusal> {
        let (render, &Scope { driver, here, .. }) = (self.render, self.scope);
        self.require_observable(&fragments)?;
        let shape = enabled_shape(render).filter(|_| !render.has_program);
        if colors.group == Group::ColorIndex
            && (shape.is_some() || render.has_program || render.enabled.has(gl::FOG))
        {
            return Err(Refusal::unmodelled("texturing, fog or a shader in colour-index mode"));
        }
        let attached = self.framebuffers.attachments[self.framebuffers.draw];
        if attached.is_some_and(|key| {
            Some(key.shape) == shape && key.name == self.textures.bound[key.shape as usize]
        }) {
            return Err(Refusal::unmodelled("texturing from the texture that is drawn to"));
        }
        let sample = shape
            .map(|shape| sample_texture(self.textures, shape, data.tex_coord))
            .transpose()?
            .flatten();
        let (colors, depths) =
            (final_conversion(colors, here), depths.map(|depths| final_conversion(depths, here)));
        let (incoming, planes) = (
            Incoming { fragments, colors, depths, sample, distance: data.distance },
            self.color_planes(),
        );
        self.change(trace, |surface| draw_fragments(driver, render, incoming, surface, planes))
    }
}

/// The read framebuffer.
pub(crate) struct Reader<'a> {
    pub surface: Cow<'a, Surface>,
    selected: Option<u32>,
    /// The texture image that is its colour buffer.
    pub attached: Option<ImageKey>,
    /// The one that is its depth buffer.
    pub attached_depth: Option<ImageKey>,
    /// Its pixels belong to the context.
    is_owned: bool,
}

impl<'a> Reader<'a> {
    pub fn new(
        profile: &Profile,
        framebuffers: &'a Framebuffers,
        textures: &Textures,
    ) -> Result<Self, Refusal> {
        let at = framebuffers.read;
        Ok(Self {
            surface: framebuffers.surface(at, textures)?,
            selected: framebuffers.selections[at].read,
            attached: framebuffers.attachments[at],
            attached_depth: framebuffers.depth_attachments[at],
            is_owned: at != 0 || profile.window_is_owned,
        })
    }

    /// The colour buffer that is read.
    pub fn color_plane(&self) -> Option<Plane> {
        selected_planes(self.selected).first().copied()
    }

    /// Checks that there is a buffer to read such groups from.
    pub fn check(&self, group: Group, checks: &mut Checks) -> Result<(), Refusal> {
        let has_source = self.color_plane().is_some() || !other_planes(group).is_empty();
        checks.require(has_source, gl::INVALID_OPERATION, Rule::ColorBufferErrors);
        if self.attached.is_none() {
            return require_planes(&self.surface, group);
        }
        check_planes(&self.surface, group, checks);
        Ok(())
    }

    pub fn read(&self, group: Group, region: Region, here: Trace) -> Result<Image, Refusal> {
        if !self.is_owned {
            return Err(unowned());
        }
        limit_pixels(region.width, region.height)?;
        let read = |plane: Plane| self.surface.read(plane, region, here);
        let mut image = read(
            other_planes(group).first().copied().or(self.color_plane()).unwrap_or(Plane::Color),
        );
        if group == Group::DepthStencil {
            image.merge(
                Region::whole(region.size()),
                &read(Plane::Stencil),
                |_| Some(((), Reads::Everything)),
                |stencil, depth, ()| {
                    let mut both = Pixel { trace: depth.trace.and(stencil.trace), ..depth.clone() };
                    both.components[1] = stencil.components[0].clone();
                    both
                },
            )?;
            image.group = group;
        }
        if self.selected.is_some() && other_planes(group).is_empty() {
            image.trace(here.with(Rule::ReadBuffer));
        }
        Ok(if self.attached.is_some() {
            image.traced(here.with(Rule::TextureAttached))
        } else {
            image
        })
    }
}
