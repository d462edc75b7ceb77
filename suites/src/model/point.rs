//! A point of the parameter model: an image call under some circumstances, with all else in its
//! initial state.

use super::buffer_fits::Fit;
use super::circumstance::{Circumstance, Dimension, set_store_mode};
use super::consumer::Consumer::*;
use super::dimensions::named;
use super::image_path::Path;
use super::routes::{RUN, compile};
use super::transfer_presets::base;
use crate::recipe::builder::{Builder, Levels};
use crate::recipe::case::Suite;
use pixelproof_oracle::Call;
use pixelproof_oracle::internal::Aspect::{self, *};
use std::fmt::{Display, Write};
use std::hash::{DefaultHasher, Hash, Hasher};

#[derive(Clone)]
pub struct Point {
    path: Path,
    /// At most one for each dimension, in the order of the dimensions.
    circumstances: Vec<Circumstance>,
    /// The alignment is 1, unless a circumstance sets it. Many fast paths want that.
    is_tight: bool,
}

impl Point {
    pub fn new(path: Path, circumstances: &[Circumstance]) -> Self {
        Self { path, circumstances: circumstances.to_vec(), is_tight: false }
    }

    pub fn of(path: Path) -> Self {
        Self::new(path, &[])
    }

    pub fn tight(self) -> Self {
        Self { is_tight: true, ..self }
    }

    pub fn has(&self, dimension: Dimension) -> bool {
        self.circumstances.iter().any(|it| it.dimension == dimension)
    }

    fn has_named(&self, name: &str) -> bool {
        self.circumstances.iter().any(|it| it.name == name)
    }

    /// Whether the circumstance applies, and its dimension is free.
    pub fn can_be_under(&self, circumstance: &Circumstance) -> bool {
        !self.has(circumstance.dimension) && (circumstance.applies)(&self.path)
    }

    /// The point under one more circumstance, if it can be.
    pub fn under(&self, name: &str) -> Option<Self> {
        let added = named(name);
        if !self.can_be_under(added) {
            return None;
        }
        let mut point = self.clone();
        let at = point.circumstances.partition_point(|it| it.dimension < added.dimension);
        point.circumstances.insert(at, *added);
        Some(point)
    }

    /// The point under each choice of `count` more circumstances from `names`.
    pub fn under_any(&self, count: usize, names: &[&str]) -> Vec<Self> {
        if count == 0 {
            return vec![self.clone()];
        }
        let firsts = (0..names.len()).filter_map(|at| Some((self.under(names[at])?, at + 1)));
        firsts.flat_map(|(point, next)| point.under_any(count - 1, &names[next..])).collect()
    }

    /// The path as the circumstances leave it.
    pub fn shaped(&self) -> Path {
        let path = self.circumstances.iter().fold(self.path, |path, it| (it.shape)(path));
        // Mesa swaps a copy whose size it takes from the row length. An overrun of a small copy
        // crashes or not by chance, and one of a large copy every time.
        if self.swaps_short_rows(&path) { path.sized(16, 64) } else { path }
    }

    fn swaps_short_rows(&self, path: &Path) -> bool {
        path.encoding.ty.element().size() > 1
            && self.has_named("short_row_length")
            && ["swap_bytes", "swapped"].into_iter().any(|name| self.has_named(name))
    }

    fn fit(&self) -> Option<Fit> {
        self.circumstances.iter().find_map(|it| it.fit)
    }

    /// A number that tells the point from others, whatever its size, its data and its padding.
    pub fn coordinates(&self) -> u64 {
        let (path, mut hasher) = (self.shaped(), DefaultHasher::new());
        (
            path.consumer as u8,
            path.layers,
            path.offscreen,
            path.is_indexed,
            path.encoding.format.gl,
        )
            .hash(&mut hasher);
        (!path.consumer.copies()).then_some(path.encoding.ty.gl).hash(&mut hasher);
        path.consumer.has_texture().then_some(path.internal_format).hash(&mut hasher);
        self.circumstances.iter().for_each(|it| it.name.hash(&mut hasher));
        hasher.finish()
    }

    /// Whether Mesa is known to write past its own memory here, which would fall on later cases.
    pub fn damages_heap(&self) -> bool {
        let swaps_rows = self.swaps_short_rows(&self.shaped());
        // It checks the bounds of what is left after clipping, as if that began the image.
        let (x, y) = self.shaped().origin;
        swaps_rows || self.path.consumer == Read && self.has_named("short_buffer") && x.min(y) < 0
    }

    /// Sets the circumstances, and returns the call to make. A list is compiled before all that
    /// applies when it runs.
    pub fn deliver(
        &self,
        b: &mut Builder,
        path: &Path,
        make: impl FnOnce(&mut Builder) -> Call,
    ) -> Call {
        let set = |b: &mut Builder, shapes_memory: bool| {
            let chosen = self
                .circumstances
                .iter()
                .filter(|it| it.dimension.shapes_memory() == shapes_memory);
            chosen.for_each(|it| (it.set)(b, path));
        };
        let listed = |b: &mut Builder, call: Call| match self.has(Dimension::List) {
            true => {
                compile(b, call);
                RUN
            }
            false => call,
        };
        if self.is_tight && !self.has(Dimension::Alignment) && !path.consumer.copies() {
            set_store_mode(b, path, 5, 1);
        }
        set(b, true);
        let call = make(b);
        let Some(fit) = self.fit() else {
            let call = listed(b, call);
            set(b, false);
            return call;
        };
        set(b, false);
        let call = b.through_buffer(&call, path.extent(b), fit.offset, fit.slack);
        listed(b, call)
    }

    /// Makes all of the point's calls.
    pub fn write(&self, b: &mut Builder) {
        self.write_with(b, |_, _| {});
    }

    /// The same, with more that `set_up` sets once the call's source is there.
    pub fn write_with(&self, b: &mut Builder, set_up: impl FnOnce(&mut Builder, &Path)) {
        let group = self.path.group();
        let preset = self.circumstances.iter().find_map(|it| (it.preset)(group));
        let preset = preset.unwrap_or_else(|| base(group));
        let mut path = preset.suit(self.shaped());
        if self.path.levels != Levels::Any {
            path.levels = self.path.levels;
        }
        path.prepare(b);
        set_up(b, &path);
        preset.apply(b, &path);
        let call = self.deliver(b, &path, |b| path.call(b));
        b.call(call);
    }

    pub fn aspect(&self) -> Aspect {
        let packing =
            |it: &Circumstance| it.dimension.shapes_memory() && it.dimension != Dimension::Encoding;
        match self.fit() {
            Some(fit) => fit.aspect(),
            None if self.circumstances.iter().any(packing) => Packing,
            None => Values,
        }
    }

    /// Adds the point's case, named for its call, `topic`, its circumstances and its data.
    #[track_caller]
    pub fn add(self, suite: &mut Suite, topic: impl Display) {
        let name = self.path.name(self.topic(topic));
        self.add_as(suite, name);
    }

    /// `start`, and then the names of the circumstances.
    pub fn topic(&self, start: impl Display) -> String {
        let mut topic = start.to_string();
        for circumstance in &self.circumstances {
            write!(topic, ".{}", circumstance.name).expect("a string takes any text");
        }
        topic
    }

    #[track_caller]
    pub fn add_as(self, suite: &mut Suite, name: impl Display) {
        let (coordinates, damages_heap) = (self.coordinates(), self.damages_heap());
        let case = suite.add(name, (self.path.function(), self.aspect()), move |b| self.write(b));
        case.coordinates = Some(coordinates);
        case.damages_heap(damages_heap);
    }
}
