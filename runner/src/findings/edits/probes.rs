//! Additions that make a failure show sooner, more surely or in another way.

use super::draft::{Draft, Item, with};
use crate::findings::calls::functions::{self, family};
use crate::findings::calls::modes;
use crate::findings::ingredients::uses::raster_positions;
use pixelproof_oracle::internal::{Arg, Group};
use pixelproof_oracle::{Call, Call::*, Data, Sink, Source, gl};
use std::collections::BTreeSet;

/// With a glGetError after each call that may be followed by one.
pub(crate) fn checking_errors(draft: &Draft) -> Draft {
    let (mut items, mut is_inside) = (Vec::new(), false);
    for item in draft.items.iter().filter(|item| item.call != GetError {}) {
        is_inside = is_inside && item.call != End {} || matches!(item.call, Begin { .. });
        items
            .extend([item.clone()].into_iter().chain((!is_inside).then(|| Item::new(GetError {}))));
    }
    draft.having(items)
}

/// With a glFinish after each call with data, for a driver whose own thread dies some calls late.
pub(crate) fn finishing(draft: &Draft) -> Draft {
    let finished = draft.items.iter().flat_map(|item| {
        [item.clone()]
            .into_iter()
            .chain(functions::unpacks(&item.call).then(|| Item::new(Finish {})))
    });
    draft.having(finished.collect())
}

/// The call with zeros after its image, so that reading too far gives a wrong answer and no crash.
pub(crate) fn with_slack(call: &Call) -> Call {
    const SLACK: usize = 256;
    const LARGEST: usize = 1 << 16;
    let padded = || {
        let (name, Source::Client(data)) = call.source()? else { return None };
        let size = Some(data.bytes().len()).filter(|size| *size < LARGEST)?;
        let bytes = [data.bytes(), &vec![0; SLACK + size]].concat();
        call.with(name, Arg::Source(Data::from_bytes(data.element(), &bytes).into()))
    };
    let has_image = functions::unpacks(call) && call.number("map").is_none();
    has_image.then(padded).flatten().unwrap_or_else(|| call.clone())
}

/// With every transfer mode set back before the last call.
pub(crate) fn with_plain_observer(draft: &Draft) -> Draft {
    let names = draft.items.iter().filter_map(|item| Some(modes::setting(&item.call)?.0));
    let names: BTreeSet<u32> = names.filter(|pname| modes::stage(*pname).is_some()).collect();
    let resets = names.into_iter().map(|pname| modes::set(pname, modes::initial(pname)));
    draft.inserting(draft.items.len() - 1, resets)
}

/// With each raster position that the marked call's family sets, set by another function.
pub(crate) fn repositioned(draft: &Draft) -> Option<Draft> {
    let mover = family(draft.marked().call.name());
    let positions = raster_positions(draft.window, draft.items.iter().map(|item| &item.call));
    let mut items = Vec::new();
    for (item, (position, surface)) in draft.items.iter().zip(positions) {
        if family(item.call.name()) != mover || !functions::moves_raster(&item.call) {
            items.push(item.clone());
            continue;
        }
        let [x, y] = position.map(|at| at as f32);
        let depth = item.call.number("z").unwrap_or_default() as f32;
        let still = with(&item.call, "xmove", 0).and_then(|call| with(&call, "ymove", 0));
        items.extend(still.map(|call| Item { call, ..*item }));
        items.push(Item::new(if mover == "glWindowPos" {
            let [x, y] = [0, 1].map(|axis| (2.0 * position[axis] / surface[axis] - 1.0) as f32);
            (x.abs() <= 1.0 && y.abs() <= 1.0).then_some(RasterPos3f {
                x,
                y,
                z: 2.0 * depth - 1.0,
            })?
        } else {
            WindowPos3f { x, y, z: (depth + 1.0) / 2.0 }
        }));
    }
    Some(draft.having(items))
}

/// With a glFinish after each call of the marked one's family, so that a driver draws what it has
/// gathered. Setting the raster position may do that too.
pub(crate) fn pausing(draft: &Draft) -> Draft {
    let own = family(draft.marked().call.name());
    let paused = draft.items.iter().flat_map(|item| {
        let pause = (family(item.call.name()) == own).then(|| Item::new(Finish {}));
        [item.clone()].into_iter().chain(pause)
    });
    draft.having(paused.collect())
}

