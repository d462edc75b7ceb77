//! The ways in which a call reaches the driver: directly, by a buffer, from a list, or out of turn.

use super::image_path::DESTINATION;
use super::store_layouts::SCRAMBLED;
use crate::recipe::builder::Builder;
use crate::recipe::case::Suite;
use crate::recipe::state_names::INITIAL_MODES;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

pub type Route = fn(&mut Builder, Call);

/// The ways in which a call with data can reach the driver.
pub const ROUTES: [(&str, Route); 4] = [
    ("direct", |b, call| b.call(call)),
    ("buffer", |b, call| {
        let call = b.through_buffer(&call, 0, 8, 0);
        b.calls([call, BindBuffer { target: gl::PIXEL_UNPACK_BUFFER, buffer: 0 }]);
    }),
    ("list", |b, call| {
        b.list(gl::COMPILE, [call]);
        b.call(CallList { list: 1 });
    }),
    ("compile_and_execute", |b, call| b.list(gl::COMPILE_AND_EXECUTE, [call])),
];

pub const RUN: Call = CallList { list: 1 };

pub fn compile(b: &mut Builder, call: Call) {
    b.list(gl::COMPILE, [call]);
}

pub type Make = Box<dyn Fn(&mut Builder) -> Call + Send + Sync>;

/// The cases that every listed call gets. `make` prepares the state, and returns the call.
#[track_caller]
pub fn listed(
    suite: &mut Suite,
    function: &'static str,
    name: impl Fn(&str) -> String,
    make: impl Fn() -> Make,
) {
    let uses = [
        ("compile_only", gl::COMPILE, false),
        ("run", gl::COMPILE, true),
        ("compile_and_execute", gl::COMPILE_AND_EXECUTE, false),
    ];
    for (topic, mode, run) in uses {
        let make = make();
        suite.add(name(topic), (function, Values), move |b| {
            let call = make(b);
            b.list(mode, [call]);
            b.calls(run.then_some(RUN));
        });
    }
    // A driver that reads too much of a list's entry meets the next one.
    let (among, idle) = (make(), AlphaFunc { func: gl::ALWAYS, reference: 0.0 });
    suite.add(name("among_others"), (function, Values), move |b| {
        let call = among(b);
        b.list(gl::COMPILE, [idle.clone(), call, idle.clone()]);
        b.call(RUN);
    });
    let make = make();
    suite.add(name("deleted"), (function, Values), move |b| {
        let call = make(b);
        compile(b, call.clone());
        compile(b, call);
        b.calls([DeleteLists { list: 1, range: 1 }, RUN]);
    });
}

/// The cases for a call with data. `make` is given the unpack modes to set before it makes the
/// call, and the number of the case.
#[track_caller]
pub fn captured(
    suite: &mut Suite,
    function: &'static str,
    name: impl Fn(&str) -> String,
    make: impl Fn(&mut Builder, [u32; 6], i32) -> Call + Copy + Send + Sync + 'static,
) {
    for (nth, topic, at_compile, at_run) in [
        (0, "store_at_compile", SCRAMBLED, INITIAL_MODES),
        (1, "store_at_run", INITIAL_MODES, SCRAMBLED),
    ] {
        suite.add(name(topic), (function, Packing), move |b| {
            let call = make(b, at_compile, nth);
            compile(b, call);
            b.store_all(false, at_run);
            b.call(RUN);
        });
    }
    let target = gl::PIXEL_UNPACK_BUFFER;
    suite.add(name("buffer_at_compile"), (function, Packing), move |b| {
        let call = make(b, INITIAL_MODES, 2);
        let call = b.through_buffer(&call, 0, 8, 4);
        compile(b, call);
        b.buffer(target, 600, 0, &[]);
        b.calls([BindBuffer { target, buffer: 0 }, RUN]);
    });
    suite.add(name("buffer_at_run"), (function, Packing), move |b| {
        let call = make(b, INITIAL_MODES, 3);
        compile(b, call);
        b.buffer(target, 600, 0, &[]);
        b.call(RUN);
    });
}

/// Makes a call between glBegin and glEnd, and reads the error.
pub fn inside(b: &mut Builder, call: Call) {
    b.calls([Begin { mode: gl::POINTS }, call, End {}, GetError {}]);
}

/// Makes a call, lets `change` change the state, and makes it again beside the first.
pub fn twice(b: &mut Builder, call: Call, draws: bool, change: impl FnOnce(&mut Builder)) {
    b.call(call.clone());
    change(b);
    if draws {
        b.raster(DESTINATION.0, DESTINATION.1 + 12);
    }
    b.call(call);
}

/// Lists a call between glBegin and glEnd, where it is refused when the list runs.
pub fn listed_inside(b: &mut Builder, call: Call) {
    b.list(gl::COMPILE, [Begin { mode: gl::POINTS }, call, End {}]);
    b.calls([GetError {}, RUN, GetError {}]);
}
