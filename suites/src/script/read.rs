//! From a file's bytes or text to a script.

use super::error::ScriptError;
use super::parse;
use super::steps::Script;

/// The size limit of a script file.
pub const MAX_SCRIPT_BYTES: usize = 16 << 20;

impl Script {
    /// Parses the contents of a file, in any common encoding.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ScriptError> {
        if bytes.len() > MAX_SCRIPT_BYTES {
            let message =
                format!("the script is larger than the limit of {} MiB", MAX_SCRIPT_BYTES >> 20);
            return Err(ScriptError::new("", 0..0, message));
        }
        crate::text::decode(bytes).parse()
    }
}

impl std::str::FromStr for Script {
    type Err = ScriptError;

    fn from_str(source: &str) -> Result<Self, ScriptError> {
        // A lone carriage return ends a line in files from old editors.
        parse::script(&source.replace("\r\n", "\n").replace(['\r', '\u{2028}', '\u{2029}'], "\n"))
    }
}
