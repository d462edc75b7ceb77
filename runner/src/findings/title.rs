//! A finding's title, as an engineer would write it.

use super::Reproducer;
use super::cause::{CHANNELS, Cause, at_fault, mode_class};
use crate::execution::Fault;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::{Profile, Rule, Sink, Symptom, gl};
use std::collections::BTreeSet;
use std::sync::Arc;

/// What the driver did in place of the right thing.
pub(super) enum Explanation {
    /// Its answer is right for the script without the calls that set this.
    Ignores(String),
    /// Its answer is right for the script without the call at fault.
    NoEffect,
    /// Its output is as it was before the call.
    WritesNothing,
}

fn bare(value: u32) -> String {
    gl::describe(value).trim_start_matches("GL_").trim_start_matches("PIXEL_MAP_").into()
}

/// The name of the state that a call sets, if it is a mode of some kind.
fn setting(call: &Call) -> Option<String> {
    match call {
        PixelZoom { .. } => Some("the zoom".into()),
        Enable { cap } if *cap != gl::DEPTH_TEST => Some(bare(*cap)),
        ColorMask { .. } | DepthMask { .. } | StencilMask { .. } => Some("the write mask".into()),
        _ => mode_class(call).and(call.number("pname")).map(|pname| bare(pname as u32)),
    }
}

fn settings(calls: &[Call]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for name in calls.iter().filter_map(setting) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

/// Tests guesses against the oracle: would the observed output be right without some calls?
pub(super) fn explain(reproducer: &Reproducer, profile: &Arc<Profile>) -> Option<Explanation> {
    let Reproducer { calls, failure, .. } = reproducer;
    if failure.output.is_empty() || failure.fault != Fault::Mismatch(Symptom::WrongValue) {
        return None;
    }
    let right_without = |doomed: &dyn Fn(usize, &Call) -> bool| {
        let kept: Vec<Call> = calls
            .iter()
            .enumerate()
            .filter(|(at, call)| !doomed(*at, call))
            .map(|(_, call)| call.clone())
            .collect();
        let replayed = reproducer.replay(&kept, profile).filter(|_| kept.last() == calls.last());
        replayed.is_some_and(|(mut oracle, expectation, observation)| {
            (failure.output.len() / 2 + 1..=failure.output.len())
                .contains(&observation.output().len())
                && oracle.judge(&expectation, &observation).is_none()
        })
    };
    let untouched = matches!(calls.last()?.sink(), Some((_, Sink::Filled(fill))) if failure.output.iter().all(|byte| *byte == fill && fill != 0));
    if untouched && failure.culprit == failure.position {
        return Some(Explanation::WritesNothing);
    }
    // Zeros are also what a driver finds when a store mode leads it into stray memory.
    let is_black = failure.output.iter().all(|byte| *byte == 0);
    if is_black && settings(calls).iter().any(|name| name.starts_with("UNPACK_")) {
        return None;
    }

    let ignored = settings(calls)
        .into_iter()
        .find(|name| right_without(&|_, call| setting(call).as_ref() == Some(name)));
    let idle = || right_without(&|at, _| at == failure.culprit).then_some(Explanation::NoEffect);
    ignored.map(Explanation::Ignores).or_else(idle)
}

/// " for STENCIL_INDEX data" and the like.
fn subject(cause: &Cause, call: &Call) -> String {
    let name = |param: &str| call.number(param).map(|value| bare(value as u32));
    let needed = |word: &String| {
        cause.needs.iter().any(|need| word.to_lowercase().starts_with(need.as_str()))
    };
    let special_type = |word: &String| {
        needed(word) || ["packed", "signed", "wide"].iter().any(|kind| cause.needs.contains(*kind))
    };
    let words: Vec<String> = [
        name("format").filter(needed),
        name("buffer").filter(needed),
        name("ty").filter(special_type),
    ]
    .into_iter()
    .flatten()
    .collect();
    let texture = name("internal_format").filter(|format| format != "RGBA8" && words.is_empty());
    let queried = name("pname").filter(|_| call.sink().is_some());
    match (name("map").filter(needed).or(queried), texture) {
        (Some(map), _) => format!(" for {map}"),
        (_, Some(format)) => format!(" for a {format} texture"),
        _ if words.is_empty() => String::new(),
        _ => format!(" for {} data", words.join(" ")),
    }
}

fn circumstances(cause: &Cause) -> String {
    let phrases = [
        ("long_shift", " with a shift of 32 or more"),
        ("any_transfer", " whenever a transfer mode is set"),
        ("between_pixels", " at a position between pixels"),
        ("copied", " once it is copied"),
        ("buffer", " with a pixel buffer"),
        ("list", " in a display list"),
        ("fbo", " on a framebuffer object"),
        ("index_mode", " in colour-index mode"),
    ];
    phrases
        .into_iter()
        .filter(|(need, _)| cause.needs.contains(*need))
        .map(|(_, phrase)| phrase)
        .collect()
}

/// What makes a call illegal, by the rule of its error.
fn offence(rule: Option<Rule>) -> &'static str {
    match rule {
        Some(Rule::MapPowerOfTwo) => "a size that is not a power of two",
        Some(Rule::MapSizeRange) => "a size out of range",
        Some(Rule::MapEnum | Rule::StoreEnum | Rule::TransferEnum) => "an unknown name",
        Some(Rule::StoreValue) => "a value out of range",
        Some(Rule::PixelsEnum) => "an illegal format or type",
        Some(Rule::PixelsMismatch) => "a packed type with the wrong format",
        Some(Rule::PixelsSize) => "a negative size",
        Some(Rule::PixelsVisual) => "a format of the other colour mode",
        Some(Rule::BufferAlignment) => "a misaligned offset",
        Some(Rule::BufferBounds) => "an access past the buffer's end",
        Some(Rule::RobustSize) => "a bufSize that is too small",
        Some(Rule::StackErrors) => "a full or an empty stack",
        Some(Rule::BeginEnd) => "a call between glBegin and glEnd",
        Some(Rule::ErrorFlags) => "the first of several illegal calls",
        _ => "an illegal call",
    }
}

