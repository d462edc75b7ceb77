//! Which rules a value depends on, so that a mismatch can name one.

use crate::vocabulary::rule::Rule;
use crate::vocabulary::sets::Rules;

/// In a trace, stands for whichever call observes the value.
pub(crate) const OBSERVER: usize = usize::MAX;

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
