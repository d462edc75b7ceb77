//! A script that is being edited. Its images stay the same pictures when the store modes change.

use crate::findings::calls::image::{INITIAL_MODES, Modes, Rewrite, Shape};
use crate::findings::calls::modes::{self, UNPACK};
use crate::findings::failures::reproducer::Reproducer;
use pixelproof_oracle::internal::{Arg, Window};
use pixelproof_oracle::{Call, Call::*, gl};
use pixelproof_suites::Script;

/// A call, with the unpack modes that its data is laid out for.
#[derive(Clone)]
pub(crate) struct Item {
    pub call: Call,
    pub modes: Modes,
    /// It is the call that the experiment is about.
    pub is_marked: bool,
}

impl Item {
    /// A call whose data is laid out for the initial modes.
    pub fn new(call: Call) -> Self {
        Self { call, modes: INITIAL_MODES, is_marked: false }
    }
}

#[derive(Clone)]
pub(crate) struct Draft {
    pub window: Window,
    pub items: Vec<Item>,
    /// The closing calls are to look for the failure, as the last call may no longer show it.
    pub is_open: bool,
}

/// The call with one number changed, if it has that parameter.
pub(crate) fn with(call: &Call, param: &str, value: impl Into<f64>) -> Option<Call> {
    call.with(param, Arg::Number(value.into()))
}

/// The unpack modes that are in force for each call.
fn modes_of<'a>(calls: impl Iterator<Item = &'a Call>) -> impl Iterator<Item = Modes> {
    let (mut store, mut stack) = (INITIAL_MODES, Vec::new());
    calls.map(move |call| {
        let setting = modes::setting(call).and_then(|(pname, value)| {
            Some((UNPACK.iter().position(|name| *name == pname)?, value.round()))
        });
        match (call, setting) {
            (_, Some((5, value))) if [1.0, 2.0, 4.0, 8.0].contains(&value) => {
                store[5] = value as u32
            }
            (_, Some((at @ 0..5, value @ 0.0..))) => store[at] = value as u32,
            (PushClientAttrib { mask }, _) => {
                stack.push((mask & gl::CLIENT_PIXEL_STORE_BIT != 0).then_some(store))
            }
            (PopClientAttrib {}, _) => store = stack.pop().flatten().unwrap_or(store),
            _ => {}
        }
        store
    })
}

impl Draft {
    /// The calls of a reproducer, with the one at `marked` marked.
    pub fn of(reproducer: &Reproducer, marked: usize) -> Self {
        let calls = reproducer.calls.iter().zip(modes_of(reproducer.calls.iter())).enumerate();
        let items = calls.map(|(at, (call, modes))| Item {
            call: call.clone(),
            modes,
            is_marked: at == marked,
        });
        Self { window: reproducer.window, items: items.collect(), is_open: false }
    }

    /// The position of the marked call, or else of the last.
    pub fn mark(&self) -> usize {
        let last = self.items.len().saturating_sub(1);
        self.items.iter().rposition(|item| item.is_marked).unwrap_or(last)
    }

    pub fn marked(&self) -> &Item {
        &self.items[self.mark()]
    }

    /// With each image laid out again if an edit has changed the modes before it.
    pub fn settled(&self) -> Self {
        let now = modes_of(self.items.iter().map(|item| &item.call));
        let settle = |(item, modes): (&Item, Modes)| {
            let shape = (item.modes != modes).then(|| Shape::of(&item.call)).flatten();
            let moved = shape.and_then(|it| Rewrite::to(it, modes).apply(&item.call, item.modes));
            Item { call: moved.unwrap_or_else(|| item.call.clone()), modes, ..*item }
        };
        self.having(self.items.iter().zip(now).map(settle).collect())
    }

    pub fn script(&self) -> Script {
        Script::in_window(self.window, self.settled().items.into_iter().map(|item| item.call))
    }

    pub fn having(&self, items: Vec<Item>) -> Self {
        Self { items, ..*self }
    }

    /// With each call replaced by what `edit` makes of it, where it makes something.
    pub fn mapped(&self, edit: impl Fn(&Item) -> Option<Call>) -> Self {
        let edited =
            |item: &Item| Item { call: edit(item).unwrap_or_else(|| item.call.clone()), ..*item };
        self.having(self.items.iter().map(edited).collect())
    }

    /// With another call for the marked one, and for its twins, which must stay the same as it.
    pub fn replaced(&self, call: &Call) -> Self {
        let old = self.marked();
        self.mapped(|item| (item.call == old.call && item.modes == old.modes).then(|| call.clone()))
    }

    /// Without the calls that `doomed` picks. The last, which shows the failure, always stays.
    pub fn without(&self, doomed: impl Fn(usize, &Item) -> bool) -> Self {
        let stays = |(at, item): &(usize, &Item)| at + 1 == self.items.len() || !doomed(*at, item);
        self.having(self.items.iter().enumerate().filter(stays).map(|(_, it)| it.clone()).collect())
    }

    /// Without the calls that `doomed` picks, but for the marked one and the last.
    pub fn dropping(&self, doomed: impl Fn(&Call) -> bool) -> Self {
        self.without(|_, item| !item.is_marked && doomed(&item.call))
    }

    /// With `calls` before the one at `at`.
    pub fn inserting(&self, at: usize, calls: impl IntoIterator<Item = Call>) -> Self {
        let mut items = self.items.clone();
        items.splice(at..at, calls.into_iter().map(Item::new));
        self.having(items)
    }

    /// With a mode set for the marked call alone, and not otherwise.
    pub fn setting(&self, pname: u32, value: f64) -> Self {
        let draft = self.dropping(|call| modes::setting(call).is_some_and(|it| it.0 == pname));
        let at = draft.mark();
        let reset = (at + 1 < draft.items.len()).then(|| modes::set(pname, modes::initial(pname)));
        draft.inserting(at + 1, reset).inserting(at, [modes::set(pname, value)])
    }

    /// The calls before `end`, for the closing calls to judge.
    pub fn opened(&self, end: usize) -> Self {
        Self { is_open: true, ..self.having(self.items[..end].to_vec()) }
    }
}
