//! Just enough geometry to show the stipple: upright rectangles and lines, and points (10.7, 14.6).

use crate::errors::Step;
use crate::framebuffer::{Fate, Fragment, SIDE, color_group};
use crate::image::Image;
use crate::pixels::{SUBPIXEL, coverage};
use crate::render::{Capability, Paint, require_near, to_window};
use crate::value::Value;
use crate::{Oracle, Refusal, Rule, gl, stipple};

type Point = [f64; 2];

/// The fragments of a whole primitive are held at once, and two vertices can add a full window.
const MOST_VERTICES: usize = SIDE * SIDE;

/// What has been given since glBegin.
#[derive(Clone, Debug)]
pub(crate) struct Primitive {
    mode: u32,
    vertices: Vec<Point>,
    paint: Option<Paint>,
}

fn unmodelled<T>(what: &str) -> Result<T, Refusal> {
    Err(Refusal::Unmodelled(what.into()))
}

/// The opposite corners of the upright rectangle that two triangles make up.
fn rectangle(triangles: [[Point; 3]; 2]) -> Result<[Point; 2], Refusal> {
    let points = triangles.as_flattened();
    let bound = |pick: fn(f64, f64) -> f64| {
        [0, 1].map(|axis| points.iter().map(|p| p[axis]).fold(points[0][axis], pick))
    };
    let [low, high] = [bound(f64::min), bound(f64::max)];
    let corners = [low, [high[0], low[1]], high, [low[0], high[1]]];
    let missing = triangles.map(|triangle| {
        let absent: Vec<usize> = (0..4).filter(|at| !triangle.contains(&corners[*at])).collect();
        if let [only] = absent[..] { Some(only) } else { None }
    });
    let flat = low[0] == high[0] || low[1] == high[1];
    match missing {
        [Some(first), Some(second)] if first.abs_diff(second) == 2 => Ok([low, high]),
        _ if flat => Ok([low, low]),
        _ => unmodelled("a polygon that is not an upright rectangle"),
    }
}

/// The pixel whose centre a point is at.
fn centre(point: Point) -> Result<[usize; 2], Refusal> {
    let centred = |at: &f64| (0.0..SIDE as f64).contains(at) && (at.fract() - 0.5).abs() < SUBPIXEL;
    match point.iter().all(centred) {
        true => Ok(point.map(|at| at as usize)),
        false => unmodelled("a point or the end of a line that is not at the centre of a pixel"),
    }
}

fn point(at: Point) -> Result<Vec<Fragment>, Refusal> {
    let [x, y] = centre(at)?;
    Ok(vec![Fragment { x, y, cell: 0, fate: Fate::Lands }])
}

/// A line may gain or lose a pixel at either end (14.5.1).
fn line(from: Point, to: Point) -> Result<Vec<Fragment>, Refusal> {
    let (from, to) = (centre(from)?, centre(to)?);
    let Some(along) = (0..2).find(|axis| from[1 - axis] == to[1 - axis]) else {
        return unmodelled("a slanted line");
    };
    let (first, last) = (from[along].min(to[along]), from[along].max(to[along]));
    let fragment = |at: usize| {
        let mut pixel = from;
        pixel[along] = at;
        let fate = match () {
            _ if first + 1 < at && at + 1 < last => Fate::Lands,
            _ if (first..=last).contains(&at) && pixel != to => Fate::Likely,
            _ => Fate::Unlikely,
        };
        Fragment { x: pixel[0], y: pixel[1], cell: 0, fate }
    };
    Ok((first.saturating_sub(1)..=(last + 1).min(SIDE - 1)).map(fragment).collect())
}

/// The lines between neighbouring vertices, and with `closed` from the last to the first.
fn path(vertices: &[Point], closed: bool) -> Result<Vec<Vec<Fragment>>, Refusal> {
    let closing =
        (closed && vertices.len() > 1).then(|| line(vertices[vertices.len() - 1], vertices[0]));
    vertices.windows(2).map(|ends| line(ends[0], ends[1])).chain(closing).collect()
}

impl Oracle {
    pub(crate) fn begin(&mut self, mode: u32) -> Step {
        if (gl::LINES_ADJACENCY..=gl::PATCHES).contains(&mode) {
            return Err(Refusal::unmodelled_enum(mode, "a primitive").into());
        }
        let mut checks = self.checks();
        checks.require(mode <= gl::POLYGON, gl::INVALID_ENUM, Rule::ArgumentErrors);
        checks.finish()?;
        self.primitive = Some(Primitive { mode, vertices: Vec::new(), paint: None });
        Ok(())
    }

