//! `explain` and `show`, which describe rules and cases.

use super::input;
use super::output::say;
use anyhow::{Context, Result};
use pixelproof_oracle::{Profile, Rule};
use pixelproof_reports::internal::printable;
use pixelproof_suites::internal::Replay;
use pixelproof_suites::internal::closest;
use pixelproof_suites::{Case, cases};
use std::sync::Arc;

/// How many of a rule's cases are named unless all are asked for.
const FEW: usize = 20;

/// How many calls a case has, if it puts the rule to the test.
fn tests_rule(case: &Case, rule: Rule, profile: &Arc<Profile>) -> Option<usize> {
    let script = case.script(profile).ok()?;
    let mut replay = Replay::new(profile, script.visual, &[]).ok()?;
    replay.whole(&script).ok()?;
    (rule == Rule::Completes || replay.rules.contains(rule)).then_some(script.steps.len())
}

pub(super) fn explain(id: Option<&str>, all: bool) -> Result<u8> {
    let Some(id) = id else {
        let mut lines: Vec<String> = Rule::ALL
            .iter()
            .map(|rule| format!("{:<30} {}", rule.id(), rule.statement()))
            .collect();
        lines.sort();
        say(lines.join("\n"));
        return Ok(0);
    };
    let rule = Rule::from_id(&id.to_lowercase()).with_context(|| {
        let ids = || Rule::ALL.iter().map(|rule| rule.id());
        let near = closest(id, ids()).or_else(|| ids().find(|known| known.contains(id)));
        let help = near.map_or("`pixelproof explain` lists them all".into(), |near| {
            format!("did you mean {near}?")
        });
        format!("there is no rule {}; {help}", printable(id))
    })?;
    say(format_args!(
        "{}\n\n{}\n\nSources:\n  {}",
        rule.id(),
        rule.statement(),
        rule.sources().join("\n  ")
    ));

    let profile = Arc::new(Profile::default());
    let mut found: Vec<(usize, &str)> = cases()
        .iter()
        .filter_map(|case| Some((tests_rule(case, rule, &profile)?, case.name())))
        .collect();
    let count = found.len();
    let heading = if all || count <= FEW {
        String::new()
    } else {
        format!(", of which these are the {FEW} shortest (--all names the rest)")
    };
    found.sort();
    let mut names: Vec<&str> =
        found.into_iter().take(if all { count } else { FEW }).map(|(_, name)| name).collect();
    names.sort();
    say(format_args!("\nCases: {count}{heading}\n  {}", names.join("\n  ")));
    Ok(0)
}

pub(super) fn show(name: &str) -> Result<u8> {
    let prefixed = || input::position(&format!("pixelproof.{name}"));
    let position = input::position(name).or_else(prefixed).with_context(|| {
        format!("there is no case {}{}", printable(name), input::suggest_case(name))
    })?;
    say(cases()[position].script(&Profile::default())?);
    Ok(0)
}
