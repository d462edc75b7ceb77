//! Asks the oracle what a driver may answer, with no driver and no suite.

use pixelproof_oracle::{Call, Data, Element, Oracle, Profile, Refusal, Sink, Visual, gl};

fn main() -> Result<(), Refusal> {
    let mut oracle = Oracle::new(Profile::default(), Visual::Rgba)?;
    let map = gl::PIXEL_MAP_R_TO_R;
    oracle.expect(&Call::PixelMapfv {
        map,
        size: 2,
        values: Data::new(Element::Float, [0.5, 1.0]).into(),
    })?;
    let expectation = oracle.expect(&Call::GetPixelMapusv { map, values: Sink::FRESH })?;

    for answer in [[32768, 65535], [32767, 65535], [32768, 65534]] {
        let mut observation = expectation.blank();
        observation.output_mut()[..4].copy_from_slice(Data::new(Element::Ushort, answer).bytes());
        match oracle.judge(&expectation, &observation) {
            None => println!("{answer:?} is permitted"),
            Some(mismatch) => {
                println!("{answer:?} breaks {}: {}", mismatch.rule.id(), mismatch.rule.statement())
            }
        }
    }
    Ok(())
}
