//! What a call did in place of the right thing, and the words for it.

use super::rules::{breach, dispute, offence};
use pixelproof_oracle::Rule;
use serde::{Deserialize, Serialize};

/// What a call did. Modes, formats and errors are named without `GL_`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs)]
pub enum Deed {
    Crashes,
    CrashesLater,
    Overreads,
    Hangs,
    Refuses {
        error: String,
        rule: Rule,
    },
    Accepts {
        error: String,
        rule: Rule,
    },
    WrongError {
        expected: String,
        observed: String,
        rule: Rule,
    },
    WritesOnError,
    WritesNothing,
    Overruns,
    StrayWrite,
    NoEffect,
    Ignores(String),
    AppliesTwice(String),
    Negates(String),
    OffByOne(String),
    SkipsWholeBytes(String),
    OutOfOrder {
        first: &'static str,
        second: &'static str,
    },
    Takes {
        given: String,
        taken: String,
    },
    TruncatesArgument,
    /// Several mistakes in its coordinates would each explain it.
    MistakesPlace,
    RunsAtOnce,
    Stale,
    Disturbs(String),
    DoesNotRestore(String),
    Exchanges(&'static str, &'static str),
    FlipsRows,
    MirrorsRows,
    RepeatsRow,
    Shifts {
        right: isize,
        up: isize,
    },
    OmitsLast(&'static str),
    ReversesBits,
    SwapsBytes,
    Inverts,
    FloatBits,
    Halves,
    Doubles,
    Overflows,
    DoesNotClamp,
    MissesEnds,
    /// It is right to so many bits, and may be always too low or always too high.
    Inexact {
        bits: u8,
        is_low: Option<bool>,
    },
    WrongChannels(Vec<&'static str>),
    Misplaces {
        is_packing: bool,
    },
    Zeros,
    Disputed(Rule),
    /// No explanation fits, and the rule must say what is wrong.
    Breaks(Rule),
}

impl Deed {
    /// Whether it accounts for the very values that were observed, which are then no stray memory.
    pub fn is_determined(&self) -> bool {
        use Deed::*;
        !matches!(
            self,
            Crashes
                | CrashesLater
                | Overreads
                | WritesOnError
                | Overruns
                | StrayWrite
                | Stale
                | Disturbs(_)
                | WrongChannels(_)
                | Misplaces { .. }
                | Zeros
                | Breaks(_)
        )
    }

    /// Whether it is the same explanation, perhaps of another mode or value.
    pub fn is_like(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }

    /// Whether it says how the call takes its arguments or its state.
    pub fn is_of_input(&self) -> bool {
        use Deed::*;
        matches!(
            self,
            NoEffect
                | TruncatesArgument
                | MistakesPlace
                | RunsAtOnce
                | Ignores(_)
                | AppliesTwice(_)
                | Negates(_)
                | OffByOne(_)
                | SkipsWholeBytes(_)
                | OutOfOrder { .. }
                | Takes { .. }
        )
    }

    /// Whether it says what the driver does in place of the right thing, whatever the data.
    pub fn is_systematic(&self) -> bool {
        use Deed::*;
        let is_of_output = matches!(
            self,
            WritesNothing
                | Exchanges(..)
                | FlipsRows
                | MirrorsRows
                | Shifts { .. }
                | OmitsLast(_)
                | ReversesBits
                | SwapsBytes
                | Inverts
        );
        is_of_output || self.is_of_input()
    }

    /// The predicate of a title. `settings` is the state that the failure needs.
    pub(super) fn phrase(&self, settings: &str) -> String {
        use Deed::*;
        match self {
            Crashes => "crashes".into(),
            CrashesLater => "makes a later call crash".into(),
            Overreads => "reads past the end of its data".into(),
            Hangs => "hangs".into(),
            Refuses { error, rule: Rule::ListErrorTime } => {
                format!("raises {error} when it is compiled")
            }
            Refuses { rule: Rule::ErrorFlags, .. } => "has its error reported again".into(),
            Refuses { error, rule: Rule::NoSideEffect } => {
                format!("is refused, and makes a later call raise {error}")
            }
            Refuses { error, .. } => format!("raises {error} for a legal call"),
            Accepts { error, rule } => format!("raises no {error} for {}", offence(*rule)),
            WrongError { expected, observed, rule } => {
                format!("raises {observed}, not {expected}, for {}", offence(*rule))
            }
            WritesOnError => "writes its output for a call that it must refuse".into(),
            WritesNothing => "writes nothing".into(),
            Overruns => "writes outside its output".into(),
            StrayWrite => "overwrites the caller's bits beside the image".into(),
            NoEffect => "has no effect".into(),
            Ignores(what) => format!("ignores {what}"),
            AppliesTwice(mode) => format!("applies {mode} twice"),
            Negates(what) => format!("applies {what} with the wrong sign"),
            OffByOne(what) => format!("is off by one in {what}"),
            SkipsWholeBytes(mode) => format!("rounds {mode} down to whole bytes"),
            OutOfOrder { first, second } => format!("applies {first} before {second}"),
            Takes { given, taken } => format!("takes {given} for {taken}"),
            TruncatesArgument => "truncates its argument".into(),
            MistakesPlace => "works on the wrong pixels".into(),
            RunsAtOnce => "is run at once, and not compiled,".into(),
            Stale => "uses the state or data of its previous call".into(),
            Disturbs(what) => format!("changes {what}"),
            DoesNotRestore(what) => format!("does not restore {what}"),
            Exchanges(first, second) => format!("exchanges {first} and {second}"),
            FlipsRows => "turns the image upside down".into(),
            MirrorsRows => "reverses each row".into(),
            RepeatsRow => "repeats one row".into(),
            Shifts { right, up } => format!("shifts the values by ({right}, {up})"),
            OmitsLast(part) => format!("leaves out the last {part}"),
            ReversesBits => "reverses the bits of each byte".into(),
            SwapsBytes => "swaps the bytes of each value".into(),
            Inverts => "inverts the values".into(),
            FloatBits => "returns the bits of a float".into(),
            Halves => "halves the values".into(),
            Doubles => "doubles the values".into(),
            Overflows => "lets 1.0 overflow".into(),
            DoesNotClamp => "does not clamp to [0, 1]".into(),
            MissesEnds => "does not convert 0.0 and 1.0 exactly".into(),
            Inexact { bits, is_low: Some(true) } => {
                format!("truncates to about {bits} bits")
            }
            Inexact { bits, is_low: Some(false) } => format!("rounds up at about {bits} bits"),
            Inexact { bits, .. } => format!("is exact to only {bits} bits"),
            WrongChannels(channels) => format!("gets {} wrong", channels.join(" and ")),
            Misplaces { is_packing: true } => "writes its pixels to the wrong place".into(),
            Misplaces { .. } => "takes its pixels from the wrong place".into(),
            Zeros => "gives zeros".into(),
            Disputed(rule) => dispute(*rule).into(),
            Breaks(rule) => breach(*rule, settings),
        }
    }
}
