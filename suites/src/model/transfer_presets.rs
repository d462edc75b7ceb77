//! Named settings of the transfer modes and the maps.

use super::image_path::Path;
use crate::recipe::builder::{Builder, Levels};
use crate::recipe::case::word;
use crate::recipe::map_type::MapType;
use crate::recipe::state_names::TRANSFER_SETTINGS;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Group;
use pixelproof_oracle::internal::PixelMap::{self, *};

/// Stands for the driver's largest map.
const LARGEST: i32 = -1;

#[derive(Clone, Copy)]
pub struct Preset {
    pub name: &'static str,
    pub group: Group,
    modes: &'static [(u32, f32)],
    maps: &'static [(PixelMap, i32)],
    pub levels: Levels,
    /// The channels that a drawing call may write, so that a fault in one does not hide another's.
    channels: [u8; 4],
}

const fn preset(group: Group, name: &'static str, modes: &'static [(u32, f32)]) -> Preset {
    Preset { name, group, modes, maps: &[], levels: Levels::Any, channels: [1; 4] }
}

impl Preset {
    const fn maps(self, maps: &'static [(PixelMap, i32)]) -> Self {
        Self { maps, ..self }
    }

    const fn levels(self, levels: Levels) -> Self {
        Self { levels, ..self }
    }

    const fn only(self, channels: [u8; 4]) -> Self {
        Self { channels, ..self }
    }

    pub fn named(group: Group, name: &str) -> Self {
        *PRESETS
            .iter()
            .chain(FOR_DEPTH_STENCIL)
            .find(|preset| preset.group == group && preset.name == name)
            .expect("a preset of the table")
    }

    pub fn set_maps(&self, b: &mut Builder) {
        for (map, size) in self.maps {
            let size = if *size == LARGEST { b.largest_map() } else { *size };
            b.map(*map, if map.takes_indices() { 1 << size.ilog2() } else { size });
        }
    }

    pub fn set_modes(&self, b: &mut Builder) {
        self.modes.iter().for_each(|(pname, value)| b.transfer(*pname, *value));
    }

    /// Sets the preset's modes back to their initial values.
    pub fn clear_modes(&self, b: &mut Builder) {
        let is_scale = |pname: u32| gl::describe(pname).ends_with("SCALE");
        self.modes
            .iter()
            .for_each(|(pname, _)| b.transfer(*pname, u8::from(is_scale(*pname)).into()));
    }

    pub fn set_mask(&self, b: &mut Builder, path: &Path) {
        if path.consumer.draws() && self.channels != [1; 4] {
            let [red, green, blue, alpha] = self.channels;
            b.call(Call::ColorMask { red, green, blue, alpha });
        }
    }

    pub fn apply(&self, b: &mut Builder, path: &Path) {
        self.set_mask(b, path);
        self.set_maps(b);
        self.set_modes(b);
    }

    /// Runs a path under the preset, with data that suits it.
    pub fn run(&self, b: &mut Builder, path: Path) {
        self.suit(path).run(b, |b| self.apply(b, &path));
    }

    pub fn suit(&self, path: Path) -> Path {
        let path = if self.modes.is_empty() { path } else { path.for_transfer() };
        Path { levels: self.levels, ..path }
    }
}

/// The least that makes a kind of group show its data: colour indices need their maps.
pub fn base(group: Group) -> Preset {
    Preset::named(group, "none")
}

/// The arithmetic step of a kind of group.
pub fn arithmetic(group: Group) -> Preset {
    Preset::named(
        group,
        if matches!(group, Group::Color | Group::Depth | Group::DepthStencil) {
            "scale_bias"
        } else {
            "shift_offset"
        },
    )
}

/// The lookup of a kind of group, if it has one of its own to switch on.
pub fn lookup(group: Group) -> Option<Preset> {
    matches!(group, Group::Color | Group::Stencil | Group::DepthStencil)
        .then(|| Preset::named(group, "map"))
}

