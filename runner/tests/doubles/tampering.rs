//! The kinds of fault that real drivers have, as ways to wrap the reference implementation.

use pixelproof::oracle::Call::{self, *};
use pixelproof::oracle::internal::{Arg, Window};
use pixelproof::oracle::{Data, Element, Observation, Profile, Rule, Sink, Source, Visual, gl};
use pixelproof::{Driver, DriverError, Reference};
use std::sync::Arc;

/// Handles a call in place of the reference implementation, which it may use as it likes.
pub type Tamper = Arc<dyn Fn(&mut Gl, &Call, &mut Observation) + Send + Sync>;

pub struct Faulty {
    pub name: &'static str,
    /// The rule that some case must fail under.
    pub rule: Rule,
    /// Part of the names of the cases to try, which only saves time.
    pub near: &'static str,
    pub tamper: Tamper,
}

pub struct Tampered {
    gl: Gl,
    tamper: Tamper,
}

impl Tampered {
    pub fn new(tamper: Tamper) -> Self {
        Self::with_profile(Profile::fullest(), tamper)
    }

    pub fn with_profile(profile: Profile, tamper: Tamper) -> Self {
        Self { gl: Gl::new(Reference::new(profile)), tamper }
    }
}

impl Driver for Tampered {
    fn profile(&self) -> Profile {
        let mut profile = self.gl.reference.profile();
        profile.renderer = "test driver".into();
        profile
    }

    fn restart(&mut self, visual: Visual) -> Result<(), DriverError> {
        self.restart_with(visual.into())
    }

    fn restart_with(&mut self, window: Window) -> Result<(), DriverError> {
        self.gl = Gl { window, ..Gl::new(self.gl.reference.clone()) };
        self.gl.reference.restart_with(window)
    }

    fn call(&mut self, call: &Call, observation: &mut Observation) {
        (self.tamper)(&mut self.gl, call, observation);
        self.gl.follow(call);
    }
}

/// The reference implementation, with the little that a fault needs to know about its state.
pub struct Gl {
    pub reference: Reference,
    /// Between glBegin and glEnd, where a fault's own calls would raise errors.
    pub inside: bool,
    pub compiling: bool,
    pub memory: Vec<Call>,
    pub window: Window,
}

impl Gl {
    pub fn new(reference: Reference) -> Self {
        Self {
            reference,
            inside: false,
            compiling: false,
            memory: Vec::new(),
            window: Window::default(),
        }
    }

    pub fn follow(&mut self, call: &Call) {
        self.inside = matches!(call, Begin { .. }) || self.inside && *call != End {};
        self.compiling = matches!(call, NewList { .. }) || self.compiling && *call != EndList {};
    }

    pub fn is_plain(&self) -> bool {
        !self.inside && !self.compiling
    }

    pub fn pass(&mut self, call: &Call, observation: &mut Observation) {
        self.reference.call(call, observation);
    }

    pub fn send(&mut self, call: &Call) -> Observation {
        let mut observation = Observation::with_output(1024, 0);
        self.pass(call, &mut observation);
        observation
    }

    pub fn get(&mut self, pname: u32) -> f32 {
        f32::from_ne_bytes(
            self.send(&GetFloatv { pname, values: Sink::FRESH }).output()[..4].try_into().unwrap(),
        )
    }

    pub fn set(&mut self, pname: u32, param: f32) {
        let is_store = gl::describe(pname).contains("PACK_");
        self.send(&if is_store {
            PixelStoref { pname, param }
        } else {
            PixelTransferf { pname, param }
        });
    }

    /// The call that would set a map to what it holds.
    pub fn table(&mut self, map: u32) -> Call {
        let size = self.get(map - gl::PIXEL_MAP_I_TO_I + gl::PIXEL_MAP_I_TO_I_SIZE) as usize;
        let values = self.send(&GetPixelMapfv { map, values: Sink::FRESH });
        PixelMapfv {
            map,
            size: size as i32,
            values: Data::from_bytes(Element::Float, &values.output()[..4 * size]).into(),
        }
    }

    /// The error that a call would raise.
    pub fn error_of(&self, call: &Call) -> u32 {
        let mut copy = Self::new(self.reference.clone());
        if !self.inside {
            copy.send(&GetError {});
        }
        let ending = self.inside.then_some(End {});
        copy.send(call);
        ending.iter().for_each(|end| drop(copy.send(end)));
        copy.send(&GetError {}).returned
    }
}

