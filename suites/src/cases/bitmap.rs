//! `bitmap.*`: glBitmap under the store modes, its placement, its advance and its errors.

use crate::model::buffer_fits::INSIDE;
use crate::model::circumstance::{
    Circumstance, Dimension, pairs_of_families, set_store_mode, when,
};
use crate::model::consumer::Consumer::*;
use crate::model::image_path::{DESTINATION, Path, encoding};
use crate::model::other_depths::{COLOR_16, bind_cleared, masked_clear};
use crate::model::placements::{FRAMEBUFFERS, PLACEMENTS, raster_outside};
use crate::model::point::Point;
use crate::model::routes::ROUTES;
use crate::model::store_layouts::{LAYOUTS, SCRAMBLED, bit_layouts, image_modes};
use crate::model::transfer_presets::index_changes;
use crate::recipe::builder::{Builder, Levels};
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Arg, Encoding};
use pixelproof_oracle::{Data, Element, gl};

pub fn add(suite: &mut Suite) {
    for (framebuffer, offscreen) in FRAMEBUFFERS {
        singly(suite, framebuffer, offscreen);
        in_pairs(suite, framebuffer, offscreen);
    }
    bits(suite);
    // A driver that has worked in 16 bits must go back to bytes.
    suite.add("bitmap.after_masked_clear_of_color_16", ("glBitmap", Values), |b| {
        bind_cleared(b, COLOR_16.1);
        masked_clear(b);
        b.call(BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 0 });
        b.call(Color3f { red: 1.0, green: 0.5, blue: 0.25 });
        b.raster(0, 0);
        let call = b.bitmap(64, 2);
        b.call(call);
    });
    // Every bit is one more fragment for a driver that gathers them.
    suite.add("bitmap.solid", ("glBitmap", Values), |b| {
        b.raster(0, 0);
        let solid = Data::from_bytes(Element::Ubyte, &[0xFF; 12 * 64]).into();
        let call = b.bitmap(96, 64).with("bitmap", Arg::Source(solid));
        b.calls(call);
    });
    suite.add("bitmap.error.incomplete_framebuffer", ("glBitmap", Errors), |b| {
        b.call(BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 2 });
        let call = b.bitmap(8, 3);
        b.checked(call);
    });
    suite.add("bitmap.error.incomplete_framebuffer_does_not_advance", ("glBitmap", Errors), |b| {
        let bind = |framebuffer| BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer };
        b.raster(DESTINATION.0, DESTINATION.1);
        let [refused, drawn] = [(); 2].map(|()| b.bitmap(8, 3).with("xmove", Arg::Number(9.0)));
        b.call(bind(2));
        b.calls(refused.into_iter().chain([GetError {}, bind(0)]).chain(drawn));
    });
    suite.add("bitmap.incomplete_read_framebuffer", ("glBitmap", Values), |b| {
        b.raster(DESTINATION.0, DESTINATION.1);
        let bind = |framebuffer| BindFramebuffer { target: gl::READ_FRAMEBUFFER, framebuffer };
        let call = b.bitmap(8, 3);
        b.calls([bind(2), call, bind(0)]);
    });
    for (name, width, height) in [("width", -1, 1), ("height", 8, -1)] {
        suite.add(format_args!("bitmap.error.negative_{name}"), ("glBitmap", Errors), move |b| {
            let bitmap = Data::from_bytes(Element::Ubyte, &[0xFF; 8]).into();
            b.checked(Bitmap {
                width,
                height,
                xorig: 0.0,
                yorig: 0.0,
                xmove: 9.0,
                ymove: 3.0,
                bitmap,
            });
            let call = b.bitmap(8, 2);
            b.call(call);
        });
    }
}

