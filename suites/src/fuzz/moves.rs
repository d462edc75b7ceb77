//! The moves that a generated sequence is made of.

use super::player::{BUFFER_TARGETS, Player};
use super::{application_moves, frontier};
use crate::model::consumer::Consumer;
use crate::model::image_path::{GROUPS, Path, plain};
use crate::model::store_layouts::image_modes;
use crate::model::transfer_presets::{PRESETS, base};
use crate::recipe::builder::{Levels, OUT, ndc, rect};
use crate::recipe::map_type::MapType;
use crate::recipe::state_names::{
    INITIAL_MODES, PACK_MODES, QUERIES, TRANSFER_SETTINGS, UNPACK_MODES,
};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::{Arg, Encoding, Format, Group, InternalFormat, PixelMap, Type};
use pixelproof_oracle::{Data, Element, Sink, gl};

pub fn play(p: &mut Player) {
    match p.between(0, 28) {
        0..=6 => image(p),
        7 | 8 => map(p),
        9 | 10 => store_mode(p),
        11 | 12 => transfer_mode(p),
        13 => stipple(p),
        14 | 15 => geometry(p),
        16 => bitmap(p),
        17 | 18 => render_state(p),
        19 => stack(p),
        20 => query(p),
        21 => objects(p),
        22 | 23 => frontier::play(p),
        24..=26 => application_moves::play(p),
        _ => p.b.calls(p.last.clone()),
    }
}

fn any_encoding(p: &mut Player, group: Group) -> Encoding {
    let formats: Vec<Format> =
        Format::ALL.iter().copied().filter(|format| format.group == group).collect();
    let format = p.pick(&formats);
    let types: Vec<Type> = Type::ALL.iter().copied().filter(|ty| ty.matches(format)).collect();
    if p.one_in(3) { plain(group) } else { Encoding { format, ty: p.pick(&types) } }
}

fn image(p: &mut Player) {
    let consumer = if p.one_in(2) {
        p.pick(&[Consumer::Draw, Consumer::Read, Consumer::Copy])
    } else {
        p.pick(&Consumer::FLAT)
    };
    let group = if p.one_in(3) { Group::Color } else { p.pick(&GROUPS) };
    let mut path = Path::new(consumer, any_encoding(p, group), false);
    path.levels =
        p.pick(&[Levels::Any, Levels::Any, Levels::Wide, Levels::Steps(4), Levels::Fractions]);
    if p.one_in(2) {
        path = path.sized(p.pick(&[1, 2, 3, 4, 8, 17]), p.pick(&[1, 2, 4]));
    }
    if p.one_in(3) {
        let formats = InternalFormat::ALL
            .iter()
            .filter(|format| format.is_depth() == (group == Group::Depth));
        path.internal_format = p.pick(&formats.map(|format| format.gl).collect::<Vec<u32>>());
    }
    if !p.one_in(4) {
        path.prepare(&mut p.b);
    }
    if p.one_in(2) {
        let presets: Vec<_> =
            PRESETS.iter().copied().filter(|preset| preset.group == group).collect();
        p.pick(&presets).apply(&mut p.b, &path);
    } else {
        base(group).set_maps(&mut p.b);
    }
    if p.one_in(4) {
        store_mode(p);
    }
    let call = path.call(&mut p.b);
    p.send(call, path.extent(&p.b));
}

fn map(p: &mut Player) {
    let (map, ty) = (p.pick(&PixelMap::ALL), p.pick(&MapType::ALL));
    let largest = p.b.profile.largest_map().min(4096);
    let size = p.pick(&[1, 2, 2, 3, 4, 4, 5, 8, 16, 32, largest, largest + 1]);
    let mut call = p.b.table(map, ty, size);
    if p.one_in(3) {
        let edges: &[f64] = match ty {
            MapType::Fv => &[0.0, 1.0, -1.0, 0.5, 2.75, 1e-6, 300.0, 1e10, f64::NAN, f64::INFINITY],
            _ => &[0.0, 1.0, 2.0, 255.0, 256.0, ty.one() - 1.0, ty.one()],
        };
        call = ty.set(map.gl(), size, (0..size).map(|_| p.pick(edges)).collect::<Vec<f64>>());
    }
    p.send(call, 0);
    let get = p.pick(&MapType::ALL);
    let extent = size as usize * get.element().size();
    let (buf_size, arb) = (extent as i32 - p.pick(&[0, 0, 1]), p.one_in(2));
    match p.between(0, 3) {
        0 | 1 => p.send(get.get(map.gl()), extent),
        2 => p.send(get.get_sized(arb, map.gl(), buf_size), extent),
        _ => {}
    }
}

