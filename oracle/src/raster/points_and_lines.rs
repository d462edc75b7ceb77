//! Just enough of points and lines (14.4, 14.5) to show that the stipple leaves them alone.

use crate::images::region::Region;
use crate::raster::fragments::{Fate, Fragments, SUBPIXEL};
use crate::raster::polygons::Point;
use crate::vocabulary::refusal::Refusal;

/// The pixel of the viewport whose centre a point is at.
fn centre([x, y, _]: Point, viewport: Region) -> Result<[i64; 2], Refusal> {
    let pixel = [x, y].map(|at| at.floor() as i64);
    let centred = [x, y].iter().all(|at| (at - at.floor() - 0.5).abs() < SUBPIXEL);
    match centred && viewport.contains(pixel[0], pixel[1]) {
        true => Ok(pixel),
        false => Err(Refusal::unmodelled(
            "a point or the end of a line that is not at the centre of a pixel",
        )),
    }
}

pub(crate) fn point_fragments(
    at: Point,
    viewport: Region,
    bounds: Region,
) -> Result<Fragments, Refusal> {
    let [x, y] = centre(at, viewport)?;
    Ok(Fragments::new(Region { x, y, width: 1, height: 1 }.intersection(bounds), |_, _| {
        Fate::Lands
    }))
}

/// A line may gain or lose a pixel at either end (14.5.1).
pub(crate) fn line_fragments(
    [from, to]: [Point; 2],
    viewport: Region,
    bounds: Region,
) -> Result<Fragments, Refusal> {
    let (from, to) = (centre(from, viewport)?, centre(to, viewport)?);
    let Some(along) = (0..2).find(|axis| from[1 - axis] == to[1 - axis]) else {
        return Err(Refusal::unmodelled("a slanted line"));
    };
    let (first, last) = (from[along].min(to[along]), from[along].max(to[along]));
    let reach =
        |axis: usize| if axis == along { first - 1..last + 2 } else { from[axis]..from[axis] + 1 };
    Ok(Fragments::new(Region::spanning(reach(0), reach(1)).intersection(bounds), |x, y| {
        let at = [x, y][along];
        Fate::of(
            true,
            at <= first + 1 || last <= at + 1,
            (first..=last).contains(&at) && [x, y] != to,
        )
    }))
}
