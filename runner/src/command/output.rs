//! What the command prints, and its exit codes.

use pixelproof_reports::internal::printable;
use std::io::Write;

pub(super) const UNEXPECTED: u8 = 1;
pub(super) const COULD_NOT_RUN: u8 = 2;

/// Prints a line. A reader that has left, as `head` does, is no reason to fail.
pub(super) fn say(text: impl std::fmt::Display) {
    writeln!(std::io::stdout(), "{}", text.to_string().trim_end_matches('\n')).ok();
}

/// Prints text to standard error, line by line, with whatever a driver or a file put in it made safe.
pub(super) fn complain(text: &str) {
    text.lines().for_each(|line| drop(writeln!(std::io::stderr(), "{}", printable(line))));
}
