//! Exchanges maps, modes and colour channels for one another.

use super::draft::{Draft, Item, with};
use crate::findings::calls::functions::argument;
use crate::findings::calls::image::{Rewrite, Shape};
use crate::findings::calls::modes::{BIASES, SCALES};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::{Group, PixelMap};

/// With two names exchanged wherever a map, a mode or a capability is named.
pub(super) fn renamed(draft: &Draft, from: u32, to: u32) -> Draft {
    let sizes = PixelMap::from_gl(from).zip(PixelMap::from_gl(to));
    let sizes = sizes.map(|(from, to)| (from.size_name(), to.size_name()));
    let pairs = || [(from, to)].into_iter().chain(sizes).flat_map(|(a, b)| [(a, b), (b, a)]);
    draft.mapped(|Item { call, .. }| {
        ["map", "pname", "cap"].into_iter().find_map(|param| {
            let name = argument(call, param)?;
            with(call, param, pairs().find(|(old, _)| *old == name)?.1)
        })
    })
}

/// With two colour channels exchanged in all data, maps, modes and masks.
pub(super) fn rechanneled(draft: &Draft, from: usize, to: usize) -> Draft {
    fn swapped<T>(mut values: [T; 4], from: usize, to: usize) -> [T; 4] {
        values.swap(from, to);
        values
    }
    let maps = |first: PixelMap| [0, 1, 2, 3].map(|nth| PixelMap::ALL[first as usize + nth].gl());
    let names = [maps(PixelMap::ItoR), maps(PixelMap::RtoR), SCALES, BIASES];
    let draft = names.iter().fold(draft.clone(), |it, names| renamed(&it, names[from], names[to]));
    draft.mapped(|Item { call, modes, .. }| match *call {
        ColorMask { red, green, blue, alpha } => {
            let [red, green, blue, alpha] = swapped([red, green, blue, alpha], from, to);
            Some(ColorMask { red, green, blue, alpha })
        }
        ClearColor { red, green, blue, alpha } => {
            let [red, green, blue, alpha] = swapped([red, green, blue, alpha], from, to);
            Some(ClearColor { red, green, blue, alpha })
        }
        _ => {
            let shape = Shape::of(call).filter(|it| it.encoding.format.group == Group::Color)?;
            Rewrite { change: &|group| swapped(group, from, to), ..Rewrite::to(shape, *modes) }
                .apply(call, *modes)
        }
    })
}
