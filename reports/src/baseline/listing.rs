//! Reads `name,Status` lines, as in `failures.csv`.

use super::records::{Record, records};
use crate::results::{KnownFinding, Outcome, Status};
use crate::text::printable;
use std::collections::BTreeMap;

/// Words of deqp-runner for results that are no expectation of failure.
const NEUTRAL: [&str; 3] = ["Flake", "KnownFlake", "Missing"];
/// What a spreadsheet's first column may be headed.
const HEADINGS: [&str; 5] = ["name", "case", "test", "test case", "case name"];

/// Starts a comment that names the finding of the cases below it, down to the next empty line.
pub(crate) const FINDING_COMMENT: &str = "finding ";

/// A line of a baseline that cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct BaselineError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong with it.
    pub cause: String,
}

/// The expected status of each listed case.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Baseline {
    entries: BTreeMap<String, (usize, Outcome)>,
    /// The findings that it names. They bear on what a report says, and never on an outcome.
    pub(crate) findings: Vec<KnownFinding>,
}

fn words() -> impl Iterator<Item = (String, Outcome)> {
    let plain = Status::ALL.map(Outcome::Plain).into_iter().chain([Outcome::ExpectedFail]);
    let outcomes = plain.chain(Status::ALL.map(Outcome::UnexpectedImprovement));
    let neutral = NEUTRAL.map(|word| (word.to_owned(), Outcome::Plain(Status::Pass)));
    outcomes.map(|outcome| (outcome.to_string(), outcome)).chain(neutral)
}

fn quoted(text: &str) -> String {
    format!("`{}`", printable(&text.chars().take(120).collect::<String>()))
}

/// The finding that a comment names, as `finding NAME: TITLE`.
fn heading(comment: &str) -> Option<KnownFinding> {
    let (name, title) = comment.trim().strip_prefix(FINDING_COMMENT)?.split_once(": ")?;
    let finding = KnownFinding { name: name.into(), title: title.into(), cases: Vec::new() };
    (!name.is_empty() && !name.contains(' ')).then_some(finding)
}

impl Baseline {
    /// How a verdict stands against this baseline.
    pub fn outcome(&self, case: &str, status: Status) -> Outcome {
        Outcome::new(status, self.entries.get(case).map(|(_, listed)| *listed))
    }

    /// Each case that is listed as going wrong.
    pub(super) fn wrong_cases(&self) -> impl Iterator<Item = &str> {
        let is_wrong = |listed: Outcome| match listed {
            Outcome::Plain(status) => status >= Status::Warn,
            other => other == Outcome::ExpectedFail,
        };
        let wrong = self.entries.iter().filter(move |(_, (_, listed))| is_wrong(*listed));
        wrong.map(|(name, _)| name.as_str())
    }

    /// Each listed case, with its line.
    pub fn cases(&self) -> impl Iterator<Item = (&str, usize)> {
        self.entries.iter().map(|(name, (line, _))| (name.as_str(), *line))
    }
}

impl std::str::FromStr for Baseline {
    type Err = BaselineError;

    fn from_str(text: &str) -> Result<Self, BaselineError> {
        let words: Vec<(String, Outcome)> = words().collect();
        let mut entries = BTreeMap::new();
        let (mut findings, mut is_under_heading) = (Vec::new(), false);
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        for Record { line, text, mut fields, comment } in records(&text) {
            let error = |cause: String| BaselineError { line, cause };
            let is_status = |field: &String| {
                field.eq_ignore_ascii_case("status")
                    || words.iter().any(|(word, _)| word.eq_ignore_ascii_case(field))
            };
            if matches!(&fields[..], [first, second, ..] if is_status(first) && !is_status(second))
            {
                fields.swap(0, 1);
            }
            let mut fields = fields.iter();
            let Some(name) = fields.next().map(|name| name.to_lowercase()) else {
                let finding = comment.and_then(heading);
                is_under_heading = finding.is_some() || is_under_heading && comment.is_some();
                findings.extend(finding);
                continue;
            };
            if entries.is_empty() && (HEADINGS.contains(&name.as_str()) || name.starts_with("sep="))
            {
                continue;
            }
            let word = fields
                .next()
                .ok_or_else(|| error(format!("expected `name,Status`, found {}", quoted(text))))?;
            let Some((_, outcome)) =
                words.iter().find(|(known, _)| known.eq_ignore_ascii_case(word))
            else {
                let typed: String = word.to_lowercase().chars().take(40).collect();
                let near = words
                    .iter()
                    .map(|(known, _)| (strsim::osa_distance(&known.to_lowercase(), &typed), known))
                    .min();
                let help = match near {
                    Some((0..=3, known)) => format!("did you mean {known}?"),
                    _ => "a baseline lists Fail, Crash or Timeout".into(),
                };
                return Err(error(format!("{} is not a status; {help}", quoted(word))));
            };
            if let Some((first, _)) = entries.insert(name.clone(), (line, *outcome)) {
                return Err(error(format!("{} is listed already, on line {first}", quoted(&name))));
            }
            if let Some(finding) = findings.last_mut().filter(|_| is_under_heading) {
                finding.cases.push(name);
            }
        }
        Ok(Self { entries, findings })
    }
}
