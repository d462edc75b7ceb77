//! What the command prints, and its exit codes.

use pixelproof_reports::internal::printable;
use std::io::{self, ErrorKind, Write};
use std::sync::OnceLock;

pub(super) const UNEXPECTED: u8 = 1;
pub(super) const COULD_NOT_RUN: u8 = 2;

static WRITE_ERROR: OnceLock<io::Error> = OnceLock::new();

/// Notes the result of a write to standard output. A reader that has left, as `head` does, is no
/// reason to fail; a full disk is, but only once the reports have been saved.
pub(super) fn note_write(result: io::Result<()>) {
    if let Err(error) = result.and_then(|()| io::stdout().flush())
        && error.kind() != ErrorKind::BrokenPipe
    {
        WRITE_ERROR.get_or_init(|| error);
    }
}

/// Why some of what was said has been lost, if any has.
pub(super) fn write_error() -> Option<&'static io::Error> {
    WRITE_ERROR.get()
}

/// Prints a line.
pub(super) fn say(text: impl std::fmt::Display) {
    note_write(writeln!(io::stdout(), "{}", text.to_string().trim_end_matches('\n')));
}

/// Prints text to standard error, line by line, with whatever a driver or a file put in it made safe.
pub(super) fn complain(text: &str) {
    text.lines().for_each(|line| drop(writeln!(io::stderr(), "{}", printable(line))));
}

/// The arguments, or the exit code once help or a usage error has been printed.
pub(super) fn parsed<T>(arguments: Result<T, clap::Error>) -> Result<T, u8> {
    arguments.map_err(|error| match error.use_stderr() {
        true => {
            error.print().ok();
            COULD_NOT_RUN
        }
        false => {
            note_write(error.print());
            0
        }
    })
}
