//! Gives images other formats and types, and textures other internal formats.

use super::draft::{Draft, Item, with};
use crate::findings::calls::functions::{self, argument};
use crate::findings::calls::image::{Rewrite, Shape};
use crate::findings::calls::modes::{self, PACK, UNPACK};
use pixelproof_oracle::internal::{Encoding, Group, Type};
use pixelproof_oracle::{Call, Call::*, gl};

fn encoded(item: &Item, encoding: Encoding, change: &dyn Fn([f64; 4]) -> [f64; 4]) -> Option<Call> {
    let rewritten = Shape::of(&item.call).and_then(|shape| {
        Rewrite { change, ..Rewrite::to(Shape { encoding, ..shape }, item.modes) }
            .apply(&item.call, item.modes)
    });
    // Data that cannot be rewritten, as in a buffer, is as good a picture in another encoding.
    rewritten
        .or_else(|| with(&with(&item.call, "format", encoding.format.gl)?, "ty", encoding.ty.gl))
}

/// With the marked call's image in another encoding.
pub(super) fn reencoded(draft: &Draft, format: u32, ty: u32) -> Option<Draft> {
    let (item, encoding) = (draft.marked(), Encoding::new(format, ty)?);
    let edited = draft.replaced(&encoded(item, encoding, &|group| group)?);
    let is_padded = |it: &Item| Shape::of(&it.call).is_some_and(|shape| shape.is_padded(it.modes));
    // Padding would be one more thing that could go wrong.
    let gains_padding = is_padded(edited.marked()) && !is_padded(item) && item.modes[5] == 4;
    Some(if gains_padding { tightened(&edited) } else { edited })
}

/// With no padding between the rows of the marked call's image.
pub(super) fn tightened(draft: &Draft) -> Draft {
    let direction = if functions::packs(&draft.marked().call) { PACK } else { UNPACK };
    draft.setting(direction[5], 1.0)
}

/// With colours in place of all indices, stencil or depth of the marked call's kind.
pub(super) fn as_colors(draft: &Draft) -> Option<Draft> {
    let group = functions::group(&draft.marked().call)?;
    let is_index = matches!(group, Group::ColorIndex | Group::Stencil);
    let color = |[level, ..]: [f64; 4]| match is_index {
        true => {
            [37.0, 101.0, 173.0, 59.0].map(|step| (level * step + 11.0).rem_euclid(256.0) / 255.0)
        }
        false => [level; 4],
    };
    let swaps = |item: &Item| {
        modes::setting(&item.call).is_some_and(|it| [PACK[0], UNPACK[0]].contains(&it.0))
    };
    let edited = draft.mapped(|item| match &item.call {
        call if functions::group(call) != Some(group) => None,
        call @ CopyPixels { .. } => with(call, "buffer", gl::COLOR),
        call => {
            let Some(ty) = argument(call, "ty") else { return Some(call.clone()) };
            // Bytes cannot be swapped.
            let is_wide = item.is_marked && group == Group::Depth && draft.items.iter().any(swaps);
            let plain_type = match ty {
                _ if !is_wide => gl::UNSIGNED_BYTE,
                gl::FLOAT | gl::UNSIGNED_INT => ty,
                _ => gl::UNSIGNED_SHORT,
            };
            let encoding = Encoding::new(gl::RGBA, ty)
                .filter(|it| it.ty != Type::BITMAP && !functions::ordinary(group).1.contains(&ty))
                .or(Encoding::new(gl::RGBA, plain_type))?;
            encoded(item, encoding, &color)
        }
    });
    // Black would hide what the depth that a window starts with shows.
    let light = [
        ClearColor { red: 0.3, green: 0.6, blue: 0.2, alpha: 0.8 },
        Clear { mask: gl::COLOR_BUFFER_BIT },
    ];
    let is_read = matches!(draft.marked().call, ReadPixels { .. });
    let edited = if is_read { edited.inserting(0, light) } else { edited };
    Some(if group == Group::Depth { retextured(&edited, gl::RGBA8) } else { edited })
}

pub(super) fn retextured(draft: &Draft, internal_format: u32) -> Draft {
    draft.mapped(|item| with(&item.call, "internal_format", internal_format))
}
