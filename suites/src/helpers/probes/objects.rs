//! Probes of the calls that make, bind and delete lists, buffers and textures, and of the stacks.

use super::images::{texels, texture, then};
use super::probe::Probes;
use super::settings::table;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::PixelMap;
use pixelproof_oracle::{Data, Element, Sink, Source, gl};

const OUT: Sink = Sink::FRESH;

fn integer(pname: u32) -> Call {
    GetIntegerv { pname, values: OUT }
}

pub(super) fn lists_and_stacks(probes: &mut Probes) {
    let (new, run) = (NewList { list: 1, mode: gl::COMPILE }, CallList { list: 1 });
    let delete = DeleteLists { list: 1, range: 1 };
    // Two settings, so that a fault of one in a list is not taken for a fault of all lists.
    let settings = [
        (Enable { cap: gl::DEPTH_TEST }, IsEnabled { cap: gl::DEPTH_TEST }),
        (PixelTransferi { pname: gl::INDEX_OFFSET, param: 3 }, integer(gl::INDEX_OFFSET)),
    ];
    let around = |before: &[Call], after: &[Call]| {
        settings.clone().map(|(set, get)| [before, &[set], after, &[get]].concat())
    };
    let opened = [new.clone()];
    probes.add(&EndList {}, around(&[new.clone(), EndList {}], &[]));
    probes.add(&new, around(&opened, &[EndList {}]));
    probes.add(&run, around(&opened, &[EndList {}, run.clone()]));
    probes.add(&delete, around(&opened, &[EndList {}, delete.clone(), run.clone()]));
    let [(first, first_query), (second, second_query)] = settings.clone();
    let deleted = vec![new.clone(), first, EndList {}, delete.clone(), run.clone(), first_query];
    probes.add_with_reuse(&delete, then(deleted, [new, second, EndList {}, run, second_query]));

    let stacks = [
        (
            PushAttrib { mask: gl::PIXEL_MODE_BIT },
            PopAttrib {},
            gl::ATTRIB_STACK_DEPTH,
            settings[1].clone(),
        ),
        (
            PushClientAttrib { mask: gl::CLIENT_PIXEL_STORE_BIT },
            PopClientAttrib {},
            gl::CLIENT_ATTRIB_STACK_DEPTH,
            (PixelStorei { pname: gl::PACK_SKIP_ROWS, param: 3 }, integer(gl::PACK_SKIP_ROWS)),
        ),
    ];
    for (push, pop, depth, (set, get)) in stacks {
        let restored = vec![push.clone(), set, pop.clone(), get];
        probes.add(&push, [vec![push.clone(), integer(depth)], restored.clone()]);
        probes.add(&pop, [restored, vec![push, pop.clone(), integer(depth)]]);
    }
}

pub(super) fn buffers_and_textures(probes: &mut Probes) {
    let (map, first) = (gl::PIXEL_MAP_R_TO_R, Source::from(Data::new(Element::Uint, [1])));
    let bind = |target: u32| BindBuffer { target, buffer: 1 };
    let fill = |target: u32| {
        let data =
            Data::from_bytes(Element::Ubyte, Data::new(Element::Float, [0.5, 0.125]).bytes());
        BufferData { target, size: 8, data: data.into(), usage: gl::STATIC_DRAW }
    };
    let (unpack, pack) = (gl::PIXEL_UNPACK_BUFFER, gl::PIXEL_PACK_BUFFER);
    let get = GetBufferSubData { target: pack, offset: 0, size: 8, data: OUT };
    let kept = vec![bind(pack), fill(pack), get.clone()];
    let unpacked = vec![
        bind(unpack),
        fill(unpack),
        PixelMapfv { map, size: 2, values: Source::Offset(0) },
        GetPixelMapfv { map, values: OUT },
    ];
    let packed = vec![
        table(PixelMap::RtoR, Element::Float),
        bind(pack),
        fill(pack),
        GetPixelMapfv { map, values: Sink::Offset(0) },
        get.clone(),
    ];
    let binding = integer(gl::PIXEL_PACK_BUFFER_BINDING);
    probes.add(&bind(pack), [vec![bind(pack), binding.clone()], kept.clone(), unpacked.clone()]);
    probes.add(&fill(pack), [kept.clone(), unpacked, packed.clone()]);
    probes.add(&get, [kept.clone(), packed]);
    let delete = DeleteBuffers { count: 1, buffers: first.clone() };
    probes.add(&delete, [vec![bind(pack), delete.clone(), binding.clone()]]);
    probes.add_with_reuse(&delete, [kept.clone(), vec![delete.clone(), binding], kept].concat());

    let (target, binding) = (gl::TEXTURE_2D, integer(gl::TEXTURE_BINDING_2D));
    let bind = |texture: u32| BindTexture { target, texture };
    let two = vec![
        bind(1),
        texture(target, gl::RGBA, gl::UNSIGNED_BYTE),
        bind(2),
        texture(target, gl::RGB, gl::UNSIGNED_BYTE),
    ];
    let first_again = then(two, [bind(1), texels(target, gl::RGBA, gl::UNSIGNED_BYTE)]);
    probes.add(&bind(1), [vec![bind(1), binding.clone()], first_again]);
    let delete = DeleteTextures { count: 1, textures: first };
    probes.add(&delete, [vec![bind(1), delete.clone(), binding.clone()]]);
    let seen = texels(target, gl::RGBA, gl::UNSIGNED_BYTE);
    let used = vec![bind(1), texture(target, gl::RGBA, gl::UNSIGNED_BYTE), seen];
    probes.add_with_reuse(&delete, [used.clone(), vec![delete.clone(), binding], used].concat());
}
