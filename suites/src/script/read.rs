//! From a file's bytes or text to a script.

use super::error::ScriptError;
use super::run::run;
use super::source::Text;
use super::steps::{Reading, Script};
use pixelproof_oracle::Profile;
use std::sync::Arc;

/// The size limit of a script file.
pub const MAX_SCRIPT_BYTES: usize = 16 << 20;

fn read_text(source: &str, profile: Option<&Arc<Profile>>) -> Result<Reading, ScriptError> {
    // A lone carriage return ends a line in files from old editors.
    const LINE_ENDS: [char; 3] = ['\r', '\u{2028}', '\u{2029}'];
    if source.is_ascii() && !source.contains('\r') {
        return run(Text(source), profile);
    }
    run(Text(&source.replace("\r\n", "\n").replace(LINE_ENDS, "\n")), profile)
}

/// Reads a file for a driver with this profile, or for the reference. The profile matters only
/// where the script uses what a query gives.
pub fn read_script(bytes: &[u8], profile: Option<&Arc<Profile>>) -> Result<Reading, ScriptError> {
    if bytes.len() > MAX_SCRIPT_BYTES {
        let message =
            format!("the script is larger than the limit of {} MiB", MAX_SCRIPT_BYTES >> 20);
        return Err(ScriptError::new("", 0..0, message));
    }
    read_text(&crate::text::decode_lazily(bytes), profile)
}

impl Script {
    /// Parses the contents of a file, in any common encoding.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ScriptError> {
        read_script(bytes, None).map(|reading| reading.script)
    }
}

impl std::str::FromStr for Script {
    type Err = ScriptError;

    fn from_str(source: &str) -> Result<Self, ScriptError> {
        read_text(source, None).map(|reading| reading.script)
    }
}
