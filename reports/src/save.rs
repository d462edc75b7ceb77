//! Writes a results folder.

use crate::load::without_bom;
use crate::matrix::Matrix;
use crate::render::{RESULTS_JSON, render_each};
use crate::reproducer::{c_path, script_path};
use crate::results::Results;
use crate::store_error::{Cause, StoreError};
use crate::{html, markdown};
use serde::Deserialize;
use serde::de::IgnoredAny;
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

/// Writes every report into `dir`, and removes the reproducers of an earlier run's findings.
pub fn save(results: &Results, dir: &Path) -> Result<(), StoreError> {
    let mut stale = earlier_reproducers(dir).unwrap_or_default();
    render_each(results, |path, contents| {
        stale.remove(path);
        write_whole(&dir.join(path), &contents)
    })?;
    stale.iter().try_for_each(|path| remove_if_present(&dir.join(path)))
}

/// Writes the matrix of findings against drivers into `dir`, and each driver's reports below it.
pub fn save_comparison(runs: &[Results], dir: &Path) -> Result<(), StoreError> {
    let matrix = Matrix::new(runs);
    for column in &matrix.columns {
        save(column.overview.results, &dir.join(&column.folder))?;
    }
    write_whole(&dir.join("report.md"), &markdown::comparison(&matrix))?;
    write_whole(&dir.join("index.html"), &html::comparison(&matrix))
}

/// The reproducers that the folder's `results.json` names. Any other file is the user's.
fn earlier_reproducers(dir: &Path) -> Option<BTreeSet<String>> {
    #[derive(Deserialize)]
    struct Earlier {
        findings: Vec<EarlierFinding>,
    }
    #[derive(Deserialize)]
    struct EarlierFinding {
        name: String,
        c_program: Option<IgnoredAny>,
    }

    let bytes = fs::read(dir.join(RESULTS_JSON)).ok()?;
    let earlier: Earlier = serde_json::from_slice(without_bom(&bytes)).ok()?;
    let paths = earlier.findings.iter().flat_map(|finding| {
        [Some(script_path(&finding.name)), finding.c_program.map(|_| c_path(&finding.name))]
    });
    Some(paths.flatten().collect())
}

fn remove_if_present(path: &Path) -> Result<(), StoreError> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != ErrorKind::NotFound => {
            Err(Cause::Unremovable(error).at(path))
        }
        _ => Ok(()),
    }
}

/// A reader sees the old file or the new one, never a part, even if the process is killed.
fn write_whole(path: &Path, contents: &str) -> Result<(), StoreError> {
    let dir = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(dir).map_err(|error| Cause::Unwritable(error).at(dir))?;
    let write = || -> io::Result<()> {
        // tempfile's own files are private to their owner, which a report should not be.
        let mut file = tempfile::Builder::new().make_in(dir, |path| File::create_new(path))?;
        file.as_file_mut().write_all(contents.as_bytes())?;
        file.persist(path)?;
        Ok(())
    };
    write().map_err(|error| Cause::Unwritable(error).at(path))
}
