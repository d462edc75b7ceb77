//! Puts other ingredients of the same kind in the place of one, to learn how far a fault reaches.

use super::channels::{rechanneled, renamed};
use super::draft::{Draft, with};
use super::ease::eased;
use super::encodings::{reencoded, retextured};
use super::structures::with_roomy_buffers;
use crate::findings::calls::functions::{self, argument};
use crate::findings::calls::modes::{self, PACK, UNPACK};
use crate::findings::ingredients::ingredient::{Circumstance::*, Ingredient, Ingredient::*};
use pixelproof_oracle::internal::{self, Group, InternalFormat, PixelMap};
use pixelproof_oracle::{Call, Call::*, gl};

/// The ingredients of the same kind as this one, in a fixed order that starts with the commonest.
pub(crate) fn siblings(ingredient: Ingredient, call: &Call) -> Vec<Ingredient> {
    let all = |values: &mut dyn Iterator<Item = u32>, kind: fn(u32) -> Ingredient| {
        values.map(kind).collect::<Vec<_>>()
    };
    let [direction, opposite] =
        if functions::packs(call) { [PACK, UNPACK] } else { [UNPACK, PACK] };
    let layout = modes::layout_modes(direction);
    let is_pop = matches!(call, PopAttrib {} | PopClientAttrib {});
    let store_modes =
        || [UNPACK, PACK].into_iter().flat_map(|it| [2, 3, 4, 5, 0, 1].map(|at| it[at]));
    let same_setter = |pname: u32, kind| match modes::stage(pname) {
        Some(_) => all(&mut modes::transfer_modes(), kind),
        None => all(&mut store_modes(), kind),
    };
    match ingredient {
        Topic(map) if PixelMap::from_gl(map).is_some() => {
            let maps = PixelMap::ALL.into_iter().cycle().skip(PixelMap::RtoR as usize).take(10);
            let (indices, colors): (Vec<_>, Vec<_>) = maps.partition(|map| map.holds_indices());
            all(&mut colors.into_iter().chain(indices).map(PixelMap::gl), Topic)
        }
        Topic(pname) if PixelMap::ALL.iter().any(|map| map.size_name() == pname) => {
            all(&mut PixelMap::ALL.into_iter().map(PixelMap::size_name), Topic)
        }
        Topic(_) if call.sink().is_some() => {
            all(&mut store_modes().chain(modes::transfer_modes()), Topic)
        }
        Topic(pname) if modes::setting(call).is_some() => same_setter(pname, Topic),
        Topic(_) if call.number("cap").is_some() => {
            all(&mut [gl::POLYGON_STIPPLE, gl::DEPTH_TEST, gl::SCISSOR_TEST].into_iter(), Topic)
        }
        Format(_) => {
            let colors = internal::Format::ALL.iter().filter(|it| it.group == Group::Color);
            all(&mut colors.skip(1).map(|format| format.gl), Format)
        }
        // Bits go through other code than elements do.
        Type(gl::BITMAP) => Vec::new(),
        Type(_) => {
            use gl::{BYTE, FLOAT, INT, SHORT, UNSIGNED_BYTE, UNSIGNED_INT, UNSIGNED_SHORT};
            let plain = [UNSIGNED_BYTE, FLOAT, UNSIGNED_SHORT, UNSIGNED_INT, BYTE, SHORT, INT];
            let packed =
                internal::Type::ALL.iter().filter(|ty| ty.widths().is_some()).map(|ty| ty.gl);
            let usual = functions::group(call).map_or(&[][..], |it| functions::ordinary(it).1);
            all(&mut plain.into_iter().chain(packed).filter(|ty| !usual.contains(ty)), Type)
        }
        Texture(own) => {
            let is_depth = gl::describe(own).contains("DEPTH");
            // The numbers of components are no names to call a fault by.
            let formats = InternalFormat::ALL.iter().filter(|it| it.is_depth() == is_depth);
            let (numbers, names): (Vec<u32>, Vec<u32>) =
                formats.map(|it| it.gl).partition(|it| *it <= 4);
            all(&mut names.into_iter().chain(numbers), Texture)
        }
        Primitive(_) => all(&mut (0..10).rev(), Primitive),
        Mode(pname) if is_pop => same_setter(pname, Mode),
        // A call that heeds the other direction's mode may do so in place of its own.
        Mode(pname) if opposite.contains(&pname) => all(
            &mut direction.into_iter().zip(opposite).filter(|it| it.1 == pname).map(|it| it.0),
            Mode,
        ),
        Mode(pname) if layout.contains(&pname) => all(&mut layout.into_iter(), Mode),
        Given(Padding | Clipped) | Enabled(gl::SCISSOR_TEST) if functions::unpacks(call) => {
            vec![Mode(layout[0]), ingredient]
        }
        Mode(pname) => {
            all(&mut modes::stage(pname).iter().flat_map(|stage| stage.modes).copied(), Mode)
        }

        _ => Vec::new(),
    }
}

