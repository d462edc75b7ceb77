//! glBegin, glVertex and glEnd (10.7): enough geometry to show the stipple on any polygon.

use crate::commands::canvas::{Associated, Canvas, DrawArea};
use crate::commands::rendering_state::eye_distances;
use crate::commands::scope::Scope;
use crate::fragment::texturing::enabled_shape;
use crate::images::image::Image;
use crate::images::pixel::Pixel;
use crate::images::region::Region;
use crate::numbers::trace::Trace;
use crate::raster::assembly::{Piece, assemble, joined_triangles};
use crate::raster::fragments::{Fragments, Sampling, require_near};
use crate::raster::points_and_lines::{line_fragments, point_fragments};
use crate::raster::polygons::{
    DepthPlane, Point, apply_stipple, is_convex, is_sliver, polygon_fragments, signed_area,
    vertex_depth,
};
use crate::state::errors::{Checks, Step};
use crate::state::framebuffers::color_group;
use crate::state::rendering::{Paint, PolygonState, Primitive, Render, Vertex};
use crate::vocabulary::format::Group;
use crate::vocabulary::gl;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;
use std::collections::VecDeque;

const MOST_VERTICES: usize = 4096;
/// The most pixels that the bounding boxes of one primitive's polygons may have in all.
const MOST_COVERED: usize = 1 << 27;

pub(crate) fn begin(scope: &Scope, primitive: &mut Option<Primitive>, mode: u32) -> Step {
    if (gl::LINES_ADJACENCY..=gl::PATCHES).contains(&mode) {
        return Err(Refusal::unmodelled_enum(mode, "a primitive").into());
    }
    let mut checks = scope.checks();
    checks.require(mode <= gl::POLYGON, gl::INVALID_ENUM, Rule::ArgumentErrors);
    checks.finish().map(|()| *primitive = Some(Primitive { mode, vertices: Vec::new() }))
}

fn vertex_at(render: &Render, position: [f64; 3]) -> Result<Vertex, Refusal> {
    require_near(&position)?;
    Ok(Vertex { position, paint: render.current.clone(), tex_coord: render.tex_coord })
}

pub(crate) fn vertex(
    render: &Render,
    primitive: &mut Option<Primitive>,
    position: [f64; 3],
) -> Step {
    let Some(Primitive { vertices, .. }) = primitive else {
        return Err(
            Refusal::Unsafe("a vertex outside glBegin and glEnd is undefined".into()).into()
        );
    };
    if vertices.len() == MOST_VERTICES {
        return Err(Refusal::TooLarge(format!(
            "a primitive of more than {MOST_VERTICES} vertices"
        ))
        .into());
    }
    vertices.push(vertex_at(render, position)?);
    Ok(())
}

pub(crate) fn rect(canvas: Canvas, pattern: &Image, [x1, y1, x2, y2]: [f64; 4]) -> Step {
    canvas.scope.checks().finish()?;
    let corners = [[x1, y1], [x2, y1], [x2, y2], [x1, y2]]
        .map(|[x, y]| vertex_at(canvas.render, [x, y, 0.0]));
    let vertices = corners.into_iter().collect::<Result<_, _>>()?;
    end(canvas, pattern, Some(Primitive { mode: gl::POLYGON, vertices }))
}

pub(crate) fn end(mut canvas: Canvas, pattern: &Image, primitive: Option<Primitive>) -> Step {
    let mut checks = Checks::default();
    checks.require(primitive.is_some(), gl::INVALID_OPERATION, Rule::BeginEnd);
    let Primitive { mode, vertices } = checks.finish_with(primitive)?;
    let (render, area) = (canvas.render, canvas.area()?);
    let figures = assemble(mode, vertices.len())
        .into_iter()
        .map(|piece| Figure::new(render, &vertices, &piece));
    let mut figures: VecDeque<Figure> = figures.collect::<Result<_, _>>()?;
    let mut covered = 0;
    while let Some(mut figure) = figures.pop_front() {
        if let Some(points) = figures.front().and_then(|next| figure.joined(render, next)) {
            figures.pop_front();
            figure.points = points;
        }
        covered += figure.draw(&mut canvas, area, pattern)?;
        if covered > MOST_COVERED {
            return Err(Refusal::TooLarge(format!(
                "a primitive that spans over {MOST_COVERED} pixels"
            ))
            .into());
        }
    }
    Ok(())
}