fn store_mode(p: &mut Player) {
    let (pack, at) = (p.one_in(2), p.between(0, 5) as usize);
    let pname = if pack { PACK_MODES[at] } else { UNPACK_MODES[at] };
    let values: [&[i32]; 6] = [&[1], &[1], &[17, 33, 40, 64], &[1, 3], &[1, 3, 8, 13], &[1, 2, 8]];
    let value = p.pick(values[at]);
    match p.between(0, 9) {
        0 => p.b.store_all(pack, INITIAL_MODES),
        1 => {
            let param = value as f32 + p.pick(&[0.25, -0.25, 0.0]);
            p.b.store(pname, value);
            p.b.call(PixelStoref { pname, param });
        }
        2 => {
            let param = p.pick(&[-1, 3, 16]);
            p.b.checked(PixelStorei {
                pname: if pack { gl::PACK_ALIGNMENT } else { gl::UNPACK_ALIGNMENT },
                param,
            });
        }
        3 => image_modes(&mut p.b, pack),
        _ => p.b.store(pname, value),
    }
}

fn transfer_mode(p: &mut Player) {
    let (pname, usual) = p.pick(&TRANSFER_SETTINGS);
    let param = p.pick(&[usual, usual, 0.0, 1.0, -1.0, 2.0, 0.25, 2.75, -3.0, 8.0, 33.0]);
    let call = if p.one_in(3) {
        PixelTransferi { pname, param: param as i32 }
    } else {
        PixelTransferf { pname, param }
    };
    p.send(call, 0);
}

fn stipple(p: &mut Player) {
    let call = p.b.pattern();
    p.send(call, 0);
    let extent = p.b.layout(true, (32, 32), Encoding::BITS).extent() as usize;
    let (buf_size, mask) =
        (extent as i32 - p.pick(&[0, 0, 1]), Sink::Filled(p.pick(&[0x00, 0xFF, 0xA5])));
    let get = p.pick(&[
        GetPolygonStipple { mask },
        GetPolygonStipple { mask },
        GetnPolygonStipple { buf_size, mask },
        GetnPolygonStippleARB { buf_size, mask },
    ]);
    p.send(get, extent);
}

fn geometry(p: &mut Player) {
    if p.one_in(2) {
        p.b.stipple();
        p.b.call(Enable { cap: gl::POLYGON_STIPPLE });
    }
    let (x, y) = (p.between(0, 40), p.between(0, 40));
    let (right, top) = (x + p.between(1, 23), y + p.between(1, 23));
    let (mode, order, inset): (u32, &[usize], f32) = p.pick(&[
        (gl::QUADS, &[0, 1, 2, 3][..], 0.0),
        (gl::QUADS, &[0, 1, 2, 3], 0.5),
        (gl::TRIANGLES, &[0, 1, 2, 0, 2, 3], 0.0),
        (gl::TRIANGLE_STRIP, &[0, 1, 3, 2], 0.0),
        (gl::LINES, &[0, 1, 2, 3], 0.5),
        (gl::POINTS, &[0, 1, 2, 3], 0.5),
    ]);
    match p.between(0, 7) {
        0 => p.send(Recti { x1: -1, y1: 0, x2: 0, y2: 1 }, 0),
        1 => p.b.calls(
            [Begin { mode: gl::POLYGON }]
                .into_iter()
                .chain([(0, 0), (1, 0), (1, 1), (0, 1)].map(|(x, y)| Vertex2i { x, y }))
                .chain([End {}]),
        ),
        2..=4 => p.send(rect([x, y, right, top]), 0),
        _ => {
            let corners = [(x, y), (right, y), (right, top), (x, top)];
            let vertex = |at: &usize| Vertex2f {
                x: ndc(corners[*at].0 as f32 + inset),
                y: ndc(corners[*at].1 as f32 + inset),
            };
            p.b.calls([Begin { mode }].into_iter().chain(order.iter().map(vertex)).chain([End {}]));
        }
    }
}

fn bitmap(p: &mut Player) {
    let (width, height, step) = (p.between(0, 20), p.between(0, 6), p.between(-3, 12));
    let call = p.b.bitmap(width, height);
    p.send(call.with("xmove", Arg::Number(step.into())).unwrap_or(call), 0);
}

