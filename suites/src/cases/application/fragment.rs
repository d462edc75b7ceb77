//! `application.fragment.*`: fragments of images and bitmaps are fragments like any other.

use super::parts::effects::*;
use super::parts::pictures::{Pair, copying, drawing, glyph};
use super::parts::scenery::{color, enable, move_to};
use super::parts::sources::*;
use super::parts::textures::{FLAT, LINE, RECTANGLE, VOLUME};
use crate::model::placements::Setting;
use crate::recipe::builder::{Builder, rect};
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::{Data, Element, Visual, gl};

pub fn add(suite: &mut Suite) {
    for (name, effect) in COMMON_EFFECTS {
        under(suite, name, &[&COLOR_SOURCES[..], &COLOR_VARIANTS, &OTHER_SOURCES].concat(), effect);
    }
    for (name, effect) in RARER_EFFECTS {
        under(suite, name, &COLOR_SOURCES, effect);
    }
    opaque(suite);
    raster_data(suite);
    afterwards(suite, &COLOR_SOURCES);
    // A lookup takes a second texture.
    afterwards(suite, &OTHER_SOURCES[1..2]);
    index_logic(suite, gl::XOR);
    suite.thorough(|suite| {
        let all = [&COLOR_SOURCES[..], &COLOR_VARIANTS, &OTHER_SOURCES, &RARE_SOURCES].concat();
        for (name, effect) in COMMON_EFFECTS.into_iter().chain(RARER_EFFECTS) {
            under(suite, name, &all, effect);
        }
        afterwards(suite, &[&COLOR_VARIANTS[..], &OTHER_SOURCES].concat());
        every_setting(suite);
        for (at, (first, set_first)) in COMMON_EFFECTS.into_iter().enumerate() {
            for &(second, set_second) in &COMMON_EFFECTS[at + 1..] {
                under(suite, &format!("{first}_with_{second}"), &COLOR_SOURCES, move |b| {
                    set_first(b);
                    set_second(b);
                });
            }
        }
    });
}

/// Adds a case for each source, which draws over a backdrop under the effect.
fn under(
    suite: &mut Suite,
    name: &str,
    sources: &[FragmentSource],
    effect: impl Fn(&mut Builder) + Copy + Send + Sync + 'static,
) {
    let tests_stencil = name.contains("stencil");
    for &(source, origin) in sources {
        let name = format!("application.fragment.{name}.{source}");
        suite.add(name, (origin.function(), Values), move |b| {
            backdrop(b, tests_stencil);
            origin.prepare(b);
            effect(b);
            b.call(CENTER);
            origin.draw(b);
        });
    }
}

/// The usual blend function and alpha test leave an opaque fragment as it is, and these do not.
fn opaque(suite: &mut Suite) {
    let sources = [&COLOR_VARIANTS[..], &OPAQUE_SOURCES].concat();
    under(suite, "blend_add", &sources, |b| blend(b, gl::ONE, gl::ONE));
    under(suite, "alpha_test_rejects_opaque", &sources, |b| alpha_test(b, gl::LESS, 0.9));
    // An alpha above 1 is clamped before it is tested.
    suite.add("application.fragment.alpha_test_after_clamp", ("glDrawPixels", Values), |b| {
        alpha_test(b, gl::EQUAL, 1.0);
        let pixels = Data::new(Element::Float, [1.0, 0.0, 1.0, 2.0, 1.0, 1.0, 0.0, 0.5]).into();
        b.calls([
            CENTER,
            DrawPixels { width: 2, height: 1, format: gl::RGBA, ty: gl::FLOAT, pixels },
        ]);
    });
}

/// The fragments take what was current when the position was set, and not what is current now.
fn raster_data(suite: &mut Suite) {
    #[rustfmt::skip]
    let changes: [(&str, Setting, Setting); 5] = [
        ("later_color", |b| blend(b, gl::SRC_ALPHA, gl::ONE_MINUS_SRC_ALPHA), |b| color(b, [0.0, 1.0, 0.0, 1.0])),
        ("later_coordinates", |b| texturing(b, FLAT, gl::MODULATE), |b| aim_at(b, FLAT, [11, 6, 0])),
        ("later_texturing", |b| load_texture(b, FLAT, gl::MODULATE), |b| enable(b, gl::TEXTURE_2D)),
        ("later_fog", |_| {}, |b| fog(b, gl::LINEAR)),
        // glWindowPos gives a distance of 0, whatever its depth.
        ("fog_at_window_pos", |b| fog(b, gl::LINEAR), |b| b.call(WindowPos3f { x: 32.0, y: 32.0, z: 0.5 })),
    ];
    for (name, before, after) in changes {
        for (source, origin) in COLOR_SOURCES {
            let name = format!("application.fragment.raster.{name}.{source}");
            suite.add(name, (origin.function(), Values), move |b| {
                backdrop(b, false);
                origin.prepare(b);
                before(b);
                b.call(CENTER);
                after(b);
                origin.draw(b);
            });
        }
    }
}

