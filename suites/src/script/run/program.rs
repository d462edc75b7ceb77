//! Runs a whole file: its statements in order, and then the functions that nothing calls.

use super::answers::Answers;
use super::machine::{Machine, Run, Stop};
use super::types::{POINTER_SIZE, Type};
use super::value::{Place, Value};
use crate::script::error::ScriptError;
use crate::script::numbers::{Arithmetic, Scalar};
use crate::script::source::{Parsed, Span, Text};
use crate::script::spelling::Spelling;
use crate::script::steps::Reading;
use crate::script::syntax::Parser;
use crate::script::syntax::tree::{Function, Statement};
use pixelproof_oracle::Profile;
use pixelproof_oracle::internal::Window;
use std::collections::HashSet;
use std::rc::Rc;
use std::sync::Arc;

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

    /// `argc` and `argv` for a program that is given no arguments, and has an empty name.
    fn command_line(&mut self, span: Span) -> Run<Vec<Value>> {
        let text = Type::Arithmetic(Arithmetic::CHAR).pointer();
        let name = Value::Pointer(self.allocate(1, true, span)?, Type::Void.into());
        let all = self.allocate(2 * POINTER_SIZE, true, span)?;
        self.store(&Place::At(all, text.clone()), name, span)?;
        Ok(vec![Value::Number(Scalar::int(1)), Value::Pointer(all, text.into())])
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
                let is_main = function.name == "main";
                let arguments =
                    if is_main { self.command_line(function.span)? } else { Vec::new() };
                match self.enter(function, arguments) {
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