/// The arithmetic step and, where there is one, the lookup.
pub fn steps(group: Group) -> impl Iterator<Item = Preset> {
    [arithmetic(group)].into_iter().chain(lookup(group))
}

/// No step, and then each one alone.
pub fn base_and_steps(group: Group) -> impl Iterator<Item = Preset> {
    [base(group)].into_iter().chain(steps(group))
}

const MAP: (u32, f32) = (gl::MAP_COLOR, 1.0);
const STENCIL_MAP: (u32, f32) = (gl::MAP_STENCIL, 1.0);
const RED_GREEN: [u8; 4] = [1, 1, 0, 0];
const RGBA_MAPS: &[(PixelMap, i32)] = &[(RtoR, 4), (GtoG, 4), (BtoB, 4), (AtoA, 4)];
const INDEX_MAPS: &[(PixelMap, i32)] = &[(ItoR, 16), (ItoG, 16), (ItoB, 16), (ItoA, 16)];
const BOTH_MAPS: &[(PixelMap, i32)] =
    &[(ItoR, 16), (ItoG, 16), (ItoB, 16), (ItoA, 16), (RtoR, 4), (GtoG, 4), (BtoB, 4), (AtoA, 4)];
#[rustfmt::skip]
const SCALE_BIAS: &[(u32, f32)] = &[
    (gl::RED_SCALE, 0.5), (gl::RED_BIAS, 0.25), (gl::GREEN_SCALE, 0.25), (gl::GREEN_BIAS, 0.5),
    (gl::BLUE_SCALE, -0.5), (gl::BLUE_BIAS, 0.75), (gl::ALPHA_SCALE, 0.75), (gl::ALPHA_BIAS, 0.125),
];
const SHIFT_OFFSET: &[(u32, f32)] = &[(gl::INDEX_SHIFT, 1.0), (gl::INDEX_OFFSET, 3.0)];
const DEPTH_MODES: &[(u32, f32)] = &[(gl::DEPTH_SCALE, 0.5), (gl::DEPTH_BIAS, 0.125)];

