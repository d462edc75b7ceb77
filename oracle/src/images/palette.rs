//! The different pixels of an image, each kept once, and the cells that refer to them.

use crate::images::pixel::Pixel;
use crate::vocabulary::refusal::{Refusal, limit_variety};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::hash::Hash;

/// A cell that mixes entries can reach only this many.
pub(crate) const MIXABLE: usize = 1 << 15;
const IS_MIXED: u64 = 1 << 63;

/// An entry of a palette, or each component from an entry of its own. By mixing, a photograph of
/// 8-bit components needs 256 entries however many colours it has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Cell(u64);

impl Cell {
    pub fn whole(entry: usize) -> Self {
        Self(entry as u64)
    }

    /// `None` if an entry lies too far on.
    pub fn mixed(entries: [usize; 4]) -> Option<Self> {
        if entries == [entries[0]; 4] {
            return Some(Self::whole(entries[0]));
        }
        let packed = entries.iter().rfold(0, |packed, entry| packed << 16 | *entry as u64);
        entries.iter().all(|entry| *entry < MIXABLE).then_some(Self(IS_MIXED | packed))
    }

    /// Zero for equal cells.
    pub fn difference(self, other: Self) -> u64 {
        self.0 ^ other.0
    }

    /// The one entry of a cell that does not mix.
    pub fn entry(self) -> Option<usize> {
        (self.0 & IS_MIXED == 0).then_some(self.0 as usize)
    }

    /// The entry of each component.
    pub fn entries(self) -> [usize; 4] {
        let part = |at: usize| (self.0 >> (16 * at)) as usize % MIXABLE;
        self.entry().map_or_else(|| std::array::from_fn(part), |entry| [entry; 4])
    }

    pub fn pixel(self, palette: &[Pixel]) -> Cow<'_, Pixel> {
        if let Some(entry) = self.entry() {
            return Cow::Borrowed(&palette[entry]);
        }
        let parts = self.entries().map(|entry| &palette[entry]);
        Cow::Owned(Pixel {
            components: std::array::from_fn(|at| parts[at].components[at].clone()),
            trace: parts.iter().fold(parts[0].trace, |all, part| all.and(part.trace)),
        })
    }
}

/// Adds a pixel to a palette.
pub(crate) fn add_entry(palette: &mut Vec<Pixel>, pixel: Pixel) -> Result<Cell, Refusal> {
    limit_variety(palette.len() + 1)?;
    palette.push(pixel);
    Ok(Cell::whole(palette.len() - 1))
}

/// The entries that the cells use, in their order, with the cells changed to match. The entry
/// after the palette's last is `extra`.
pub(crate) fn used_entries(palette: &[Pixel], extra: &Pixel, cells: &mut [Cell]) -> Vec<Pixel> {
    let mut moved = vec![None; palette.len() + 1];
    for run in cells.chunk_by(|a, b| a == b) {
        run[0].entries().into_iter().for_each(|entry| moved[entry] = Some(0));
    }
    let mut kept = Vec::new();
    for (place, pixel) in moved.iter_mut().zip(palette.iter().chain([extra])) {
        if let Some(place) = place {
            *place = kept.len();
            kept.push(pixel.clone());
        }
    }
    for run in cells.chunk_by_mut(|a, b| a == b) {
        let entries = run[0].entries().map(|entry| moved[entry].unwrap_or_default());
        run.fill(Cell::mixed(entries).expect("entries only move towards the start"));
    }
    if kept.is_empty() { vec![extra.clone()] } else { kept }
}

/// Remembers what was made for each key, and is quickest for the same key twice in a row.
pub(crate) struct Memo<K, V> {
    last: Option<(K, V)>,
    all: FxHashMap<K, V>,
}

impl<K: Copy + Eq + Hash, V: Copy> Memo<K, V> {
    pub fn new() -> Self {
        Self { last: None, all: FxHashMap::default() }
    }

    #[inline(always)]
    pub fn get<E>(&mut self, key: K, make: impl FnOnce() -> Result<V, E>) -> Result<V, E> {
        let value = match self.last {
            Some((same, value)) if same == key => return Ok(value),
            _ => match self.all.entry(key) {
                std::collections::hash_map::Entry::Occupied(known) => *known.get(),
                std::collections::hash_map::Entry::Vacant(new) => *new.insert(make()?),
            },
        };
        self.last = Some((key, value));
        Ok(value)
    }
}
