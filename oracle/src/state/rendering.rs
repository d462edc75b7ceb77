//! The state of rasterization and of the per-fragment operations (tables 23.7 to 23.31).

use crate::images::image::Image;
use crate::images::pixel::Pixel;
use crate::images::region::Region;
use crate::numbers::trace::{OBSERVER, Trace};
use crate::numbers::value::Value;
use crate::vocabulary::feature::Feature;
use crate::vocabulary::format::Group;
use crate::vocabulary::gl;
use crate::vocabulary::rule::Rule;
use crate::vocabulary::window::{Visual, Window};

/// A modelled capability.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Capability {
    pub name: u32,
    /// The attribute group that saves it besides ENABLE_BIT.
    pub group: u32,
    pub feature: Feature,
}

const fn capability(name: u32, group: u32, feature: Feature) -> Capability {
    Capability { name, group, feature }
}

/// The first [`PIXEL_PATH_CAPABILITIES`] are read back after every script.
pub(crate) const CAPABILITIES: [Capability; 25] = [
    capability(gl::POLYGON_STIPPLE, gl::POLYGON_BIT, Feature::Base),
    capability(gl::DEPTH_TEST, gl::DEPTH_BUFFER_BIT, Feature::Base),
    capability(gl::SCISSOR_TEST, gl::SCISSOR_BIT, Feature::Base),
    capability(gl::DITHER, gl::COLOR_BUFFER_BIT, Feature::Base),
    capability(gl::CULL_FACE, gl::POLYGON_BIT, Feature::Base),
    capability(gl::ALPHA_TEST, gl::COLOR_BUFFER_BIT, Feature::Base),
    capability(gl::STENCIL_TEST, gl::STENCIL_BUFFER_BIT, Feature::Base),
    capability(gl::BLEND, gl::COLOR_BUFFER_BIT, Feature::Base),
    capability(gl::INDEX_LOGIC_OP, gl::COLOR_BUFFER_BIT, Feature::Base),
    capability(gl::COLOR_LOGIC_OP, gl::COLOR_BUFFER_BIT, Feature::OpenGl11),
    capability(gl::FOG, gl::FOG_BIT, Feature::Base),
    capability(gl::TEXTURE_1D, gl::TEXTURE_BIT, Feature::Base),
    capability(gl::TEXTURE_2D, gl::TEXTURE_BIT, Feature::Base),
    capability(gl::TEXTURE_3D, gl::TEXTURE_BIT, Feature::Texture3d),
    capability(gl::TEXTURE_CUBE_MAP, gl::TEXTURE_BIT, Feature::CubeMaps),
    capability(gl::TEXTURE_RECTANGLE, gl::TEXTURE_BIT, Feature::RectangleTextures),
    capability(gl::MULTISAMPLE, gl::MULTISAMPLE_BIT, Feature::Multisample),
    capability(gl::COLOR_TABLE, gl::PIXEL_MODE_BIT, Feature::Imaging),
    capability(gl::CONVOLUTION_1D, gl::PIXEL_MODE_BIT, Feature::Imaging),
    capability(gl::CONVOLUTION_2D, gl::PIXEL_MODE_BIT, Feature::Imaging),
    capability(gl::SEPARABLE_2D, gl::PIXEL_MODE_BIT, Feature::Imaging),
    capability(gl::POST_CONVOLUTION_COLOR_TABLE, gl::PIXEL_MODE_BIT, Feature::Imaging),
    capability(gl::POST_COLOR_MATRIX_COLOR_TABLE, gl::PIXEL_MODE_BIT, Feature::Imaging),
    capability(gl::HISTOGRAM, gl::PIXEL_MODE_BIT, Feature::Imaging),
    capability(gl::MINMAX, gl::PIXEL_MODE_BIT, Feature::Imaging),
];
pub(crate) const PIXEL_PATH_CAPABILITIES: usize = 4;
/// Those of the imaging subset start here, and are the last.
const FIRST_OF_IMAGING: usize = 17;

