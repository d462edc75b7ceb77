//! `CALL.other_depths.*`: colours of 16 bits, and depths of 16 and 32 beside separate stencil indices.

use crate::model::consumer::Consumer::{self, *};
use crate::model::image_path::{Path, encoding, every_encoding, plain};
use crate::model::other_depths::{
    COLOR_16, DEPTH_16, DEPTH_32, bind_cleared, masked_clear, pairs_of_depths,
};
use crate::model::point::Point;
use crate::recipe::builder::{Builder, Levels, OUT, rect};
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Arg, Encoding, Group};
use pixelproof_oracle::{Data, Element, gl};

const DEEP_COLORS: u32 = COLOR_16.1;

type Circumstance = (&'static str, fn(&mut Builder));

const PLAIN: Circumstance = ("plain", |_| {});
const ZOOMED: Circumstance = ("zoomed", |b| b.call(PixelZoom { x: 2.0, y: 3.0 }));
const BIASED: Circumstance = ("biased", |b| b.transfer(gl::DEPTH_BIAS, -0.25));
/// Each component may end below, within or above the range of a colour.
const STRETCHED: Circumstance = ("stretched", |b| {
    let scales = [gl::RED_SCALE, gl::GREEN_SCALE, gl::BLUE_SCALE, gl::ALPHA_SCALE];
    for scale in scales {
        b.transfer(scale, 2.0);
        b.transfer(scale + 1, -0.5);
    }
});
const ALPHA_TESTED: Circumstance = ("alpha_tested", |b| {
    b.calls([AlphaFunc { func: gl::LESS, reference: 0.5 }, Enable { cap: gl::ALPHA_TEST }])
});
const FROM_WINDOW: Circumstance = ("from_window", |b| {
    b.call(BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 0 });
    Path::new(Copy, plain(Group::Color), false).draw_origin(b);
    b.call(BindFramebuffer { target: gl::DRAW_FRAMEBUFFER, framebuffer: DEEP_COLORS });
});

fn add_path(
    suite: &mut Suite,
    (kind, framebuffer): (&str, u32),
    (consumer, encoding): (Consumer, Encoding),
    (circumstance, set_up): Circumstance,
) {
    let path = Path::new(consumer, encoding, false);
    let data = format!("{}.{}", word(encoding.format.gl), word(encoding.ty.gl));
    let name = format!("{}.other_depths.{kind}.{circumstance}.{data}", consumer.name());
    suite.add(name, (path.function(), Values), move |b| {
        bind_cleared(b, framebuffer);
        path.run(b, set_up);
        // The closing calls read only bytes.
        if framebuffer == DEEP_COLORS && consumer == Draw {
            let (format, ty) = (gl::RGBA, gl::UNSIGNED_SHORT);
            b.call(ReadPixels { x: 8, y: 4, width: 12, height: 11, format, ty, pixels: OUT });
        }
    });
}

pub fn add(suite: &mut Suite) {
    let deep = COLOR_16;
    let (bytes, shorts) = (gl::UNSIGNED_BYTE, gl::UNSIGNED_SHORT);
    for format in [gl::RGBA, gl::RGB, gl::LUMINANCE, gl::LUMINANCE_ALPHA, gl::COLOR_INDEX] {
        for encoding in [bytes, shorts].map(|ty| encoding(format, ty)) {
            add_path(suite, deep, (Draw, encoding), PLAIN);
            if matches!(format, gl::RGBA | gl::RGB) {
                add_path(suite, deep, (Draw, encoding), ZOOMED);
                add_path(suite, deep, (Read, encoding), PLAIN);
            }
        }
    }
    let colors = plain(Group::Color);
    for (consumer, circumstance) in [
        (Draw, STRETCHED),
        (Draw, ALPHA_TESTED),
        (Read, STRETCHED),
        (Copy, PLAIN),
        (Copy, ZOOMED),
        (Copy, STRETCHED),
        (Copy, FROM_WINDOW),
        (CopyTex2D, PLAIN),
    ] {
        add_path(suite, deep, (consumer, colors), circumstance);
    }

    add_path(suite, deep, (Read, encoding(gl::RGBA, gl::FLOAT)), STRETCHED);

    suite.add("draw_pixels.other_depths.color_16.after_stipple", ("glDrawPixels", Values), |b| {
        bind_cleared(b, DEEP_COLORS);
        b.stipple();
        b.calls([
            Color3f { red: 0.25, green: 1.0, blue: 0.6 },
            Enable { cap: gl::POLYGON_STIPPLE },
        ]);
        b.call(rect([3, 2, 40, 12]));
        Path::new(Draw, plain(Group::Color), false).run(b, |_| {});
    });

    between_depths(suite);
    circumstances(suite);
    then_window(suite);
    narrow_data(suite);
    deep_sources(suite);
    depth_stencil(suite);
    depth_types(suite);
    beside_others(suite);
    for framebuffer in [DEPTH_16, DEPTH_32] {
        for encoding in [plain(Group::DepthStencil), encoding(gl::DEPTH_COMPONENT, shorts)] {
            for consumer in [Draw, Read, Copy, CopyTex2D] {
                add_path(suite, framebuffer, (consumer, encoding), PLAIN);
                add_path(suite, framebuffer, (consumer, encoding), BIASED);
                if consumer.draws() {
                    add_path(suite, framebuffer, (consumer, encoding), ZOOMED);
                }
            }
        }
    }
}

