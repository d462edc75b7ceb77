//! `application.size.*`: images as large as windows are, across the sizes at which drivers cut them
//! into tiles and spans.

use super::parts::pictures::*;
use super::parts::scenery::*;
use super::parts::shapes::TRIANGLE;
use super::parts::textures::{Access, FLAT};
use super::parts::ways::Way::{self, *};
use crate::model::placements::raster_outside;
use crate::recipe::builder::Builder;
use crate::recipe::case::{Subject, Suite};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;

/// Strips cross 256, 1,024 and 2,048 in one direction each, with few pixels.
const STRIPS: [Size; 2] = [(2051, 5), (7, 2051)];
/// It crosses 256 both ways.
const SQUARE: Size = (261, 259);

const USUAL_TRANSFERS: [(Pair, Way); 10] = [
    (RGBA, Plain),
    (RGBA, Buffer),
    (RGBA, Mapped),
    (RGB, Plain),
    (RGB, Tight),
    (RGB, PitchedBuffer),
    (BGRA, Pitched),
    (FLOATS, Plain),
    (DEPTHS, Plain),
    (STENCILS, Plain),
];

pub fn add(suite: &mut Suite) {
    for window in STRIPS {
        let mut cases = Cases { suite, window };
        cases.transfers(&USUAL_TRANSFERS);
        cases.drawn();
        cases.textures(&[(RGBA, Plain), (RGB, PitchedBuffer), (RGBA, Mapped)]);
    }
    let mut cases = Cases { suite, window: SQUARE };
    cases.transfers(&[(RGBA, Buffer), (RGB, Tight)]);
    cases.drawn();
    Cases { suite, window: (4096, 4) }.zoomed_rows();
    Cases { suite, window: (640, 481) }.screenshots(&[(RGB, Tight), (BGRA, Buffer)]);

    suite.thorough(|suite| {
        let pairs = [RGBA, RGB, BGRA, LUMINANCE, FLOATS, HALVES, DEPTHS, STENCILS, DEPTH_STENCILS];
        let ways = [Plain, Tight, Pitched, Buffer, PitchedBuffer, Mapped, Scaled];
        let all: Vec<_> = pairs.into_iter().flat_map(|pair| ways.map(|way| (pair, way))).collect();
        STRIPS.into_iter().for_each(|window| Cases { suite, window }.transfers(&all));
        for window in
            [(1, 1), (255, 33), (256, 256), (1024, 3), (1025, 3), (2048, 3), (4096, 3), SQUARE]
        {
            Cases { suite, window }.transfers(&USUAL_TRANSFERS);
        }
        for window in [SQUARE, (1027, 771)] {
            let mut cases = Cases { suite, window };
            cases.drawn();
            cases.textures(&[(RGBA, Plain), (RGB, PitchedBuffer)]);
        }
        for window in [(1366, 768), (1920, 1080), (3840, 2160)] {
            let mut cases = Cases { suite, window };
            cases.screenshots(&[(RGBA, Plain), (BGRA, Buffer)]);
            cases.frames(&[(RGB, Tight), (RGBA, Buffer)]);
        }
    });
}

/// Adds the cases of one window.
struct Cases<'a> {
    suite: &'a mut Suite,
    window: Size,
}

fn topic(call: &str, (pair, way): (Pair, Way)) -> String {
    format!("{call}.{}.{}", label(pair), way.name())
}

