//! One table's worth of inputs, and what the driver gave back for them.

use pixelproof_oracle::{Call, Data, Element, Observation, Sink};

/// Elements after each output, which must keep their value.
const GUARD: usize = 64;
const GUARD_VALUE: u16 = 0x6996;

/// The inputs are consecutive bit patterns: those of floats, of uints or of ushorts.
#[allow(missing_docs)]
pub struct Tables {
    pub map: u32,
    pub element: Element,
    pub size: usize,
    pub inputs: Vec<u32>,
    pub short_inputs: Vec<u16>,
    pub floats: Vec<f32>,
    pub uints: Vec<u32>,
    pub ushorts: Vec<u16>,
}

/// The four calls that set a map to these bit patterns and read it back.
pub(crate) fn round_trip_calls(map: u32, element: Element, inputs: &[u32]) -> [Call; 4] {
    let (size, values) = (inputs.len() as i32, Sink::FRESH);
    let bytes: Vec<u8> = inputs.iter().flat_map(|bits| bits.to_ne_bytes()).collect();
    let set = match element {
        Element::Ushort => Call::PixelMapusv {
            map,
            size,
            values: Data::new(element, inputs.iter().copied()).into(),
        },
        Element::Uint => {
            Call::PixelMapuiv { map, size, values: Data::from_bytes(element, &bytes).into() }
        }
        _ => Call::PixelMapfv { map, size, values: Data::from_bytes(element, &bytes).into() },
    };
    [
        set,
        Call::GetPixelMapfv { map, values },
        Call::GetPixelMapuiv { map, values },
        Call::GetPixelMapusv { map, values },
    ]
}

impl Tables {
    #[allow(missing_docs)]
    pub fn new(map: u32, element: Element, size: usize) -> Self {
        let (floats, uints, ushorts) = (
            vec![GUARD_VALUE.into(); size + GUARD],
            vec![GUARD_VALUE.into(); size + GUARD],
            vec![GUARD_VALUE; size + GUARD],
        );
        Self {
            map,
            element,
            size,
            inputs: vec![0; size],
            short_inputs: vec![0; size],
            floats,
            uints,
            ushorts,
        }
    }

    /// Sets the inputs to the bit patterns from `first` on.
    #[inline(always)]
    pub fn fill(&mut self, first: u32) {
        self.inputs.iter_mut().enumerate().for_each(|(at, input)| *input = first + at as u32);
        if self.element == Element::Ushort {
            self.short_inputs
                .iter_mut()
                .zip(&self.inputs)
                .for_each(|(short, input)| *short = *input as u16);
        }
    }

    pub(crate) fn guards_hold(&self) -> bool {
        (self.size..self.size + GUARD).all(|at| {
            self.floats[at] == f32::from(GUARD_VALUE)
                && self.uints[at] == u32::from(GUARD_VALUE)
                && self.ushorts[at] == GUARD_VALUE
        })
    }

    /// Makes the round trip through a driver's ordinary interface.
    pub(crate) fn exchange(&mut self, mut send: impl FnMut(&Call, &mut Observation)) {
        let [set, gets @ ..] = round_trip_calls(self.map, self.element, &self.inputs);
        send(&set, &mut Observation::default());
        let [floats, uints, ushorts] = gets.map(|get| {
            let element = get.element().unwrap_or(Element::Uint);
            let mut observation = Observation::with_output(self.size * element.size(), 0xA5);
            send(&get, &mut observation);
            if observation.broken_guard().is_some() {
                self.ushorts[self.size] = !GUARD_VALUE;
            }
            Data::from_bytes(element, observation.output())
        });
        self.floats
            .iter_mut()
            .zip(floats.values())
            .for_each(|(float, value)| *float = value as f32);
        self.uints.iter_mut().zip(uints.values()).for_each(|(uint, value)| *uint = value as u32);
        self.ushorts
            .iter_mut()
            .zip(ushorts.values())
            .for_each(|(ushort, value)| *ushort = value as u16);
    }
}