/// A copy has two framebuffers, and each of its conversions must take the right one's depth.
fn between_depths(suite: &mut Suite) {
    for ((source, read), (destination, draw)) in pairs_of_depths() {
        for group in [Group::Depth, Group::DepthStencil, Group::Stencil] {
            // A depth of 0 is right in any scale, so that only the writing can be wrong.
            let circumstances: [Circumstance; 4] = [
                PLAIN,
                BIASED,
                ("biased_zeros", |b| b.transfer(gl::DEPTH_BIAS, 0.5)),
                ("biased_to_one", |b| b.transfer(gl::DEPTH_BIAS, 1.0)),
            ];
            let count = if group == Group::Stencil { 1 } else { 4 };
            for (circumstance, set_up) in circumstances.into_iter().take(count) {
                let path = Path::new(Copy, plain(group), false);
                let topic = format!("other_depths.{source}_to_{destination}.{circumstance}");
                suite.add(path.name(topic), (path.function(), Values), move |b| {
                    [draw, read].into_iter().for_each(|it| bind_cleared(b, it));
                    path.run(b, |b| {
                        if circumstance == "biased_zeros" {
                            b.calls([
                                ClearDepth { depth: 0.0 },
                                Clear { mask: gl::DEPTH_BUFFER_BIT },
                            ]);
                        }
                        b.call(BindFramebuffer { target: gl::DRAW_FRAMEBUFFER, framebuffer: draw });
                        set_up(b);
                    })
                });
            }
        }
    }
}

/// Data of a buffer's own width takes the fast paths that bytes take elsewhere.
fn circumstances(suite: &mut Suite) {
    #[rustfmt::skip]
    let names = ["swap_bytes", "row_length", "skips", "buffer", "very_tall", "flip", "scissor", "write_mask", "onto_source_above"];
    for (kind, framebuffer, format, ty) in [
        ("color_16", DEEP_COLORS, gl::RGBA, gl::UNSIGNED_SHORT),
        ("depth_16", 5, gl::DEPTH_COMPONENT, gl::UNSIGNED_SHORT),
        ("depth_32", 6, gl::DEPTH_COMPONENT, gl::UNSIGNED_INT),
    ] {
        for path in [Draw, Read, Copy].map(|it| Path::new(it, encoding(format, ty), false)) {
            for point in Point::of(path).tight().under_any(1, &names) {
                let name = path.name(point.topic(format_args!("other_depths.{kind}.under")));
                suite.add(name, (path.function(), point.aspect()), move |b| {
                    bind_cleared(b, framebuffer);
                    point.write(b);
                });
            }
        }
    }
}

/// A driver that has worked in 16 bits must go back to bytes.
fn then_window(suite: &mut Suite) {
    for format in [gl::RGBA, gl::RGB] {
        let path = Path::new(Draw, encoding(format, gl::UNSIGNED_SHORT), false);
        suite.add(path.name("other_depths.then_bitmap"), (path.function(), Values), move |b| {
            bind_cleared(b, DEEP_COLORS);
            b.store(gl::UNPACK_ALIGNMENT, 1);
            path.run(b, ZOOMED.1);
            let call = b.bitmap(8, 3);
            b.calls([BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 0 }, call]);
        });
    }
    let uses: [Circumstance; 2] = [
        ("masked_clear", masked_clear),
        ("image", |b| Path::new(Draw, plain(Group::Color), false).run(b, ZOOMED.1)),
    ];
    for (first, use_deep) in uses {
        // Black is the same in either width, so this shows what is left of earlier colours.
        let name = format!("draw_pixels.other_depths.black_bitmap_after_{first}");
        suite.add(name, ("glBitmap", Values), move |b| {
            bind_cleared(b, DEEP_COLORS);
            use_deep(b);
            b.calls([
                BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 0 },
                ClearColor { red: 1.0, green: 1.0, blue: 1.0, alpha: 1.0 },
                Clear { mask: gl::COLOR_BUFFER_BIT },
                Color4f { red: 0.0, green: 0.0, blue: 0.0, alpha: 0.0 },
            ]);
            b.raster(0, 0);
            let solid = Data::from_bytes(Element::Ubyte, &[0xFF; 8]).into();
            let call = b.bitmap(64, 1).with("bitmap", Arg::Source(solid));
            b.calls(call);
        });
        for format in [gl::RGBA, gl::LUMINANCE] {
            let path = Path::new(Draw, encoding(format, gl::UNSIGNED_BYTE), false);
            let name = path.name(format_args!("other_depths.after_{first}"));
            suite.add(name, (path.function(), Values), move |b| {
                bind_cleared(b, DEEP_COLORS);
                use_deep(b);
                b.call(BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 0 });
                path.run(b, ZOOMED.1);
                b.call(Color3f { red: 0.25, green: 1.0, blue: 0.6 });
                b.raster(30, 30);
                let call = b.bitmap(8, 3);
                b.call(call);
            });
        }
    }
}

