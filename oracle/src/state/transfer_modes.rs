//! The pixel transfer modes and the pixel maps (8.4.3).

use crate::numbers::trace::{OBSERVER, Trace};
use crate::numbers::value::Value;
use crate::state::imaging::{ImagingModes, ImagingTables};
use crate::state::setting::{Setting, StateType};
use crate::vocabulary::gl;
use crate::vocabulary::rule::Rule;

/// Each mode's name, type and initial value.
pub(crate) const TRANSFER_MODES: [(u32, StateType, f64); 14] = [
    (gl::MAP_COLOR, StateType::Boolean, 0.0),
    (gl::MAP_STENCIL, StateType::Boolean, 0.0),
    (gl::INDEX_SHIFT, StateType::Integer, 0.0),
    (gl::INDEX_OFFSET, StateType::Integer, 0.0),
    (gl::RED_SCALE, StateType::Float, 1.0),
    (gl::RED_BIAS, StateType::Float, 0.0),
    (gl::GREEN_SCALE, StateType::Float, 1.0),
    (gl::GREEN_BIAS, StateType::Float, 0.0),
    (gl::BLUE_SCALE, StateType::Float, 1.0),
    (gl::BLUE_BIAS, StateType::Float, 0.0),
    (gl::ALPHA_SCALE, StateType::Float, 1.0),
    (gl::ALPHA_BIAS, StateType::Float, 0.0),
    (gl::DEPTH_SCALE, StateType::Float, 1.0),
    (gl::DEPTH_BIAS, StateType::Float, 0.0),
];

pub(crate) const MAP_COLOR: usize = 0;
pub(crate) const MAP_STENCIL: usize = 1;
pub(crate) const SHIFT: usize = 2;
pub(crate) const OFFSET: usize = 3;
pub(crate) const FIRST_SCALE: usize = 4;

/// The state that PIXEL_MODE_BIT saves.
#[derive(Clone, Debug)]
pub(crate) struct Transfer {
    pub modes: [Setting; 14],
    pub zoom: [Setting; 2],
    /// The zoom factors as given.
    pub factors: [f64; 2],
    /// Absent until a call touches them, which few scripts do.
    pub imaging: Option<Box<ImagingModes>>,
}

impl Default for Transfer {
    fn default() -> Self {
        let modes = TRANSFER_MODES.map(|(_, _, initial)| Setting::initial(initial));
        Self {
            modes,
            zoom: [Setting::initial(1.0), Setting::initial(1.0)],
            factors: [1.0; 2],
            imaging: None,
        }
    }
}

impl Transfer {
    pub fn find(pname: u32) -> Option<usize> {
        TRANSFER_MODES.iter().position(|(name, ..)| *name == pname)
    }

    pub fn is_changed(&self, at: usize) -> bool {
        !self.modes[at].is(TRANSFER_MODES[at].2)
    }

    pub fn is_zoomed(&self) -> bool {
        self.factors != [1.0; 2]
    }

    pub fn any_changed(&self) -> bool {
        (0..TRANSFER_MODES.len()).any(|at| self.is_changed(at))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// Each entry, with the rule that converted it.
    pub entries: Vec<(Value, Rule)>,
    pub trace: Trace,
}

impl Default for Table {
    fn default() -> Self {
        Self { entries: vec![(Value::exact(0.0), Rule::MapInitial)], trace: Trace::at(OBSERVER) }
    }
}

impl Table {
    pub fn is_initial(&self) -> bool {
        self.entries[0].1 == Rule::MapInitial
    }

    pub fn size_trace(&self) -> Trace {
        self.trace.with(if self.is_initial() { Rule::MapInitial } else { Rule::MapSize })
    }
}

/// All that the transfer operations depend on.
#[derive(Clone, Debug, Default)]
pub(crate) struct PixelPath {
    pub transfer: Transfer,
    pub maps: [Table; 10],
    /// Absent until a call touches them.
    pub imaging: Option<Box<ImagingTables>>,
    /// Counts the changes to all of these.
    pub version: u64,
}

impl PixelPath {
    /// The trace of a call whose bits bypass transfer.
    pub fn bypassed(&self, mut trace: Trace) -> Trace {
        let is_active =
            self.transfer.any_changed() || self.maps.iter().any(|map| !map.is_initial());
        trace.note_if(is_active, Rule::BitsIgnoreTransfer);
        trace
    }
}
