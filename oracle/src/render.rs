//! The little rendering state that drawing pixels depends on.

use crate::errors::Step;
use crate::image::{Pixel, Region};
use crate::state::names_no_state;
use crate::trace::Trace;
use crate::value::Value;
use crate::{FRAMEBUFFER_SIZE, Oracle, Refusal, Rule, Visual, gl};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Capability {
    Stipple,
    DepthTest,
    Scissor,
    Dither,
}

impl Capability {
    /// Each capability with its name, and the attribute group that saves it besides ENABLE_BIT.
    pub const ALL: [(Self, u32, u32); 4] = [
        (Self::Stipple, gl::POLYGON_STIPPLE, gl::POLYGON_BIT),
        (Self::DepthTest, gl::DEPTH_TEST, gl::DEPTH_BUFFER_BIT),
        (Self::Scissor, gl::SCISSOR_TEST, gl::SCISSOR_BIT),
        (Self::Dither, gl::DITHER, gl::COLOR_BUFFER_BIT),
    ];

    pub fn find(cap: u32) -> Option<Self> {
        Self::ALL.iter().find(|(_, name, _)| *name == cap).map(|(capability, ..)| *capability)
    }
}

/// Capabilities that start disabled and may only stay so.
#[rustfmt::skip]
const ALWAYS_OFF: &[u32] = &[
    gl::ALPHA_TEST, gl::BLEND, gl::COLOR_LOGIC_OP, gl::CULL_FACE, gl::FOG, gl::LIGHTING,
    gl::LINE_SMOOTH, gl::LINE_STIPPLE, gl::POINT_SMOOTH, gl::POLYGON_SMOOTH, gl::STENCIL_TEST,
    gl::TEXTURE_1D, gl::TEXTURE_2D,
];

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

    pub fn pixel(&self, visual: Visual, trace: Trace) -> Pixel {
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
    pub depth: Value,
    pub paint: Paint,
    /// glBitmap has moved it.
    pub advanced: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Render {
    pub enabled: [bool; 4],
    pub current: Paint,
    pub raster: Raster,
    pub polygon_mode: u32,
    pub clear: Paint,
    pub clear_depth: Value,
    pub clear_stencil: i32,
    pub color_mask: [bool; 4],
    pub depth_mask: bool,
    pub stencil_mask: u32,
    pub depth_func: u32,
    pub scissor: Region,
}

impl Default for Render {
    fn default() -> Self {
        let (position, depth) = (Some([0.0; 2]), Value::exact(0.0));
        Self {
            enabled: [false, false, false, true],
            current: Paint::all(1.0),
            raster: Raster { position, depth, paint: Paint::all(1.0), advanced: false },
            polygon_mode: gl::FILL,
            clear: Paint::all(0.0),
            clear_depth: Value::exact(1.0),
            clear_stencil: 0,
            color_mask: [true; 4],
            depth_mask: true,
            stencil_mask: u32::MAX,
            depth_func: gl::LESS,
            scissor: Region::new(0, 0, FRAMEBUFFER_SIZE, FRAMEBUFFER_SIZE),
        }
    }
}

impl Render {
    pub fn has_write_mask(&self) -> bool {
        self.color_mask != [true; 4] || !self.depth_mask || self.stencil_mask != u32::MAX
    }

    pub fn is_enabled(&self, capability: Capability) -> bool {
        self.enabled[capability as usize]
    }
}

/// The window coordinate of a vertex, under identity matrices and a viewport of the whole window.
pub(crate) fn to_window(coordinate: f64) -> f64 {
    (coordinate + 1.0) * f64::from(FRAMEBUFFER_SIZE) / 2.0
}

/// Coordinates beyond this have less than a subpixel of precision at 1 part in 10^5.
const FARTHEST: f64 = 4096.0;

pub(crate) fn require_near(coordinates: &[f64]) -> Result<(), Refusal> {
    if coordinates.iter().all(|coordinate| coordinate.abs() <= FARTHEST) {
        return Ok(());
    }
    Err(Refusal::Unmodelled(format!("a position or zoom that is not a number within {FARTHEST}")))
}

impl Oracle {
    /// A modelled capability, or `None` for one that stays disabled.
    pub(crate) fn capability(&self, cap: u32) -> Step<Option<Capability>> {
        let mut checks = self.checks();
        checks.require(!names_no_state(cap), gl::INVALID_ENUM, Rule::ArgumentErrors);
        let capability = Capability::find(cap);
        if capability.is_none() && !ALWAYS_OFF.contains(&cap) && !names_no_state(cap) {
            return Err(Refusal::unmodelled_enum(cap, "a capability").into());
        }
        checks.finish_with(Some(capability))
    }

    pub(crate) fn enable(&mut self, cap: u32, enabled: bool) -> Step {
        match self.capability(cap)? {
            Some(capability) => self.render.enabled[capability as usize] = enabled,
            None if enabled => {
                return Err(Refusal::unmodelled_enum(cap, "an enabled capability").into());
            }
            None => {}
        }
        Ok(())
    }

    /// Runs a state change that has no error but that of glBegin.
    pub(crate) fn set(&mut self, change: impl FnOnce(&mut Render)) -> Step {
        self.checks().finish()?;
        change(&mut self.render);
        Ok(())
    }

    /// A colour or depth argument, clamped as it is before it is drawn.
    pub(crate) fn component(&self, given: impl Into<f64>) -> Value {
        self.choices.float(&Value::exact(given.into())).clamp(0.0, 1.0)
    }

    pub(crate) fn color(&mut self, color: [f32; 4]) -> Step {
        self.render.current.color = color.map(|given| self.component(given));
        Ok(())
    }

    pub(crate) fn index(&mut self, index: i32) -> Step {
        self.render.current.index = self.choices.integer_to_float(&Value::exact(index.into()));
        Ok(())
    }

    pub(crate) fn color_bytes(&mut self, color: [u8; 4]) -> Step {
        let convert = |byte: u8| self.choices.unsigned_to_float(&Value::exact(byte.into()), 8);
        self.render.current.color = color.map(convert);
        Ok(())
    }

    pub(crate) fn raster_pos(&mut self, [x, y, z]: [f64; 3]) -> Step {
        self.checks().finish()?;
        require_near(&[x, y, z])?;
        let farthest = x.abs().max(y.abs()).max(z.abs());
        if farthest > 1.0 && farthest < 1.001 {
            return Err(Refusal::Unmodelled(
                "a raster position barely outside the view volume".into(),
            )
            .into());
        }
        // The viewport's multiplication and addition each err by a part of a number up to 1.
        let (depth, slack) = ((z + 1.0) / 2.0, 2.0 * crate::arithmetic::OPERATION_ERROR);
        let depth = match z.abs() == 1.0 {
            true => Value::exact(depth),
            false => Value::between(depth - slack, depth + slack, depth).clamp(0.0, 1.0),
        };
        self.move_raster((farthest <= 1.0).then(|| [x, y].map(to_window)), depth);
        Ok(())
    }

    pub(crate) fn window_pos(&mut self, position: [f64; 2]) -> Step {
        self.checks().finish()?;
        require_near(&position)?;
        self.move_raster(Some(position), Value::exact(0.0));
        Ok(())
    }

    fn move_raster(&mut self, position: Option<[f64; 2]>, depth: Value) {
        let paint = self.render.current.clone();
        self.render.raster = Raster { position, depth, paint, advanced: false };
    }

    pub(crate) fn polygon_mode(&mut self, face: u32, mode: u32) -> Step {
        if matches!(face, gl::FRONT | gl::BACK) || gl::may_be_extension(mode) {
            return Err(Refusal::Unmodelled(
                "a polygon mode for one face, or of an extension".into(),
            )
            .into());
        }
        let mut checks = self.checks();
        let known = face == gl::FRONT_AND_BACK && matches!(mode, gl::POINT | gl::LINE | gl::FILL);
        checks.require(known, gl::INVALID_ENUM, Rule::ArgumentErrors);
        checks.finish().map(|()| self.render.polygon_mode = mode)
    }

    pub(crate) fn depth_func(&mut self, func: u32) -> Step {
        let mut checks = self.checks();
        checks.require(
            (gl::NEVER..=gl::ALWAYS).contains(&func),
            gl::INVALID_ENUM,
            Rule::ArgumentErrors,
        );
        checks.finish().map(|()| self.render.depth_func = func)
    }

    pub(crate) fn scissor(&mut self, x: i32, y: i32, width: i32, height: i32) -> Step {
        let mut checks = self.checks();
        checks.require(width >= 0 && height >= 0, gl::INVALID_VALUE, Rule::ArgumentErrors);
        checks.finish().map(|()| self.render.scissor = Region::new(x, y, width, height))
    }
}
