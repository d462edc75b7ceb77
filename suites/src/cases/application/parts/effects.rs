//! The state that acts on every fragment: texturing, fog, a shader, the tests, blending, logic.

use super::scenery::enable;
use super::textures::{CUBE, FLAT, LINE, RECTANGLE, Texture, VOLUME};
use crate::model::placements::Setting;
use crate::recipe::builder::Builder;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::{Data, Element, Source, gl};

fn floats(values: [f32; 4]) -> Source {
    Data::new(Element::Float, values).into()
}

pub fn blend(b: &mut Builder, source: u32, destination: u32) {
    b.calls([Enable { cap: gl::BLEND }, BlendFunc { source, destination }]);
}

pub fn logic(b: &mut Builder, op: u32) {
    b.calls([Enable { cap: gl::COLOR_LOGIC_OP }, LogicOp { op }]);
}

pub fn alpha_test(b: &mut Builder, func: u32, reference: f32) {
    b.calls([Enable { cap: gl::ALPHA_TEST }, AlphaFunc { func, reference }]);
}

/// The test looks at two bits, so that it passes for some pixels and fails for others.
pub fn stencil_test(b: &mut Builder, func: u32, [fail, depth_fail, depth_pass]: [u32; 3]) {
    enable(b, gl::STENCIL_TEST);
    b.calls([
        StencilFunc { func, reference: 0x55, mask: 3 },
        StencilOp { fail, depth_fail, depth_pass },
    ]);
}

/// Fog that leaves about half of a colour at a distance of a quarter.
pub fn fog(b: &mut Builder, mode: u32) {
    b.calls([
        Enable { cap: gl::FOG },
        Fogi { pname: gl::FOG_MODE, param: mode as i32 },
        Fogfv { pname: gl::FOG_COLOR, params: floats([0.125, 0.875, 0.5, 0.25]) },
    ]);
    b.call(match mode {
        gl::LINEAR => Fogf { pname: gl::FOG_END, param: 0.625 },
        _ => Fogf { pname: gl::FOG_DENSITY, param: 3.0 },
    });
}

/// Makes the current coordinates those of a texel's centre.
pub fn aim_at(b: &mut Builder, texture: Texture, texel: [i32; 3]) {
    let scale = |at: usize| match texture.target {
        gl::TEXTURE_RECTANGLE => 1.0,
        _ => texture.size[at].max(1) as f32,
    };
    let [s, t, r] = std::array::from_fn(|at| (texel[at] as f32 + 0.5) / scale(at));
    b.call(if texture.dimensions() == 3 { TexCoord3f { s, t, r } } else { TexCoord2f { s, t } });
}

/// Makes a complete texture ready for use, but does not enable it.
pub fn load_texture(b: &mut Builder, texture: Texture, mode: u32) {
    texture.define(b);
    texture.filter(b, gl::NEAREST);
    let target = gl::TEXTURE_ENV;
    b.call(TexEnvi { target, pname: gl::TEXTURE_ENV_MODE, param: mode as i32 });
    if mode == gl::BLEND {
        let params = floats([0.875, 0.125, 0.5, 0.75]);
        b.call(TexEnvfv { target, pname: gl::TEXTURE_ENV_COLOR, params });
    }
    aim_at(b, texture, [5, 2, 1]);
}

pub fn texturing(b: &mut Builder, texture: Texture, mode: u32) {
    load_texture(b, texture, mode);
    enable(b, texture.binding());
}

/// The initial filter needs the other levels.
fn without_mipmaps(b: &mut Builder, texture: Texture) {
    texture.define(b);
    enable(b, texture.binding());
}

pub const SHADER: Call = UseProgram { program: 1 };

