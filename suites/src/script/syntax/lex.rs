//! Splits a script into tokens, as C does, passing over what editors and web pages add.

use crate::script::source::{Parsed, Span, Text};

const LONG_SIGNS: [&str; 25] = [
    "<<=", ">>=", "...", "=>", "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||",
    "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "##", "::",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Word(&'a str),
    Number(&'a str),
    /// What stands between double quotes.
    String(&'a str),
    /// What stands between single quotes.
    Character(&'a str),
    Sign(&'a str),
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Lexeme<'a> {
    pub token: Token<'a>,
    pub span: Span,
    pub line: usize,
}

pub struct Lexer<'a> {
    pub text: Text<'a>,
    position: usize,
    line: usize,
}

fn is_blank(c: char) -> bool {
    // Also a stray byte-order mark, zero-width characters, and the end-of-file mark of DOS.
    c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{1A}')
}

fn number_length(bytes: &[u8]) -> usize {
    let exponent = if matches!(bytes, [b'0', b'x' | b'X', ..]) { b'p' } else { b'e' };
    let belongs = |at: usize| match bytes[at] {
        b'+' | b'-' => bytes[at - 1].to_ascii_lowercase() == exponent,
        byte => byte.is_ascii_alphanumeric() || byte == b'.',
    };
    (1..bytes.len()).find(|at| !belongs(*at)).unwrap_or(bytes.len())
}

/// The length of the quoted text that `bytes` begins with, if it ends on its line.
fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' => at += 2,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// The bytes that quoted text stands for, unless it has an escape that C lacks.
pub fn unescaped(quoted: &str) -> Option<Vec<u8>> {
    let (mut bytes, mut rest) = (Vec::new(), quoted);
    while let Some((plain, escape)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        let (digits, radix, most) = match escape.strip_prefix('x') {
            Some(digits) => (digits, 16, usize::MAX),
            None => (escape, 8, 3),
        };
        let count = digits.chars().take(most).take_while(|c| c.is_digit(radix)).count();
        if count > 0 {
            bytes.push(u8::from_str_radix(&digits[..count], radix).ok()?);
            rest = &digits[count..];
            continue;
        }
        if !escape.starts_with('\n') {
            let at = "abefnrtv\\'\"?".find(escape.chars().next()?)?;
            bytes.push(b"\x07\x08\x1B\x0C\n\r\t\x0B\\'\"?"[at]);
        }
        rest = &escape[1..];
    }
    bytes.extend(rest.bytes());
    Some(bytes)
}

impl<'a> Lexer<'a> {
    pub fn new(text: Text<'a>) -> Self {
        Self { text, position: 0, line: 1 }
    }

    fn rest(&self) -> &'a str {
        &self.text.0[self.position..]
    }

    fn pass(&mut self, length: usize) {
        self.line += self.rest().as_bytes()[..length].iter().filter(|byte| **byte == b'\n').count();
        self.position += length;
    }

    /// Moves on to the next token, or with `within_line` no further than the line's end.
    fn skip_blanks(&mut self, within_line: bool) -> Parsed<()> {
        let mut rest = self.rest();
        loop {
            rest = rest.trim_start_matches(|c| is_blank(c) && !(within_line && c == '\n'));
            rest = match rest.as_bytes() {
                [b'/', b'/', ..] => rest.find('\n').map_or("", |end| &rest[end..]),
                [b'/', b'*', ..] => {
                    let start = self.text.0.len() - rest.len();
                    let opening = Span::new(start, start + 2);
                    let unclosed = || self.text.error(opening, "this comment is never closed");
                    rest[2..].split_once("*/").ok_or_else(unclosed)?.1
                }
                [b'\\', ..] => match rest[1..].trim_start_matches([' ', '\t']).strip_prefix('\n') {
                    Some(continued) => continued,
                    None => break,
                },
                _ => break,
            }
        }
        self.pass(self.rest().len() - rest.len());
        Ok(())
    }

    pub fn next(&mut self) -> Parsed<Lexeme<'a>> {
        self.skip_blanks(false)?;
        let rest = self.rest();
        let (token, length) = match (rest.chars().next(), rest.as_bytes().get(1)) {
            (None, _) => (Token::End, 0),
            (Some('(' | ')' | '{' | '}' | ',' | ';'), _) => (Token::Sign(&rest[..1]), 1),
            (Some('0'..='9'), _) | (Some('.'), Some(b'0'..=b'9')) => {
                let length = number_length(rest.as_bytes());
                (Token::Number(&rest[..length]), length)
            }
            (Some(c), _) if c.is_alphabetic() || c == '_' => {
                let end = rest.find(|c: char| !c.is_alphanumeric() && c != '_');
                let length = end.unwrap_or(rest.len());
                (Token::Word(&rest[..length]), length)
            }
            (Some(quote @ ('"' | '\'')), _) => match quoted_length(rest.as_bytes()) {
                Some(length) if quote == '"' => (Token::String(&rest[1..length - 1]), length),
                Some(length) => (Token::Character(&rest[1..length - 1]), length),
                // All of the line, so that it is not searched again from each later quote.
                None => (Token::Sign(&rest[..1]), rest.find('\n').unwrap_or(rest.len())),
            },
            // Word processors turn a hyphen into a minus sign or a dash.
            (Some(c @ ('\u{2212}' | '\u{2010}'..='\u{2013}')), _) => {
                (Token::Sign("-"), c.len_utf8())
            }
            (Some(c), _) => {
                let long = LONG_SIGNS.iter().find(|sign| rest.starts_with(**sign));
                let length = long.map_or(c.len_utf8(), |sign| sign.len());
                (Token::Sign(&rest[..length]), length)
            }
        };
        let span = Span::new(self.position, self.position + length);
        let lexeme = Lexeme { token, span, line: self.line };
        self.pass(length);
        Ok(lexeme)
    }

    /// The next token of a directive.
    pub fn next_on_line(&mut self) -> Parsed<Option<Lexeme<'a>>> {
        self.skip_blanks(true)?;
        let is_over = self.rest().is_empty() || self.rest().starts_with('\n');
        if is_over { Ok(None) } else { self.next().map(Some) }
    }

    pub fn rest_of_line(&mut self) -> Parsed<Vec<Lexeme<'a>>> {
        std::iter::from_fn(|| self.next_on_line().transpose()).collect()
    }

    /// Passes over the `<name>` of an `#include`, which is not made of tokens.
    pub fn skip_header_name(&mut self) {
        let line = self.rest().split('\n').next().unwrap_or_default();
        if line.trim_start().starts_with('<') {
            self.pass(line.find('>').unwrap_or(0));
        }
    }

    /// Takes the bare numbers that come next in a list, each with its comma. They are most of a
    /// printed script, and cost far less as one span than as tokens and a tree.
    pub fn numbers(&mut self) -> Option<Span> {
        let all = self.rest().as_bytes();
        let mut taken = 0;
        loop {
            let item = all[taken..].trim_ascii_start();
            let digits = item.strip_prefix(b"-").unwrap_or(item);
            if !digits.first().is_some_and(u8::is_ascii_digit) {
                break;
            }
            match digits[number_length(digits)..].trim_ascii_start() {
                [b',', after @ ..] => taken = all.len() - after.len(),
                after @ [b'}', ..] => taken = all.len() - after.len(),
                _ => break,
            }
        }
        let span = Span::new(self.position, self.position + taken);
        self.pass(taken);
        (taken > 0).then_some(span)
    }
}
