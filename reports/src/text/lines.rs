//! Keeps text from a driver, a script or a file name as text.

/// The text with every character that could move the cursor, end the line or reorder it written
/// as an escape such as `\x1B`.
pub fn printable(text: &str) -> String {
    if is_plain_ascii(text) {
        return text.to_owned();
    }
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        let code = u32::from(character);
        match code {
            _ if character.is_control() => safe.push_str(&format!("\\x{code:02X}")),
            0x2028..=0x202E | 0x2066..=0x2069 | 0xFFFE | 0xFFFF => {
                safe.push_str(&format!("\\u{{{code:X}}}"))
            }
            _ => safe.push(character),
        }
    }
    safe
}

fn is_plain_ascii(text: &str) -> bool {
    // Without an early exit, the loop takes many bytes at a time.
    text.bytes().fold(true, |is_plain, byte| is_plain & matches!(byte, b' '..=b'~'))
}

/// [`printable`] for text of several lines, which keeps its line ends and tabs.
pub(crate) fn printable_lines(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for line in text.lines() {
        if is_plain_ascii(line) {
            safe.push_str(line);
        } else {
            safe.push_str(&line.split('\t').map(printable).collect::<Vec<_>>().join("\t"));
        }
        safe.push('\n');
    }
    safe
}

/// The first `limit` characters, and an ellipsis if there are more.
pub(crate) fn clipped(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// One printable line, of bounded length however long the text is.
pub(crate) fn one_line(text: &str) -> String {
    printable(&clipped(text, 400))
}

/// Breaks a line at spaces to fit `columns`. `lead` starts the first line and indents the rest.
pub(crate) fn wrapped(lead: &str, text: &str, columns: usize) -> String {
    let indent = lead.chars().count();
    let mut lines = lead.to_owned();
    let mut column = indent;
    for (at, word) in text.split(' ').enumerate() {
        let length = word.chars().count();
        if at > 0 && column + 1 + length > columns {
            lines.push('\n');
            lines.push_str(&" ".repeat(indent));
            column = indent;
        } else if at > 0 {
            lines.push(' ');
            column += 1;
        }
        lines.push_str(word);
        column += length;
    }
    lines
}

/// Such as "1, 2 and 3".
pub(crate) fn listed(items: impl Iterator<Item = impl ToString>) -> String {
    let items: Vec<String> = items.map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// [`listed`] for at most `most` items, such as "1, 2 and 5 more".
pub(crate) fn some_of(items: &[impl ToString], most: usize) -> String {
    let shown = if items.len() > most.saturating_add(1) { most } else { items.len() };
    let rest = (shown < items.len()).then(|| format!("{} more", items.len() - shown));
    listed(items[..shown].iter().map(ToString::to_string).chain(rest))
}
