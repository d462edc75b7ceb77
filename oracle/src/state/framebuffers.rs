//! The default framebuffer and the framebuffer objects (9), and the buffers selected in each.

use crate::images::image::Image;
use crate::images::pixel::Pixel;
use crate::images::region::Region;
use crate::numbers::trace::{OBSERVER, Trace};
use crate::numbers::value::Value;
use crate::state::texture_objects::{ImageKey, Level, Textures};
use crate::vocabulary::format::Group;
use crate::vocabulary::gl;
use crate::vocabulary::profile::{Bits, Profile};
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;
use crate::vocabulary::window::{Visual, Window};
use std::borrow::Cow;
use std::collections::BTreeMap;

/// Scripts have the window, framebuffer 1 with storage of its own, two to attach textures to, and
/// three of other depths.
pub(crate) const FRAMEBUFFERS: usize = 7;

pub(crate) fn holds_textures(at: usize) -> bool {
    matches!(at, 2 | 3)
}

/// One buffer of a framebuffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Plane {
    /// The only colour buffer, or the back one.
    Color,
    Depth,
    Stencil,
    Front,
}

pub(crate) fn color_group(visual: Visual) -> Group {
    if visual == Visual::Rgba { Group::Color } else { Group::ColorIndex }
}

/// The storage of a framebuffer.
#[derive(Clone, Debug)]
pub(crate) struct Surface {
    pub bits: Bits,
    pub is_multisampled: bool,
    /// By [`Plane`]; the front buffer may be absent.
    planes: Vec<Image>,
    /// The rules that decided which pixels were drawn, once any call has drawn.
    pub placement: Option<Trace>,
}

impl Surface {
    pub fn new(bits: Bits, window: Window) -> Self {
        let size = (window.width as usize, window.height as usize);
        let plane = |group: Group, value: f64| {
            Image::uniform(group, size, Pixel::scalar(Value::exact(value), Trace::at(OBSERVER)))
        };
        let mut color = plane(color_group(window.visual), 0.0);
        if bits.color[3] == 0 {
            color.palette[0].components[3] = Value::exact(1.0);
        }
        let front = window.is_double_buffered.then(|| color.clone());
        let mut planes = vec![color, plane(Group::Depth, 1.0), plane(Group::Stencil, 0.0)];
        planes.extend(front);
        Self { bits, is_multisampled: window.samples > 0, planes, placement: None }
    }

    /// A framebuffer object that nothing has cleared.
    pub fn undefined(bits: Bits) -> Self {
        let mut surface = Self::new(bits, Window::default());
        for plane in &mut surface.planes {
            plane.palette[0] = Pixel::unspecified(Trace::at(OBSERVER));
        }
        surface
    }

    /// A framebuffer object with nothing but this image.
    pub fn of_texture(level: &Level) -> Self {
        let color =
            std::array::from_fn(|at| if level.format.keeps()[at] { level.bits[at] } else { 0 });
        let (bits, planes) = (Bits { color, depth: 0, stencil: 0 }, vec![level.image.clone()]);
        Self { bits, is_multisampled: false, planes, placement: None }
    }

    pub fn bounds(&self) -> Region {
        Region::whole(self.planes[0].size())
    }

    pub fn has(&self, plane: Plane) -> bool {
        match plane {
            Plane::Depth => self.bits.depth > 0,
            Plane::Stencil => self.bits.stencil > 0,
            Plane::Color | Plane::Front => (plane as usize) < self.planes.len(),
        }
    }

    pub fn plane(&self, plane: Plane) -> &Image {
        &self.planes[plane as usize]
    }

    pub fn plane_mut(&mut self, plane: Plane) -> &mut Image {
        &mut self.planes[plane as usize]
    }

    /// Whether a buffer surely holds what it does in a new context.
    pub fn is_blank(&self, plane: Plane) -> bool {
        let [only] = &self.plane(plane).palette[..] else { return false };
        let initial = if plane == Plane::Depth { 1.0 } else { 0.0 };
        let is_kept = |at: usize| {
            at == 0 || matches!(plane, Plane::Color | Plane::Front) && self.bits.color[at] > 0
        };
        (0..4).all(|at| !is_kept(at) || only.components[at].single() == Some(initial))
    }

    /// A region of one buffer.
    pub fn read(&self, plane: Plane, region: Region, outside: Trace) -> Image {
        let image = self.plane(plane).crop(region, outside);
        self.placement.iter().fold(image, |image, placement| image.traced(*placement))
    }

    /// Records the rules by which a call draws where it does, and nowhere else.
    pub fn note_placement(&mut self, trace: Trace) {
        self.placement = Some(self.placement.map_or(trace, |earlier| earlier.and(trace)));
    }
}

/// What glDrawBuffer and glReadBuffer were last given; `None` stands for the initial buffer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Selection {
    pub draw: Option<u32>,
    pub read: Option<u32>,
}

