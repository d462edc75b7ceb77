//! Raising errors, and what glGetError may then report (2.3.1).

use crate::numbers::arithmetic::Choices;
use crate::numbers::trace::Trace;
use crate::numbers::value::Value;
use crate::vocabulary::gl;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;
use std::collections::{BTreeMap, VecDeque};

/// The codes that modelled calls raise, and OUT_OF_MEMORY, which lies among them.
const CODES: std::ops::RangeInclusive<u32> = gl::INVALID_ENUM..=gl::INVALID_FRAMEBUFFER_OPERATION;

/// A set of error codes, one bit each.
type Codes = u8;

fn bit(code: u32) -> Codes {
    if CODES.contains(&code) { 1 << (code - CODES.start()) } else { 0 }
}

fn members(codes: Codes) -> impl DoubleEndedIterator<Item = u32> {
    CODES.filter(move |code| codes & bit(*code) != 0)
}

/// How firmly the sources demand an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Need {
    Optional,
    /// One source demands it and another forbids it: its absence is a warning.
    Disputed,
    Required,
}

/// The errors that apply to one call. The driver may raise any one of them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Raised {
    codes: Codes,
    pub rule: Rule,
    pub need: Need,
}

impl Raised {
    pub fn new(code: u32, rule: Rule, need: Need) -> Self {
        Self { codes: bit(code), rule, need }
    }

    pub fn optional(self) -> Self {
        Self { need: Need::Optional, ..self }
    }

    /// Whether the reference implementation raises it.
    pub fn is_preferred(self, choices: Choices) -> bool {
        self.need != Need::Optional || choices.optional_errors
    }
}

/// Why a call has no effect.
#[derive(Debug)]
pub(crate) enum Stop {
    Error(Raised),
    Refusal(Refusal),
}

impl From<Refusal> for Stop {
    fn from(refusal: Refusal) -> Self {
        Self::Refusal(refusal)
    }
}

pub(crate) type Step<T = ()> = Result<T, Stop>;

/// Collects every error that applies to a call, before any state changes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Checks(Option<Raised>);

impl Checks {
    pub fn add(&mut self, new: Raised) {
        self.0 = Some(self.0.map_or(new, |old| Raised {
            codes: old.codes | new.codes,
            rule: old.rule.max(new.rule),
            need: old.need.max(new.need),
        }));
    }

    pub fn require(&mut self, holds: bool, code: u32, rule: Rule) {
        if !holds {
            self.add(Raised::new(code, rule, Need::Required));
        }
    }

    /// Passes on an enum that was recognised; one that was not is an INVALID_ENUM.
    pub fn known<T>(&mut self, value: Option<T>, rule: Rule) -> Option<T> {
        self.require(value.is_some(), gl::INVALID_ENUM, rule);
        value
    }

    pub fn raised(self) -> Option<Raised> {
        self.0
    }

    pub fn finish(self) -> Step {
        self.0.map_or(Ok(()), |raised| Err(Stop::Error(raised)))
    }

    /// Finishes, and unwraps a value that is absent only where a check failed.
    pub fn finish_with<T>(self, value: Option<T>) -> Step<T> {
        self.finish()?;
        Ok(value.expect("a missing value has raised an error"))
    }
}

/// Every state that a driver's error flags may be in, for one flag or many.
#[derive(Clone, Debug, Default)]
pub(crate) struct Flags {
    /// How often each set of codes was raised since the flags were last seen clear.
    raised: BTreeMap<Codes, usize>,
    /// How often each code was reported since then.
    reported: BTreeMap<u32, usize>,
    /// Errors that found a free flag, so that they cannot be lost.
    owed: Vec<(Raised, Trace)>,
    /// Codes that may be holding the flag that the next error needs.
    holders: Codes,
    /// The last flag was surely taken, so that a new error may be dropped.
    full: bool,
    /// The reference implementation's own flags.
    preferred: VecDeque<u32>,
}

impl Flags {
    pub fn raise(&mut self, raised: Raised, trace: Trace, choices: Choices) {
        *self.raised.entry(raised.codes).or_default() += 1;
        if !self.full && raised.need != Need::Optional {
            // An earlier error may have taken the flag in its place.
            self.owed.push((Raised { codes: raised.codes | self.holders, ..raised }, trace));
        }
        self.holders |= raised.codes;
        self.full |= raised.need == Need::Required;

        let mut codes = members(raised.codes);
        let code = if choices.last_error_first { codes.next_back() } else { codes.next() };
        if raised.is_preferred(choices) && self.preferred.len() < choices.error_flags {
            self.preferred.extend(code);
        }
    }

    /// How many more times glGetError can report an error.
    pub fn pending(&self) -> usize {
        self.raised.values().sum::<usize>().saturating_sub(self.reported.values().sum())
    }

    /// Whether each report so far, and one more of `code`, can be matched to an error of its own.
    /// By Hall's theorem they can, unless some set of codes was reported more often than raised.
    fn may_report(&self, code: u32) -> bool {
        let ever = self.raised.keys().fold(bit(code), |all, codes| all | codes);
        let ever = self.reported.keys().fold(ever, |all, code| all | bit(*code));
        (1..=ever).filter(|set| set & bit(code) != 0 && set & !ever == 0).all(|set| {
            let reported = members(set).filter_map(|code| self.reported.get(&code));
            let raised = self.raised.iter().filter(|(codes, _)| *codes & set != 0);
            reported.sum::<usize>() < raised.map(|(_, count)| count).sum()
        })
    }

    fn reportable(&self) -> impl Iterator<Item = u32> {
        CODES.filter(|code| !self.raised.is_empty() && self.may_report(*code))
    }

    /// What the next glGetError may return, and the trace of the error that is owed, if any.
    pub fn permitted(&mut self, choices: Choices) -> (Value, Option<Trace>) {
        let own = &mut self.preferred;
        let preferred = if choices.last_error_first { own.pop_back() } else { own.pop_front() };
        let need = self.owed.iter().map(|(raised, _)| raised.need).max();
        let clear = need.is_none().then_some(gl::NO_ERROR);
        let codes = self.reportable().chain(clear).map(|code| Value::exact(code.into()));
        let mut value = codes.reduce(|a, b| a.or(&b)).unwrap_or_else(|| Value::exact(0.0));
        if need == Some(Need::Disputed) {
            value = value.or_disputed(0.0, 0.0);
        }
        value.preferred = preferred.unwrap_or(gl::NO_ERROR).into();

        let several = self.raised.values().sum::<usize>() > 1;
        let trace = self.owed.first().map(|(_, trace)| *trace);
        (value, trace.map(|trace| if several { trace.with(Rule::ErrorFlags) } else { trace }))
    }

    /// Whether an error has been reported since the flags were last seen clear.
    pub fn has_reported(&self) -> bool {
        !self.reported.is_empty()
    }

    /// Narrows the possible states to those in which glGetError returned `code`.
    pub fn observe(&mut self, code: u32) {
        if code == gl::NO_ERROR {
            *self = Self { preferred: std::mem::take(&mut self.preferred), ..Self::default() };
            return;
        }
        *self.reported.entry(code).or_default() += 1;
        self.owed.retain(|(raised, _)| raised.codes & bit(code) == 0);
        // In a driver of several parts, the flag that the next error needs may be another's.
        self.holders = self.reportable().map(bit).sum();
        self.full = false;
    }
}
