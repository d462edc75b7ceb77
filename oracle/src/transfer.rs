//! The pixel transfer modes (8.4.3), and the operations that they control, in order (8.4.5).

use crate::errors::Step;
use crate::format::Group;
use crate::image::{Image, Pixel};
use crate::index;
use crate::maps::PixelMap;
use crate::state::{Setting, StateType};
use crate::trace::Trace;
use crate::value::Value;
use crate::{Oracle, Refusal, Rule, gl};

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

const MAP_COLOR: usize = 0;
const MAP_STENCIL: usize = 1;
const SHIFT: usize = 2;
const OFFSET: usize = 3;
const FIRST_SCALE: usize = 4;
/// Depth follows red, green, blue and alpha.
const DEPTH: usize = 4;

/// The state that PIXEL_MODE_BIT saves.
#[derive(Clone, Debug)]
pub(crate) struct Transfer {
    pub modes: [Setting; 14],
    pub zoom: [Setting; 2],
    /// The zoom factors as given.
    pub factors: [f64; 2],
}

impl Default for Transfer {
    fn default() -> Self {
        let modes = TRANSFER_MODES.map(|(_, _, initial)| Setting::initial(initial));
        Self { modes, zoom: [Setting::initial(1.0), Setting::initial(1.0)], factors: [1.0; 2] }
    }
}

impl Transfer {
    pub fn find(pname: u32) -> Option<usize> {
        TRANSFER_MODES.iter().position(|(name, ..)| *name == pname)
    }

    pub fn is_changed(&self, at: usize) -> bool {
        !self.modes[at].is(TRANSFER_MODES[at].2)
    }

    pub fn any_changed(&self) -> bool {
        (0..TRANSFER_MODES.len()).any(|at| self.is_changed(at))
    }
}

impl Oracle {
    pub(crate) fn pixel_transfer(&mut self, pname: u32, param: f64, given: StateType) -> Step {
        // The modes of the imaging subset are among these.
        if gl::may_be_extension(pname) {
            return Err(Refusal::unmodelled_enum(pname, "a transfer mode").into());
        }
        let mut checks = self.checks();
        let at = checks.known(Transfer::find(pname), Rule::TransferEnum);
        let at = checks.finish_with(at)?;
        self.transfer.modes[at] =
            self.setting(TRANSFER_MODES[at].1, param, given, Rule::TransferState);
        self.transfer_version += 1;
        Ok(())
    }

    pub(crate) fn pixel_zoom(&mut self, factors: [f64; 2]) -> Step {
        self.checks().finish()?;
        let setting =
            |factor| self.setting(StateType::Float, factor, StateType::Float, Rule::StateQuery);
        self.transfer.zoom = factors.map(setting);
        self.transfer.factors = factors;
        Ok(())
    }

    /// Whether any mode or map would change a pixel that went through transfer.
    pub(crate) fn transfer_is_active(&self) -> bool {
        self.transfer.any_changed() || self.maps.iter().any(|map| !map.is_initial())
    }

    /// Whether a mode or a map has been set that has no say over this kind of group.
    fn has_inapplicable(&self, group: Group, to_color: bool) -> bool {
        let on = |at: usize| self.transfer.is_changed(at);
        let (modes, maps) = match group {
            Group::Color => (0x0FF1, if on(MAP_COLOR) { 0x3C0 } else { 0 }),
            Group::ColorIndex if to_color => (0x000C, 0x03C),
            Group::ColorIndex => (0x000D, u32::from(on(MAP_COLOR))),
            Group::Stencil => (0x000E, if on(MAP_STENCIL) { 0x002 } else { 0 }),
            Group::Depth => (0x3000, 0),
        };
        let outside = |mask: u32, at: usize| mask >> at & 1 == 0;
        (0..TRANSFER_MODES.len()).any(|at| outside(modes, at) && on(at))
            || self.maps.iter().enumerate().any(|(at, map)| outside(maps, at) && !map.is_initial())
    }

