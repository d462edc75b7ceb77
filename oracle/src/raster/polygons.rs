//! Filled polygons: their face, the pixels that they cover, their depth and the stipple (14.6).

use crate::images::image::Image;
use crate::images::palette::{Memo, add_entry};
use crate::images::pixel::Pixel;
use crate::images::region::Region;
use crate::numbers::arithmetic::OPERATION_ERROR;
use crate::numbers::trace::Trace;
use crate::numbers::value::Value;
use crate::raster::fragments::{Fate, Fragments, SUBPIXEL, Sampling};
use crate::state::rendering::STIPPLE_SIDE;
use crate::vocabulary::format::Group;
use crate::vocabulary::refusal::Refusal;

/// A vertex in window coordinates.
pub(crate) type Point = [f64; 3];

/// How far a vertex may lie outside an edge of a polygon that counts as convex, in pixels.
const CONVEX_WITHIN: f64 = 1e-3;
/// How far a vertex may lie off the plane of a polygon that counts as planar.
const PLANAR_WITHIN: f64 = 1e-6;
/// A sloping polygon's depths are told apart in steps of this part of their tolerance.
const DEPTH_STEPS: f64 = 8.0;

/// The viewport's multiplication and addition each err by a part of the number.
fn drift(coordinate: f64) -> f64 {
    SUBPIXEL + 2.0 * OPERATION_ERROR * coordinate.abs()
}

fn sides(vertices: &[Point]) -> impl Iterator<Item = (Point, Point)> + Clone + '_ {
    vertices.iter().copied().zip(vertices.iter().copied().cycle().skip(1))
}

fn extent(vertices: &[Point], axis: usize) -> (f64, f64) {
    let along = vertices.iter().map(|vertex| vertex[axis]);
    along.fold((f64::MAX, f64::MIN), |(low, high), at| (low.min(at), high.max(at)))
}

/// Positive where the vertices go counter-clockwise (equation 14.8).
pub(crate) fn signed_area(vertices: &[Point]) -> f64 {
    sides(vertices).map(|(from, to)| from[0] * to[1] - to[0] * from[1]).sum::<f64>() / 2.0
}

/// Whether rounding the vertices may turn the polygon over.
pub(crate) fn is_sliver(vertices: &[Point]) -> bool {
    let swept = |(from, to): (Point, Point)| {
        (to[0] - from[0]).abs() * drift(from[1]) + (to[1] - from[1]).abs() * drift(from[0])
    };
    signed_area(vertices).abs() <= sides(vertices).map(swept).sum()
}

/// The inside of an edge is where `across * x + up * y + offset` is positive.
struct Edge {
    across: f64,
    up: f64,
    offset: f64,
    /// How much of that the rounding of its ends may add or take.
    doubt: f64,
}

impl Edge {
    fn all(vertices: &[Point]) -> Vec<Self> {
        let sign = if signed_area(vertices) < 0.0 { -1.0 } else { 1.0 };
        let edge = |(from, to): (Point, Point)| {
            let (across, up) = (sign * (from[1] - to[1]), sign * (to[0] - from[0]));
            let drifts = [0, 1].map(|axis| drift(from[axis]).max(drift(to[axis])));
            let doubt = across.abs() * drifts[0] + up.abs() * drifts[1];
            (doubt > 0.0).then_some(Self {
                across,
                up,
                offset: -across * from[0] - up * from[1],
                doubt,
            })
        };
        sides(vertices).filter_map(edge).collect()
    }

    /// Narrows a span of a row to where the edge's function reaches `least`. The left and the
    /// bottom edge own their boundary.
    fn narrow(&self, (start, end): (f64, f64), y: f64, least: f64) -> (f64, f64) {
        let rest = self.up * y + self.offset - least;
        match self.across {
            across if across > 0.0 => (start.max(-rest / across), end),
            across if across < 0.0 => (start, end.min(-rest / across)),
            _ if rest > 0.0 || rest == 0.0 && self.up > 0.0 => (start, end),
            _ => (start, start),
        }
    }
}

pub(crate) fn is_convex(vertices: &[Point]) -> bool {
    Edge::all(vertices).iter().all(|edge| {
        let least = -CONVEX_WITHIN * edge.across.hypot(edge.up);
        vertices.iter().all(|[x, y, _]| edge.across * x + edge.up * y + edge.offset >= least)
    })
}

