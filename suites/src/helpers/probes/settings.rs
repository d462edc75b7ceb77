//! Probes of the calls that set and query modes, capabilities, maps and the stipple.

use super::images::{cleared, draw, image, look, read, rectangle, then};
use super::probe::Probes;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::PixelMap;
use pixelproof_oracle::{Data, Element, Sink, gl};

const OUT: Sink = Sink::FRESH;
const BYTES: u32 = gl::UNSIGNED_BYTE;
const CAPABILITIES: [u32; 4] = [gl::POLYGON_STIPPLE, gl::DEPTH_TEST, gl::SCISSOR_TEST, gl::DITHER];

/// Each store mode's two names, and a value that is not its initial one.
#[rustfmt::skip]
const STORE_MODES: [([u32; 2], i32); 12] = [
    ([gl::UNPACK_SWAP_BYTES, gl::PACK_SWAP_BYTES], 1),
    ([gl::UNPACK_LSB_FIRST, gl::PACK_LSB_FIRST], 1),
    ([gl::UNPACK_ROW_LENGTH, gl::PACK_ROW_LENGTH], 40),
    ([gl::UNPACK_SKIP_ROWS, gl::PACK_SKIP_ROWS], 2),
    ([gl::UNPACK_SKIP_PIXELS, gl::PACK_SKIP_PIXELS], 8),
    ([gl::UNPACK_ALIGNMENT, gl::PACK_ALIGNMENT], 8),
    ([gl::UNPACK_IMAGE_HEIGHT, gl::PACK_IMAGE_HEIGHT], 3),
    ([gl::UNPACK_SKIP_IMAGES, gl::PACK_SKIP_IMAGES], 2),
    ([gl::UNPACK_COMPRESSED_BLOCK_WIDTH, gl::PACK_COMPRESSED_BLOCK_WIDTH], 4),
    ([gl::UNPACK_COMPRESSED_BLOCK_HEIGHT, gl::PACK_COMPRESSED_BLOCK_HEIGHT], 4),
    ([gl::UNPACK_COMPRESSED_BLOCK_DEPTH, gl::PACK_COMPRESSED_BLOCK_DEPTH], 4),
    ([gl::UNPACK_COMPRESSED_BLOCK_SIZE, gl::PACK_COMPRESSED_BLOCK_SIZE], 8),
];

#[rustfmt::skip]
const TRANSFER_MODES: [u32; 14] = [
    gl::MAP_COLOR, gl::MAP_STENCIL, gl::INDEX_SHIFT, gl::INDEX_OFFSET, gl::RED_SCALE, gl::RED_BIAS,
    gl::GREEN_SCALE, gl::GREEN_BIAS, gl::BLUE_SCALE, gl::BLUE_BIAS, gl::ALPHA_SCALE, gl::ALPHA_BIAS,
    gl::DEPTH_SCALE, gl::DEPTH_BIAS,
];

fn query(pname: u32) -> Call {
    GetFloatv { pname, values: OUT }
}

pub(super) fn stipple() -> Call {
    let bytes: Vec<u8> = (0..=u8::MAX).map(|at| at.wrapping_mul(73) ^ 0x1D).collect();
    PolygonStipple { mask: Data::from_bytes(Element::Ubyte, &[&bytes[..], &bytes].concat()).into() }
}

pub(super) fn table(map: PixelMap, element: Element) -> Call {
    let one = element.range().map_or(1.0, |(_, greatest)| greatest);
    // A table that is merely imprecise gets these right, and can still serve other cases.
    let entries = if map.holds_indices() { [12.0, 4.0] } else { [one, one] };
    let (map, values) = (map.gl(), Data::new(element, entries).into());
    match element {
        Element::Float => PixelMapfv { map, size: 2, values },
        Element::Uint => PixelMapuiv { map, size: 2, values },
        _ => PixelMapusv { map, size: 2, values },
    }
}

pub(super) fn errors(probes: &mut Probes) {
    let illegal = [
        PixelStorei { pname: gl::UNPACK_ALIGNMENT, param: 3 },
        Enable { cap: gl::PIXEL_MAP_R_TO_R },
        Scissor { x: 0, y: 0, width: -1, height: 1 },
        End {},
    ];
    probes.add(&GetError {}, illegal.map(|call| vec![GetError {}, call, GetError {}, GetError {}]));
}

