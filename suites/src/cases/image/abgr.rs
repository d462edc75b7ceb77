//! `CALL.abgr.*`: the format of EXT_abgr, in each type that it takes.

use crate::model::consumer::Consumer::*;
use crate::model::image_path::{Path, memory_paths};
use crate::recipe::case::{Suite, word};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Encoding, Type};

pub fn add(suite: &mut Suite) {
    let types = Type::ALL.iter().chain(Type::NEWER);
    for encoding in types.filter_map(|ty| Encoding::new(gl::ABGR_EXT, ty.gl)) {
        let is_usual =
            |path: &Path| !path.offscreen && matches!(path.consumer, Draw | Read | Tex2D | GetTex);
        for path in memory_paths(encoding).filter(is_usual) {
            suite.add(path.name("abgr"), (path.function(), Values), move |b| path.run(b, |_| {}));
            if encoding.ty.element().size() > 1 {
                suite.add(path.name("abgr.swapped"), (path.function(), Packing), move |b| {
                    path.run(b, |b| b.store_all(path.consumer.packs(), [1, 0, 0, 0, 0, 4]))
                });
            }
        }
        // Drivers copy or shuffle whole bytes into some layouts.
        if encoding.group_bits() == 32 && encoding.ty.widths().is_none_or(|widths| widths[0] == 8) {
            for internal_format in [gl::RGBA, gl::RGB8, gl::LUMINANCE8_ALPHA8] {
                let path = Path { internal_format, ..Path::new(Tex2D, encoding, false) };
                let name = path.name(format_args!("abgr.into_{}", word(internal_format)));
                suite.add(name, (path.function(), Values), move |b| path.run(b, |_| {}));
            }
        }
    }
}
