//! Cuts a baseline into fields, whichever separator and quotes a spreadsheet gave them.
//!
//! A CSV library takes one separator and one quote, and no comment after a field.

const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];
const QUOTES: [(char, char); 4] =
    [('"', '"'), ('\'', '\''), ('\u{201C}', '\u{201D}'), ('\u{2018}', '\u{2019}')];

/// A line, or several if a remark in quotes goes on past its end.
pub(super) struct Record<'a> {
    /// Its first line, from 1.
    pub line: usize,
    pub text: &'a str,
    /// Those that are not empty.
    pub fields: Vec<String>,
    /// What follows a `#` outside quotes.
    pub comment: Option<&'a str>,
}

/// The records of a text whose lines end in `\n`.
pub(super) fn records(mut text: &str) -> impl Iterator<Item = Record<'_>> {
    let mut line = 1;
    std::iter::from_fn(move || {
        if text.is_empty() {
            return None;
        }
        let (mut fields, after) = fields_at(text);
        let (tail, rest) = after.split_once('\n').unwrap_or((after, ""));
        let own = &text[..text.len() - after.len() + tail.len()];
        // A spreadsheet that expected another separator has each line in one cell.
        if let [cell] = &fields[..] {
            fields = fields_at(cell).0;
        }
        let record = Record { line, text: own, fields, comment: tail.strip_prefix('#') };
        line += 1 + own.matches('\n').count();
        text = rest;
        Some(record)
    })
}

/// The fields of the record that starts the text, and what follows the last of them.
fn fields_at(mut text: &str) -> (Vec<String>, &str) {
    let mut fields = Vec::new();
    loop {
        text = text.trim_start_matches(is_padding);
        let may_span_lines = fields.len() >= 2;
        let (field, rest) = quoted_field(text, may_span_lines).unwrap_or_else(|| bare_field(text));
        fields.extend(Some(field).filter(|field| !field.is_empty()));
        match rest.strip_prefix(SEPARATORS) {
            Some(rest) => text = rest,
            None => return (fields, rest),
        }
    }
}

fn ends_field(character: char) -> bool {
    SEPARATORS.contains(&character) || matches!(character, '#' | '\n')
}

fn is_padding(character: char) -> bool {
    !ends_field(character)
        && (character.is_whitespace() || "\u{FEFF}\u{200B}\u{1A}".contains(character))
}

fn bare_field(text: &str) -> (String, &str) {
    let (field, rest) = text.split_at(text.find(ends_field).unwrap_or(text.len()));
    let is_quote = |c| QUOTES.iter().any(|(open, close)| c == *open || c == *close);
    (field.trim_matches(|c| is_padding(c) || is_quote(c)).to_owned(), rest)
}

/// Nothing unless the quote is closed at the field's end: a stray one must not swallow cases.
fn quoted_field(text: &str, may_span_lines: bool) -> Option<(String, &str)> {
    let (mut rest, open, close) =
        QUOTES.iter().find_map(|&(open, close)| Some((text.strip_prefix(open)?, open, close)))?;
    let may_span_lines = may_span_lines && open == '"';
    let mut field = String::new();
    loop {
        let end = rest.find(|c| c == close || c == open || c == '\n' && !may_span_lines)?;
        field.push_str(&rest[..end]);
        rest = rest[end..].strip_prefix(close)?;
        match rest.strip_prefix(close) {
            Some(after_doubled) => rest = after_doubled,
            None => break,
        }
        field.push(close);
    }
    let rest = rest.trim_start_matches(is_padding);
    (rest.is_empty() || rest.starts_with(ends_field))
        .then(|| (field.trim_matches(is_padding).to_owned(), rest))
}