/// Drivers draw images with a texture, a program and a viewport of their own. Polygons before and
/// after the image show that the application's are put back.
fn afterwards(suite: &mut Suite, sources: &[FragmentSource]) {
    #[rustfmt::skip]
    let states: [(&str, Setting, Option<u32>); 9] = [
        ("texture_1d", |b| texturing(b, LINE, gl::MODULATE), Some(gl::TEXTURE_1D)),
        ("texture_2d", |b| texturing(b, FLAT, gl::MODULATE), Some(gl::TEXTURE_2D)),
        ("texture_3d", |b| texturing(b, VOLUME, gl::MODULATE), Some(gl::TEXTURE_3D)),
        ("texture_rectangle", |b| texturing(b, RECTANGLE, gl::MODULATE), Some(gl::TEXTURE_RECTANGLE)),
        ("texture_left_on", |b| texturing(b, FLAT, gl::MODULATE), None),
        // Only the texture that it overrides shows that the program is in use.
        ("program", |b| { texturing(b, FLAT, gl::REPLACE); b.call(SHADER); }, None),
        ("blend", |b| blend(b, gl::SRC_ALPHA, gl::ONE_MINUS_SRC_ALPHA), None),
        ("viewport", |b| b.call(Viewport { x: 8, y: 16, width: 32, height: 48 }), None),
        ("culling", |b| b.calls([Enable { cap: gl::CULL_FACE }, CullFace { face: gl::FRONT }]), None),
    ];
    for (name, set, switched_off) in states {
        for &(source, origin) in sources {
            let name = format!("application.fragment.afterwards.{name}.{source}");
            suite.add(name, (origin.function(), Values), move |b| {
                origin.prepare(b);
                set(b);
                b.call(rect([4, 52, 20, 60]));
                b.calls(switched_off.map(|cap| Disable { cap }));
                b.call(CENTER);
                origin.draw(b);
                b.calls(switched_off.map(|cap| Enable { cap }));
                b.calls([rect([24, 52, 40, 60]), rect([60, 52, 44, 60])]);
                // The image itself is the subject of other cases.
                enable(b, gl::SCISSOR_TEST);
                b.call(Scissor { x: 0, y: 30, width: 64, height: 20 });
                b.call(Clear { mask: gl::COLOR_BUFFER_BIT });
            });
        }
    }
}

fn index_logic(suite: &mut Suite, op: u32) {
    // Bytes have fast paths of their own, whose faults would hide the operation.
    const INDICES: Pair = (gl::COLOR_INDEX, gl::UNSIGNED_SHORT);
    type Make = fn(&mut Builder) -> Call;
    let sources: [(&str, &str, Make); 3] = [
        ("bitmap", "glBitmap", |b| glyph(b, PATCH, 0)),
        ("copy", "glCopyPixels", |_| copying((0, 0), PATCH, INDICES)),
        ("draw", "glDrawPixels", |b| drawing(b, PATCH, INDICES)),
    ];
    for (source, function, make) in sources {
        let name = format!("application.fragment.index_mode.logic_{}.{source}", word(op));
        suite.add(name, (function, Values), move |b| {
            b.visual = Visual::ColorIndex;
            move_to(b, (0, 0));
            let ground = drawing(b, (32, 20), INDICES);
            b.calls([ground, Indexi { index: 0x5A }]);
            b.calls([Enable { cap: gl::INDEX_LOGIC_OP }, LogicOp { op }]);
            move_to(b, (15, 9));
            let call = make(b);
            b.call(call);
        });
    }
}

/// Each value of each setting.
fn every_setting(suite: &mut Suite) {
    let sources = &COLOR_SOURCES;
    for op in gl::CLEAR..=gl::SET {
        under(suite, &format!("logic_{}", word(op)), sources, move |b| logic(b, op));
        index_logic(suite, op);
    }
    for func in gl::NEVER..=gl::ALWAYS {
        let name = word(func);
        under(suite, &format!("alpha_test_{name}"), sources, move |b| alpha_test(b, func, 0.4));
        under(suite, &format!("stencil_test_{name}"), sources, move |b| {
            stencil_test(b, func, [gl::KEEP; 3])
        });
    }
    for op in STENCIL_OPERATIONS {
        under(suite, &format!("stencil_{}", word(op)), sources, move |b| {
            stencil_test(b, gl::LEQUAL, [op; 3])
        });
    }
    let factors = BLEND_SOURCES.map(|source| (source, gl::ONE_MINUS_SRC_ALPHA));
    for (from, to) in factors.into_iter().chain(BLEND_DESTINATIONS.map(|to| (gl::SRC_ALPHA, to))) {
        let name = format!("blend_{}_and_{}", word(from), word(to));
        under(suite, &name, sources, move |b| blend(b, from, to));
    }
    for mode in FOG_MODES {
        under(suite, &format!("fog_{}", word(mode)), sources, move |b| fog(b, mode));
    }
    let bases = [gl::RGBA, gl::RGB, gl::ALPHA, gl::LUMINANCE, gl::LUMINANCE_ALPHA, gl::INTENSITY];
    for mode in TEXTURE_FUNCTIONS {
        // DECAL is defined for colours alone.
        for &base in &bases[..if mode == gl::DECAL { 2 } else { bases.len() }] {
            let name = format!("texture_{}_{}", word(mode), word(base));
            under(suite, &name, sources, move |b| texturing(b, FLAT.of(base), mode));
        }
    }
}
