//! File names made from names that cannot be trusted.

const LONGEST: usize = 200;

/// The name itself if it is a safe file name on every system. Otherwise its harmless characters
/// and a hash, which keeps two such names apart.
pub(crate) fn file_stem(name: &str) -> String {
    let is_plain = |c: char| matches!(c, 'a'..='z' | '0'..='9' | '_');
    let is_safe = name.len() <= LONGEST
        && name.starts_with(is_plain)
        && name.ends_with(is_plain)
        && name.chars().all(|c| is_plain(c) || c == '.')
        && !is_windows_device(name);
    if is_safe {
        return name.to_owned();
    }
    let harmless: String =
        name.chars().take(60).map(|c| if is_plain(c) { c } else { '_' }).collect();
    format!("{harmless}_{:016x}", fnv1a(name))
}

fn is_windows_device(name: &str) -> bool {
    let first = name.split('.').next().unwrap_or_default();
    matches!(first, "con" | "prn" | "aux" | "nul")
        || matches!(
            first.as_bytes(),
            [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9']
        )
}

/// Unlike the standard library's hash, this is the same in every release.
fn fnv1a(text: &str) -> u64 {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    text.bytes().fold(0xCBF2_9CE4_8422_2325, step)
}
