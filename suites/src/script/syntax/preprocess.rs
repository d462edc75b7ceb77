//! C's preprocessor (C17 6.10): obeys directives, and replaces macros.

use super::condition::{holds, is_feature};
use super::lex::{Lexeme, Lexer, Token};
use super::macros::Macro;
use super::pragma;
use crate::script::numbers::Numeral;
use crate::script::source::{Parsed, Span, Text};
use pixelproof_oracle::internal::Window;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// The most tokens that a script's macros may take and give in all.
const MAX_EXPANDED: usize = 1_000_000;
/// How deep macros may be used in each other's arguments.
const MAX_NESTING: usize = 32;

enum Pending<'a> {
    Token(Lexeme<'a>),
    /// The end of a macro's replacement, after which its name may be replaced again.
    Release(&'a str),
}

/// An `#if` that is open.
struct Group {
    span: Span,
    was_taken: bool,
}

pub struct Preprocessor<'a> {
    lexer: Lexer<'a>,
    macros: HashMap<&'a str, Rc<Macro<'a>>>,
    /// What comes before the lexer's next token, last first.
    pending: Vec<Pending<'a>>,
    replacing: HashSet<&'a str>,
    groups: Vec<Group>,
    expanded: usize,
    depth: usize,
    /// What the pragmas so far ask for.
    pub window: Window,
}

impl<'a> Preprocessor<'a> {
    pub fn new(text: Text<'a>) -> Self {
        Self {
            lexer: Lexer::new(text),
            macros: HashMap::new(),
            pending: Vec::new(),
            replacing: HashSet::new(),
            groups: Vec::new(),
            expanded: 0,
            depth: 0,
            window: Window::default(),
        }
    }

    /// See [`Lexer::numbers`].
    pub fn numbers(&mut self) -> Option<Span> {
        if self.pending.is_empty() { self.lexer.numbers() } else { None }
    }

