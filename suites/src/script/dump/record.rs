//! One call of a dump, split into its parts: `12 @0 name(a = 1, b = {2, 3}) = 4 // fake`.

use crate::script::source::{Parsed, Span, Text};

#[derive(Default)]
pub struct Record<'a> {
    pub line: usize,
    pub is_numbered: bool,
    pub thread: &'a str,
    pub name: &'a str,
    /// The values, without the names that may stand before them.
    pub arguments: Vec<&'a str>,
    pub has_names: bool,
    pub returned: &'a str,
    /// apitrace added it, to record something that was no call.
    pub is_fake: bool,
}

impl<'a> Record<'a> {
    pub fn argument(&self, at: usize) -> &'a str {
        self.arguments.get(at).copied().unwrap_or_default()
    }
}

pub struct Records<'a> {
    text: Text<'a>,
    rest: &'a str,
    line: usize,
}

fn is_of_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == ':'
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}' | '\u{1A}')
}

/// The part of the dump that `piece` is.
pub fn span_of(text: Text, piece: &str) -> Span {
    let start = piece.as_ptr().addr() - text.0.as_ptr().addr();
    Span::new(start, start + piece.len())
}

impl<'a> Records<'a> {
    pub fn new(text: Text<'a>) -> Self {
        Self { text, rest: text.0, line: 1 }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.line += taken.bytes().filter(|byte| *byte == b'\n').count();
        self.rest = rest;
        taken
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()))
    }

    fn accept(&mut self, sign: &str) -> bool {
        self.take_while(|c| c != '\n' && is_blank(c));
        self.rest.starts_with(sign) && self.take(sign.len()) == sign
    }

    /// Takes a value, up to one of `ends` that is outside all brackets and strings. A string, such
    /// as a shader, may run over many lines.
    fn value(&mut self, ends: &[u8]) -> &'a str {
        let (bytes, mut at, mut depth, mut is_quoted) = (self.rest.as_bytes(), 0, 0_usize, false);
        while let Some(byte) = bytes.get(at) {
            match byte {
                b'"' => is_quoted = !is_quoted,
                b'\\' if is_quoted && matches!(bytes.get(at + 1), Some(b'"' | b'\\')) => at += 1,
                _ if is_quoted => {}
                _ if depth == 0 && ends.contains(byte) => break,
                b'(' | b'{' => depth += 1,
                b')' | b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            at += 1;
        }
        self.take(at).trim_matches(is_blank)
    }

    /// Passes over blank lines, comments, backtraces and apitrace's own messages.
    fn skip_remarks(&mut self) {
        loop {
            self.take_while(is_blank);
            if self.rest.starts_with("Backtrace:") {
                // Its frames are on the lines up to the next call.
                let is_call = |line: &&str| Records::new(Text(line)).head().is_some();
                let frames = self.rest.split_inclusive('\n').take_while(|line| !is_call(line));
                self.take(frames.map(str::len).sum());
            } else if ["//", "apitrace:", "warning:"].iter().any(|it| self.rest.starts_with(it)) {
                self.take_while(|c| c != '\n');
            } else {
                return;
            }
        }
    }

    /// All up to the opening parenthesis.
    fn head(&mut self) -> Option<Record<'a>> {
        let mut record = Record { line: self.line, ..Record::default() };
        record.is_numbered = !self.take_while(|c| c.is_ascii_digit()).is_empty();
        if self.accept("@") {
            record.thread = self.take_while(is_of_name);
        }
        self.accept("");
        record.name = self.take_while(is_of_name);
        (record.name.starts_with(char::is_alphabetic) && self.accept("(")).then_some(record)
    }

    /// Reads the next call into `record`, whose memory it reuses. Returns whether there is one.
    pub fn read(&mut self, record: &mut Record<'a>) -> Parsed<bool> {
        self.skip_remarks();
        if self.rest.is_empty() {
            return Ok(false);
        }
        let (text, start) = (self.text, self.rest);
        let fault = |message: &str| {
            text.error(span_of(text, start.lines().next().unwrap_or(start)), message)
        };
        let head =
            self.head().ok_or_else(|| fault("expected a call, as apitrace dump prints it"))?;
        *record = Record { arguments: std::mem::take(&mut record.arguments), ..head };
        record.arguments.clear();
        while !self.accept(")") {
            if !record.arguments.is_empty() && !self.accept(",") || self.rest.is_empty() {
                let help = "the dump may have been cut short".into();
                return Err(fault("this call is never closed").help(Some(help)));
            }
            let argument = self.value(b",)");
            let value = argument.trim_start_matches(is_of_name).trim_start_matches(is_blank);
            record.has_names |= value.starts_with('=');
            record.arguments.push(value.strip_prefix('=').map_or(argument, str::trim_start));
        }
        if self.accept("=") {
            record.returned = self.value(b"\n/");
        }
        if self.accept("//") {
            record.is_fake = self.take_while(|c| c != '\n').contains("fake");
        }
        if !self.rest.is_empty() && !self.accept("\n") {
            return Err(fault("expected the line to end after the call, as it does in a dump"));
        }
        Ok(true)
    }
}
