//! Conversion of an image's groups to fragments (18.1.2, 18.1.3), and of a bitmap's bits (14.8).

use crate::images::image::Image;
use crate::images::palette::{Cell, Memo, add_entry};
use crate::images::pixel::Pixel;
use crate::images::region::Region;
use crate::numbers::trace::Trace;
use crate::raster::fragments::{Fate, Fragments, SUBPIXEL, Sampling};
use crate::vocabulary::refusal::Refusal;
use std::ops::Range;

/// A sample exactly on an edge belongs to the group above it or to its right.
const TIE: f64 = 1e-9;
/// A pixel that may get any of more groups than this along one axis may get anything.
const MOST_NEIGHBOURS: usize = 3;

/// Where an image goes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placement {
    pub position: [f64; 2],
    pub zoom: [f64; 2],
    /// The driver has these very numbers, and not only numbers near them.
    pub is_exact: bool,
    pub sampling: Sampling,
}

/// Along one axis, the groups that a pixel may get.
#[derive(Clone, Copy, Debug)]
struct Cover {
    first: usize,
    last: usize,
    preferred: usize,
    fate: Fate,
}

impl Placement {
    /// The first pixel that `count` groups may cover along an axis, and each one's cover from there.
    fn covers(self, axis: usize, count: usize, pixels: Range<i64>) -> (i64, Vec<Cover>) {
        let (start, step) = (self.position[axis], self.zoom[axis]);
        let is_exact =
            self.is_exact && [start, step].iter().all(|at| (at / SUBPIXEL).fract() == 0.0);
        let reach = self.sampling.reach() + if is_exact { 0.0 } else { SUBPIXEL };
        let group_at = |position: f64| ((position - start) / step).floor();
        let last_group = count as f64 - 1.0;
        let cover = |pixel: i64| {
            let centre = pixel as f64 + 0.5;
            let [a, b] = [centre - reach + TIE, centre + (reach - TIE).max(TIE)].map(group_at);
            let (first, last, preferred) = (a.min(b), a.max(b), group_at(centre + TIE));
            let fate = Fate::of(
                step != 0.0 && count > 0 && last >= 0.0 && first <= last_group,
                first < 0.0 || last > last_group,
                (0.0..=last_group).contains(&preferred),
            );
            let [first, last, preferred] =
                [first, last, preferred].map(|group| group.min(last_group) as usize);
            (fate != Fate::Absent).then_some((pixel, Cover { first, last, preferred, fate }))
        };
        let end = start + step * count as f64;
        let near = pixels.start.max(start.min(end) as i64 - 2)
            ..pixels.end.min((start.max(end) as i64).saturating_add(2));
        let (pixels, covers): (Vec<i64>, Vec<Cover>) = near.filter_map(cover).unzip();
        (pixels.first().copied().unwrap_or_default(), covers)
    }
}

/// The fragments of an image inside `bounds`, and an image of their region with the group of each.
pub(crate) fn image_fragments(
    image: &Image,
    placement: Placement,
    bounds: Region,
    here: Trace,
) -> Result<(Fragments, Image), Refusal> {
    let (x, columns) = placement.covers(0, image.width, bounds.columns());
    let (y, rows) = placement.covers(1, image.height, bounds.rows());
    let region = Region { x, y, width: columns.len(), height: rows.len() };
    let fragments = Fragments::new(region, |i, j| {
        columns[(i - x) as usize].fate.and(rows[(j - y) as usize].fate)
    });

    let (mut palette, mut made) = (image.palette.clone(), Memo::new());
    let unknown = add_entry(&mut palette, Pixel::unspecified(here))?;
    let mut cells = Vec::with_capacity(region.area());
    for (row, column) in rows.iter().flat_map(|row| columns.iter().map(move |column| (row, column)))
    {
        let preferred = image.cell(column.preferred, row.preferred);
        let (across, up) = (column.last - column.first + 1, row.last - row.first + 1);
        if across * up == 1 || across.max(up) > MOST_NEIGHBOURS {
            cells.push(if across * up == 1 { preferred } else { unknown });
            continue;
        }
        let mut others = [preferred; MOST_NEIGHBOURS * MOST_NEIGHBOURS];
        for (at, other) in others.iter_mut().enumerate().take(across * up) {
            *other = image.cell(column.first + at % across, row.first + at / across);
        }
        cells.push(made.get((preferred, others), || {
            let pixel = |cell: &Cell| cell.pixel(&image.palette);
            let others = others.iter().filter(|other| **other != preferred);
            add_entry(
                &mut palette,
                others.fold(pixel(&preferred).into_owned(), |any, other| any.or(&pixel(other))),
            )
        })?);
    }
    Ok((fragments, Image::new(image.group, region.size(), palette, cells)))
}

/// The fragments, inside `bounds`, of a bitmap with its lower left corner at `corner`.
pub(crate) fn bitmap_fragments(
    bits: &Image,
    corner: [f64; 2],
    sampling: Sampling,
    bounds: Region,
) -> Result<Fragments, Refusal> {
    if corner.iter().any(|at| at.fract() != 0.0 && (at - at.round()).abs() < SUBPIXEL) {
        return Err(Refusal::unmodelled(
            "a bitmap that is almost, but not exactly, on a pixel boundary",
        ));
    }
    if sampling == Sampling::Multisample && corner.iter().any(|at| at.fract() != 0.0) {
        return Err(Refusal::unmodelled("a multisampled bitmap that is not on a pixel boundary"));
    }
    let [left, bottom] = corner.map(|at| at.floor() as i64);
    let region =
        Region { x: left, y: bottom, width: bits.width, height: bits.height }.intersection(bounds);
    Ok(Fragments::new(region, |x, y| {
        Fate::of_bit(bits.scalar(bits.cell((x - left) as usize, (y - bottom) as usize)))
    }))
}
