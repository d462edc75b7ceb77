//! Follows a script's calls with an oracle, for C that uses what its queries give. A driver that
//! gives anything else fails at the query, so the calls after it are those that the C would make.

use crate::script::steps::Script;
use pixelproof_oracle::{Call, Expectation, Oracle, Profile};
use std::sync::Arc;

/// The most pixels that are followed, so that an endless loop of large draws is soon refused.
const MOST_WORK: f64 = (1 << 22) as f64;

#[derive(Default)]
pub struct Answers {
    profile: Option<Arc<Profile>>,
    /// Made when it is first needed. The error says why it follows no further.
    oracle: Option<Result<Oracle, String>>,
    followed: usize,
    work: f64,
}

fn work(call: &Call, script: &Script) -> f64 {
    use Call::*;
    let side = |name: &str| call.number(name).unwrap_or(1.0).max(1.0);
    match call {
        End {} | Rectf { .. } | Recti { .. } | Clear { .. } | CallList { .. } => {
            f64::from(script.width * script.height) / 16.0
        }
        Scissor { .. } | Viewport { .. } | ClearDepth { .. } | GetError {} => 1.0,
        PolygonStipple { .. } | GetPolygonStipple { .. } => 256.0,
        GetPixelMapfv { .. } | GetPixelMapuiv { .. } | GetPixelMapusv { .. } => 64.0,
        _ => side("width") * side("height") * side("depth") * side("size"),
    }
}

impl Answers {
    pub fn new(profile: Option<&Arc<Profile>>) -> Self {
        Self { profile: profile.cloned(), ..Self::default() }
    }

    pub fn was_asked(&self) -> bool {
        self.oracle.is_some()
    }

    /// Follows the script to its end, and gives what its last call may give back, if that is new.
    fn follow(&mut self, script: &Script) -> Result<(&Oracle, Option<Expectation>), String> {
        let state = self.oracle.get_or_insert_with(|| {
            let profile = self.profile.clone().unwrap_or_default();
            Oracle::with_window(profile, script.window()).map_err(|refusal| refusal.to_string())
        });
        let mut last = None;
        while let (Some(step), Ok(oracle)) = (script.steps.get(self.followed), &mut *state) {
            self.followed += 1;
            self.work += work(&step.call, script);
            if self.work > MOST_WORK {
                *state = Err(format!("results are followed for the limit of {MOST_WORK} pixels"));
                break;
            }
            match oracle.expect(&step.call) {
                Ok(expectation) => last = Some(expectation),
                Err(refusal) => *state = Err(format!("line {} is refused: {refusal}", step.line)),
            }
        }
        Ok((state.as_ref().map_err(String::clone)?, last))
    }

    /// What the call that was just added may give back, or why that is not known.
    pub fn latest(&mut self, script: &Script) -> Result<Expectation, String> {
        self.follow(script)?.1.ok_or_else(String::new)
    }

    /// How many bytes of the caller's memory a call would read if it came next.
    pub fn bytes_read(&mut self, script: &Script, call: &Call) -> Option<usize> {
        self.follow(script).ok()?.0.client_extent(call)
    }
}
