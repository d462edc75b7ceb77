//! From the vertices between glBegin and glEnd to points, lines and polygons (10.1).

use crate::raster::polygons::{Point, is_convex};
use crate::vocabulary::gl;

/// One point, line or polygon, as positions among the vertices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Piece {
    /// In the order that decides a polygon's face.
    pub corners: Vec<usize>,
    /// The vertex whose colour it has under flat shading (table 13.2).
    pub provoking: usize,
}

/// Vertices that complete no piece are ignored.
pub(crate) fn assemble(mode: u32, count: usize) -> Vec<Piece> {
    let runs = |size: usize, step: usize, corners: fn(usize) -> Vec<usize>| -> Vec<Piece> {
        let starts = (0..(count + 1).saturating_sub(size)).step_by(step);
        starts.map(|at| Piece { corners: corners(at), provoking: at + size - 1 }).collect()
    };
    match mode {
        gl::POINTS => runs(1, 1, |at| vec![at]),
        gl::LINES => runs(2, 2, |at| vec![at, at + 1]),
        gl::LINE_STRIP | gl::LINE_LOOP => {
            let closes = mode == gl::LINE_LOOP && count > 1;
            let closing = closes.then(|| Piece { corners: vec![count - 1, 0], provoking: 0 });
            runs(2, 1, |at| vec![at, at + 1]).into_iter().chain(closing).collect()
        }
        gl::TRIANGLES => runs(3, 3, |at| vec![at, at + 1, at + 2]),
        gl::TRIANGLE_STRIP => runs(3, 1, |at| vec![at + at % 2, at + 1 - at % 2, at + 2]),
        gl::TRIANGLE_FAN => runs(3, 1, |at| vec![0, at + 1, at + 2]),
        gl::QUADS => runs(4, 4, |at| vec![at, at + 1, at + 2, at + 3]),
        gl::QUAD_STRIP => runs(4, 2, |at| vec![at, at + 1, at + 3, at + 2]),
        _ if count < 3 => Vec::new(),
        _ => vec![Piece { corners: (0..count).collect(), provoking: 0 }],
    }
}

/// The convex quadrilateral that two triangles with a common edge make up, in the order of the
/// first. Exactly one of them draws each pixel on that edge (14.6.1), so none is in doubt.
pub(crate) fn joined_triangles(first: &[Point], second: &[Point]) -> Option<Vec<Point>> {
    let lone = |own: &[Point], other: &[Point]| {
        let mut lone = (0..own.len()).filter(|at| !other.contains(&own[*at]));
        lone.next().filter(|_| own.len() == 3 && lone.next().is_none())
    };
    let (apex, opposite) = (lone(first, second)?, lone(second, first)?);
    let whole = vec![first[apex], first[(apex + 1) % 3], second[opposite], first[(apex + 2) % 3]];
    is_convex(&whole).then_some(whole)
}