pub(super) fn title(
    cause: &Cause,
    reproducer: &Reproducer,
    functions: &BTreeSet<&str>,
    explanation: Option<Explanation>,
) -> String {
    use Rule::*;
    let (detail, rule) =
        (&reproducer.failure.detail, Rule::from_id(&reproducer.failure.detail.rule));
    let mut modes = settings(&reproducer.calls);
    modes.retain(|mode| mode != "the write mask" || cause.needs.contains("write_mask"));
    modes.retain(|mode| mode != "INDEX_OFFSET" || !cause.needs.contains("any_transfer"));
    let modes = modes.join(", ");
    let under = if modes.is_empty() { String::new() } else { format!(" under {modes}") };
    let channel = reproducer.channel.map(|channel| CHANNELS[channel]);
    let code = |text: &str| text.replace("GL_", "");

    let deed = match (reproducer.failure.fault, rule, explanation) {
        (Fault::Crash, ..) => format!("crashes{under}"),
        (Fault::Timeout, ..) => format!("hangs{under}"),
        (Fault::Mismatch(Symptom::MissingError), ..) => {
            format!("raises no {} for {}", code(&detail.expected), offence(rule))
        }
        (Fault::Mismatch(Symptom::WrongError), ..) => format!(
            "raises {}, not {}, for {}",
            code(&detail.observed),
            code(&detail.expected),
            offence(rule)
        ),
        (Fault::Mismatch(Symptom::SpuriousError), Some(ListErrorTime), _) => {
            format!("raises {} when it is compiled", code(&detail.observed))
        }
        (Fault::Mismatch(Symptom::SpuriousError), Some(ErrorFlags), _) => {
            "reports an error again".into()
        }
        (Fault::Mismatch(Symptom::SpuriousError), Some(NoSideEffect), _) => {
            format!("raises {} for a call that it must refuse", code(&detail.observed))
        }
        (Fault::Mismatch(Symptom::SpuriousError), ..) => {
            format!("raises {} for a legal call{under}", code(&detail.observed))
        }
        (_, _, Some(Explanation::WritesNothing)) => format!("writes nothing{under}"),
        (_, Some(ErrorMemory), _) => "writes its output for a call that it must refuse".into(),
        (_, Some(NoSideEffect), _) => "changes state for a call that it must refuse".into(),
        (_, Some(MemoryBounds), _) => format!("writes outside its output{under}"),
        (Fault::Mismatch(Symptom::StrayWrite), ..) => {
            format!("overwrites the caller's bits beside the image{under}")
        }
        (_, Some(CurrentState), _) => {
            "gives a stale result when it is repeated after a change".into()
        }
        (_, Some(ListCompile), _) => "takes effect when it is only compiled".into(),
        (_, Some(StackServer | StackClient), _) => format!("leaves the wrong state{under}"),
        (_, Some(SetConversion), _) => format!("converts its argument wrongly for {modes}"),
        (_, Some(QueryConversion), _) => "converts the state wrongly".into(),
        (_, Some(MapIndexQuery), _) if reproducer.status == pixelproof_reports::Status::Fail => {
            "returns neither the index nor the scaled value".into()
        }
        (_, _, Some(Explanation::Ignores(mode))) => format!("ignores {mode}"),
        (_, _, Some(Explanation::NoEffect)) => format!("has no effect{under}"),
        (
            _,
            Some(
                StoreInapplicable
                | TransferInapplicable
                | MapIgnoresModes
                | BitsIgnoreTransfer
                | TextureQueryIgnoresTransfer
                | StippleOnlyPolygons,
            ),
            _,
        ) if !modes.is_empty() => {
            format!("wrongly applies {modes}")
        }
        (_, Some(StateInitial | MapInitial | StippleInitial), _) => {
            "shows a wrong initial state".into()
        }
        (_, Some(MapIndependent), _) => "changes another map".into(),
        (_, Some(MapEndpoints), _) => "does not convert 0.0 and 1.0 exactly".into(),
        (_, Some(MapClamp), _) => "does not clamp entries".into(),
        (_, Some(TransferClamp), _) => format!("does not clamp to [0, 1]{under}"),
        _ if reproducer.status == pixelproof_reports::Status::Warn => {
            format!("gives a value that the sources dispute{under}")
        }
        _ => format!("gives wrong {}{under}", channel.unwrap_or("values")),
    };
    let culprit = at_fault(reproducer);
    let function = if *culprit == (End {}) { "A primitive" } else { culprit.name() };
    let others: Vec<&str> =
        functions.iter().copied().filter(|other| *other != culprit.name()).collect();
    let also = match others[..] {
        [] => String::new(),
        [one] => format!(" (also {one})"),
        _ => format!(" (and {} more functions)", others.len()),
    };
    format!("{function} {deed}{}{}{also}", subject(cause, culprit), circumstances(cause))
}
