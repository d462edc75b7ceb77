//! Simpler forms of a sequence of calls, for the shrinker to try.

use super::cause::mode_class;
use super::image::{INITIAL_MODES, Modes, Rewrite, Shape};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::{Arg, Encoding, Group, PixelMap};
use pixelproof_oracle::{Data, Element, Sink, Source, gl};
use pixelproof_suites::internal::UNPACK_MODES;
use std::collections::{BTreeMap, BTreeSet};

/// A call, with the unpack modes that its data is laid out for.
#[derive(Clone)]
pub(super) struct Item {
    pub call: Call,
    pub modes: Modes,
}

impl Item {
    /// Whether the call unpacks rows with bytes between them.
    pub fn has_padding(&self) -> bool {
        let extents = Shape::of(&self.call).map(|shape| {
            [self.modes, [0, 0, 0, 0, 0, 1]].map(|modes| shape.layout(modes).extent())
        });
        self.call.source().is_some() && extents.is_some_and(|[padded, tight]| padded != tight)
    }
}

/// Each call with the modes that are in force for it. This may be wrong for odd sequences, which
/// only makes a candidate that the oracle refuses or the driver passes.
pub(super) fn items(calls: impl IntoIterator<Item = Call>) -> Vec<Item> {
    let (mut modes, mut stack) = (INITIAL_MODES, Vec::new());
    let item = |call: Call| {
        let at = call
            .number("pname")
            .and_then(|pname| UNPACK_MODES.iter().position(|name| f64::from(*name) == pname));
        match (&call, at, call.number("param").map(f64::round)) {
            (_, Some(5), Some(value)) if [1.0, 2.0, 4.0, 8.0].contains(&value) => {
                modes[5] = value as u32
            }
            (_, Some(at @ 0..5), Some(value @ 0.0..)) => modes[at] = value as u32,
            (PushClientAttrib { mask }, ..) => {
                stack.push((mask & gl::CLIENT_PIXEL_STORE_BIT != 0).then_some(modes))
            }
            (PopClientAttrib {}, ..) => modes = stack.pop().flatten().unwrap_or(modes),
            _ => {}
        }
        Item { call, modes }
    };
    calls.into_iter().map(item).collect()
}

/// The calls, with each image laid out again if an edit has changed the modes before it.
pub(super) fn settled(edited: Vec<Item>) -> Vec<Call> {
    let now = items(edited.iter().map(|item| item.call.clone()));
    let settle = |(old, new): (Item, Item)| match Shape::of(&old.call) {
        Some(shape) if old.modes != new.modes => {
            Rewrite::to(shape, new.modes).apply(&old.call, old.modes).unwrap_or(old.call)
        }
        _ => old.call,
    };
    edited.into_iter().zip(now).map(settle).collect()
}

/// The items with each call replaced by what `edit` makes of it, where it makes something.
pub(super) fn mapped(items: &[Item], edit: impl Fn(&Item) -> Option<Call>) -> Vec<Item> {
    items
        .iter()
        .map(|item| Item {
            call: edit(item).unwrap_or_else(|| item.call.clone()),
            modes: item.modes,
        })
        .collect()
}

/// The items but for those that `doomed` picks. The last, which shows the failure, always stays.
pub(super) fn without(items: &[Item], doomed: impl Fn(usize, &Call) -> bool) -> Vec<Item> {
    let kept = items
        .iter()
        .enumerate()
        .filter(|(at, item)| *at + 1 == items.len() || !doomed(*at, &item.call));
    kept.map(|(_, item)| item.clone()).collect()
}

/// The items with `extra` before the one at `at`, and without those that `doomed` picks.
pub(super) fn replacing(
    items: &[Item],
    doomed: impl Fn(&Call) -> bool,
    at: usize,
    extra: impl IntoIterator<Item = Call>,
) -> Vec<Item> {
    let kept = |part: &[Item]| {
        part.iter().filter(|item| !doomed(&item.call)).cloned().collect::<Vec<Item>>()
    };
    let extra = extra.into_iter().map(|call| Item { call, modes: items[at].modes });
    kept(&items[..at]).into_iter().chain(extra).chain(kept(&items[at..])).collect()
}

