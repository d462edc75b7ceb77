//! `stack.*`: which attribute groups save which state, and that none saves the maps.

use crate::model::attribute_groups::{
    ATTRIBUTE_GROUPS, AttributeGroup, PIXEL_MODE, PIXEL_STORE, STATE, StateChange, pop, push,
    restored_store,
};
use crate::model::placements::{AREA, ENABLE, FRAMEBUFFERS};
use crate::model::store_layouts::SCRAMBLED;
use crate::recipe::builder::{OUT, rect};
use crate::recipe::case::{Suite, word};
use crate::recipe::state_names::{PACK_MODES, TRANSFER_SETTINGS, UNPACK_MODES};
use pixelproof_oracle::Call::*;
use pixelproof_oracle::internal::Aspect::*;

pub fn add(suite: &mut Suite) {
    for group in ATTRIBUTE_GROUPS {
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
        [(PIXEL_MODE, STATE[1].1), (ATTRIBUTE_GROUPS[1], STATE[3].1), (PIXEL_STORE, STATE[5].1)]
    {
        depths(suite, group, change);
    }
    in_use(suite);
}

fn depths(suite: &mut Suite, group: AttributeGroup, change: StateChange) {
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
        b.call(push(ATTRIBUTE_GROUPS[1]));
        b.stipple();
        b.store_all(false, SCRAMBLED);
        b.call(pop(ATTRIBUTE_GROUPS[1]));
    });
    for (framebuffer, offscreen) in FRAMEBUFFERS {
        for (group, change) in [
            (ATTRIBUTE_GROUPS[1], STATE[3].1),
            (ATTRIBUTE_GROUPS[2], STATE[4].1),
            (ATTRIBUTE_GROUPS[3], STATE[4].1),
        ] {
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
    }
}