/// The draft with `to` in the place of `from`.
pub(crate) fn exchanged(draft: &Draft, from: Ingredient, to: Ingredient) -> Option<Draft> {
    let call = &draft.marked().call;
    let is_pop = matches!(call, PopAttrib {} | PopClientAttrib {});
    Some(match (from, to) {
        (Topic(from), Topic(to)) => {
            let map = |size| PixelMap::ALL.into_iter().find(|map| map.size_name() == size);
            let maps = map(from).zip(map(to)).map(|(from, to)| (from.gl(), to.gl()));
            let (from, to) = maps.unwrap_or((from, to));
            with_fitting_setters(&renamed(draft, from, to), from, to)
        }
        (_, Format(format)) => {
            reencoded(&with_roomy_buffers(draft), format, argument(call, "ty")?)?
        }
        (_, Type(ty)) => {
            let (draft, own) = (with_roomy_buffers(draft), argument(call, "format")?);
            let is_usual = [gl::RGB, gl::RGBA].contains(&own);
            let formats = [gl::RGBA, gl::RGB].into_iter().filter(|_| is_usual);
            let was_packed = matches!(from, Type(it) if it > gl::BITMAP);
            let mut formats = (!was_packed || !is_usual).then_some(own).into_iter().chain(formats);
            formats.find_map(|format| reencoded(&draft, format, ty))?
        }
        (_, Texture(format)) => retextured(draft, format),
        (_, Primitive(mode)) => {
            draft.mapped(|item| matches!(item.call, Begin { .. }).then_some(Begin { mode }))
        }
        (Mode(from), Mode(to)) if is_pop => {
            with_fitting_setters(&renamed(draft, from, to), from, to)
        }
        (Mode(from), Mode(to)) if modes::stage(to).is_some() => {
            with_other_transfer(draft, from, to)
        }
        (_, Mode(to)) => eased(draft, from, false)?.setting(to, modes::typical(to)),
        (Channel(from), Channel(to)) => rechanneled(draft, from, to),
        _ => return None,
    })
}

/// With another transfer mode set wherever one was, to a value that does as much.
pub(crate) fn with_other_transfer(draft: &Draft, from: u32, to: u32) -> Draft {
    let is_alike = modes::is_float(to)
        && modes::is_float(from)
        && modes::is_scale(to) == modes::is_scale(from);
    draft.mapped(|item| {
        let (_, value) = modes::setting(&item.call).filter(|(pname, _)| *pname == from)?;
        let value = match value {
            _ if is_alike || value.abs() > 1e4 => value,
            _ if value == modes::initial(from) => modes::initial(to),
            _ => modes::typical(to),
        };
        Some(modes::set(to, value))
    })
}

/// After a mode was renamed: with its setter and its values such as it takes.
fn with_fitting_setters(draft: &Draft, from: u32, to: u32) -> Draft {
    draft.mapped(|item| {
        let (_, value) = modes::setting(&item.call).filter(|(pname, _)| *pname == to)?;
        let alignments = [gl::UNPACK_ALIGNMENT, gl::PACK_ALIGNMENT];
        let is_alignment = alignments.contains(&to) && !alignments.contains(&from);
        let value = match value {
            _ if value == modes::initial(from) => modes::initial(to),
            _ if value == modes::initial(to) || is_alignment && value.fract() == 0.0 => {
                modes::typical(to)
            }
            _ => value,
        };
        match modes::stage(from).is_some() == modes::stage(to).is_some() {
            true => with(&item.call, "param", value),
            false => Some(modes::set(to, value)),
        }
    })
}