/// The items with one unpack mode, set before the one at `at`, in place of all that move rows.
pub(super) fn laid_out(items: &[Item], at: usize, pname: u32, param: i32) -> Vec<Item> {
    let moves_rows = |call: &Call| {
        call.number("param")
            .and(call.number("pname"))
            .is_some_and(|name| UNPACK_MODES[2..].contains(&(name as u32)))
    };
    replacing(items, moves_rows, at, [PixelStorei { pname, param }])
}

/// Whether the call sets a shift by a machine word or more, which processors do not do plainly.
pub(super) fn is_long_shift(call: &Call) -> bool {
    is_transfer(call)
        && call.number("pname") == Some(gl::INDEX_SHIFT.into())
        && call.number("param").is_some_and(|shift| shift.abs() >= 32.0)
}

fn is_transfer(call: &Call) -> bool {
    matches!(call, PixelTransferi { .. } | PixelTransferf { .. })
}

fn initial_transfer(pname: u32) -> i32 {
    gl::describe(pname).ends_with("SCALE").into()
}

/// A sequence's last function, with its encoding and the transfer modes that are set for it.
#[derive(Clone, PartialEq)]
pub(super) struct Ending {
    last: Option<(&'static str, [Option<f64>; 2])>,
    modes: BTreeMap<u32, f64>,
}

impl Ending {
    pub fn of<'a>(calls: impl IntoIterator<Item = &'a Call>) -> Self {
        let (mut last, mut modes) = (None, BTreeMap::new());
        for call in calls {
            last = Some((call.name(), ["format", "ty"].map(|name| call.number(name))));
            let pname = call.number("pname").filter(|_| is_transfer(call));
            modes.extend(pname.map(|pname| pname as u32).zip(call.number("param")));
        }
        modes.retain(|pname, param| *param != f64::from(initial_transfer(*pname)));
        Self { last, modes }
    }
}

/// The items after calls that give the window and colour indices a colour. Black would give stray
/// memory, which is mostly zero, too good a chance to be right.
pub(super) fn lit(items: &[Item]) -> Vec<Item> {
    let values = Data::new(Element::Float, [0.75]).into();
    let light = [
        ClearColor { red: 1.0, green: 1.0, blue: 0.0, alpha: 1.0 },
        Clear { mask: gl::COLOR_BUFFER_BIT },
        PixelMapfv { map: gl::PIXEL_MAP_I_TO_R, size: 1, values },
    ];
    replacing(items, |_| false, 0, light)
}

/// The items with one transfer mode, for the call at `at`, in place of all.
pub(super) fn with_only_mode(items: &[Item], at: usize, pname: u32, param: f32) -> Vec<Item> {
    let changed = replacing(items, is_transfer, at, [PixelTransferf { pname, param }]);
    if at + 1 == items.len() { changed } else { with_plain_observer(&changed) }
}

/// The items with every transfer mode set back before the last.
pub(super) fn with_plain_observer(items: &[Item]) -> Vec<Item> {
    let names: BTreeSet<u32> = items
        .iter()
        .filter(|item| is_transfer(&item.call))
        .filter_map(|item| Some(item.call.number("pname")? as u32))
        .collect();
    let unzoom = items
        .iter()
        .any(|item| matches!(item.call, PixelZoom { .. }))
        .then_some(PixelZoom { x: 1.0, y: 1.0 });
    let initial = |pname: u32| PixelTransferi { pname, param: initial_transfer(pname) };
    replacing(items, |_| false, items.len() - 1, names.into_iter().map(initial).chain(unzoom))
}

/// The call with a scale, a bias or entries that need no clamping.
pub(super) fn within_range(call: &Call) -> Option<Call> {
    match call {
        PixelTransferf { pname, param }
            if mode_class(call)?.ends_with("scale_bias") && !(0.0..=1.0).contains(param) =>
        {
            Some(PixelTransferf { pname: *pname, param: 0.5 })
        }
        PixelMapfv { map, size, values: Source::Client(data) } => {
            let values =
                Data::new(Element::Float, data.values().map(|entry| entry.clamp(0.0, 1.0))).into();
            Some(PixelMapfv { map: *map, size: *size, values })
        }
        _ => None,
    }
}

