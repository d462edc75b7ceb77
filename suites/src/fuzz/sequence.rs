//! Grows a sequence move by move.
//!
//! An oracle follows each sequence as it grows, so that calls can build on the state so far and
//! none is kept that would be unsafe to send.

use super::player::Player;
use super::{application_moves, frontier, imaging_moves, moves};
use crate::recipe::builder::Builder;
use crate::recipe::state_names::{INITIAL_MODES, PACK_MODES, UNPACK_MODES};
use crate::script::Script;
use pixelproof_oracle::Call;
use pixelproof_oracle::internal::{Feature, Rules};
use pixelproof_oracle::{Data, Element, Oracle, Profile, Refusal, Sink, Visual};
use quickcheck::{Arbitrary, Gen};
use std::sync::Arc;

/// The most moves in a sequence; a move is a few calls that belong together.
const MOST_MOVES: usize = 12;
/// How often a move that would meet a known fault is kept all the same, since other faults may
/// depend on the same rules.
const KEEP_ONE_IN: u8 = 16;

/// A known fault: an observation that depends on all of `rules`, after a call to `function`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Avoid {
    pub function: String,
    pub rules: Rules,
}

/// A sequence so far, and the state that it has led to.
#[derive(Clone)]
struct Position {
    oracle: Oracle,
    calls: Vec<Call>,
}

impl Position {
    /// The position after more calls, and the rules that each observation on the way depends on.
    fn after(&self, calls: Vec<Call>) -> Result<(Self, Vec<Rules>), Refusal> {
        let mut next = self.clone();
        let mut observed = calls
            .iter()
            .map(|call| Ok(next.oracle.expect(call)?.rules()))
            .collect::<Result<Vec<_>, _>>()?;
        next.calls.extend(calls);
        let mut ending = next.oracle.clone();
        for closing in [Oracle::draining_calls, Oracle::inspecting_calls] {
            for call in closing(&ending) {
                observed.push(ending.expect(&call)?.rules());
            }
        }
        Ok((next, observed))
    }

    fn meets(&self, observed: &[Rules], known: &Avoid) -> bool {
        self.calls.iter().any(|call| call.name() == known.function)
            && observed.iter().any(|rules| known.rules.iter().all(|rule| rules.contains(rule)))
    }

    /// The store modes, which pops and refused calls make hard to follow from outside.
    fn modes(&self) -> [[u32; 6]; 2] {
        let mut oracle = self.oracle.clone();
        [UNPACK_MODES, PACK_MODES].map(|names| {
            std::array::from_fn(|at| {
                let answer =
                    oracle.expect(&Call::GetIntegerv { pname: names[at], values: Sink::Filled(0) });
                let value = answer.ok().and_then(|answer| {
                    Data::from_bytes(Element::Int, answer.preferred().output()).values().next()
                });
                value.filter(|value| *value > 0.0).map_or(INITIAL_MODES[at], |value| value as u32)
            })
        })
    }
}

/// The sequence for a seed. It is steered away from the `known` faults.
pub fn sequence(seed: u64, profile: &Arc<Profile>, known: &[Avoid]) -> Result<Script, Refusal> {
    let mut dice = Gen::from_size_and_seed(64, seed);
    let indexed = profile.color_index.is_some() && u8::arbitrary(&mut dice) % 16 == 0;
    let visual = if indexed { Visual::ColorIndex } else { Visual::Rgba };
    // A fast path wants all other state as it began, so a point of the model has its own sequence.
    let explores = bool::arbitrary(&mut dice);
    let wanted = if explores { 1 } else { 1 + usize::arbitrary(&mut dice) % MOST_MOVES };
    // Each change of window costs a context, so few sequences have one of their own.
    let wants_window = !indexed && !explores && u8::arbitrary(&mut dice) % 8 == 1;
    let unusual = wants_window.then(|| application_moves::unusual_window(&mut dice, profile));
    let (window, opening) = unusual.flatten().unwrap_or((visual.into(), Vec::new()));
    let mut oracle = Oracle::with_window(profile.clone(), window)?;
    opening.iter().try_for_each(|call| oracle.expect(call).map(drop))?;
    let mut position = Position { oracle, calls: opening };
    let (mut made, mut last) = (0, None);
    for _ in 0..8 * MOST_MOVES {
        let mut builder =
            Builder::new(profile, u64::arbitrary(&mut dice) ^ seed.wrapping_add(made as u64));
        (builder.visual, builder.window, builder.modes) = (visual, window, position.modes());
        let mut player = Player { dice: &mut dice, b: builder, last: last.clone() };
        if explores {
            frontier::play(&mut player);
        } else if !window.is_plain() && player.one_in(2) {
            application_moves::play(&mut player);
        } else if profile.has(Feature::Imaging) && player.one_in(12) {
            imaging_moves::play(&mut player);
        } else {
            moves::play(&mut player);
        }
        let (calls, repeatable) = (player.b.take_calls(), player.last);
        let Ok((next, observed)) = position.after(calls) else { continue };
        if known.iter().any(|known| next.meets(&observed, known))
            && u8::arbitrary(&mut dice) % KEEP_ONE_IN != 1
        {
            continue;
        }
        (position, last, made) = (next, repeatable, made + 1);
        if made == wanted {
            break;
        }
    }
    position.calls.push(Call::GetError {});
    Ok(Script::in_window(window, position.calls))
}