/// Both forms of the call that gives a mode another value than its initial one.
fn setters() -> impl Iterator<Item = (u32, [Call; 2])> {
    let stores = STORE_MODES.into_iter().flat_map(|(names, param)| {
        names.map(|pname| {
            (pname, [PixelStorei { pname, param }, PixelStoref { pname, param: param as f32 }])
        })
    });
    let transfers = TRANSFER_MODES.map(|pname| {
        let name = gl::describe(pname);
        let float = if name.ends_with("SCALE") || name.ends_with("BIAS") { 0.5 } else { 1.0 };
        let param = if name.ends_with("SCALE") { 0 } else { 1 };
        (pname, [PixelTransferf { pname, param: float }, PixelTransferi { pname, param }])
    });
    stores.chain(transfers)
}

/// Scripts in which a mode shows by what it does, for a driver that cannot read it back.
fn effects(pname: u32, set: &Call) -> Vec<Vec<Call>> {
    let (set, name) = (set.clone(), gl::describe(pname));
    let read_after =
        |mask: u32, format: u32, ty: u32| then(cleared(mask), [set.clone(), read(format, ty)]);
    let colors = |ty: u32| read_after(gl::COLOR_BUFFER_BIT, gl::RGBA, ty);
    let roomy = |format: u32, ty: u32| {
        let data = image(format, ty);
        // Seven groups over and over, so that no skip leads to the same data.
        let seven = &data.bytes()[..data.bytes().len() / 8 * 7];
        let pixels = Data::from_bytes(data.element(), &seven.repeat(32)).into();
        vec![set.clone(), DrawPixels { width: 1, height: 2, format, ty, pixels }, look()]
    };
    let bits = GetPolygonStipple { mask: OUT };
    match pname {
        _ if name.contains("IMAGE") || name.contains("COMPRESSED") => Vec::new(),
        gl::UNPACK_SWAP_BYTES => vec![roomy(gl::RGBA, gl::UNSIGNED_SHORT)],
        gl::UNPACK_LSB_FIRST => vec![vec![set, stipple(), bits]],
        gl::PACK_SWAP_BYTES => vec![colors(gl::FLOAT)],
        gl::PACK_LSB_FIRST | gl::PACK_ALIGNMENT => vec![vec![stipple(), set, bits]],
        _ if name.contains("UNPACK") => vec![roomy(gl::RGBA, BYTES), vec![set, stipple(), bits]],
        gl::PACK_ROW_LENGTH | gl::PACK_SKIP_ROWS | gl::PACK_SKIP_PIXELS => {
            vec![colors(BYTES), vec![stipple(), set, bits]]
        }
        gl::MAP_STENCIL | gl::INDEX_SHIFT | gl::INDEX_OFFSET => {
            vec![read_after(gl::STENCIL_BUFFER_BIT, gl::STENCIL_INDEX, BYTES)]
        }
        gl::DEPTH_SCALE | gl::DEPTH_BIAS => {
            vec![read_after(gl::DEPTH_BUFFER_BIT, gl::DEPTH_COMPONENT, gl::FLOAT)]
        }
        _ => vec![colors(BYTES)],
    }
}

fn switches(cap: u32) -> [Call; 2] {
    if cap == gl::DITHER {
        [Disable { cap }, Enable { cap }]
    } else {
        [Enable { cap }, Disable { cap }]
    }
}

const ZOOM: Call = PixelZoom { x: 2.0, y: 3.0 };

pub(super) fn modes(probes: &mut Probes) {
    for (pname, forms) in setters() {
        for set in forms {
            let read_back = vec![set.clone(), query(pname)];
            probes.add(&set, [read_back].into_iter().chain(effects(pname, &set)));
        }
    }
    let zoomed = vec![ZOOM, draw(gl::RGBA, BYTES), look()];
    probes.add(&ZOOM, [vec![ZOOM, query(gl::ZOOM_X), query(gl::ZOOM_Y)], zoomed]);
    for cap in CAPABILITIES {
        let hiding = match cap {
            gl::POLYGON_STIPPLE => Some(stipple()),
            gl::DEPTH_TEST => Some(DepthFunc { func: gl::NEVER }),
            gl::SCISSOR_TEST => Some(Scissor { x: 2, y: 1, width: 3, height: 2 }),
            _ => None,
        };
        let both = switches(cap);
        for calls in [&both[..1], &both] {
            let drawn =
                hiding.clone().map(|hiding| then(calls.into(), [hiding, rectangle(), look()]));
            let read_back = then(calls.into(), [IsEnabled { cap }]);
            probes.add(&calls[calls.len() - 1], [read_back].into_iter().chain(drawn));
        }
    }
}