    pub(crate) fn vertex(&mut self, position: Point) -> Step {
        let Some(primitive) = &mut self.primitive else {
            return Err(
                Refusal::Unsafe("a vertex outside glBegin and glEnd is undefined".into()).into()
            );
        };
        require_near(&position)?;
        if primitive.vertices.len() == MOST_VERTICES {
            let message = format!("a primitive of more than {MOST_VERTICES} vertices");
            return Err(Refusal::TooLarge(message).into());
        }
        if *primitive.paint.get_or_insert_with(|| self.render.current.clone())
            != self.render.current
        {
            return Ok(unmodelled("vertices of different colours")?);
        }
        primitive.vertices.push(position.map(to_window));
        Ok(())
    }

    pub(crate) fn rect(&mut self, [x1, y1, x2, y2]: [f64; 4]) -> Step {
        self.begin(gl::POLYGON)?;
        [[x1, y1], [x2, y1], [x2, y2], [x1, y2]]
            .into_iter()
            .try_for_each(|corner| self.vertex(corner))?;
        self.end()
    }

    pub(crate) fn end(&mut self) -> Step {
        let mut checks = crate::errors::Checks::default();
        checks.require(self.primitive.is_some(), gl::INVALID_OPERATION, Rule::BeginEnd);
        let Primitive { mode, vertices, paint } = checks.finish_with(self.primitive.take())?;
        let Some(paint) = paint else { return Ok(()) };
        let filled = mode >= gl::TRIANGLES && self.render.polygon_mode == gl::FILL;
        let pieces =
            if filled { self.filled(mode, &vertices)? } else { self.unfilled(mode, &vertices)? };

        let trace = match (filled, self.render.is_enabled(Capability::Stipple)) {
            (true, true) => self.stipple.palette[0].trace.and(self.here.with(Rule::StippleDraw)),
            (true, false) => self.here.with(Rule::PolygonFill),
            (false, _) => self.unstippled(),
        };
        self.note_placement(trace);
        let ink = paint.pixel(self.visual, trace);
        let image = Image::uniform(color_group(self.visual), (1, 1), ink.clone());
        let depth = self.choices.float(&self.choices.float(&Value::exact(0.5)));
        pieces.into_iter().for_each(|fragments| self.draw(&image, fragments, &ink, &depth));
        Ok(())
    }

    fn filled(&self, mode: u32, vertices: &[Point]) -> Result<Vec<Vec<Fragment>>, Refusal> {
        let fan = [[0, 1, 2], [0, 2, 3]];
        let (size, step, pairs) = match (mode, vertices.len()) {
            (_, ..=2) => return Ok(Vec::new()),
            (gl::QUADS, _) | (gl::POLYGON | gl::TRIANGLE_FAN, 4) => (4, 4, fan),
            (gl::QUAD_STRIP | gl::TRIANGLE_STRIP, count) if count % 2 == 0 => {
                (4, 2, [[0, 1, 2], [1, 2, 3]])
            }
            (gl::TRIANGLES, count) if count % 6 < 3 => (6, 6, [[0, 1, 2], [3, 4, 5]]),
            _ => return unmodelled("a polygon that is not an upright rectangle"),
        };
        let rectangles = vertices.windows(size).step_by(step);
        let corners =
            rectangles.map(|group| rectangle(pairs.map(|triangle| triangle.map(|at| group[at]))));
        corners.map(|corners| corners.map(|corners| self.stippled(corners))).collect()
    }

    fn stippled(&self, [low, high]: [Point; 2]) -> Vec<Fragment> {
        let [columns, rows] = [0, 1].map(|axis| coverage(low[axis], high[axis] - low[axis], 1));
        let enabled = self.render.is_enabled(Capability::Stipple);
        let mut fragments = Vec::new();
        for (y, row) in rows {
            fragments.extend(columns.iter().filter_map(|&(x, column)| {
                let fragment = match enabled {
                    true => Fragment::if_set(
                        x,
                        y,
                        self.stipple.pixel(x % stipple::SIDE, y % stipple::SIDE),
                    )?,
                    false => Fragment { x, y, cell: 0, fate: Fate::Lands },
                };
                Some(if column.and(row).is_some() {
                    fragment
                } else {
                    Fragment { fate: Fate::Unlikely, ..fragment }
                })
            }));
        }
        fragments
    }

    fn unfilled(&self, mode: u32, vertices: &[Point]) -> Result<Vec<Vec<Fragment>>, Refusal> {
        let points = |vertices: &[Point]| vertices.iter().copied().map(point).collect();
        match (mode, vertices.len()) {
            (gl::POINTS, _) => points(vertices),
            (gl::LINES, _) => vertices.chunks_exact(2).map(|ends| line(ends[0], ends[1])).collect(),
            (gl::LINE_STRIP | gl::LINE_LOOP, _) => path(vertices, mode == gl::LINE_LOOP),
            (gl::QUADS | gl::POLYGON, 4) if self.render.polygon_mode == gl::POINT => {
                points(vertices)
            }
            (gl::QUADS | gl::POLYGON, 4) => path(vertices, true),
            _ => unmodelled("the outline of anything but one rectangle"),
        }
    }
}
