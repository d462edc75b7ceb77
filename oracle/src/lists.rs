//! Display lists (21.4).

use crate::errors::Step;
use crate::expectation::Answer;
use crate::image::Pixel;
use crate::refusal::MAX_PIXELS;
use crate::store::{Direction, Store};
use crate::trace::Trace;
use crate::unpack::Fetched;
use crate::{Call, Oracle, Refusal, Rule, gl};
use std::collections::BTreeMap;
use std::sync::Arc;

/// Every driver nests lists this deep.
const LEAST_NESTING: usize = 64;
/// The most listed calls that one script may run. Lists that call each other multiply.
const MOST_REPLAYS: usize = 1 << 18;
/// The most pixels that those calls may carry, since one of them can take a tenth of a second.
const MOST_REPLAYED_PIXELS: usize = 1 << 24;

#[derive(Clone, Debug)]
struct Listed {
    call: Call,
    data: Fetched,
    /// The call's position in the script.
    position: usize,
    /// The unpack modes and the version of the transfer state when it was compiled.
    unpack: [f64; 7],
    transfer_version: u64,
    /// The pixels or map entries that it carries or copies.
    pixels: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct OpenList {
    name: u32,
    pub executes: bool,
    calls: Vec<Listed>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lists {
    pub open: Option<OpenList>,
    defined: BTreeMap<u32, Arc<[Listed]>>,
    depth: usize,
    replays: usize,
    replayed_pixels: usize,
}

impl Lists {
    pub fn names(&self) -> impl Iterator<Item = u32> {
        self.defined.keys().copied().chain(self.open.as_ref().map(|open| open.name))
    }
}

fn weight(calls: &[Listed]) -> usize {
    let pixels = |listed: &Listed| match &listed.data {
        Fetched::Pixels(image) => {
            image.palette.len() * size_of::<Pixel>() + 4 * image.width * image.height
        }
        Fetched::Nothing | Fetched::Denied(_) => 0,
    };
    calls.iter().map(pixels).sum()
}

fn pixel_count(call: &Call, data: &Fetched) -> usize {
    let side = |name: &str| call.number(name).unwrap_or(1.0);
    match data {
        Fetched::Pixels(image) => image.width.saturating_mul(image.height),
        _ if call.transfers_pixels() => (side("width") * side("height")) as usize,
        _ => 0,
    }
    .min(MAX_PIXELS)
}

fn unpack_state(store: &Store) -> [f64; 7] {
    std::array::from_fn(
        |at| if at < 6 { store.modes[at].value.preferred } else { store.buffer.into() },
    )
}

impl Oracle {
    /// Runs a call that the program issued, or compiles it, or both.
    pub(crate) fn issue(&mut self, call: &Call) -> Result<Answer, Refusal> {
        let data = self.fetch(call)?;
        let Some(open) = &self.lists.open else { return self.perform(call, &data) };
        let executes = open.executes;
        if call.is_immediate() {
            if !matches!(call, Call::EndList {} | Call::NewList { .. }) {
                self.here.note(Rule::ListImmediate);
                self.ambient = self.ambient.and(self.here);
            }
            return self.perform(call, &data);
        }
        if executes {
            self.here.note(Rule::ListReplay);
            self.perform(call, &data)?;
        } else {
            self.ambient = self.ambient.and(self.here.with(Rule::ListCompile));
            self.suspect = self.suspect.and(self.here.with(Rule::ListErrorTime));
        }
        // The buffer is read now and the call runs later; the text does not say which is in error.
        let data = match data {
            Fetched::Denied(raised) => {
                self.raise(raised.optional());
                Fetched::Denied(raised.optional())
            }
            other => other,
        };
        let unpack = unpack_state(&self.stores[Direction::Unpack as usize]);
        let (position, transfer_version) = (self.here.call, self.transfer_version);
        let pixels = pixel_count(call, &data);
        let listed =
            [Listed { call: call.clone(), data, position, unpack, transfer_version, pixels }];
        self.hold(0, weight(&listed))?;
        self.lists.open.iter_mut().zip(listed).for_each(|(open, listed)| open.calls.push(listed));
        Ok(Answer::Nothing)
    }

    pub(crate) fn new_list(&mut self, name: u32, mode: u32) -> Step {
        let mut checks = self.checks();
        checks.require(name != 0, gl::INVALID_VALUE, Rule::ListErrors);
        checks.require(
            matches!(mode, gl::COMPILE | gl::COMPILE_AND_EXECUTE),
            gl::INVALID_ENUM,
            Rule::ListErrors,
        );
        checks.require(self.lists.open.is_none(), gl::INVALID_OPERATION, Rule::ListErrors);
        checks.finish()?;
        self.lists.open = Some(OpenList { name, executes: mode != gl::COMPILE, calls: Vec::new() });
        Ok(())
    }

    pub(crate) fn end_list(&mut self) -> Step {
        let mut checks = self.checks();
        checks.require(self.lists.open.is_some(), gl::INVALID_OPERATION, Rule::ListErrors);
        checks.finish()?;
        let replaced = self
            .lists
            .open
            .take()
            .and_then(|open| self.lists.defined.insert(open.name, open.calls.into()));
        Ok(self.hold(replaced.as_deref().map_or(0, weight), 0)?)
    }

    pub(crate) fn delete_lists(&mut self, first: u32, range: i32) -> Step {
        let mut checks = self.checks();
        checks.require(range >= 0, gl::INVALID_VALUE, Rule::ListErrors);
        checks.finish()?;
        let names = self.lists.defined.range(first..).map(|(name, _)| *name);
        let doomed: Vec<u32> = names.take_while(|name| name - first < range as u32).collect();
        let freed = doomed
            .iter()
            .filter_map(|name| self.lists.defined.remove(name))
            .map(|calls| weight(&calls));
        let freed = freed.sum();
        Ok(self.hold(freed, 0)?)
    }

    pub(crate) fn call_list(&mut self, name: u32) -> Step {
        if name == 0 {
            return Err(Refusal::Unmodelled(
                "calling list 0, an error only in later versions".into(),
            )
            .into());
        }
        let Some(calls) = self.lists.defined.get(&name).cloned() else { return Ok(()) };
        self.lists.replays += calls.len();
        if self.lists.depth == LEAST_NESTING || self.lists.replays > MOST_REPLAYS {
            let limits =
                format!("lists may nest {LEAST_NESTING} deep and run {MOST_REPLAYS} calls in all");
            return Err(Refusal::TooLarge(limits).into());
        }
        for listed in calls.iter() {
            self.lists.replayed_pixels += listed.pixels;
            if self.lists.replayed_pixels > MOST_REPLAYED_PIXELS {
                let limit = format!("lists may transfer {MOST_REPLAYED_PIXELS} pixels in all");
                return Err(Refusal::TooLarge(limit).into());
            }
        }
        self.lists.depth += 1;
        let caller = self.here;
        for listed in calls.iter() {
            self.here = Trace::at(listed.position).with(Rule::ListReplay);
            if !matches!(listed.data, Fetched::Nothing) {
                let now = unpack_state(&self.stores[Direction::Unpack as usize]);
                self.here.note_if(listed.unpack != now, Rule::ListCapture);
            }
            if listed.call.transfers_pixels() {
                self.here
                    .note_if(listed.transfer_version != self.transfer_version, Rule::ListRunState);
            }
            // A listed mode, colour or enable shows only in what other calls then do.
            self.ambient = self.ambient.and(Trace::at(listed.position).with(Rule::ListReplay));
            self.perform(&listed.call, &listed.data)?;
        }
        self.here = caller;
        self.lists.depth -= 1;
        Ok(())
    }

    pub(crate) fn is_replaying(&self) -> bool {
        self.lists.depth > 0
    }
}