/// One point, line or polygon in window coordinates, with one colour.
struct Figure {
    points: Vec<Point>,
    paint: Paint,
    data: Associated,
    /// FILL, LINE or POINT; `None` if it is culled.
    mode: Option<u32>,
}

/// How a polygon is drawn (14.6.1, 14.6.4).
fn polygon_mode(render: &Render, points: &[Point]) -> Result<Option<u32>, Refusal> {
    let PolygonState { modes, cull_face, front_face } = render.polygon;
    let is_culled = |face: u32| {
        render.enabled.has(gl::CULL_FACE) && [face, gl::FRONT_AND_BACK].contains(&cull_face)
    };
    let [front, back] = [(gl::FRONT, modes[0]), (gl::BACK, modes[1])]
        .map(|(face, mode)| (!is_culled(face)).then_some(mode));
    if front != back && is_sliver(points) {
        return Err(Refusal::unmodelled(
            "a polygon too thin to tell its face, where the faces differ",
        ));
    }
    Ok(if (signed_area(points) > 0.0) == (front_face == gl::CCW) { front } else { back })
}

impl Figure {
    fn new(render: &Render, vertices: &[Vertex], piece: &Piece) -> Result<Self, Refusal> {
        let corners = || piece.corners.iter().map(|at| &vertices[*at]);
        let Vertex { paint, tex_coord, .. } = &vertices[piece.provoking];
        if render.shade_model == gl::SMOOTH && corners().any(|corner| corner.paint != *paint) {
            return Err(Refusal::unmodelled(
                "smooth shading between vertices of different colours",
            ));
        }
        let is_textured = enabled_shape(render).is_some() && !render.has_program;
        if is_textured && corners().any(|corner| corner.tex_coord != *tex_coord) {
            return Err(Refusal::unmodelled("texturing between vertices of different coordinates"));
        }
        let eye: Vec<[f64; 3]> = corners().map(|corner| corner.position).collect();
        let is_clipped = eye.as_flattened().iter().any(|at| at.abs() > 1.0);
        let paint = if is_clipped { paint.computed() } else { paint.clone() };
        let points: Vec<Point> = eye.iter().map(|position| render.to_window(*position)).collect();
        let mode = match points.len() {
            1 => Some(gl::POINT),
            2 => Some(gl::LINE),
            _ => polygon_mode(render, &points)?,
        };
        Ok(Self {
            points,
            paint,
            data: Associated { tex_coord: *tex_coord, distance: eye_distances(&eye) },
            mode,
        })
    }

    /// The one depth of all its points, if they have one.
    fn level(&self) -> Option<f64> {
        Some(self.points[0][2]).filter(|depth| self.points.iter().all(|point| point[2] == *depth))
    }

    /// The points of this triangle and the next as one polygon, if that is drawn the same.
    fn joined(&self, render: &Render, next: &Self) -> Option<Vec<Point>> {
        let is_alike = (&self.paint, self.data.tex_coord, self.level())
            == (&next.paint, next.data.tex_coord, next.level());
        let are_filled = [self.mode, next.mode] == [Some(gl::FILL); 2];
        let may_join =
            is_alike && are_filled && self.level().is_some() && !render.enabled.has(gl::FOG);
        may_join.then(|| joined_triangles(&self.points, &next.points)).flatten()
    }

