//! Probes of the calls that draw, clear and read, and of the state that places and masks pixels.

use super::probe::Probes;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::Encoding;
use pixelproof_oracle::{Data, Element, Sink, gl};

const COLOR: u32 = gl::COLOR_BUFFER_BIT;
const DEPTH: u32 = gl::DEPTH_BUFFER_BIT;
const STENCIL: u32 = gl::STENCIL_BUFFER_BIT;
const BYTES: u32 = gl::UNSIGNED_BYTE;
const COLOR_ENCODINGS: [(u32, u32); 4] =
    [(gl::RGBA, BYTES), (gl::RGBA, gl::FLOAT), (gl::RGBA, gl::UNSIGNED_SHORT), (gl::RGB, BYTES)];
const DEPTH_ENCODINGS: [(u32, u32); 3] = [
    (gl::DEPTH_COMPONENT, gl::UNSIGNED_INT),
    (gl::DEPTH_COMPONENT, gl::FLOAT),
    (gl::DEPTH_COMPONENT, gl::UNSIGNED_SHORT),
];
const STENCIL_ENCODINGS: [(u32, u32); 3] = [
    (gl::STENCIL_INDEX, BYTES),
    (gl::STENCIL_INDEX, gl::UNSIGNED_SHORT),
    (gl::STENCIL_INDEX, gl::UNSIGNED_INT),
];

/// Four by two groups, all different and well inside the range.
pub(super) fn image(format: u32, ty: u32) -> Data {
    let encoding = Encoding::new(format, ty).expect("a plain encoding");
    let (element, is_index) = (encoding.ty.element(), encoding.format.is_index());
    let one = element.range().map_or(1.0, |(_, greatest)| greatest);
    let value = |at: u32| match f64::from(at * 37 % 199 + 24) {
        index if is_index => index,
        level if one == 1.0 => level / 256.0,
        level => (level / 256.0 * one).round(),
    };
    Data::new(element, (0..8 * encoding.format.components.len() as u32).map(value))
}

pub(super) fn draw(format: u32, ty: u32) -> Call {
    DrawPixels { width: 4, height: 2, format, ty, pixels: image(format, ty).into() }
}

pub(super) fn read(format: u32, ty: u32) -> Call {
    ReadPixels { x: 0, y: 0, width: 4, height: 2, format, ty, pixels: Sink::FRESH }
}

/// Reads the corner that the probes of position and masks draw in.
pub(super) fn look() -> Call {
    let (format, ty) = (gl::RGBA, BYTES);
    ReadPixels { x: 0, y: 0, width: 16, height: 16, format, ty, pixels: Sink::FRESH }
}

pub(super) fn clear_value(mask: u32) -> Call {
    match mask {
        COLOR => ClearColor { red: 0.25, green: 0.75, blue: 0.5, alpha: 0.375 },
        DEPTH => ClearDepth { depth: 0.375 },
        _ => ClearStencil { stencil: 5 },
    }
}

pub(super) fn cleared(mask: u32) -> Vec<Call> {
    vec![clear_value(mask), Clear { mask }]
}

/// Window (0, 0) to (8, 4).
pub(super) fn rectangle() -> Call {
    Rectf { x1: -1.0, y1: -1.0, x2: -0.75, y2: -0.875 }
}

fn drawn(format: u32, ty: u32) -> Vec<Call> {
    let tests = [Enable { cap: gl::DEPTH_TEST }, DepthFunc { func: gl::ALWAYS }];
    let tests = tests.into_iter().filter(|_| format == gl::DEPTH_COMPONENT);
    tests.chain([draw(format, ty)]).collect()
}

pub(super) fn then(mut calls: Vec<Call>, more: impl IntoIterator<Item = Call>) -> Vec<Call> {
    calls.extend(more);
    calls
}

/// The ways to give the corner of a buffer some contents.
fn contents(mask: u32, (format, ty): (u32, u32)) -> impl Iterator<Item = Vec<Call>> {
    let painted = vec![Color3f { red: 0.75, green: 0.25, blue: 0.5 }, rectangle()];
    [drawn(format, ty), cleared(mask)].into_iter().chain((mask == COLOR).then_some(painted))
}

fn reads(probes: &mut Probes, mask: u32, encodings: &[(u32, u32)]) {
    for is_offscreen in [false, true] {
        for call in encodings.iter().map(|(format, ty)| read(*format, *ty)) {
            let sources = contents(mask, encodings[0]);
            probes.add_on(is_offscreen, &call, sources.map(|calls| then(calls, [call.clone()])));
        }
    }
}