/// Adds a point's case in a framebuffer of other depths.
fn add_point(
    suite: &mut Suite,
    (kind, framebuffer): (&str, u32),
    topic: &str,
    point: Point,
    set_up: fn(&mut Builder, &Path),
) {
    let path = point.shaped();
    let name = path.name(point.topic(format_args!("other_depths.{kind}.{topic}")));
    suite.add(name, (path.function(), point.aspect()), move |b| {
        bind_cleared(b, framebuffer);
        point.write_with(b, set_up);
    });
}

/// Bytes must not take their own fast paths into 16 bits, and the raster colour must be widened.
fn narrow_data(suite: &mut Suite) {
    for format in [gl::LUMINANCE, gl::LUMINANCE_ALPHA, gl::COLOR_INDEX] {
        let point = Point::of(Path::new(Draw, encoding(format, gl::UNSIGNED_BYTE), false)).tight();
        for point in point.under_any(1, &["alignment_1", "zoom"]) {
            add_point(suite, COLOR_16, "bytes", point, |_, _| {});
        }
    }
    suite.add("draw_pixels.other_depths.color_16.bitmap", ("glBitmap", Values), |b| {
        bind_cleared(b, DEEP_COLORS);
        b.call(Color4f { red: 0.25, green: 1.0, blue: 0.6, alpha: 0.8 });
        b.raster(9, 5);
        let call = b.bitmap(19, 5);
        b.call(call);
    });
}

/// A byte that is widened has two equal halves, which hides both a swap and a loss of the lower.
fn deep_sources(suite: &mut Suite) {
    for (format, ty) in
        [(gl::RGBA, gl::UNSIGNED_SHORT), (gl::BGRA, gl::UNSIGNED_SHORT), (gl::RGBA, gl::FLOAT)]
    {
        let point = Point::of(Path::new(Read, encoding(format, ty), false));
        for point in point.under_any(1, &["alignment_1", "swap_bytes"]) {
            add_point(suite, COLOR_16, "all_bits", point, |b, path| {
                let encoding = encoding(gl::RGBA, gl::UNSIGNED_SHORT);
                let call = Path { consumer: Draw, encoding, ..*path }.call(b);
                b.call(call);
            });
        }
    }
}

/// Depths beside stencil indices are clipped, swapped and widened by code for each depth.
fn depth_stencil(suite: &mut Suite) {
    let names = ["past_left", "past_bottom", "past_top_right", "swap_bytes", "zoom_x", "tall"];
    for framebuffer in [DEPTH_16, DEPTH_32] {
        let of = |consumer| {
            let path = Path::new(consumer, plain(Group::DepthStencil), false);
            Point::of(Path { levels: Levels::Inner, ..path })
        };
        let points = [Draw, Read, Copy].into_iter().flat_map(|it| of(it).under_any(1, &names));
        for point in points.chain([CopyTex2D, CopySub2D].map(of)) {
            add_point(suite, framebuffer, "inner", point, |b, _| b.write_depth());
        }
    }
}

/// Only one type of depth may be copied as it is.
fn depth_types(suite: &mut Suite) {
    let is_depth = |it: &Encoding| it.format.group == Group::Depth;
    for encoding in every_encoding().filter(is_depth) {
        for path in [Draw, Read].map(|consumer| Path::new(consumer, encoding, false)) {
            let point = Point::of(Path { levels: Levels::Inner, ..path });
            for framebuffer in [DEPTH_16, DEPTH_32] {
                add_point(suite, framebuffer, "inner", point.clone(), |_, _| {});
            }
        }
    }
}

/// A call must take the depth of the framebuffer that it uses, and not that of the other binding.
fn beside_others(suite: &mut Suite) {
    let depths = [gl::UNSIGNED_SHORT, gl::UNSIGNED_INT].map(|ty| encoding(gl::DEPTH_COMPONENT, ty));
    for encoding in depths.into_iter().chain([plain(Group::DepthStencil)]) {
        for (consumer, target) in [(Draw, gl::READ_FRAMEBUFFER), (Read, gl::DRAW_FRAMEBUFFER)] {
            let path = Path { levels: Levels::Inner, ..Path::new(consumer, encoding, false) };
            for ((used, own), (unused, other)) in pairs_of_depths() {
                let name = path.name(format_args!("other_depths.{used}_beside_{unused}"));
                suite.add(name, (path.function(), Values), move |b| {
                    [other, own].into_iter().for_each(|it| bind_cleared(b, it));
                    path.run(b, |b| b.call(BindFramebuffer { target, framebuffer: other }));
                    b.call(BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: own });
                });
            }
        }
    }
}