/// The fragments of a convex polygon inside `bounds`. Those that an edge leaves in doubt may be absent.
pub(crate) fn polygon_fragments(
    vertices: &[Point],
    sampling: Sampling,
    bounds: Region,
) -> Fragments {
    let near = |axis: usize| {
        let (low, high) = extent(vertices, axis);
        let centres = (low - drift(low) - sampling.reach() - 0.5).ceil()
            ..(high + drift(high) + sampling.reach() + 0.5).floor();
        if low == high { 0..0 } else { centres.start as i64..centres.end as i64 }
    };
    let (region, edges) =
        (Region::spanning(near(0), near(1)).intersection(bounds), Edge::all(vertices));
    let mut fates = Vec::with_capacity(region.area());
    for y in region.rows() {
        let [possible, preferred, certain] = [-1.0, 0.0, 1.0].map(|side: f64| {
            let (start, end) = edges.iter().fold((f64::MIN, f64::MAX), |span, edge| {
                let margin = edge.doubt + sampling.reach() * (edge.across.abs() + edge.up.abs());
                edge.narrow(span, y as f64 + 0.5, side * margin)
            });
            start..end
        });
        fates.extend(region.columns().map(|x| x as f64 + 0.5).map(|x| {
            Fate::of(possible.contains(&x), !certain.contains(&x), preferred.contains(&x))
        }));
    }
    Fragments { region, fates }
}

pub(crate) fn apply_stipple(fragments: &mut Fragments, pattern: &Image) {
    let fates: Vec<Fate> =
        pattern.palette.iter().map(|bit| Fate::of_bit(&bit.components[0])).collect();
    fragments.test(|_, x, y| fates[pattern.cell(x % STIPPLE_SIDE, y % STIPPLE_SIDE).entries()[0]]);
}

/// A window depth that the viewport made from a vertex's; the ends of the range are exact.
pub(crate) fn vertex_depth(depth: f64) -> Value {
    let slack = if depth == 0.0 || depth == 1.0 { 0.0 } else { 2.0 * OPERATION_ERROR };
    Value::between(depth - slack, depth + slack, depth).clamp(0.0, 1.0)
}

/// How a polygon's depth runs over the window.
pub(crate) struct DepthPlane {
    /// Per pixel along x and y, and the depth at the origin.
    coefficients: [f64; 3],
    slack: f64,
}

impl DepthPlane {
    /// A polygon that is not planar, or is seen edge-on, may have any depth among its vertices'.
    pub fn through(vertices: &[Point], sampling: Sampling) -> Self {
        let normal = [0, 1, 2].map(|axis| {
            let (a, b) = ((axis + 1) % 3, (axis + 2) % 3);
            sides(vertices).map(|(from, to)| (from[a] - to[a]) * (from[b] + to[b])).sum::<f64>()
        });
        let [across, up] = [0, 1].map(|axis| -normal[axis] / normal[2]);
        let [x, y, z] = vertices[0];
        let moved = |slope: f64, axis: usize| {
            let (low, high) = extent(vertices, axis);
            slope.abs() * (2.0 * drift(low).max(drift(high)) + sampling.reach())
        };
        let slack = moved(across, 0) + moved(up, 1) + 4.0 * OPERATION_ERROR;
        let plane = Self { coefficients: [across, up, z - across * x - up * y], slack };
        if vertices.iter().all(|[x, y, z]| (plane.at(*x, *y) - z).abs() <= PLANAR_WITHIN) {
            return plane;
        }
        let (low, high) = extent(vertices, 2);
        Self {
            coefficients: [0.0, 0.0, (low + high) / 2.0],
            slack: (high - low) / 2.0 + 4.0 * OPERATION_ERROR,
        }
    }

    fn at(&self, x: f64, y: f64) -> f64 {
        let [across, up, offset] = self.coefficients;
        across * x + up * y + offset
    }

    /// Takes away what lies before the near plane or beyond the far one (13.7).
    pub fn clip(&self, fragments: &mut Fragments) {
        fragments.test(|_, x, y| {
            let beyond = (self.at(x as f64 + 0.5, y as f64 + 0.5) - 0.5).abs() - 0.5;
            Fate::of(beyond <= self.slack, beyond >= -self.slack, beyond <= 0.0)
        });
    }

    /// The depth of each pixel of a region.
    pub fn depths(&self, region: Region, trace: Trace) -> Result<Image, Refusal> {
        let (step, mut palette, mut made) = (self.slack / DEPTH_STEPS, Vec::new(), Memo::new());
        let cells = region.pixels().map(|(x, y)| {
            let steps = (self.at(x as f64 + 0.5, y as f64 + 0.5).clamp(0.0, 1.0) / step).round();
            made.get(steps as i64, || {
                let (depth, slack) = (steps * step, self.slack + step);
                let value = Value::between(depth - slack, depth + slack, depth).clamp(0.0, 1.0);
                add_entry(&mut palette, Pixel::scalar(value, trace))
            })
        });
        let cells = cells.collect::<Result<_, _>>()?;
        Ok(Image::new(Group::Depth, region.size(), palette, cells))
    }
}
