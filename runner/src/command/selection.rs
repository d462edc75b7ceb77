//! Which cases the options choose.

use super::args::Selection;
use super::input;
use crate::execution::{case_at, case_count, default_position_of, position_of};
use crate::jobs::batches::arrange;
use anyhow::{Context, Result, bail};
use globset::GlobBuilder;
use pixelproof_oracle::internal::{SIGNATURES, Signature};
use pixelproof_reports::internal::printable;
use pixelproof_suites::internal::closest;
use std::{panic, thread};

/// The function of this name, in any letter case and with or without its prefix.
pub(super) fn function(name: &str) -> Option<&'static Signature> {
    let is_named = |function: &&Signature| {
        [function.name, function.name.trim_start_matches("gl")]
            .iter()
            .any(|it| it.eq_ignore_ascii_case(name.trim()))
    };
    SIGNATURES.iter().find(is_named)
}

fn known_function(name: &str) -> Result<&'static str> {
    function(name).map(|function| function.name).with_context(|| {
        let near = closest(name, SIGNATURES.iter().map(|function| function.name));
        let help = near.map(|near| format!("; did you mean {near}?")).unwrap_or_default();
        format!("pixelproof knows no function {}{help}", printable(name))
    })
}

/// A test of names, with or without their first word.
fn matcher(glob: &str) -> Result<impl Fn(&str) -> bool> {
    let built = GlobBuilder::new(glob.trim()).case_insensitive(true).build();
    let glob = built
        .with_context(|| format!("the filter {} is not a glob", printable(glob)))?
        .compile_matcher();
    Ok(move |name: &str| {
        glob.is_match(name) || name.split_once('.').is_some_and(|(_, rest)| glob.is_match(rest))
    })
}

/// The positions below `count` whose cases match. A glob that matches none is a mistake.
fn matching(glob: &str, option: &str, count: usize) -> Result<Vec<usize>> {
    // A list of whole names may be long, and needs no search.
    let find = if count == case_count(false) { default_position_of } else { position_of };
    if let Some(at) = find(glob) {
        return Ok(vec![at]);
    }
    let matches = matcher(glob)?;
    let found: Vec<usize> = (0..count).filter(|at| matches(case_at(*at).name())).collect();
    if !found.is_empty() {
        return Ok(found);
    }
    let help = if (count..case_count(true)).any(|at| matches(case_at(at).name())) {
        "; it needs --thorough".into()
    } else if (0..count).any(|at| case_at(at).name().contains(glob)) {
        format!("; did you mean '*{}*'?", printable(glob))
    } else {
        input::suggest_case(glob)
    };
    bail!("no case matches the {option} {}{help}", printable(glob))
}

impl Selection {
    /// The functions that `--function` names, as OpenGL spells them.
    pub fn functions(&self) -> Result<Vec<&'static str>> {
        self.function.iter().map(|name| known_function(name)).collect()
    }

    /// What `work` gives, and the positions. Listing the cases takes about as long as opening a
    /// driver, but a choice that may be mistaken is checked before anything is done.
    pub fn positions_during<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<(T, Vec<usize>)> {
        if [&self.filter, &self.exclude, &self.function].iter().any(|it| !it.is_empty()) {
            let positions = self.positions()?;
            return Ok((work()?, positions));
        }
        thread::scope(|scope| {
            let listing = scope.spawn(|| self.positions());
            Ok((work()?, listing.join().unwrap_or_else(|cause| panic::resume_unwind(cause))?))
        })
    }

    /// The positions of the chosen cases, in the order in which they are run.
    pub fn positions(&self) -> Result<Vec<usize>> {
        let count = case_count(self.thorough);
        let mut chosen = vec![self.filter.is_empty(); count];
        for filter in &self.filter {
            matching(filter, "filter", count)?.into_iter().for_each(|at| chosen[at] = true);
        }
        for exclude in &self.exclude {
            // One list of exclusions serves both a default and a thorough run.
            let found = matching(exclude, "exclusion", count)
                .or_else(|_| matching(exclude, "exclusion", case_count(true)))?;
            found.into_iter().filter(|at| *at < count).for_each(|at| chosen[at] = false);
        }
        let functions = self.functions()?;
        if let Some(idle) =
            functions.iter().find(|name| (0..count).all(|at| case_at(at).subject() != **name))
        {
            bail!("{idle} is the subject of no case");
        }
        let is_wanted = |at: &usize| {
            chosen[*at] && (functions.is_empty() || functions.contains(&case_at(*at).subject()))
        };
        let mut positions: Vec<usize> = (0..count).filter(is_wanted).collect();
        if positions.is_empty() {
            bail!("--filter, --exclude and --function together leave no case");
        }
        arrange(&mut positions);
        Ok(positions)
    }
}