#[rustfmt::skip]
pub const PRESETS: &[Preset] = {
    use {Group::*, Levels::*, gl::*};
    &[
        preset(Color, "none", &[]),
        preset(Color, "clamp", &[]).levels(Wide),
        preset(Color, "red_scale", &[(RED_SCALE, 0.5)]),
        preset(Color, "green_scale", &[(GREEN_SCALE, 0.25)]),
        preset(Color, "blue_scale", &[(BLUE_SCALE, 0.75)]),
        preset(Color, "alpha_scale", &[(ALPHA_SCALE, 0.375)]),
        preset(Color, "red_bias", &[(RED_BIAS, 0.25)]),
        preset(Color, "green_bias", &[(GREEN_BIAS, -0.25)]),
        preset(Color, "blue_bias", &[(BLUE_BIAS, 0.125)]),
        preset(Color, "alpha_bias", &[(ALPHA_BIAS, -0.375)]),
        preset(Color, "scale_bias", SCALE_BIAS),
        preset(Color, "scale_near_one", &[(RED_SCALE, 0.99), (GREEN_SCALE, 1.01), (BLUE_BIAS, 0.01), (ALPHA_BIAS, -0.01)]),
        preset(Color, "scale_zero", &[(RED_SCALE, 0.0), (ALPHA_SCALE, 0.0), (ALPHA_BIAS, 1.0)]),
        preset(Color, "scale_past_range", &[(RED_SCALE, 3.0), (GREEN_SCALE, -1.0), (BLUE_BIAS, 0.75), (ALPHA_BIAS, -0.75)]),
        preset(Color, "bias_back_into_range", &[(RED_SCALE, 4.0), (RED_BIAS, -2.0), (GREEN_SCALE, -1.0), (GREEN_BIAS, 1.0)]),
        preset(Color, "scale_before_clamp", &[(RED_SCALE, 0.5), (GREEN_SCALE, -1.0), (BLUE_BIAS, 0.75), (ALPHA_BIAS, -0.5)]).levels(Wide),
        preset(Color, "map", &[MAP]).maps(RGBA_MAPS).levels(Steps(4)).only(RED_GREEN),
        preset(Color, "map_all_channels", &[MAP]).maps(RGBA_MAPS).levels(Steps(4)),
        preset(Color, "map_initial", &[MAP]),
        preset(Color, "map_red", &[MAP]).maps(&[(RtoR, 6)]).levels(Steps(6)).only([1, 0, 0, 0]),
        preset(Color, "map_green", &[MAP]).maps(&[(GtoG, 6)]).levels(Steps(6)).only([0, 1, 0, 0]),
        preset(Color, "map_blue", &[MAP]).maps(&[(BtoB, 6)]).levels(Steps(6)).only([0, 0, 1, 0]),
        preset(Color, "map_alpha", &[MAP]).maps(&[(AtoA, 6)]).levels(Steps(6)).only([0, 0, 0, 1]),
        preset(Color, "map_size_1", &[MAP]).maps(&[(RtoR, 1), (GtoG, 1), (BtoB, 1), (AtoA, 1)]).only(RED_GREEN),
        preset(Color, "map_size_2", &[MAP]).maps(&[(RtoR, 2), (GtoG, 2), (BtoB, 2), (AtoA, 2)]).only(RED_GREEN),
        preset(Color, "map_size_32", &[MAP]).maps(&[(RtoR, 32), (GtoG, 32), (BtoB, 32), (AtoA, 32)]).levels(Steps(32)).only(RED_GREEN),
        preset(Color, "map_size_max", &[MAP]).maps(&[(RtoR, LARGEST), (GtoG, LARGEST)]).only(RED_GREEN),
        preset(Color, "map_sizes_differ", &[MAP]).maps(&[(RtoR, 7), (GtoG, 4), (BtoB, 13), (AtoA, 10)]).levels(Steps(4)).only(RED_GREEN),
        preset(Color, "map_rounds_address", &[MAP]).maps(&[(RtoR, 3), (GtoG, 5), (BtoB, 7), (AtoA, 4)]).only(RED_GREEN),
        preset(Color, "map_after_scale", &[MAP, (RED_SCALE, 0.5), (RED_BIAS, 0.25), (GREEN_SCALE, -1.0), (GREEN_BIAS, 1.0), (BLUE_SCALE, 0.5), (ALPHA_BIAS, 0.25)])
            .maps(&[(RtoR, 5), (GtoG, 5), (BtoB, 5), (AtoA, 5)]).levels(Steps(3)).only(RED_GREEN),
        preset(Color, "map_after_clamp", &[MAP, (RED_SCALE, 2.0), (GREEN_BIAS, -0.5), (BLUE_BIAS, 1.0), (ALPHA_SCALE, -1.0)])
            .maps(&[(RtoR, 3), (GtoG, 3), (BtoB, 3), (AtoA, 3)]).levels(Steps(3)).only(RED_GREEN),
        preset(Color, "ignores_maps_while_off", &[]).maps(BOTH_MAPS),
        preset(Color, "ignores_index_modes", SHIFT_OFFSET),
        preset(Color, "ignores_stencil_map", &[STENCIL_MAP]).maps(&[(StoS, 8), (RtoR, 4)]),
        preset(Color, "ignores_depth_modes", DEPTH_MODES),

        preset(ColorIndex, "none", &[]).maps(INDEX_MAPS),
        preset(ColorIndex, "maps_initial", &[]),
        preset(ColorIndex, "maps_unmasked", &[]).maps(INDEX_MAPS).levels(Steps(16)),
        preset(ColorIndex, "map_sizes_differ", &[]).maps(&[(ItoR, 2), (ItoG, 32), (ItoB, 1), (ItoA, 8)]),
        preset(ColorIndex, "map_size_max", &[]).maps(&[(ItoR, LARGEST), (ItoG, 4), (ItoA, LARGEST)]),
        preset(ColorIndex, "negative", &[]).maps(INDEX_MAPS).levels(Wide),
        preset(ColorIndex, "fractions", &[]).maps(INDEX_MAPS).levels(Fractions),
        preset(ColorIndex, "shift_left", &[(INDEX_SHIFT, 2.0)]).maps(INDEX_MAPS),
        preset(ColorIndex, "shift_right", &[(INDEX_SHIFT, -2.0)]).maps(INDEX_MAPS),
        preset(ColorIndex, "offset", &[(INDEX_OFFSET, 5.0)]).maps(INDEX_MAPS),
        preset(ColorIndex, "offset_negative", &[(INDEX_OFFSET, -7.0)]).maps(INDEX_MAPS),
        preset(ColorIndex, "shift_offset", SHIFT_OFFSET).maps(INDEX_MAPS),
        preset(ColorIndex, "shift_right_offset", &[(INDEX_SHIFT, -1.0), (INDEX_OFFSET, 3.0)]).maps(INDEX_MAPS),
        preset(ColorIndex, "ignores_scale_bias", SCALE_BIAS).maps(INDEX_MAPS),
        preset(ColorIndex, "ignores_color_maps", &[MAP]).maps(BOTH_MAPS),
        preset(ColorIndex, "ignores_index_map", &[MAP]).maps(&[(ItoR, 16), (ItoG, 16), (ItoI, 16)]),
        preset(ColorIndex, "ignores_maps_while_off", &[]).maps(&[(ItoR, 16), (ItoG, 16), (ItoI, 16), (RtoR, 4)]),
        preset(ColorIndex, "ignores_stencil_map", &[STENCIL_MAP]).maps(&[(ItoR, 16), (ItoG, 16), (StoS, 16)]),

        preset(Stencil, "none", &[]),
        preset(Stencil, "negative", &[]).levels(Wide),
        preset(Stencil, "fractions", &[]).levels(Fractions),
        preset(Stencil, "shift_left", &[(INDEX_SHIFT, 2.0)]).levels(Steps(31)),
        preset(Stencil, "shift_right", &[(INDEX_SHIFT, -3.0)]),
        preset(Stencil, "offset", &[(INDEX_OFFSET, 100.0)]).levels(Steps(31)),
        preset(Stencil, "shift_offset", SHIFT_OFFSET).levels(Steps(31)),
        preset(Stencil, "shift_right_offset", &[(INDEX_SHIFT, -1.0), (INDEX_OFFSET, 3.0)]),
        preset(Stencil, "offset_wraps", &[(INDEX_OFFSET, -100.0)]),
        preset(Stencil, "shift_wraps", &[(INDEX_SHIFT, 3.0)]),
        preset(Stencil, "map", &[STENCIL_MAP]).maps(&[(StoS, 8)]),
        preset(Stencil, "map_initial", &[STENCIL_MAP]),
        preset(Stencil, "map_size_max", &[STENCIL_MAP]).maps(&[(StoS, LARGEST)]),
        preset(Stencil, "map_after_shift_offset", &[STENCIL_MAP, (INDEX_SHIFT, -1.0), (INDEX_OFFSET, 3.0)]).maps(&[(StoS, 16)]),
        preset(Stencil, "ignores_map_while_off", &[]).maps(&[(StoS, 8)]),
        preset(Stencil, "ignores_map_color", &[MAP]).maps(&[(StoS, 8), (ItoI, 8)]),
        preset(Stencil, "ignores_scale_bias", &[(RED_SCALE, 0.5), (RED_BIAS, 0.25), (DEPTH_SCALE, 0.5)]),

        preset(Depth, "none", &[]),
        preset(Depth, "clamp", &[]).levels(Wide),
        preset(Depth, "scale", &[(DEPTH_SCALE, 0.5)]),
        preset(Depth, "bias", &[(DEPTH_BIAS, 0.25)]).levels(Steps(3)),
        preset(Depth, "scale_bias", DEPTH_MODES),
        preset(Depth, "scale_past_range", &[(DEPTH_SCALE, 3.0), (DEPTH_BIAS, -1.0)]),
        preset(Depth, "scale_near_one", &[(DEPTH_SCALE, 0.999)]),
        preset(Depth, "scale_negative", &[(DEPTH_SCALE, -1.0), (DEPTH_BIAS, 1.0)]),
        preset(Depth, "ignores_scale_bias", &[(RED_SCALE, 0.5), (RED_BIAS, 0.25)]),
        preset(Depth, "ignores_color_maps", &[MAP]).maps(RGBA_MAPS),
        preset(Depth, "ignores_index_modes", SHIFT_OFFSET),
    ]
};