    pub fn next(&mut self) -> Parsed<Lexeme<'a>> {
        loop {
            let lexeme = self.unreplaced()?;
            let Token::Word(name) = lexeme.token else { return Ok(lexeme) };
            let found = self.macros.get(name).filter(|_| !self.replacing.contains(name));
            let Some(definition) = found.cloned() else { return Ok(lexeme) };
            if !self.replace(name, &definition, lexeme)? {
                return Ok(lexeme);
            }
        }
    }

    fn unreplaced(&mut self) -> Parsed<Lexeme<'a>> {
        loop {
            match self.pending.pop() {
                Some(Pending::Token(lexeme)) => return Ok(lexeme),
                Some(Pending::Release(name)) => drop(self.replacing.remove(name)),
                None => {
                    let lexeme = self.lexer.next()?;
                    match (lexeme.token, self.groups.last()) {
                        (Token::Sign("#" | "##"), _) => self.directive(lexeme.span)?,
                        (Token::End, Some(group)) => {
                            return Err(self.lexer.text.fault(group.span, "has no #endif"));
                        }
                        _ => return Ok(lexeme),
                    }
                }
            }
        }
    }

    fn count(&mut self, tokens: usize, used: Span) -> Parsed<()> {
        self.expanded += tokens;
        if self.expanded > MAX_EXPANDED {
            let what = format!("takes the macros past the limit of {MAX_EXPANDED} tokens");
            return Err(self.lexer.text.fault(used, what));
        }
        Ok(())
    }

    /// Puts a macro's replacement before the next token. Returns whether this is a use of it.
    fn replace(&mut self, name: &'a str, found: &Macro<'a>, mut used: Lexeme<'a>) -> Parsed<bool> {
        let mut arguments = Vec::new();
        if let Some(parameters) = &found.parameters {
            let next = self.unreplaced()?;
            if next.token != Token::Sign("(") {
                self.pending.push(Pending::Token(next));
                return Ok(false);
            }
            arguments = self.arguments(found, &mut used.span)?;
            if found.takes_rest_at(arguments.len()) {
                arguments.push(Vec::new());
            } else if parameters.is_empty() && arguments[0].is_empty() {
                arguments.remove(0);
            }
            let (wanted, given) = (parameters.len(), arguments.len());
            if wanted != given {
                let what = format!("gives {given} arguments to a macro that takes {wanted}");
                return Err(self.lexer.text.fault(used.span, what));
            }
            for argument in &mut arguments {
                *argument = self.replaced(argument, used)?;
            }
        }
        self.pending.push(Pending::Release(name));
        self.replacing.insert(name);
        let start = self.pending.len();
        self.count(found.length(), used.span)?;
        for lexeme in found.replacement(used, &arguments, self.lexer.text) {
            self.count(1, used.span)?;
            self.pending.push(Pending::Token(lexeme?));
        }
        self.pending[start..].reverse();
        Ok(true)
    }

    /// Takes a macro's arguments, and extends `used` to their closing parenthesis.
    fn arguments(&mut self, found: &Macro, used: &mut Span) -> Parsed<Vec<Vec<Lexeme<'a>>>> {
        let (mut arguments, mut argument, mut depth) = (Vec::new(), Vec::new(), 0);
        loop {
            let lexeme = self.unreplaced()?;
            self.count(1, *used)?;
            match lexeme.token {
                Token::End => return Err(self.lexer.text.fault(*used, "has no closing `)`")),
                Token::Sign(")") if depth == 0 => {
                    *used = used.to(lexeme.span);
                    arguments.push(argument);
                    return Ok(arguments);
                }
                Token::Sign(",") if depth == 0 && !found.takes_rest_at(arguments.len()) => {
                    arguments.push(std::mem::take(&mut argument));
                    continue;
                }
                Token::Sign("(") => depth += 1,
                Token::Sign(")") => depth -= 1,
                _ => {}
            }
            argument.push(lexeme);
        }
    }

    /// These tokens with their macros replaced, apart from all that follows them.
    fn replaced(&mut self, tokens: &[Lexeme<'a>], at: Lexeme<'a>) -> Parsed<Vec<Lexeme<'a>>> {
        if self.depth == MAX_NESTING {
            let what = format!("nests deeper than the limit of {MAX_NESTING}");
            return Err(self.lexer.text.fault(at.span, what));
        }
        self.pending.push(Pending::Token(Lexeme { token: Token::End, ..at }));
        self.pending.extend(tokens.iter().rev().copied().map(Pending::Token));
        self.depth += 1;
        let is_last = |next: &Parsed<Lexeme>| next.as_ref().is_ok_and(|it| it.token == Token::End);
        let replaced = std::iter::from_fn(|| Some(self.next()).filter(|it| !is_last(it))).collect();
        self.depth -= 1;
        replaced
    }

    /// The lower-case name and the other tokens of the directive whose `#` was just read.
    fn directive_line(&mut self) -> Parsed<(String, Option<Span>, Vec<Lexeme<'a>>)> {
        let Some(first) = self.lexer.next_on_line()? else { return Ok(Default::default()) };
        let name = self.lexer.text.at(first.span).to_lowercase();
        if name.starts_with("include") {
            self.lexer.skip_header_name();
        }
        let rest = self.lexer.rest_of_line()?;
        Ok((name, Some(rest.last().unwrap_or(&first).span), rest))
    }

    fn directive(&mut self, hash: Span) -> Parsed<()> {
        let (name, end, rest) = self.directive_line()?;
        let (text, span) = (self.lexer.text, hash.to(end.unwrap_or(hash)));
        let unknown = |why: String| text.error(span, why).help(Some(pragma::HELP.into()));
        match (name.as_str(), rest.first().map(|lexeme| lexeme.token)) {
            ("define", Some(Token::Word(name))) => {
                self.macros.insert(name, Macro::new(text, rest[0].span, &rest[1..])?.into());
            }
            ("undef", Some(Token::Word(name))) => drop(self.macros.remove(name)),
            ("define" | "undef", _) => return Err(text.fault(span, "names no macro")),
            ("if" | "ifdef" | "ifndef", _) => {
                let was_taken = self.test(&name, &rest, span)?;
                self.groups.push(Group { span, was_taken });
                if !was_taken {
                    self.skip_group()?;
                }
            }
            ("elif" | "else" | "endif", _) if self.groups.is_empty() => {
                return Err(text.fault(span, "has no #if"));
            }
            ("elif" | "else", _) => self.skip_group()?,
            ("endif", _) => drop(self.groups.pop()),
            ("error", _) => return Err(text.fault(span, "stops the script")),
            ("pragma", _) => {
                let word = |lexeme: &Lexeme| text.at(lexeme.span).to_lowercase();
                let words: Vec<String> = rest.iter().map(word).collect();
                let words: Vec<&str> = words.iter().map(String::as_str).collect();
                pragma::apply(&words, &mut self.window).map_err(unknown)?;
            }
            ("import" | "warning" | "line", _) => {}
            _ if name.starts_with("include") => {}
            _ => return Err(unknown("unknown directive".into())),
        }
        Ok(())
    }

    /// Passes over lines, up to the part of the innermost `#if` that is taken, or to its end.
    fn skip_group(&mut self) -> Parsed<()> {
        let mut depth = 0;
        loop {
            let first = self.lexer.next()?;
            if first.token == Token::End {
                return Ok(());
            } else if first.token != Token::Sign("#") {
                while self.lexer.next_on_line()?.is_some() {}
                continue;
            }
            let (name, end, rest) = self.directive_line()?;
            let is_open = self.groups.last().is_some_and(|group| !group.was_taken);
            let span = first.span.to(end.unwrap_or(first.span));
            match name.as_str() {
                "if" | "ifdef" | "ifndef" => depth += 1,
                "endif" if depth > 0 => depth -= 1,
                "endif" => {
                    self.groups.pop();
                    return Ok(());
                }
                "elif" | "else" if depth == 0 && is_open && self.test(&name, &rest, span)? => {
                    self.groups.last_mut().into_iter().for_each(|group| group.was_taken = true);
                    return Ok(());
                }
                _ => {}
            }
        }
    }

    fn is_defined(&self, name: &str) -> bool {
        let is_upper = !name.contains(|c: char| c.is_lowercase());
        self.macros.contains_key(name)
            || is_feature(name)
            || is_upper && Numeral::named(name).is_some()
    }

    fn test(&mut self, directive: &str, mut rest: &[Lexeme<'a>], span: Span) -> Parsed<bool> {
        use Token::{Sign, Word};
        let text = self.lexer.text;
        match (directive, rest.first().map(|lexeme| lexeme.token)) {
            ("else", _) => return Ok(true),
            ("ifdef", Some(Word(name))) => return Ok(self.is_defined(name)),
            ("ifndef", Some(Word(name))) => return Ok(!self.is_defined(name)),
            ("ifdef" | "ifndef", _) => return Err(text.fault(span, "names no macro")),
            _ => {}
        }
        let mut tokens = Vec::new();
        while let Some(first) = rest.first() {
            let ahead: Vec<Token> = rest.iter().take(4).map(|lexeme| lexeme.token).collect();
            let truth = |name: &str| Token::Number(if self.is_defined(name) { "1" } else { "0" });
            let (token, length) = match ahead[..] {
                [Word("defined"), Word(name), ..] => (truth(name), 2),
                [Word("defined"), Sign("("), Word(name), Sign(")")] => (truth(name), 4),
                _ => (first.token, 1),
            };
            tokens.push(Lexeme { token, ..*first });
            rest = &rest[length..];
        }
        let tokens = self.replaced(&tokens, Lexeme { token: Token::End, span, line: 0 })?;
        holds(&tokens).map_err(|why| text.fault(span, why))
    }
}
