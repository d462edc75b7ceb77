//! Runs statements (C17 6.8).

use super::machine::{Doubt, Machine, Run};
use super::value::{Cause, Value};
use crate::script::numbers::Operator;
use crate::script::source::Span;
use crate::script::syntax::tree::{Expression, Kind, Loop, Statement};

/// Where a statement goes next.
pub enum Flow {
    Next,
    Break(Span),
    Continue(Span),
    Return(Value),
}

impl<'a> Machine<'a> {
    pub fn execute(&mut self, statement: &Statement<'a>) -> Run<Flow> {
        match statement {
            Statement::Empty | Statement::Label(_) => {}
            Statement::Expression(expression) => match &expression.kind {
                Kind::Call(call) => {
                    let span = expression.span;
                    self.descend(span, |machine| machine.invoke(call, span, false))?;
                }
                _ => _ = self.evaluate(expression)?,
            },
            Statement::Declaration(declaration) => self.declaration(declaration)?,
            Statement::Function(function) => {
                if self.functions.insert(function.name, function.clone()).is_some() {
                    return Err(self.fault(function.span, "is defined twice"));
                }
            }
            Statement::Block(statements) => return self.block(statements),
            Statement::If(branches) => return self.branch(branches),
            Statement::Loop(repeated) => return self.repeat(repeated),
            Statement::Switch(subject, statements) => return self.switch(subject, statements),
            Statement::Break(span) => return Ok(Flow::Break(*span)),
            Statement::Continue(span) => return Ok(Flow::Continue(*span)),
            Statement::Return(value) => {
                let value = value.as_ref().map(|value| self.evaluate(value)).transpose()?;
                return Ok(Flow::Return(value.unwrap_or(Value::Void)));
            }
            Statement::Goto(span) => return Err(self.fault(*span, "is not followed")),
        }
        Ok(Flow::Next)
    }

    /// Runs a statement that is part of another.
    fn execute_inner(&mut self, statement: &Statement<'a>) -> Run<Flow> {
        self.descend(self.latest, |machine| machine.execute(statement))
    }

    pub fn block(&mut self, statements: &[Statement<'a>]) -> Run<Flow> {
        let (scope, mut flow) = (self.open_scope(), Flow::Next);
        for statement in statements {
            flow = self.execute_inner(statement)?;
            if !matches!(flow, Flow::Next) {
                break;
            }
        }
        self.close_scope(scope);
        Ok(flow)
    }

    /// Runs what may or may not be reached. It must make no call, and what it sets is not known.
    pub fn in_doubt<T>(
        &mut self,
        condition: Span,
        cause: &Cause,
        run: impl FnOnce(&mut Self) -> Run<T>,
    ) -> Run<T> {
        let doubt = Doubt { condition, cause: cause.clone(), has_reported: false };
        let outer = self.doubt.replace(doubt);
        let result = run(self);
        self.doubt = outer;
        result
    }

    fn branch(&mut self, branches: &[(Option<Expression<'a>>, Statement<'a>)]) -> Run<Flow> {
        for (at, (condition, body)) in branches.iter().enumerate() {
            let Some(condition) = condition else { return self.execute_inner(body) };
            match self.test(condition)? {
                Ok(true) => return self.execute_inner(body),
                Ok(false) => {}
                Err(cause) => {
                    let (span, rest) = (condition.span, &branches[at + 1..]);
                    let gives_up =
                        self.maybe(span, &cause, |machine| machine.execute_inner(body))?;
                    // What follows a branch that gives up is where a working program goes on.
                    if !gives_up {
                        let others =
                            |machine: &mut Self| machine.descend(span, |it| it.branch(rest));
                        return self.maybe(span, &cause, others).map(|_| Flow::Next);
                    }
                }
            }
        }
        Ok(Flow::Next)
    }

    /// Runs a branch whose condition is not known, and returns whether it gives up. It may do so
    /// only as a failed check does: after a message, or by leaving the outermost function.
    fn maybe(
        &mut self,
        span: Span,
        cause: &Cause,
        run: impl FnOnce(&mut Self) -> Run<Flow>,
    ) -> Run<bool> {
        self.in_doubt(span, cause, |machine| {
            let flow = run(machine)?;
            let has_reported = machine.doubt.as_ref().is_some_and(|doubt| doubt.has_reported);
            match flow {
                Flow::Next => Ok(false),
                Flow::Return(_) if machine.frame <= 1 => Ok(true),
                _ if has_reported => Ok(true),
                _ => Err(machine.unknown(span, cause)),
            }
        })
    }

    fn repeat(&mut self, repeated: &Loop<'a>) -> Run<Flow> {
        let (scope, outer) = (self.open_scope(), self.running.replace(repeated.span));
        self.execute_inner(&repeated.start)?;
        let mut tests = !repeated.runs_first;
        let flow = loop {
            self.spend(1, repeated.span)?;
            if let Some(condition) = repeated.condition.as_ref().filter(|_| tests)
                && !self.test(condition)?.map_err(|cause| self.unknown(condition.span, &cause))?
            {
                break Flow::Next;
            }
            tests = true;
            match self.block(std::slice::from_ref(&repeated.body))? {
                Flow::Next | Flow::Continue(_) => {}
                Flow::Break(_) => break Flow::Next,
                flow @ Flow::Return(_) => break flow,
            }
            repeated.step.iter().try_for_each(|step| self.evaluate(step).map(drop))?;
        };
        self.running = outer;
        self.close_scope(scope);
        Ok(flow)
    }

    fn switch(&mut self, subject: &Expression<'a>, statements: &[Statement<'a>]) -> Run<Flow> {
        let (value, mut start) = (self.number(subject)?, statements.len());
        self.spend(statements.len(), subject.span)?;
        for (at, statement) in statements.iter().enumerate() {
            match statement {
                Statement::Label(None) => start = at,
                Statement::Label(Some(label)) => {
                    let label = self.number(label)?.cast(value.ty.promoted());
                    let is_equal = label.and_then(|label| Operator::Equal.apply(value, label));
                    if Self::blame(self.text, subject.span, is_equal)?.is_true() {
                        start = at;
                        break;
                    }
                }
                _ => {}
            }
        }
        let flow = self.block(&statements[start..])?;
        Ok(if matches!(flow, Flow::Break(_)) { Flow::Next } else { flow })
    }

    /// The value that a function's body or the top of the file returns, if it does.
    pub fn returned(&self, flow: Flow) -> Run<Option<Value>> {
        match flow {
            Flow::Next => Ok(None),
            Flow::Return(value) => Ok(Some(value)),
            Flow::Break(span) | Flow::Continue(span) => {
                Err(self.fault(span, "is outside any loop"))
            }
        }
    }
}
