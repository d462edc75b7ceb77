//! Takes out what takes several calls to say: lists, pushes and pixel buffers.

use super::draft::{Draft, Item};
use pixelproof_oracle::internal::Arg;
use pixelproof_oracle::{Call::*, Data, Element, Sink, Source, gl};
use std::collections::BTreeMap;

/// Each list's calls in place of the calls that run it. One that never runs is run where it stands.
pub(super) fn unlisted(draft: &Draft) -> Draft {
    let (mut lists, mut open) = (BTreeMap::<u32, Vec<Item>>::new(), None);
    let is_run = draft.items.iter().any(|item| matches!(item.call, CallList { .. }));
    let mut direct = Vec::new();
    for item in &draft.items {
        let expanded = match item.call {
            NewList { list, mode } => {
                open = Some((list, mode, Vec::new()));
                continue;
            }
            EndList {} => {
                lists.extend(open.take().map(|(list, _, body)| (list, body)));
                continue;
            }
            CallList { list } => lists.get(&list).cloned().unwrap_or_default(),
            _ => vec![item.clone()],
        };
        match &mut open {
            Some((_, mode, body))
                if !item.call.is_immediate() && body.len() < draft.items.len() =>
            {
                direct.extend(expanded.iter().filter(|_| *mode != gl::COMPILE || !is_run).cloned());
                body.extend(expanded);
            }
            _ => direct.extend(expanded),
        }
    }
    draft.having(direct)
}

/// Without all from the first push to the last pop, unless the marked call is among that.
pub(crate) fn without_pushed(draft: &Draft) -> Option<Draft> {
    let push = draft.items.iter().position(|item| item.call.name().starts_with("glPush"))?;
    let pop = draft.items.iter().rposition(|item| item.call.name().starts_with("glPop"))?;
    let span = Some(push..=pop).filter(|span| !span.contains(&draft.mark()))?;
    Some(draft.without(|at, _| span.contains(&at)))
}

/// The caller's memory in place of each pixel buffer.
pub(super) fn unbuffered(draft: &Draft) -> Draft {
    let (mut contents, mut bound) = (BTreeMap::<u32, Data>::new(), BTreeMap::<u32, u32>::new());
    let mut direct: Vec<Item> = Vec::new();
    for item in &draft.items {
        let call = &item.call;
        let moved = match (call, call.source(), call.sink()) {
            (BindBuffer { target, buffer }, ..) => {
                bound.insert(*target, *buffer);
                continue;
            }
            (BufferData { target, .. }, Some((_, Source::Client(data))), _) => {
                contents.extend(bound.get(target).map(|name| (*name, data)));
                continue;
            }
            _ if call.name().contains("Buffer") && call.number("buffer").is_none() => continue,
            (_, Some((name, Source::Offset(offset))), _) => {
                let data = bound
                    .get(&gl::PIXEL_UNPACK_BUFFER)
                    .and_then(|name| contents.get(name)?.bytes().get(offset..));
                // Other bytes than floats may read as NaNs, whose bits a script cannot spell.
                let has_nan =
                    |bytes| Data::from_bytes(Element::Float, bytes).values().any(f64::is_nan);
                data.zip(call.element()).and_then(|(bytes, element)| {
                    let is_odd = element == Element::Float && has_nan(bytes);
                    let element = if is_odd { Element::Uint } else { element };
                    call.with(name, Arg::Source(Data::from_bytes(element, bytes).into()))
                })
            }
            (_, _, Some((name, Sink::Offset(_)))) => call.with(name, Arg::Sink(Sink::FRESH)),
            _ => None,
        };
        direct.push(Item { call: moved.unwrap_or_else(|| call.clone()), ..*item });
    }
    draft.having(direct)
}

/// With each buffer large enough for its image in the widest encoding.
pub(super) fn with_roomy_buffers(draft: &Draft) -> Draft {
    const FACTOR: usize = 16;
    const LARGEST: i32 = 1 << 14;
    draft.mapped(|item| match &item.call {
        BufferData { target, size: size @ 1..LARGEST, data, usage } => {
            let data = match data {
                Source::Client(data) => {
                    Data::from_bytes(Element::Ubyte, &data.bytes().repeat(FACTOR)).into()
                }
                null => null.clone(),
            };
            Some(BufferData { target: *target, size: size * FACTOR as i32, data, usage: *usage })
        }
        _ => None,
    })
}
