//! Setting the polygon stipple and reading it back (14.6.2).

use crate::commands::answer::Answer;
use crate::commands::pointers::Output;
use crate::commands::scope::Scope;
use crate::images::image::Image;
use crate::pipeline::packing;
use crate::pipeline::packing::Origin;
use crate::state::errors::Step;
use crate::state::lists::Fetched;
use crate::state::storage_modes::Direction;
use crate::state::transfer_modes::PixelPath;
use crate::vocabulary::format::Encoding;
use crate::vocabulary::rule::Rule;

pub(crate) fn set(scope: &Scope, path: &PixelPath, pattern: &mut Image, data: &Fetched) -> Step {
    let mut checks = scope.checks();
    let image = data.image(&mut checks);
    *pattern = checks
        .finish_with(image)?
        .clone()
        .traced(path.bypassed(scope.here).with(Rule::StipplePattern));
    Ok(())
}

pub(crate) fn get(
    scope: &mut Scope,
    path: &PixelPath,
    pattern: &Image,
    output: Output,
) -> Step<Answer> {
    let mut checks = scope.checks();
    let (layout, trace) =
        output.stores.layout(Direction::Pack, pattern.size(), None, Encoding::BITS, scope.here)?;
    let target = output.aim(scope, Some(layout), &mut checks)?;
    let target = checks.finish_with(target)?;
    let trace = trace.and(path.bypassed(scope.here));
    let memory =
        packing::pack(scope.driver, pattern, Origin::Stipple, &layout, target.blank(trace), trace)?;
    output.deliver(scope, target, memory)
}
