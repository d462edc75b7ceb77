//! The moves that use pixels and the stipple as applications do.

use super::player::{BUFFER_TARGETS, Player};
use crate::cases::application::parts::effects::*;
use crate::cases::application::parts::pictures::*;
use crate::cases::application::parts::scenery::*;
use crate::cases::application::parts::shapes::SHAPES;
use crate::cases::application::parts::sources::*;
use crate::cases::application::parts::textures::*;
use crate::cases::application::parts::ways::Way::{self, *};
use crate::model::placements::raster_outside;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::Window;
use pixelproof_oracle::{Profile, gl};
use quickcheck::Gen;

const WAYS: [Way; 12] = [
    Plain,
    Plain,
    Tight,
    Pitched,
    Sliced,
    Buffer,
    PitchedBuffer,
    SlicedBuffer,
    List,
    SlicedList,
    Mapped,
    Scaled,
];
const PAIRS: [Pair; 11] = [
    RGBA,
    RGBA,
    RGB,
    BGRA,
    LUMINANCE,
    FLOATS,
    HALVES,
    DEPTHS,
    STENCILS,
    DEPTH_STENCILS,
    FLOAT_DEPTH_STENCILS,
];

/// A window other than the plain one, if the driver has it, and the calls that begin a sequence
/// there. They leave the viewport that all moves expect.
pub fn unusual_window(dice: &mut Gen, profile: &Profile) -> Option<(Window, Vec<Call>)> {
    let sized = |(width, height)| Window { width, height, ..Window::default() };
    let windows = [
        sized(SMALL_WINDOW),
        sized((261, 67)),
        Window { samples: 4, ..sized(SMALL_WINDOW) },
        Window { is_double_buffered: true, ..Window::default() },
    ];
    let window = *dice.choose(&windows)?;
    profile.provides_window(window).ok()?;
    // A script has a front buffer only if it names one.
    let calls = match window.is_double_buffered {
        true => [gl::FRONT, gl::BACK].map(|buffer| ReadBuffer { buffer }).to_vec(),
        false => vec![Viewport { x: 0, y: 0, width: USUAL_SIZE.0, height: USUAL_SIZE.1 }],
    };
    Some((window, calls))
}

pub fn play(p: &mut Player) {
    match p.between(0, 13) {
        0..=2 => fragments(p),
        3 | 4 => polygon(p),
        5..=7 => texture(p),
        8 => attached(p),
        9 => color_buffers(p),
        10 => mapped_read(p),
        11 => overlapping_copy(p),
        12 => large_image(p),
        _ => effect(p),
    }
    if p.b.has_call("glBindBuffer") {
        p.b.calls(BUFFER_TARGETS.map(|target| BindBuffer { target, buffer: 0 }));
    }
}

fn effect(p: &mut Player) {
    let func = gl::NEVER + p.between(0, 7) as u32;
    match p.between(0, 10) {
        0 => {
            let (source, destination) = (p.pick(&BLEND_SOURCES), p.pick(&BLEND_DESTINATIONS));
            blend(&mut p.b, source, destination);
        }
        1 => {
            let op = gl::CLEAR + p.between(0, 15) as u32;
            logic(&mut p.b, op);
        }
        2 => {
            let reference = p.pick(&[0.0, 0.4, 0.75]);
            alpha_test(&mut p.b, func, reference);
        }
        3 => {
            let operations = [(); 3].map(|()| p.pick(&STENCIL_OPERATIONS));
            stencil_test(&mut p.b, func, operations);
        }
        4 => {
            let mode = p.pick(&FOG_MODES);
            fog(&mut p.b, mode);
        }
        5..=7 => {
            let base = p.pick(&[gl::RGBA, gl::RGBA, gl::RGB, gl::ALPHA, gl::INTENSITY]);
            let texture = p.pick(&[FLAT, LINE, VOLUME, VOLUME, RECTANGLE]).of(base);
            let mode = p.pick(&TEXTURE_FUNCTIONS);
            texturing(&mut p.b, texture, mode);
            let (target, pname) = (texture.binding(), gl::TEXTURE_MAG_FILTER);
            let param = p.pick(&[gl::NEAREST, gl::LINEAR]) as f32;
            let environment = TexEnvf {
                target: gl::TEXTURE_ENV,
                pname: gl::TEXTURE_ENV_MODE,
                param: mode as f32,
            };
            let call = p.pick(&[TexParameterf { target, pname, param }, environment]);
            p.b.call(call);
        }
        8 => p.b.call(SHADER),
        _ => p.pick(&[&COMMON_EFFECTS[..], &RARER_EFFECTS].concat()).1(&mut p.b),
    }
}

