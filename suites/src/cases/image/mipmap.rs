//! `CALL.mipmap.*`: the levels that GENERATE_MIPMAP derives. Only those of one colour are known.

use crate::model::consumer::Consumer::{self, *};
use crate::model::image_path::{Path, plain};
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Arg, Group};
use pixelproof_oracle::{Data, Element, gl};

pub fn add(suite: &mut Suite) {
    let consumers = Consumer::FLAT.into_iter().chain(Consumer::VOLUMES);
    for consumer in consumers.filter(|consumer| consumer.has_texture() && *consumer != GetTex) {
        let mut path = Path::new(consumer, plain(Group::Color), false).sized(4, 2);
        path.fills_texture = [true; 2];
        // A copy fills one slice.
        path.layers = path.layers.min(if consumer.copies() { 1 } else { 2 });
        suite.add(path.name("mipmap.generated"), (path.function(), Values), move |b| {
            path.prepare(b);
            b.call(TexParameteri { target: path.target(), pname: gl::GENERATE_MIPMAP, param: 1 });
            if consumer.copies() {
                b.call(ClearColor { red: 0.2, green: 0.8, blue: 0.4, alpha: 0.6 });
                b.call(Clear { mask: gl::COLOR_BUFFER_BIT });
            }
            let (call, texels) = (path.call(b), [51, 204, 102, 153].repeat(16));
            let texels = Arg::Source(Data::from_bytes(Element::Ubyte, &texels).into());
            b.call(call.with("pixels", texels).unwrap_or(call));
        });
        other_level(suite, path);
        if !consumer.copies() {
            refused(suite, path);
        }
    }
}

/// Only a change to the base level generates the others.
fn other_level(suite: &mut Suite, path: Path) {
    suite.add(path.name("mipmap.other_level"), (path.function(), Values), move |b| {
        let whole = path.whole_texture();
        let base = Path { layers: 2 * whole.layers, ..whole.sized(8, 4) };
        Path { level: 1, ..path }.run(b, |b| {
            let call = base.call(b);
            b.calls([
                call,
                TexParameteri { target: path.target(), pname: gl::GENERATE_MIPMAP, param: 1 },
            ]);
        })
    });
}

/// A call whose buffer is too short has no effect, and so generates nothing.
fn refused(suite: &mut Suite, path: Path) {
    suite.add(path.name("mipmap.refused"), (path.function(), Errors), move |b| {
        let (target, whole) = (path.target(), path.whole_texture());
        let second = Path { level: 1, layers: whole.layers / 2, ..whole.sized(2, 1) };
        path.prepare(b);
        let [base, next] = [whole, second].map(|it| it.call(b));
        let generating = |param| TexParameteri { target, pname: gl::GENERATE_MIPMAP, param };
        b.calls([base.clone(), next, generating(1)]);
        let call = path.call(b);
        let call = b.through_buffer(&call, 0, 8, -1);
        b.checked(call);
        // Whether the base level stays is the subject of other cases.
        b.calls([BindBuffer { target: gl::PIXEL_UNPACK_BUFFER, buffer: 0 }, generating(0), base]);
    });
}
