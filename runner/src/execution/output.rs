//! What a failing call wrote. A broken driver has thousands, mostly of a cleared framebuffer, and
//! few are ever looked at, so they stay compressed.

use super::wire::{packed, unpacked};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The default is an output that is empty, or was not kept.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Output(Arc<str>);

impl Output {
    pub fn of(bytes: &[u8]) -> Self {
        Self(packed(bytes).into())
    }

    pub fn bytes(&self) -> Vec<u8> {
        unpacked(&self.0).unwrap_or_default()
    }

    pub fn is_all_zero(&self) -> bool {
        self.bytes().iter().all(|byte| *byte == 0)
    }
}
