//! From verdicts to the contents of `results.json`.

use crate::execution::detail::LITERAL_RULE;
use crate::execution::function_number;
use crate::findings::Judged;
use pixelproof_oracle::Rule;
use pixelproof_oracle::internal::SIGNATURES;
use pixelproof_reports::internal::{self, CaseResult, RuleInfo};
use pixelproof_reports::{Baseline, Outcome};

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
    pub fn add(&mut self, Judged { verdict, reproducer, .. }: &Judged) {
        let (mut rules, mut functions) = (verdict.rules, verdict.functions);
        match reproducer {
            _ if !verdict.status.is_failure() => {}
            Some(reproducer) => {
                let (rule, function) = (
                    Rule::from_id(&reproducer.failure.detail.rule).unwrap_or(Rule::Completes),
                    function_number(reproducer.culprit()),
                );
                rules.insert(rule);
                functions |= 1 << function;
                self.rules[rule as usize].failures += 1;
                self.functions[function].failures += 1;
            }
            None => self.literals += u64::from(verdict.failure.is_some()),
        }
        rules.iter().for_each(|rule| self.rules[rule as usize].cases += 1);
        self.functions
            .iter_mut()
            .enumerate()
            .for_each(|(at, function)| function.cases += (functions >> at & 1) as u64);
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

pub(crate) fn case_result(
    Judged { name, verdict, reproducer, .. }: Judged,
    baseline: &Baseline,
) -> CaseResult {
    let mut detail = verdict.failure.map(|failure| failure.detail);
    // Of the rules that a case depends on, reducing it has shown which one is broken.
    if let Some((detail, reproducer)) = detail.as_mut().zip(reproducer) {
        detail.rule = reproducer.failure.detail.rule;
    }
    let (status, seconds) = (verdict.status, (verdict.seconds * 1e6).round() / 1e6);
    let against_baseline =
        Some(baseline.outcome(&name, status)).filter(|outcome| *outcome != Outcome::Plain(status));
    CaseResult {
        name,
        status,
        against_baseline,
        seconds,
        note: verdict.note,
        detail,
        ..CaseResult::default()
    }
}
