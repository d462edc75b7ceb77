//! A finding's title, as an engineer would write it.

use super::deed::Deed;
use pixelproof_oracle::gl;

/// What is known about a fault, in the parts of a sentence.
#[derive(Clone, Debug)]
pub struct Account {
    /// The function at fault.
    pub subject: String,
    /// What it did.
    pub deed: Deed,
    /// The map or the state that the call must be about.
    pub topic: Option<String>,
    /// The format and the type that the failure needs.
    pub data: Vec<String>,
    /// The modes and other state that it needs.
    pub settings: Vec<String>,
    /// All else that it needs, as phrases.
    pub circumstances: Vec<String>,
    /// The format of the buffer that is wrong, where the call is about another.
    pub seen: Option<u32>,
}

impl Account {
    /// A fault that needs nothing.
    pub fn new(subject: &str, deed: Deed) -> Self {
        let (data, settings, circumstances) = Default::default();
        Self {
            subject: subject.into(),
            deed,
            topic: None,
            data,
            settings,
            circumstances,
            seen: None,
        }
    }

    /// One sentence, which says each thing once.
    pub fn title(&self) -> String {
        let deed = match self.seen {
            Some(gl::RGBA | gl::COLOR_INDEX) => "leaves the wrong colour".into(),
            Some(gl::STENCIL_INDEX) => "leaves the wrong stencil".into(),
            Some(_) => "leaves the wrong depth".into(),
            None => self.deed.phrase(&self.settings.join(" and ")),
        };
        let deed =
            if self.subject == "glGetError" { deed.replace("raises", "reports") } else { deed };
        let is_new = |words: &&String| !format!("{deed} ").contains(&format!(" {words} "));
        let unsaid = |all: &[String]| all.iter().filter(is_new).cloned().collect::<Vec<_>>();
        let clause = |start: &str, words: String, end: &str| {
            (!words.is_empty()).then(|| format!("{start}{words}{end}"))
        };
        let is_of_error = deed.contains(" for a");
        let clauses = [
            clause(
                if is_of_error { "of " } else { "for " },
                unsaid(self.topic.as_slice()).concat(),
                "",
            ),
            clause(
                if is_of_error { "with " } else { "for " },
                unsaid(&self.data).join(" "),
                " data",
            ),
            clause("under ", a_few(&unsaid(&self.settings)), ""),
        ];

        let parts =
            [self.subject.clone(), deed.clone()].into_iter().chain(clauses.into_iter().flatten());
        // "takes RGB8 for RGBA8" needs no "for internal format RGB8".
        let adds = |phrase: &&String| {
            !phrase
                .rsplit(' ')
                .next()
                .is_some_and(|last| last.contains(char::is_uppercase) && !is_new(&&last.into()))
        };
        parts.chain(self.circumstances.iter().filter(adds).cloned()).collect::<Vec<_>>().join(" ")
    }
}

/// A failure that no trial has reduced may have a dozen modes.
fn a_few(settings: &[String]) -> String {
    match settings {
        [first, second, _, _, ..] => format!("{first}, {second} and other modes"),
        _ => settings.join(" and "),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case(3, "glDrawPixels crashes under A and B and C")]
    #[case(4, "glDrawPixels crashes under A, B and other modes")]
    fn a_title_names_few_modes(#[case] count: usize, #[case] title: &str) {
        let settings = ["A", "B", "C", "D"].into_iter().take(count).map(String::from).collect();
        let account = Account { settings, ..Account::new("glDrawPixels", Deed::Crashes) };
        assert_eq!(account.title(), title);
    }
}
