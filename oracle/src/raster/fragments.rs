//! What rasterization gives: a fragment, or none, for each pixel of a region.

use crate::images::region::Region;
use crate::numbers::value::Value;
use crate::vocabulary::refusal::Refusal;

/// Window coordinates need have only four subpixel bits (table 23.64, SUBPIXEL_BITS).
pub(crate) const SUBPIXEL: f64 = 1.0 / 16.0;
/// Coordinates beyond this have less than a subpixel of precision at 1 part in 10^5.
const FARTHEST: f64 = 4096.0;

pub(crate) fn require_near(coordinates: &[f64]) -> Result<(), Refusal> {
    if coordinates.iter().all(|coordinate| coordinate.abs() <= FARTHEST) {
        return Ok(());
    }
    Err(Refusal::Unmodelled(format!("a position or zoom that is not a number within {FARTHEST}")))
}

/// Whether a fragment reaches its pixel. Where it may or may not, one outcome is preferred.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Fate {
    Absent,
    Unlikely,
    Likely,
    Lands,
}

impl Fate {
    /// The outcome of a test.
    pub fn of(may_pass: bool, may_fail: bool, is_preferred: bool) -> Self {
        match (may_pass, may_fail, is_preferred) {
            (false, ..) => Self::Absent,
            (_, false, _) => Self::Lands,
            (.., true) => Self::Likely,
            _ => Self::Unlikely,
        }
    }

    /// What a bit of a bitmap or a stipple lets through.
    pub fn of_bit(bit: &Value) -> Self {
        Self::of(bit.single() != Some(0.0), bit.single().is_none(), bit.preferred != 0.0)
    }

    /// A fragment must get past both.
    pub fn and(self, other: Self) -> Self {
        self.min(other)
    }
}

/// Where in a pixel a primitive is sampled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sampling {
    Centre,
    /// Anywhere in its square (14.3.1).
    Multisample,
}

impl Sampling {
    /// How far from the centre, along each axis, a sample may lie.
    pub fn reach(self) -> f64 {
        if self == Self::Centre { 0.0 } else { 0.5 }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Fragments {
    pub region: Region,
    /// For each pixel of the region, bottom row first.
    pub fates: Vec<Fate>,
}

impl Fragments {
    pub fn new(region: Region, mut fate: impl FnMut(i64, i64) -> Fate) -> Self {
        let mut fates = Vec::with_capacity(region.area());
        for y in region.rows() {
            fates.extend(region.columns().map(|x| fate(x, y)));
        }
        Self { region, fates }
    }

    pub fn fate(&self, x: i64, y: i64) -> Fate {
        let at = || (y - self.region.y) as usize * self.region.width + (x - self.region.x) as usize;
        if self.region.contains(x, y) { self.fates[at()] } else { Fate::Absent }
    }

    /// Puts each fragment to a further test, which is given its position and its pixel.
    pub fn test(&mut self, mut test: impl FnMut(usize, usize, usize) -> Fate) {
        let Region { x, y, width, .. } = self.region;
        for (row, fates) in self.fates.chunks_mut(width.max(1)).enumerate() {
            for (column, fate) in
                fates.iter_mut().enumerate().filter(|(_, fate)| **fate != Fate::Absent)
            {
                *fate = fate.and(test(row * width + column, x as usize + column, y as usize + row));
            }
        }
    }
}
