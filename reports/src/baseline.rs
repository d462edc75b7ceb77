//! The failures that a driver is known to have: `name,Status` lines, as in `failures.csv`.

use crate::text::printable;
use crate::{Outcome, Status};
use std::collections::BTreeMap;

/// Words of deqp-runner for results that are no expectation of failure.
const NEUTRAL: [&str; 3] = ["Flake", "KnownFlake", "Missing"];
/// What a spreadsheet's first column may be headed.
const HEADINGS: [&str; 5] = ["name", "case", "test", "test case", "case name"];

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

/// The fields of a line, whichever separator and quotes a spreadsheet gave them.
fn fields(line: &str) -> impl Iterator<Item = &str> {
    let padding =
        |c: char| c.is_whitespace() || "\"'\u{201C}\u{201D}\u{FEFF}\u{200B}\u{1A}".contains(c);
    let line = line.split('#').next().unwrap_or_default();
    line.split([',', ';', '\t', '|'])
        .map(move |field| field.trim_matches(padding))
        .filter(|field| !field.is_empty())
}

impl Baseline {
    /// How a verdict stands against this baseline.
    pub fn outcome(&self, case: &str, status: Status) -> Outcome {
        Outcome::new(status, self.entries.get(case).map(|(_, listed)| *listed))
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
        for (at, text) in text.replace("\r\n", "\n").split(['\n', '\r']).enumerate() {
            let line = at + 1;
            let error = |cause: String| BaselineError { line, cause };
            let mut fields = fields(text);
            let Some(name) = fields.next().map(str::to_lowercase) else { continue };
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
        }
        Ok(Self { entries })
    }
}