/// Draws under one or two effects, which mostly end with the move.
fn under_effects(p: &mut Player, draw: impl FnOnce(&mut Player)) {
    let is_undone = !p.one_in(4);
    p.b.calls(is_undone.then_some(PushAttrib { mask: gl::ENABLE_BIT }));
    (0..p.between(1, 2)).for_each(|_| effect(p));
    draw(p);
    if is_undone {
        p.b.call(PopAttrib {});
        if p.b.has_call("glUseProgram") {
            p.b.call(UseProgram { program: 0 });
        }
    }
}

fn any_source(p: &mut Player) -> Origin {
    let rarer = [&COLOR_VARIANTS[..], &OTHER_SOURCES, &RARE_SOURCES].concat();
    let is_common = p.one_in(2);
    p.pick(if is_common { &COLOR_SOURCES } else { &rarer }).1
}

fn fragments(p: &mut Player) {
    let (origin, with_depth_and_stencil) = (any_source(p), p.one_in(3));
    backdrop(&mut p.b, with_depth_and_stencil);
    origin.prepare(&mut p.b);
    under_effects(p, |p| {
        let position = p.pick(&[CENTER, WindowPos3f { x: 33.0, y: 32.0, z: 0.75 }]);
        p.b.call(position);
        origin.draw(&mut p.b);
        if p.one_in(3) {
            p.b.call(Rectf { x1: -0.5, y1: 0.5, x2: 0.0, y2: 0.75 });
        }
    });
}

fn polygon(p: &mut Player) {
    start_stipple(&mut p.b);
    let (face, winding) = (p.pick(&[gl::FRONT, gl::BACK]), p.pick(&[gl::CW, gl::CCW]));
    let states = [
        Enable { cap: gl::CULL_FACE },
        Enable { cap: gl::DEPTH_TEST },
        CullFace { face },
        FrontFace { mode: winding },
        ShadeModel { mode: gl::FLAT },
    ];
    for state in states {
        if p.one_in(3) {
            p.b.call(state);
        }
    }
    let (shape, mirror) = (p.pick(&SHAPES), p.pick(&[1.0, -1.0]));
    let [across, up] = [(); 2].map(|()| p.pick(&[0.0, 0.0, 0.25, -0.125]));
    let draw = |p: &mut Player| {
        shape.draw_with(&mut p.b, |[x, y]| [mirror * x, y, across * x + up * y]);
    };
    if p.one_in(2) { under_effects(p, draw) } else { draw(p) }
}

fn texture(p: &mut Player) {
    let face = Texture { target: p.pick(&FACES.collect::<Vec<u32>>()), ..CUBE };
    let mut texture = p.pick(&[VOLUME, VOLUME, VOLUME, face, RECTANGLE, FLAT, LINE]);
    if p.one_in(8) {
        texture = texture.bordered();
    }
    let pair = p.pick(&[&PAIRS[..], &[INDICES]].concat());
    texture = texture.of(p.pick(match pair.0 {
        gl::DEPTH_COMPONENT => &[gl::DEPTH_COMPONENT24, gl::DEPTH_COMPONENT32F],
        gl::DEPTH_STENCIL => &[gl::DEPTH24_STENCIL8, gl::DEPTH32F_STENCIL8],
        _ => &[gl::RGBA8, gl::RGBA8, gl::RGB8, gl::RGBA16F, gl::RGB32F],
    }));
    let (copy, copy_part) = (Access::Copy(COPIED_FROM), Access::CopyPart(COPIED_FROM));
    let access = p.pick(&[Access::Image, Access::SubImage, Access::Query, copy, copy_part]);
    if access == copy || access == copy_part {
        paint(&mut p.b, COPIED_FROM, (18, 10), pair);
    }
    let way = p.pick(&WAYS);
    access.make(&mut p.b, texture, pair, way);
}

