//! Keeps the page of a driver that gets everything wrong to a size that can be opened and mailed.
//!
//! Each bulky part has an allowance, 3 MB in all. The names of the cases, and each finding's rule
//! and mismatch, are never left out.

pub(super) struct Budget {
    bytes: usize,
}

impl Budget {
    pub const CASE_DETAILS: Self = Self { bytes: 800_000 };
    pub const SCRIPTS: Self = Self { bytes: 400_000 };
    pub const C_PROGRAMS: Self = Self { bytes: 700_000 };
    pub const BUG_TEXTS: Self = Self { bytes: 400_000 };
    pub const PICTURES: Self = Self { bytes: 600_000 };

    /// Whether there is room for so many bytes, which are then taken.
    pub fn admits(&mut self, bytes: usize) -> bool {
        let left = self.bytes.checked_sub(bytes);
        self.bytes = left.unwrap_or(self.bytes);
        left.is_some()
    }

    /// [`Self::admits`] for text that a template will escape.
    pub fn admits_text(&mut self, text: &str) -> bool {
        let escapes = text.bytes().filter(|byte| b"<>&\"'".contains(byte)).count();
        self.admits(text.len() + 4 * escapes)
    }
}
