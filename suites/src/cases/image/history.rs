//! `CALL.history.*`: the same image call twice, with one piece of state changed in between.

use crate::model::consumer::Consumer;
use crate::model::image_path::{Path, encoding};
use crate::model::routes::{ROUTES, twice};
use crate::model::store_layouts::STORE_CHANGES;
use crate::model::transfer_presets::{base, lookup, steps};
use crate::recipe::builder::Builder;
use crate::recipe::case::{Suite, word};
use crate::recipe::map_type::MapType;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Group, PixelMap};

pub fn add(suite: &mut Suite) {
    Path::all_transferred().for_each(|path| transfers(suite, path));
    let encodings = [(gl::RGB, gl::UNSIGNED_SHORT), (gl::COLOR_INDEX, gl::BITMAP)];
    let paths = encodings.into_iter().flat_map(|(format, ty)| Path::all(encoding(format, ty)));
    for path in paths.filter(|path| !path.consumer.copies()) {
        let idle = if path.group() == Group::Color { "lsb_first" } else { "swap_bytes" };
        for (name, first, second) in STORE_CHANGES.into_iter().filter(|(name, ..)| *name != idle) {
            suite.add(
                path.name(format_args!("history.{name}")),
                (path.function(), Packing),
                move |b| {
                    path.prepare(b);
                    base(path.group()).apply(b, &path);
                    b.store_all(path.consumer.packs(), first);
                    let call = path.call(b);
                    twice(b, call, path.consumer.draws(), |b| {
                        b.store_all(path.consumer.packs(), second)
                    });
                },
            );
        }
    }
}

fn transfers(suite: &mut Suite, path: Path) {
    let (group, draws) = (path.group(), path.consumer.draws());
    type Change = Box<dyn Fn(&mut Builder) + Send + Sync>;
    let mut add = |topic: String, path: Path, before: Change, between: Change| {
        suite.add(
            path.name(format_args!("history.{topic}")),
            (path.function(), Values),
            move |b| {
                path.prepare(b);
                before(b);
                let call = path.call(b);
                twice(b, call, draws, &between);
            },
        );
    };
    let plain = base(group);
    let set_plain = move || -> Change { Box::new(move |b| plain.apply(b, &path)) };
    for preset in steps(group) {
        let path = preset.suit(path);
        let maps_only = move |b: &mut Builder| {
            preset.set_mask(b, &path);
            preset.set_maps(b);
        };
        add(
            format!("{}_on", preset.name),
            path,
            Box::new(maps_only),
            Box::new(move |b| preset.set_modes(b)),
        );
        let switch_off = move |b: &mut Builder| preset.clear_modes(b);
        add(
            format!("{}_off", preset.name),
            path,
            Box::new(move |b| preset.apply(b, &path)),
            Box::new(switch_off),
        );
    }
    if let Some(preset) = lookup(group).or((group == Group::ColorIndex).then_some(plain)) {
        let maps: &[PixelMap] = match group {
            Group::Color => &[PixelMap::RtoR, PixelMap::GtoG],
            Group::ColorIndex => &[PixelMap::ItoR, PixelMap::ItoA],
            _ => &[PixelMap::StoS],
        };
        // One map gets new entries, and the other a new size as well; each type has a path of its own.
        let (same, other) = if group == Group::Color { (4, 7) } else { (16, 4) };
        for (nth, ty) in MapType::ALL.into_iter().enumerate() {
            let (map, size) =
                (maps[nth % maps.len()], if ty == MapType::Uiv { other } else { same });
            let replace = move |b: &mut Builder| {
                let call = b.table(map, ty, size);
                b.call(call);
            };
            add(
                format!("new_entries_{}", ty.name()),
                preset.suit(path),
                Box::new(move |b| preset.apply(b, &path)),
                Box::new(replace),
            );
        }
        if matches!(path.consumer, Consumer::Read | Consumer::Tex2D) && !path.offscreen {
            let maps = match group {
                Group::Color => &PixelMap::ALL[6..],
                Group::ColorIndex => &PixelMap::ALL[2..6],
                _ => maps,
            };
            let ways = MapType::ALL.into_iter().flat_map(|ty| ROUTES.map(|route| (ty, route)));
            for ((ty, (name, route)), map) in
                ways.flat_map(|way| maps.iter().map(move |map| (way, *map)))
            {
                let replace = move |b: &mut Builder| {
                    let call = b.table(map, ty, same);
                    route(b, call);
                };
                add(
                    format!("new_{}.{name}.{}", word(map.gl()), ty.name()),
                    preset.suit(path),
                    Box::new(move |b| preset.apply(b, &path)),
                    Box::new(replace),
                );
            }
        }
    }
    if matches!(group, Group::Color | Group::Depth) {
        let pname = if group == Group::Color { gl::GREEN_SCALE } else { gl::DEPTH_SCALE };
        add(
            "new_scale".into(),
            path.for_transfer(),
            Box::new(move |b| b.transfer(pname, 0.75)),
            Box::new(move |b| b.transfer(pname, 0.25)),
        );
    }
    if draws {
        add("zoom".into(), path, set_plain(), Box::new(|b| b.call(PixelZoom { x: 2.0, y: 2.0 })));
    }
    if path.consumer.copies() || path.consumer == Consumer::Read {
        add("new_source".into(), path, set_plain(), Box::new(move |b| path.draw_origin(b)));
    }
    if path.consumer.framebuffers().len() > 1 {
        let other =
            BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: u32::from(!path.offscreen) };
        add(
            "other_framebuffer".into(),
            path,
            set_plain(),
            Box::new(move |b| b.call(other.clone())),
        );
    }
    if path.consumer.unpacks() {
        // The runner hands data of one size over at one address, as a program with one array does.
        suite.add(path.name("history.new_data"), (path.function(), Values), move |b| {
            path.run(b, |b| plain.apply(b, &path));
            let call = path.call(b);
            b.call(call);
        });
    }
}
