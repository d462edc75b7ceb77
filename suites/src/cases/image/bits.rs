//! `CALL.bits.*`: colour indices as BITMAP. A driver has one loop for each bit order, and a second
//! pair to copy the image into a list.

use crate::model::consumer::Consumer::*;
use crate::model::image_path::{Path, encoding};
use crate::model::point::Point;
use crate::model::store_layouts::bit_layouts;
use crate::recipe::case::Suite;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;

pub fn add(suite: &mut Suite) {
    let of = |consumer| Path::new(consumer, encoding(gl::COLOR_INDEX, gl::BITMAP), false);
    // The last bit of a row has a byte to itself.
    let path = of(Sub2D).sized(17, 3);
    for point in Point::of(path).under("list").into_iter().chain([Point::of(path)]) {
        for (layout, modes) in bit_layouts() {
            let (name, point) =
                (path.name(point.topic(format_args!("bits.{layout}"))), point.clone());
            suite.add(name, (path.function(), Packing), move |b| {
                point.write_with(b, |b, _| b.store_all(false, modes))
            });
        }
    }
    for point in [Tex3D, Sub3D].map(|consumer| Point::of(of(consumer).sized(16, 2))) {
        let names = ["alignment_1", "row_length", "image_modes", "list", "buffer"];
        point.under_any(1, &names).into_iter().for_each(|point| point.add(suite, "bits"));
    }
}
