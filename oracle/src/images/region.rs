//! Rectangles in window coordinates.

use std::ops::Range;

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

    pub fn whole((width, height): (usize, usize)) -> Self {
        Self { x: 0, y: 0, width, height }
    }

    pub fn spanning(columns: Range<i64>, rows: Range<i64>) -> Self {
        let length = |range: &Range<i64>| (range.end - range.start).max(0) as usize;
        Self { x: columns.start, y: rows.start, width: length(&columns), height: length(&rows) }
    }

    pub fn size(self) -> (usize, usize) {
        (self.width, self.height)
    }

    pub fn area(self) -> usize {
        self.width * self.height
    }

    pub fn columns(self) -> Range<i64> {
        self.x..self.x + self.width as i64
    }

    pub fn rows(self) -> Range<i64> {
        self.y..self.y + self.height as i64
    }

    pub fn contains(self, x: i64, y: i64) -> bool {
        self.columns().contains(&x) && self.rows().contains(&y)
    }

    pub fn intersection(self, other: Self) -> Self {
        let shared = |a: Range<i64>, b: Range<i64>| a.start.max(b.start)..a.end.min(b.end);
        Self::spanning(shared(self.columns(), other.columns()), shared(self.rows(), other.rows()))
    }

    /// Each pixel, bottom row first.
    pub fn pixels(self) -> impl Iterator<Item = (i64, i64)> {
        self.rows().flat_map(move |y| self.columns().map(move |x| (x, y)))
    }
}