/// With the raster position set again after each call of the marked one's function.
pub(crate) fn anchored(draft: &Draft) -> Draft {
    let function = draft.marked().call.name();
    let (mut items, mut position) = (Vec::new(), RasterPos2f { x: -1.0, y: -1.0 });
    for item in &draft.items {
        if functions::moves_raster(&item.call) && !functions::uses_raster(&item.call) {
            position = item.call.clone();
        }
        items.push(item.clone());
        items.extend((item.call.name() == function).then(|| Item::new(position.clone())));
    }
    draft.having(items)
}

/// A sized query of the initial state, with room to spare.
pub(crate) fn simplest_use(draft: &Draft, call: &Call) -> Option<Draft> {
    let ample = with(call, "buf_size", 128)?.with(call.sink()?.0, Arg::Sink(Sink::FRESH))?;
    let call = with(&ample, "map", gl::PIXEL_MAP_R_TO_R).unwrap_or(ample);
    Some(draft.having(vec![Item::new(call)]))
}

/// With the same state looked at by another function than the last call's.
pub(crate) fn with_other_witness(draft: &Draft) -> Option<Draft> {
    let last = draft.items.len() - 1;
    let call = &draft.items[last].call;
    let (format, ty, values) = (gl::RGBA, gl::UNSIGNED_BYTE, Sink::FRESH);
    let witnesses = match *call {
        GetFloatv { pname, .. } => vec![GetDoublev { pname, values }],
        GetIntegerv { pname, .. } | GetBooleanv { pname, .. } | GetDoublev { pname, .. } => {
            vec![GetFloatv { pname, values }]
        }
        IsEnabled { cap } => vec![GetBooleanv { pname: cap, values }],
        GetPixelMapfv { map, .. } => vec![GetPixelMapuiv { map, values }],
        GetPolygonStipple { .. } => vec![
            Enable { cap: gl::POLYGON_STIPPLE },
            Recti { x1: -1, y1: -1, x2: 1, y2: 1 },
            ReadPixels { x: 0, y: 0, width: 32, height: 32, format, ty, pixels: values },
        ],
        ReadPixels { x, y, width, height, .. } if functions::group(call) == Some(Group::Color) => {
            let (target, level, internal_format) = (gl::TEXTURE_2D, 0, gl::RGBA8);
            vec![
                CopyTexImage2D { target, level, internal_format, x, y, width, height, border: 0 },
                GetTexImage { target, level, format, ty, pixels: values },
            ]
        }
        _ if functions::group(call) == Some(Group::DepthStencil) => return None,
        ReadPixels { ty: gl::FLOAT, .. } | GetTexImage { ty: gl::FLOAT, .. } => {
            vec![with(call, "ty", gl::UNSIGNED_INT)?]
        }
        ReadPixels { .. } | GetTexImage { .. } => vec![with(call, "ty", gl::FLOAT)?],
        _ => return None,
    };
    Some(Draft { is_open: false, ..draft.opened(last).inserting(last, witnesses) })
}

/// With a query of each mode, map and pattern before the marked call, in place of all that follows.
pub(crate) fn querying_state(draft: &Draft) -> Option<Draft> {
    let before = draft.opened(draft.mark());
    let query = |Item { call, .. }: &Item| match family(call.name()) {
        "glPixelMap" => {
            Some(GetPixelMapfv { map: functions::argument(call, "map")?, values: Sink::FRESH })
        }
        "glPolygonStipple" => Some(GetPolygonStipple { mask: Sink::FRESH }),
        _ => modes::setting(call).map(|(pname, _)| GetFloatv { pname, values: Sink::FRESH }),
    };
    let queries: Vec<Call> = before.items.iter().filter_map(query).collect();
    let is_packed = |item: &Item| {
        modes::setting(&item.call).is_some_and(|(pname, _)| modes::is_pack(pname))
            || matches!(item.call, BindBuffer { target: gl::PIXEL_PACK_BUFFER, .. } | Begin { .. })
    };
    let has_packing = before.items.iter().any(is_packed);
    let queries = queries.into_iter().filter(|it| !has_packing || matches!(it, GetFloatv { .. }));
    let asked = before.inserting(before.items.len(), queries);
    (asked.items.len() > before.items.len()).then_some(Draft { is_open: false, ..asked })
}
