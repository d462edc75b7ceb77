//! How much may be asked of the driver. Counts, unlike times, give the same result on every run.

/// Numbers of trials, by what they cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Budget {
    /// One with large images counts as several.
    pub trials: usize,
    /// Those that end the worker, by a crash or a hang.
    pub deaths: usize,
    /// Those in a new context.
    pub contexts: usize,
}

impl Budget {
    /// For finding out what a whole run's wrong answers need.
    pub const ANSWERS: Self = Self { trials: 24_000, deaths: 128, contexts: 480 };
    /// For one failure.
    pub const FAILURE: Self = Self { trials: 400, deaths: 4, contexts: 20 };
    /// For one whose reproducer has turned out to rely on what other scripts left in the context.
    pub const AFRESH: Self = Self { trials: 400, deaths: 4, contexts: 40 };
    /// The number of findings that get [`Self::AFRESH`].
    pub const REDONE: usize = 6;
    /// For checking that one cause explains one more failure.
    pub const MEMBER: Self = Self { trials: 64, deaths: 1, contexts: 1 };
    /// For making one finding's reproducer small. Trying it alone then takes up to two contexts.
    pub const POLISH: Self = Self { trials: 48, deaths: 1, contexts: 0 };
    /// The number of findings, from the worst on, that get [`Self::POLISH`].
    pub const POLISHED: usize = 128;

    /// For a run's crashes and hangs, which come first and would otherwise leave nothing. Each of
    /// its `cases` has cost a process already, so a driver that has many can afford more.
    pub fn for_deaths(cases: usize) -> Self {
        Self { trials: 4_000 + 4 * cases, deaths: 96 + cases / 4, contexts: 40 + cases / 16 }
    }

    fn with(self, other: Self, join: fn(usize, usize) -> usize) -> Self {
        Self {
            trials: join(self.trials, other.trials),
            deaths: join(self.deaths, other.deaths),
            contexts: join(self.contexts, other.contexts),
        }
    }

    pub fn less(self, spent: Self) -> Self {
        self.with(spent, usize::saturating_sub)
    }

    pub fn least(self, other: Self) -> Self {
        self.with(other, usize::min)
    }

    /// Whether at most half of `whole` is left, of any kind of trial.
    pub fn is_half_of(self, whole: Self) -> bool {
        2 * self.trials <= whole.trials
            || 2 * self.deaths <= whole.deaths
            || 2 * self.contexts <= whole.contexts
    }

    /// Any trial may end the worker, so none is made once that cannot be paid for.
    pub fn is_spent(self) -> bool {
        self.trials == 0 || self.deaths == 0
    }
}
