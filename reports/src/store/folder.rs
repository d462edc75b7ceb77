//! Writes a results folder, and loses nothing that is the user's.

use super::error::{Cause, StoreError};
use super::load::load;
use super::ownership::is_ours;
use crate::analysis::Matrix;
use crate::formats::{
    COMPARISON_FILES, FINDINGS_FOLDER, RESULTS_JSON, RUN_FILES, render_comparison, render_reports,
    reproducers,
};
use crate::results::Results;
use crate::text::printable;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// A folder in which the reports would replace only earlier reports, and no input.
#[derive(Clone, Debug)]
pub struct OutFolder {
    path: PathBuf,
    /// Canonical, so that another way to spell an input is still that input.
    inputs: Vec<PathBuf>,
    /// The reports are made again from the folder's own `results.json`, which stays as it is.
    keeps_results: bool,
}

impl OutFolder {
    /// Checks that a run's reports can go to `path`, and touches nothing. `inputs` are the files
    /// that the command reads; a folder among them stands for its `results.json`.
    pub fn claim(path: &Path, inputs: &[PathBuf]) -> Result<Self, StoreError> {
        let folder = Self::unchecked(path, inputs);
        folder.check(&RUN_FILES).map(|()| folder)
    }

    /// The folder.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Writes every report, and removes an earlier run's reproducers unless they were edited or
    /// are inputs. Returns what the user should be told about those.
    pub fn save(&self, results: &Results) -> Result<Vec<String>, StoreError> {
        let earlier = self.earlier_reproducers();
        render_reports(results, |name, contents| match name {
            RESULTS_JSON if self.keeps_results => Ok(()),
            _ => write_whole(&self.path.join(name), &contents),
        })?;
        self.replace_reproducers(earlier, results)
    }

    /// Saves runs that were read from `inputs`: one as it is, several side by side and each in a
    /// folder below. Nothing is written unless all of it can be.
    pub fn save_merged(
        runs: &[Results],
        path: &Path,
        inputs: &[PathBuf],
    ) -> Result<Vec<String>, StoreError> {
        match runs {
            [run] => Self::claim_for(run, path, inputs)?.save(run),
            _ => Self::save_side_by_side(runs, path, inputs),
        }
    }

    fn save_side_by_side(
        runs: &[Results],
        path: &Path,
        inputs: &[PathBuf],
    ) -> Result<Vec<String>, StoreError> {
        Self::unchecked(path, inputs).check(&COMPARISON_FILES)?;
        let matrix = Matrix::new(runs);
        let folders = matrix.columns.iter().zip(runs);
        let folders =
            folders.map(|(column, run)| Self::claim_for(run, &path.join(&column.folder), inputs));
        let mut notices = Vec::new();
        for (folder, run) in folders.collect::<Result<Vec<_>, _>>()?.iter().zip(runs) {
            notices.extend(folder.save(run)?);
        }
        for (name, contents) in render_comparison(&matrix) {
            write_whole(&path.join(name), &contents)?;
        }
        Ok(notices)
    }

    /// [`Self::claim`], but the folder's `results.json` may be the input that `run` came from.
    fn claim_for(run: &Results, path: &Path, inputs: &[PathBuf]) -> Result<Self, StoreError> {
        let mut folder = Self::unchecked(path, inputs);
        folder.keeps_results = folder.is_input(&path.join(RESULTS_JSON))
            && (inputs.len() == 1 || load(path).is_ok_and(|stored| stored == *run));
        folder.check(&RUN_FILES).map(|()| folder)
    }

    fn unchecked(path: &Path, inputs: &[PathBuf]) -> Self {
        let file = |input: &PathBuf| match input.is_dir() {
            true => input.join(RESULTS_JSON).canonicalize(),
            false => input.canonicalize(),
        };
        let inputs = inputs.iter().flat_map(file).collect();
        Self { path: path.to_owned(), inputs, keeps_results: false }
    }