/// The colour buffers that a selection stands for (table 17.4).
pub(crate) fn selected_planes(buffer: Option<u32>) -> &'static [Plane] {
    match buffer {
        Some(gl::NONE) => &[],
        Some(gl::FRONT | gl::FRONT_LEFT) => &[Plane::Front],
        Some(gl::LEFT | gl::FRONT_AND_BACK) => &[Plane::Front, Plane::Color],
        _ => &[Plane::Color],
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Framebuffers {
    /// The window's, and framebuffer 1's if there is one.
    pub surfaces: Vec<Surface>,
    /// Those of other depths that have been bound, by name.
    pub others: BTreeMap<usize, Surface>,
    /// The texture image that each framebuffer was last given as its colour buffer.
    pub attachments: [Option<ImageKey>; FRAMEBUFFERS],
    /// Likewise as its depth buffer.
    pub depth_attachments: [Option<ImageKey>; FRAMEBUFFERS],
    pub selections: [Selection; FRAMEBUFFERS],
    pub draw: usize,
    pub read: usize,
}

impl Framebuffers {
    pub fn new(profile: &Profile, window: Window) -> Result<Self, Refusal> {
        let no_index = || Refusal::Lacking("the driver has no colour-index framebuffer".into());
        let mut surfaces = vec![match window.visual {
            Visual::Rgba => Surface::new(profile.window, window),
            Visual::ColorIndex => Surface::new(profile.color_index.ok_or_else(no_index)?, window),
        }];
        let offscreen = profile.offscreen.filter(|_| window.visual == Visual::Rgba);
        surfaces.extend(offscreen.map(|bits| Surface::new(bits, Window::default())));
        let depths = |Surface { bits, .. }: &Surface| {
            bits.color.into_iter().chain([bits.depth, bits.stencil]).max()
        };
        if surfaces.iter().filter_map(depths).max() > Some(32) {
            return Err(Refusal::Lacking(
                "the driver reports a buffer of more than 32 bits".into(),
            ));
        }
        Ok(Self {
            surfaces,
            others: BTreeMap::new(),
            attachments: Default::default(),
            depth_attachments: Default::default(),
            selections: Default::default(),
            draw: 0,
            read: 0,
        })
    }

    /// Whether a framebuffer has nothing attached, the one way to be incomplete that is modelled.
    pub fn is_bare(&self, at: usize) -> bool {
        holds_textures(at) && self.attachments[at].is_none() && self.depth_attachments[at].is_none()
    }

    /// A framebuffer's storage, which for an attached texture is a copy.
    pub fn surface(&self, at: usize, textures: &Textures) -> Result<Cow<'_, Surface>, Refusal> {
        if let Some(surface) = self.surfaces.get(at).or(self.others.get(&at)) {
            return Ok(Cow::Borrowed(surface));
        }
        let level = self.attachments[at].and_then(|key| textures.levels.get(&key));
        let level = level.filter(|level| !level.is_empty());
        let level = level.ok_or_else(|| Refusal::unmodelled("an incomplete framebuffer"))?;
        let mut surface = Surface::of_texture(level);
        let is_usual = matches!(level.format.gl, gl::RGB | gl::RGBA | gl::RGB8 | gl::RGBA8);
        if !is_usual || level.border != [0; 3] {
            return Err(Refusal::unmodelled(
                "an attached texture with a border, or other than RGB8 and RGBA8",
            ));
        }
        if surface.bits.color[..3] != [8; 3] || !matches!(surface.bits.color[3], 0 | 8) {
            return Err(Refusal::Lacking("an attached texture needs components of 8 bits".into()));
        }
        if let Some(key) = self.depth_attachments[at] {
            let fits = |depths: &&Level| {
                matches!(depths.format.gl, gl::DEPTH_COMPONENT16 | gl::DEPTH_COMPONENT24)
                    && (depths.size, depths.border) == (level.size, level.border)
            };
            let depths = textures.levels.get(&key).filter(fits).ok_or_else(|| {
                Refusal::unmodelled("attached depths of another size, or not of 16 or 24 bits")
            })?;
            surface.bits.depth = depths.bits[0];
            surface.planes.push(depths.image.clone());
        }
        Ok(Cow::Owned(surface))
    }

    /// The framebuffers that have storage of their own, with their names.
    pub fn own_surfaces(&self) -> impl DoubleEndedIterator<Item = (usize, &Surface)> {
        self.surfaces.iter().enumerate().chain(self.others.iter().map(|(at, it)| (*at, it)))
    }

    /// The draw framebuffer, if it has storage of its own.
    pub fn own_draw_surface(&mut self) -> Option<&mut Surface> {
        self.surfaces.get_mut(self.draw).or(self.others.get_mut(&self.draw))
    }

    /// Lets `change` at the storage of the draw framebuffer.
    pub fn change<T>(
        &mut self,
        textures: &mut Textures,
        change: impl FnOnce(&mut Surface) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        if let Some(surface) = self.own_draw_surface() {
            return change(surface);
        }
        let mut surface = self.surface(self.draw, textures)?.into_owned();
        let result = change(&mut surface)?;
        let keys = [self.attachments[self.draw], self.depth_attachments[self.draw]];
        for (key, image) in keys.into_iter().zip(surface.planes) {
            let level = key.and_then(|key| textures.levels.get_mut(&key));
            if let Some((level, placement)) = level.zip(surface.placement) {
                level.image = image.traced(placement.with(Rule::TextureAttached));
            }
        }
        Ok(result)
    }
}