/// What programs most often have switched on. Each costs a driver a shader for each kind of call.
#[rustfmt::skip]
pub const COMMON_EFFECTS: [(&str, Setting); 9] = [
    ("alpha_test", |b| alpha_test(b, gl::GREATER, 0.4)),
    ("blend", |b| blend(b, gl::SRC_ALPHA, gl::ONE_MINUS_SRC_ALPHA)),
    ("fog", |b| fog(b, gl::LINEAR)),
    ("logic_xor", |b| logic(b, gl::XOR)),
    ("shader", |b| b.call(SHADER)),
    ("shader_over_texture", |b| { texturing(b, FLAT, gl::REPLACE); b.call(SHADER); }),
    ("stencil_test", |b| stencil_test(b, gl::LEQUAL, [gl::INVERT, gl::KEEP, gl::REPLACE])),
    ("texture", |b| texturing(b, FLAT, gl::MODULATE)),
    ("texture_without_mipmaps", |b| without_mipmaps(b, FLAT)),
];

#[rustfmt::skip]
pub const RARER_EFFECTS: [(&str, Setting); 17] = [
    ("alpha_test_fails", |b| alpha_test(b, gl::GREATER, 0.9)),
    ("alpha_test_of_texture", |b| { texturing(b, FLAT, gl::MODULATE); alpha_test(b, gl::GREATER, 0.1); }),
    ("blend_add", |b| blend(b, gl::ONE, gl::ONE)),
    ("blend_disabled", |b| b.call(BlendFunc { source: gl::ONE, destination: gl::ONE })),
    ("fog_exp", |b| fog(b, gl::EXP)),
    ("logic_invert", |b| logic(b, gl::INVERT)),
    ("logic_over_blend", |b| { blend(b, gl::ONE, gl::ONE); logic(b, gl::XOR); }),
    ("logic_of_indices", |b| b.calls([Enable { cap: gl::INDEX_LOGIC_OP }, LogicOp { op: gl::XOR }])),
    ("shader_over_fog", |b| { fog(b, gl::LINEAR); b.call(SHADER); }),
    ("stencil_and_depth_tests", |b| {
        stencil_test(b, gl::NOTEQUAL, [gl::ZERO, gl::INCR, gl::DECR]);
        b.calls([Enable { cap: gl::DEPTH_TEST }, DepthFunc { func: gl::LESS }]);
    }),
    ("texture_1d", |b| texturing(b, LINE, gl::MODULATE)),
    ("texture_3d", |b| texturing(b, VOLUME, gl::MODULATE)),
    ("texture_rectangle", |b| texturing(b, RECTANGLE, gl::MODULATE)),
    ("texture_replace", |b| texturing(b, FLAT, gl::REPLACE)),
    ("texture_disabled", |b| load_texture(b, FLAT, gl::REPLACE)),
    ("texture_without_image", |b| enable(b, gl::TEXTURE_2D)),
    ("texture_under_incomplete_cube_map", |b| { texturing(b, FLAT, gl::REPLACE); without_mipmaps(b, CUBE); }),
];

pub const BLEND_SOURCES: [u32; 9] = [
    gl::ZERO,
    gl::ONE,
    gl::SRC_ALPHA,
    gl::ONE_MINUS_SRC_ALPHA,
    gl::DST_ALPHA,
    gl::ONE_MINUS_DST_ALPHA,
    gl::DST_COLOR,
    gl::ONE_MINUS_DST_COLOR,
    gl::SRC_ALPHA_SATURATE,
];
pub const BLEND_DESTINATIONS: [u32; 8] = [
    gl::ZERO,
    gl::ONE,
    gl::SRC_COLOR,
    gl::ONE_MINUS_SRC_COLOR,
    gl::SRC_ALPHA,
    gl::ONE_MINUS_SRC_ALPHA,
    gl::DST_ALPHA,
    gl::ONE_MINUS_DST_ALPHA,
];
pub const STENCIL_OPERATIONS: [u32; 8] =
    [gl::KEEP, gl::ZERO, gl::REPLACE, gl::INCR, gl::DECR, gl::INVERT, gl::INCR_WRAP, gl::DECR_WRAP];
pub const TEXTURE_FUNCTIONS: [u32; 5] = [gl::MODULATE, gl::REPLACE, gl::DECAL, gl::BLEND, gl::ADD];
pub const FOG_MODES: [u32; 3] = [gl::LINEAR, gl::EXP, gl::EXP2];
