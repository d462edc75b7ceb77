//! What a probe is.

use crate::helpers::tool::{Tool, is_query};
use crate::replay::Replay;
use crate::script::Script;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::{Profile, Sink, Visual, gl};
use std::sync::Arc;

/// The test of one helper call.
#[derive(Debug)]
pub struct Probe {
    /// Its name as a case, without the first word.
    pub name: String,
    /// Scripts that show the call's effect, each by other means. It is broken only if all fail.
    pub witnesses: Vec<Script>,
    /// It gives the call an offset into a pixel buffer, and asks only whether the driver survives.
    pub is_of_offset: bool,
    /// It uses the name of a deleted object again.
    pub is_of_reuse: bool,
    pub(in crate::helpers) tool: Tool,
}

impl Probe {
    /// The function that it tests.
    pub fn function(&self) -> &'static str {
        self.tool.function().name
    }

    /// The query of the initial state with which it begins, if so: no other call can spoil that.
    pub fn opening(&self) -> Option<Script> {
        let first = self.witnesses[0].calls().next()?;
        (is_query(first) && first.name() == self.function())
            .then(|| Script::new(Visual::Rgba, [first.clone()]))
    }

    /// For a probe with an opening: the same query once the state is set, and once it is set back.
    pub fn round_trip(&self, profile: &Arc<Profile>) -> Option<Script> {
        let mut calls = self.witnesses[0].calls();
        let (query, mut replay) = (calls.next()?, Replay::new(profile, Visual::Rgba, &[]).ok()?);
        replay.steps(calls).ok()??;
        replay.steps(replay.oracle.restoring_calls(false).iter().chain([query])).ok()?;
        Some(Script::new(Visual::Rgba, replay.calls))
    }
}

#[derive(Default)]
pub(super) struct Probes(pub Vec<Probe>);

/// `glGetPixelMapuiv` as `get_pixel_mapuiv`, and `glTexImage2D` as `tex_image_2d`.
fn snake_case(function: &str) -> String {
    let (mut name, mut last) = (String::new(), ' ');
    for letter in function.trim_start_matches("gl").chars() {
        if !letter.is_ascii_lowercase() && last.is_ascii_lowercase() {
            name.push('_');
        }
        name.push(letter.to_ascii_lowercase());
        last = letter;
    }
    name
}

fn word(value: u32) -> String {
    gl::describe(value).trim_start_matches("GL_").trim_start_matches("PIXEL_MAP_").to_lowercase()
}

/// The calls with their queries of state in another form, if they have any.
fn twin(calls: &[Call]) -> Option<Vec<Call>> {
    let other = |call: &Call| match *call {
        GetFloatv { pname, .. } | GetIntegerv { pname, .. } | IsEnabled { cap: pname } => {
            GetDoublev { pname, values: Sink::FRESH }
        }
        _ => call.clone(),
    };
    Some(calls.iter().map(other).collect::<Vec<Call>>()).filter(|twin| twin != calls)
}

impl Probes {
    pub fn add(&mut self, call: &Call, witnesses: impl IntoIterator<Item = Vec<Call>>) {
        self.add_on(false, call, witnesses);
    }

    /// Adds a probe of a call that deletes an object, whose name `calls` then use again. Each case
    /// does that to the one before it, so where it does not work they cannot share a context.
    pub fn add_with_reuse(&mut self, call: &Call, calls: Vec<Call>) {
        self.add(call, [calls]);
        let probe = self.0.last_mut().expect("a probe was just added");
        probe.name.push_str(".name_reused");
        probe.is_of_reuse = true;
    }

    pub fn add_with_buffer(&mut self, call: &Call, calls: Vec<Call>) {
        let (name, tool) =
            (format!("helper.{}.buffer", snake_case(call.name())), Tool::of(call, false));
        let witnesses = vec![Script::new(Visual::Rgba, calls)];
        self.0.push(Probe { name, witnesses, is_of_offset: true, is_of_reuse: false, tool });
    }

    /// Adds a probe of the window or of the framebuffer object.
    pub fn add_on(
        &mut self,
        is_offscreen: bool,
        call: &Call,
        witnesses: impl IntoIterator<Item = Vec<Call>>,
    ) {
        let tool = Tool::of(call, is_offscreen);
        let mut words = vec!["helper".to_owned(), snake_case(call.name())];
        words.extend(tool.variant.into_iter().filter(|value| *value != 0).map(word));
        words.extend(match *call {
            Clear { mask: gl::COLOR_BUFFER_BIT } => Some("color".into()),
            Clear { mask: gl::DEPTH_BUFFER_BIT } => Some("depth".into()),
            Clear { mask: gl::STENCIL_BUFFER_BIT } => Some("stencil".into()),
            Clear { .. } => Some("all".into()),
            _ => None,
        });
        words.extend(is_offscreen.then(|| "fbo".into()));
        let bind =
            is_offscreen.then_some(BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 1 });
        let script =
            |calls: Vec<Call>| Script::new(Visual::Rgba, bind.clone().into_iter().chain(calls));
        let mut witnesses: Vec<Vec<Call>> = witnesses.into_iter().collect();
        if !is_query(call) {
            // The queries are tested last, so one of them may be what is broken.
            let twins: Vec<Vec<Call>> = witnesses.iter().filter_map(|calls| twin(calls)).collect();
            witnesses.extend(twins);
        }
        let witnesses = witnesses.into_iter().map(script).collect();
        let name = words.join(".");
        self.0.push(Probe { name, witnesses, is_of_offset: false, is_of_reuse: false, tool });
    }
}
