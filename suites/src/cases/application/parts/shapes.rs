//! Polygons with slanted edges, in each kind of primitive.

use crate::recipe::builder::Builder;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;

/// A primitive whose polygons are convex and run anticlockwise, in device coordinates.
#[derive(Clone, Copy)]
pub struct Shape {
    pub name: &'static str,
    pub mode: u32,
    pub corners: &'static [[f32; 2]],
}

const fn shape(name: &'static str, mode: u32, corners: &'static [[f32; 2]]) -> Shape {
    Shape { name, mode, corners }
}

const HEXAGON: &[[f32; 2]] =
    &[[-0.5, -0.85], [0.45, -0.9], [0.9, -0.1], [0.55, 0.8], [-0.4, 0.9], [-0.9, 0.15]];
const RIBBON: &[[f32; 2]] =
    &[[-0.9, 0.7], [-0.8, -0.85], [-0.1, 0.9], [0.1, -0.6], [0.8, 0.65], [0.9, -0.9]];

pub const TRIANGLE: Shape =
    shape("triangle", gl::TRIANGLES, &[[-0.9, -0.8], [0.85, -0.55], [-0.2, 0.9]]);
pub const STRIP: Shape = shape("triangle_strip", gl::TRIANGLE_STRIP, RIBBON);

#[rustfmt::skip]
pub const SHAPES: [Shape; 9] = [
    TRIANGLE,
    STRIP,
    shape("triangle_fan", gl::TRIANGLE_FAN, HEXAGON),
    shape("polygon", gl::POLYGON, HEXAGON),
    shape("quad", gl::QUADS, &[[-0.1, -0.9], [0.9, -0.15], [0.2, 0.85], [-0.85, 0.1]]),
    shape("quad_strip", gl::QUAD_STRIP, RIBBON),
    shape("clipped_triangle", gl::TRIANGLES, &[[-1.7, -1.2], [1.9, -0.4], [0.1, 1.6]]),
    shape("covering_triangle", gl::TRIANGLES, &[[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]]),
    shape("small_triangles", gl::TRIANGLES, &[
        [-0.8, -0.7], [-0.6, -0.65], [-0.75, -0.45], [0.2, -0.2], [0.4, -0.1], [0.25, 0.1], [0.6, 0.7], [0.85, 0.65], [0.7, 0.9],
    ]),
];

impl Shape {
    /// Draws it with each corner where `place` puts it.
    pub fn draw_with(self, b: &mut Builder, place: impl Fn([f32; 2]) -> [f32; 3]) {
        b.call(Begin { mode: self.mode });
        b.calls(self.corners.iter().map(|at| place(*at)).map(|[x, y, z]| Vertex3f { x, y, z }));
        b.call(End {});
    }

    pub fn draw(self, b: &mut Builder) {
        self.draw_with(b, |[x, y]| [x, y, 0.0]);
    }

    /// Draws its mirror image, which shows the other face.
    pub fn draw_mirrored(self, b: &mut Builder) {
        self.draw_with(b, |[x, y]| [-x, y, 0.0]);
    }

    /// Draws it in the plane that rises by `slope` across and upwards.
    pub fn draw_sloping(self, b: &mut Builder, slope: [f32; 2]) {
        self.draw_with(b, |[x, y]| [x, y, slope[0] * x + slope[1] * y]);
    }
}