/// A sized query of the initial state, with room to spare.
pub(super) fn simplest_use(call: &Call) -> Option<Call> {
    let (name, _) = call.sink()?;
    let ample = call.with("buf_size", Arg::Number(128.0))?.with(name, Arg::Sink(Sink::FRESH))?;
    ample.with("map", Arg::Number(gl::PIXEL_MAP_R_TO_R.into())).or(Some(ample))
}

/// Each list's calls in place of the calls that run it.
pub(super) fn unlisted(items: &[Item]) -> Vec<Item> {
    let (mut lists, mut open) = (BTreeMap::<u32, Vec<Item>>::new(), None);
    let mut direct = Vec::new();
    for item in items {
        let expanded = match item.call {
            NewList { list, mode } => {
                open = Some((list, mode, Vec::new()));
                continue;
            }
            EndList {} => {
                lists.extend(open.take().map(|(list, _, body)| (list, body)));
                continue;
            }
            CallList { list } => lists.get(&list).cloned().unwrap_or_default(),
            _ => vec![item.clone()],
        };
        match &mut open {
            Some((_, mode, body)) if !item.call.is_immediate() && body.len() < items.len() => {
                direct.extend(expanded.iter().filter(|_| *mode != gl::COMPILE).cloned());
                body.extend(expanded);
            }
            _ => direct.extend(expanded),
        }
    }
    direct
}

/// The caller's memory in place of each pixel buffer.
pub(super) fn unbuffered(items: &[Item]) -> Vec<Item> {
    let (mut contents, mut bound) = (BTreeMap::<u32, Data>::new(), BTreeMap::<u32, u32>::new());
    let mut direct: Vec<Item> = Vec::new();
    for Item { call, modes } in items {
        let moved = match (call, call.source(), call.sink()) {
            (BindBuffer { target, buffer }, ..) => {
                bound.insert(*target, *buffer);
                continue;
            }
            (BufferData { target, .. }, Some((_, Source::Client(data))), _) => {
                contents.extend(bound.get(target).map(|name| (*name, data)));
                continue;
            }
            (
                BufferData { .. }
                | BufferSubData { .. }
                | GetBufferSubData { .. }
                | DeleteBuffers { .. },
                ..,
            ) => continue,
            (_, Some((name, Source::Offset(offset))), _) => {
                let data = bound
                    .get(&gl::PIXEL_UNPACK_BUFFER)
                    .and_then(|name| contents.get(name)?.bytes().get(offset..));
                let element = call
                    .element()
                    .map(|element| if element == Element::Float { Element::Uint } else { element });
                data.zip(element).and_then(|(bytes, element)| {
                    call.with(name, Arg::Source(Data::from_bytes(element, bytes).into()))
                })
            }
            (_, _, Some((name, Sink::Offset(_)))) => call.with(name, Arg::Sink(Sink::FRESH)),
            _ => None,
        };
        direct.push(Item { call: moved.unwrap_or_else(|| call.clone()), modes: *modes });
    }
    direct
}

/// The most ordinary encodings of a kind of group, the first of them preferred.
pub(super) fn ordinary(group: Group) -> [(u32, u32); 2] {
    match group {
        Group::Color => [(gl::RGBA, gl::UNSIGNED_BYTE), (gl::RGBA, gl::FLOAT)],
        Group::ColorIndex => {
            [(gl::COLOR_INDEX, gl::UNSIGNED_BYTE), (gl::COLOR_INDEX, gl::UNSIGNED_SHORT)]
        }
        Group::Stencil => {
            [(gl::STENCIL_INDEX, gl::UNSIGNED_BYTE), (gl::STENCIL_INDEX, gl::UNSIGNED_SHORT)]
        }
        Group::Depth | Group::DepthStencil => {
            [(gl::DEPTH_COMPONENT, gl::FLOAT), (gl::DEPTH_COMPONENT, gl::UNSIGNED_INT)]
        }
    }
}

