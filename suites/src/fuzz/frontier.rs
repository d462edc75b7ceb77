//! Draws points of the parameter model that lie just past what the default cases reach.

use super::player::{BUFFER_TARGETS, Player};
use crate::catalogue::cases;
use crate::model::circumstance::{Circumstance, Dimension};
use crate::model::consumer::Consumer::{self, *};
use crate::model::dimensions::CIRCUMSTANCES;
use crate::model::image_path::{Path, every_encoding, fast_encodings, newer_encodings};
use crate::model::internal_formats::model_path;
use crate::model::point::Point;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::Visual;
use pixelproof_oracle::internal::{Encoding, Feature, Group, InternalFormat};
use std::collections::HashSet;
use std::sync::LazyLock;

/// More circumstances than this rarely meet a fault that fewer do not.
const MOST_CIRCUMSTANCES: usize = 5;

static REACHED: LazyLock<HashSet<u64>> =
    LazyLock::new(|| cases().iter().filter_map(|case| case.coordinates).collect());

pub fn play(p: &mut Player) {
    draw(p).write(&mut p.b);
    if p.b.profile.has(Feature::PixelBuffers) {
        p.b.calls(BUFFER_TARGETS.map(|target| BindBuffer { target, buffer: 0 }));
    }
}

fn any_path(p: &mut Player) -> Path {
    let is_indexed = p.b.visual == Visual::ColorIndex;
    let consumer = if p.one_in(2) {
        p.pick(&[Draw, Read, Tex2D])
    } else {
        p.pick(&[&Consumer::FLAT[..], &Consumer::VOLUMES].concat())
    };
    let takes = |group: Group| consumer.takes(group) || is_indexed && group == Group::ColorIndex;
    let encodings: Vec<Encoding> = if p.one_in(2) {
        fast_encodings().collect()
    } else {
        every_encoding().chain(newer_encodings()).collect()
    };
    let encodings: Vec<Encoding> =
        encodings.into_iter().filter(|it| takes(it.format.group)).collect();
    let (encoding, offscreen) =
        (p.pick(&encodings), p.pick(consumer.framebuffers()) && !is_indexed);
    let mut path = Path { is_indexed, ..model_path(consumer, encoding, offscreen) };
    if p.one_in(2) && path.group() != Group::DepthStencil {
        let of_its_kind =
            InternalFormat::ALL.iter().filter(|it| it.is_depth() == (path.group() == Group::Depth));
        path.internal_format = p.pick(&of_its_kind.map(|it| it.gl).collect::<Vec<u32>>());
    }
    path
}

/// Adds circumstances one at a time until no case has the point, and sometimes a few more.
fn draw(p: &mut Player) -> Point {
    let point = Point::of(any_path(p));
    let mut point = if p.one_in(3) { point } else { point.tight() };
    let mut count = 0;
    while count < MOST_CIRCUMSTANCES
        && (count == 0 || REACHED.contains(&point.coordinates()) || p.one_in(2))
    {
        let further = CIRCUMSTANCES.iter().filter(|it| point.can_be_under(it));
        let further: Vec<&Circumstance> = further.collect();
        // Each dimension is as likely as any other, however many values it has.
        let mut dimensions: Vec<Dimension> = further.iter().map(|it| it.dimension).collect();
        dimensions.dedup();
        let Some(dimension) = p.dice.choose(&dimensions).copied() else { break };
        let values: Vec<&str> =
            further.iter().filter(|it| it.dimension == dimension).map(|it| it.name).collect();
        // Sequences share a process, and damage to its heap would fall on a later one.
        if let Some(next) = point.under(p.pick(&values)).filter(|next| !next.damages_heap()) {
            point = next;
        }
        count += 1;
    }
    point
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::recipe::builder::Builder;
    use pixelproof_oracle::Profile;
    use quickcheck::Gen;

    #[test]
    fn nearly_every_point_is_one_that_no_case_has() {
        let (profile, mut dice) = (Profile::default(), Gen::from_size_and_seed(64, 1));
        let mut player = Player { dice: &mut dice, b: Builder::new(&profile, 1), last: None };
        let reached = (0..500).filter(|_| REACHED.contains(&draw(&mut player).coordinates()));
        assert!(REACHED.len() > 5000 && reached.count() < 5);
    }
}
