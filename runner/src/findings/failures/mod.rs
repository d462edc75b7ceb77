//! One failure: its calls, what the driver answered, and in what way that is wrong.

pub(super) mod judged;
pub(super) mod reproducer;
pub(super) mod specimen;
pub(super) mod symptom;