    fn trace(&self, render: &Render, pattern: &Image, area: DrawArea, mut here: Trace) -> Trace {
        let sides = || self.points.iter().zip(self.points.iter().cycle().skip(1));
        let is_upright = sides().all(|(from, to)| from[0] == to[0] || from[1] == to[1]);
        let faces_differ =
            render.enabled.has(gl::CULL_FACE) || render.polygon.modes[0] != render.polygon.modes[1];
        here.note_if(faces_differ, Rule::PolygonFacing);
        here.note_if(area.tests_depth && self.level() != Some(0.5), Rule::PolygonDepth);
        here.note_if(self.mode == Some(gl::FILL) && !is_upright, Rule::PolygonCoverage);
        match (self.mode, render.enabled.has(gl::POLYGON_STIPPLE)) {
            (Some(gl::FILL), true) => pattern.palette[0].trace.and(here.with(Rule::StippleDraw)),
            (Some(gl::FILL), false) => here.with(Rule::PolygonFill),
            (Some(_), _) => render.unstippled(here),
            (None, _) => here,
        }
    }

    /// Returns how many pixels it had to look at.
    fn draw(&self, canvas: &mut Canvas, area: DrawArea, pattern: &Image) -> Result<usize, Refusal> {
        let (render, visual) = (canvas.render, canvas.scope.window.visual);
        let trace = self.trace(render, pattern, area, canvas.scope.here);
        let slope =
            self.level().is_none().then(|| DepthPlane::through(&self.points, area.sampling));
        let beyond = self.level().map_or(0.0, |depth| (depth - 0.5).abs() - 0.5);
        if beyond > 0.0 && beyond < 0.001 {
            return Err(Refusal::unmodelled("a primitive barely outside the view volume"));
        }
        let mut parts = match self.mode.filter(|_| beyond <= 0.0) {
            Some(gl::FILL) => vec![self.filled(render, area, slope.as_ref(), pattern)?],
            Some(_) if slope.is_some() || area.sampling == Sampling::Multisample => {
                return Err(Refusal::unmodelled(
                    "a point or a line that is multisampled or slopes in depth",
                ));
            }
            Some(mode) => self.unfilled(mode, render.viewport, area.bounds)?,
            None => return canvas.change(trace, |_| Ok(())).map(|()| 0),
        };
        let covered = parts.iter().map(|fragments| fragments.region.area()).sum();
        for fragments in parts.drain(..) {
            let depths = area.tests_depth.then(|| match &slope {
                Some(slope) => slope.depths(fragments.region, trace),
                None => Ok(Image::uniform(
                    Group::Depth,
                    (1, 1),
                    Pixel::scalar(vertex_depth(self.points[0][2]), trace),
                )),
            });
            let colors =
                Image::uniform(color_group(visual), (1, 1), self.paint.pixel(visual, trace));
            canvas.draw(fragments, (colors, depths.transpose()?), self.data, trace)?;
        }
        Ok(covered)
    }

    fn filled(
        &self,
        render: &Render,
        area: DrawArea,
        slope: Option<&DepthPlane>,
        pattern: &Image,
    ) -> Result<Fragments, Refusal> {
        if !is_convex(&self.points) {
            return Err(Refusal::unmodelled("a polygon that is not convex"));
        }
        let mut fragments = polygon_fragments(
            &self.points,
            area.sampling,
            area.bounds.intersection(render.viewport),
        );
        if let Some(slope) =
            slope.filter(|_| self.points.iter().any(|point| !(0.0..=1.0).contains(&point[2])))
        {
            slope.clip(&mut fragments);
        }
        if render.enabled.has(gl::POLYGON_STIPPLE) {
            apply_stipple(&mut fragments, pattern);
        }
        Ok(fragments)
    }

    fn unfilled(
        &self,
        mode: u32,
        viewport: Region,
        bounds: Region,
    ) -> Result<Vec<Fragments>, Refusal> {
        let (points, count) = (&self.points, self.points.len());
        if mode == gl::POINT {
            return points.iter().map(|point| point_fragments(*point, viewport, bounds)).collect();
        }
        let sides = 0..if count == 2 { 1 } else { count };
        sides
            .map(|at| line_fragments([points[at], points[(at + 1) % count]], viewport, bounds))
            .collect()
    }
}
