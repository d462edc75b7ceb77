//! The state of a running script: its names, its memory, its limits and the calls so far.

use super::answers::Answers;
use super::memory::Memory;
use super::types::Type;
use super::value::{Address, Cause, Place};
use crate::script::error::ScriptError;
use crate::script::numbers::Scalar;
use crate::script::source::{Span, Text};
use crate::script::steps::Script;
use crate::script::syntax::tree::Function;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// The limit on operators, operands and statements that are evaluated.
const MAX_STEPS: usize = 30_000_000;
/// Filling or copying this many bytes counts as a step.
const BYTES_IN_A_STEP: usize = 32;
/// How deep expressions, statements and function calls may nest together while they run.
const MAX_DEPTH: usize = 200;

pub enum Stop {
    Refused(ScriptError),
    /// The script called `exit`.
    Exit,
}

impl From<ScriptError> for Stop {
    fn from(error: ScriptError) -> Self {
        Self::Refused(error)
    }
}

pub type Run<T> = Result<T, Stop>;

#[derive(Clone)]
pub enum Meaning {
    Variable(Place),
    Constant(Scalar),
    Type(Type),
}

/// A branch that is run although it is not known to be taken.
#[derive(Clone)]
pub struct Doubt {
    pub condition: Span,
    pub cause: Cause,
    /// It has printed something, as a branch does that reports a failure and gives up.
    pub has_reported: bool,
}

/// What there is to undo at the end of a block.
#[derive(Clone, Copy)]
pub struct Scope {
    names: usize,
    objects: usize,
}

pub struct Machine<'a> {
    pub text: Text<'a>,
    pub script: Script,
    pub memory: Memory,
    pub answers: Answers,
    /// Each name's meanings, innermost last, with the depth of the function that declared it.
    meanings: HashMap<&'a str, Vec<(usize, Meaning)>>,
    declared: Vec<&'a str>,
    /// The objects that end with their blocks.
    pub locals: Vec<Address>,
    /// Static variables and strings, by their number in the tree.
    pub statics: HashMap<usize, Place>,
    pub tags: HashMap<&'a str, Type>,
    pub functions: HashMap<&'a str, Rc<Function<'a>>>,
    /// The functions that have been called.
    pub called: BTreeSet<&'a str>,
    /// What GLUT's main loop calls: reshape, then display.
    pub callbacks: [Option<&'a str>; 2],
    /// The harmless functions that were not sent.
    pub passed_over: BTreeSet<&'a str>,
    /// The greatest name so far of textures, buffers, lists and framebuffers.
    pub object_names: [u32; 4],
    /// The size of the arrays that the calls so far hold.
    pub data_bytes: usize,
    /// How many function calls are open, and how many blocks.
    pub frame: usize,
    pub blocks: usize,
    /// Only the type of an expression is wanted, so it has no effect.
    pub is_dry: bool,
    /// The expression is an argument that is not used, so it may hold any name.
    pub is_lenient: bool,
    pub doubt: Option<Doubt>,
    /// The innermost loop that is running.
    pub running: Option<Span>,
    /// Where the latest step was taken.
    pub latest: Span,
    steps: usize,
    depth: usize,
}

impl<'a> Machine<'a> {
    pub fn new(text: Text<'a>, answers: Answers) -> Self {
        Self {
            text,
            script: Script::default(),
            memory: Memory::default(),
            answers,
            meanings: HashMap::new(),
            declared: Vec::new(),
            locals: Vec::new(),
            statics: HashMap::new(),
            tags: HashMap::new(),
            functions: HashMap::new(),
            called: BTreeSet::new(),
            callbacks: [None; 2],
            passed_over: BTreeSet::new(),
            // Framebuffer 1 comes with its own buffers, which one that C makes does not.
            object_names: [0, 0, 0, 1],
            data_bytes: 0,
            frame: 0,
            blocks: 0,
            is_dry: false,
            is_lenient: false,
            doubt: None,
            running: None,
            latest: Span::default(),
            steps: 0,
            depth: 0,
        }
    }

    pub fn fault(&self, span: Span, what: impl AsRef<str>) -> Stop {
        self.text.fault(span, what).into()
    }

    /// Makes an error of the reason why the expression at `span` has no result.
    pub fn blame<T>(text: Text, span: Span, result: Result<T, String>) -> Run<T> {
        result.map_err(|why| text.fault(span, why).into())
    }

    /// The error for a value that is needed and not known.
    pub fn unknown(&self, span: Span, cause: &Cause) -> Stop {
        match cause {
            Cause::Unset(unset) => self.fault(*unset, "is used before it is given a value"),
            Cause::Other(text) => self.fault(span, format!("depends on {text}")),
        }
    }

    /// The error for a limit that an endless loop would reach.
    pub fn past_limit(&self, span: Span, message: String) -> Stop {
        let help = self.running.map(|_| "does this loop end?".into());
        self.text.error(self.running.unwrap_or(span), message).help(help).into()
    }

    pub fn spend(&mut self, steps: usize, span: Span) -> Run<()> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps <= MAX_STEPS {
            return Ok(());
        }
        Err(self
            .past_limit(span, format!("the script takes more than the limit of {MAX_STEPS} steps")))
    }

    pub fn spend_bytes(&mut self, bytes: usize, span: Span) -> Run<()> {
        self.spend(1 + bytes / BYTES_IN_A_STEP, span)
    }

    /// Takes a step that may have others within it.
    pub fn descend<T>(&mut self, span: Span, step: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        self.latest = span;
        self.spend(1, span)?;
        if self.depth == MAX_DEPTH {
            let what = format!("nests calls and blocks deeper than the limit of {MAX_DEPTH}");
            return Err(self.fault(span, what));
        }
        self.depth += 1;
        let result = step(self);
        self.depth -= 1;
        result
    }

    pub fn meaning(&self, name: &str) -> Option<&Meaning> {
        let all = self.meanings.get(name)?;
        // A function does not see the variables of the one that called it.
        let mut visible = all.iter().rev().filter(|(frame, _)| *frame == 0 || *frame == self.frame);
        visible.next().map(|(_, meaning)| meaning)
    }

    pub fn visible_names(&self) -> Vec<&'a str> {
        self.declared.iter().copied().filter(|name| self.meaning(name).is_some()).collect()
    }

    pub fn declare(&mut self, name: &'a str, meaning: Meaning) {
        self.meanings.entry(name).or_default().push((self.frame, meaning));
        self.declared.push(name);
    }

    /// Declares a name for the rest of the script, beneath any other meaning that it has.
    pub fn declare_everywhere(&mut self, name: &'a str, meaning: Meaning) {
        self.meanings.entry(name).or_default().insert(0, (0, meaning));
    }

    /// A new object of `size` bytes.
    pub fn allocate(&mut self, size: usize, is_zero: bool, span: Span) -> Run<Address> {
        let address = Self::blame(self.text, span, self.memory.create())?;
        let added = Self::blame(self.text, span, self.memory.grow(address, size, is_zero))?;
        self.spend_bytes(added, span).map(|()| address)
    }

    pub fn open_scope(&mut self) -> Scope {
        self.blocks += 1;
        Scope { names: self.declared.len(), objects: self.locals.len() }
    }

    pub fn close_scope(&mut self, scope: Scope) {
        self.blocks -= 1;
        for name in self.declared.drain(scope.names..) {
            self.meanings.get_mut(name).map(Vec::pop);
        }
        self.locals.drain(scope.objects..).for_each(|address| self.memory.release(address));
    }
}
