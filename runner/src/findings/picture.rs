//! Asks for the picture of a reproducer's failing output.

use super::Reproducer;
use pixelproof_oracle::{Expectation, Observation};
use pixelproof_reports::internal::{Picture, picture};

pub(super) fn draw(
    reproducer: &Reproducer,
    expectation: &Expectation,
    observation: &Observation,
) -> Option<Picture> {
    picture(reproducer.calls.last()?, expectation, observation)
}