fn clears(probes: &mut Probes, mask: u32, (format, ty): (u32, u32)) {
    for is_offscreen in [false, true] {
        let clears = [cleared(mask), then(drawn(format, ty), [Clear { mask }])];
        probes.add_on(
            is_offscreen,
            &Clear { mask },
            clears.map(|calls| then(calls, [read(format, ty)])),
        );
    }
    probes.add(&clear_value(mask), [then(cleared(mask), [read(format, ty)])]);
}

fn draws(probes: &mut Probes, encodings: &[(u32, u32)]) {
    let (usual_format, usual_type) = encodings[0];
    for is_offscreen in [false, true] {
        for (format, ty) in encodings.iter().copied() {
            let at_start = then(drawn(format, ty), [read(usual_format, usual_type)]);
            // The initial raster position may be what is wrong.
            let placed = then(vec![RasterPos2f { x: -1.0, y: -1.0 }], at_start.clone());
            probes.add_on(is_offscreen, &draw(format, ty), [at_start, placed]);
        }
    }
}

pub(super) fn color(probes: &mut Probes) {
    reads(probes, COLOR, &COLOR_ENCODINGS);
    // A copy to a texture stands in for a broken read.
    textures(probes, &COLOR_ENCODINGS);
    clears(probes, COLOR, COLOR_ENCODINGS[0]);
    draws(probes, &COLOR_ENCODINGS);
}

pub(super) fn depth_and_stencil_reads(probes: &mut Probes) {
    for (mask, encodings) in [(DEPTH, DEPTH_ENCODINGS), (STENCIL, STENCIL_ENCODINGS)] {
        reads(probes, mask, &encodings);
        clears(probes, mask, encodings[0]);
    }
    let all = Clear { mask: COLOR | DEPTH | STENCIL };
    let reads = [COLOR_ENCODINGS[0], DEPTH_ENCODINGS[0], STENCIL_ENCODINGS[0]]
        .map(|(format, ty)| read(format, ty));
    let calls = then([COLOR, DEPTH, STENCIL].map(clear_value).into(), [all.clone()]);
    for is_offscreen in [false, true] {
        probes.add_on(is_offscreen, &all, [then(calls.clone(), reads.clone())]);
    }
}

pub(super) fn depth_and_stencil_draws(probes: &mut Probes) {
    draws(probes, &DEPTH_ENCODINGS);
    draws(probes, &STENCIL_ENCODINGS);
    textures(probes, &DEPTH_ENCODINGS);
}

fn primitives(probes: &mut Probes) {
    let corners = [(-1, -1), (0, -1), (0, 0), (-1, 0)];
    let quad = |vertex: fn(i32, i32) -> Call| {
        let vertices = corners.map(|(x, y)| vertex(x, y));
        then(then(vec![Begin { mode: gl::QUADS }], vertices), [End {}, look()])
    };
    let quads =
        [quad(|x, y| Vertex2f { x: x as f32, y: y as f32 }), quad(|x, y| Vertex2i { x, y })];
    probes.add(&quads[0][0], quads.clone());
    quads.into_iter().for_each(|calls| probes.add(&calls[1].clone(), [calls]));
    for call in [rectangle(), Recti { x1: -1, y1: -1, x2: 0, y2: 0 }] {
        probes.add(&call, [vec![call.clone(), look()]]);
    }
    let colors = [
        Color4f { red: 0.25, green: 0.5, blue: 0.75, alpha: 0.375 },
        Color3f { red: 0.5, green: 0.75, blue: 0.25 },
        Color4ub { red: 255, green: 0, blue: 255, alpha: 0 },
        Color3ub { red: 0, green: 255, blue: 0 },
    ];
    for call in colors {
        probes.add(&call, [vec![call.clone(), rectangle(), look()]]);
    }
}

