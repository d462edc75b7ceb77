//! The state of the imaging subset (8.4.3.2 to 8.4.3.16).

use crate::images::image::Image;
use crate::numbers::trace::{OBSERVER, Trace};
use crate::numbers::value::Value;
use crate::state::setting::Setting;
use crate::vocabulary::gl;
use crate::vocabulary::internal_format::InternalFormat;
use crate::vocabulary::rule::Rule;

/// The colour tables, in the order in which they apply. Each name is also a capability.
pub(crate) const COLOR_TABLES: [u32; 3] =
    [gl::COLOR_TABLE, gl::POST_CONVOLUTION_COLOR_TABLE, gl::POST_COLOR_MATRIX_COLOR_TABLE];
/// The filters, likewise.
pub(crate) const FILTERS: [u32; 3] = [gl::CONVOLUTION_1D, gl::CONVOLUTION_2D, gl::SEPARABLE_2D];

/// Where the modes that follow convolution start among [`ImagingModes::transfer`].
pub(crate) const POST_CONVOLUTION: usize = 0;
/// Where those that follow the colour matrix start.
pub(crate) const POST_COLOR_MATRIX: usize = 8;

/// Each transfer mode's name and initial value. A stage has four scales and then four biases.
pub(crate) fn imaging_modes() -> impl Iterator<Item = (u32, f64)> {
    let stage = |first: u32| (0..8).map(move |at| (first + at, f64::from(at < 4)));
    stage(gl::POST_CONVOLUTION_RED_SCALE).chain(stage(gl::POST_COLOR_MATRIX_RED_SCALE))
}

/// What the entries of a table or a filter go through when they are given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ScaleAndBias {
    pub scale: [f64; 4],
    pub bias: [f64; 4],
}

impl ScaleAndBias {
    pub const INITIAL: Self = Self { scale: [1.0; 4], bias: [0.0; 4] };
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FilterModes {
    pub entries: ScaleAndBias,
    pub border_mode: u32,
    pub border_color: [f64; 4],
}

impl FilterModes {
    pub const INITIAL: Self =
        Self { entries: ScaleAndBias::INITIAL, border_mode: gl::REDUCE, border_color: [0.0; 4] };
}

/// What PIXEL_MODE_BIT saves of the subset, but for enables.
#[derive(Clone, Debug)]
pub(crate) struct ImagingModes {
    /// In the order of [`imaging_modes`].
    pub transfer: Vec<Setting>,
    pub tables: [ScaleAndBias; 3],
    pub filters: [FilterModes; 3],
}

impl Default for ImagingModes {
    fn default() -> Self {
        Self {
            transfer: imaging_modes().map(|(_, initial)| Setting::initial(initial)).collect(),
            tables: [ScaleAndBias::INITIAL; 3],
            filters: [FilterModes::INITIAL; 3],
        }
    }
}

/// A colour table or a filter.
#[derive(Clone, Debug)]
pub(crate) struct Entries {
    pub image: Image,
    pub format: InternalFormat,
}

/// What a histogram and the minmax table have alike.
#[derive(Clone, Debug)]
pub(crate) struct Tally {
    /// A histogram's counters; the least and the greatest components, unless there were none.
    pub entries: Vec<[Value; 4]>,
    /// Which of red, green, blue and alpha it has.
    pub keeps: [bool; 4],
    pub is_sink: bool,
    pub trace: Trace,
}

impl Default for Tally {
    fn default() -> Self {
        let trace = Trace::at(OBSERVER).with(Rule::ImagingStatistics);
        Self { entries: Vec::new(), keeps: [true; 4], is_sink: false, trace }
    }
}

/// What no attribute group saves. An empty table or filter is absent.
#[derive(Clone, Debug, Default)]
pub(crate) struct ImagingTables {
    pub tables: [Option<Entries>; 3],
    pub filters: [Option<Entries>; 3],
    pub histogram: Tally,
    pub minmax: Tally,
}
