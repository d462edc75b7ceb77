//! An oracle, and ways to ask it about answers that a driver might give.

use pixelproof_oracle::internal::{Choices, Slot, Window};
use pixelproof_oracle::{
    Call, Data, Mismatch, Observation, Oracle, Profile, Refusal, Rule, Symptom, Visual,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Pass,
    Warn(Rule, Symptom),
    Fail(Rule, Symptom),
}

impl From<Option<Mismatch>> for Verdict {
    fn from(mismatch: Option<Mismatch>) -> Self {
        match mismatch {
            None => Self::Pass,
            Some(found) if found.is_warning => Self::Warn(found.rule, found.symptom),
            Some(found) => Self::Fail(found.rule, found.symptom),
        }
    }
}

pub const fn wrong(rule: Rule) -> Verdict {
    Verdict::Fail(rule, Symptom::WrongValue)
}

pub const fn disputed(rule: Rule) -> Verdict {
    Verdict::Warn(rule, Symptom::WrongValue)
}

pub fn profile(change: impl FnOnce(&mut Profile)) -> Profile {
    let mut profile = Profile::default();
    change(&mut profile);
    profile
}

pub fn version(major: u32, minor: u32) -> Profile {
    profile(|profile| profile.version = (major, minor))
}

#[derive(Clone)]
pub struct Context(pub Oracle);

impl Context {
    pub fn new() -> Self {
        Self::of(Profile::default())
    }

    pub fn of(profile: Profile) -> Self {
        Self(Oracle::new(profile, Visual::Rgba).unwrap())
    }

    pub fn in_window(width: i32, height: i32, samples: u8) -> Self {
        let window = Window { width, height, samples, ..Window::default() };
        Self(Oracle::with_window(Profile::default(), window).unwrap())
    }

    pub fn color_index() -> Self {
        Self(Oracle::new(Profile::default(), Visual::ColorIndex).unwrap())
    }

    pub fn choosing(self, choices: Choices) -> Self {
        Self(self.0.with_choices(choices))
    }

    /// Makes a call and gives the preferred answer, which must be a permitted one.
    pub fn try_call(&mut self, call: &Call) -> Result<Observation, Refusal> {
        let expectation = self.0.expect(call)?;
        let observation = expectation.preferred();
        assert_eq!(self.0.judge(&expectation, &observation), None, "{call:?}");
        Ok(observation)
    }

    pub fn after(mut self, calls: impl IntoIterator<Item = Call>) -> Self {
        for call in calls {
            self.try_call(&call).unwrap();
        }
        self
    }

    /// Makes all calls but the last, which is the one to ask about.
    pub fn ask(self, mut calls: Vec<Call>) -> Question {
        let call = calls.pop().unwrap();
        Question { context: self.after(calls), call }
    }

    /// Judges the preferred answer after `change` has been made to it.
    pub fn judge(
        &mut self,
        call: &Call,
        change: impl FnOnce(&mut Observation),
    ) -> Option<Mismatch> {
        let expectation = self.0.expect(call).unwrap();
        let mut observation = expectation.preferred();
        change(&mut observation);
        self.0.judge(&expectation, &observation)
    }

    /// Judges a glGetError that returns `code`.
    pub fn report(&mut self, code: u32) -> Verdict {
        self.judge(&Call::GetError {}, |observation| observation.returned = code).into()
    }

    /// Every code from NO_ERROR to OUT_OF_MEMORY that the next glGetError may return.
    pub fn permitted_errors(&self) -> Vec<u32> {
        let codes = [0].into_iter().chain(0x500..=0x505);
        codes.filter(|code| self.clone().report(*code) == Verdict::Pass).collect()
    }
}

pub fn ask(calls: Vec<Call>) -> Question {
    Context::new().ask(calls)
}

/// A call that is about to be made.
pub struct Question {
    context: Context,
    call: Call,
}

impl Question {
    pub fn refusal(&self) -> Option<Refusal> {
        self.context.clone().try_call(&self.call).err()
    }

    /// The elements of the preferred answer.
    pub fn preferred(&self) -> Vec<f64> {
        let observation = self.context.clone().try_call(&self.call).unwrap();
        Data::from_bytes(self.call.element().unwrap(), observation.output()).values().collect()
    }

    pub fn mismatch(&self, change: impl FnOnce(&mut Observation)) -> Option<Mismatch> {
        self.context.clone().judge(&self.call, change)
    }

    /// Judges the preferred answer with its `nth` element replaced.
    pub fn mismatch_at(&self, nth: usize, value: f64) -> Option<Mismatch> {
        let element = self.call.element().unwrap();
        let slot = Slot::whole(element, nth * element.size());
        self.mismatch(|observation| slot.write(observation.output_mut(), value))
    }

    pub fn verdict(&self, first: impl Into<f64>) -> Verdict {
        self.mismatch_at(0, first.into()).into()
    }

    /// Those of the candidates that the first element may be.
    pub fn permitted<T: Copy + Into<f64>>(
        &self,
        candidates: impl IntoIterator<Item = T>,
    ) -> Vec<T> {
        candidates.into_iter().filter(|value| self.verdict(*value) == Verdict::Pass).collect()
    }

    /// For a row of bytes that are 0 or 255: `#` must be 255 and `.` must be 0. Where either will
    /// do, `+` prefers 255 and `-` prefers 0; `?` may be anything.
    pub fn picture(&self) -> String {
        let sign = |(nth, preferred): (usize, f64)| match [0.0, 99.0, 255.0]
            .map(|value| self.mismatch_at(nth, value).is_none())
        {
            [_, true, _] => '?',
            [true, _, true] if preferred == 0.0 => '-',
            [true, _, true] => '+',
            [false, _, true] => '#',
            [true, _, false] => '.',
            [false, _, false] => '!',
        };
        self.preferred().into_iter().enumerate().map(sign).collect()
    }

    /// The first element may be `low` or `high`, and `margin` further out it breaks `rule`.
    #[track_caller]
    pub fn assert_bounds(&self, [low, high]: [f64; 2], margin: f64, rule: Rule) {
        let verdicts = [low - margin, low, high, high + margin].map(|value| self.verdict(value));
        assert_eq!(verdicts, [wrong(rule), Verdict::Pass, Verdict::Pass, wrong(rule)]);
    }
}
