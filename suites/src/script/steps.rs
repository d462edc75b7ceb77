//! What a script is: calls, and the framebuffer that they need.

use pixelproof_oracle::{Call, Data, Visual};

/// What follows `=>`: the author's own expectation.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    /// The return value.
    Returned(u32),
    /// The leading elements of the output.
    Leading(Data),
}

/// One call of a script.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The call.
    pub call: Call,
    /// The line of the file on which it starts, from 1; 0 if it comes from no file.
    pub line: usize,
    #[doc(hidden)]
    pub literal: Option<Literal>,
}

impl From<Call> for Step {
    fn from(call: Call) -> Self {
        Self { call, line: 0, literal: None }
    }
}

/// Where a step stands in a file is not part of what it says.
impl PartialEq for Step {
    fn eq(&self, other: &Self) -> bool {
        self.call == other.call && self.literal == other.literal
    }
}

/// A sequence of calls, for a context in its initial state. It parses from and prints as `.gls`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Script {
    /// The kind of context that it needs.
    pub visual: Visual,
    /// The calls, in order.
    pub steps: Vec<Step>,
}

impl Script {
    /// A script of these calls.
    pub fn new(visual: Visual, calls: impl IntoIterator<Item = Call>) -> Self {
        Self { visual, steps: calls.into_iter().map(Step::from).collect() }
    }

    /// The calls, in order.
    pub fn calls(&self) -> impl DoubleEndedIterator<Item = &Call> + Clone {
        self.steps.iter().map(|step| &step.call)
    }
}
