//! Tells a dump from a script, and deals its calls out to the contexts that they were made in.

use super::record::{Record, Records, span_of};
use super::role::Role;
use super::sieve::Sieve;
use super::values::Blobs;
use crate::script::error::{ScriptError, printable};
use crate::script::harmless::is_window_system;
use crate::script::source::Text;
use crate::script::spelling::{Spelling, core_name};
use crate::script::steps::Reading;
use crate::text::decode_lazily;
use pixelproof_oracle::Profile;
use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

/// The size limit of a dump.
pub const MAX_DUMP_BYTES: usize = 2047 << 20;
/// How much of a file is looked at to tell whether it is a dump.
const SAMPLE: usize = 1 << 16;

/// In each, the context is the last argument.
#[rustfmt::skip]
const MAKE_CURRENT: [&str; 7] = [
    "glXMakeCurrent", "glXMakeContextCurrent", "glXMakeCurrentReadSGI", "eglMakeCurrent",
    "wglMakeCurrent", "wglMakeContextCurrent", "CGLSetCurrentContext",
];
const DESTROY: [&str; 4] =
    ["glXDestroyContext", "eglDestroyContext", "wglDeleteContext", "CGLDestroyContext"];

/// The text without the colours of `--color`, and with one kind of line ending.
fn plain_text(bytes: &[u8]) -> Cow<'_, str> {
    let mut text = decode_lazily(bytes);
    if text.contains('\u{1B}') {
        let mut pieces = text.split("\u{1B}[");
        let first = pieces.next();
        let rest = pieces.map(|piece| piece.split_once('m').map_or(piece, |(_, after)| after));
        text = Cow::Owned(first.into_iter().chain(rest).collect());
    }
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text }
}

/// Whether a file that begins so is a dump. No script begins with a numbered call, with a named
/// argument, or with a call that is followed by its result.
pub fn is_dump(start: &[u8]) -> bool {
    let (text, mut record) = (plain_text(&start[..start.len().min(SAMPLE)]), Record::default());
    // Its first call may be longer than the sample, or damaged.
    let is_whole = Records::new(Text(&text)).read(&mut record).is_ok();
    let is_of_gl = record.name.starts_with("gl") || is_window_system(record.name);
    record.is_numbered
        || is_whole && is_of_gl && (record.has_names || record.returned.starts_with(|c| c != '>'))
}

/// Reads a dump for a driver with this profile: a script for each context that has calls which can
/// be judged. `blobs` reads one of the files that `apitrace dump --blobs` wrote, by its name.
pub fn read_dump(
    bytes: &[u8],
    profile: &Arc<Profile>,
    blobs: &mut dyn FnMut(&str) -> Result<Vec<u8>, String>,
) -> Result<Vec<Reading>, ScriptError> {
    let (text, mut blobs) = (plain_text(bytes), Blobs::new(blobs));
    let text = Text(&text);
    let (mut records, mut record) = (Records::new(text), Record::default());
    // By handle. An excerpt has calls before any context, which get the empty one.
    let mut sieves: HashMap<&str, Sieve> = HashMap::new();
    let mut current: HashMap<&str, &str> = HashMap::new();
    let mut roles: HashMap<&str, Option<Role>> = HashMap::new();
    let mut readings = Vec::new();
    while records.read(&mut record)? {
        let name = record.name;
        let is_of_context = || !is_window_system(name) || Spelling::of(name).is_some();
        if let Some(role) =
            *roles.entry(name).or_insert_with(|| is_of_context().then(|| Role::of(name)))
        {
            let handle = current.get(record.thread).copied().unwrap_or_default();
            let sieve = sieves.entry(handle).or_insert_with(|| Sieve::new(profile));
            sieve.take(&record, role, &mut blobs).map_err(|piece| match piece == name {
                true => {
                    text.fault(span_of(text, piece), "does not have the arguments that it takes")
                }
                false => text.fault(span_of(text, piece), "is not a value as apitrace prints one"),
            })?;
            continue;
        }
        let handle = record.arguments.last().copied().unwrap_or_default();
        let has_failed = record.returned.to_uppercase().ends_with("FALSE");
        // Without thread ids, one thread's release must not take another's context away.
        if MAKE_CURRENT.contains(&core_name(name)) && handle != "NULL" && !has_failed {
            current.insert(record.thread, handle);
        } else if DESTROY.contains(&name) {
            readings.extend(sieves.remove(handle).map(Sieve::finish));
        }
    }
    readings.extend(sieves.into_values().map(Sieve::finish));
    let (mut judged, empty): (Vec<_>, Vec<_>) =
        readings.into_iter().partition(|reading| !reading.script.steps.is_empty());
    judged.sort_by_key(|reading| reading.script.steps[0].line);
    let mut notes: Vec<String> = empty.into_iter().flat_map(|reading| reading.notes).collect();
    notes.sort();
    let Some(first) = judged.first_mut() else {
        let help = (!notes.is_empty()).then(|| printable(&notes.join(" ")));
        return Err(
            ScriptError::new("", 0..0, "the dump has no call that can be judged").help(help)
        );
    };
    first.notes.extend(notes);
    Ok(judged)
}
