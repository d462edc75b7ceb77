//! What is wrong with a script, and where.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use std::fmt;
use std::ops::Range;

/// How much of a long line is shown on each side of the fault, in bytes.
const CONTEXT: usize = 60;

/// A script that cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScriptError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    message: String,
    help: Option<String>,
    line: usize,
    excerpt: String,
    marked: Range<usize>,
}

/// Text that is safe to show: nothing in it moves the cursor or reorders the line.
pub(super) fn printable(text: &str) -> String {
    let hidden =
        |c: char| c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| {
            if c == '\t' {
                ' '
            } else if hidden(c) {
                char::REPLACEMENT_CHARACTER
            } else {
                c
            }
        })
        .collect()
}

impl ScriptError {
    pub(crate) fn new(source: &str, span: Range<usize>, message: impl Into<String>) -> Self {
        let before = source[..span.start].rsplit('\n').next().unwrap_or_default();
        let rest = source[span.start..].split('\n').next().unwrap_or_default();
        let boundary = |text: &str, at: usize| {
            (at..text.len()).find(|at| text.is_char_boundary(*at)).unwrap_or(text.len())
        };
        let (marked, after) = rest.split_at(boundary(rest, span.len().min(CONTEXT)));
        let before = printable(&before[boundary(before, before.len().saturating_sub(CONTEXT))..]);
        let (marked, after) = (printable(marked), printable(&after[..boundary(after, CONTEXT)]));
        Self(Box::new(Details {
            message: printable(&message.into()),
            help: None,
            line: source[..span.start].matches('\n').count() + 1,
            marked: before.len()..before.len() + marked.len(),
            excerpt: before + &marked + &after,
        }))
    }

    pub(crate) fn help(mut self, help: Option<String>) -> Self {
        self.0.help = help;
        self
    }

    /// The line of the fault, from 1.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The message, with the file's name and the faulty line.
    pub fn render(&self, file: &str) -> String {
        let Details { message, help, line, excerpt, marked } = &*self.0;
        let title = format!("{}:{line}: {message}", printable(file));
        let snippet = Snippet::source(excerpt)
            .line_start(*line)
            .annotation(AnnotationKind::Primary.span(marked.clone()));
        let report = Level::ERROR
            .primary_title(title)
            .elements((!excerpt.is_empty()).then_some(snippet))
            .elements(help.iter().map(|help| Level::HELP.message(help)));
        Renderer::plain().render(&[report])
    }
}

impl fmt::Display for ScriptError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "line {}: {}", self.0.line, self.0.message)?;
        self.0.help.iter().try_for_each(|help| write!(out, " ({help})"))
    }
}

impl std::error::Error for ScriptError {}