fn singly(suite: &mut Suite, framebuffer: &str, offscreen: bool) {
    let mut add = |topic: String,
                   size: (i32, i32),
                   set_up: Box<dyn Fn(&mut Builder) + Send + Sync>| {
        let aspect = if topic.starts_with("store.") { Packing } else { Values };
        suite.add(format_args!("bitmap.{topic}.{framebuffer}"), ("glBitmap", aspect), move |b| {
            b.offscreen(offscreen);
            b.raster(DESTINATION.0, DESTINATION.1);
            set_up(b);
            let call = b.bitmap(size.0, size.1);
            b.call(call);
        });
    };
    for size in [(1, 9), (7, 3), (8, 8), (9, 2), (32, 32), (33, 5), (50, 40)] {
        add(format!("size_{}_{}", size.0, size.1), size, Box::new(|_| {}));
    }
    // Drivers gather a few thousand bits at a time. The window shows the last rows, or the first.
    add("size_128_80".into(), (128, 80), Box::new(|b| raster_outside(b, -30, -20)));
    add("size_160_64".into(), (160, 64), Box::new(|b| b.raster(0, 0)));
    for (name, modes) in LAYOUTS {
        add(format!("store.{name}"), (19, 5), Box::new(move |b| b.store_all(false, modes)));
    }
    add(
        "store.lsb_first_skip_pixels".into(),
        (19, 5),
        Box::new(|b| b.store_all(false, [0, 1, 0, 0, 5, 4])),
    );
    add("store.ignores_others".into(), (19, 5), Box::new(|b| b.store_all(true, SCRAMBLED)));
    add("store.ignores_image_modes".into(), (19, 5), Box::new(|b| image_modes(b, false)));
    for (name, setting) in PLACEMENTS {
        add(format!("placement.{name}"), (19, 5), Box::new(setting));
    }
    for (name, calls) in index_changes() {
        add(format!("ignores_{name}"), (19, 5), Box::new(move |b| b.calls(calls.clone())));
    }
    add("ignores_zoom".into(), (19, 5), Box::new(|b| b.call(PixelZoom { x: 2.0, y: -1.0 })));
    let raster_color = |b: &mut Builder| {
        b.call(Color4ub { red: 255, green: 90, blue: 0, alpha: 170 });
        b.raster(DESTINATION.0, DESTINATION.1);
        b.call(Color3f { red: 0.0, green: 0.0, blue: 1.0 });
    };
    add("raster_color".into(), (19, 5), Box::new(raster_color));

    for (name, param, value) in [
        ("origin_x", "xorig", 3.5),
        ("origin_y", "yorig", 2.25),
        ("advance_x", "xmove", 21.0),
        ("advance_y", "ymove", 7.0),
        ("advance_back", "xmove", -9.0),
        ("advance_fraction", "xmove", 9.75),
        ("advance_y_back", "ymove", -6.0),
        ("advance_y_fraction", "ymove", 6.75),
    ] {
        // An empty bitmap is how programs move the raster position.
        let sizes = [("", 8, 5), ("empty.", 0, 0)];
        for (kind, width, height) in
            sizes.into_iter().take(1 + usize::from(param.ends_with("move")))
        {
            let name = format_args!("bitmap.{kind}{name}.{framebuffer}");
            suite.add(name, ("glBitmap", Values), move |b| {
                b.offscreen(offscreen);
                b.raster(DESTINATION.0 + 3, DESTINATION.1);
                for _ in 0..2 {
                    let call = b.bitmap(width, height).with(param, Arg::Number(value));
                    b.calls(call);
                }
                let (format, ty) = (gl::RGB, gl::UNSIGNED_BYTE);
                let pixels = b.image((2, 2), encoding(format, ty), Levels::Any);
                b.call(DrawPixels { width: 2, height: 2, format, ty, pixels });
            });
        }
    }
}

