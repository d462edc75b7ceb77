//! Drivers for tests: the reference implementation with one fault, or with other legal choices.
#![allow(dead_code)]

pub mod faulty;
pub mod legal;
pub mod tampering;

use pixelproof::oracle::{Call, Observation, Profile, Visual};
use pixelproof::{Driver, DriverError, Reference};
use std::sync::Arc;
use tampering::Gl;

/// Handles a call in place of the reference implementation, which it may use as it likes.
pub type Tamper = Arc<dyn Fn(&mut Gl, &Call, &mut Observation) + Send + Sync>;

pub struct Tampered {
    gl: Gl,
    tamper: Tamper,
}

impl Tampered {
    pub fn new(tamper: Tamper) -> Self {
        Self { gl: Gl::new(Reference::default()), tamper }
    }
}

impl Driver for Tampered {
    fn profile(&self) -> Profile {
        let mut profile = self.gl.reference.profile();
        profile.renderer = "test driver".into();
        profile
    }

    fn restart(&mut self, visual: Visual) -> Result<(), DriverError> {
        self.gl = Gl::new(self.gl.reference.clone());
        self.gl.reference.restart(visual)
    }

    fn call(&mut self, call: &Call, observation: &mut Observation) {
        (self.tamper)(&mut self.gl, call, observation);
        self.gl.follow(call);
    }
}