pub(super) fn rendering_state(probes: &mut Probes) {
    primitives(probes);
    // Each leads to window (8, 4), but for the integers, which can name only the middle.
    let positions = [
        RasterPos2f { x: -0.75, y: -0.875 },
        RasterPos3f { x: -0.75, y: -0.875, z: -1.0 },
        WindowPos2f { x: 8.0, y: 4.0 },
        WindowPos2i { x: 8, y: 4 },
        RasterPos2i { x: 0, y: 0 },
    ];
    for call in positions {
        let (format, ty) = (gl::RGBA, BYTES);
        let wide =
            ReadPixels { x: 0, y: 0, width: 64, height: 64, format, ty, pixels: Sink::FRESH };
        probes.add(&call, [vec![call.clone(), draw(format, ty), wide]]);
    }
    let (bitmap, origin) = (Data::new(Element::Ubyte, [0xB2]).into(), -0.5);
    let bitmap = Bitmap {
        width: 8,
        height: 1,
        xorig: origin,
        yorig: origin,
        xmove: 0.0,
        ymove: 0.0,
        bitmap,
    };
    let copy = CopyPixels { x: 0, y: 0, width: 4, height: 2, buffer: gl::COLOR };
    let placed = |call: &Call| [RasterPos2f { x: -0.75, y: -0.875 }, call.clone(), look()];
    probes.add(&bitmap, [placed(&bitmap).into()]);
    probes.add(&copy, [then(drawn(gl::RGBA, BYTES), placed(&copy))]);
    let (depths, stencils) =
        (read(gl::DEPTH_COMPONENT, gl::UNSIGNED_INT), read(gl::STENCIL_INDEX, BYTES));
    let effects = [
        (
            Scissor { x: 2, y: 1, width: 5, height: 3 },
            then(then(vec![Enable { cap: gl::SCISSOR_TEST }], cleared(COLOR)), [look()]),
        ),
        (ColorMask { red: 1, green: 0, blue: 1, alpha: 1 }, then(cleared(COLOR), [look()])),
        (DepthMask { flag: 0 }, then(cleared(DEPTH), [depths])),
        (StencilMask { mask: 1 }, then(cleared(STENCIL), [stencils])),
        (DepthFunc { func: gl::NEVER }, vec![Enable { cap: gl::DEPTH_TEST }, rectangle(), look()]),
    ];
    for (call, effect) in effects {
        probes.add(&call, [then(vec![call.clone()], effect)]);
    }
}

pub(super) fn texture(target: u32, format: u32, ty: u32) -> Call {
    let is_depth = format == gl::DEPTH_COMPONENT;
    let internal_format = if is_depth { format } else { gl::RGBA8 };
    let (level, border, pixels) = (0, 0, image(format, ty).into());
    match target {
        gl::TEXTURE_1D => {
            TexImage1D { target, level, internal_format, width: 8, border, format, ty, pixels }
        }
        _ => TexImage2D {
            target,
            level,
            internal_format,
            width: 4,
            height: 2,
            border,
            format,
            ty,
            pixels,
        },
    }
}

pub(super) fn texels(target: u32, format: u32, ty: u32) -> Call {
    GetTexImage { target, level: 0, format, ty, pixels: Sink::FRESH }
}

/// The calls on a texture object, as cases make them, and then on the default texture.
fn on_textures(target: u32, witnesses: &[Vec<Call>]) -> Vec<Vec<Call>> {
    let bound = |calls: &Vec<Call>| then(vec![BindTexture { target, texture: 1 }], calls.clone());
    witnesses.iter().map(bound).chain(witnesses.first().cloned()).collect()
}

fn textures(probes: &mut Probes, encodings: &[(u32, u32)]) {
    let ((format, ty), target) = (encodings[0], gl::TEXTURE_2D);
    let internal_format = if format == gl::RGBA { gl::RGBA8 } else { format };
    let copy = CopyTexImage2D {
        target,
        level: 0,
        internal_format,
        x: 0,
        y: 0,
        width: 4,
        height: 2,
        border: 0,
    };
    let copied = then(drawn(format, ty), [copy.clone()]);
    let sources =
        [vec![texture(target, format, ty)], vec![texture(target, format, encodings[1].1)], copied];
    for call in encodings.iter().map(|(format, ty)| texels(target, *format, *ty)) {
        let witnesses = sources.clone().map(|calls| then(calls, [call.clone()]));
        probes.add(&call, on_textures(target, &witnesses));
    }
    for target in [gl::TEXTURE_2D, gl::TEXTURE_1D] {
        for call in encodings.iter().map(|(format, ty)| texture(target, *format, *ty)) {
            probes
                .add(&call, on_textures(target, &[vec![call.clone(), texels(target, format, ty)]]));
        }
    }
    if format == gl::RGBA {
        let seen = |calls: Vec<Call>| then(calls, [copy.clone(), texels(target, format, ty)]);
        probes.add(
            &copy,
            on_textures(target, &Vec::from_iter(contents(COLOR, encodings[0]).map(seen))),
        );
    }
}