/// Which calls a fault is in: a function's name or the start of one, then enums that the call must
/// have among its arguments, such as `glDrawPixels STENCIL_INDEX`.
#[derive(Clone, Copy)]
pub struct On(pub &'static str);

pub type Then = Box<dyn Fn(&mut Gl, &Call, &mut Observation) + Send + Sync>;

impl On {
    /// A driver that does `then` for these calls, where `when` holds, and is sound otherwise.
    pub fn when(
        self,
        when: fn(&Gl) -> bool,
        then: impl Fn(&mut Gl, &Call, &mut Observation) + Send + Sync + 'static,
    ) -> Tamper {
        let mut words = self.0.split(' ');
        let name = words.next().unwrap();
        let enums: Vec<Arg> = words
            .map(|word| Arg::Number(gl::value(&format!("GL_{word}")).expect(word).into()))
            .collect();
        Arc::new(move |gl, call, observation| {
            let matches = call.name().starts_with(name)
                && when(gl)
                && enums.iter().all(|value| call.args().contains(value));
            if matches { then(gl, call, observation) } else { gl.pass(call, observation) }
        })
    }

    pub fn does(
        self,
        then: impl Fn(&mut Gl, &Call, &mut Observation) + Send + Sync + 'static,
    ) -> Tamper {
        self.when(Gl::is_plain, then)
    }

    pub fn does_nothing(self) -> Tamper {
        self.does(|_, _, _| {})
    }

    /// The call runs with a mode changed, which is then set back.
    pub fn with_mode(
        self,
        pname: u32,
        change: impl Fn(&mut Gl, f32) -> f32 + Send + Sync + 'static,
    ) -> Tamper {
        self.does(move |gl, call, observation| {
            let old = gl.get(pname);
            let new = change(gl, old);
            gl.set(pname, new);
            gl.pass(&padded(call), observation);
            gl.set(pname, old);
        })
    }

    pub fn ignores(self, pname: u32) -> Tamper {
        let name = gl::describe(pname);
        let initial = if name.ends_with("ALIGNMENT") {
            4.0
        } else {
            u8::from(name.ends_with("SCALE")).into()
        };
        self.with_mode(pname, move |_, _| initial)
    }

    /// The call runs with some state set by `calls`, which is then restored by way of the stack.
    pub fn with_state(self, mask: u32, calls: Vec<Call>) -> Tamper {
        self.does(move |gl, call, observation| {
            [PushAttrib { mask }].iter().chain(&calls).for_each(|call| drop(gl.send(call)));
            gl.pass(call, observation);
            gl.send(&PopAttrib {});
        })
    }

    /// The call runs with a map's entries changed.
    pub fn with_table(self, map: u32, change: fn(&mut Gl, Vec<f64>) -> Vec<f64>) -> Tamper {
        self.does(move |gl, call, observation| {
            if gl.get(gl::PIXEL_PACK_BUFFER_BINDING) + gl.get(gl::PIXEL_UNPACK_BUFFER_BINDING) > 0.0
            {
                return gl.pass(call, observation);
            }
            let old = gl.table(map);
            let entries = change(gl, values(&old));
            gl.send(&PixelMapfv {
                map,
                size: entries.len() as i32,
                values: Data::new(Element::Float, entries).into(),
            });
            gl.pass(call, observation);
            gl.send(&old);
        })
    }

    pub fn changes(
        self,
        param: &'static str,
        change: impl Fn(f64) -> f64 + Send + Sync + 'static,
    ) -> Tamper {
        self.does(move |gl, call, observation| {
            let changed =
                call.number(param).and_then(|old| call.with(param, Arg::Number(change(old))));
            gl.pass(&padded(changed.as_ref().unwrap_or(call)), observation);
        })
    }

    pub fn takes(self, param: &'static str, value: u32) -> Tamper {
        self.changes(param, move |_| value.into())
    }

    /// Each element of the call's data is changed on its way in.
    pub fn reads(self, change: fn(f64) -> f64) -> Tamper {
        self.does(move |gl, call, observation| gl.pass(&with_values(call, change), observation))
    }

    /// Each element of the call's output is changed on its way out.
    pub fn returns(self, change: fn(f64) -> f64) -> Tamper {
        self.does(move |gl, call, observation| {
            let before = observation.clone();
            gl.pass(call, observation);
            let element = call.element().unwrap();
            let old = Data::from_bytes(element, observation.output());
            let changed = Data::new(element, old.values().map(change));
            let pieces =
                changed.bytes().chunks(element.size()).zip(before.output().chunks(element.size()));
            for (place, (new, untouched)) in
                observation.output_mut().chunks_mut(element.size()).zip(pieces)
            {
                if place != untouched {
                    place.copy_from_slice(new);
                }
            }
        })
    }

    /// After the call, one more is made.
    pub fn also(self, extra: impl Fn(&Call) -> Option<Call> + Send + Sync + 'static) -> Tamper {
        self.does(move |gl, call, observation| {
            gl.pass(call, observation);
            extra(call).iter().for_each(|extra| drop(gl.send(extra)));
        })
    }

    /// A call that would raise `code` is dropped in silence.
    pub fn swallows(self, code: u32) -> Tamper {
        self.when(
            |gl| !gl.compiling,
            move |gl, call, observation| {
                if gl.error_of(call) != code {
                    gl.pass(call, observation);
                }
            },
        )
    }
}

pub fn values(call: &Call) -> Vec<f64> {
    if let Some((_, Source::Client(data))) = call.source() {
        data.values().collect()
    } else {
        Vec::new()
    }
}

pub fn with_values(call: &Call, change: fn(f64) -> f64) -> Call {
    let Some((name, Source::Client(data))) = call.source() else { return call.clone() };
    call.with(name, Arg::Source(Data::new(data.element(), data.values().map(change)).into()))
        .unwrap()
}

/// The call with zeros after its data, for a fault that reads too far.
fn padded(call: &Call) -> Call {
    let Some((name, Source::Client(data))) = call.source() else { return call.clone() };
    let bytes = [data.bytes(), &[0; 4096]].concat();
    call.with(name, Arg::Source(Data::from_bytes(data.element(), &bytes).into())).unwrap()
}
