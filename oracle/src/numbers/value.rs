//! The set of numbers that the specification permits in one place.

use smallvec::SmallVec;
use std::num::NonZeroU64;
use std::sync::Arc;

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
#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    pub(crate) preferred: f64,
    /// The ends of all intervals together; [`ANY`] when the value is unspecified.
    hull: (f64, f64),
    /// The intervals, unless the hull is the only one and is undisputed. That is almost always so,
    /// and each step of each pixel then needs only the two ends.
    apart: Option<Arc<Spans>>,
    /// The byte that glColor gave, for as long as nothing has been computed from it (13.9).
    /// It is kept plus one in a whole word, since copying a part of one stalls the processor.
    byte: Option<NonZeroU64>,
}

type Spans = SmallVec<[Span; 2]>;

const ANY: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

fn join(a: (f64, f64), b: (f64, f64)) -> (f64, f64) {
    (a.0.min(b.0), a.1.max(b.1))
}

impl Value {
    /// With the intervals in order, and those that overlap as one.
    fn of(preferred: f64, mut spans: Spans) -> Self {
        spans.sort_by(|a, b| a.disputed.cmp(&b.disputed).then(a.low.total_cmp(&b.low)));
        spans.dedup_by(|next, kept| {
            let overlaps = next.disputed == kept.disputed && next.low <= kept.high;
            if overlaps {
                kept.high = kept.high.max(next.high);
            }
            overlaps
        });
        let hull = spans.iter().map(|span| (span.low, span.high)).reduce(join).unwrap_or(ANY);
        let is_plain = matches!(spans[..], [] | [Span { disputed: false, .. }]);
        Self { preferred, hull, apart: (!is_plain).then(|| spans.into()), byte: None }
    }

    #[inline(always)]
    fn disputed_pair(preferred: f64, firm: (f64, f64), other: (f64, f64)) -> Self {
        if ![firm.0, firm.1, other.0, other.1].into_iter().all(f64::is_finite) {
            return Self::unspecified();
        }
        let span = |(low, high): (f64, f64), disputed: bool| Span { low, high, disputed };
        let apart = Some(Arc::new(Spans::from_buf([span(firm, false), span(other, true)])));
        Self { preferred, hull: join(firm, other), apart, byte: None }
    }

    /// The same numbers, which must convert to this byte.
    pub(crate) fn of_byte(self, byte: u8) -> Self {
        Self { byte: NonZeroU64::new(u64::from(byte) + 1), ..self }
    }

    #[inline(always)]
    pub(crate) fn byte(&self) -> Option<u8> {
        self.byte.map(|kept| (kept.get() - 1) as u8)
    }

    /// The same numbers, which need no longer convert to the byte that they came from.
    pub(crate) fn computed(&self) -> Self {
        Self { byte: None, ..self.clone() }
    }

    #[inline(always)]
    pub(crate) fn exact(number: f64) -> Self {
        Self::between(number, number, number)
    }

    #[inline(always)]
    pub(crate) fn between(low: f64, high: f64, preferred: f64) -> Self {
        let is_finite = low.is_finite() && high.is_finite();
        let (preferred, hull) = if is_finite { (preferred, (low, high)) } else { (0.0, ANY) };
        Self { preferred, hull, apart: None, byte: None }
    }

    pub(crate) fn unspecified() -> Self {
        Self::exact(f64::NAN)
    }

