//! The attribute stacks: which groups save which state, and that nothing saves the maps.

use super::builder::{Builder, INITIAL_MODES, OUT, PACK_MODES, UNPACK_MODES, rect};
use super::modes::TRANSFER_SETTINGS;
use super::path::Path;
use super::presets::{self, MOVED, SCRAMBLED, base};
use super::stipple::{AREA, ENABLE, FRAMEBUFFERS};
use super::{Suite, word};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::PixelMap;

/// A mask, and whether it is one of the client stack.
type Group = (&'static str, bool, u32);

const PIXEL_MODE: Group = ("pixel_mode", false, gl::PIXEL_MODE_BIT);
const PIXEL_STORE: Group = ("client_pixel_store", true, gl::CLIENT_PIXEL_STORE_BIT);
const GROUPS: [Group; 12] = [
    PIXEL_MODE,
    ("polygon_stipple", false, gl::POLYGON_STIPPLE_BIT),
    ("polygon", false, gl::POLYGON_BIT),
    ("enable", false, gl::ENABLE_BIT),
    ("current", false, gl::CURRENT_BIT),
    ("all", false, gl::ALL_ATTRIB_BITS),
    ("none", false, 0),
    PIXEL_STORE,
    ("client_vertex_array", true, gl::CLIENT_VERTEX_ARRAY_BIT),
    ("client_all", true, gl::CLIENT_ALL_ATTRIB_BITS),
    ("client_none", true, 0),
    (
        "others",
        false,
        gl::ALL_ATTRIB_BITS
            & !(gl::PIXEL_MODE_BIT | gl::POLYGON_STIPPLE_BIT | gl::POLYGON_BIT | gl::ENABLE_BIT),
    ),
];

fn push((_, client, mask): Group) -> Call {
    if client { PushClientAttrib { mask } } else { PushAttrib { mask } }
}

fn pop((_, client, _): Group) -> Call {
    if client { PopClientAttrib {} } else { PopAttrib {} }
}

/// Sets a piece of state to the first (0) or the second (1) of two values, neither the initial one.
type Change = fn(&mut Builder, usize);

#[rustfmt::skip]
const STATE: [(&str, Change); 9] = [
    ("maps", |b, nth| PixelMap::ALL.into_iter().for_each(|map| b.map(map, 2 << nth))),
    ("transfer_modes", |b, nth| TRANSFER_SETTINGS.into_iter().for_each(|(pname, value)| b.transfer(pname, value - nth as f32))),
    ("zoom", |b, nth| b.call(PixelZoom { x: 2.0 + nth as f32, y: -2.0 - nth as f32 })),
    ("stipple_pattern", |b, _| b.stipple()),
    ("stipple_enabled", |b, nth| b.call(if nth == 0 { ENABLE } else { Disable { cap: gl::POLYGON_STIPPLE } })),
    ("unpack_modes", |b, nth| b.store_all(false, [SCRAMBLED, MOVED][nth])),
    ("pack_modes", |b, nth| b.store_all(true, [SCRAMBLED, MOVED][nth])),
    ("image_modes", |b, nth| [gl::UNPACK_IMAGE_HEIGHT, gl::UNPACK_SKIP_IMAGES, gl::PACK_IMAGE_HEIGHT, gl::PACK_SKIP_IMAGES].into_iter().for_each(|pname| b.store(pname, 1 + nth as i32))),
    ("buffer_bindings", |b, nth| b.calls([gl::PIXEL_UNPACK_BUFFER, gl::PIXEL_PACK_BUFFER].map(|target| BindBuffer { target, buffer: 1 + 2 * nth as u32 + target % 2 }))),
];

pub(super) fn add(suite: &mut Suite) {
    for group in GROUPS {
        for (state, change) in STATE {
            suite.add(
                format_args!("stack.{}.{state}", group.0),
                (pop(group).name(), Values),
                move |b| {
                    change(b, 0);
                    b.call(push(group));
                    change(b, 1);
                    b.call(pop(group));
                },
            );
            if !group.1 {
                suite.add(
                    format_args!("list.stack.{}.{state}", group.0),
                    (pop(group).name(), Values),
                    move |b| {
                        for (list, call) in [(1, push(group)), (2, pop(group))] {
                            b.calls([NewList { list, mode: gl::COMPILE }, call, EndList {}]);
                        }
                        for nth in 0..2 {
                            change(b, nth);
                            b.call(CallList { list: 1 + nth as u32 });
                        }
                    },
                );
            }
        }
    }
    // Each of the twenty groups alone, since a driver may take one bit for another.
    for bit in 0..20 {
        suite.add(format_args!("stack.bit_{bit}"), ("glPopAttrib", Values), move |b| {
            b.call(PushAttrib { mask: 1 << bit });
            STATE[..7].iter().for_each(|(_, change)| change(b, 0));
            b.call(PopAttrib {});
        });
    }
    let transfers = TRANSFER_SETTINGS
        .map(|(pname, param)| (PIXEL_MODE, pname, PixelTransferf { pname, param }));
    let stores = UNPACK_MODES
        .into_iter()
        .chain(PACK_MODES)
        .map(|pname| (PIXEL_STORE, pname, PixelStorei { pname, param: 2 }));
    for (group, pname, call) in transfers.into_iter().chain(stores) {
        suite.add(
            format_args!("stack.{}.back_to_initial.{}", group.0, word(pname)),
            (pop(group).name(), Values),
            move |b| b.calls([push(group), call.clone(), pop(group)]),
        );
    }
    for (group, change) in
        [(PIXEL_MODE, STATE[1].1), (GROUPS[1], STATE[3].1), (PIXEL_STORE, STATE[5].1)]
    {
        depths(suite, group, change);
    }
    in_use(suite);
}

fn depths(suite: &mut Suite, group: Group, change: Change) {
    suite.add(
        format_args!("stack.{}.push_changes_nothing", group.0),
        (push(group).name(), Values),
        move |b| {
            change(b, 0);
            b.call(push(group));
        },
    );
    for pops in [1, 2] {
        suite.add(
            format_args!("stack.{}.nested.pop_{pops}", group.0),
            (pop(group).name(), Values),
            move |b| {
                b.call(push(group));
                change(b, 0);
                b.call(push(group));
                change(b, 1);
                b.calls(vec![pop(group); pops]);
            },
        );
    }
    suite.add(format_args!("stack.{}.underflow", group.0), (pop(group).name(), Errors), move |b| {
        change(b, 0);
        b.checked(pop(group));
    });
    suite.add(format_args!("stack.{}.overflow", group.0), (push(group).name(), Errors), move |b| {
        let depth = b.stack_depth(if group.1 {
            b.profile.max_client_attrib_stack_depth
        } else {
            b.profile.max_attrib_stack_depth
        });
        b.calls(vec![push(group); depth as usize]);
        b.call(GetError {});
        change(b, 0);
        b.checked(push(group));
        b.call(pop(group));
    });
}

/// State that a pop brought back must also take effect.
fn in_use(suite: &mut Suite) {
    for path in Path::all_transferred() {
        let group = path.group();
        for preset in presets::steps(group) {
            suite.add(
                path.name(format_args!("stack.{}_popped", preset.name)),
                (path.function(), Values),
                move |b| {
                    path.run(b, |b| {
                        preset.set_maps(b);
                        b.call(push(PIXEL_MODE));
                        preset.set_modes(b);
                        b.call(pop(PIXEL_MODE));
                    });
                },
            );
            suite.add(
                path.name(format_args!("stack.{}_restored", preset.name)),
                (path.function(), Values),
                move |b| {
                    preset.suit(path).run(b, |b| {
                        preset.apply(b, &path);
                        b.call(push(PIXEL_MODE));
                        preset.clear_modes(b);
                        b.call(pop(PIXEL_MODE));
                    });
                },
            );
        }
        if !path.consumer.copies() {
            suite.add(path.name("stack.store_restored"), (path.function(), Packing), move |b| {
                path.run(b, |b| {
                    base(group).apply(b, &path);
                    restored_store(b, path.consumer.packs());
                });
            });
        }
    }
    suite.add("stack.in_use.stipple_unpacked", ("glPopClientAttrib", Packing), |b| {
        restored_store(b, false);
        b.stipple();
    });
    suite.add("stack.in_use.stipple_packed", ("glPopClientAttrib", Packing), |b| {
        b.stipple();
        restored_store(b, true);
        b.call(GetPolygonStipple { mask: OUT });
    });
    suite.add("stack.in_use.pattern_ignores_store_modes", ("glPopAttrib", Packing), |b| {
        b.stipple();
        b.store_all(true, SCRAMBLED);
        b.call(push(GROUPS[1]));
        b.stipple();
        b.store_all(false, SCRAMBLED);
        b.call(pop(GROUPS[1]));
    });
    for (framebuffer, offscreen) in FRAMEBUFFERS {
        for (group, change) in
            [(GROUPS[1], STATE[3].1), (GROUPS[2], STATE[4].1), (GROUPS[3], STATE[4].1)]
        {
            suite.add(
                format_args!("stack.in_use.{}_drawn.{framebuffer}", group.0),
                ("glPopAttrib", Values),
                move |b| {
                    b.offscreen(offscreen);
                    b.stipple();
                    b.calls([ENABLE, push(group)]);
                    change(b, 1);
                    b.calls([rect([0, 50, 40, 60]), pop(group), rect(AREA)]);
                },
            );
        }
        // A colour that an earlier case set can hide a fault here, so this has a new context.
        suite.add(
            format_args!("initial.color.popped_and_drawn.{framebuffer}"),
            ("glPopAttrib", Values),
            move |b| {
                b.offscreen(offscreen);
                let color = Color4ub { red: 63, green: 255, blue: 0, alpha: 255 };
                b.calls([PushAttrib { mask: gl::CURRENT_BIT }, color, PopAttrib {}, rect(AREA)]);
            },
        );
    }
}

fn restored_store(b: &mut Builder, pack: bool) {
    b.store_all(pack, MOVED);
    b.call(push(PIXEL_STORE));
    b.store_all(pack, INITIAL_MODES);
    b.call(pop(PIXEL_STORE));
    b.modes[usize::from(pack)] = MOVED;
}
