//! Text as C source, whatever it holds.

pub(super) const LINE_WIDTH: usize = 96;

/// Text that cannot end its comment, start another, or form a trigraph.
pub(super) fn comment(text: &str) -> String {
    let plain = |c: char| match c {
        ' '..='~' => c.to_string(),
        _ => c.escape_unicode().to_string(),
    };
    let text: String = text.chars().map(plain).collect();
    text.replace("*/", "* /").replace("/*", "/ *").replace("??", "? ?")
}

/// A string literal. An octal escape, unlike a hexadecimal one, cannot run into what follows.
pub(super) fn literal(text: &str) -> String {
    let byte = |byte: u8| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(byte).collect::<String>())
}

/// `items` joined by spaces, in lines that start with `indent`.
pub(super) fn wrapped<'a>(items: impl IntoIterator<Item = &'a str>, indent: &str) -> String {
    let mut lines = vec![indent.to_owned()];
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() == indent.len() => line.push_str(item),
            Some(line) if line.len() + item.len() < LINE_WIDTH => line.extend([" ", item]),
            _ => lines.push(format!("{indent}{item}")),
        }
    }
    lines.join("\n")
}

/// The identifiers and numbers in a source, and the words of its comments and strings.
pub(super) fn words(source: &str) -> impl Iterator<Item = &str> {
    source.split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
}
