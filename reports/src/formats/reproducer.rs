//! The files in `findings/`.

use super::bug_text::bug_text;
use super::paths::{bug_text_path, c_path, script_path};
use crate::analysis::find_rule;
use crate::results::{Finding, Results, RuleInfo};
use crate::text::one_line;
use std::collections::HashSet;

/// Each file's path and contents. A folder's files are told from edited ones by making them again,
/// so a change to their text leaves those of earlier versions in place.
pub(crate) fn reproducers(results: &Results) -> Vec<(String, String)> {
    let mut named = HashSet::new();
    let mut files = Vec::new();
    for finding in results.findings.iter().filter(|finding| named.insert(&finding.name)) {
        files.push((script_path(&finding.name), commented_script(finding, &results.rules)));
        files.extend(finding.c_program.clone().map(|program| (c_path(&finding.name), program)));
        files.push((bug_text_path(&finding.name), bug_text(finding, results)));
    }
    files
}

fn commented_script(finding: &Finding, rules: &[RuleInfo]) -> String {
    let id = &finding.detail.rule;
    let rule = match find_rule(rules, id) {
        Some(rule) => format!("Rule {id}: {}", one_line(&rule.statement)),
        None => format!("Rule {id}"),
    };
    let expected = format!("Expected: {}", finding.detail.expected);
    [&finding.title, &rule, &expected].map(|text| comment(text)).concat() + &finding.script
}

/// A line comment that is still one when the script is pasted into C, or into a block comment.
fn comment(text: &str) -> String {
    let text = one_line(text).replace("*/", "* /");
    let text = text.trim_end();
    let continues = text.ends_with('\\') || text.ends_with("??/");
    format!("// {text}{}\n", if continues { "." } else { "" })
}