impl Cases<'_> {
    fn add(
        &mut self,
        topic: &str,
        subject: Subject,
        recipe: impl Fn(&mut Builder, Size) + Send + Sync + 'static,
    ) {
        let window = self.window;
        let name = format!("application.size.{}.{topic}", window_name(window));
        self.suite.add(name, subject, move |b| {
            open_window(b, window);
            recipe(b, window);
        });
    }

    /// The whole window is drawn.
    fn frames(&mut self, transfers: &[(Pair, Way)]) {
        for &(pair, way) in transfers {
            self.add(
                &topic("draw", (pair, way)),
                ("glDrawPixels", way.aspect()),
                move |b, size| {
                    admit(b, pair);
                    move_to(b, (0, 0));
                    way.give(b, [size.0, size.1, 0], pair, |b| drawing(b, size, pair));
                },
            );
        }
    }

    /// The whole window is read, after `fill` has painted it.
    fn reads(&mut self, transfers: &[(Pair, Way)], fill: fn(&mut Builder, Pair)) {
        for &(pair, way) in transfers {
            self.add(
                &topic("read", (pair, way)),
                ("glReadPixels", way.aspect()),
                move |b, size| {
                    fill(b, pair);
                    way.take(b, [size.0, size.1, 0], pair, reading((0, 0), size, pair));
                },
            );
        }
    }

    fn screenshots(&mut self, transfers: &[(Pair, Way)]) {
        self.reads(transfers, |b, _| paint_blocks(b));
    }

    fn transfers(&mut self, transfers: &[(Pair, Way)]) {
        self.frames(transfers);
        self.reads(transfers, |b, pair| paint(b, (0, 0), b.viewport, pair));
    }

    /// A zoomed row is kept in an array of the widest span, and this one fills it.
    fn zoomed_rows(&mut self) {
        for pair in [RGBA, RGB, FLOATS, DEPTHS, STENCILS] {
            let name = format!("draw.zoomed_row.{}", label(pair));
            self.add(&name, ("glDrawPixels", Values), move |b, (width, _)| {
                admit(b, pair);
                move_to(b, (0, 0));
                let call = drawing(b, (width / 2, 1), pair);
                b.calls([PixelZoom { x: 2.0, y: 3.0 }, call]);
            });
        }
        for pair in [RGBA, DEPTHS, STENCILS] {
            let name = format!("copy.zoomed_row.{}", label(pair));
            self.add(&name, ("glCopyPixels", Values), move |b, (width, _)| {
                paint(b, (0, 3), (width / 2, 1), pair);
                move_to(b, (0, 0));
                b.calls([PixelZoom { x: 2.0, y: 3.0 }, copying((0, 3), (width / 2, 1), pair)]);
            });
        }
    }

    fn drawn(&mut self) {
        let (draw, stipple) = (("glDrawPixels", Values), ("glPolygonStipple", Values));
        self.add("stipple.rectangle", stipple, |b, _| {
            start_stipple(b);
            b.call(FILL);
        });
        self.add("stipple.triangle", stipple, |b, _| {
            start_stipple(b);
            TRIANGLE.draw(b);
        });
        self.add("bitmap.larger_than_window", ("glBitmap", Values), |b, (width, height)| {
            raster_outside(b, -3, -2);
            let call = glyph(b, (width + 9, height + 5), 0);
            b.call(call);
        });
        // Drivers gather glyphs in a cache of a few hundred pixels.
        self.add("bitmap.line_of_text", ("glBitmap", Values), |b, (width, height)| {
            move_to(b, (0, height - 5));
            for _ in 0..=width / 23 {
                let call = glyph(b, (21, 4), 23);
                b.call(call);
            }
        });
        self.add("draw.larger_than_window", draw, |b, (width, height)| {
            raster_outside(b, -3, -2);
            let call = drawing(b, (width + 9, height + 5), RGBA);
            b.call(call);
        });
        self.add("draw.top_down", draw, |b, size| {
            raster_outside(b, 0, size.1);
            let call = drawing(b, size, RGB);
            b.calls([PixelZoom { x: 1.0, y: -1.0 }, call]);
        });
        self.add("draw.magnified", draw, |b, _| paint_blocks(b));
        self.add("read.larger_than_window", ("glReadPixels", Values), |b, (width, height)| {
            paint(b, (0, 0), (width, height), RGBA);
            b.call(reading((-2, -1), (width + 3, height + 2), RGBA));
        });
        // One half goes onto the other, along the shorter side.
        self.add("copy.half", ("glCopyPixels", Values), |b, (width, height)| {
            let (half, corner) = match width > height {
                true => ((width, height / 2), (0, height / 2)),
                false => ((width / 2, height), (width / 2, 0)),
            };
            paint(b, (0, 0), half, RGBA);
            move_to(b, corner);
            b.call(copying((0, 0), half, RGBA));
        });
        for (direction, from, to) in [("up", (0, 0), (1, 1)), ("down", (1, 1), (0, 0))] {
            self.add(
                &format!("copy.scroll_{direction}"),
                ("glCopyPixels", Values),
                move |b, size| {
                    paint(b, (0, 0), size, RGBA);
                    move_to(b, to);
                    b.call(copying(from, (size.0 - 1, size.1 - 1), RGBA));
                },
            );
        }
    }

    /// Textures nearly as large as the window, with sides that any version takes.
    fn textures(&mut self, transfers: &[(Pair, Way)]) {
        let power = |side: i32| 1 << side.ilog2();
        let texture = FLAT.sized((power(self.window.0), power(self.window.1)));
        for access in [Access::Image, Access::SubImage, Access::Query] {
            for &(pair, way) in transfers {
                let name = topic(&format!("texture.{}", access.name()), (pair, way));
                self.add(&name, (access.function(texture), way.aspect()), move |b, _| {
                    access.make(b, texture, pair, way)
                });
            }
        }
        for access in [Access::Copy((2, 1)), Access::CopyPart((2, 1))] {
            let name = format!("texture.{}", access.name());
            self.add(&name, (access.function(texture), Values), move |b, size| {
                paint(b, (0, 0), size, RGBA);
                access.make(b, texture, RGBA, Plain);
            });
        }
    }
}