/// The call with a more ordinary format, type or internal format, the most ordinary first.
pub(super) fn plainer_images(item: &Item) -> Vec<Call> {
    let mut calls = Vec::new();
    if let Some(shape) = Shape::of(&item.call).filter(|_| item.call.number("ty").is_some()) {
        let Encoding { format, ty } = shape.encoding;
        let [first, second] = ordinary(format.group);
        let short = (first.0, gl::UNSIGNED_SHORT);
        let mut pairs = vec![
            first,
            (format.gl, first.1),
            second,
            short,
            (first.0, gl::BYTE),
            (first.0, ty.gl),
            (format.gl, second.1),
        ];
        pairs.truncate(
            pairs.iter().position(|pair| *pair == (format.gl, ty.gl)).unwrap_or(pairs.len()),
        );
        pairs.dedup();
        let encodings = pairs.into_iter().filter_map(|(format, ty)| Encoding::new(format, ty));
        calls.extend(encodings.filter_map(|encoding| {
            Rewrite::to(Shape { encoding, ..shape }, item.modes).apply(&item.call, item.modes)
        }));
    }
    calls
}

/// Every texture in the most ordinary internal format, at level 0.
pub(super) fn plainer_textures(items: &[Item]) -> [Vec<Item>; 2] {
    let is_depth = |format: f64| gl::describe(format as u32).contains("DEPTH");
    let plain_format = |item: &Item| {
        let format = if is_depth(item.call.number("internal_format")?) {
            gl::DEPTH_COMPONENT
        } else {
            gl::RGBA8
        };
        item.call.with("internal_format", Arg::Number(format.into()))
    };
    [mapped(items, plain_format), mapped(items, |item| item.call.with("level", Arg::Number(0.0)))]
}

/// The call by the plainest of its names: unsized, and with floats.
pub(super) fn plainer_functions(call: &Call) -> Vec<Call> {
    let map = call.number("map").map(|map| map as u32);
    match (call, map, call.source(), call.sink()) {
        (GetnPolygonStipple { mask, .. } | GetnPolygonStippleARB { mask, .. }, ..) => {
            vec![GetPolygonStipple { mask: *mask }]
        }
        (
            PixelMapuiv { size, .. } | PixelMapusv { size, .. },
            Some(map),
            Some((_, Source::Client(data))),
            _,
        ) => {
            let is_color = PixelMap::from_gl(map).is_some_and(|map| !map.holds_indices());
            let one =
                data.element().range().filter(|_| is_color).map_or(1.0, |(_, greatest)| greatest);
            vec![PixelMapfv {
                map,
                size: *size,
                values: Data::new(Element::Float, data.values().map(|value| value / one)).into(),
            }]
        }
        (_, Some(map), _, Some((_, values))) => {
            let plain = [
                GetPixelMapfv { map, values },
                GetPixelMapuiv { map, values },
                GetPixelMapusv { map, values },
            ];
            let own = plain.iter().position(|plain| plain.element() == call.element()).unwrap_or(0);
            plain.into_iter().take(own + 1).filter(|plain| plain != call).collect()
        }
        _ => Vec::new(),
    }
}

/// The calls with one map, and its size query, in the place of another.
pub(super) fn remapped(items: &[Item], from: PixelMap, to: PixelMap) -> Vec<Item> {
    let swap = |call: &Call, name: &str, value: fn(PixelMap) -> u32| {
        let other = [(from, to), (to, from)]
            .into_iter()
            .find(|(map, _)| call.number(name) == Some(value(*map).into()))?
            .1;
        call.with(name, Arg::Number(value(other).into()))
    };
    mapped(items, |item| {
        swap(&item.call, "map", PixelMap::gl)
            .or_else(|| swap(&item.call, "pname", PixelMap::size_name))
    })
}

