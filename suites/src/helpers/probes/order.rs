//! The order of the probes.

use super::probe::{Probe, Probes};
use super::{images, objects, offsets, settings};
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
            offsets::through_buffers,
        ];
        stages.iter().for_each(|add| add(&mut probes));
        probes.0
    });
    &PROBES
}

#[cfg(test)]
mod tests {
    use super::probes;
    use crate::helpers::tool::{Tool, is_query};
    use pixelproof_oracle::{Call, Observation, Oracle, Profile, Visual};

    fn answers<'a>(calls: impl Iterator<Item = &'a Call>) -> Option<Vec<Observation>> {
        let mut oracle = Oracle::new(Profile::default(), Visual::Rgba).unwrap();
        let mut answers = Vec::new();
        for call in calls {
            let answer = oracle.expect(call).ok()?.preferred();
            answers.extend(is_query(call).then_some(answer));
        }
        Some(answers)
    }

    /// A witness that passes whatever its call does would vouch for a broken one.
    #[test]
    fn every_witness_tells_whether_its_call_had_an_effect() {
        let mut blind = Vec::new();
        for probe in probes().iter().filter(|probe| !probe.is_of_offset) {
            for witness in &probe.witnesses {
                let is_other =
                    |call: &&Call| Tool::of(call, probe.tool.family.is_offscreen) != probe.tool;
                let whole = answers(witness.calls());
                assert!(whole.is_some(), "{}: {witness}", probe.name);
                if whole == answers(witness.calls().filter(is_other)) {
                    blind.push(format!("{}: {witness}", probe.name));
                }
            }
        }
        assert!(blind.is_empty(), "{}", blind.join("\n"));
    }
}
