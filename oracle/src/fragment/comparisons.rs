//! The alpha, stencil and depth tests (17.3.2 to 17.3.4).

use crate::numbers::arithmetic::largest;
use crate::numbers::value::Value;
use crate::raster::fragments::Fate;
use crate::state::rendering::StencilState;
use crate::vocabulary::gl;

/// The outcome of comparing `a` with `b`.
pub(crate) fn compare_values(func: u32, a: &Value, b: &Value) -> Fate {
    // The functions from NEVER count in binary: bit 0 passes less, bit 1 equal, bit 2 greater.
    let passing = func - gl::NEVER;
    let orders = |(a_low, a_high): (f64, f64), (b_low, b_high): (f64, f64)| {
        u32::from(a_low < b_high)
            | u32::from(a_low <= b_high && b_low <= a_high) << 1
            | u32::from(a_high > b_low) << 2
    };
    let possible = a.hull().zip(b.hull()).map_or(0b111, |(a, b)| orders(a, b));
    let preferred = orders((a.preferred, a.preferred), (b.preferred, b.preferred));
    Fate::of(possible & passing != 0, possible & !passing != 0, preferred & passing != 0)
}

/// The stencil test on a buffer of some depth.
#[derive(Clone, Copy)]
pub(crate) struct StencilTest {
    state: StencilState,
    greatest: u32,
}

impl StencilTest {
    pub fn new(state: StencilState, bits: u8) -> Self {
        Self { state, greatest: largest(bits) as u32 }
    }

    fn reference(self) -> u32 {
        (self.state.reference.max(0) as u32).min(self.greatest)
    }

    fn passes(self, stored: u32) -> bool {
        let masked = |index: u32| Value::exact((index & self.state.value_mask).into());
        compare_values(self.state.func, &masked(self.reference()), &masked(stored)) == Fate::Lands
    }

    pub fn outcome(self, stored: &Value) -> Fate {
        let preferred = self.passes(stored.preferred as u32);
        let may = |passes: bool| match stored.integers() {
            Some(mut all) => all.any(|index| self.passes(index) == passes),
            None => self.state.func != if passes { gl::NEVER } else { gl::ALWAYS },
        };
        Fate::of(may(true), may(false), preferred)
    }

    /// The index after a fragment that may not have come, or may not have passed the depth test.
    fn after(self, stored: u32, arrives: bool, is_near: bool) -> u32 {
        let case = if self.passes(stored) { 1 + usize::from(is_near) } else { 0 };
        let new = match self.state.operations[case] {
            _ if !arrives => stored,
            gl::ZERO => 0,
            gl::REPLACE => self.reference(),
            gl::INCR => stored.saturating_add(1).min(self.greatest),
            gl::DECR => stored.saturating_sub(1),
            gl::INVERT => !stored,
            gl::INCR_WRAP => stored.wrapping_add(1),
            gl::DECR_WRAP => stored.wrapping_sub(1),
            _ => stored,
        };
        (new & self.state.mask | stored & !self.state.mask) & self.greatest
    }

    /// What the buffer may hold after a fragment with these fates before and in the depth test.
    pub fn updated(self, stored: &Value, arrival: Fate, depth: Fate) -> Value {
        let preferred =
            self.after(stored.preferred as u32, arrival >= Fate::Likely, depth >= Fate::Likely);
        let Some(all) = stored.integers() else {
            return Value::between(0.0, self.greatest.into(), preferred.into());
        };
        let ways = |fate: Fate| [fate != Fate::Absent, fate == Fate::Lands];
        let cases = ways(arrival).map(|arrives| ways(depth).map(|is_near| (arrives, is_near)));
        let results = |index: u32| {
            cases
                .into_iter()
                .flatten()
                .map(move |(arrives, is_near)| self.after(index, arrives, is_near))
        };
        Value::among(preferred, all.flat_map(results))
    }
}