/// Each route copies the bits and the arguments in its own way.
fn bits(suite: &mut Suite) {
    for (name, route) in ROUTES {
        let layouts = bit_layouts().filter(|_| matches!(name, "direct" | "list"));
        for (layout, modes) in layouts {
            suite.add(
                format_args!("bitmap.bits.{layout}.{name}"),
                ("glBitmap", Packing),
                move |b| {
                    b.raster(DESTINATION.0, DESTINATION.1);
                    b.store_all(false, modes);
                    // The last bit of a row has a byte to itself.
                    let call = b.bitmap(17, 3);
                    route(b, call);
                },
            );
        }
        suite.add(
            format_args!("bitmap.distinct_arguments.{name}"),
            ("glBitmap", Values),
            move |b| {
                b.raster(DESTINATION.0, DESTINATION.1);
                let (width, height, bitmap) =
                    (9, 21, b.image((9, 21), Encoding::BITS, Levels::Any));
                route(
                    b,
                    Bitmap {
                        width,
                        height,
                        xorig: 3.5,
                        yorig: -1.5,
                        xmove: 14.0,
                        ymove: 6.0,
                        bitmap,
                    },
                );
                let next = b.bitmap(8, 3);
                b.call(next);
            },
        );
        suite.add(
            format_args!("bitmap.ignores_image_modes.{name}"),
            ("glBitmap", Packing),
            move |b| {
                image_modes(b, false);
                let call = b.bitmap(32, 3);
                route(b, call);
            },
        );
    }
}

#[rustfmt::skip]
const CIRCUMSTANCES: [Circumstance; 14] = {
    use Dimension::*;
    const ALWAYS: fn(&Path) -> bool = |_| true;
    [
        when("wide", Size, ALWAYS).shapes(|path| path.sized(100, 3)).sets(|b, _| raster_outside(b, -50, 5)),
        when("tall", Size, ALWAYS).shapes(|path| path.sized(9, 100)).sets(|b, _| raster_outside(b, 9, -50)),
        when("past_bottom_left", Size, ALWAYS).sets(|b, _| raster_outside(b, -11, -2)),
        when("past_top_right", Size, ALWAYS).sets(|b, _| b.raster(53, 61)),
        when("lsb_first", Encoding, ALWAYS).sets(|b, path| set_store_mode(b, path, 1, 1)),
        when("row_length", RowLength, ALWAYS).sets(|b, path| set_store_mode(b, path, 2, path.size.0 + 37)),
        when("skip_rows", Skips, ALWAYS).sets(|b, path| set_store_mode(b, path, 3, 2)),
        when("skip_pixels", Skips, ALWAYS).sets(|b, path| set_store_mode(b, path, 4, 3)),
        when("alignment", Alignment, ALWAYS).sets(|b, path| set_store_mode(b, path, 5, 1)),
        when("buffer", Buffer, ALWAYS).fits(INSIDE),
        when("list", List, ALWAYS),
        when("zoom", Zoom, ALWAYS).sets(|b, _| b.call(PixelZoom { x: 2.0, y: 3.0 })),
        when("scissor", ScissorTest, ALWAYS).sets(|b, _| b.calls([Enable { cap: gl::SCISSOR_TEST }, Scissor { x: 3, y: 1, width: 57, height: 61 }])),
        when("origin", Origin, ALWAYS),
    ]
};

fn in_pairs(suite: &mut Suite, framebuffer: &str, offscreen: bool) {
    let plain = Path::new(Draw, encoding(gl::COLOR_INDEX, gl::BITMAP), offscreen).sized(19, 5);
    for pair in pairs_of_families(&CIRCUMSTANCES) {
        let name = format_args!("bitmap.pair.{}.{}.{framebuffer}", pair[0].name, pair[1].name);
        let point = Point::new(plain, &pair);
        suite.add(name, ("glBitmap", Values), move |b| draw_twice(b, &point));
    }
}

/// The second bitmap shows the advance.
fn draw_twice(b: &mut Builder, point: &Point) {
    let path = point.shaped();
    b.offscreen(path.offscreen);
    b.raster(DESTINATION.0, DESTINATION.1);
    let origin = if point.has(Dimension::Origin) {
        [("xorig", 3.5), ("yorig", -1.5)].as_slice()
    } else {
        &[]
    };
    let call = point.deliver(b, &path, |b| {
        let numbers = [("xmove", 3.0), ("ymove", 6.0)].iter().chain(origin);
        numbers.fold(b.bitmap(path.size.0, path.size.1), |call, (name, value)| {
            call.with(name, Arg::Number(*value)).expect("a parameter of glBitmap")
        })
    });
    b.calls([call.clone(), call]);
}
