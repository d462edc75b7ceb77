//! Plots of values against their permitted band: a map's entries, or a sweep's error.

use crate::results::{Entry, Readback};
use crate::text::measured;
use askama::Template;

/// The plotting area, in the units of the template's `viewBox`.
const LEFT: f64 = 58.0;
const WIDTH: f64 = 290.0;
const TOP: f64 = 10.0;
const HEIGHT: f64 = 130.0;
/// A band that permits one value would otherwise be invisible.
const THINNEST_BAND: f64 = 5.0;
const MOST_COLUMNS: usize = 64;
const MOST_INTERVALS: usize = 4;

#[derive(Template)]
#[template(path = "plot.html")]
pub(super) struct Plot {
    title: String,
    x_title: &'static str,
    x_ticks: Vec<(f64, String)>,
    y_ticks: Vec<(f64, String)>,
    /// SVG paths.
    band: String,
    dots: String,
    crosses: String,
    caption: String,
}

struct Scale {
    low: f64,
    high: f64,
}

impl Scale {
    fn spanning(values: impl Iterator<Item = f64>) -> Self {
        let span = |(low, high): (f64, f64), value: f64| (low.min(value), high.max(value));
        let (low, high) = values.filter(|value| value.is_finite()).fold((0.0, 0.0), span);
        Self { low, high: if high > low { high } else { 1.0 } }
    }

    fn y(&self, value: f64) -> f64 {
        // Halves, since the distance between two finite numbers can be infinite.
        let share = (value / 2.0 - self.low / 2.0) / (self.high / 2.0 - self.low / 2.0);
        TOP + HEIGHT * (1.0 - if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) })
    }
}

impl Plot {
    pub fn of_table(entries: &[Entry]) -> Option<Self> {
        let last = entries.len().checked_sub(1)?;
        let step = entries.len().div_ceil(MOST_COLUMNS);
        let shown =
            entries.chunks(step).map(|group| group.iter().find(|e| e.wrong).unwrap_or(&group[0]));
        let shown: Vec<&Entry> = shown.collect();
        let mut plot = Self::new("Values against what is permitted".into(), "entry", &shown);
        let margin = WIDTH / shown.len() as f64 / 2.0;
        plot.x_ticks = vec![(LEFT + margin, "0".into())];
        plot.x_ticks.extend((last > 0).then(|| (LEFT + WIDTH - margin, last.to_string())));
        let wrong = entries.iter().filter(|entry| entry.wrong).count();
        plot.caption = format!("{wrong} of {} not permitted.", entries.len());
        if step > 1 {
            plot.caption += &format!(" One entry in {step} is drawn, a wrong one if there is any.");
        }
        if shown.iter().any(|entry| entry.observed.is_none()) {
            plot.caption += " NaN and infinity are drawn at the top.";
        }
        Some(plot)
    }

    pub fn of_readback(readback: &Readback) -> Option<Self> {
        let step = readback.bins.len().div_ceil(MOST_COLUMNS).max(1);
        let worst = readback.bins.chunks(step).map(|bins| Entry {
            permitted: vec![[0.0, bins.iter().map(|bin| bin.permitted).fold(0.0, f64::max)]],
            observed: Some(bins.iter().map(|bin| bin.error).fold(0.0, f64::max)),
            wrong: bins.iter().any(|bin| bin.error > bin.permitted),
        });
        let worst: Vec<Entry> = worst.collect();
        let title = format!("Error when read as {}", readback.output);
        let mut plot = Self::new(title, "input", &worst.iter().collect::<Vec<_>>());
        plot.x_ticks = vec![(LEFT, "0".into()), (LEFT + WIDTH, "1".into())];
        plot.caption = format!(
            "Worst {}. Rounding: {}.",
            readback.worst_error(),
            readback.rounding.in_words()
        );
        (!worst.is_empty()).then_some(plot)
    }

    fn new(title: String, x_title: &'static str, entries: &[&Entry]) -> Self {
        let values = entries.iter().flat_map(|entry| {
            entry.permitted.iter().take(MOST_INTERVALS).flatten().copied().chain(entry.observed)
        });
        let scale = Scale::spanning(values);
        let column = WIDTH / entries.len() as f64;
        let [mut band, mut dots, mut crosses, caption] = [const { String::new() }; 4];
        for (at, entry) in entries.iter().enumerate() {
            let left = LEFT + column * at as f64;
            let anything = entry.permitted.is_empty().then_some([scale.low, scale.high]);
            for [low, high] in entry.permitted.iter().copied().take(MOST_INTERVALS).chain(anything)
            {
                let (top, bottom) = (scale.y(high), scale.y(low));
                let height = (bottom - top).max(THINNEST_BAND);
                let (top, right) = ((top + bottom - height) / 2.0, left + column);
                band += &format!("M{left:.1} {top:.1}H{right:.1}v{height:.1}H{left:.1}z");
            }
            let (x, y) = (left + column / 2.0, entry.observed.map_or(TOP, |value| scale.y(value)));
            if entry.wrong {
                crosses += &format!("M{x:.1} {y:.1}m-3-3 6 6m0-6-6 6");
            } else {
                dots += &format!("M{x:.1} {y:.1}h0");
            }
        }
        let ticks = [scale.low, scale.low / 2.0 + scale.high / 2.0, scale.high];
        let y_ticks = ticks.map(|value| (scale.y(value), measured(value))).into();
        Self { title, x_title, x_ticks: Vec::new(), y_ticks, band, dots, crosses, caption }
    }
}