    /// Applies the transfer operations. With `to_color`, colour indices become colours.
    pub(crate) fn transferred(&self, mut image: Image, to_color: bool) -> Image {
        let mut base = self.here;
        base.note_if(self.has_inapplicable(image.group, to_color), Rule::TransferInapplicable);
        for Pixel { components, trace: history } in &mut image.palette {
            let mut trace = base;
            match image.group {
                Group::Color => {
                    for (channel, value) in components.iter_mut().enumerate() {
                        self.scale_and_bias(value, channel, Rule::ScaleBias, &mut trace);
                        self.look_up_color(value, channel, &mut trace);
                    }
                }
                Group::Depth => {
                    self.scale_and_bias(
                        &mut components[0],
                        DEPTH,
                        Rule::DepthScaleBias,
                        &mut trace,
                    );
                }
                Group::ColorIndex if to_color => {
                    let index = self.shift_and_offset(&components[0], &mut trace);
                    let maps = [PixelMap::ItoR, PixelMap::ItoG, PixelMap::ItoB, PixelMap::ItoA];
                    *components = maps.map(|map| self.look_up_index(&index, map));
                    trace.note(Rule::LookupIndexToRgba);
                }
                Group::ColorIndex | Group::Stencil => {
                    let (switch, map, rule) = match image.group {
                        Group::Stencil => (MAP_STENCIL, PixelMap::StoS, Rule::LookupStencil),
                        _ => (MAP_COLOR, PixelMap::ItoI, Rule::LookupIndex),
                    };
                    let index = self.shift_and_offset(&components[0], &mut trace);
                    components[0] = self.switched(switch, index, |index| {
                        trace.note(rule);
                        index::to_fixed(&self.look_up_index(index, map), self.choices)
                    });
                }
            }
            *history = history.and(trace);
        }
        if image.group == Group::ColorIndex && to_color {
            image.group = Group::Color;
        }
        image
    }

    /// `value`, or what `look_up` makes of it where the boolean mode `switch` is on.
    fn switched(
        &self,
        switch: usize,
        value: Value,
        look_up: impl FnOnce(&Value) -> Value,
    ) -> Value {
        match self.transfer.modes[switch].value.single() {
            Some(0.0) => value,
            Some(_) => look_up(&value),
            None => Value::unspecified(),
        }
    }

    fn scale_and_bias(&self, value: &mut Value, channel: usize, rule: Rule, trace: &mut Trace) {
        let at = FIRST_SCALE + 2 * channel;
        if self.transfer.is_changed(at) || self.transfer.is_changed(at + 1) {
            let scaled = self.choices.multiply(value, &self.transfer.modes[at].value);
            *value = self.choices.add(&scaled, &self.transfer.modes[at + 1].value);
            trace.note(rule);
        }
    }

    fn look_up_color(&self, value: &mut Value, channel: usize, trace: &mut Trace) {
        if !self.transfer.is_changed(MAP_COLOR) {
            return;
        }
        trace.note(Rule::LookupColor);
        let table = &self.maps[PixelMap::RtoR as usize + channel];
        let last = table.entries.len() as f64 - 1.0;
        *value = self.switched(MAP_COLOR, value.clone(), |value| {
            let product = self.choices.multiply(&value.clamp(0.0, 1.0), &Value::exact(last));
            table.look_up(&product.nearest().clamp(0.0, last))
        });
    }

    fn shift_and_offset(&self, index: &Value, trace: &mut Trace) -> Value {
        if !self.transfer.is_changed(SHIFT) && !self.transfer.is_changed(OFFSET) {
            return index.clone();
        }
        trace.note(Rule::ShiftOffset);
        match [SHIFT, OFFSET].map(|at| self.transfer.modes[at].value.single()) {
            [Some(shift), Some(offset)] => {
                index::shift_and_offset(index, shift, offset, self.choices)
            }
            _ => Value::unspecified(),
        }
    }

    fn look_up_index(&self, index: &Value, map: PixelMap) -> Value {
        let table = &self.maps[map as usize];
        let integer = match map {
            PixelMap::StoS => index::integer_part(index),
            _ => index::integer_part_or_nearest(index),
        };
        table.look_up(&index::masked(&integer, table.entries.len().ilog2() as u8))
    }
}