const FOR_DEPTH_STENCIL: &[Preset] = &[
    preset(Group::DepthStencil, "none", &[]),
    preset(Group::DepthStencil, "scale_bias", DEPTH_MODES),
    preset(Group::DepthStencil, "map", &[STENCIL_MAP]).maps(&[(StoS, 8)]),
];

/// Spreads the top of the range over all of it, so that eight bits show the lowest of ten.
#[rustfmt::skip]
pub const MAGNIFIED: Preset = preset(Group::Color, "magnified", &[
    (gl::RED_SCALE, 32.0), (gl::GREEN_SCALE, 32.0), (gl::BLUE_SCALE, 32.0), (gl::ALPHA_SCALE, 32.0),
    (gl::RED_BIAS, -31.0), (gl::GREEN_BIAS, -31.0), (gl::BLUE_BIAS, -31.0), (gl::ALPHA_BIAS, -31.0),
]).levels(Levels::Bright);

/// Takes each component past both ends of its map.
#[rustfmt::skip]
pub const MAP_PAST_RANGE: Preset = preset(Group::Color, "map_past_range", &[
    MAP, (gl::RED_SCALE, 3.0), (gl::GREEN_SCALE, 3.0), (gl::BLUE_SCALE, 3.0), (gl::ALPHA_SCALE, 3.0),
    (gl::RED_BIAS, -1.0), (gl::GREEN_BIAS, -1.0), (gl::BLUE_BIAS, -1.0), (gl::ALPHA_BIAS, -1.0),
]).maps(RGBA_MAPS).levels(Levels::Steps(4));

