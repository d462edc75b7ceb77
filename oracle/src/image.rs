//! A rectangle of groups. Equal groups are kept once, so that a mostly clear framebuffer is cheap.

use crate::format::Group;
use crate::trace::Trace;
use crate::value::Value;

/// Red, green, blue and alpha; an index or a depth is the first and only component.
#[derive(Clone, Debug)]
pub(crate) struct Pixel {
    pub components: [Value; 4],
    pub trace: Trace,
}

impl Pixel {
    pub fn scalar(value: Value, trace: Trace) -> Self {
        let zero = || Value::exact(0.0);
        Self { components: [value, zero(), zero(), zero()], trace }
    }

    pub fn unspecified(trace: Trace) -> Self {
        Self { components: std::array::from_fn(|_| Value::unspecified()), trace }
    }

    /// This pixel or the other.
    pub fn or(&self, other: &Self) -> Self {
        let either = |at: usize| self.components[at].clone().or(&other.components[at]);
        Self { components: std::array::from_fn(either), trace: self.trace.and(other.trace) }
    }
}

/// A window rectangle, which may reach outside the framebuffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Region {
    pub x: i64,
    pub y: i64,
    pub width: usize,
    pub height: usize,
}

impl Region {
    /// A negative size counts as zero; the caller has raised the error for it.
    pub fn new(x: i32, y: i32, width: i32, height: i32) -> Self {
        let size = |size: i32| size.max(0) as usize;
        Self { x: x.into(), y: y.into(), width: size(width), height: size(height) }
    }

    pub fn size(self) -> (usize, usize) {
        (self.width, self.height)
    }

    pub fn contains(self, x: usize, y: usize) -> bool {
        (self.x..self.x + self.width as i64).contains(&(x as i64))
            && (self.y..self.y + self.height as i64).contains(&(y as i64))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Image {
    pub group: Group,
    pub width: usize,
    pub height: usize,
    pub palette: Vec<Pixel>,
    /// Positions in the palette, bottom row first. Empty while all pixels are the first entry.
    cells: Vec<u32>,
}

impl Image {
    pub fn uniform(group: Group, (width, height): (usize, usize), pixel: Pixel) -> Self {
        Self { group, width, height, palette: vec![pixel], cells: Vec::new() }
    }

    pub fn new(group: Group, size: (usize, usize), palette: Vec<Pixel>, cells: Vec<u32>) -> Self {
        Self { group, width: size.0, height: size.1, palette, cells }
    }

    pub fn size(&self) -> (usize, usize) {
        (self.width, self.height)
    }

    pub fn cell(&self, x: usize, y: usize) -> u32 {
        self.cells.get(y * self.width + x).copied().unwrap_or_default()
    }

    pub fn pixel(&self, x: usize, y: usize) -> &Pixel {
        &self.palette[self.cell(x, y) as usize]
    }

    /// Adds a pixel to the palette, for [`Self::set`].
    pub fn intern(&mut self, pixel: Pixel) -> u32 {
        self.palette.push(pixel);
        self.palette.len() as u32 - 1
    }

    pub fn set(&mut self, x: usize, y: usize, cell: u32) {
        self.cells.resize(self.width * self.height, 0);
        self.cells[y * self.width + x] = cell;
    }

    /// Whether a row is the same as the one below it.
    pub fn repeats_row(&self, y: usize) -> bool {
        let row = |y: usize| self.cells.get(y * self.width..(y + 1) * self.width);
        y > 0 && row(y) == row(y - 1)
    }

    /// A row as runs of equal pixels: where each starts, its length and its palette position.
    pub fn runs(&self, y: usize) -> impl Iterator<Item = (usize, usize, u32)> + '_ {
        let row = self.cells.get(y * self.width..(y + 1) * self.width);
        let uniform = (row.is_none() && self.width > 0).then_some((0, self.width, 0));
        let runs = row.unwrap_or_default().chunk_by(|a, b| a == b).scan(0, |x, run| {
            *x += run.len();
            Some((*x - run.len(), run.len(), run[0]))
        });
        uniform.into_iter().chain(runs)
    }

    /// A copy of a region. Pixels outside the image are unspecified (18.2.3).
    pub fn crop(&self, region: Region, outside: Trace) -> Self {
        let fits = |start: i64, length: usize, limit: usize| {
            start >= 0 && start + length as i64 <= limit as i64
        };
        let inside =
            fits(region.x, region.width, self.width) && fits(region.y, region.height, self.height);
        if inside && self.cells.is_empty() {
            return Self::uniform(self.group, region.size(), self.palette[0].clone());
        }
        if inside && region.size() == self.size() && self.palette.len() < self.cells.len() {
            return self.clone();
        }
        let mut palette = vec![Pixel::unspecified(outside)];
        let mut moved = vec![0; self.palette.len()];
        let mut cells = vec![0; region.width * region.height];
        let overlap = |start: i64, length: usize, limit: usize| {
            let clip = |edge: i64| edge.clamp(0, limit as i64) as usize;
            clip(start)..clip(start + length as i64)
        };
        for y in overlap(region.y, region.height, self.height) {
            let row = &mut cells[(y as i64 - region.y) as usize * region.width..];
            for x in overlap(region.x, region.width, self.width) {
                let old = self.cell(x, y) as usize;
                if moved[old] == 0 {
                    moved[old] = palette.len() as u32;
                    palette.push(self.palette[old].clone());
                }
                row[(x as i64 - region.x) as usize] = moved[old];
            }
        }
        Self::new(self.group, region.size(), palette, cells)
    }

    /// Drops palette entries that were drawn over, once they outnumber the pixels.
    pub fn tidy(&mut self) {
        if self.palette.len() > 2 * self.width * self.height + 1 {
            let whole = Region { x: 0, y: 0, width: self.width, height: self.height };
            *self = self.crop(whole, Trace::at(0));
        }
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
