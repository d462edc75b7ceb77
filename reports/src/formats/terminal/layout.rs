//! Lines of a terminal.

use crate::text::{clipped, grouped, one_line, wrapped};

pub(super) const COLUMNS: usize = 100;

/// Each is one line of the terminal, without its line end.
pub(super) type Lines = Vec<String>;

/// The text after `lead`, folded onto as many lines as it needs.
pub(super) fn folded(lead: &str, text: &str) -> Lines {
    wrapped(lead, &one_line(text), COLUMNS).lines().map(str::to_owned).collect()
}

/// The text after `lead`, cut short to fit one line.
pub(super) fn cut(lead: &str, text: &str) -> String {
    let line = format!("{lead}{}", one_line(text));
    if line.chars().count() > COLUMNS { clipped(&line, COLUMNS - 3) } else { line }
}

/// As many whole items as fit into `room` lines, and then a line that counts the others.
pub(super) fn fitted(items: impl ExactSizeIterator<Item = Lines>, room: usize) -> Lines {
    let (total, mut lines) = (items.len(), Vec::new());
    for (at, item) in items.enumerate() {
        let is_last = at + 1 == total;
        if lines.len() + item.len() + usize::from(!is_last) > room {
            lines.push(format!("  and {} more", grouped(total - at)));
            break;
        }
        lines.extend(item);
    }
    lines
}

/// A title over its lines; nothing if there are none.
pub(super) fn titled(title: &str, mut lines: Lines) -> Lines {
    if !lines.is_empty() {
        lines.insert(0, format!("{title}:"));
    }
    lines
}

/// Cells in columns. The lines are all of one length, so that a last column can follow.
pub(super) fn table<const N: usize>(rows: &[[String; N]]) -> Lines {
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0) + 2;
    let widths: [usize; N] = std::array::from_fn(width);
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}"));
        cells.collect()
    };
    rows.iter().map(line).collect()
}
