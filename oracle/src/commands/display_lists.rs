//! Making, deleting and looking up display lists (21.4).

use crate::commands::scope::Scope;
use crate::state::errors::Step;
use crate::state::lists::{Fetched, Listed, Lists, OpenList};
use crate::vocabulary::call::Call;
use crate::vocabulary::gl;
use crate::vocabulary::refusal::{MAX_PIXELS, Refusal};
use crate::vocabulary::rule::Rule;
use crate::vocabulary::window::{FRAMEBUFFER_SIZE, Window};
use std::sync::Arc;

/// Every driver nests lists this deep.
const LEAST_NESTING: usize = 64;
/// The most listed calls that one script may run. Lists that call each other multiply.
const MOST_REPLAYS: usize = 1 << 18;
/// The most pixels that those calls may carry, since one of them can take a tenth of a second.
const MOST_REPLAYED_PIXELS: usize = 1 << 25;

fn weight(calls: &[Listed]) -> usize {
    calls.iter().map(Listed::weight).sum()
}

pub(crate) fn open(scope: &Scope, lists: &mut Lists, name: u32, mode: u32) -> Step {
    let mut checks = scope.checks();
    checks.require(name != 0, gl::INVALID_VALUE, Rule::ListErrors);
    checks.require(
        matches!(mode, gl::COMPILE | gl::COMPILE_AND_EXECUTE),
        gl::INVALID_ENUM,
        Rule::ListErrors,
    );
    checks.require(lists.open.is_none(), gl::INVALID_OPERATION, Rule::ListErrors);
    checks.finish()?;
    lists.open = Some(OpenList { name, executes: mode != gl::COMPILE, calls: Vec::new() });
    Ok(())
}

pub(crate) fn close(scope: &mut Scope, lists: &mut Lists) -> Step {
    let mut checks = scope.checks();
    checks.require(lists.open.is_some(), gl::INVALID_OPERATION, Rule::ListErrors);
    checks.finish()?;
    let replaced =
        lists.open.take().and_then(|open| lists.defined.insert(open.name, open.calls.into()));
    Ok(scope.hold(replaced.as_deref().map_or(0, weight), 0)?)
}

pub(crate) fn delete(scope: &mut Scope, lists: &mut Lists, first: u32, range: i32) -> Step {
    let mut checks = scope.checks();
    checks.require(range >= 0, gl::INVALID_VALUE, Rule::ListErrors);
    checks.finish()?;
    let names = lists.defined.range(first..).map(|(name, _)| *name);
    let doomed: Vec<u32> = names.take_while(|name| name - first < range as u32).collect();
    let freed =
        doomed.iter().filter_map(|name| lists.defined.remove(name)).map(|calls| weight(&calls));
    Ok(scope.hold(freed.sum(), 0)?)
}

/// The calls of a list that is about to run, within the limits on all such runs.
pub(crate) fn calls_to_run(
    scope: &Scope,
    lists: &mut Lists,
    name: u32,
) -> Result<Arc<[Listed]>, Refusal> {
    if name == 0 {
        return Err(Refusal::unmodelled("calling list 0, an error only in later versions"));
    }
    let Some(calls) = lists.defined.get(&name).cloned() else { return Ok([].into()) };
    lists.replays += calls.len();
    if scope.list_depth == LEAST_NESTING || lists.replays > MOST_REPLAYS {
        let limits =
            format!("lists may nest {LEAST_NESTING} deep and run {MOST_REPLAYS} calls in all");
        return Err(Refusal::TooLarge(limits));
    }
    lists.replayed_pixels += calls.iter().map(|listed| listed.pixels).sum::<usize>();
    if lists.replayed_pixels > MOST_REPLAYED_PIXELS {
        return Err(Refusal::TooLarge(format!(
            "lists may transfer {MOST_REPLAYED_PIXELS} pixels in all"
        )));
    }
    Ok(calls)
}

/// The pixels that count against the limit each time that a listed call runs.
pub(crate) fn listed_pixels(call: &Call, data: &Fetched, window: Window) -> usize {
    let side = |name: &str| call.number(name).unwrap_or(1.0);
    let carried = match data {
        Fetched::Pixels(image) => image.width.saturating_mul(image.height),
        _ if call.transfers_pixels() => (side("width") * side("height")) as usize,
        _ => 0,
    };
    // What can be done to a window of the usual size is bounded by the number of calls.
    let beyond_usual =
        (window.width * window.height - FRAMEBUFFER_SIZE * FRAMEBUFFER_SIZE).max(0) as usize;
    carried.min(MAX_PIXELS).max(if call.draws() { beyond_usual / 16 } else { 0 })
}
