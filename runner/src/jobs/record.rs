//! From verdicts to the contents of `results.json`.

use super::checkup::case_name;
use crate::execution::detail::LITERAL_RULE;
use crate::execution::{Fault, case_at};
use crate::findings::Judged;
use pixelproof_oracle::Rule;
use pixelproof_oracle::internal::{Aspect, SIGNATURES, Signature};
use pixelproof_reports::Status;
use pixelproof_reports::internal::{self, CaseResult, Finding, RuleInfo};
use std::collections::HashMap;

/// How many scripts put each rule and each function to the test, and how many it failed.
pub(crate) struct Coverage {
    rules: Vec<internal::Coverage>,
    functions: Vec<internal::Coverage>,
    literals: u64,
}

impl Default for Coverage {
    fn default() -> Self {
        let named = |name: &str| internal::Coverage { name: name.into(), cases: 0, failures: 0 };
        let rules = Rule::ALL.iter().map(|rule| named(rule.id())).collect();
        Self {
            rules,
            functions: SIGNATURES.iter().map(|signature| named(signature.name)).collect(),
            literals: 0,
        }
    }
}

impl Coverage {
    pub fn add(&mut self, Judged { verdict, blame, subject, .. }: &Judged) {
        let (mut rules, mut functions) = (verdict.rules, verdict.functions);
        // A script that is no case has no subject, and is charged to the call at fault.
        let charged = subject.or(blame.as_ref().map(|blame| blame.function));
        let charged = charged.and_then(Signature::find);
        if subject.is_some() {
            functions = charged.into_iter().filter(|_| verdict.status != Status::Skip).collect();
        }
        if verdict.status.is_failure() {
            match &verdict.failure {
                Some(failure) if failure.fault == Fault::Literal => self.literals += 1,
                _ => {
                    let rule = blame.as_ref().map_or(Rule::Completes, |blame| blame.rule);
                    rules.insert(rule);
                    self.rules[rule as usize].failures += 1;
                }
            }
            if let Some(function) = charged {
                functions.insert(function);
                self.functions[function.number].failures += 1;
            }
        }
        rules.iter().for_each(|rule| self.rules[rule as usize].cases += 1);
        functions.iter().for_each(|function| self.functions[function.number].cases += 1);
    }

    /// The rules by id, and the functions.
    pub fn finish(self) -> (Vec<RuleInfo>, Vec<internal::Coverage>) {
        let described = |(rule, coverage): (&Rule, internal::Coverage)| RuleInfo {
            statement: rule.statement().into(),
            sources: rule.sources(),
            coverage,
        };
        let mut rules: Vec<RuleInfo> = Rule::ALL.iter().zip(self.rules).map(described).collect();
        rules.extend((self.literals > 0).then(|| RuleInfo {
            statement: "What follows `=>` holds exactly. The specification permits the driver's answer, so the script asks for more than it does.".into(),
            sources: vec!["the script".into()],
            coverage: internal::Coverage { name: LITERAL_RULE.into(), cases: self.literals, failures: self.literals },
        }));
        rules.sort_by(|a, b| a.coverage.name.cmp(&b.coverage.name));
        (rules, self.functions)
    }
}

/// The result of each case, by name.
pub(crate) fn case_results(judged: Vec<Judged>, findings: &[Finding]) -> Vec<CaseResult> {
    let of_helpers = judged.iter().filter(|judged| judged.name.starts_with("pixelproof.helper."));
    let finding = |judged: &Judged| findings.get(judged.blame?.finding);
    let blockers: HashMap<String, &Finding> =
        of_helpers.filter_map(|judged| Some((judged.name.clone(), finding(judged)?))).collect();
    let result = |judged: Judged| {
        let blocker = judged.verdict.blocker.and_then(|probe| blockers.get(&case_name(probe)));
        let result = case_result(judged);
        match blocker {
            Some(finding) => CaseResult {
                note: Some(format!(
                    "{} ({}: {})",
                    result.note.unwrap_or_default(),
                    finding.name,
                    finding.title
                )),
                blocked_by: Some(finding.name.clone()),
                ..result
            },
            None => result,
        }
    };
    let mut results: Vec<CaseResult> =
        judged.into_iter().filter(|judged| !judged.is_probe).map(result).collect();
    results.sort_by_cached_key(|result| result.name.clone());
    results
}

pub(crate) fn case_result(
    Judged { name, verdict, blame, subject, position, .. }: Judged,
) -> CaseResult {
    let mut detail = verdict.failure.map(|failure| failure.detail);
    // Of the rules that a case depends on, reducing it has shown which one is broken.
    if let Some((detail, blame)) = detail.as_mut().zip(blame) {
        detail.rule = blame.rule.id().into();
    }
    let aspect = position.map(|position| case_at(position).aspect());
    CaseResult {
        name,
        status: verdict.status,
        is_flaky: verdict.is_flaky,
        subject: subject.map(str::to_owned),
        // Without glGetError, an illegal call shows only whether it left the values alone.
        aspect: aspect.map(|aspect| {
            if verdict.is_blind_to_errors && aspect == Aspect::Errors {
                Aspect::Values
            } else {
                aspect
            }
        }),
        seconds: (verdict.seconds * 1e6).round() / 1e6,
        note: verdict.note,
        detail,
        ..CaseResult::default()
    }
}
