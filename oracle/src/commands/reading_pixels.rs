//! glReadPixels (18.2).

use crate::commands::answer::Answer;
use crate::commands::canvas::{Reader, check_complete};
use crate::commands::pixel_formats::check_encoding;
use crate::commands::pointers::Output;
use crate::commands::scope::Scope;
use crate::images::region::Region;
use crate::pipeline::packing::Origin;
use crate::pipeline::{imaging, packing, transfer};
use crate::state::errors::Step;
use crate::state::rendering::Enables;
use crate::state::storage_modes::Direction;
use crate::state::transfer_modes::PixelPath;
use crate::vocabulary::format::Group;
use crate::vocabulary::gl;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;
use crate::vocabulary::window::Visual;

/// An incomplete framebuffer has no `reader`.
pub(crate) fn read(
    scope: &mut Scope,
    (path, enabled): (&mut PixelPath, Enables),
    reader: Option<&Reader>,
    [x, y, width, height]: [i32; 4],
    pair: (u32, u32),
    output: Output,
) -> Step<Answer> {
    let mut checks = scope.sized_checks(&[width, height]);
    let encoding = check_encoding(pair, &scope.profile, &mut checks)?;
    let possible = pair.0 != gl::COLOR_INDEX || scope.window.visual == Visual::ColorIndex;
    checks.require(possible, gl::INVALID_OPERATION, Rule::PixelsVisual);
    check_complete(reader.is_some(), true, &mut checks);
    let region = Region::new(x, y, width, height);
    let layout = encoding.map(|encoding| {
        reader.iter().try_for_each(|reader| reader.check(encoding.format.group, &mut checks))?;
        output.stores.layout(Direction::Pack, region.size(), None, encoding, scope.here)
    });
    let (layout, trace) = layout.transpose()?.unzip();
    let target = output.aim(scope, layout.filter(|_| width >= 0 && height >= 0), &mut checks)?;
    let ((target, mut trace), reader) = checks.finish_with(target.zip(trace).zip(reader))?;
    trace.note(Rule::ReadPixels);
    trace.note_if(path.transfer.is_zoomed(), Rule::Zoom);

    let group = target.layout.encoding.format.group;
    let image = reader.read(group, region, scope.here)?;
    let image = transfer::apply(scope.driver, path, image, group == Group::Color, scope.here);
    let Some(image) = imaging::apply(scope.driver, (path, enabled), image, 2, scope.here)? else {
        let nothing = target.blank(trace.with(Rule::ImagingStatistics));
        return output.deliver(scope, target, nothing);
    };
    if image.size() != region.size() {
        return Err(Refusal::unmodelled("the rows of a read image that convolution reduces").into());
    }
    let origin = Origin::Framebuffer(reader.surface.bits);
    let memory =
        packing::pack(scope.driver, &image, origin, &target.layout, target.blank(trace), trace)?;
    output.deliver(scope, target, memory)
}