    /// One interval that holds all of the values. Its preferred number is the lowest.
    pub(crate) fn spanning<'a>(values: impl Iterator<Item = &'a Self>) -> Self {
        let (low, high) = values.map(|value| value.hull).reduce(join).unwrap_or(ANY);
        Self::between(low, high, low)
    }

    /// The reference implementation's answer.
    pub fn preferred(&self) -> f64 {
        self.preferred
    }

    /// The intervals; none when any value will do.
    pub fn spans(&self) -> impl Iterator<Item = Span> + Clone + '_ {
        let only = self.plain().map(|(low, high)| Span { low, high, disputed: false });
        only.into_iter().chain(self.apart.iter().flat_map(|spans| spans.iter().copied()))
    }

    /// The only interval, if there is just one and it is undisputed.
    #[inline(always)]
    fn plain(&self) -> Option<(f64, f64)> {
        (self.apart.is_none() && self.hull.0 != ANY.0).then_some(self.hull)
    }

    /// Whether any value will do.
    #[inline]
    pub fn is_unspecified(&self) -> bool {
        self.hull.0 == ANY.0 && self.apart.is_none()
    }

    /// The only permitted number, if there is just one.
    #[inline]
    pub fn single(&self) -> Option<f64> {
        let is_one = || self.apart.as_ref().is_none_or(|spans| spans.len() == 1);
        (self.hull == (self.preferred, self.preferred) && is_one()).then_some(self.hull.0)
    }

    /// The least and the greatest permitted number.
    #[inline]
    pub fn hull(&self) -> Option<(f64, f64)> {
        (!self.is_unspecified()).then_some(self.hull)
    }

    /// Whether `observed` is permitted.
    #[inline]
    pub fn judge(&self, observed: f64) -> Standing {
        let Some(spans) = &self.apart else {
            let holds = (self.hull.0..=self.hull.1).contains(&observed) || self.is_unspecified();
            return if holds { Standing::Permitted } else { Standing::Forbidden };
        };
        let holding = spans.iter().filter(|span| (span.low..=span.high).contains(&observed));
        holding
            .map(|span| if span.disputed { Standing::Disputed } else { Standing::Permitted })
            .min()
            .unwrap_or(Standing::Forbidden)
    }

    /// Carries each interval through one step of the specification.
    #[inline(always)]
    pub(crate) fn step(&self, preferred: f64, bounds: impl Fn(f64, f64) -> (f64, f64)) -> Self {
        let Some((low, high)) = self.plain() else {
            return Self::each_step(self.apart.as_ref().map(|it| &it[..]), preferred, &bounds);
        };
        let (low, high) = bounds(low, high);
        Self::between(low, high, preferred)
    }

    #[cold]
    fn each_step(
        spans: Option<&[Span]>,
        preferred: f64,
        bounds: &dyn Fn(f64, f64) -> (f64, f64),
    ) -> Self {
        // The commonest by far: what is permitted, and what is disputed.
        if let Some([firm @ Span { disputed: false, .. }, other @ Span { disputed: true, .. }]) =
            spans
        {
            let (firm, other) = (bounds(firm.low, firm.high), bounds(other.low, other.high));
            return Self::disputed_pair(preferred, firm, other);
        }
        let mut stepped = Spans::new();
        for span in spans.into_iter().flatten() {
            let (low, high) = bounds(span.low, span.high);
            if !(low.is_finite() && high.is_finite()) {
                return Self::unspecified();
            }
            stepped.push(Span { low, high, disputed: span.disputed });
        }
        Self::of(preferred, stepped)
    }

    /// Replaces each interval by the values that `results` gives for it.
    pub(crate) fn branch<I: IntoIterator<Item = Self>>(
        &self,
        preferred: f64,
        results: impl Fn(f64, f64) -> I,
    ) -> Self {
        let mut spans = Spans::new();
        for span in self.spans() {
            for result in results(span.low, span.high) {
                if result.is_unspecified() {
                    return result;
                }
                let inherit = |new: Span| Span { disputed: new.disputed || span.disputed, ..new };
                result.spans().for_each(|new| spans.push(inherit(new)));
            }
        }
        Self::of(preferred, spans)
    }

    /// This value or the other; this one stays preferred.
    #[inline]
    pub(crate) fn or(self, other: &Self) -> Self {
        let (preferred, byte) = (self.preferred, self.byte.filter(|_| self.byte == other.byte));
        match (self.plain(), other.plain()) {
            (Some(a), Some(b)) if a.0.max(b.0) <= if a.0 <= b.0 { a.1 } else { b.1 } => {
                Self { preferred, hull: join(a, b), apart: None, byte }
            }
            _ if self.is_unspecified() || other.is_unspecified() => {
                Self { preferred, ..Self::unspecified() }
            }
            _ => Self { byte, ..Self::of(preferred, self.spans().chain(other.spans()).collect()) },
        }
    }

    /// This value, or with a warning anything from `low` to `high`.
    pub(crate) fn or_disputed(self, low: f64, high: f64) -> Self {
        match self.plain().filter(|_| low.is_finite() && high.is_finite()) {
            Some(firm) => Self::disputed_pair(self.preferred, firm, (low, high)),
            None => self.with_disputed([(low, high)]),
        }
    }

    fn with_disputed(self, others: impl IntoIterator<Item = (f64, f64)>) -> Self {
        if self.is_unspecified() {
            return self;
        }
        let others = others.into_iter().map(|(low, high)| Span { low, high, disputed: true });
        Self::of(self.preferred, self.spans().chain(others).collect())
    }

    /// This value, or with a warning the other.
    pub(crate) fn or_disputed_value(self, other: &Self) -> Self {
        if other.is_unspecified() {
            return self.or_disputed(0.0, 1.0);
        }
        self.with_disputed(other.spans().map(|span| (span.low, span.high)))
    }

    #[inline(always)]
    pub(crate) fn clamp(&self, least: f64, greatest: f64) -> Self {
        let clamp = move |number: f64| number.clamp(least, greatest);
        let clamped = self.step(clamp(self.preferred), move |low, high| (clamp(low), clamp(high)));
        Self { byte: self.byte.filter(|_| least <= 0.0 && greatest >= 1.0), ..clamped }
    }

    #[inline]
    pub(crate) fn leaves(&self, least: f64, greatest: f64) -> bool {
        let leaves = |low: f64, high: f64| high < least || low > greatest;
        match &self.apart {
            Some(spans) => spans.iter().any(|span| leaves(span.low, span.high)),
            None => leaves(self.hull.0, self.hull.1),
        }
    }

    /// Everything between the permitted numbers, as an average of them may be.
    pub(crate) fn joined(&self) -> Self {
        let firm = self.spans().filter(|span| !span.disputed);
        match (firm.map(|span| (span.low, span.high)).reduce(join), self.hull()) {
            (Some(firm), Some(all)) if firm == all => Self::between(all.0, all.1, self.preferred),
            (Some(firm), Some(all)) => {
                Self::between(firm.0, firm.1, self.preferred).or_disputed(all.0, all.1)
            }
            _ => self.computed(),
        }
    }

    /// Whether it has too many intervals to carry along.
    pub(crate) fn is_scattered(&self) -> bool {
        self.apart.as_ref().is_some_and(|spans| spans.len() > MOST_SPANS)
    }

    /// The same, or [`Self::joined`] if it is scattered.
    pub(crate) fn thinned(self) -> Self {
        if self.is_scattered() { self.joined() } else { self }
    }

    /// The permitted integers, if they are few enough to try each.
    pub(crate) fn integers(&self) -> Option<impl Iterator<Item = u32> + Clone + '_> {
        let count: f64 = self.spans().map(|span| span.high - span.low + 1.0).sum();
        let all = self.spans().flat_map(|span| span.low.ceil() as u32..=span.high as u32);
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
}
