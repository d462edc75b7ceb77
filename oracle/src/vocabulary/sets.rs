//! Sets of rules and of functions, a bit for each. They grow with the tables that declare those.

use crate::vocabulary::call::{Call, SIGNATURES, Signature};
use crate::vocabulary::rule::Rule;
use serde::{Deserialize, Serialize};

/// The positions of a word's set bits.
struct Ones(u64);

impl Ones {
    fn take_bit(&mut self, bit: u32) -> usize {
        self.0 ^= 1 << bit;
        bit as usize
    }
}

impl Iterator for Ones {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        (self.0 != 0).then(|| self.take_bit(self.0.trailing_zeros()))
    }
}

impl DoubleEndedIterator for Ones {
    fn next_back(&mut self) -> Option<usize> {
        (self.0 != 0).then(|| self.take_bit(self.0.ilog2()))
    }
}

macro_rules! bit_set {
    ($(#[$doc:meta])* $name:ident of $count:expr) => {
        $(#[$doc])*
        #[derive(
            Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
        )]
        pub struct $name([u64; $count.div_ceil(64)]);

        impl $name {
            fn has(self, number: usize) -> bool {
                self.0[number / 64] >> (number % 64) & 1 == 1
            }

            fn add(&mut self, number: usize) {
                self.0[number / 64] |= 1 << (number % 64);
            }

            fn numbers(self) -> impl DoubleEndedIterator<Item = usize> {
                self.0.into_iter().enumerate().flat_map(|(at, word)| Ones(word).map(move |bit| 64 * at + bit))
            }

            /// Adds every member of another set.
            pub fn extend(&mut self, other: Self) {
                self.0.iter_mut().zip(other.0).for_each(|(word, other)| *word |= other);
            }

            /// Whether the two sets share a member.
            pub fn intersects(self, other: Self) -> bool {
                self.0.iter().zip(other.0).any(|(word, other)| word & other != 0)
            }

            /// Whether the set has no member.
            pub fn is_empty(self) -> bool {
                self == Self::default()
            }
        }
    };
}

bit_set! {
    /// A set of rules.
    Rules of Rule::ALL.len()
}

bit_set! {
    /// A set of entry points.
    Functions of SIGNATURES.len()
}

impl Rules {
    /// Whether the rule is in the set.
    pub fn contains(self, rule: Rule) -> bool {
        self.has(rule as usize)
    }

    /// Adds a rule.
    pub fn insert(&mut self, rule: Rule) {
        self.add(rule as usize);
    }

    /// The rules, from the general to the specific.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = Rule> {
        self.numbers().filter_map(|number| Rule::ALL.get(number).copied())
    }
}

impl Functions {
    /// The functions of these calls.
    pub fn of<'a>(calls: impl IntoIterator<Item = &'a Call>) -> Self {
        calls.into_iter().map(Call::signature).collect()
    }

    /// Whether the function is in the set.
    pub fn contains(self, function: &Signature) -> bool {
        self.has(function.number)
    }

    /// Adds a function.
    pub fn insert(&mut self, function: &Signature) {
        self.add(function.number);
    }

    /// The functions, in the order of [`SIGNATURES`].
    pub fn iter(self) -> impl DoubleEndedIterator<Item = &'static Signature> {
        self.numbers().filter_map(|number| SIGNATURES.get(number))
    }
}

impl<'a> FromIterator<&'a Signature> for Functions {
    fn from_iter<I: IntoIterator<Item = &'a Signature>>(functions: I) -> Self {
        let mut set = Self::default();
        functions.into_iter().for_each(|function| set.insert(function));
        set
    }
}
