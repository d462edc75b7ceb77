//! The set of numbers that the specification permits in one place.

use smallvec::SmallVec;

/// A value that is the outcome of many choices keeps no more intervals apart than this.
const MOST_SPANS: usize = 16;
/// Enough for every value of an 8-bit buffer, twice over where intervals overlap.
const MOST_INTEGERS: f64 = 512.0;

/// A closed interval.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub struct Span {
    pub low: f64,
    pub high: f64,
    /// Only a second reading of the sources allows these values, so they earn a warning.
    pub disputed: bool,
}

/// How an observed value stands to the permitted ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Standing {
    Permitted,
    Disputed,
    Forbidden,
}

/// A union of intervals, and the one value that the reference implementation picks.
#[derive(Debug, PartialEq)]
pub struct Value {
    pub(crate) preferred: f64,
    /// Empty when the value is unspecified.
    spans: SmallVec<[Span; 1]>,
    /// The byte that glColor gave, for as long as nothing has been computed from it (13.9).
    pub(crate) byte: Option<u8>,
}

fn join(a: (f64, f64), b: (f64, f64)) -> (f64, f64) {
    (a.0.min(b.0), a.1.max(b.1))
}

impl Clone for Value {
    /// The derived one would copy the intervals through an iterator, at several times the cost.
    fn clone(&self) -> Self {
        let spans = match self.spans[..] {
            [only] => SmallVec::from_buf([only]),
            ref several => SmallVec::from_slice(several),
        };
        Self { spans, ..*self }
    }
}

impl Value {
    fn of(preferred: f64, spans: SmallVec<[Span; 1]>) -> Self {
        Self { preferred, spans, byte: None }
    }

    /// The same numbers, which need no longer convert to the byte that they came from.
    pub(crate) fn computed(&self) -> Self {
        Self { byte: None, ..self.clone() }
    }

    pub(crate) fn exact(number: f64) -> Self {
        Self::between(number, number, number)
    }

    #[inline]
    pub(crate) fn between(low: f64, high: f64, preferred: f64) -> Self {
        if !(low.is_finite() && high.is_finite()) {
            return Self::unspecified();
        }
        Self::of(preferred, SmallVec::from_buf([Span { low, high, disputed: false }]))
    }

    pub(crate) fn unspecified() -> Self {
        Self::of(0.0, SmallVec::new())
    }

