//! `interlude.*`: an unrelated call leaves the state that was set before it.

use crate::model::interludes::{PLAIN, WITH_IMAGES, with_spare_buffer};
use crate::model::placements::{AREA, ENABLE, FRAMEBUFFERS};
use crate::model::store_layouts::MOVED;
use crate::recipe::builder::rect;
use crate::recipe::case::Suite;
use crate::recipe::state_names::{TRANSFER_SETTINGS, UNASSIGNED};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::PixelMap;
use pixelproof_oracle::{Data, Element, gl};

pub fn add(suite: &mut Suite) {
    for (name, function, interlude) in PLAIN.into_iter().chain(WITH_IMAGES) {
        suite.add(format_args!("interlude.{name}.keeps_error"), (function, Errors), move |b| {
            b.call(PixelTransferf { pname: UNASSIGNED, param: 1.0 });
            interlude(b);
        });
        suite.add(format_args!("interlude.{name}.keeps_tables"), (function, Values), move |b| {
            PixelMap::ALL.into_iter().for_each(|map| b.map(map, 4));
            b.stipple();
            b.call(ENABLE);
            interlude(b);
        });
        suite.add(
            format_args!("interlude.{name}.keeps_store_modes"),
            (function, Values),
            move |b| {
                [false, true].into_iter().for_each(|pack| b.store_all(pack, MOVED));
                interlude(b);
            },
        );
        suite.add(
            format_args!("interlude.{name}.keeps_transfer_modes"),
            (function, Values),
            move |b| {
                // What is drawn under the modes is the subject of other cases.
                b.call(ColorMask { red: 0, green: 0, blue: 0, alpha: 0 });
                TRANSFER_SETTINGS.into_iter().for_each(|(pname, value)| b.transfer(pname, value));
                b.call(PixelZoom { x: 2.0, y: -1.0 });
                interlude(b);
            },
        );
        for (framebuffer, offscreen) in FRAMEBUFFERS {
            suite.add(
                format_args!("interlude.{name}.then_stipple.{framebuffer}"),
                (function, Values),
                move |b| {
                    b.offscreen(offscreen);
                    b.stipple();
                    b.calls([ENABLE, rect([0, 50, 40, 60])]);
                    interlude(b);
                    b.call(rect(AREA));
                },
            );
        }
    }
    suite.add("interlude.delete_other_buffer.keeps_bindings", ("glDeleteBuffers", Values), |b| {
        let targets = [gl::PIXEL_UNPACK_BUFFER, gl::PIXEL_PACK_BUFFER];
        with_spare_buffer(b, targets[0], Flush {});
        targets.into_iter().for_each(|target| b.buffer(target, 16, 0, &[]));
        b.call(DeleteBuffers { count: 1, buffers: Data::new(Element::Uint, [7]).into() });
    });
}
