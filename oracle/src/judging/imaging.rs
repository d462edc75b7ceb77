//! The closing calls for the imaging subset. A script that has not touched it gets none.

use crate::state::context::State;
use crate::state::imaging::{COLOR_TABLES, FILTERS, FilterModes, ScaleAndBias, imaging_modes};
use crate::vocabulary::call::Call::{self, *};
use crate::vocabulary::data::{Data, Sink, Source};
use crate::vocabulary::element::Element;
use crate::vocabulary::gl;

fn floats(values: [f64; 4]) -> Source {
    Data::new(Element::Float, values).into()
}

pub(crate) fn mode_queries(state: &State) -> impl Iterator<Item = Call> {
    let modes = state.path.transfer.imaging.iter().flat_map(|_| imaging_modes());
    modes.map(|(pname, _)| GetFloatv { pname, values: Sink::FRESH })
}

pub(crate) fn table_queries(state: &State) -> impl Iterator<Item = Call> {
    let (reset, format, pixels) = (0, gl::RGBA, Sink::FRESH);
    state.path.imaging.iter().flat_map(move |imaging| {
        let histogram =
            GetHistogram { target: gl::HISTOGRAM, reset, format, ty: gl::UNSIGNED_INT, pixels };
        let ty = gl::UNSIGNED_SHORT;
        let minmax = GetMinmax { target: gl::MINMAX, reset, format, ty, pixels };
        (!imaging.histogram.entries.is_empty()).then_some(histogram).into_iter().chain([minmax])
    })
}

/// Lets images pass unchanged, by setting the modes that differ, or `all`.
pub(crate) fn bypassing_calls(state: &State, all: bool) -> Vec<Call> {
    let mut calls: Vec<Call> = state.render.enabled.imaging().map(|cap| Disable { cap }).collect();
    let settings = state.path.transfer.imaging.iter().flat_map(|modes| &modes.transfer);
    for (setting, (pname, initial)) in settings.zip(imaging_modes()) {
        if all || !setting.is(initial) {
            calls.push(PixelTransferf { pname, param: initial as f32 });
        }
    }
    calls
}

/// Empties the tables and the filters, and gives their parameters the initial values.
pub(crate) fn emptying_calls(state: &State) -> Vec<Call> {
    let mut calls = Vec::new();
    if state.path.transfer.imaging.is_some() {
        let ScaleAndBias { scale, bias } = ScaleAndBias::INITIAL;
        let FilterModes { border_mode, border_color, .. } = FilterModes::INITIAL;
        for target in COLOR_TABLES {
            for (pname, values) in [(gl::COLOR_TABLE_SCALE, scale), (gl::COLOR_TABLE_BIAS, bias)] {
                calls.push(ColorTableParameterfv { target, pname, params: floats(values) });
            }
        }
        for target in FILTERS {
            for (pname, values) in [
                (gl::CONVOLUTION_FILTER_SCALE, scale),
                (gl::CONVOLUTION_FILTER_BIAS, bias),
                (gl::CONVOLUTION_BORDER_COLOR, border_color),
            ] {
                calls.push(ConvolutionParameterfv { target, pname, params: floats(values) });
            }
            let (pname, param) = (gl::CONVOLUTION_BORDER_MODE, border_mode as i32);
            calls.push(ConvolutionParameteri { target, pname, param });
        }
    }
    if state.path.imaging.is_some() {
        let (internal_format, format, ty) = (gl::RGBA, gl::RGBA, gl::FLOAT);
        let (width, height, pixels) = (0, 0, || floats([0.0; 4]));
        #[rustfmt::skip]
        let others = [
            ConvolutionFilter1D { target: FILTERS[0], internal_format, width, format, ty, pixels: pixels() },
            ConvolutionFilter2D { target: FILTERS[1], internal_format, width, height, format, ty, pixels: pixels() },
            Histogram { target: gl::HISTOGRAM, width, internal_format, is_sink: 0 },
            Minmax { target: gl::MINMAX, internal_format, is_sink: 0 },
            ResetMinmax { target: gl::MINMAX },
        ];
        let table =
            |target| ColorTable { target, internal_format, width, format, ty, pixels: pixels() };
        calls.extend(COLOR_TABLES.map(table).into_iter().chain(others));
    }
    calls
}
