//! Finds by experiment whether what is drawn in a framebuffer can be read from it (14.9.1).
//!
//! A pixel that the context does not own follows no way of writing in any way of reading. A broken
//! call looks the same only until it is replaced by another, or is tried on a framebuffer object.

use super::context::Context;
use super::pixels::{Buffer, Patch, Reader, Writer, read, write};
use pixelproof_oracle::internal::Window;
use pixelproof_oracle::{Bits, FRAMEBUFFER_SIZE, Visual};

const WRITERS: [Writer; 3] = [Writer::Clear, Writer::Rectangle, Writer::Image];

/// Which pixels of the patches follow what is written; `None` if a call is missing or reads nothing.
/// No value is expected, since a driver with wrong conversions still owns its pixels.
fn following(
    context: &mut Context,
    window: Window,
    (writer, reader): (Writer, Reader),
    buffer: Buffer,
    patches: &[Patch],
) -> Option<Vec<bool>> {
    let mut look = |level: u8| -> Option<Vec<Vec<u8>>> {
        write(context, window, writer, buffer, level).then_some(())?;
        let pixels: Vec<_> =
            patches.iter().map(|patch| read(context, reader, buffer, *patch)).collect();
        pixels.iter().any(Option::is_some).then_some(())?;
        let or_blank = |(pixels, patch): (Option<_>, &Patch)| {
            pixels.unwrap_or_else(|| vec![Vec::new(); patch.area()])
        };
        Some(pixels.into_iter().zip(patches).flat_map(or_blank).collect())
    };
    let (high, low, high_again) = (look(255)?, look(0)?, look(255)?);
    Some((0..high.len()).map(|at| high[at] == high_again[at] && high[at] != low[at]).collect())
}

fn is_whole(pixels: Option<Vec<bool>>) -> bool {
    pixels.is_some_and(|pixels| pixels.iter().all(|follows| *follows))
}

/// The window's corners. What is covered, cut off by the screen or beyond a buffer reaches one.
fn corners(window: Window) -> Vec<Patch> {
    let [width, height] = [window.width, window.height].map(|size| size.min(FRAMEBUFFER_SIZE));
    let mut origins = vec![(0, 0)];
    let (right, top) = (window.width - width, window.height - height);
    origins.extend([(right, 0), (0, top), (right, top)]);
    origins.sort_unstable();
    origins.dedup();
    origins.into_iter().map(|(x, y)| Patch { x, y, width, height }).collect()
}

/// What glReadPixels shows of the bound framebuffer.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sight {
    Whole,
    /// Some pixels follow nothing, but that may be the fault of a call.
    Doubtful,
    /// Some pixels follow nothing, in a way that only a broken call explains.
    Faulty,
}

pub(super) struct Examination {
    pub sight: Sight,
    /// Whether, with no framebuffer object to compare with, a broken call is the likelier cause.
    pub suggests_fault: bool,
}

pub(super) fn examine(context: &mut Context, window: Window) -> Examination {
    let (buffer, patches) = (Buffer::of(window.visual), corners(window));
    let mut seen = vec![false; patches.iter().map(|patch| patch.area()).sum()];
    let mut has_read = false;
    for reader in [Reader::Bytes, Reader::Floats, Reader::PixelByPixel] {
        for writer in WRITERS {
            let pixels = following(context, window, (writer, reader), buffer, &patches);
            has_read |= pixels.is_some();
            seen.iter_mut().zip(pixels.unwrap_or_default()).for_each(|(seen, now)| *seen |= now);
            if !seen.contains(&false) {
                return Examination { sight: Sight::Whole, suggests_fault: false };
            }
        }
    }
    let copies = WRITERS
        .map(|writer| following(context, window, (writer, Reader::Texture), buffer, &patches));
    let has_copied = copies.iter().any(Option::is_some);
    let is_copy_whole = copies.into_iter().any(is_whole);
    let lost = seen.iter().filter(|seen| !**seen).count();
    // A lost row or column is what a read that is off by one gives.
    let is_edge = lost * 16 < seen.len();
    // No copy can tell indices apart, as the initial maps turn them all into black.
    let is_reader_suspect = is_copy_whole || window.visual == Visual::ColorIndex;
    Examination {
        sight: if is_reader_suspect && is_edge { Sight::Faulty } else { Sight::Doubtful },
        suggests_fault: is_copy_whole && lost == seen.len() || !has_read && !has_copied,
    }
}

/// The buffers that glClear does not reach, and that drawing does.
pub(super) fn uncleared_buffers(context: &mut Context, bits: Bits) -> u32 {
    let has_clear = context.has(&["glClear"]);
    let mut works = |writer: Writer, buffer: Buffer| {
        let way = (writer, Reader::Bytes);
        is_whole(following(context, Window::default(), way, buffer, &[Patch::ORDINARY]))
    };
    [(Buffer::Color, 1), (Buffer::Depth, bits.depth), (Buffer::Stencil, bits.stencil)]
        .into_iter()
        .filter(|(buffer, bits)| {
            *bits > 0
                && (!has_clear || !works(Writer::Clear, *buffer))
                && (works(Writer::Rectangle, *buffer) || works(Writer::Image, *buffer))
        })
        .fold(0, |mask, (buffer, _)| mask | buffer.bit())
}
