//! The ten pixel maps: setting them (8.4.3) and reading them back (8.4.3.1).

use crate::commands::answer::Answer;
use crate::commands::pointers::Output;
use crate::commands::scope::Scope;
use crate::images::layout::Layout;
use crate::numbers::trace::Trace;
use crate::pipeline::map_entries;
use crate::state::errors::Step;
use crate::state::lists::Fetched;
use crate::state::storage_modes::Stores;
use crate::state::transfer_modes::{PixelPath, Table, Transfer};
use crate::vocabulary::element::Element;
use crate::vocabulary::gl;
use crate::vocabulary::pixel_map::PixelMap;
use crate::vocabulary::rule::Rule;

/// The trace of a map call, which must pay no heed to any mode.
fn map_trace(stores: &Stores, modes: &Transfer, mut trace: Trace) -> Trace {
    let stored = stores.0.iter().any(|store| store.any_changed(0));
    trace.note_if(stored || modes.any_changed(), Rule::MapIgnoresModes);
    trace
}

pub(crate) fn set(
    scope: &Scope,
    stores: &Stores,
    path: &mut PixelPath,
    (map, size): (u32, i32),
    element: Element,
    data: &Fetched,
) -> Step {
    scope.profile.knows_limit(gl::MAX_PIXEL_MAP_TABLE, size > scope.profile.largest_map())?;
    let mut checks = scope.checks();
    let map = checks.known(PixelMap::from_gl(map), Rule::MapEnum);
    let in_range = (1..=scope.profile.largest_map()).contains(&size);
    checks.require(in_range, gl::INVALID_VALUE, Rule::MapSizeRange);
    let needs_power = map.is_some_and(PixelMap::takes_indices);
    checks.require(!needs_power || size.count_ones() == 1, gl::INVALID_VALUE, Rule::MapPowerOfTwo);
    let image = data.image(&mut checks);
    let (map, image) = checks.finish_with(map.zip(image))?;

    let entry =
        |at: usize| map_entries::kept(scope.driver, map, image.scalar(image.nth(at)), element);
    let trace = map_trace(stores, &path.transfer, scope.here).and(image.palette[0].trace);
    let neighbour = Trace::at(scope.here.call).with(Rule::MapIndependent);
    path.maps.iter_mut().for_each(|other| other.trace = other.trace.and(neighbour));
    path.maps[map as usize] = Table { entries: (0..image.width).map(entry).collect(), trace };
    path.version += 1;
    Ok(())
}

pub(crate) fn get(
    scope: &mut Scope,
    path: &PixelPath,
    map: u32,
    ty: u32,
    output: Output,
) -> Step<Answer> {
    let mut checks = scope.checks();
    let map = checks.known(PixelMap::from_gl(map), Rule::MapEnum);
    let layout = map.map(|map| Layout::of_table(path.maps[map as usize].entries.len(), ty));
    let target = output.aim(scope, layout, &mut checks)?;
    let (map, target) = checks.finish_with(map.zip(target))?;

    let (table, query) =
        (&path.maps[map as usize], map_trace(output.stores, &path.transfer, scope.here));
    let (mut memory, first) = (target.blank(scope.here), target.layout.slot(0, 0, 0));
    for (at, (entry, stored_by)) in table.entries.iter().enumerate() {
        let (value, rule) =
            map_entries::returned(scope.driver.choices, map, entry, target.element());
        let slot = first.moved(at * usize::from(first.size));
        memory.put(slot, &value);
        let query =
            if table.is_initial() || rule == Rule::ErrorNone { query } else { query.with(rule) };
        memory.explain(slot.offset..slot.end(), table.trace.with(*stored_by).and(query));
    }
    output.deliver(scope, target, memory)
}
