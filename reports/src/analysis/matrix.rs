//! Findings against drivers.

use super::overview::Overview;
use crate::results::{Finding, Results, Status};
use crate::text::file_stem;
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};

pub(crate) struct Matrix<'a> {
    pub columns: Vec<Column<'a>>,
    /// In the order of their rank.
    pub rows: Vec<Row<'a>>,
}

pub(crate) struct Column<'a> {
    pub overview: Overview<'a>,
    /// Unlike any other column's.
    pub label: String,
    pub folder: String,
}

pub(crate) struct Row<'a> {
    /// The worst of the drivers' findings of this name.
    pub finding: &'a Finding,
    pub cells: Vec<Standing<'a>>,
}

/// How one driver stands to a finding. Not to have it is not always to pass.
#[derive(Clone, Copy)]
pub(crate) enum Standing<'a> {
    Found(&'a Finding),
    /// Those of the finding's cases that the driver ran all pass.
    Passes,
    /// Some of them go wrong in another way, which may hide this one.
    Masked,
    NotRun,
}

impl Standing<'_> {
    pub fn word(&self) -> String {
        match self {
            Self::Found(finding) => finding.status.to_string(),
            Self::Passes => "Pass".into(),
            Self::Masked => "Other finding".into(),
            Self::NotRun => "Not run".into(),
        }
    }
}

impl<'a> Matrix<'a> {
    pub fn new(runs: &'a [Results]) -> Self {
        let mut by_name: BTreeMap<&str, Vec<Option<&Finding>>> = BTreeMap::new();
        for (at, run) in runs.iter().enumerate() {
            for finding in &run.findings {
                let found = by_name.entry(&finding.name).or_insert_with(|| vec![None; runs.len()]);
                found[at] = Some(finding);
            }
        }
        let statuses: Vec<HashMap<&str, Status>> = runs
            .iter()
            .map(|run| run.cases.iter().map(|case| (case.name.as_str(), case.status)).collect())
            .collect();
        let mut rows: Vec<Row> = by_name.values().filter_map(|f| Row::new(f, &statuses)).collect();
        rows.sort_by_key(|row| row.finding.rank());
        Self { columns: columns(runs), rows }
    }

    /// How many findings every driver has.
    pub fn shared(&self) -> usize {
        self.rows.iter().filter(|row| row.is_shared()).count()
    }
}

impl<'a> Row<'a> {
    fn new(found: &[Option<&'a Finding>], statuses: &[HashMap<&str, Status>]) -> Option<Self> {
        let findings = || found.iter().flatten().copied();
        let without_it = |statuses: &HashMap<&str, Status>| {
            let cases = findings().flat_map(|finding| &finding.cases);
            let ran = cases.filter_map(|case| statuses.get(case.as_str()));
            match ran.filter(|status| **status != Status::Skip).max() {
                None => Standing::NotRun,
                Some(Status::Pass) => Standing::Passes,
                Some(_) => Standing::Masked,
            }
        };
        let cells = found.iter().zip(statuses).map(|(finding, statuses)| {
            finding.map_or_else(|| without_it(statuses), Standing::Found)
        });
        let finding =
            findings().min_by_key(|finding| (finding.severity, Reverse(finding.status)))?;
        Some(Self { finding, cells: cells.collect() })
    }

    pub fn is_shared(&self) -> bool {
        self.cells.iter().all(|cell| matches!(cell, Standing::Found(_)))
    }
}

fn columns(runs: &[Results]) -> Vec<Column<'_>> {
    let commands_differ = runs.iter().any(|run| run.command != runs[0].command);
    let mut folders = HashSet::new();
    let mut columns = Vec::new();
    for run in runs {
        let mut name = run.driver.portable_name().to_owned();
        if commands_differ {
            name = format!("{name} {}", run.command.word());
        }
        // Without a dot, no folder can take the name of one of the comparison's own files.
        let folder_of = |label: &str| file_stem(&label.replace([' ', ':', '.', '-'], "_"));
        let mut label = name.clone();
        let mut number = 1;
        while !folders.insert(folder_of(&label)) {
            number += 1;
            label = format!("{name} {number}");
        }
        columns.push(Column { overview: Overview::new(run), folder: folder_of(&label), label });
    }
    columns
}