/// The calls with two colour channels exchanged in all data, maps, modes and masks.
pub(super) fn rechanneled(items: &[Item], from: usize, to: usize) -> Vec<Item> {
    const MODES: [[u32; 4]; 2] = [
        [gl::RED_SCALE, gl::GREEN_SCALE, gl::BLUE_SCALE, gl::ALPHA_SCALE],
        [gl::RED_BIAS, gl::GREEN_BIAS, gl::BLUE_BIAS, gl::ALPHA_BIAS],
    ];
    fn swapped<T>(mut values: [T; 4], from: usize, to: usize) -> [T; 4] {
        values.swap(from, to);
        values
    }
    let mut items = items.to_vec();
    for first in [PixelMap::ItoR as usize, PixelMap::RtoR as usize] {
        items = remapped(&items, PixelMap::ALL[first + from], PixelMap::ALL[first + to]);
    }
    mapped(&items, |Item { call, modes }| match *call {
        ColorMask { red, green, blue, alpha } => {
            let [red, green, blue, alpha] = swapped([red, green, blue, alpha], from, to);
            Some(ColorMask { red, green, blue, alpha })
        }
        ClearColor { red, green, blue, alpha } => {
            let [red, green, blue, alpha] = swapped([red, green, blue, alpha], from, to);
            Some(ClearColor { red, green, blue, alpha })
        }
        PixelTransferf { pname, .. } | PixelTransferi { pname, .. } => {
            let renamed = MODES.iter().find_map(|names| {
                Some(swapped(*names, from, to)[names.iter().position(|name| *name == pname)?])
            });
            call.with("pname", Arg::Number(renamed?.into()))
        }
        _ => {
            let shape =
                Shape::of(call).filter(|shape| shape.encoding.format.group == Group::Color)?;
            Rewrite { change: &|group| swapped(group, from, to), ..Rewrite::to(shape, *modes) }
                .apply(call, *modes)
        }
    })
}

/// The call with half of its image or its table.
pub(super) fn halves(item: &Item) -> Vec<Call> {
    let Item { call, modes } = item;
    if let (Some(size @ 2.0..), Some((name, Source::Client(data)))) =
        (call.number("map").and(call.number("size")), call.source())
    {
        let sizes =
            [1, 2, 3, size as usize / 2].into_iter().filter(|smaller| *smaller < size as usize);
        let shorter = |size: usize| {
            let data = Data::new(data.element(), data.values().take(size));
            call.with("size", Arg::Number(size as f64))?.with(name, Arg::Source(data.into()))
        };
        return sizes.filter_map(shorter).collect();
    }
    let size = |name: &str| call.number(name).map_or(1, |size| size as usize);
    let (width, height) = (size("width"), size("height"));
    let rows = [(0, height.div_ceil(2)), (height.div_ceil(2), height / 2)]
        .map(|(y, rows)| ((0, y), width, rows));
    let columns = [(0, width.div_ceil(2)), (width.div_ceil(2), width / 2)]
        .map(|(x, columns)| ((x, 0), columns, height));
    let parts = rows
        .into_iter()
        .chain(columns)
        .filter(|(_, columns, rows)| (1..width * height).contains(&(columns * rows)));
    let part = |(corner, width, height): ((usize, usize), usize, usize)| match Shape::of(call) {
        Some(shape) if call.source().is_some() => {
            Rewrite { corner, ..Rewrite::to(Shape { width, height, ..shape }, *modes) }
                .apply(call, *modes)
        }
        _ => {
            let moved = |call: Call, name: &str, value: Option<f64>| {
                value.and_then(|value| call.with(name, Arg::Number(value))).unwrap_or(call)
            };
            let changes = [
                ("x", call.number("x").map(|x| x + corner.0 as f64)),
                ("y", call.number("y").map(|y| y + corner.1 as f64)),
                ("width", Some(width as f64)),
                ("height", Some(height as f64)),
            ];
            Some(
                changes
                    .into_iter()
                    .fold(call.clone(), |call, (name, value)| moved(call, name, value)),
            )
        }
    };
    parts.filter_map(part).collect()
}

/// The call with data that is easier to read.
pub(super) fn rounder(item: &Item) -> Vec<Call> {
    let Some((name, Source::Client(data))) = item.call.source() else { return Vec::new() };
    let with = |data: Data| item.call.with(name, Arg::Source(data.into()));
    let count = data.values().len();
    let all = |value: f64| with(Data::new(data.element(), std::iter::repeat_n(value, count)));
    let rounded = |parts: f64| {
        with(Data::new(data.element(), data.values().map(|value| (value * parts).round() / parts)))
    };
    let tidy = Shape::of(&item.call)
        .and_then(|shape| Rewrite::to(shape, item.modes).apply(&item.call, item.modes));
    let simpler = match data.element().range() {
        None => vec![tidy, rounded(4.0), rounded(100.0)],
        Some((_, greatest)) if count > 16 => {
            vec![all((greatest / 17.0).round()), all(greatest), tidy]
        }
        Some(_) => vec![tidy],
    };
    simpler.into_iter().flatten().collect()
}
