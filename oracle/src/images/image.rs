//! A rectangle of groups. Equal groups are kept once, so a large image costs eight bytes a pixel.

use crate::images::palette::{Cell, MIXABLE, Memo, add_entry, used_entries};
use crate::images::pixel::Pixel;
use crate::images::region::Region;
use crate::numbers::trace::Trace;
use crate::numbers::value::Value;
use crate::vocabulary::format::Group;
use crate::vocabulary::refusal::Refusal;
use std::borrow::Cow;
use std::hash::Hash;
use std::sync::Arc;

/// The slices of a three-dimensional image lie one above the other.
#[derive(Clone, Debug)]
pub(crate) struct Image {
    pub group: Group,
    pub width: usize,
    pub height: usize,
    /// A step that changes these in place must treat each component on its own, or be given an
    /// [`Image::unmixed`] image.
    pub palette: Vec<Pixel>,
    /// Bottom row first. Empty while all pixels are the first entry.
    cells: Arc<Vec<Cell>>,
}

/// What the result of [`Image::merge`] depends on at one pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reads {
    /// Each component on the same component of the new pixel.
    New,
    /// Each component on the same component of the new pixel and of the old one.
    Both,
    /// Any component on any of both pixels.
    Everything,
}

impl Image {
    pub fn uniform(group: Group, size: (usize, usize), pixel: Pixel) -> Self {
        Self::new(group, size, vec![pixel], Vec::new())
    }

    pub fn new(group: Group, size: (usize, usize), palette: Vec<Pixel>, cells: Vec<Cell>) -> Self {
        Self { group, width: size.0, height: size.1, palette, cells: cells.into() }
    }

    pub fn size(&self) -> (usize, usize) {
        (self.width, self.height)
    }

    /// About how many bytes the oracle may spend on it.
    pub fn weight(&self) -> usize {
        size_of_val(&self.palette[..]) + self.width * self.height * size_of::<Cell>()
    }

    /// The cell of the `nth` pixel, counting along the rows.
    pub fn nth(&self, nth: usize) -> Cell {
        self.cells.get(nth).copied().unwrap_or_default()
    }

    pub fn cell(&self, x: usize, y: usize) -> Cell {
        self.nth(y * self.width + x)
    }

