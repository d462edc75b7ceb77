//! The suite as named tests for your own implementation of OpenGL. As a test target it needs
//! `harness = false`. Try `cargo test --example own_driver -- stipple`.

use pixelproof::oracle::{Call, Observation, Profile, Visual, gl};
use pixelproof::{Driver, DriverError, Reference};

/// A layer over another driver, as yours might be. It has one bug, which the baseline lists.
struct Layer(Reference);

impl Driver for Layer {
    fn profile(&self) -> Profile {
        self.0.profile()
    }

    fn restart(&mut self, visual: Visual) -> Result<(), DriverError> {
        self.0.restart(visual)
    }

    fn call(&mut self, call: &Call, observation: &mut Observation) {
        if !matches!(call, Call::PixelStorei { pname: gl::PACK_ALIGNMENT, param: 16 }) {
            self.0.call(call, observation);
        }
    }
}

fn main() -> std::process::ExitCode {
    let baseline = "pixelproof.store.pack_alignment.set_i_16,Fail";
    pixelproof::test_main(|| Ok(Layer(Reference::default())), baseline)
}
