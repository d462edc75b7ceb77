//! Why results could not be saved or loaded.

use crate::results::FORMAT;
use crate::text::printable;
use std::path::{Path, PathBuf};
use std::{fmt, io};

/// Results could not be saved or loaded. The message names the file and the cause.
#[derive(Debug, thiserror::Error)]
pub struct StoreError {
    path: Option<PathBuf>,
    cause: Cause,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("was not found; expected a folder that `--out` named, or its results.json")]
    Missing,
    #[error("cannot be read: {0}")]
    Unreadable(io::Error),
    #[error("cannot be written: {0}")]
    Unwritable(io::Error),
    #[error("is left from an earlier run and cannot be removed: {0}")]
    Unremovable(io::Error),
    #[error(
        "was not written by pixelproof, and would be overwritten; move it, or choose another --out"
    )]
    Foreign,
    #[error(
        "is an input of this command, and would be overwritten; copy it elsewhere, or choose \
         another --out"
    )]
    Input,
    #[error("is not a folder; move it, or choose another --out")]
    NotAFolder,
    #[error("is truncated: it ends before the results do")]
    Truncated,
    #[error("does not hold pixelproof results: {0}")]
    NotResults(String),
    #[error("is damaged: {0}")]
    Damaged(String),
    #[error("has format {0}, but this pixelproof reads up to format {FORMAT}; use a newer one")]
    NewerFormat(u64),
}

impl Cause {
    pub fn at(self, path: &Path) -> StoreError {
        StoreError { path: Some(path.to_owned()), cause: self }
    }

    pub fn in_memory(self) -> StoreError {
        StoreError { path: None, cause: self }
    }
}

impl fmt::Display for StoreError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let file = self.path.as_deref().map_or("the file".into(), Path::to_string_lossy);
        out.write_str(&printable(&format!("{file} {}", self.cause)))
    }
}
