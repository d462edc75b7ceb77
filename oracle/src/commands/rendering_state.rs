//! The commands that set the state of rasterization and of the fragment operations (13 to 17).

use crate::commands::scope::{Scope, check_enum};
use crate::images::region::Region;
use crate::numbers::arithmetic::Choices;
use crate::numbers::value::Value;
use crate::raster::fragments::require_near;
use crate::raster::polygons::vertex_depth;
use crate::state::errors::Step;
use crate::state::rendering::{Raster, Render, StencilState};
use crate::vocabulary::feature::Feature;
use crate::vocabulary::gl;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;
use crate::vocabulary::window::FRAMEBUFFER_SIZE;

const FACES: [u32; 3] = [gl::FRONT, gl::BACK, gl::FRONT_AND_BACK];

pub(crate) struct RenderCalls<'a> {
    pub scope: &'a Scope,
    pub render: &'a mut Render,
}

fn is_comparison(func: u32) -> bool {
    (gl::NEVER..=gl::ALWAYS).contains(&func)
}

/// A colour or a depth as an argument gives it, clamped as it is before it is drawn.
pub(crate) fn given_component(choices: Choices, given: f64) -> Value {
    choices.float(&Value::exact(given)).clamp(0.0, 1.0)
}

fn require_numbers(params: &[f64]) -> Result<(), Refusal> {
    match params.iter().all(|param| param.is_finite()) {
        true => Ok(()),
        false => Err(Refusal::unmodelled("a parameter that is not a number")),
    }
}

/// The clamped colour of a vector call; `None` for a scalar one.
fn color_of(params: &[f64]) -> Option<[f64; 4]> {
    <[f64; 4]>::try_from(params).ok().map(|color| color.map(|given| given.clamp(0.0, 1.0)))
}

