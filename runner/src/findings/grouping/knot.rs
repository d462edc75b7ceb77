//! Causes that are taken for one fault.

use super::gist::Gist;

pub(crate) struct Knot {
    pub name: String,
    /// That of the cause which stands for all, with what the others have shown.
    pub gist: Gist,
    /// The position of that cause among those that were given.
    pub head: usize,
    /// Those of the causes that are the same fault, and of those that only follow from it.
    pub twins: Vec<usize>,
    pub followers: Vec<usize>,
    /// It has causes with other needs, which its reproducer does not show.
    pub has_other_triggers: bool,
}

impl Knot {
    pub fn new(head: usize, gist: Gist) -> Self {
        let (name, twins, followers) = (gist.cause.name(), Vec::new(), Vec::new());
        Self { name, gist, head, twins, followers, has_other_triggers: false }
    }

    /// The positions of all its causes, the head first.
    pub fn parts(&self) -> impl Iterator<Item = usize> {
        [self.head].into_iter().chain(self.twins.iter().chain(&self.followers).copied())
    }

    pub fn title(&self) -> String {
        self.gist.title(self.has_other_triggers)
    }

    pub fn count(&mut self, other: &Self) {
        self.gist.cases = self.gist.cases.saturating_add(other.gist.cases);
    }

    /// Takes in another that only follows from it.
    pub fn adopt(&mut self, other: Self) {
        self.count(&other);
        self.followers.extend(other.parts());
    }

    /// Takes in another that has turned out to be the same.
    pub fn absorb(&mut self, other: Self) {
        let (shared, cause) = (other.gist.cause.words(), &mut self.gist.cause);
        if cause.symptom.is_death() || cause.symptom.is_of_illegal_call() {
            // With its needs left out, it would read as a crash, or a missed error, in every use.
            self.has_other_triggers |=
                other.has_other_triggers || cause.words().iter().any(|word| !shared.contains(word));
        } else if !other.gist.is_cut_short {
            // A title says only what all need.
            let words: Vec<String> =
                cause.needs.iter().map(|need| cause.namesake(need.first()).word()).collect();
            for (need, word) in cause.needs.iter_mut().zip(words) {
                need.is_broad |= !shared.contains(&word);
            }
        }
        self.count(&other);
        self.twins.extend([other.head].into_iter().chain(other.twins));
        self.followers.extend(other.followers);
    }
}

/// Has each knot take in, by `join`, all later ones that it `takes`.
pub(super) fn tied(
    knots: Vec<Knot>,
    takes: impl Fn(&Knot, &Knot) -> bool,
    join: impl Fn(&mut Knot, Knot),
) -> Vec<Knot> {
    let mut kept: Vec<Knot> = Vec::new();
    for knot in knots {
        match kept.iter_mut().find(|earlier| takes(earlier, &knot)) {
            Some(earlier) => join(earlier, knot),
            None => kept.push(knot),
        }
    }
    kept.sort_by(|a, b| a.gist.origin.cmp(&b.gist.origin));
    kept
}
