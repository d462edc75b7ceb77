//! `application.polygon.*`: the stipple on any polygon, in a window whose height is no multiple of 32.

use super::parts::effects::{COMMON_EFFECTS, RARER_EFFECTS, SHADER, texturing};
use super::parts::scenery::*;
use super::parts::shapes::{SHAPES, STRIP, Shape, TRIANGLE};
use super::parts::sources::{INK, backdrop};
use super::parts::textures::FLAT;
use crate::model::placements::Setting;
use crate::model::routes::RUN;
use crate::recipe::builder::Builder;
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

const GREEN: [f32; 4] = [0.0, 1.0, 0.0, 1.0];

fn stippled(suite: &mut Suite, name: String, draw: impl Fn(&mut Builder) + Send + Sync + 'static) {
    suite.add(format!("application.polygon.{name}"), ("glPolygonStipple", Values), move |b| {
        open_window(b, SMALL_WINDOW);
        start_stipple(b);
        draw(b);
    });
}

pub fn add(suite: &mut Suite) {
    for shape in SHAPES {
        uses(suite, shape);
    }
    faces(suite, TRIANGLE);
    faces(suite, STRIP);
    effects(suite, &COMMON_EFFECTS);
    changes(suite);
    outlines(suite);
    unstippled(suite);
    suite.thorough(|suite| {
        SHAPES.into_iter().for_each(|shape| faces(suite, shape));
        effects(suite, &RARER_EFFECTS);
    });
}

fn uses(suite: &mut Suite, shape: Shape) {
    type Use = fn(&mut Builder, Shape);
    let uses: [(&str, Use); 9] = [
        ("front", |b, shape| shape.draw(b)),
        ("back", |b, shape| shape.draw_mirrored(b)),
        ("fbo", |b, shape| {
            b.offscreen(true);
            viewport(b, USUAL_SIZE);
            shape.draw(b);
        }),
        ("shader", |b, shape| {
            b.call(SHADER);
            shape.draw(b);
        }),
        ("list", |b, shape| {
            b.call(NewList { list: 1, mode: gl::COMPILE });
            shape.draw(b);
            b.calls([EndList {}, RUN]);
        }),
        // The pattern is fixed to the window, and not to the viewport.
        ("viewport", |b, shape| {
            b.call(Viewport { x: 13, y: 6, width: 70, height: 59 });
            shape.draw(b);
        }),
        ("depth", |b, shape| {
            enable(b, gl::DEPTH_TEST);
            shape.draw_sloping(b, [0.25, -0.125]);
        }),
        // What lies behind shows through the holes, since they leave the depth as it was.
        ("screen_door", |b, shape| {
            enable(b, gl::DEPTH_TEST);
            shape.draw_with(b, |[x, y]| [x, y, -0.5]);
            b.call(Disable { cap: gl::POLYGON_STIPPLE });
            color(b, GREEN);
            b.call(FILL);
        }),
        ("near_and_far", |b, shape| shape.draw_sloping(b, [1.5, 0.5])),
    ];
    for (name, draw) in uses {
        stippled(suite, format!("{name}.{}", shape.name), move |b| draw(b, shape));
    }
}

fn faces(suite: &mut Suite, shape: Shape) {
    for face in [gl::FRONT, gl::BACK, gl::FRONT_AND_BACK] {
        for (mode, offscreen) in [(gl::CCW, false), (gl::CW, false), (gl::CCW, true)] {
            let framebuffer = if offscreen { "fbo" } else { "window" };
            let name = format!("cull_{}.{}.{}.{framebuffer}", word(face), word(mode), shape.name);
            stippled(suite, name, move |b| {
                b.offscreen(offscreen);
                b.calls([Enable { cap: gl::CULL_FACE }, CullFace { face }, FrontFace { mode }]);
                shape.draw(b);
                color(b, GREEN);
                shape.draw_mirrored(b);
            });
        }
    }
}

