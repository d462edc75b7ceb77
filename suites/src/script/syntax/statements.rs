//! The grammar of statements (C17 6.8). Any semicolon that ends one may be missing.

use super::lex::Token;
use super::parser::Parser;
use super::tree::{Expression, Kind, Loop, Statement};
use crate::script::source::Parsed;
use crate::script::spelling::Spelling;

impl<'a> Parser<'a> {
    /// The next statement or function at the top of the file.
    pub fn next_statement(&mut self) -> Parsed<Option<Statement<'a>>> {
        (self.token != Token::End).then(|| self.statement()).transpose()
    }

    pub(super) fn block(&mut self) -> Parsed<Vec<Statement<'a>>> {
        self.statements(false)
    }

    fn statements(&mut self, has_labels: bool) -> Parsed<Vec<Statement<'a>>> {
        self.require("{")?;
        let mut statements = Vec::new();
        while !self.accept("}")? {
            let statement = match self.token {
                Token::End => return Err(self.expected("`}`")),
                Token::Word(word @ ("case" | "default")) if has_labels => {
                    self.advance()?;
                    let value = (word == "case").then(|| self.assignment()).transpose()?;
                    self.require(":")?;
                    Statement::Label(value)
                }
                _ => self.inner_statement()?,
            };
            if !matches!(statement, Statement::Empty) {
                statements.push(statement);
            }
        }
        Ok(statements)
    }

    fn inner_statement(&mut self) -> Parsed<Statement<'a>> {
        self.nested_statement(Self::statement)
    }

    fn statement(&mut self) -> Parsed<Statement<'a>> {
        let (start, token) = (self.span, self.token);
        let statement = match token {
            Token::Sign(";") => Statement::Empty,
            Token::Sign("{") => return self.block().map(Statement::Block),
            Token::Word("if") => return self.branches(),
            Token::Word(keyword @ ("for" | "while" | "do")) => return self.repetition(keyword),
            Token::Word("switch") => {
                self.advance()?;
                return Ok(Statement::Switch(self.condition()?, self.statements(true)?));
            }
            Token::Word("break") => self.advance().map(|()| Statement::Break(start))?,
            Token::Word("continue") => self.advance().map(|()| Statement::Continue(start))?,
            Token::Word("return") => {
                self.advance()?;
                let has_value = !self.is(";") && !self.is("}");
                Statement::Return(has_value.then(|| self.expression()).transpose()?)
            }
            Token::Word("goto") => {
                self.advance()?;
                self.require_word().map(|_| Statement::Goto(start))?
            }
            Token::Word("else" | "case" | "default") => return Err(self.expected("a statement")),
            // Only `goto` could use a label.
            Token::Word(_) if self.mentions.is_some() && self.peek(1)? == Token::Sign(":") => {
                self.advance()?;
                self.advance()?;
                return self.inner_statement();
            }
            _ => self.simple_statement()?,
        };
        self.accept(";").map(|_| statement)
    }

    /// A declaration or an expression.
    fn simple_statement(&mut self) -> Parsed<Statement<'a>> {
        if self.is_at_declaration()? {
            return self.declaration();
        } else if !matches!(self.token, Token::Word(_) | Token::Sign("(" | "*" | "++" | "--")) {
            return Err(self.expected("a call"));
        }
        let expression = self.expression()?;
        match expression.kind {
            Kind::Name(name) if Spelling::typed(name).is_some() => Err(self.expected("`(`")),
            Kind::Name(name) if !self.declared.contains(name) => {
                Err(self.text.fault(expression.span, "is not a call that pixelproof knows"))
            }
            _ => Ok(Statement::Expression(expression)),
        }
    }

    fn condition(&mut self) -> Parsed<Expression<'a>> {
        self.require("(")?;
        let condition = self.expression()?;
        self.require(")").map(|()| condition)
    }

    fn branches(&mut self) -> Parsed<Statement<'a>> {
        let mut branches = Vec::new();
        loop {
            let condition = self.accept("if")?.then(|| self.condition()).transpose()?;
            let is_last = condition.is_none();
            branches.push((condition, self.inner_statement()?));
            if is_last || !self.accept("else")? {
                return Ok(Statement::If(branches));
            }
        }
    }

    fn repetition(&mut self, keyword: &str) -> Parsed<Statement<'a>> {
        let (span, runs_first) = (self.span, keyword == "do");
        let (mut start, mut condition, mut step) = (Statement::Empty, None, None);
        self.advance()?;
        if keyword == "for" {
            self.require("(")?;
            if !self.is(";") {
                start = self.nested_statement(Self::simple_statement)?;
            }
            self.require(";")?;
            condition = (!self.is(";")).then(|| self.expression()).transpose()?;
            self.require(";")?;
            step = (!self.is(")")).then(|| self.expression()).transpose()?;
            self.require(")")?;
        } else if !runs_first {
            condition = Some(self.condition()?);
        }
        let (span, body) = (self.since(span), self.inner_statement()?);
        if runs_first {
            self.require("while")?;
            condition = Some(self.condition()?);
            self.accept(";")?;
        }
        Ok(Statement::Loop(Box::new(Loop { span, start, condition, step, body, runs_first })))
    }
}