    /// One interval that holds all of the values. Its preferred number is the lowest.
    pub(crate) fn spanning<'a>(values: impl Iterator<Item = &'a Self>) -> Self {
        let any = (f64::NEG_INFINITY, f64::INFINITY);
        let (low, high) =
            values.map(|value| value.hull().unwrap_or(any)).reduce(join).unwrap_or(any);
        Self::between(low, high, low)
    }

    /// The reference implementation's answer.
    pub fn preferred(&self) -> f64 {
        self.preferred
    }

    /// The intervals; none when any value will do.
    pub fn spans(&self) -> &[Span] {
        &self.spans
    }

    pub(crate) fn is_unspecified(&self) -> bool {
        self.spans.is_empty()
    }

    /// The only permitted number, if there is just one.
    pub fn single(&self) -> Option<f64> {
        match self.spans[..] {
            [span] if span.low == span.high && span.low == self.preferred => Some(span.low),
            _ => None,
        }
    }

    /// The least and the greatest permitted number.
    pub fn hull(&self) -> Option<(f64, f64)> {
        self.spans.iter().map(|span| (span.low, span.high)).reduce(join)
    }

    /// Whether `observed` is permitted.
    pub fn judge(&self, observed: f64) -> Standing {
        if self.is_unspecified() {
            return Standing::Permitted;
        }
        let holding = self.spans.iter().filter(|span| (span.low..=span.high).contains(&observed));
        holding
            .map(|span| if span.disputed { Standing::Disputed } else { Standing::Permitted })
            .min()
            .unwrap_or(Standing::Forbidden)
    }

    /// Carries each interval through one step of the specification.
    #[inline]
    pub(crate) fn step(&self, preferred: f64, bounds: impl Fn(f64, f64) -> (f64, f64)) -> Self {
        // Almost every value is one plain interval.
        if let [Span { low, high, disputed: false }] = self.spans[..] {
            let (low, high) = bounds(low, high);
            return Self::between(low, high, preferred);
        }
        let mut spans = SmallVec::new();
        for span in &self.spans {
            let (low, high) = bounds(span.low, span.high);
            if !(low.is_finite() && high.is_finite()) {
                return Self::unspecified();
            }
            spans.push(Span { low, high, disputed: span.disputed });
        }
        Self::of(preferred, spans).merged()
    }

    /// Replaces each interval by the values that `results` gives for it.
    pub(crate) fn branch<I: IntoIterator<Item = Self>>(
        &self,
        preferred: f64,
        results: impl Fn(f64, f64) -> I,
    ) -> Self {
        let mut spans = SmallVec::new();
        for span in &self.spans {
            for result in results(span.low, span.high) {
                if result.is_unspecified() {
                    return result;
                }
                let inherit = |new: &Span| Span { disputed: new.disputed || span.disputed, ..*new };
                spans.extend(result.spans.iter().map(inherit));
            }
        }
        Self::of(preferred, spans).merged()
    }

    /// This value or the other; this one stays preferred.
    pub(crate) fn or(mut self, other: &Self) -> Self {
        if self.is_unspecified() || other.is_unspecified() {
            return Self { preferred: self.preferred, ..Self::unspecified() };
        }
        self.spans.extend_from_slice(&other.spans);
        self.byte = self.byte.filter(|_| self.byte == other.byte);
        self.merged()
    }

    /// This value, or with a warning anything from `low` to `high`.
    pub(crate) fn or_disputed(mut self, low: f64, high: f64) -> Self {
        if !self.is_unspecified() {
            self.spans.push(Span { low, high, disputed: true });
            self.byte = None;
        }
        self.merged()
    }

    /// This value, or with a warning the other.
    pub(crate) fn or_disputed_value(self, other: &Self) -> Self {
        if other.is_unspecified() {
            return self.or_disputed(0.0, 1.0);
        }
        other.spans.iter().fold(self, |all, span| all.or_disputed(span.low, span.high))
    }

    pub(crate) fn clamp(&self, least: f64, greatest: f64) -> Self {
        if self.byte.is_some() && least <= 0.0 && greatest >= 1.0 {
            return self.clone();
        }
        let clamp = |number: f64| number.clamp(least, greatest);
        self.step(clamp(self.preferred), |low, high| (clamp(low), clamp(high)))
    }

    pub(crate) fn leaves(&self, least: f64, greatest: f64) -> bool {
        self.spans.iter().any(|span| span.high < least || span.low > greatest)
    }

    /// Everything between the permitted numbers, as an average of them may be.
    pub(crate) fn joined(&self) -> Self {
        let firm = self.spans.iter().filter(|span| !span.disputed);
        match (firm.map(|span| (span.low, span.high)).reduce(join), self.hull()) {
            (Some(firm), Some(all)) if firm == all => Self::between(all.0, all.1, self.preferred),
            (Some(firm), Some(all)) => {
                Self::between(firm.0, firm.1, self.preferred).or_disputed(all.0, all.1)
            }
            _ => self.computed(),
        }
    }

    /// The same, or [`Self::joined`] once it has too many intervals to carry along.
    pub(crate) fn thinned(self) -> Self {
        if self.spans.len() > MOST_SPANS { self.joined() } else { self }
    }

    /// The permitted integers, if they are few enough to try each.
    pub(crate) fn integers(&self) -> Option<impl Iterator<Item = u32> + Clone + '_> {
        let count: f64 = self.spans.iter().map(|span| span.high - span.low + 1.0).sum();
        let all = self.spans.iter().flat_map(|span| span.low.ceil() as u32..=span.high as u32);
        (1.0..=MOST_INTEGERS).contains(&count).then_some(all)
    }

    /// Any of some integers, of which there must be one.
    pub(crate) fn among(preferred: u32, integers: impl Iterator<Item = u32>) -> Self {
        let mut integers: Vec<u32> = integers.collect();
        integers.sort_unstable();
        let span = |run: &[u32]| Span {
            low: run[0].into(),
            high: run[run.len() - 1].into(),
            disputed: false,
        };
        let spans = integers.chunk_by(|a, b| b - a <= 1).map(span).collect();
        Self::of(preferred.into(), spans)
    }

    /// Rounds to the nearest integer. The specification never breaks ties, so a tie permits both.
    pub(crate) fn nearest(&self) -> Self {
        self.step(self.preferred.round(), |low, high| ((low - 0.5).ceil(), (high + 0.5).floor()))
    }

    fn merged(mut self) -> Self {
        if self.spans.len() > 1 {
            self.spans.sort_by(|a, b| a.disputed.cmp(&b.disputed).then(a.low.total_cmp(&b.low)));
            self.spans.dedup_by(|next, kept| {
                let overlaps = next.disputed == kept.disputed && next.low <= kept.high;
                if overlaps {
                    kept.high = kept.high.max(next.high);
                }
                overlaps
            });
        }
        self
    }
}
