//! A script's text, places in it, and errors about those places.

use super::error::ScriptError;

pub(super) type Parsed<T> = Result<T, ScriptError>;

/// A range of bytes of the text.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The span that holds both. A macro may put its arguments in any order.
    pub fn to(self, other: Self) -> Self {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Text<'a>(pub &'a str);

impl<'a> Text<'a> {
    pub fn at(self, span: Span) -> &'a str {
        &self.0[span.start..span.end]
    }

    pub fn error(self, span: Span, message: impl Into<String>) -> ScriptError {
        ScriptError::new(self.0, span.start..span.end, message)
    }

    /// The text of a span, cut to a length that a message can hold.
    pub fn quote(self, span: Span) -> String {
        let shown = self.at(span).chars().take(60).map(|c| if c == '\n' { ' ' } else { c });
        format!("`{}`", shown.collect::<String>())
    }

    /// An error that quotes the span, and goes on with `what`.
    pub fn fault(self, span: Span, what: impl AsRef<str>) -> ScriptError {
        self.error(span, format!("{} {}", self.quote(span), what.as_ref()))
    }
}

pub(super) fn did_you_mean<'a>(
    word: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    crate::text::closest(word, names).map(|name| format!("did you mean {name}?"))
}
