//! Pictures of bits and of pixels: expected, observed and their difference.

use crate::results::Swatch;
use askama::Template;
use std::collections::BTreeMap;
use std::ops::Range;

const MOST_COLUMNS: usize = 96;
const MOST_ROWS: usize = 64;

#[derive(Template)]
#[template(path = "grid.html")]
pub(super) struct Grids {
    window: Window,
    panels: Vec<Panel>,
    /// Each class that occurs, with its meaning.
    legend: Vec<(&'static str, &'static str)>,
    caption: String,
}

struct Panel {
    title: &'static str,
    /// The SVG path of each paint.
    paths: BTreeMap<Paint, String>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Paint {
    Colour([u8; 3]),
    Outside,
    One,
    Unspecified,
    Wrong,
    Stray,
}

impl Paint {
    /// The class and the meaning, of all but a colour.
    fn key(&self) -> Option<(&'static str, &'static str)> {
        match self {
            Self::Colour(_) => None,
            Self::Outside => Some(("outside", "outside the image")),
            Self::One => Some(("one", "bit set")),
            Self::Unspecified => Some(("unspecified", "unspecified")),
            Self::Wrong => Some(("wrong", "wrong")),
            Self::Stray => Some(("stray", "stray write")),
        }
    }

    fn attribute(&self) -> (&'static str, String) {
        match self {
            Self::Colour([r, g, b]) => ("fill", format!("#{r:02x}{g:02x}{b:02x}")),
            _ => ("class", self.key().unwrap_or_default().0.into()),
        }
    }
}

/// The part of an image that is drawn.
struct Window {
    columns: Range<usize>,
    rows: Range<usize>,
}

impl Window {
    /// All of a small image; of a large one, the part around `focus`.
    fn new(width: usize, height: usize, focus: (usize, usize)) -> Option<Self> {
        let around = |at: usize, size: usize, most: usize| {
            let start = at.saturating_sub(most / 2).min(size.saturating_sub(most));
            start..size.min(start + most)
        };
        (width > 0 && height > 0).then(|| Self {
            columns: around(focus.0, width, MOST_COLUMNS),
            rows: around(focus.1, height, MOST_ROWS),
        })
    }

    /// The width on the page, in CSS pixels, that keeps a panel of any shape readable.
    fn shown_width(&self) -> usize {
        let (columns, rows) = (self.columns.len(), self.rows.len());
        columns * (288 / columns.max(rows)).clamp(4, 32)
    }

    /// A run of cells with one paint is one rectangle, and the bottom row is drawn lowest.
    fn panel(&self, title: &'static str, paint: impl Fn(usize, usize) -> Option<Paint>) -> Panel {
        let mut paths: BTreeMap<Paint, String> = BTreeMap::new();
        for (top, y) in self.rows.clone().rev().enumerate() {
            let row: Vec<Option<Paint>> = self.columns.clone().map(|x| paint(x, y)).collect();
            let mut left = 0;
            for run in row.chunk_by(PartialEq::eq) {
                if let Some(paint) = run[0] {
                    let rectangle = format!("M{left} {top}h{}v1H{left}z", run.len());
                    paths.entry(paint).or_default().push_str(&rectangle);
                }
                left += run.len();
            }
        }
        Panel { title, paths }
    }
}

impl Grids {
    fn new(window: Window, panels: Vec<Panel>, size: (usize, usize), noun: &str) -> Self {
        let paints = panels.iter().flat_map(|panel| panel.paths.keys());
        let legend: BTreeMap<_, _> = paints.filter_map(|p| Some((*p, p.key()?))).collect();
        let Window { columns, rows } = &window;
        let mut caption = match size {
            (1, 1) => format!("One {noun}."),
            (width, 1) => format!("{width} {noun}s, from the left."),
            (width, height) => format!("{width} × {height} {noun}s, from the bottom left."),
        };
        if (columns.len(), rows.len()) != size {
            let (right, top) = (columns.end - 1, rows.end - 1);
            caption += &format!(" Shown: ({}, {}) to ({right}, {top}).", columns.start, rows.start);
        }
        Self { window, panels, legend: legend.into_values().collect(), caption }
    }

    pub fn of_bits(expected: &[String], observed: &[String], owned: &[String]) -> Option<Self> {
        let bit = |rows: &[String], x: usize, y: usize| rows.get(y)?.as_bytes().get(x).copied();
        let outside = |x, y| (bit(owned, x, y) == Some(b'0')).then_some(Paint::Outside);
        let value = |rows, x, y| match bit(rows, x, y)? {
            b'1' if outside(x, y).is_none() => Some(Paint::One),
            b'?' => Some(Paint::Unspecified),
            _ => outside(x, y),
        };
        let fault = |x, y| match (bit(expected, x, y)?, bit(observed, x, y)?) {
            (b'0', b'1') | (b'1', b'0') => {
                Some(outside(x, y).map_or(Paint::Wrong, |_| Paint::Stray))
            }
            _ => None,
        };
        let width = expected.iter().chain(observed).map(String::len).max()?;
        let height = expected.len().max(observed.len());
        let mut cells =
            expected.iter().enumerate().flat_map(|(y, row)| (0..row.len()).map(move |x| (x, y)));
        let focus = cells.find(|(x, y)| fault(*x, *y).is_some()).unwrap_or_default();
        let window = Window::new(width, height, focus)?;
        let stray = |x, y| fault(x, y).filter(|paint| *paint == Paint::Stray);
        let panels = vec![
            window.panel("Expected", |x, y| value(expected, x, y)),
            window.panel("Observed", |x, y| stray(x, y).or_else(|| value(observed, x, y))),
            window.panel("Difference", |x, y| fault(x, y).or_else(|| outside(x, y))),
        ];
        Some(Self::new(window, panels, (width, height), "bit"))
    }

    pub fn of_pixels(width: usize, pixels: &[Swatch]) -> Option<Self> {
        let width = width.min(pixels.len());
        let first_wrong = pixels.iter().position(|pixel| pixel.wrong).unwrap_or(0);
        let focus = (first_wrong.checked_rem(width)?, first_wrong / width);
        let height = pixels.len().div_ceil(width);
        let window = Window::new(width, height, focus)?;
        let panel = |title, paint: fn(&Swatch) -> Option<Paint>| {
            window.panel(title, |x, y| pixels.get(y * width + x).and_then(paint))
        };
        fn colour([r, g, b, _]: [u8; 4]) -> Option<Paint> {
            Some(Paint::Colour([r, g, b]))
        }
        let mut panels = vec![
            panel("Expected", |pixel| colour(pixel.expected)),
            panel("Observed", |pixel| colour(pixel.observed)),
        ];
        if pixels.len() > 1 {
            panels.push(panel("Difference", |pixel| pixel.wrong.then_some(Paint::Wrong)));
        }
        // Drawn as transparency, an alpha of zero would hide the colours.
        if pixels.iter().any(|pixel| pixel.wrong && pixel.expected[3] != pixel.observed[3]) {
            panels.push(panel("Expected alpha", |pixel| colour([pixel.expected[3]; 4])));
            panels.push(panel("Observed alpha", |pixel| colour([pixel.observed[3]; 4])));
        }
        Some(Self::new(window, panels, (width, height), "pixel"))
    }
}
