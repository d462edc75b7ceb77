//! Drawing with the stipple enabled.

use super::placements::{AREA, ENABLE};
use crate::recipe::builder::{Builder, ndc};
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;

/// A primitive through window positions.
pub fn primitive(b: &mut Builder, mode: u32, points: impl IntoIterator<Item = [f32; 2]>) {
    b.call(Begin { mode });
    b.calls(points.into_iter().map(|[x, y]| Vertex2f { x: ndc(x), y: ndc(y) }));
    b.call(End {});
}

pub fn corners(inset: f32) -> [[f32; 2]; 4] {
    let [x1, y1, x2, y2] = AREA.map(|edge| edge as f32 + inset);
    [[x1, y1], [x2, y1], [x2, y2], [x1, y2]]
}

/// Adds a case that starts on a framebuffer with a new pattern, enabled.
#[track_caller]
pub fn stippled(
    suite: &mut Suite,
    name: String,
    offscreen: bool,
    draw: impl Fn(&mut Builder) + Send + Sync + 'static,
) {
    suite.add(name, ("glPolygonStipple", Values), move |b| {
        b.offscreen(offscreen);
        b.stipple();
        b.call(ENABLE);
        draw(b);
    });
}
