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
    }
}
