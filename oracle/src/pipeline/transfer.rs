//! The pixel transfer operations, in order (8.4.5).

use crate::images::image::Image;
use crate::images::pixel::Pixel;
use crate::numbers::arithmetic::Choices;
use crate::numbers::implementation::Implementation;
use crate::numbers::index;
use crate::numbers::trace::Trace;
use crate::numbers::value::Value;
use crate::pipeline::lookup;
use crate::state::transfer_modes::{
    FIRST_SCALE, MAP_COLOR, MAP_STENCIL, OFFSET, PixelPath, SHIFT, TRANSFER_MODES,
};
use crate::vocabulary::format::Group;
use crate::vocabulary::pixel_map::PixelMap;
use crate::vocabulary::rule::Rule;

/// Among the scales and biases, depth follows red, green, blue and alpha.
const DEPTH_CHANNEL: usize = 4;

/// In OpenGL 1.1 and 2.1 a colour need reach only this far (2.1.1), and nothing says what lies beyond.
const OLD_COLOR_RANGE: f64 = 1024.0;

#[inline]
pub(crate) fn doubt_large_color(driver: Implementation, value: &mut Value) {
    if driver.version < (3, 0) && value.leaves(-OLD_COLOR_RANGE, OLD_COLOR_RANGE) {
        *value = value.clone().or_disputed(0.0, 1.0);
    }
}

/// Applies the transfer operations. With `to_color`, colour indices become colours.
pub(crate) fn apply(
    driver: Implementation,
    path: &PixelPath,
    mut image: Image,
    to_color: bool,
    mut base: Trace,
) -> Image {
    let choices = driver.choices;
    base.note_if(has_inapplicable(path, image.group, to_color), Rule::TransferInapplicable);
    for Pixel { components, trace: history } in &mut image.palette {
        let mut steps = Steps { choices, path, trace: base };
        match image.group {
            Group::Color => {
                for (channel, value) in components.iter_mut().enumerate() {
                    steps.scale_and_bias(value, channel, Rule::ScaleBias);
                    doubt_large_color(driver, value);
                    steps.switched(MAP_COLOR, Rule::LookupColor, value, |value| {
                        lookup::by_color(
                            choices,
                            &path.maps[PixelMap::RtoR as usize + channel],
                            value,
                        )
                    });
                }
            }
            Group::ColorIndex if to_color => {
                steps.shift_and_offset(&mut components[0]);
                let maps = [PixelMap::ItoR, PixelMap::ItoG, PixelMap::ItoB, PixelMap::ItoA];
                *components = maps.map(|map| lookup::by_index(&path.maps, map, &components[0]));
                steps.trace.note(Rule::LookupIndexToRgba);
            }
            Group::ColorIndex => {
                steps.index(&mut components[0], MAP_COLOR, PixelMap::ItoI, Rule::LookupIndex)
            }
            Group::Stencil => steps.stencil(&mut components[0]),
            Group::Depth => steps.depth(&mut components[0]),
            Group::DepthStencil => {
                steps.depth(&mut components[0]);
                steps.stencil(&mut components[1]);
            }
        }
        *history = history.and(steps.trace);
    }
    if image.group == Group::ColorIndex && to_color {
        image.group = Group::Color;
    }
    image
}

/// Whether a mode or a map has been set that has no say over this kind of group.
fn has_inapplicable(path: &PixelPath, group: Group, to_color: bool) -> bool {
    let on = |at: usize| path.transfer.is_changed(at);
    let (modes, maps) = match group {
        Group::Color => (0x0FF1, if on(MAP_COLOR) { 0x3C0 } else { 0 }),
        Group::ColorIndex if to_color => (0x000C, 0x03C),
        Group::ColorIndex => (0x000D, u32::from(on(MAP_COLOR))),
        Group::Stencil => (0x000E, if on(MAP_STENCIL) { 0x002 } else { 0 }),
        Group::Depth => (0x3000, 0),
        Group::DepthStencil => (0x300E, if on(MAP_STENCIL) { 0x002 } else { 0 }),
    };
    let outside = |mask: u32, at: usize| mask >> at & 1 == 0;
    (0..TRANSFER_MODES.len()).any(|at| outside(modes, at) && on(at))
        || path.maps.iter().enumerate().any(|(at, map)| outside(maps, at) && !map.is_initial())
}

/// The operations on one group, and the rules of those that had an effect.
struct Steps<'a> {
    choices: Choices,
    path: &'a PixelPath,
    trace: Trace,
}

impl Steps<'_> {
    /// Replaces the value by what `look_up` makes of it, where the boolean mode `switch` is on.
    fn switched(
        &mut self,
        switch: usize,
        rule: Rule,
        value: &mut Value,
        look_up: impl FnOnce(&Value) -> Value,
    ) {
        *value = match self.path.transfer.modes[switch].value.single() {
            Some(0.0) => return,
            Some(_) => look_up(value),
            None => Value::unspecified(),
        };
        self.trace.note(rule);
    }

    fn scale_and_bias(&mut self, value: &mut Value, channel: usize, rule: Rule) {
        let (at, transfer) = (FIRST_SCALE + 2 * channel, &self.path.transfer);
        if transfer.is_changed(at) || transfer.is_changed(at + 1) {
            let scaled = self.choices.multiply(value, &transfer.modes[at].value);
            *value = self.choices.add(&scaled, &transfer.modes[at + 1].value);
            self.trace.note(rule);
        }
    }

    fn shift_and_offset(&mut self, index: &mut Value) {
        let transfer = &self.path.transfer;
        if transfer.is_changed(SHIFT) || transfer.is_changed(OFFSET) {
            self.trace.note(Rule::ShiftOffset);
            *index = match [SHIFT, OFFSET].map(|at| transfer.modes[at].value.single()) {
                [Some(shift), Some(offset)] => {
                    index::shift_and_offset(index, shift, offset, self.choices)
                }
                _ => Value::unspecified(),
            };
        }
    }

    fn index(&mut self, index: &mut Value, switch: usize, map: PixelMap, rule: Rule) {
        self.shift_and_offset(index);
        let Self { choices, path, .. } = *self;
        self.switched(switch, rule, index, |index| {
            index::to_fixed(&lookup::by_index(&path.maps, map, index), choices)
        });
    }

    fn stencil(&mut self, index: &mut Value) {
        self.index(index, MAP_STENCIL, PixelMap::StoS, Rule::LookupStencil);
    }

    fn depth(&mut self, depth: &mut Value) {
        self.scale_and_bias(depth, DEPTH_CHANNEL, Rule::DepthScaleBias);
    }
}