fn render_state(p: &mut Player) {
    let [x, y] = [(); 2].map(|()| p.between(-2, 62));
    let [red, green, blue, alpha] = [(); 4].map(|()| p.pick(&[0.0, 1.0, 1.0, 0.25f32]));
    let [r, g, b, a] = [red, green, blue, alpha].map(|level| (255.0 * level) as u8);
    let cap = p.pick(&[gl::POLYGON_STIPPLE, gl::DEPTH_TEST, gl::SCISSOR_TEST, gl::DITHER]);
    let zoom = [(); 2].map(|()| p.pick(&[1.0, 1.0, 2.0, 3.0, -1.0, -2.0]));
    let mask = p.pick(&[gl::COLOR_BUFFER_BIT, gl::DEPTH_BUFFER_BIT, gl::STENCIL_BUFFER_BIT]);
    let calls = [
        Enable { cap },
        Disable { cap },
        PixelZoom { x: zoom[0], y: zoom[1] },
        PixelZoom { x: zoom[1], y: 1.0 },
        RasterPos2f { x: ndc(x as f32), y: ndc(y as f32) },
        RasterPos2i { x: x % 2, y: y % 2 - 1 },
        RasterPos3f { x: ndc(x as f32), y: ndc(y as f32), z: red - 0.5 },
        WindowPos2i { x, y },
        WindowPos2f { x: x as f32 + 0.25, y: y as f32 },
        Color3f { red, green, blue },
        Color4f { red, green, blue, alpha },
        Color3ub { red: r, green: g, blue: b },
        Color4ub { red: r, green: g, blue: b, alpha: a },
        Indexi { index: x.abs() },
        ClearColor {
            red: red.floor(),
            green: green.floor(),
            blue: blue.floor(),
            alpha: alpha.floor(),
        },
        ClearDepth { depth: red.floor().into() },
        ClearStencil { stencil: x * 5 },
        ClearIndex { index: y.abs() as f32 },
        Clear { mask },
        Clear { mask: mask | gl::COLOR_BUFFER_BIT },
        ColorMask { red: r & 1, green: g & 1, blue: b & 1, alpha: a & 1 },
        DepthMask { flag: r & 1 },
        StencilMask { mask: x as u32 },
        DepthFunc { func: gl::NEVER + y.rem_euclid(8) as u32 },
        Scissor { x: x / 4, y: y / 4, width: 20, height: 30 },
        PolygonMode { face: gl::FRONT_AND_BACK, mode: gl::POINT + x.rem_euclid(3) as u32 },
        BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 1 },
        BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 1 },
        BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 0 },
        Flush {},
        Finish {},
    ];
    for _ in 0..p.between(1, 3) {
        let call = p.pick(&calls);
        p.b.call(call);
    }
}

fn stack(p: &mut Player) {
    let server = [
        gl::PIXEL_MODE_BIT,
        gl::POLYGON_STIPPLE_BIT,
        gl::POLYGON_BIT,
        gl::ENABLE_BIT,
        gl::CURRENT_BIT,
        gl::TEXTURE_BIT,
        gl::ALL_ATTRIB_BITS,
    ];
    let mask = p.pick(&server) | p.pick(&server);
    let client = p.pick(&[
        gl::CLIENT_PIXEL_STORE_BIT,
        gl::CLIENT_VERTEX_ARRAY_BIT,
        gl::CLIENT_ALL_ATTRIB_BITS,
    ]);
    let (push, pop) = p.pick(&[
        (PushAttrib { mask }, PopAttrib {}),
        (PushClientAttrib { mask: client }, PopClientAttrib {}),
    ]);
    match p.between(0, 3) {
        0 => p.b.call(push),
        1 => p.b.call(pop),
        _ => {
            p.b.call(push);
            play(p);
            p.b.call(pop);
        }
    }
}

fn query(p: &mut Player) {
    let names = [
        p.pick(&PixelMap::ALL).size_name(),
        p.pick(&TRANSFER_SETTINGS).0,
        p.pick(&PACK_MODES),
        p.pick(&UNPACK_MODES),
        gl::MAX_PIXEL_MAP_TABLE,
        gl::ZOOM_X,
        gl::POLYGON_STIPPLE,
    ];
    let (query, pname) = (p.pick(&QUERIES).1, p.pick(&names));
    let call =
        p.pick(&[query(pname), query(pname), IsEnabled { cap: gl::POLYGON_STIPPLE }, GetError {}]);
    p.b.call(call);
}

fn objects(p: &mut Player) {
    let (name, target) = (p.pick(&[1, 2]), p.pick(&BUFFER_TARGETS));
    let names = || Data::new(Element::Uint, [name]).into();
    let data = Data::from_bytes(Element::Ubyte, &p.b.bytes(6)).into();
    let in_buffer = |call: Call| {
        vec![BindBuffer { target, buffer: name }, call, BindBuffer { target, buffer: 0 }]
    };
    let calls = p.pick(&[
        vec![CallList { list: name }],
        vec![CallList { list: name }],
        vec![
            NewList { list: 3, mode: gl::COMPILE },
            CallList { list: name },
            EndList {},
            CallList { list: 3 },
        ],
        vec![DeleteLists { list: name, range: 1 }],
        vec![DeleteTextures { count: 1, textures: names() }],
        vec![DeleteBuffers { count: 1, buffers: names() }],
        in_buffer(BufferSubData { target, offset: 2, size: 6, data }),
        in_buffer(GetBufferSubData { target, offset: 1, size: 4, data: OUT }),
    ]);
    p.b.calls(calls);
}