/// What the other cases take for granted.
fn unstippled(suite: &mut Suite) {
    #[rustfmt::skip]
    let drawings: [(&str, &str, Setting); 3] = [
        ("coverage", "glVertex3f", |b| STRIP.draw(b)),
        ("depth", "glVertex3f", |b| { b.write_depth(); STRIP.draw_sloping(b, [0.25, -0.125]); }),
        ("facing", "glFrontFace", |b| { b.calls([Enable { cap: gl::CULL_FACE }, FrontFace { mode: gl::CW }]); STRIP.draw_mirrored(b); }),
    ];
    for (name, function, draw) in drawings {
        suite.add(format!("application.polygon.plain.{name}"), (function, Values), move |b| {
            open_window(b, SMALL_WINDOW);
            draw(b);
        });
    }
}

/// One face is filled and stippled, while the other is an outline and is not.
fn outlines(suite: &mut Suite) {
    for face in [gl::FRONT, gl::BACK] {
        for mode in [gl::LINE, gl::POINT] {
            stippled(suite, format!("{}_as_{}", word(face), word(mode)), move |b| {
                viewport(b, USUAL_SIZE);
                b.call(PolygonMode { face, mode });
                for corners in [[[2.5, 3.5], [28.5, 60.5]], [[61.5, 3.5], [33.5, 60.5]]] {
                    let [[x1, y1], [x2, y2]] = corners.map(|corner| device(b, corner));
                    b.call(Rectf { x1, y1, x2, y2 });
                }
            });
        }
    }
}

/// Drivers stipple with a texture and a shader of their own, beside the application's.
fn effects(suite: &mut Suite, effects: &[(&'static str, Setting)]) {
    for &(name, effect) in effects {
        stippled(suite, format!("under.{name}"), move |b| {
            backdrop(b, name.contains("stencil"));
            color(b, INK);
            effect(b);
            // Near the axis, the ways to measure the distance for fog differ little.
            let scale = if name.contains("fog") { 0.125 } else { 1.0 };
            TRIANGLE.draw_with(b, |[x, y]| [scale * x, scale * y, -0.25]);
        });
    }
}

/// The state changes between two polygons, which a driver may have gathered into one batch.
fn changes(suite: &mut Suite) {
    #[rustfmt::skip]
    let changes: [(&str, Setting, Setting); 8] = [
        ("pattern", |_| {}, |b| b.stipple()),
        ("pattern_under_shader", |b| b.call(SHADER), |b| b.stipple()),
        ("off_under_shader", |b| b.call(SHADER), |b| b.call(Disable { cap: gl::POLYGON_STIPPLE })),
        ("on_under_shader", |b| b.calls([SHADER, Disable { cap: gl::POLYGON_STIPPLE }]), |b| enable(b, gl::POLYGON_STIPPLE)),
        ("shader_on", |_| {}, |b| b.call(SHADER)),
        ("shader_off", |b| b.call(SHADER), |b| b.call(UseProgram { program: 0 })),
        ("texture_on", |_| {}, |b| texturing(b, FLAT, gl::MODULATE)),
        ("off_under_texture", |b| texturing(b, FLAT, gl::MODULATE), |b| b.call(Disable { cap: gl::POLYGON_STIPPLE })),
    ];
    for (name, before, between) in changes {
        stippled(suite, format!("change.{name}"), move |b| {
            before(b);
            TRIANGLE.draw(b);
            between(b);
            color(b, GREEN);
            TRIANGLE.draw_mirrored(b);
        });
    }
    stippled(suite, "flat_shading".into(), |b| {
        b.calls([ShadeModel { mode: gl::FLAT }, Begin { mode: STRIP.mode }]);
        for (at, &[x, y]) in STRIP.corners.iter().enumerate() {
            let [red, green, blue] = [1, 2, 4].map(|bit| f32::from((at + 1) & bit != 0));
            b.calls([Color3f { red, green, blue }, Vertex2f { x, y }]);
        }
        b.call(End {});
    });
    stippled(suite, "intersecting".into(), |b| {
        enable(b, gl::DEPTH_TEST);
        STRIP.draw_sloping(b, [0.5, 0.0]);
        b.stipple();
        color(b, GREEN);
        TRIANGLE.draw_sloping(b, [-0.5, 0.25]);
    });
}
