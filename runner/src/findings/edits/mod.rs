//! Changes to a script, for experiments to try. One that goes wrong makes a script that the oracle
//! refuses or the driver passes.

mod channels;
pub(super) mod draft;
pub(super) mod ease;
mod encodings;
pub(super) mod probes;
pub(super) mod siblings;
pub(super) mod smaller;
pub(super) mod structures;
pub(super) mod transplant;
pub(super) mod variants;
