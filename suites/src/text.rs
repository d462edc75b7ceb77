//! Text as people save and type it.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

fn utf32(bytes: &[u8], read: fn([u8; 4]) -> u32) -> String {
    let units = bytes.as_chunks().0.iter().map(|unit| read(*unit));
    units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Decodes a file. All that means anything in a script or a baseline is ASCII, so a legacy code
/// page need not be guessed right: any of them leaves ASCII as it is.
pub fn decode(bytes: &[u8]) -> String {
    match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => return utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => return utf32(rest, u32::from_be_bytes),
        _ => {}
    }
    // Without a byte-order mark, UTF-16 shows in the zero halves of its ASCII characters.
    let zeros_at =
        |half: usize| bytes.iter().skip(half).step_by(2).filter(|byte| **byte == 0).count();
    let encoding = match Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding,
        None if zeros_at(1) > bytes.len() / 4 => UTF_16LE,
        None if zeros_at(0) > bytes.len() / 4 => UTF_16BE,
        None => {
            // Line by line, since a file may have been edited under two encodings.
            let line = |line: &[u8]| match str::from_utf8(line) {
                Ok(text) => text.to_owned(),
                Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0.into_owned(),
            };
            return bytes.split_inclusive(|byte| *byte == b'\n').map(line).collect();
        }
    };
    encoding.decode(bytes).0.into_owned()
}

/// As [`decode`], with no copy of a file that is plain UTF-8.
pub(crate) fn decode_lazily(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) if !text.contains('\0') => text.into(),
        _ => decode(bytes).into(),
    }
}

/// The candidate that `word` most likely misspells, if any is near.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > 200 {
        return None;
    }
    let word = word.to_lowercase();
    let distances = candidates
        .into_iter()
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate));
    let (distance, candidate) = distances.min_by_key(|(distance, _)| *distance)?;
    (distance <= 1 + word.len() / 3).then_some(candidate)
}