/// The largest maps of each kind of group, for an image that meets each of 256 entries.
#[rustfmt::skip]
pub const EVERY_ENTRY: [Preset; 3] = {
    use {Group::*, Levels::Every};
    [
        preset(Color, "every_entry", &[MAP]).maps(&[(RtoR, LARGEST), (GtoG, LARGEST), (BtoB, LARGEST), (AtoA, LARGEST)]).levels(Every).only(RED_GREEN),
        preset(ColorIndex, "every_entry", &[]).maps(&[(ItoR, LARGEST), (ItoG, LARGEST), (ItoB, LARGEST), (ItoA, LARGEST)]).levels(Every),
        preset(Stencil, "every_entry", &[STENCIL_MAP]).maps(&[(StoS, LARGEST)]).levels(Every),
    ]
};

/// Modes under which a colour index of 0 or 1 would come out changed.
pub fn index_changes() -> impl Iterator<Item = (String, Vec<Call>)> {
    let modes = TRANSFER_SETTINGS
        .into_iter()
        .take(6)
        .map(|(pname, param)| (word(pname), vec![PixelTransferf { pname, param }]));
    let inverting = MapType::Fv.set(gl::PIXEL_MAP_I_TO_I, 2, [1.0, 0.0]);
    modes.chain([
        ("shift_right".into(), vec![PixelTransferi { pname: gl::INDEX_SHIFT, param: -1 }]),
        ("index_map".into(), vec![inverting, PixelTransferi { pname: gl::MAP_COLOR, param: 1 }]),
    ])
}

/// Gives each of 16 indices its own colour, of components that are 0 or 1.
pub fn map_indices_to_ends(b: &mut Builder) {
    for (map, bit) in [ItoR, ItoG, ItoB, ItoA].into_iter().zip(0..) {
        let entries = (0..16).map(|index| f64::from(index >> bit & 1));
        b.call(MapType::Fv.set(map.gl(), 16, entries));
    }
}
