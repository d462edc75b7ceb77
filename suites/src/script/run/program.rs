//! Runs a whole file: its statements in order, and then the functions that nothing calls.

use super::answers::Answers;
use super::machine::{Machine, Run, Stop};
use crate::script::error::ScriptError;
use crate::script::source::{Parsed, Text};
use crate::script::spelling::Spelling;
use crate::script::steps::Script;
use crate::script::syntax::Parser;
use crate::script::syntax::tree::{Function, Statement};
use pixelproof_oracle::Profile;
use pixelproof_oracle::internal::Window;
use std::collections::HashSet;
use std::rc::Rc;
use std::sync::Arc;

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

pub fn run(text: Text, profile: Option<&Arc<Profile>>) -> Parsed<Reading> {
    let mut machine = Machine::new(text, Answers::new(profile));
    let mut notes = Vec::new();
    if let Err(Stop::Refused(error)) = machine.file(&mut notes) {
        return Err(error);
    } else if machine.script.steps.is_empty() {
        return Err(ScriptError::new("", 0..0, "the script has no calls"));
    }
    if !machine.passed_over.is_empty() {
        let names = Vec::from_iter(machine.passed_over).join(", ");
        notes.push(format!("not sent, since they change nothing that is judged: {names}"));
    }
    Ok(Reading { depends_on_driver: machine.answers.was_asked(), script: machine.script, notes })
}

fn calls_gl(function: &Function) -> bool {
    function.mentions.iter().any(|name| Spelling::typed(name).is_some())
}

impl<'a> Machine<'a> {
    fn file(&mut self, notes: &mut Vec<String>) -> Run<()> {
        let mut parser = Parser::new(self.text)?;
        let (mut functions, mut window, mut has_ended) = (Vec::new(), Window::default(), false);
        loop {
            let statement = parser.next_statement()?;
            if std::mem::replace(&mut window, parser.window()) != window {
                self.script = std::mem::take(&mut self.script).with_window(window);
            }
            match &statement {
                None if has_ended => return Ok(()),
                None => return self.uncalled(&functions, notes),
                Some(_) if has_ended => {}
                Some(statement) => {
                    if let Statement::Function(function) = statement {
                        functions.push(function.clone());
                    }
                    let flow = self.execute(statement)?;
                    has_ended = self.returned(flow)?.is_some();
                }
            }
        }
    }

    /// Runs `main`. Where there is none, and the file's own statements made no call, runs the
    /// functions that no other names.
    fn uncalled(&mut self, functions: &[Rc<Function<'a>>], notes: &mut Vec<String>) -> Run<()> {
        let others = |function: &'_ Rc<Function<'a>>| {
            Vec::from_iter(function.mentions.iter().copied().filter(|name| *name != function.name))
        };
        let mentioned: HashSet<&str> = functions.iter().flat_map(others).collect();
        let (has_main, has_calls) =
            (self.functions.contains_key("main"), !self.script.steps.is_empty());
        let mut left_out = Vec::new();
        for function in functions.iter().filter(|function| !mentioned.contains(function.name)) {
            let is_a_start = function.parameters.is_empty()
                || calls_gl(function)
                || function.mentions.iter().any(|name| self.functions.contains_key(name));
            if self.called.contains(function.name) {
                continue;
            } else if function.name == "main" || !has_main && !has_calls && is_a_start {
                match self.enter(function, Vec::new()) {
                    Err(Stop::Exit) => break,
                    other => drop(other?),
                }
            } else if calls_gl(function) {
                left_out.push(function.name);
            }
        }
        if !left_out.is_empty() {
            notes.push(format!("not run, since nothing calls them: {}", left_out.join(", ")));
        }
        Ok(())
    }
}
