//! Makes a call's data smaller and easier to read.

use super::draft::{Item, with};
use crate::findings::calls::image::{Rewrite, Shape};
use pixelproof_oracle::internal::Arg;
use pixelproof_oracle::{Call, Data, Source};

fn size(call: &Call, name: &str) -> usize {
    call.number(name).map_or(1, |size| size as usize)
}

/// The call with the part of its image that starts at `corner`.
pub(crate) fn part(
    item: &Item,
    corner: (usize, usize),
    width: usize,
    height: usize,
) -> Option<Call> {
    let Item { call, modes, .. } = item;
    match Shape::of(call) {
        Some(shape) if matches!(call.source(), Some((_, Source::Client(_)))) => {
            Rewrite { corner, ..Rewrite::to(Shape { width, height, ..shape }, *modes) }
                .apply(call, *modes)
        }
        _ => {
            let changes = [
                ("x", call.number("x").map(|x| x + corner.0 as f64)),
                ("y", call.number("y").map(|y| y + corner.1 as f64)),
                ("width", Some(width as f64)),
                ("height", Some(height as f64)),
            ];
            let change = |call: Call, (name, value): (&str, Option<f64>)| {
                value.and_then(|value| with(&call, name, value)).unwrap_or(call)
            };
            Some(changes.into_iter().fold(call.clone(), change))
        }
    }
}

/// The call with no side of its image longer than `longest`.
pub(super) fn cropped(item: &Item, longest: usize) -> Option<Call> {
    let (width, height) = (size(&item.call, "width"), size(&item.call, "height"));
    (width.max(height) > longest)
        .then(|| part(item, (0, 0), width.min(longest), height.min(longest)))?
}

/// The call with its first pixel, with half of its image, or with less of its table.
pub(crate) fn halves(item: &Item) -> Vec<Call> {
    let call = &item.call;
    if let (Some(count @ 2.0..), Some((name, Source::Client(data)))) =
        (call.number("map").and(call.number("size")), call.source())
    {
        let count = count as usize;
        let starts = [(0, 1), (0, 2), (0, 3), (0, count / 2), (count / 2, count / 2)];
        let shorter = |(first, size): (usize, usize)| {
            let data = Data::new(data.element(), data.values().skip(first).take(size));
            with(call, "size", size as f64)?.with(name, Arg::Source(data.into()))
        };
        return starts.into_iter().filter(|(_, size)| *size < count).filter_map(shorter).collect();
    }
    let (width, height) = (size(call, "width"), size(call, "height"));
    let rows = [(0, height.div_ceil(2)), (height.div_ceil(2), height / 2)]
        .map(|(y, rows)| ((0, y), width, rows));
    let columns = [(0, width.div_ceil(2)), (width.div_ceil(2), width / 2)]
        .map(|(x, columns)| ((x, 0), columns, height));
    let parts = [((0, 0), 1, 1)].into_iter().chain(rows).chain(columns);
    parts
        .filter(|(_, columns, rows)| (1..width * height).contains(&(columns * rows)))
        .filter_map(|(corner, width, height)| part(item, corner, width, height))
        .collect()
}

/// The call with data that is easier to read.
pub(crate) fn rounder(item: &Item) -> Vec<Call> {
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
        None => vec![rounded(4.0), rounded(100.0), tidy],
        Some((_, greatest)) if count > 16 => {
            vec![all((greatest / 17.0).round()), all(greatest), tidy]
        }
        Some(_) => vec![tidy],
    };
    simpler.into_iter().flatten().collect()
}
