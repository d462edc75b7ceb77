//! The `.gls` script language.

mod error;
mod lex;
mod number;
mod parse;
pub(crate) mod print;

pub use error::ScriptError;

use pixelproof_oracle::{Call, Data, Visual};

/// The size limit of a script file.
pub const MAX_SCRIPT_BYTES: usize = 16 << 20;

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

    /// Parses the contents of a file, in any common encoding.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ScriptError> {
        if bytes.len() > MAX_SCRIPT_BYTES {
            let message =
                format!("the script is larger than the limit of {} MiB", MAX_SCRIPT_BYTES >> 20);
            return Err(ScriptError::new("", 0..0, message));
        }
        crate::text::decode(bytes).parse()
    }

    /// The calls, in order.
    pub fn calls(&self) -> impl DoubleEndedIterator<Item = &Call> + Clone {
        self.steps.iter().map(|step| &step.call)
    }
}

impl std::str::FromStr for Script {
    type Err = ScriptError;

    fn from_str(source: &str) -> Result<Self, ScriptError> {
        // A lone carriage return ends a line in files from old editors.
        parse::script(&source.replace("\r\n", "\n").replace(['\r', '\u{2028}', '\u{2029}'], "\n"))
    }
}