/// A set of [`CAPABILITIES`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Enables(u32);

impl Enables {
    fn bit(name: u32) -> u32 {
        CAPABILITIES.iter().position(|known| known.name == name).map_or(0, |at| 1 << at)
    }

    pub fn initial() -> Self {
        Self(Self::bit(gl::DITHER) | Self::bit(gl::MULTISAMPLE))
    }

    pub fn has(self, name: u32) -> bool {
        self.0 & Self::bit(name) != 0
    }

    pub fn has_imaging(self) -> bool {
        self.0 >> FIRST_OF_IMAGING != 0
    }

    /// The members that belong to the imaging subset.
    pub fn imaging(self) -> impl Iterator<Item = u32> {
        let members =
            (FIRST_OF_IMAGING..CAPABILITIES.len()).filter(move |at| self.0 >> at & 1 == 1);
        members.map(|at| CAPABILITIES[at].name)
    }

    pub fn set(&mut self, name: u32, is_on: bool) {
        self.0 = if is_on { self.0 | Self::bit(name) } else { self.0 & !Self::bit(name) };
    }
}

/// A colour and an index, of which the framebuffer takes one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Paint {
    pub color: [Value; 4],
    pub index: Value,
}

impl Paint {
    fn all(value: f64) -> Self {
        Self { color: [value; 4].map(Value::exact), index: Value::exact(value) }
    }

    /// The same colour where 13.9 does not hold, as for a vertex that was clipped.
    pub fn computed(&self) -> Self {
        Self { color: self.color.each_ref().map(Value::computed), index: self.index.clone() }
    }

    pub fn pixel(&self, visual: Visual, mut trace: Trace) -> Pixel {
        let is_inner_byte = |value: &Value| value.byte().is_some_and(|byte| byte % 255 != 0);
        trace.note_if(
            visual == Visual::Rgba && self.color.iter().any(is_inner_byte),
            Rule::ColorExact,
        );
        match visual {
            Visual::Rgba => Pixel { components: self.color.clone(), trace },
            Visual::ColorIndex => Pixel::scalar(self.index.clone(), trace),
        }
    }
}