    pub fn pixel(&self, x: usize, y: usize) -> Cow<'_, Pixel> {
        self.cell(x, y).pixel(&self.palette)
    }

    /// The first component of a cell, which is all of an index or a depth.
    pub fn scalar(&self, cell: Cell) -> &Value {
        &self.palette[cell.entries()[0]].components[0]
    }

    /// Whether a row is the same as the one below it.
    pub fn repeats_row(&self, y: usize) -> bool {
        let row = |y: usize| self.cells.get(y * self.width..(y + 1) * self.width);
        // Without an early exit, the comparison is made in vector instructions.
        let are_same = |(a, b): (&[Cell], &[Cell])| {
            a.iter().zip(b).fold(0, |differences, (a, b)| differences | a.difference(*b)) == 0
        };
        y > 0 && row(y).zip(row(y - 1)).is_none_or(are_same)
    }

    /// A row as runs of equal pixels: where each starts, its length and its cell.
    pub fn runs(&self, y: usize) -> impl Iterator<Item = (usize, usize, Cell)> + '_ {
        let row = self.cells.get(y * self.width..(y + 1) * self.width);
        let uniform = (row.is_none() && self.width > 0).then_some((0, self.width, Cell::default()));
        let runs = row.unwrap_or_default().chunk_by(|a, b| a == b).scan(0, |x, run| {
            *x += run.len();
            Some((*x - run.len(), run.len(), run[0]))
        });
        uniform.into_iter().chain(runs)
    }

    /// The same cells over a palette that `change` makes, component by component.
    pub fn map(&self, group: Group, change: impl FnMut(&Pixel) -> Pixel) -> Self {
        let palette = self.palette.iter().map(change).collect();
        Self { group, palette, cells: self.cells.clone(), ..*self }
    }

    /// The same image with no cell that mixes entries.
    pub fn unmixed(&self) -> Result<Cow<'_, Self>, Refusal> {
        if self.cells.iter().all(|cell| cell.entry().is_some()) {
            return Ok(Cow::Borrowed(self));
        }
        let (mut palette, mut made) = (Vec::new(), Memo::new());
        let cells = self.cells.iter().map(|cell| {
            made.get(*cell, || add_entry(&mut palette, cell.pixel(&self.palette).into_owned()))
        });
        let cells = cells.collect::<Result<_, _>>()?;
        Ok(Cow::Owned(Self::new(self.group, self.size(), palette, cells)))
    }

    /// A copy of a region. Pixels outside the image are unspecified (18.2.3).
    pub fn crop(&self, region: Region, outside: Trace) -> Self {
        let inside = region.intersection(Region::whole(self.size()));
        if inside == region && self.cells.is_empty() {
            return Self::uniform(self.group, region.size(), self.palette[0].clone());
        }
        if inside == region && region.size() == self.size() && self.palette.len() < self.cells.len()
        {
            return self.clone();
        }
        let mut cells = vec![Cell::whole(self.palette.len()); region.area()];
        for y in inside.rows().filter(|_| inside.width > 0) {
            let to = (y - region.y) as usize * region.width + (inside.x - region.x) as usize;
            let from = y as usize * self.width + inside.x as usize;
            match self.cells.get(from..from + inside.width) {
                Some(row) => cells[to..to + inside.width].copy_from_slice(row),
                None => cells[to..to + inside.width].fill(Cell::default()),
            }
        }
        let palette = used_entries(&self.palette, &Pixel::unspecified(outside), &mut cells);
        Self::new(self.group, region.size(), palette, cells)
    }

    /// Changes the pixels of a region, which lies inside this image and has the size of `source`.
    /// `case` is given each pixel's position in the region, and says whether it changes and how;
    /// `combine` then makes it from the new pixel and the old, once for each different pair.
    pub fn merge<K: Copy + Eq + Hash>(
        &mut self,
        region: Region,
        source: &Self,
        case: impl Fn(usize) -> Option<(K, Reads)>,
        combine: impl Fn(&Pixel, &Pixel, K) -> Pixel,
    ) -> Result<(), Refusal> {
        if region.area() == 0 {
            return Ok(());
        }
        let (area, palette) = (self.width * self.height, &mut self.palette);
        let cells = Arc::make_mut(&mut self.cells);
        cells.resize(area, Cell::default());
        // Entries that were drawn over are dropped, once they are many.
        if palette.len() > (2 * area).min(MIXABLE / 2) {
            *palette = used_entries(palette, &palette[0], cells);
        }
        let mut made = Memo::new();
        let mut combined = |palette: &mut Vec<Pixel>, new: Cell, old: Cell, key: K| {
            made.get((new, old, key), || {
                let pixel = combine(&new.pixel(&source.palette), &old.pixel(palette), key);
                add_entry(palette, pixel)
            })
        };
        for (row, y) in region.rows().enumerate() {
            let line = &mut cells[y as usize * self.width + region.x as usize..][..region.width];
            for (at, cell) in (row * region.width..).zip(line) {
                let Some((key, reads)) = case(at) else { continue };
                let new = source.nth(at);
                let old = if reads == Reads::New { Cell::default() } else { *cell };
                let mut mixed = None;
                if reads != Reads::Everything && new.entry().and(old.entry()).is_none() {
                    let mut entries = [0; 4];
                    for (entry, (new, old)) in
                        entries.iter_mut().zip(new.entries().into_iter().zip(old.entries()))
                    {
                        *entry = combined(palette, Cell::whole(new), Cell::whole(old), key)?
                            .entries()[0];
                    }
                    mixed = Cell::mixed(entries);
                }
                *cell = mixed.map_or_else(|| combined(palette, new, old, key), Ok)?;
            }
        }
        Ok(())
    }

    /// Charges every pixel with the rules of `trace`.
    pub fn trace(&mut self, trace: Trace) {
        self.palette.iter_mut().for_each(|pixel| pixel.trace = pixel.trace.and(trace));
    }

    pub fn traced(mut self, trace: Trace) -> Self {
        self.trace(trace);
        self
    }
}
