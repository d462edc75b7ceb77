//! The current context, to which calls are sent.

use super::dispatch::Names;
use super::functions::Functions;
use super::guarded::Arena;
use super::platform::Platform;
use crate::drivers::driver::DriverError;
use crate::drivers::opening::Step;
use pixelproof_oracle::internal::{self, SIGNATURES, Signature};
use pixelproof_oracle::{Call, Observation, Profile, gl};
use std::collections::BTreeSet;

/// No driver has this many error flags, but one may never clear.
const MOST_FLAGS: usize = 32;
/// What an output holds before the driver writes to it: no plausible answer in any type.
pub(super) const UNWRITTEN: u8 = 0xC5;

/// The entry points that a call needs beside its own.
fn needs(name: &str) -> &'static [&'static str] {
    match name {
        "glUseProgram" => &[
            "glCreateProgram",
            "glCreateShader",
            "glShaderSource",
            "glCompileShader",
            "glAttachShader",
            "glLinkProgram",
        ],
        "glBindFramebuffer" => &["glGenFramebuffers"],
        "SwapBuffers" => &["glFlush"],
        _ => &[],
    }
}

/// Fills the stack that a driver's first frames will have. A query that gives back a variable which
/// it never set is then wrong each time, and cannot pass its probe by what happened to lie there.
#[inline(never)]
fn soil_stack() {
    std::hint::black_box(&mut [UNWRITTEN; 2048]);
}

/// It must be used only while a context of its platform is current.
pub(super) struct Context {
    pub functions: Functions,
    /// What scripts call framebuffers 0 and 1.
    framebuffers: [Option<glow::Framebuffer>; 2],
    names: Names,
    pub arena: Arena,
    /// The calls of scripts that have no entry point.
    pub missing: internal::Functions,
    /// The entry points that have ended a process. Only scripts may call them.
    avoided: Vec<&'static str>,
}

impl Context {
    pub fn load(
        platform: &dyn Platform,
        profile: &Profile,
        without: &BTreeSet<Step>,
    ) -> Result<Self, DriverError> {
        let functions = Functions::load(platform, profile);
        let is_lacking = |&&Signature { name, .. }: &&Signature| {
            functions.lacks(name) || needs(name).iter().any(|name| functions.lacks(name))
        };
        Ok(Self {
            missing: SIGNATURES.iter().filter(is_lacking).collect(),
            functions,
            framebuffers: [None; 2],
            names: Names::default(),
            arena: Arena::new()?,
            avoided: without.iter().flat_map(|step| step.entry_points()).copied().collect(),
        })
    }

    /// Makes a call that an oracle would accept. One without an entry point does nothing.
    pub fn call(&mut self, call: &Call, observation: &mut Observation) {
        if self.missing.contains(call.signature()) {
            observation.returned = 0;
            return;
        }
        let pointer = self.arena.lend(call, observation);
        if !observation.output().is_empty() {
            soil_stack();
        }
        // SAFETY: the driver has the function, and the pointer leads to as much memory as the
        // specification lets it touch. Guard pages catch the rest.
        unsafe { self.functions.dispatch(call, &pointer, &mut self.names, observation) };
        pointer.collect(observation);
    }

    /// Whether all of these may be called to measure and set up.
    pub fn has(&self, names: &[&str]) -> bool {
        names.iter().all(|name| {
            !self.functions.lacks(name) && !self.avoided.iter().any(|avoided| avoided == name)
        })
    }

    /// Makes calls that have no output, or none if one of them cannot be made.
    pub fn make(&mut self, calls: &[Call]) -> bool {
        let has_all = calls.iter().all(|call| self.has(&[call.name()]));
        if has_all {
            calls.iter().for_each(|call| self.call(call, &mut Observation::default()));
        }
        has_all
    }

    /// The output of a call that writes at most `size` bytes, unless it wrote nothing.
    pub fn output(&mut self, call: &Call, size: usize) -> Option<Vec<u8>> {
        if !self.has(&[call.name()]) {
            return None;
        }
        let mut observation = Observation::with_output(size, UNWRITTEN);
        self.call(call, &mut observation);
        let output = observation.output();
        output.iter().any(|byte| *byte != UNWRITTEN).then(|| output.to_vec())
    }

    /// Clears the error flags, and returns whether any was set.
    pub fn drain_errors(&mut self) -> bool {
        let mut observation = Observation::default();
        let count = if self.has(&["glGetError"]) { MOST_FLAGS } else { 0 };
        let errors = (0..count).take_while(|_| {
            self.call(&Call::GetError {}, &mut observation);
            observation.returned != gl::NO_ERROR
        });
        errors.count() > 0
    }

    pub fn framebuffers(&self) -> [Option<glow::Framebuffer>; 2] {
        self.framebuffers
    }

    /// Forgets all objects but these.
    pub fn set_framebuffers(&mut self, framebuffers: [Option<glow::Framebuffer>; 2]) {
        (self.framebuffers, self.names) = (framebuffers, Names::new(framebuffers));
    }

    /// Binds what scripts call framebuffer 0 or 1.
    pub fn bind(&mut self, framebuffer: u32) {
        self.make(&[Call::BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer }]);
    }
}
