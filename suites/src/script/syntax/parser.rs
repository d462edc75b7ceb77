//! The parser's place among the tokens, and what each part of the grammar does with it.

use super::lex::{Lexeme, Token};
use super::preprocess::Preprocessor;
use crate::script::error::ScriptError;
use crate::script::source::{Parsed, Span, Text};
use pixelproof_oracle::internal::Window;
use std::collections::{HashSet, VecDeque};

/// How deep the parts of an expression or a type may nest, and so may statements.
const MAX_NESTING: usize = 32;

pub struct Parser<'a> {
    pub(super) text: Text<'a>,
    tokens: Preprocessor<'a>,
    ahead: VecDeque<Lexeme<'a>>,
    pub(super) token: Token<'a>,
    pub(super) span: Span,
    pub(super) line: usize,
    /// Where the token before stands.
    pub(super) previous: Span,
    depth: usize,
    statement_depth: usize,
    ids: usize,
    pub(super) typedefs: HashSet<&'a str>,
    /// The names of variables and functions, in any scope.
    pub(super) declared: HashSet<&'a str>,
    /// The names in the function that is being read, if one is.
    pub(super) mentions: Option<HashSet<&'a str>>,
}

impl<'a> Parser<'a> {
    pub fn new(text: Text<'a>) -> Parsed<Self> {
        let mut parser = Self {
            text,
            tokens: Preprocessor::new(text),
            ahead: VecDeque::new(),
            token: Token::End,
            span: Span::default(),
            line: 1,
            previous: Span::default(),
            depth: 0,
            statement_depth: 0,
            ids: 0,
            typedefs: HashSet::new(),
            declared: HashSet::new(),
            mentions: None,
        };
        parser.advance()?;
        Ok(parser)
    }

    /// What the pragmas so far ask for.
    pub fn window(&self) -> Window {
        self.tokens.window
    }

    pub(super) fn advance(&mut self) -> Parsed<()> {
        let next = self.ahead.pop_front().map_or_else(|| self.tokens.next(), Ok)?;
        (self.previous, self.token, self.span, self.line) =
            (self.span, next.token, next.span, next.line);
        Ok(())
    }

    /// The token this far after the current one, from 1.
    pub(super) fn peek(&mut self, distance: usize) -> Parsed<Token<'a>> {
        while self.ahead.len() < distance {
            self.ahead.push_back(self.tokens.next()?);
        }
        Ok(self.ahead[distance - 1].token)
    }

    /// Takes the bare numbers that follow the current token in a list, and leaves it current.
    pub(super) fn numbers(&mut self) -> Option<Span> {
        let numbers = if self.ahead.is_empty() { self.tokens.numbers() } else { None };
        numbers.inspect(|span| self.span = *span)
    }

    pub(super) fn new_id(&mut self) -> usize {
        self.ids += 1;
        self.ids
    }

    /// From `start` to the last token that was taken.
    pub(super) fn since(&self, start: Span) -> Span {
        start.to(self.previous)
    }

    pub(super) fn error(&self, message: impl Into<String>) -> ScriptError {
        self.text.error(self.span, message)
    }

    pub(super) fn expected(&self, what: &str) -> ScriptError {
        match self.token {
            Token::End => {
                let end = Span::new(self.previous.end, self.previous.end);
                self.text.error(end, format!("expected {what}, but the script ends"))
            }
            _ => self.error(format!("expected {what}, found {}", self.text.quote(self.span))),
        }
    }

    /// Whether the current token is this sign or this word.
    pub(super) fn is(&self, text: &str) -> bool {
        matches!(self.token, Token::Sign(found) | Token::Word(found) if found == text)
    }

    pub(super) fn accept(&mut self, text: &str) -> Parsed<bool> {
        let found = self.is(text);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub(super) fn require(&mut self, text: &str) -> Parsed<()> {
        if self.accept(text)? { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub(super) fn accept_word(&mut self) -> Parsed<Option<&'a str>> {
        let Token::Word(word) = self.token else { return Ok(None) };
        self.advance().map(|()| Some(word))
    }

    pub(super) fn require_word(&mut self) -> Parsed<&'a str> {
        self.accept_word()?.ok_or_else(|| self.expected("a name"))
    }

    /// Refuses `more` levels on top of those that are open.
    pub(super) fn check_nesting(&self, more: usize) -> Parsed<()> {
        // A call and the braces of its data are not counted.
        if self.depth + more > MAX_NESTING + 2 || self.statement_depth > 2 * MAX_NESTING {
            return Err(self.error(format!("this nests deeper than the limit of {MAX_NESTING}")));
        }
        Ok(())
    }

    pub(super) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.check_nesting(1)?;
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// A loop or an `if` with braces is two statements, one in the other.
    pub(super) fn nested_statement<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.statement_depth += 1;
        let parsed = self.check_nesting(0).and_then(|()| parse(self));
        self.statement_depth -= 1;
        parsed
    }
}
