//! Keeps text from a driver, a script or a file name as text.

/// The text with every character that could move the cursor, end the line or reorder it written
/// as an escape such as `\x1B`.
pub fn printable(text: &str) -> String {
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