/// A script in which a map shows by what it does, for a driver that cannot read it back.
fn lookup(map: PixelMap, set: &Call) -> Option<Vec<Call>> {
    let switch = |pname: u32| PixelTransferi { pname, param: 1 };
    Some(match map {
        PixelMap::ItoI => return None,
        PixelMap::StoS => {
            vec![set.clone(), switch(gl::MAP_STENCIL), read(gl::STENCIL_INDEX, BYTES)]
        }
        _ if map.takes_indices() => vec![set.clone(), draw(gl::COLOR_INDEX, BYTES), look()],
        _ => then(
            cleared(gl::COLOR_BUFFER_BIT),
            [set.clone(), switch(gl::MAP_COLOR), read(gl::RGBA, BYTES)],
        ),
    })
}

pub(super) fn tables(probes: &mut Probes) {
    let elements = [Element::Float, Element::Uint, Element::Ushort];
    let getters = |map: u32| {
        let values = OUT;
        [
            GetPixelMapfv { map, values },
            GetPixelMapuiv { map, values },
            GetPixelMapusv { map, values },
        ]
    };
    for map in PixelMap::ALL {
        for set in elements.map(|element| table(map, element)) {
            let read_back = getters(map.gl()).map(|get| vec![set.clone(), get]);
            probes.add(&set, read_back.into_iter().chain(lookup(map, &set)));
        }
        for get in getters(map.gl()) {
            probes.add(&get, [vec![get.clone(), table(map, Element::Float), get.clone()]]);
        }
    }
    let get = GetPolygonStipple { mask: OUT };
    let drawn = vec![stipple(), Enable { cap: gl::POLYGON_STIPPLE }, rectangle(), look()];
    probes.add(&stipple(), [vec![stipple(), get.clone()], drawn]);
    probes.add(&get, [vec![get.clone(), stipple(), get.clone()]]);
}

pub(super) fn queries(probes: &mut Probes) {
    let mut changes: Vec<(u32, Option<Call>)> =
        setters().map(|(pname, [set, _])| (pname, Some(set))).collect();
    changes.extend(CAPABILITIES.map(|cap| (cap, switches(cap).into_iter().next())));
    changes.extend(PixelMap::ALL.map(|map| (map.size_name(), Some(table(map, Element::Float)))));
    let buffer = |target: u32| Some(BindBuffer { target, buffer: 1 });
    let texture = |target: u32| Some(BindTexture { target, texture: 1 });
    changes.extend([
        (gl::ZOOM_X, Some(ZOOM)),
        (gl::ZOOM_Y, Some(ZOOM)),
        (gl::MAX_PIXEL_MAP_TABLE, None),
        (gl::ATTRIB_STACK_DEPTH, Some(PushAttrib { mask: gl::PIXEL_MODE_BIT })),
        (
            gl::CLIENT_ATTRIB_STACK_DEPTH,
            Some(PushClientAttrib { mask: gl::CLIENT_PIXEL_STORE_BIT }),
        ),
        (gl::PIXEL_UNPACK_BUFFER_BINDING, buffer(gl::PIXEL_UNPACK_BUFFER)),
        (gl::PIXEL_PACK_BUFFER_BINDING, buffer(gl::PIXEL_PACK_BUFFER)),
        (gl::TEXTURE_BINDING_1D, texture(gl::TEXTURE_1D)),
        (gl::TEXTURE_BINDING_2D, texture(gl::TEXTURE_2D)),
    ]);
    for (pname, change) in changes {
        let values = OUT;
        let getters = [
            GetBooleanv { pname, values },
            GetIntegerv { pname, values },
            GetFloatv { pname, values },
            GetDoublev { pname, values },
        ];
        let flag = CAPABILITIES.contains(&pname).then_some(IsEnabled { cap: pname });
        for get in getters.into_iter().chain(flag) {
            let again = change.iter().flat_map(|change| [change.clone(), get.clone()]);
            probes.add(&get, [then(vec![get.clone()], again)]);
        }
    }
}
