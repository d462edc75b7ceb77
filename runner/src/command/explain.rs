//! `explain` and `show`, which describe rules, functions and cases.

use super::output::say;
use super::{input, selection};
use crate::execution::{case_at, position_of};
use anyhow::{Context, Result};
use pixelproof_oracle::internal::{Aspect, Rules, SIGNATURES, Signature, Window};
use pixelproof_oracle::{Profile, Rule};
use pixelproof_reports::internal::printable;
use pixelproof_suites::internal::{Replay, closest};
use pixelproof_suites::{Case, Script, cases};
use std::sync::Arc;

/// How many cases are named unless all are asked for.
const FEW: usize = 20;

/// How many calls a case has, and the rules that it puts to the test.
fn survey(case: &Case, profile: &Arc<Profile>) -> Option<(usize, Rules)> {
    let script = case.script(profile).ok()?;
    let mut replay = Replay::new(profile, script.window(), &[]).ok()?;
    replay.whole(&script).ok()?;
    Some((script.steps.len(), replay.rules))
}

/// Names cases, each given with its length.
fn name_cases(mut found: Vec<(usize, &str)>, all: bool) {
    let count = found.len();
    let heading = match all || count <= FEW {
        true => String::new(),
        false => format!(", of which these are the {FEW} shortest (--all names the rest)"),
    };
    found.sort();
    let mut names: Vec<&str> =
        found.into_iter().take(if all { count } else { FEW }).map(|(_, name)| name).collect();
    names.sort();
    say(format_args!("\nCases: {count}{heading}\n  {}", names.join("\n  ")));
}

fn rule_lines(rules: impl Iterator<Item = Rule>) -> Vec<String> {
    let mut lines: Vec<String> =
        rules.map(|rule| format!("{:<30} {}", rule.id(), rule.statement())).collect();
    lines.sort();
    lines
}

fn explain_rule(rule: Rule, all: bool) {
    say(format_args!(
        "{}\n\n{}\n\nSources:\n  {}",
        rule.id(),
        rule.statement(),
        rule.sources().join("\n  ")
    ));
    let profile = Arc::new(Profile::fullest());
    let tests_it = |case: &'static Case| {
        let (length, rules) = survey(case, &profile)?;
        (rule == Rule::Completes || rules.contains(rule)).then_some((length, case.name()))
    };
    name_cases(cases().iter().filter_map(tests_it).collect(), all);
}

fn explain_function(function: &Signature, all: bool) {
    let params: Vec<&str> =
        function.params.iter().map(|(name, _)| if *name == "ty" { "type" } else { name }).collect();
    say(format_args!("{}({})", function.name, params.join(", ")));
    let own: Vec<&Case> = cases().iter().filter(|case| case.subject() == function.name).collect();
    if own.is_empty() {
        return say("\nScripts may call it, but it is the subject of no case.");
    }
    let count = |aspect: Aspect| own.iter().filter(|case| case.aspect() == aspect).count();
    let aspects = Aspect::ALL.into_iter().filter(|aspect| count(*aspect) > 0);
    let aspects: Vec<String> = aspects
        .map(|it| format!("{} of {}", count(it), format!("{it:?}").to_lowercase()))
        .collect();
    say(format_args!(
        "\nIts cases: {}.\nTo run them: pixelproof run --function {}",
        aspects.join(", "),
        function.name
    ));

    let profile = Arc::new(Profile::fullest());
    // What a script with no calls is judged by says nothing about any function.
    let mut idle = Replay::new(&profile, Window::default(), &[]).ok();
    idle.iter_mut().for_each(|replay| _ = replay.whole(&Script::default()));
    let (general, mut tested) =
        (idle.map(|replay| replay.rules).unwrap_or_default(), Rules::default());
    let mut found = Vec::new();
    for case in own {
        let (length, rules) = survey(case, &profile).unwrap_or_default();
        tested.extend(rules);
        found.push((length, case.name()));
    }
    let rules = rule_lines(tested.iter().filter(|rule| !general.contains(*rule)));
    say(format_args!("\nRules that they test:\n  {}", rules.join("\n  ")));
    name_cases(found, all);
}

pub(super) fn explain(topic: Option<&str>, all: bool) -> Result<u8> {
    let Some(topic) = topic else {
        say(rule_lines(Rule::ALL.iter().copied()).join("\n"));
        return Ok(0);
    };
    if let Some(function) = selection::function(topic) {
        explain_function(function, all);
        return Ok(0);
    }
    let rule = Rule::from_id(&topic.to_lowercase()).with_context(|| {
        let functions = SIGNATURES.iter().map(|function| function.name);
        let mut known = Rule::ALL.iter().map(|rule| rule.id()).chain(functions);
        let near =
            closest(topic, known.clone()).or_else(|| known.find(|known| known.contains(topic)));
        let help = near.map_or("`pixelproof explain` lists the rules".into(), |near| {
            format!("did you mean {near}?")
        });
        format!("there is no rule or function {}; {help}", printable(topic))
    })?;
    explain_rule(rule, all);
    Ok(0)
}

pub(super) fn show(name: &str) -> Result<u8> {
    let position = position_of(&format!("pixelproof.{}", name.trim_start_matches("pixelproof.")));
    let position = position.with_context(|| {
        format!("there is no case {}{}", printable(name), input::suggest_case(name))
    })?;
    say(case_at(position).script(&Profile::fullest())?);
    Ok(0)
}
