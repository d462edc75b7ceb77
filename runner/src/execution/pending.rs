//! What the oracle does not say yet of its closing calls.

use pixelproof_oracle::{Call, Oracle};

pub(crate) trait Closing {
    fn inspection(&self) -> Vec<(Call, bool)>;
    fn is_quiet(&self) -> bool;
}

impl Closing for Oracle {
    fn inspection(&self) -> Vec<(Call, bool)> {
        self.inspecting_calls().into_iter().map(|call| (call, false)).collect()
    }

    fn is_quiet(&self) -> bool {
        let calls = self.draining_calls();
        calls.iter().filter(|call| **call != Call::EndList {}).count() == 1
    }
}
