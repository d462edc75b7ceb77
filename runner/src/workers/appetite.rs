//! Tells a call that takes memory without end, which would otherwise fill the machine by its timeout.

use std::time::Duration;

/// A call may double what its process holds, and take this much more.
const SLACK: usize = 64 << 20;
/// One large allocation is over by then.
const GRACE: Duration = Duration::from_millis(200);

/// The memory of a process that no file backs, where the system tells it.
pub(super) fn held_by(process: u32) -> Option<usize> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let field = status.lines().find_map(|line| line.strip_prefix("RssAnon:"))?;
    Some(field.trim().strip_suffix(" kB")?.parse::<usize>().ok()? << 10)
}

/// What a process has held while it has been silent.
pub(super) struct Appetite {
    /// What a process of this driver holds once it has made calls of every kind.
    usual: usize,
    first: Option<usize>,
    last: usize,
}

impl Appetite {
    pub fn new(usual: usize) -> Self {
        Self { usual, first: None, last: 0 }
    }

    /// Takes a reading, and says whether the process is past its bound and still growing.
    pub fn is_endless(&mut self, held: usize, silence: Duration) -> bool {
        let bound = 2 * self.usual.max(*self.first.get_or_insert(held)) + SLACK;
        std::mem::replace(&mut self.last, held) < held && held > bound && silence >= GRACE
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case::steady_growth(20, &[30, 60, 90, 120, 150], Some(4))]
    #[case::one_large_block(20, &[30, 300, 500, 500, 500, 500], None)]
    #[case::a_large_driver(400, &[30, 200, 400, 600, 800], None)]
    #[case::a_large_image(20, &[300, 400, 500, 600, 650], None)]
    fn only_lasting_growth_is_endless(
        #[case] usual: usize,
        #[case] megabytes: &[usize],
        #[case] expected: Option<usize>,
    ) {
        let mut appetite = Appetite::new(usual << 20);
        let mut readings = megabytes.iter().zip(1..);
        let found = readings.position(|(held, nth)| {
            appetite.is_endless(held << 20, nth * Duration::from_millis(50))
        });
        assert_eq!(found, expected);
    }
}
