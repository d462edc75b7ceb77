//! Looking colours and indices up in the pixel maps (8.4.5.2 to 8.4.5.4).

use crate::numbers::arithmetic::Choices;
use crate::numbers::index;
use crate::numbers::value::Value;
use crate::state::transfer_modes::Table;
use crate::vocabulary::pixel_map::PixelMap;

/// A lookup that may reach more entries than this permits all that lies between them, since an
/// interval for each entry of each pixel would take gigabytes.
const MOST_CANDIDATES: usize = 8;

/// The entry at any of the permitted addresses.
fn entry(table: &Table, address: &Value) -> Value {
    let preferred = table.entries[address.preferred as usize].0.preferred;
    address.branch(preferred, |low, high| {
        let entries = table.entries[low as usize..=high as usize].iter().map(|(entry, _)| entry);
        let apart = entries.len() <= MOST_CANDIDATES;
        let together = (!apart).then(|| Value::spanning(entries.clone()));
        entries.take_while(move |_| apart).cloned().chain(together)
    })
}

/// The entry that a component picks among `size`.
pub(crate) fn color_address(choices: Choices, size: usize, component: &Value) -> Value {
    let last = size as f64 - 1.0;
    let product = choices.multiply(&component.clamp(0.0, 1.0), &Value::exact(last));
    product.nearest().clamp(0.0, last)
}

pub(crate) fn by_color(choices: Choices, table: &Table, component: &Value) -> Value {
    entry(table, &color_address(choices, table.entries.len(), component))
}

pub(crate) fn by_index(maps: &[Table; 10], map: PixelMap, index: &Value) -> Value {
    let table = &maps[map as usize];
    let integer = match map {
        PixelMap::StoS => index::integer_part(index),
        _ => index::integer_part_or_nearest(index),
    };
    entry(table, &index::masked(&integer, table.entries.len().ilog2() as u8))
}
