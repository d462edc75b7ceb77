//! Splits a script into tokens, as C does, passing over what editors and web pages add.

use super::error::ScriptError;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Word(&'a str),
    Number(&'a str),
    /// A line that starts with `#`, without that sign.
    Directive(&'a str),
    Arrow,
    Sign(char),
    End,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    pub source: &'a str,
    pub token: Token<'a>,
    /// Where `token` stands, and on which line.
    pub span: Range<usize>,
    pub line: usize,
    /// The end of the token before it.
    pub previous_end: usize,
}

fn is_blank(c: char) -> bool {
    // Also a stray byte-order mark, zero-width characters, and the end-of-file mark of DOS.
    c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{1A}')
}

fn number_length(text: &str) -> usize {
    let hex = text.starts_with("0x") || text.starts_with("0X");
    let exponent = if hex { b'p' } else { b'e' };
    let bytes = text.as_bytes();
    let belongs = |at: usize| match bytes[at] {
        b'+' | b'-' => bytes[at - 1].to_ascii_lowercase() == exponent,
        byte => byte.is_ascii_alphanumeric() || byte == b'.',
    };
    (1..bytes.len()).find(|at| !belongs(*at)).unwrap_or(bytes.len())
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Result<Self, ScriptError> {
        let mut lexer = Self { source, token: Token::End, span: 0..0, line: 1, previous_end: 0 };
        lexer.advance()?;
        Ok(lexer)
    }

    fn skip_blanks(&self) -> Result<&'a str, ScriptError> {
        let mut rest = &self.source[self.span.end..];
        loop {
            rest = rest.trim_start_matches(is_blank);
            if rest.starts_with("//") {
                rest = rest.find('\n').map_or("", |end| &rest[end..]);
            } else if let Some(comment) = rest.strip_prefix("/*") {
                let start = self.source.len() - rest.len();
                let unclosed = || {
                    ScriptError::new(self.source, start..start + 2, "this comment is never closed")
                };
                rest = &comment[comment.find("*/").ok_or_else(unclosed)? + 2..];
            } else if let Some(continued) = rest.strip_prefix("\\\n") {
                rest = continued;
            } else {
                return Ok(rest);
            }
        }
    }

    pub fn advance(&mut self) -> Result<(), ScriptError> {
        let rest = self.skip_blanks()?;
        let start = self.source.len() - rest.len();
        let up_to = |end: fn(char) -> bool| rest.find(end).unwrap_or(rest.len());
        let (token, length) = match (rest.chars().next(), rest.as_bytes().get(1)) {
            (None, _) => (Token::End, 0),
            (Some('0'..='9'), _) | (Some('.'), Some(b'0'..=b'9')) => {
                let length = number_length(rest);
                (Token::Number(&rest[..length]), length)
            }
            (Some(c), _) if c.is_alphabetic() || c == '_' => {
                let length = up_to(|c| !c.is_alphanumeric() && c != '_');
                (Token::Word(&rest[..length]), length)
            }
            (Some('#'), _) => {
                let length = up_to(|c| c == '\n');
                (Token::Directive(&rest[1..length]), length)
            }
            (Some('='), Some(b'>')) => (Token::Arrow, 2),
            // Word processors turn a hyphen into a minus sign or a dash.
            (Some(c @ ('\u{2212}' | '\u{2010}'..='\u{2013}')), _) => {
                (Token::Sign('-'), c.len_utf8())
            }
            (Some(c), _) => (Token::Sign(c), c.len_utf8()),
        };
        self.line +=
            self.source[self.span.start..start].bytes().filter(|byte| *byte == b'\n').count();
        (self.previous_end, self.token, self.span) = (self.span.end, token, start..start + length);
        Ok(())
    }
}