/// The raster position in window coordinates (14.7).
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Raster {
    /// Absent while the position is invalid.
    pub position: Option<[f64; 2]>,
    /// No arithmetic can have moved it.
    pub is_exact: bool,
    pub depth: Value,
    pub paint: Paint,
    pub tex_coord: [f64; 3],
    /// From the eye: the least and the greatest that fog may use.
    pub distance: [f64; 2],
    /// glBitmap has moved it.
    pub advanced: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PolygonState {
    /// Of the front face and of the back.
    pub modes: [u32; 2],
    pub cull_face: u32,
    pub front_face: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TextureEnvironment {
    pub mode: u32,
    pub color: [f64; 4],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FogState {
    pub mode: u32,
    pub density: f64,
    pub start: f64,
    pub end: f64,
    pub color: [f64; 4],
}

/// What COLOR_BUFFER_BIT saves, but for enables and the draw buffer.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ColorState {
    pub clear: Paint,
    pub mask: [bool; 4],
    pub alpha_func: u32,
    pub alpha_reference: f64,
    /// Of the source and of the destination.
    pub blend_factors: [u32; 2],
    pub logic_op: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DepthState {
    pub clear: Value,
    pub mask: bool,
    pub func: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StencilState {
    pub clear: i32,
    pub mask: u32,
    pub func: u32,
    pub reference: i32,
    pub value_mask: u32,
    /// For a failed stencil test, a failed depth test and a fragment that passes both.
    pub operations: [u32; 3],
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Render {
    pub enabled: Enables,
    /// Those that glEnable or glDisable was ever given.
    pub switched: Enables,
    pub current: Paint,
    pub tex_coord: [f64; 3],
    pub raster: Raster,
    pub viewport: Region,
    pub shade_model: u32,
    pub polygon: PolygonState,
    pub environment: TextureEnvironment,
    pub fog: FogState,
    pub has_program: bool,
    pub scissor: Region,
    pub color: ColorState,
    pub depth: DepthState,
    pub stencil: StencilState,
}

impl Render {
    pub fn new(window: Window) -> Self {
        let whole = Region::new(0, 0, window.width, window.height);
        Self {
            enabled: Enables::initial(),
            switched: Enables::default(),
            current: Paint::all(1.0),
            tex_coord: [0.0; 3],
            raster: Raster {
                position: Some([0.0; 2]),
                is_exact: false,
                depth: Value::exact(0.0),
                paint: Paint::all(1.0),
                tex_coord: [0.0; 3],
                // A shared context gets back here by glRasterPos, from a corner of the view volume.
                distance: [0.0, 3f64.sqrt()],
                advanced: false,
            },
            viewport: whole,
            shade_model: gl::SMOOTH,
            polygon: PolygonState {
                modes: [gl::FILL; 2],
                cull_face: gl::BACK,
                front_face: gl::CCW,
            },
            environment: TextureEnvironment { mode: gl::MODULATE, color: [0.0; 4] },
            fog: FogState { mode: gl::EXP, density: 1.0, start: 0.0, end: 1.0, color: [0.0; 4] },
            has_program: false,
            scissor: whole,
            color: ColorState {
                clear: Paint::all(0.0),
                mask: [true; 4],
                alpha_func: gl::ALWAYS,
                alpha_reference: 0.0,
                blend_factors: [gl::ONE, gl::ZERO],
                logic_op: gl::COPY,
            },
            depth: DepthState { clear: Value::exact(1.0), mask: true, func: gl::LESS },
            stencil: StencilState {
                clear: 0,
                mask: u32::MAX,
                func: gl::ALWAYS,
                reference: 0,
                value_mask: u32::MAX,
                operations: [gl::KEEP; 3],
            },
        }
    }

    pub fn has_write_mask(&self) -> bool {
        self.color.mask != [true; 4] || !self.depth.mask || self.stencil.mask != u32::MAX
    }

    /// The part of `bounds` that the scissor test lets through.
    pub fn scissored(&self, bounds: Region) -> Region {
        if self.enabled.has(gl::SCISSOR_TEST) { bounds.intersection(self.scissor) } else { bounds }
    }

    /// The trace of something drawn that is not a filled polygon.
    pub fn unstippled(&self, mut trace: Trace) -> Trace {
        trace.note_if(self.enabled.has(gl::POLYGON_STIPPLE), Rule::StippleOnlyPolygons);
        trace
    }

    /// The window coordinates of a vertex, under identity matrices (13.8.1).
    pub fn to_window(&self, [x, y, z]: [f64; 3]) -> [f64; 3] {
        let along =
            |at: f64, start: i64, size: usize| start as f64 + (at + 1.0) * size as f64 / 2.0;
        let view = self.viewport;
        [along(x, view.x, view.width), along(y, view.y, view.height), along(z, 0, 1)]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Vertex {
    /// In eye coordinates.
    pub position: [f64; 3],
    pub paint: Paint,
    pub tex_coord: [f64; 3],
}

/// What has been given since glBegin.
#[derive(Clone, Debug)]
pub(crate) struct Primitive {
    pub mode: u32,
    pub vertices: Vec<Vertex>,
}

/// The width and the height of the stipple pattern.
pub(crate) const STIPPLE_SIDE: usize = 32;

pub(crate) fn initial_stipple() -> Image {
    let one = Pixel::scalar(Value::exact(1.0), Trace::at(OBSERVER).with(Rule::StippleInitial));
    Image::uniform(Group::ColorIndex, (STIPPLE_SIDE, STIPPLE_SIDE), one)
}
