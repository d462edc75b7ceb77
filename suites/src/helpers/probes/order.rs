//! The order of the probes.

use super::probe::{Probe, Probes};
use super::{images, objects, settings};
use std::sync::LazyLock;

/// Every probe. Each relies as little as it can on the calls of those after it, so that a broken
/// call has been found and gone round by the time that it would spoil another's test.
pub fn probes() -> &'static [Probe] {
    static PROBES: LazyLock<Vec<Probe>> = LazyLock::new(|| {
        let mut probes = Probes::default();
        let stages = [
            settings::errors,
            images::color,
            images::depth_and_stencil_reads,
            settings::modes,
            images::depth_and_stencil_draws,
            images::rendering_state,
            settings::tables,
            objects::lists_and_stacks,
            objects::buffers_and_textures,
            settings::queries,
        ];
        stages.iter().for_each(|add| add(&mut probes));
        probes.0
    });
    &PROBES
}
