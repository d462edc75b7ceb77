//! The calling thread's context, and the one place where a panic is kept from reaching C.

use crate::context::Context;
use pixelproof_oracle::internal::Window;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local! {
    static CURRENT: RefCell<Option<Context>> = const { RefCell::new(None) };
}

fn caught<T>(work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    let failed = |_| Err("a fault in pixelproof itself; the context's state is unknown".into());
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(failed)
}

/// Replaces the context, or says why there is no such one.
pub fn replace(window: Window) -> Result<(), String> {
    caught(|| {
        // Two large ones need not be held at once.
        CURRENT.take();
        CURRENT.set(Some(Context::new(window)?));
        Ok(())
    })
}

/// Does the work of `function`. If that fails it is a refusal, and the result is zero or null.
pub fn with<T: Default>(function: &str, work: impl FnOnce(&mut Context) -> Result<T, String>) -> T {
    // The context is gone while its thread ends, and there is then nowhere to record a refusal.
    let outcome = caught(|| {
        let in_context = |current: &RefCell<Option<Context>>| {
            let mut current = current.borrow_mut();
            let context = match &mut *current {
                Some(context) => context,
                empty => empty.insert(Context::new(Window::default())?),
            };
            caught(|| work(context)).inspect_err(|why| context.refuse(function, why))
        };
        CURRENT.try_with(in_context).map_err(|error| error.to_string())?
    });
    outcome.unwrap_or_default()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_becomes_a_refusal() {
        assert_eq!(super::with::<u32>("glFlush", |_| panic!("planted")), 0);
        let refusal = super::with("", |context| Ok(context.refusal.clone())).unwrap();
        assert!(refusal.to_str().unwrap().starts_with("glFlush: a fault in pixelproof"));
    }
}
