//! Which rules a value depends on, so that a mismatch can name one.

use crate::Rule;

const _: () = assert!(Rule::ALL.len() <= 128);

/// A set of rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Rules([u64; 2]);

impl Rules {
    /// Whether the rule is in the set.
    pub fn contains(self, rule: Rule) -> bool {
        self.0[rule as usize / 64] >> (rule as usize % 64) & 1 == 1
    }

    /// Adds a rule.
    pub fn insert(&mut self, rule: Rule) {
        self.0[rule as usize / 64] |= 1 << (rule as usize % 64);
    }

    /// Adds every rule of another set.
    pub fn extend(&mut self, other: Self) {
        self.0 = [self.0[0] | other.0[0], self.0[1] | other.0[1]];
    }

    /// The rules, from the general to the specific.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = Rule> {
        Rule::ALL.iter().copied().filter(move |rule| self.contains(*rule))
    }
}

/// The rules behind a value, the most specific of them, and the call that applied that one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Trace {
    pub rules: Rules,
    pub rule: Rule,
    pub call: usize,
}

impl Trace {
    /// No rule yet; those that [`Self::with`] adds are charged to `call`.
    pub fn at(call: usize) -> Self {
        Self { rules: Rules::default(), rule: Rule::ErrorNone, call }
    }

    pub fn with(mut self, rule: Rule) -> Self {
        self.note(rule);
        self
    }

    pub fn note(&mut self, rule: Rule) {
        self.rules.insert(rule);
        self.rule = self.rule.max(rule);
    }

    pub fn note_if(&mut self, condition: bool, rule: Rule) {
        if condition {
            self.note(rule);
        }
    }

    /// Both traces together. Of two calls that applied the same rule, `other`'s is charged.
    pub fn and(self, other: Self) -> Self {
        let mut joined = if other.rule >= self.rule { other } else { self };
        joined.rules.extend(self.rules);
        joined.rules.extend(other.rules);
        joined
    }
}
