//! `initial.*`: the state of a new context, and faults that show only in one.

use crate::model::consumer::Consumer::*;
use crate::model::image_path::{Path, encoding};
use crate::model::imaging::{colors, filter_target, floats, run};
use crate::model::mode_values::Mode;
use crate::model::placements::{AREA, ENABLE, FRAMEBUFFERS};
use crate::recipe::builder::{Levels, OUT, rect};
use crate::recipe::case::{Suite, word};
use crate::recipe::map_type::MapType;
use crate::recipe::state_names::QUERIES;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::PixelMap;
use pixelproof_oracle::{Data, Element, gl};

pub fn add(suite: &mut Suite) {
    maps(suite);
    modes(suite);
    stipple(suite);
    framebuffers(suite);
    imaging(suite);
    suite.add("initial.error_flags", ("glGetError", Errors), |b| b.call(GetError {}));
}

fn maps(suite: &mut Suite) {
    for (name, query) in QUERIES {
        suite.add(
            format_args!("initial.max_pixel_map_table.{name}"),
            (query(0).name(), Values),
            move |b| b.call(query(gl::MAX_PIXEL_MAP_TABLE)),
        );
    }
    for map in PixelMap::ALL {
        let name = word(map.gl());
        for ty in MapType::ALL {
            suite.add(
                format_args!("initial.map.{name}.get_{}", ty.name()),
                (ty.getter(), Values),
                move |b| b.call(ty.get(map.gl())),
            );
        }
        for (query_name, query) in QUERIES {
            suite.add(
                format_args!("initial.map.{name}.size.{query_name}"),
                (query(0).name(), Values),
                move |b| b.call(query(map.size_name())),
            );
        }
    }
}

fn modes(suite: &mut Suite) {
    for mode in Mode::stores().chain(Mode::transfers()) {
        let name = format_args!("initial.{}.{}", mode.kind, word(mode.pname));
        suite.add(name, (mode.query().name(), Values), move |b| {
            b.calls(QUERIES.map(|(_, query)| query(mode.pname)))
        });
    }
    for (name, query) in QUERIES {
        suite.add(format_args!("initial.zoom.{name}"), (query(0).name(), Values), move |b| {
            b.calls([gl::ZOOM_X, gl::ZOOM_Y].map(query))
        });
    }
}

fn stipple(suite: &mut Suite) {
    suite.add("initial.stipple.pattern", ("glGetPolygonStipple", Values), |b| {
        b.call(GetPolygonStipple { mask: OUT })
    });
    suite.add("initial.stipple.disabled", ("glIsEnabled", Values), |b| {
        b.call(IsEnabled { cap: gl::POLYGON_STIPPLE })
    });
    // As a context's first pattern, this one matches any cache that starts as zeros.
    for (framebuffer, offscreen) in FRAMEBUFFERS {
        suite.add(
            format_args!("initial.stipple.replaced_by_zeros.{framebuffer}"),
            ("glPolygonStipple", Values),
            move |b| {
                b.offscreen(offscreen);
                b.calls([
                    PolygonStipple { mask: Data::from_bytes(Element::Ubyte, &[0; 128]).into() },
                    ENABLE,
                    rect(AREA),
                ]);
            },
        );
    }
}

fn framebuffers(suite: &mut Suite) {
    for path in Path::all_plain().filter(|path| path.consumer == Read) {
        suite.add(
            format_args!("initial.framebuffer.{}", path.label()),
            (path.function(), Values),
            move |b| {
                b.offscreen(path.offscreen);
                let call = path.call(b);
                b.call(call);
            },
        );
    }
    for (framebuffer, offscreen) in FRAMEBUFFERS {
        // A colour that an earlier case set can hide a fault here.
        suite.add(
            format_args!("initial.color.popped_and_drawn.{framebuffer}"),
            ("glPopAttrib", Values),
            move |b| {
                b.offscreen(offscreen);
                let color = Color4ub { red: 63, green: 255, blue: 0, alpha: 255 };
                b.calls([PushAttrib { mask: gl::CURRENT_BIT }, color, PopAttrib {}, rect(AREA)]);
            },
        );
    }
}

/// The imaging subset's other cases set a stage's parameters before they use it.
fn imaging(suite: &mut Suite) {
    let tables =
        [gl::COLOR_TABLE, gl::POST_CONVOLUTION_COLOR_TABLE, gl::POST_COLOR_MATRIX_COLOR_TABLE];
    let others =
        [gl::CONVOLUTION_1D, gl::CONVOLUTION_2D, gl::SEPARABLE_2D, gl::HISTOGRAM, gl::MINMAX];
    suite.add("initial.imaging.disabled", ("glIsEnabled", Values), move |b| {
        b.calls(tables.into_iter().chain(others).map(|cap| IsEnabled { cap }))
    });
    let (internal_format, format, ty) = (gl::RGBA, gl::RGBA, gl::FLOAT);
    // Only entries of 0 and 1 are kept at any resolution. A bias shows a scale that is too large.
    for (target, (name, bias)) in
        tables.into_iter().flat_map(|it| [(it, ("plain", 0.0)), (it, ("biased", -1.0))])
    {
        let name = format_args!("initial.imaging.{}.{name}", word(target));
        suite.add(name, ("glColorTable", Values), move |b| {
            let (pname, params) = (gl::COLOR_TABLE_BIAS, floats([bias; 4]));
            b.calls((bias != 0.0).then_some(ColorTableParameterfv { target, pname, params }));
            let entries = [1.0, 0.0].into_iter().flat_map(|entry| [entry - bias; 4]);
            let pixels = Data::new(Element::Float, entries).into();
            b.call(ColorTable { target, internal_format, width: 2, format, ty, pixels });
            run(b, colors(Draw), |b| b.call(Enable { cap: target }));
        });
    }
    for (path, function) in
        [(colors(Tex1D), "glConvolutionFilter1D"), (colors(Draw), "glConvolutionFilter2D")]
    {
        let target = filter_target(&path);
        suite.add(format_args!("initial.imaging.{}", word(target)), (function, Values), move |b| {
            let (width, height) = (2, 1);
            let pixels = b.image((width, height), encoding(format, ty), Levels::Inner);
            b.call(match target {
                gl::CONVOLUTION_1D => {
                    ConvolutionFilter1D { target, internal_format, width, format, ty, pixels }
                }
                _ => ConvolutionFilter2D {
                    target,
                    internal_format,
                    width,
                    height,
                    format,
                    ty,
                    pixels,
                },
            });
            let (pname, param) = (gl::CONVOLUTION_BORDER_MODE, gl::CONSTANT_BORDER as i32);
            run(b, path, |b| {
                b.calls([ConvolutionParameteri { target, pname, param }, Enable { cap: target }])
            });
        });
    }
}
