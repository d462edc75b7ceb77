//! Fog (16.4).

use crate::fragment::color_math::Channel;
use crate::images::pixel::Pixel;
use crate::numbers::arithmetic::Choices;
use crate::numbers::value::Value;
use crate::state::rendering::FogState;
use crate::vocabulary::gl;

/// How much of a fragment's own colour is left at a distance between the two, preferably the first.
pub(crate) fn fog_factor(choices: Choices, fog: &FogState, distances: [f64; 2]) -> Value {
    let [near, far] = distances.map(|distance| match fog.mode {
        gl::EXP => (-fog.density * distance).exp(),
        gl::EXP2 => (-(fog.density * distance).powi(2)).exp(),
        _ => (fog.end - distance) / (fog.end - fog.start),
    });
    if !(near.is_finite() && far.is_finite()) {
        return Value::unspecified();
    }
    choices.float(&Value::between(near.min(far), near.max(far), near)).clamp(0.0, 1.0)
}

pub(crate) fn apply_fog(
    channels: [Channel; 4],
    fog: &FogState,
    factor: &Value,
    fragment: &Pixel,
) -> Pixel {
    fragment.map(|at, value| {
        let channel = channels[at];
        match at {
            3 => value.clone(),
            _ => channel.mix(
                &channel.constant(fog.color[at]),
                &channel.held(value),
                &channel.held(factor),
            ),
        }
    })
}
