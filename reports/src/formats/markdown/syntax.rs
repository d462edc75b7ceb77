//! Markdown's constructs, each of which keeps what it is given as text.

use crate::text::{grouped, one_line, printable_lines};

/// With this and the limit on evidence, a report fits a GitHub comment's 65,536 characters.
pub(super) const MOST_FINDINGS: usize = 150;

/// Text within a line or a table's cell. It must not begin the line.
pub(super) fn prose(text: &str) -> String {
    let characters: Vec<char> = one_line(text).chars().collect();
    let is_word = |at: Option<usize>| {
        at.and_then(|at| characters.get(at)).is_some_and(char::is_ascii_alphanumeric)
    };
    let mut safe = String::new();
    for (at, character) in characters.iter().enumerate() {
        // An underscore inside a word is plain, and GL's names are full of them.
        let is_inner_underscore =
            *character == '_' && is_word(at.checked_sub(1)) && is_word(Some(at + 1));
        if "\\`*_[]<>|&~#$@{".contains(*character) && !is_inner_underscore {
            safe.push('\\');
        }
        safe.push(*character);
    }
    safe
}

/// A code span, in which a forge makes no link of an address and no mention of an `@name`.
pub(super) fn code(text: &str) -> String {
    // Renderers disagree about how a code span in a table escapes a pipe.
    if text.contains('|') || text.trim().is_empty() {
        return prose(text);
    }
    let text = one_line(text);
    match longest_backtick_run(&text) {
        0 => format!("`{text}`"),
        run => format!("{ticks} {text} {ticks}", ticks = "`".repeat(run + 1)),
    }
}

pub(super) fn code_block(language: &str, text: &str) -> String {
    let fence = "`".repeat(longest_backtick_run(text).max(2) + 1);
    format!("{fence}{language}\n{}{fence}", printable_lines(text))
}

fn longest_backtick_run(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

/// A table of cells that are Markdown already; nothing if it has no rows.
pub(super) fn table(headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows: String = rows.into_iter().map(|row| format!("\n| {} |", row.join(" | "))).collect();
    if rows.is_empty() {
        return rows;
    }
    format!("| {} |\n|{}{rows}", headings.join(" | "), "---|".repeat(headings.len()))
}

/// Says how many rows a table leaves out, if any.
pub(super) fn remainder(total: usize, shown: usize) -> String {
    match total.saturating_sub(shown) {
        0 => String::new(),
        more => format!("And {} more, which index.html shows.", grouped(more)),
    }
}

/// A heading over its blocks; nothing if they are all empty.
pub(super) fn section(title: &str, body: &[String]) -> String {
    let body = blocks(body);
    if body.is_empty() { body } else { format!("## {title}\n\n{body}") }
}

pub(super) fn blocks(blocks: &[String]) -> String {
    let blocks: Vec<&str> = blocks.iter().map(String::as_str).filter(|b| !b.is_empty()).collect();
    blocks.join("\n\n")
}
