//! `stipple.draw.*`: polygons take the pattern.

use crate::model::placements::{AREA, ENABLE, FRAMEBUFFERS};
use crate::model::routes::ROUTES;
use crate::model::stippled::{corners, primitive, stippled};
use crate::model::store_layouts::{LAYOUTS, SCRAMBLED};
use crate::recipe::builder::{Builder, rect};
use crate::recipe::case::Suite;
use crate::recipe::state_names::TRANSFER_SETTINGS;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::{Data, Element, gl};

pub fn add(suite: &mut Suite) {
    for (framebuffer, offscreen) in FRAMEBUFFERS {
        polygons(suite, framebuffer, offscreen);
    }
    patterns(suite);
}

fn polygons(suite: &mut Suite, framebuffer: &str, offscreen: bool) {
    let name = |topic: &str| format!("stipple.draw.{topic}.{framebuffer}");
    let areas = [
        ("whole", [0, 0, 64, 64]),
        ("first_tile", [0, 0, 32, 32]),
        ("across_tiles", [29, 27, 37, 39]),
        ("off_corner", AREA),
        ("one_row", [0, 33, 64, 34]),
        ("one_column", [35, 0, 36, 64]),
        ("clipped", [-20, -9, 70, 30]),
        ("back_facing", [46, 3, 5, 41]),
    ];
    for (topic, area) in areas {
        stippled(suite, name(topic), offscreen, move |b| b.call(rect(area)));
    }
    stippled(suite, name("integer_rect"), offscreen, |b| {
        b.call(Recti { x1: -1, y1: -1, x2: 1, y2: 0 })
    });
    let orders: [(&str, u32, &[usize]); 6] = [
        ("triangles", gl::TRIANGLES, &[0, 1, 2, 0, 2, 3]),
        ("triangle_strip", gl::TRIANGLE_STRIP, &[0, 1, 3, 2]),
        ("triangle_fan", gl::TRIANGLE_FAN, &[0, 1, 2, 3]),
        ("quads", gl::QUADS, &[0, 1, 2, 3]),
        ("quad_strip", gl::QUAD_STRIP, &[0, 1, 3, 2]),
        ("polygon", gl::POLYGON, &[0, 1, 2, 3]),
    ];
    for (topic, mode, order) in orders {
        stippled(suite, name(topic), offscreen, move |b| {
            primitive(b, mode, order.iter().map(|at| corners(0.0)[*at]))
        });
    }
    type Between = fn(&mut Builder);
    let settings: [(&str, Between); 9] = [
        ("disabled_again", |b| b.call(Disable { cap: gl::POLYGON_STIPPLE })),
        ("depth", |b| b.write_depth()),
        ("depth_only", |b| {
            b.write_depth();
            b.call(ColorMask { red: 0, green: 0, blue: 0, alpha: 0 });
        }),
        ("color_mask", |b| b.call(ColorMask { red: 0, green: 1, blue: 1, alpha: 0 })),
        ("scissor", |b| {
            b.calls([
                Enable { cap: gl::SCISSOR_TEST },
                Scissor { x: 11, y: 7, width: 30, height: 20 },
            ])
        }),
        ("over_color", |b| {
            b.calls([
                ClearColor { red: 0.0, green: 1.0, blue: 0.0, alpha: 1.0 },
                Clear { mask: gl::COLOR_BUFFER_BIT },
                Color3f { red: 1.0, green: 0.0, blue: 1.0 },
            ])
        }),
        ("ignores_store_modes", |b| b.store_all(false, SCRAMBLED)),
        ("ignores_transfer_modes", |b| {
            TRANSFER_SETTINGS.into_iter().for_each(|(pname, value)| b.transfer(pname, value))
        }),
        ("ignores_zoom", |b| b.call(PixelZoom { x: 2.0, y: -1.0 })),
    ];
    for (topic, setting) in settings {
        stippled(suite, name(topic), offscreen, move |b| {
            setting(b);
            b.call(rect(AREA));
        });
    }
    suite.add(name("never_enabled"), ("glPolygonStipple", Values), move |b| {
        b.offscreen(offscreen);
        b.stipple();
        b.call(rect(AREA));
    });
    suite.add(name("initial_pattern"), ("glEnable", Values), move |b| {
        b.offscreen(offscreen);
        b.calls([ENABLE, rect(AREA)]);
    });
    for (layout, modes) in LAYOUTS {
        suite.add(name(&format!("unpacked_{layout}")), ("glPolygonStipple", Packing), move |b| {
            b.offscreen(offscreen);
            b.call(ENABLE);
            b.store_all(false, modes);
            b.stipple();
            b.call(rect(AREA));
        });
    }
}

/// Special contents have their own short cuts.
fn patterns(suite: &mut Suite) {
    /// The byte at a position, made from random ones.
    type Pattern = fn(&[u8], usize) -> u8;
    let regular: [(&str, Pattern); 8] = [
        ("zeros", |_, _| 0),
        ("ones", |_, _| 0xFF),
        ("one_bit", |_, at| if at == 90 { 0x20 } else { 0 }),
        ("solid_first_row", |noise, at| if at < 4 { 0xFF } else { noise[at] }),
        ("checker", |_, at| if at / 4 % 2 == 0 { 0xAA } else { 0x55 }),
        ("equal_rows", |noise, at| noise[at % 4]),
        ("tile_8", |noise, at| noise[at / 4 % 8]),
        ("tile_16", |noise, at| noise[at / 4 % 16 * 2 + at % 2]),
    ];
    for (framebuffer, offscreen) in FRAMEBUFFERS {
        // The earlier pattern has been drawn with, so that the driver holds it in its own form.
        let start = move |b: &mut Builder| {
            b.offscreen(offscreen);
            b.stipple();
            b.calls([ENABLE, rect([0, 50, 40, 60])]);
        };
        for (name, pattern) in regular {
            suite.add(
                format_args!("stipple.draw.pattern_{name}.{framebuffer}"),
                ("glPolygonStipple", Values),
                move |b| {
                    start(b);
                    let noise = b.bytes(128);
                    let bytes: Vec<u8> = (0..128).map(|at| pattern(&noise, at)).collect();
                    let mask = Data::from_bytes(Element::Ubyte, &bytes).into();
                    b.calls([PolygonStipple { mask }, rect(AREA)]);
                },
            );
        }
        for (name, route) in ROUTES {
            suite.add(
                format_args!("stipple.draw.replaced.{name}.{framebuffer}"),
                ("glPolygonStipple", Values),
                move |b| {
                    start(b);
                    let call = b.pattern();
                    route(b, call);
                    b.call(rect(AREA));
                },
            );
        }
    }
}
