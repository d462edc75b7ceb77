//! One mismatch as plain text.

use super::overview::find_rule;
use crate::results::{Cell, Detail, Rows, RuleInfo};
use crate::text::{clipped, one_line, printable, printable_lines, wrapped};

const MOST_CELLS: usize = 64;
const MOST_SOURCES: usize = 8;
const MOST_STDERR_CHARACTERS: usize = 4000;
/// What is left of a terminal's line beside the labels.
const ROW_COLUMNS: usize = 86;

/// One mismatch for the terminal: indented lines, each with its line end.
pub fn detail_text(detail: &Detail, rules: &[RuleInfo]) -> String {
    let mut lines = detail.mismatch_lines();
    lines.push(labelled("rule", &detail.rule));
    if let Some(rule) = find_rule(rules, &detail.rule) {
        lines.push(labelled("", &rule.statement));
        lines.extend(rule.sources.iter().take(MOST_SOURCES).map(|text| labelled("source", text)));
    }
    lines.extend(detail.stderr_lines());
    lines.iter().flat_map(|text| text.lines()).map(|line| format!("    {line}\n")).collect()
}

fn labelled(label: &str, text: &str) -> String {
    wrapped(&format!("{label:10}"), &one_line(text), 96)
}

impl Detail {
    /// The call, and how its answer differs from the permitted one.
    pub(crate) fn mismatch_lines(&self) -> Vec<String> {
        let label = self.line.map_or("call".into(), |line| format!("line {line} "));
        let fields = [
            (label.as_str(), &self.call),
            ("at", &self.place),
            ("expected", &self.expected),
            ("observed", &self.observed),
        ];
        let fields = fields.into_iter().filter(|(_, text)| !text.is_empty());
        let rows = self.rows.iter().flat_map(Rows::aligned);
        fields.map(|(label, text)| labelled(label, text)).chain(rows).collect()
    }

    pub(crate) fn stderr_lines(&self) -> Vec<String> {
        let stderr = clipped(self.stderr.as_deref().unwrap_or_default(), MOST_STDERR_CHARACTERS);
        let labels = std::iter::once("stderr").chain(std::iter::repeat(""));
        let stderr = printable_lines(&stderr);
        labels.zip(stderr.lines()).map(|(label, line)| format!("{label:10}| {line}")).collect()
    }

    /// Such as "pixel (2, 0): expected 1, observed 0".
    pub(crate) fn contrast(&self) -> String {
        let [place, expected, observed] =
            [&self.place, &self.expected, &self.observed].map(|text| printable(&clipped(text, 90)));
        let colon = if place.is_empty() { "" } else { ": " };
        format!("{place}{colon}expected {expected}, observed {observed}")
    }
}

impl Rows {
    /// Each cell that is shown, with its position among the output's elements.
    pub(crate) fn numbered(&self) -> impl Iterator<Item = (usize, &Cell)> {
        let cells = self.cells.iter().take(MOST_CELLS).enumerate();
        cells.map(|(at, cell)| (self.first.saturating_add(at), cell))
    }

    /// Positions, expected, observed and marks in columns, in as many blocks as the width needs.
    fn aligned(&self) -> Vec<String> {
        let mut blocks: Vec<[String; 4]> = Vec::new();
        let mut used = 0;
        for (position, cell) in self.numbered() {
            let [expected, observed] =
                [&cell.expected, &cell.observed].map(|text| printable(&clipped(text, 60)));
            let position = format!("[{position}]");
            let width = position.len().max(expected.chars().count()).max(observed.chars().count());
            let mark = if cell.wrong { "^".repeat(width) } else { String::new() };
            if blocks.is_empty() || used + width > ROW_COLUMNS {
                blocks.push(["element", "expected", "observed", ""].map(|l| format!("{l:10}")));
                used = 0;
            }
            let block = blocks.last_mut().into_iter().flatten();
            for (row, text) in block.zip([position, expected, observed, mark]) {
                row.push_str(&format!("{text:>width$}  "));
            }
            used += width + 2;
        }
        let rows = blocks.iter().flatten().map(|row| row.trim_end().to_owned());
        rows.filter(|row| !row.is_empty()).collect()
    }
}