fn attached(p: &mut Player) {
    let texture = p.pick(&[FLAT.sized((32, 16)), CUBE.sized((16, 16)), RECTANGLE.sized((37, 19))]);
    let (framebuffer, way) = (p.pick(&[2, 3]), p.pick(&WAYS));
    texture.define(&mut p.b);
    texture.attach(&mut p.b, framebuffer);
    p.b.call(CheckFramebufferStatus { target: gl::FRAMEBUFFER });
    match p.between(0, 3) {
        0 => {
            start_stipple(&mut p.b);
            p.b.call(FILL);
        }
        1 => {
            move_to(&mut p.b, (3, 9));
            p.pick(&COLOR_SOURCES).1.draw(&mut p.b);
        }
        2 => Access::CopyPart((0, 1)).make(&mut p.b, Texture { name: 6, ..FLAT }, RGBA, way),
        _ => {
            p.b.call(BindFramebuffer { target: gl::DRAW_FRAMEBUFFER, framebuffer: 0 });
            p.b.call(copying(COPIED_FROM, PATCH, RGBA));
        }
    }
    let next = p.pick(&[0, 0, 1]);
    p.b.call(bind(next));
    viewport(&mut p.b, USUAL_SIZE);
}

fn color_buffers(p: &mut Player) {
    let buffers: &[u32] = match p.b.window.is_double_buffered {
        true => &[gl::FRONT, gl::FRONT, gl::BACK, gl::FRONT_AND_BACK],
        false => &[gl::BACK, gl::NONE],
    };
    let (draw, read, origin) = (p.pick(buffers), p.pick(buffers), p.pick(&COLOR_SOURCES).1);
    origin.prepare(&mut p.b);
    p.b.calls([DrawBuffer { buffer: draw }, ReadBuffer { buffer: read }, CENTER]);
    origin.draw(&mut p.b);
    if draw == gl::NONE {
        p.b.call(DrawBuffer { buffer: gl::BACK });
    }
    // What a swap leaves behind is undefined, and would keep later moves from being judged.
    if p.one_in(2) {
        let mask = gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT;
        p.b.calls([SwapBuffers {}, DrawBuffer { buffer: gl::BACK }, Clear { mask }]);
    }
}

fn mapped_read(p: &mut Player) {
    let (pair, way) = (p.pick(&PAIRS), p.pick(&[Buffer, PitchedBuffer]));
    paint(&mut p.b, COPIED_FROM, PATCH, pair);
    // Rows then share memory, unless the way sets a length of its own.
    if p.one_in(4) {
        p.b.store(gl::PACK_ROW_LENGTH, PATCH.0 - 3);
    }
    way.take(&mut p.b, [PATCH.0, PATCH.1, 0], pair, reading(COPIED_FROM, PATCH, pair));
    if p.one_in(2) {
        paint(&mut p.b, COPIED_FROM, PATCH, pair);
    }
    let (target, access) = (gl::PIXEL_PACK_BUFFER, p.pick(&[gl::READ_ONLY, gl::READ_WRITE]));
    p.b.calls([MapBuffer { target, access }, UnmapBuffer { target }]);
}

fn overlapping_copy(p: &mut Player) {
    let (pair, corner) = (p.pick(&[RGBA, RGBA, DEPTHS, STENCILS, DEPTH_STENCILS]), (24, 21));
    let [x, y] = [(); 2].map(|()| p.pick(&[1, 1, -1, 2, -2]));
    let [across, up] = [(); 2].map(|()| p.between(-4, 4));
    paint(&mut p.b, corner, PATCH, pair);
    move_to(&mut p.b, (corner.0 + across - PATCH.0 * x.min(0), corner.1 + up - PATCH.1 * y.min(0)));
    p.b.call(PixelZoom { x: x as f32, y: y as f32 });
    p.b.calls([copying(corner, PATCH, pair), PixelZoom { x: 1.0, y: 1.0 }]);
}

/// A strip that is longer than the window, of which the end shows.
fn large_image(p: &mut Player) {
    let (long, short) = (p.pick(&[256, 1024, 2048]) + p.between(-1, 3), p.between(1, 3));
    let (size, corner) = match p.one_in(2) {
        true => ((long, short), (40 - long, 9)),
        false => ((short, long), (9, 40 - long)),
    };
    let (pair, way) = (p.pick(&[RGBA, RGB, LUMINANCE, STENCILS, BITS]), p.pick(&WAYS));
    raster_outside(&mut p.b, corner.0, corner.1);
    way.give(&mut p.b, [size.0, size.1, 0], pair, |b| match pair {
        BITS => glyph(b, size, 0),
        _ => drawing(b, size, pair),
    });
    move_to(&mut p.b, (9, 5));
}
