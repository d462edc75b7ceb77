//! The moves that a generated sequence is made of.

use crate::cases::builder::{
    Builder, INITIAL_MODES, Levels, MapType, OUT, PACK_MODES, UNPACK_MODES, ndc, rect,
};
use crate::cases::errors::UNASSIGNED;
use crate::cases::modes::{QUERIES, TRANSFER_SETTINGS};
use crate::cases::path::{Consumer, GROUPS, Path, plain};
use crate::cases::presets::{PRESETS, base};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::{
    Arg, Encoding, Format, Group, InternalFormat, Param, PixelMap, Type,
};
use pixelproof_oracle::{Data, Element, Sink, gl};
use quickcheck::Gen;

const BUFFER_TARGETS: [u32; 2] = [gl::PIXEL_UNPACK_BUFFER, gl::PIXEL_PACK_BUFFER];

pub(super) struct Player<'a, 'b> {
    pub dice: &'a mut Gen,
    pub b: Builder<'b>,
    /// The latest call that moved pixels, for a later move to repeat.
    pub last: Option<Call>,
}

impl Player<'_, '_> {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        self.dice.choose(choices).expect("there are choices").clone()
    }

    fn between(&mut self, least: i32, greatest: i32) -> i32 {
        self.pick(&(least..=greatest).collect::<Vec<i32>>())
    }

    fn one_in(&mut self, odds: i32) -> bool {
        self.between(1, odds) == 1
    }

    pub fn play(&mut self) {
        match self.between(0, 23) {
            0..=6 => self.image(),
            7 | 8 => self.map(),
            9 | 10 => self.store_mode(),
            11 | 12 => self.transfer_mode(),
            13 => self.stipple(),
            14 | 15 => self.geometry(),
            16 => self.bitmap(),
            17 | 18 => self.render_state(),
            19 => self.stack(),
            20 => self.query(),
            21 => self.objects(),
            _ => self.b.calls(self.last.clone()),
        }
    }

    /// Makes a call: mostly as it is, or else through a buffer, from a list, or in error.
    fn send(&mut self, mut call: Call, extent: usize) {
        self.last = Some(call.clone());
        let through_buffer = self.one_in(6);
        if through_buffer {
            let (offset, slack) = (self.pick(&[0, 4, 8, 8, 2, 1]), self.pick(&[0, 0, 7, 7, -1]));
            call = self.b.through_buffer(&call, extent, offset, slack);
        }
        match self.between(0, 15) {
            0 => {
                let call = self.spoiled(&call);
                self.b.checked(call);
            }
            1 if !matches!(call, PixelStorei { .. } | PixelStoref { .. }) => {
                self.b.calls([Begin { mode: gl::POINTS }, call, End {}, GetError {}]);
            }
            2..=4 => {
                let (list, mode) = (
                    self.pick(&[1, 2]),
                    self.pick(&[gl::COMPILE, gl::COMPILE, gl::COMPILE_AND_EXECUTE]),
                );
                let call = if self.one_in(8) { self.spoiled(&call) } else { call };
                self.b.calls([NewList { list, mode }, call, EndList {}]);
                if !self.one_in(3) {
                    self.b.call(CallList { list });
                }
            }
            _ => self.b.call(call),
        }
        if through_buffer {
            self.b.calls(BUFFER_TARGETS.map(|target| BindBuffer { target, buffer: 0 }));
        }
    }

    /// The call with one enum or integer replaced by one that is probably illegal.
    fn spoiled(&mut self, call: &Call) -> Call {
        let params = call
            .signature()
            .params
            .iter()
            .filter(|(_, param)| matches!(param, Param::Enum | Param::Int));
        let params: Vec<(&str, Param)> = params.copied().collect();
        let Some((name, param)) = self.dice.choose(&params).copied() else { return call.clone() };
        let value = match (param, name) {
            (Param::Enum, "format") => self.pick(Format::ALL).gl.into(),
            (Param::Enum, "ty") => self.pick(Type::ALL).gl.into(),
            (Param::Enum, _) => self.pick(&[0, UNASSIGNED]).into(),
            _ => self.pick(&[-1, 0, 3, i32::MIN]).into(),
        };
        call.with(name, Arg::Number(value)).unwrap_or_else(|| call.clone())
    }

    fn encoding(&mut self, group: Group) -> Encoding {
        let formats: Vec<Format> =
            Format::ALL.iter().copied().filter(|format| format.group == group).collect();
        let format = self.pick(&formats);
        let types: Vec<Type> = Type::ALL.iter().copied().filter(|ty| ty.matches(format)).collect();
        if self.one_in(3) { plain(group) } else { Encoding { format, ty: self.pick(&types) } }
    }

    fn image(&mut self) {
        let consumer = if self.one_in(2) {
            self.pick(&[Consumer::Draw, Consumer::Read, Consumer::Copy])
        } else {
            self.pick(&Consumer::ALL)
        };
        let group = if self.one_in(3) { Group::Color } else { self.pick(&GROUPS) };
        let mut path = Path::new(consumer, self.encoding(group), false);
        path.levels = self.pick(&[
            Levels::Any,
            Levels::Any,
            Levels::Wide,
            Levels::Steps(4),
            Levels::Fractions,
        ]);
        if self.one_in(2) {
            path = path.sized(self.pick(&[1, 2, 3, 4, 8, 17]), self.pick(&[1, 2, 4]));
        }
        if self.one_in(3) {
            let formats = InternalFormat::ALL
                .iter()
                .filter(|format| format.is_depth() == (group == Group::Depth));
            path.internal_format =
                self.pick(&formats.map(|format| format.gl).collect::<Vec<u32>>());
        }
        if !self.one_in(4) {
            path.prepare(&mut self.b);
        }
        if self.one_in(2) {
            let presets: Vec<_> =
                PRESETS.iter().copied().filter(|preset| preset.group == group).collect();
            self.pick(&presets).apply(&mut self.b, &path);
        } else {
            base(group).set_maps(&mut self.b);
        }
        if self.one_in(4) {
            self.store_mode();
        }
        let call = path.call(&mut self.b);
        self.send(call, path.extent(&self.b));
    }

    fn map(&mut self) {
        let (map, ty) = (self.pick(&PixelMap::ALL), self.pick(&MapType::ALL));
        let largest = self.b.profile.largest_map().min(4096);
        let size = self.pick(&[1, 2, 2, 3, 4, 4, 5, 8, 16, 32, largest, largest + 1]);
        let mut call = self.b.table(map, ty, size);
        if self.one_in(3) {
            let edges: &[f64] = match ty {
                MapType::Fv => {
                    &[0.0, 1.0, -1.0, 0.5, 2.75, 1e-6, 300.0, 1e10, f64::NAN, f64::INFINITY]
                }
                _ => &[0.0, 1.0, 2.0, 255.0, 256.0, ty.one() - 1.0, ty.one()],
            };
            call =
                ty.set(map.gl(), size, (0..size).map(|_| self.pick(edges)).collect::<Vec<f64>>());
        }
        self.send(call, 0);
        let get = self.pick(&MapType::ALL);
        let extent = size as usize * get.element().size();
        let (buf_size, arb) = (extent as i32 - self.pick(&[0, 0, 1]), self.one_in(2));
        match self.between(0, 3) {
            0 | 1 => self.send(get.get(map.gl()), extent),
            2 => self.send(get.get_sized(arb, map.gl(), buf_size), extent),
            _ => {}
        }
    }

    fn store_mode(&mut self) {
        let (pack, at) = (self.one_in(2), self.between(0, 5) as usize);
        let pname = if pack { PACK_MODES[at] } else { UNPACK_MODES[at] };
        let values: [&[i32]; 6] =
            [&[1], &[1], &[17, 33, 40, 64], &[1, 3], &[1, 3, 8, 13], &[1, 2, 8]];
        let value = self.pick(values[at]);
        match self.between(0, 9) {
            0 => self.b.store_all(pack, INITIAL_MODES),
            1 => {
                let param = value as f32 + self.pick(&[0.25, -0.25, 0.0]);
                self.b.store(pname, value);
                self.b.call(PixelStoref { pname, param });
            }
            2 => {
                let param = self.pick(&[-1, 3, 16]);
                self.b.checked(PixelStorei {
                    pname: if pack { gl::PACK_ALIGNMENT } else { gl::UNPACK_ALIGNMENT },
                    param,
                });
            }
            3 => crate::cases::images::image_modes(&mut self.b, pack),
            _ => self.b.store(pname, value),
        }
    }

    fn transfer_mode(&mut self) {
        let (pname, usual) = self.pick(&TRANSFER_SETTINGS);
        let param = self.pick(&[usual, usual, 0.0, 1.0, -1.0, 2.0, 0.25, 2.75, -3.0, 8.0, 33.0]);
        let call = if self.one_in(3) {
            PixelTransferi { pname, param: param as i32 }
        } else {
            PixelTransferf { pname, param }
        };
        self.send(call, 0);
    }

    fn stipple(&mut self) {
        let call = self.b.pattern();
        self.send(call, 0);
        let extent = self.b.layout(true, (32, 32), Encoding::BITS).extent() as usize;
        let (buf_size, mask) =
            (extent as i32 - self.pick(&[0, 0, 1]), Sink::Filled(self.pick(&[0x00, 0xFF, 0xA5])));
        let get = self.pick(&[
            GetPolygonStipple { mask },
            GetPolygonStipple { mask },
            GetnPolygonStipple { buf_size, mask },
            GetnPolygonStippleARB { buf_size, mask },
        ]);
        self.send(get, extent);
    }

    fn geometry(&mut self) {
        if self.one_in(2) {
            self.b.stipple();
            self.b.call(Enable { cap: gl::POLYGON_STIPPLE });
        }
        let (x, y) = (self.between(0, 40), self.between(0, 40));
        let (right, top) = (x + self.between(1, 23), y + self.between(1, 23));
        let (mode, order, inset): (u32, &[usize], f32) = self.pick(&[
            (gl::QUADS, &[0, 1, 2, 3][..], 0.0),
            (gl::QUADS, &[0, 1, 2, 3], 0.5),
            (gl::TRIANGLES, &[0, 1, 2, 0, 2, 3], 0.0),
            (gl::TRIANGLE_STRIP, &[0, 1, 3, 2], 0.0),
            (gl::LINES, &[0, 1, 2, 3], 0.5),
            (gl::POINTS, &[0, 1, 2, 3], 0.5),
        ]);
        match self.between(0, 7) {
            0 => self.send(Recti { x1: -1, y1: 0, x2: 0, y2: 1 }, 0),
            1 => self.b.calls(
                [Begin { mode: gl::POLYGON }]
                    .into_iter()
                    .chain([(0, 0), (1, 0), (1, 1), (0, 1)].map(|(x, y)| Vertex2i { x, y }))
                    .chain([End {}]),
            ),
            2..=4 => self.send(rect([x, y, right, top]), 0),
            _ => {
                let corners = [(x, y), (right, y), (right, top), (x, top)];
                let vertex = |at: &usize| Vertex2f {
                    x: ndc(corners[*at].0 as f32 + inset),
                    y: ndc(corners[*at].1 as f32 + inset),
                };
                self.b.calls(
                    [Begin { mode }].into_iter().chain(order.iter().map(vertex)).chain([End {}]),
                );
            }
        }
    }

    fn bitmap(&mut self) {
        let (width, height, step) = (self.between(0, 20), self.between(0, 6), self.between(-3, 12));
        let call = self.b.bitmap(width, height);
        self.send(call.with("xmove", Arg::Number(step.into())).unwrap_or(call), 0);
    }

    fn render_state(&mut self) {
        let [x, y] = [(); 2].map(|()| self.between(-2, 62));
        let [red, green, blue, alpha] = [(); 4].map(|()| self.pick(&[0.0, 1.0, 1.0, 0.25f32]));
        let [r, g, b, a] = [red, green, blue, alpha].map(|level| (255.0 * level) as u8);
        let cap = self.pick(&[gl::POLYGON_STIPPLE, gl::DEPTH_TEST, gl::SCISSOR_TEST, gl::DITHER]);
        let zoom = [(); 2].map(|()| self.pick(&[1.0, 1.0, 2.0, 3.0, -1.0, -2.0]));
        let mask = self.pick(&[gl::COLOR_BUFFER_BIT, gl::DEPTH_BUFFER_BIT, gl::STENCIL_BUFFER_BIT]);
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
        for _ in 0..self.between(1, 3) {
            let call = self.pick(&calls);
            self.b.call(call);
        }
    }

    fn stack(&mut self) {
        let server = [
            gl::PIXEL_MODE_BIT,
            gl::POLYGON_STIPPLE_BIT,
            gl::POLYGON_BIT,
            gl::ENABLE_BIT,
            gl::CURRENT_BIT,
            gl::TEXTURE_BIT,
            gl::ALL_ATTRIB_BITS,
        ];
        let mask = self.pick(&server) | self.pick(&server);
        let client = self.pick(&[
            gl::CLIENT_PIXEL_STORE_BIT,
            gl::CLIENT_VERTEX_ARRAY_BIT,
            gl::CLIENT_ALL_ATTRIB_BITS,
        ]);
        let (push, pop) = self.pick(&[
            (PushAttrib { mask }, PopAttrib {}),
            (PushClientAttrib { mask: client }, PopClientAttrib {}),
        ]);
        match self.between(0, 3) {
            0 => self.b.call(push),
            1 => self.b.call(pop),
            _ => {
                self.b.call(push);
                self.play();
                self.b.call(pop);
            }
        }
    }

    fn query(&mut self) {
        let names = [
            self.pick(&PixelMap::ALL).size_name(),
            self.pick(&TRANSFER_SETTINGS).0,
            self.pick(&PACK_MODES),
            self.pick(&UNPACK_MODES),
            gl::MAX_PIXEL_MAP_TABLE,
            gl::ZOOM_X,
            gl::POLYGON_STIPPLE,
        ];
        let (query, pname) = (self.pick(&QUERIES).1, self.pick(&names));
        let call = self.pick(&[
            query(pname),
            query(pname),
            IsEnabled { cap: gl::POLYGON_STIPPLE },
            GetError {},
        ]);
        self.b.call(call);
    }

    fn objects(&mut self) {
        let (name, target) = (self.pick(&[1, 2]), self.pick(&BUFFER_TARGETS));
        let names = || Data::new(Element::Uint, [name]).into();
        let data = Data::from_bytes(Element::Ubyte, &self.b.bytes(6)).into();
        let in_buffer = |call: Call| {
            vec![BindBuffer { target, buffer: name }, call, BindBuffer { target, buffer: 0 }]
        };
        let calls = self.pick(&[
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
        self.b.calls(calls);
    }
}
