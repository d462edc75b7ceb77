//! Other ways to set and query state.

use crate::helpers::scene::Scene;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::PixelMap;
use pixelproof_oracle::{Data, Element, Sink, Source, gl};

fn whole(value: f32) -> Option<i32> {
    Some(value as i32).filter(|integer| *integer as f32 == value)
}

fn exact(value: i32) -> Option<f32> {
    Some(value as f32).filter(|float| f64::from(*float) == f64::from(value))
}

fn queries(pname: u32) -> Vec<Call> {
    let (values, name) = (Sink::FRESH, gl::name(pname).unwrap_or_default());
    let has_fraction = ["_SCALE", "_BIAS", "ZOOM_"].iter().any(|part| name.contains(part));
    let is_flag = ["SWAP_BYTES", "LSB_FIRST", "GL_MAP_"].iter().any(|part| name.contains(part));
    let mut calls = vec![GetFloatv { pname, values }, GetDoublev { pname, values }];
    calls.extend((!has_fraction).then_some(GetIntegerv { pname, values }));
    calls.extend(is_flag.then_some(GetBooleanv { pname, values }));
    calls
}

fn tables(map: u32, size: i32, data: &Data) -> Vec<Call> {
    let holds_indices = PixelMap::from_gl(map).is_some_and(PixelMap::holds_indices);
    let one = |element: Element| element.range().filter(|_| !holds_indices).map_or(1.0, |it| it.1);
    let converted = |element: Element| {
        let levels = data.values().map(|value| value / one(data.element()) * one(element));
        let entry = |level: f64| match element.range() {
            Some((least, greatest)) => level.round().clamp(least, greatest),
            None => level,
        };
        Source::from(Data::new(element, levels.map(entry)))
    };
    vec![
        PixelMapfv { map, size, values: converted(Element::Float) },
        PixelMapuiv { map, size, values: converted(Element::Uint) },
        PixelMapusv { map, size, values: converted(Element::Ushort) },
    ]
}

fn colors([red, green, blue, alpha]: [f32; 4]) -> Vec<Call> {
    let bytes = [red, green, blue, alpha].map(|level| (255.0 * level).round() as u8);
    let floats = [Color4f { red, green, blue, alpha }, Color3f { red, green, blue }];
    let ([with_alpha, without], [red, green, blue, alpha]) = (floats, bytes);
    // Those that drop alpha come last.
    vec![with_alpha, Color4ub { red, green, blue, alpha }, without, Color3ub { red, green, blue }]
}

/// The same call in the function's other types.
pub(super) fn other_forms(call: &Call) -> Vec<Call> {
    let values = Sink::FRESH;
    let level = |byte: u8| f32::from(byte) / 255.0;
    match *call {
        GetBooleanv { pname, .. }
        | GetIntegerv { pname, .. }
        | GetFloatv { pname, .. }
        | GetDoublev { pname, .. } => queries(pname),
        IsEnabled { cap: pname } => {
            [GetBooleanv { pname, values }].into_iter().chain(queries(pname)).collect()
        }
        GetPixelMapfv { map, values }
        | GetPixelMapuiv { map, values }
        | GetPixelMapusv { map, values } => vec![
            GetPixelMapfv { map, values },
            GetPixelMapusv { map, values },
            GetPixelMapuiv { map, values },
        ],
        PixelMapfv { map, size, values: Source::Client(ref data) }
        | PixelMapuiv { map, size, values: Source::Client(ref data) }
        | PixelMapusv { map, size, values: Source::Client(ref data) } => tables(map, size, data),
        GetPolygonStipple { mask } => {
            let buf_size = i32::MAX;
            vec![GetnPolygonStippleARB { buf_size, mask }, GetnPolygonStipple { buf_size, mask }]
        }
        PixelStorei { pname, param } => {
            Vec::from_iter(exact(param).map(|param| PixelStoref { pname, param }))
        }
        PixelStoref { pname, param } => vec![PixelStorei { pname, param: param.round() as i32 }],
        PixelTransferi { pname, param } => {
            Vec::from_iter(exact(param).map(|param| PixelTransferf { pname, param }))
        }
        PixelTransferf { pname, param } => {
            Vec::from_iter(whole(param).map(|param| PixelTransferi { pname, param }))
        }
        Color3f { red, green, blue } => colors([red, green, blue, 1.0]),
        Color4f { red, green, blue, alpha } => colors([red, green, blue, alpha]),
        Color3ub { red, green, blue } => colors([red, green, blue, 255].map(level)),
        Color4ub { red, green, blue, alpha } => colors([red, green, blue, alpha].map(level)),
        Vertex2i { x, y } => vec![Vertex2f { x: x as f32, y: y as f32 }],
        Vertex2f { x, y } => Vec::from_iter(whole(x).zip(whole(y)).map(|(x, y)| Vertex2i { x, y })),
        _ => Vec::new(),
    }
}

/// Other ways to the same raster position.
pub(super) fn other_positions(call: &Call, scene: &Scene) -> Vec<Vec<Call>> {
    let z = match *call {
        RasterPos2f { .. } | RasterPos2i { .. } => 0.0,
        RasterPos3f { z, .. } => z,
        WindowPos2f { .. } | WindowPos2i { .. } => -1.0,
        WindowPos3f { z, .. } => 2.0 * z.clamp(0.0, 1.0) - 1.0,
        _ => return Vec::new(),
    };
    let mut after = scene.clone();
    after.follow(call);
    let ([xmove, ymove], [x, y]) = (after.raster, scene.to_device(after.raster));
    let bitmap = Source::Offset(0);
    let step = Bitmap { width: 0, height: 0, xorig: 0.0, yorig: 0.0, xmove, ymove, bitmap };
    let from_corner = [RasterPos3f { x: -1.0, y: -1.0, z }, RasterPos2i { x: -1, y: -1 }]
        .map(|corner| vec![corner, step.clone()]);
    let in_device = [vec![RasterPos3f { x, y, z }], vec![RasterPos2f { x, y }]];
    let in_window = vec![WindowPos2f { x: xmove, y: ymove }];
    // Outside the window glRasterPos makes the position invalid, and the others keep it valid.
    let is_inside = x.abs() <= 1.0 && y.abs() <= 1.0;
    let is_window_position =
        matches!(call, WindowPos2f { .. } | WindowPos2i { .. } | WindowPos3f { .. });
    let mut ways = Vec::new();
    if is_inside || !is_window_position {
        ways.extend(in_device);
    }
    if is_inside || is_window_position {
        ways.extend([in_window].into_iter().chain(from_corner));
    }
    // A way that keeps the depth comes before one that does not.
    let depth = |way: &Vec<Call>| match way[0] {
        RasterPos3f { z, .. } => z,
        WindowPos2f { .. } => -1.0,
        _ => 0.0,
    };
    ways.sort_by_key(|way| depth(way) != z);
    ways
}
