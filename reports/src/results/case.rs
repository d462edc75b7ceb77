//! One case's result, and how `results.json` spells it.

use super::detail::Detail;
use super::status::{Outcome, Status};
use pixelproof_oracle::internal::Aspect;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq)]
pub struct CaseResult {
    pub name: String,
    pub status: Status,
    /// It went wrong once and did not repeat. `status` is then Pass, and every file says `Flake`.
    pub is_flaky: bool,
    /// Absent where it is the plain status.
    pub against_baseline: Option<Outcome>,
    /// The entry point that it is about.
    pub subject: Option<String>,
    pub aspect: Option<Aspect>,
    pub seconds: f64,
    /// Why it was skipped, that it fails only after other cases, or how it flaked.
    pub note: Option<String>,
    /// For a Skip, the name of the finding that leaves no way to see its subject.
    pub blocked_by: Option<String>,
    /// Present for Warn, Fail, Timeout, Crash and Flake.
    pub detail: Option<Detail>,
}

impl Default for CaseResult {
    fn default() -> Self {
        Self {
            name: String::new(),
            status: Status::Pass,
            is_flaky: false,
            against_baseline: None,
            subject: None,
            aspect: None,
            seconds: 0.0,
            note: None,
            blocked_by: None,
            detail: None,
        }
    }
}

impl CaseResult {
    /// As in deqp-runner, a Flake stays one whatever the baseline lists.
    pub fn outcome(&self) -> Outcome {
        self.against_baseline.filter(|_| !self.is_flaky).unwrap_or(self.own_outcome())
    }

    /// The status, or Flake, whatever the baseline.
    pub fn own_outcome(&self) -> Outcome {
        if self.is_flaky { Outcome::Flake } else { Outcome::Plain(self.status) }
    }
}

#[derive(Serialize, Deserialize)]
struct Stored<'a> {
    name: Cow<'a, str>,
    status: StoredStatus,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    against_baseline: Option<Outcome>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    subject: Option<Cow<'a, str>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    aspect: Option<Aspect>,
    seconds: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    note: Option<Cow<'a, str>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    blocked_by: Option<Cow<'a, str>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    detail: Option<Cow<'a, Detail>>,
}

/// [`Status`] is public and exhaustive, so it cannot have Flake itself.
#[derive(Clone, Copy, Serialize, Deserialize)]
enum StoredStatus {
    Pass,
    Flake,
    Skip,
    Warn,
    Fail,
    Timeout,
    Crash,
}

impl Serialize for CaseResult {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let status = match self.status {
            _ if self.is_flaky => StoredStatus::Flake,
            Status::Pass => StoredStatus::Pass,
            Status::Skip => StoredStatus::Skip,
            Status::Warn => StoredStatus::Warn,
            Status::Fail => StoredStatus::Fail,
            Status::Timeout => StoredStatus::Timeout,
            Status::Crash => StoredStatus::Crash,
        };
        let stored = Stored {
            name: Cow::Borrowed(&self.name),
            status,
            against_baseline: self.against_baseline.filter(|_| !self.is_flaky),
            subject: self.subject.as_deref().map(Cow::Borrowed),
            aspect: self.aspect,
            seconds: self.seconds,
            note: self.note.as_deref().map(Cow::Borrowed),
            blocked_by: self.blocked_by.as_deref().map(Cow::Borrowed),
            detail: self.detail.as_ref().map(Cow::Borrowed),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for CaseResult {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = Stored::deserialize(deserializer)?;
        let status = match stored.status {
            StoredStatus::Pass | StoredStatus::Flake => Status::Pass,
            StoredStatus::Skip => Status::Skip,
            StoredStatus::Warn => Status::Warn,
            StoredStatus::Fail => Status::Fail,
            StoredStatus::Timeout => Status::Timeout,
            StoredStatus::Crash => Status::Crash,
        };
        Ok(Self {
            name: stored.name.into_owned(),
            status,
            is_flaky: matches!(stored.status, StoredStatus::Flake),
            against_baseline: stored.against_baseline,
            subject: stored.subject.map(Cow::into_owned),
            aspect: stored.aspect,
            seconds: stored.seconds,
            note: stored.note.map(Cow::into_owned),
            blocked_by: stored.blocked_by.map(Cow::into_owned),
            detail: stored.detail.map(Cow::into_owned),
        })
    }
}
