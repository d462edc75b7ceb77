//! What one call may give back, and how an observation departs from that.

use crate::commands::answer::Answer;
use crate::images::layout::Layout;
use crate::images::memory::Memory;
use crate::judging::observation::Observation;
use crate::numbers::trace::Trace;
use crate::numbers::value::{Standing, Value};
use crate::vocabulary::element::Element;
use crate::vocabulary::rule::Rule;
use crate::vocabulary::sets::Rules;

/// The ways in which an observation can be wrong.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
#[non_exhaustive]
pub enum Symptom {
    /// A number is not among the permitted ones.
    WrongValue,
    /// Bits were written that the call must leave alone.
    StrayWrite,
    /// glGetError reported nothing where an error was due.
    MissingError,
    /// glGetError reported another error than the one that was due.
    WrongError,
    /// glGetError reported an error where none was due.
    SpuriousError,
}

/// An observation that the specification does not permit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// What is wrong.
    pub symptom: Symptom,
    /// The most specific rule that the observation depends on.
    pub rule: Rule,
    /// The sources disagree, and one of them permits the observation.
    pub is_warning: bool,
    /// The offset from the call's pointer of the first wrong byte or number.
    pub offset: isize,
    /// The position, among the calls so far, of the one that applied `rule`.
    pub culprit: usize,
    /// Every rule that the observation depends on.
    #[doc(hidden)]
    pub rules: Rules,
}

/// Everything that the specification permits one call to give back.
#[derive(Clone, Debug)]
pub struct Expectation {
    pub(crate) answer: Answer,
    /// What happened earlier that should have had no effect, or only a certain one.
    pub(crate) ambient: Trace,
    pub(crate) position: usize,
}

impl Expectation {
    /// The observation to hand to a driver: its output buffer is sized, filled and guarded.
    pub fn blank(&self) -> Observation {
        match &self.answer {
            Answer::Written { memory, fill, .. } | Answer::Copied { memory, fill } => {
                Observation::with_output(memory.bytes.len(), *fill)
            }
            Answer::Nothing | Answer::Returned { .. } => Observation::default(),
        }
    }

    /// The reference implementation's answer.
    pub fn preferred(&self) -> Observation {
        let mut observation = self.blank();
        self.answer_into(&mut observation);
        observation
    }

    /// Makes the reference implementation's writes, as far as the observation has room.
    #[doc(hidden)]
    pub fn answer_into(&self, observation: &mut Observation) {
        match &self.answer {
            Answer::Nothing => {}
            Answer::Returned { value, .. } => observation.returned = value.preferred as u32,
            Answer::Written { memory, .. } => {
                let new = memory.bytes.iter().zip(&memory.written);
                for (byte, (new, mask)) in observation.output_mut().iter_mut().zip(new) {
                    *byte = *byte & !mask | new & mask;
                }
            }
            Answer::Copied { memory, .. } => {
                observation
                    .output_mut()
                    .iter_mut()
                    .zip(&memory.bytes)
                    .for_each(|(byte, new)| *byte = *new);
            }
        }
    }

    /// The permitted contents of the output buffer.
    #[doc(hidden)]
    pub fn memory(&self) -> Option<&Memory> {
        match &self.answer {
            Answer::Written { memory, .. } | Answer::Copied { memory, .. } => Some(memory),
            Answer::Nothing | Answer::Returned { .. } => None,
        }
    }

    /// The layout of the image or table in the output buffer.
    #[doc(hidden)]
    pub fn layout(&self) -> Option<&Layout> {
        if let Answer::Written { layout, .. } = &self.answer { layout.as_ref() } else { None }
    }

    /// The type of the output buffer's elements.
    #[doc(hidden)]
    pub fn element(&self) -> Element {
        if let Answer::Written { element, .. } = self.answer { element } else { Element::Ubyte }
    }

    /// The permitted return values.
    #[doc(hidden)]
    pub fn returned(&self) -> Option<&Value> {
        if let Answer::Returned { value, .. } = &self.answer { Some(value) } else { None }
    }

    /// The rules that judging this call puts to the test.
    #[doc(hidden)]
    pub fn rules(&self) -> Rules {
        let trace = match &self.answer {
            Answer::Nothing => return Rules::default(),
            Answer::Returned { trace, .. } => *trace,
            Answer::Written { memory, .. } | Answer::Copied { memory, .. } => {
                memory.whole_trace().and(memory.rest).with(Rule::MemoryBounds)
            }
        };
        trace.and(self.ambient).rules
    }

    pub(crate) fn compare(&self, observation: &Observation) -> Option<Mismatch> {
        let mismatch = |symptom: Symptom, standing: Standing, offset: isize, trace: Trace| {
            let Trace { rule, rules, call } = self.ambient.and(trace);
            let (is_warning, culprit) = (standing == Standing::Disputed, call.min(self.position));
            Mismatch { symptom, rule, is_warning, offset, culprit, rules }
        };
        if let Answer::Returned { value, trace, is_error } = &self.answer {
            let standing = value.judge(observation.returned.into());
            let symptom = match (is_error, observation.returned, value.judge(0.0)) {
                (false, ..) => Symptom::WrongValue,
                (true, 0, _) => Symptom::MissingError,
                (true, _, Standing::Permitted) => Symptom::SpuriousError,
                (true, ..) => Symptom::WrongError,
            };
            return (standing != Standing::Permitted)
                .then(|| mismatch(symptom, standing, 0, *trace));
        }
        let memory = self.memory()?;
        // A driver that swaps the buffer for another has given no answer that can be read.
        if observation.output().len() != memory.bytes.len() {
            let trace = Trace::at(self.position).with(Rule::MemoryBounds);
            return Some(mismatch(Symptom::WrongValue, Standing::Forbidden, 0, trace));
        }
        let breach = memory.first_breach(observation.output()).map(|breach| {
            // In a buffer object that nothing was packed into, the unwritten bytes are the data.
            let stray = breach.stray && breach.trace.rule != Rule::BufferContents;
            let symptom = if stray { Symptom::StrayWrite } else { Symptom::WrongValue };
            mismatch(symptom, breach.standing, breach.offset as isize, breach.trace)
        });
        let overrun = || {
            let (offset, ..) = observation.broken_guard()?;
            let trace = memory.rest.and(Trace::at(self.position).with(Rule::MemoryBounds));
            Some(mismatch(Symptom::StrayWrite, Standing::Forbidden, offset, trace))
        };
        breach.filter(|breach| !breach.is_warning).or_else(overrun).or(breach)
    }
}