impl RenderCalls<'_> {
    /// A change that has no error but that of glBegin.
    pub fn set(self, change: impl FnOnce(&mut Render)) -> Step {
        self.set_if(true, gl::INVALID_ENUM, change)
    }

    /// A change whose arguments are in error unless `is_legal`.
    fn set_if(self, is_legal: bool, code: u32, change: impl FnOnce(&mut Render)) -> Step {
        let mut checks = self.scope.checks();
        checks.require(is_legal, code, Rule::ArgumentErrors);
        checks.finish().map(|()| change(self.render))
    }

    /// A change with enums, of which later versions and extensions take more than `modelled`.
    fn set_among(
        self,
        given: &[u32],
        modelled: &[u32],
        role: &str,
        change: impl FnOnce(&mut Render),
    ) -> Step {
        let mut checks = self.scope.checks();
        given.iter().try_for_each(|value| check_enum(*value, modelled, role, &mut checks))?;
        checks.finish().map(|()| change(self.render))
    }

    pub fn color(self, color: [f32; 4]) -> Step {
        self.render.current.color =
            color.map(|given| given_component(self.scope.driver.choices, given.into()));
        Ok(())
    }

    pub fn color_bytes(self, color: [u8; 4]) -> Step {
        self.render.current.color = color.map(|byte| self.scope.driver.choices.byte_to_float(byte));
        Ok(())
    }

    pub fn index(self, index: i32) -> Step {
        self.render.current.index =
            self.scope.driver.choices.integer_to_float(&Value::exact(index.into()));
        Ok(())
    }

    pub fn tex_coord(self, coordinates: [f32; 3]) -> Step {
        self.render.tex_coord = coordinates.map(f64::from);
        Ok(())
    }

    pub fn raster_pos(self, eye: [f64; 3]) -> Step {
        self.scope.checks().finish()?;
        require_near(&eye)?;
        let farthest = eye.iter().fold(0.0, |farthest, at| at.abs().max(farthest));
        if farthest > 1.0 && farthest < 1.001 {
            return Err(
                Refusal::unmodelled("a raster position barely outside the view volume").into()
            );
        }
        let [x, y, depth] = self.render.to_window(eye);
        self.move_raster(
            (farthest <= 1.0).then_some([x, y]),
            false,
            vertex_depth(depth),
            eye_distances(&[eye]),
        )
    }

    pub fn window_pos(self, [x, y, z]: [f64; 3]) -> Step {
        self.scope.checks().finish()?;
        require_near(&[x, y, z])?;
        self.move_raster(Some([x, y]), true, vertex_depth(z.clamp(0.0, 1.0)), [0.0; 2])
    }

    fn move_raster(
        self,
        position: Option<[f64; 2]>,
        is_exact: bool,
        depth: Value,
        distance: [f64; 2],
    ) -> Step {
        let (paint, tex_coord) = (self.render.current.clone(), self.render.tex_coord);
        self.render.raster =
            Raster { position, is_exact, depth, paint, tex_coord, distance, advanced: false };
        Ok(())
    }

    pub fn viewport(self, [x, y, width, height]: [i32; 4]) -> Step {
        require_near(&[x, y, width.max(0), height.max(0)].map(f64::from))?;
        let [widest, tallest] =
            self.scope.profile.max_viewport_dims.map(|size| size.max(FRAMEBUFFER_SIZE));
        self.scope
            .profile
            .knows_limit(gl::MAX_VIEWPORT_DIMS, width > widest || height > tallest)?;
        let viewport = Region::new(x, y, width.min(widest), height.min(tallest));
        self.set_if(width >= 0 && height >= 0, gl::INVALID_VALUE, |render| {
            render.viewport = viewport
        })
    }

    pub fn scissor(self, [x, y, width, height]: [i32; 4]) -> Step {
        self.set_if(width >= 0 && height >= 0, gl::INVALID_VALUE, |render| {
            render.scissor = Region::new(x, y, width, height)
        })
    }

    pub fn shade_model(self, mode: u32) -> Step {
        self.set_if(matches!(mode, gl::FLAT | gl::SMOOTH), gl::INVALID_ENUM, |render| {
            render.shade_model = mode
        })
    }

    pub fn polygon_mode(self, face: u32, mode: u32) -> Step {
        if gl::may_be_extension(mode) {
            return Err(Refusal::unmodelled_enum(mode, "a polygon mode").into());
        }
        let is_legal = FACES.contains(&face) && matches!(mode, gl::POINT | gl::LINE | gl::FILL);
        self.set_if(is_legal, gl::INVALID_ENUM, |render| match face {
            gl::FRONT_AND_BACK => render.polygon.modes = [mode; 2],
            _ => render.polygon.modes[usize::from(face == gl::BACK)] = mode,
        })
    }

    pub fn cull_face(self, face: u32) -> Step {
        self.set_if(FACES.contains(&face), gl::INVALID_ENUM, |render| {
            render.polygon.cull_face = face
        })
    }

    pub fn front_face(self, mode: u32) -> Step {
        self.set_if(matches!(mode, gl::CW | gl::CCW), gl::INVALID_ENUM, |render| {
            render.polygon.front_face = mode
        })
    }

    pub fn tex_env(self, target: u32, pname: u32, params: &[f64]) -> Step {
        require_numbers(params)?;
        let mut checks = self.scope.checks();
        check_enum(target, &[gl::TEXTURE_ENV], "a texture environment", &mut checks)?;
        let names = [gl::TEXTURE_ENV_MODE, gl::TEXTURE_ENV_COLOR];
        check_enum(pname, &names, "a texture environment parameter", &mut checks)?;
        checks.finish()?;
        let (mode, color) = (params[0] as u32, color_of(params));
        if pname == gl::TEXTURE_ENV_COLOR {
            return self.set_if(color.is_some(), gl::INVALID_ENUM, |render| {
                render.environment.color = color.unwrap_or_default()
            });
        }
        if mode == gl::ADD {
            self.scope.profile.since((1, 3), "the texture function GL_ADD")?;
        }
        if mode == gl::REPLACE {
            self.scope.require(Feature::OpenGl11, mode)?;
        }
        let modes = [gl::MODULATE, gl::REPLACE, gl::DECAL, gl::BLEND, gl::ADD];
        self.set_among(&[mode], &modes, "a texture function", |render| {
            render.environment.mode = mode
        })
    }

    pub fn fog(self, pname: u32, params: &[f64]) -> Step {
        require_numbers(params)?;
        let (param, color) = (params[0], color_of(params));
        match pname {
            gl::FOG_MODE => self.set_among(
                &[param as u32],
                &[gl::EXP, gl::EXP2, gl::LINEAR],
                "a fog mode",
                |render| {
                    render.fog.mode = param as u32;
                },
            ),
            gl::FOG_DENSITY => {
                self.set_if(param >= 0.0, gl::INVALID_VALUE, |render| render.fog.density = param)
            }
            gl::FOG_START => self.set(|render| render.fog.start = param),
            gl::FOG_END => self.set(|render| render.fog.end = param),
            gl::FOG_COLOR => self.set_if(color.is_some(), gl::INVALID_ENUM, |render| {
                render.fog.color = color.unwrap_or_default()
            }),
            _ => self.set_among(&[pname], &[], "a fog parameter", |_| {}),
        }
    }

    pub fn use_program(self, program: u32) -> Step {
        // The runner builds the program at its first use, which it cannot do inside a primitive.
        if program > 1 || self.scope.is_in_primitive {
            return Err(
                Refusal::unmodelled("a program other than 0 and 1, or any after glBegin").into()
            );
        }
        self.set(|render| render.has_program = program == 1)
    }

    pub fn alpha_func(self, func: u32, reference: f64) -> Step {
        require_numbers(&[reference])?;
        self.set_if(is_comparison(func), gl::INVALID_ENUM, |render| {
            (render.color.alpha_func, render.color.alpha_reference) =
                (func, reference.clamp(0.0, 1.0));
        })
    }

    pub fn stencil_func(self, func: u32, reference: i32, value_mask: u32) -> Step {
        self.set_if(is_comparison(func), gl::INVALID_ENUM, |render| {
            render.stencil = StencilState { func, reference, value_mask, ..render.stencil };
        })
    }

    pub fn stencil_op(self, operations: [u32; 3]) -> Step {
        let wrapping = [gl::INCR_WRAP, gl::DECR_WRAP];
        for operation in operations.into_iter().filter(|operation| wrapping.contains(operation)) {
            self.scope.require(Feature::OpenGl14, operation)?;
        }
        let modelled = [
            gl::KEEP,
            gl::ZERO,
            gl::REPLACE,
            gl::INCR,
            gl::DECR,
            gl::INVERT,
            wrapping[0],
            wrapping[1],
        ];
        self.set_among(&operations, &modelled, "a stencil operation", |render| {
            render.stencil.operations = operations
        })
    }

    pub fn depth_func(self, func: u32) -> Step {
        self.set_if(is_comparison(func), gl::INVALID_ENUM, |render| render.depth.func = func)
    }

    pub fn blend_func(self, factors @ [source, destination]: [u32; 2]) -> Step {
        if matches!(source, gl::SRC_COLOR | gl::ONE_MINUS_SRC_COLOR)
            || matches!(destination, gl::DST_COLOR | gl::ONE_MINUS_DST_COLOR)
        {
            self.scope.profile.require(Feature::OpenGl14, "a colour as its own blend factor")?;
        }
        if destination == gl::SRC_ALPHA_SATURATE {
            return Err(Refusal::unmodelled_enum(destination, "a destination factor").into());
        }
        let modelled: Vec<u32> =
            (gl::SRC_COLOR..=gl::SRC_ALPHA_SATURATE).chain([gl::ZERO, gl::ONE]).collect();
        self.set_among(&factors, &modelled, "a blend factor", |render| {
            render.color.blend_factors = factors
        })
    }

    pub fn logic_op(self, op: u32) -> Step {
        self.set_if((gl::CLEAR..=gl::SET).contains(&op), gl::INVALID_ENUM, |render| {
            render.color.logic_op = op
        })
    }
}

/// The least and the greatest distance that fog may take for a point among these: the true one
/// from the eye, or only that along z (16.4).
pub(crate) fn eye_distances(points: &[[f64; 3]]) -> [f64; 2] {
    let is_one_sided = points.iter().all(|point| point[2] * points[0][2] > 0.0);
    let least = points.iter().map(|point| point[2].abs()).fold(f64::MAX, f64::min);
    let greatest = points.iter().map(|[x, y, z]| x.hypot(*y).hypot(*z)).fold(0.0, f64::max);
    [if is_one_sided { least } else { 0.0 }, greatest]
}