    fn check(&self, names: &[&str]) -> Result<(), StoreError> {
        for folder in [self.path.clone(), self.path.join(FINDINGS_FOLDER)] {
            if exists(&folder) && !folder.is_dir() {
                return Err(Cause::NotAFolder.at(&folder));
            }
        }
        for name in names.iter().filter(|name| !(self.keeps_results && **name == RESULTS_JSON)) {
            let path = self.path.join(name);
            if !exists(&path) {
                continue;
            }
            if self.is_input(&path) {
                return Err(Cause::Input.at(&path));
            }
            if !is_ours(&self.path, name).map_err(|error| Cause::Unreadable(error).at(&path))? {
                return Err(Cause::Foreign.at(&path));
            }
        }
        Ok(())
    }

    fn is_input(&self, path: &Path) -> bool {
        !self.inputs.is_empty() && path.canonicalize().is_ok_and(|path| self.inputs.contains(&path))
    }

    /// The files that still hold just what the folder's `results.json` gives, and are no inputs.
    /// Any other file in `findings/` is the user's.
    fn earlier_reproducers(&self) -> BTreeMap<PathBuf, String> {
        let earlier = load(&self.path).map(|run| reproducers(&run)).unwrap_or_default();
        let mut ours = BTreeMap::new();
        for (name, contents) in earlier {
            let places = places(&self.path.join(name));
            // The user may have removed the edited file since, which leaves a gap.
            let places = places.enumerate().take_while(|(at, path)| *at == 0 || exists(path));
            for (_, path) in places {
                if holds(&path, &contents) && !self.is_input(&path) {
                    ours.insert(path, contents.clone());
                }
            }
        }
        ours
    }

    fn replace_reproducers(
        &self,
        mut stale: BTreeMap<PathBuf, String>,
        results: &Results,
    ) -> Result<Vec<String>, StoreError> {
        let mut notices = Vec::new();
        for (name, contents) in reproducers(results) {
            let usual = self.path.join(name);
            for path in places(&usual) {
                let earlier = stale.remove(&path);
                let is_current = match &earlier {
                    Some(earlier) => *earlier == contents,
                    None => holds(&path, &contents),
                };
                if !is_current && earlier.is_none() && exists(&path) {
                    continue;
                }
                if !is_current {
                    write_whole(&path, &contents)?;
                }
                if path != usual {
                    let why = if self.is_input(&usual) { "is an input" } else { "was edited" };
                    let (usual, path) = (usual.display(), path.display());
                    let notice = format!("{usual} {why}, so it stays; this run's is {path}");
                    notices.push(printable(&notice));
                }
                break;
            }
        }
        stale.keys().try_for_each(|path| remove_if_present(path))?;
        Ok(notices)
    }
}

/// Claims `dir` for a command that has no input files, and writes every report into it.
pub fn save(results: &Results, dir: &Path) -> Result<(), StoreError> {
    OutFolder::claim(dir, &[])?.save(results).map(drop)
}

/// Writes the matrix of findings against drivers into `dir`, and each driver's reports below it.
pub fn save_comparison(runs: &[Results], dir: &Path) -> Result<(), StoreError> {
    OutFolder::save_side_by_side(runs, dir, &[]).map(drop)
}

/// Where a reproducer goes: `NAME.gls`, or if that is the user's `NAME-2.gls`, and so on. No
/// finding's file has a hyphen in its name.
fn places(usual: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let usual = usual.to_owned();
    let [stem, extension] = [usual.file_stem(), usual.extension()]
        .map(|part| part.unwrap_or_default().to_string_lossy().into_owned());
    (1u64..).map(move |number| match number {
        1 => usual.clone(),
        _ => usual.with_file_name(format!("{stem}-{number}.{extension}")),
    })
}

/// True also of a link that leads nowhere.
fn exists(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok()
}

fn holds(path: &Path, contents: &str) -> bool {
    fs::symlink_metadata(path).is_ok_and(|it| it.is_file() && it.len() == contents.len() as u64)
        && fs::read(path).is_ok_and(|bytes| bytes == contents.as_bytes())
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
