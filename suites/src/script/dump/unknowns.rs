//! What the calls that are not sent leave unknown, and the notes that say so.

use super::record::Record;
use super::values::Loss;
use std::collections::{BTreeMap, HashSet};

/// How many functions a note names.
const NAMED: usize = 6;

/// A part of a context that can be unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Area {
    Map,
    Stipple,
    Transfer,
    /// The framebuffer that is bound is not the window.
    Elsewhere,
    Fragments,
    Geometry,
    RasterPosition,
    Window,
    Texture,
    Buffer,
    /// Nothing is unknown but the call's own answer.
    Answer,
}

impl Area {
    fn what_is_lost(self) -> &'static str {
        match self {
            Self::Map => "that pixel map, until it is set again",
            Self::Stipple => "the stipple, until it is set again",
            Self::Transfer => "images that are drawn, read or stored under that mode",
            Self::Elsewhere => "what is drawn to or read from that framebuffer",
            Self::Fragments => "what is drawn while that is in effect",
            Self::Geometry => "what vertices and glRasterPos place while that is in effect",
            Self::RasterPosition => "images and bitmaps, until the raster position is set again",
            Self::Window => "the window's pixels, until it is cleared",
            Self::Texture => "that texture's contents",
            Self::Buffer => "that buffer's contents",
            Self::Answer => "that call's own answer",
        }
    }
}

/// Which of an area's several parts or causes is meant: a name from the dump, or a number.
pub type Key<'a> = (&'a str, u32);

struct Note<'a> {
    line: usize,
    functions: Vec<&'a str>,
    has_more: bool,
    loss: Loss<'a>,
}

#[derive(Default)]
pub struct Unknowns<'a> {
    keys: [HashSet<Key<'a>>; Area::Answer as usize + 1],
    /// One for each area and kind of loss, so that their number does not grow with the dump.
    notes: BTreeMap<(Area, u8), Note<'a>>,
}

impl<'a> Unknowns<'a> {
    pub fn any(&self, areas: &[Area]) -> bool {
        areas.iter().any(|area| !self.keys[*area as usize].is_empty())
    }

    pub fn has(&self, area: Area, key: Key<'a>) -> bool {
        self.keys[area as usize].contains(&key)
    }

    pub fn set(&mut self, area: Area, key: Key<'a>, is_unknown: bool) {
        let keys = &mut self.keys[area as usize];
        _ = if is_unknown { keys.insert(key) } else { keys.remove(&key) };
    }

    /// Notes that a call which is not sent costs this area.
    pub fn note(&mut self, area: Area, record: &Record<'a>, loss: &Loss<'a>) {
        let kind = match loss {
            Loss::Harmless | Loss::Malformed(_) => return,
            Loss::Outside => 0,
            Loss::LeftOut => 1,
            Loss::Refused(_) => 2,
            Loss::Depends if area == Area::Answer => return,
            Loss::Depends => 3,
        };
        let new = || Note {
            line: record.line,
            functions: Vec::new(),
            has_more: false,
            loss: loss.clone(),
        };
        let note = self.notes.entry((area, kind)).or_insert_with(new);
        let is_switch = matches!(record.name, "glEnable" | "glDisable");
        let name = if is_switch { record.argument(0) } else { record.name };
        if !note.functions.contains(&name) {
            note.has_more = note.functions.len() == NAMED;
            note.functions.extend((!note.has_more).then_some(name));
        }
    }

    pub fn into_notes(self) -> Vec<String> {
        let mut notes: Vec<_> = self.notes.into_iter().collect();
        notes.sort_by_key(|(_, note)| note.line);
        let text = |((area, _), note): ((Area, u8), Note)| {
            let names = note.functions.iter().map(|name| name.chars().take(60).collect());
            let more = if note.has_more { " and others" } else { "" };
            let names = names.collect::<Vec<String>>().join(", ") + more;
            let cause = match note.loss {
                Loss::LeftOut => format!(
                    "The dump leaves out the data of {names}. To include it, make the dump with \
                     `apitrace dump --blobs`, and keep the blob_call*.bin files beside it"
                ),
                Loss::Refused(why) => {
                    format!("Refused: {names} ({why})")
                }
                Loss::Depends => format!("Not sent, as it depends on what is unknown: {names}"),
                _ => format!("Outside the model: {names}"),
            };
            format!("line {}: no longer judged: {}. {cause}.", note.line, area.what_is_lost())
        };
        notes.into_iter().map(text).collect()
    }
}
