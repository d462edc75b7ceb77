//! What a script is: calls, and the framebuffer that they need.

use pixelproof_oracle::internal::Window;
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
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Script {
    /// The kind of context that it needs.
    pub visual: Visual,
    /// The calls, in order.
    pub steps: Vec<Step>,
    /// The width of the default framebuffer.
    #[doc(hidden)]
    pub width: i32,
    #[doc(hidden)]
    pub height: i32,
    /// The least number of samples in its pixels; 0 for no multisampling.
    #[doc(hidden)]
    pub samples: u8,
}

impl Default for Script {
    fn default() -> Self {
        Self::new(Visual::default(), [])
    }
}

impl Script {
    /// A script of these calls.
    pub fn new(visual: Visual, calls: impl IntoIterator<Item = Call>) -> Self {
        Self::in_window(visual.into(), calls)
    }

    /// A script of these calls, for a default framebuffer of any size.
    #[doc(hidden)]
    pub fn in_window(window: Window, calls: impl IntoIterator<Item = Call>) -> Self {
        let Window { visual, width, height, samples, .. } = window;
        Self { visual, steps: calls.into_iter().map(Step::from).collect(), width, height, samples }
    }

    /// The same steps in another window.
    #[doc(hidden)]
    pub fn with_window(self, window: Window) -> Self {
        Self { steps: self.steps, ..Self::in_window(window, []) }
    }

    /// The default framebuffer that it needs. Its calls decide whether that has a front buffer.
    #[doc(hidden)]
    pub fn window(&self) -> Window {
        let Self { visual, width, height, samples, .. } = *self;
        Window { visual, width, height, samples, is_double_buffered: false }.for_calls(self.calls())
    }

    /// The calls, in order.
    pub fn calls(&self) -> impl DoubleEndedIterator<Item = &Call> + Clone {
        self.steps.iter().map(|step| &step.call)
    }
}

/// A script, and what its reader should be told about how it was read.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// The calls.
    pub script: Script,
    /// What was passed over, and what is not judged because of that.
    pub notes: Vec<String>,
    /// It uses what a query gives, so it may read otherwise for another driver.
    pub depends_on_driver: bool,
}
