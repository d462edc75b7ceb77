//! What a reduced failure needs, in terms general enough that one fault has one cause.

use super::Reproducer;
use super::edits::{is_long_shift, ordinary};
use crate::execution::Fault;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::{Format, Group, InternalFormat, Kind, PixelMap, Slot, Type};
use pixelproof_oracle::{FRAMEBUFFER_SIZE, Rule, Symptom, Visual, gl};
use pixelproof_reports::Status;
use std::collections::BTreeSet;

pub(super) const CHANNELS: [&str; 4] = ["red", "green", "blue", "alpha"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cause {
    /// The function at fault, with its 1D, 2D and sub-image forms taken as one; empty for a stage
    /// that all functions share.
    family: String,
    rule: String,
    symptom: &'static str,
    /// The kind of data, the modes and the circumstances that the failure needs.
    pub needs: BTreeSet<String>,
}

/// Orders the reproducers of one cause: the shortest, and of those the most ordinary, first.
pub(super) fn rank(reproducer: &Reproducer) -> impl Ord + use<> {
    let name = reproducer.culprit().name();
    (reproducer.calls.len(), name.contains("1D"), name.len())
}

fn snake_case(name: &str) -> String {
    let spaced = name.chars().flat_map(|c| {
        c.is_ascii_uppercase().then_some('_').into_iter().chain([c.to_ascii_lowercase()])
    });
    spaced.collect::<String>().trim_start_matches("gl_").into()
}

pub(super) fn family(call: &Call) -> String {
    let name = call
        .name()
        .trim_end_matches("ARB")
        .trim_end_matches("1D")
        .trim_end_matches("2D")
        .replace("Sub", "");
    let name = match call {
        PixelMapfv { .. } | PixelMapuiv { .. } | PixelMapusv { .. } => "glPixelMap",
        PixelStorei { .. } | PixelStoref { .. } | PixelTransferi { .. } | PixelTransferf { .. } => {
            &name[..name.len() - 1]
        }
        GetBufferSubData { .. } | BufferSubData { .. } => call.name(),
        Rectf { .. } | Recti { .. } | End {} => "glPolygon",
        _ if name.starts_with("glGetnPixelMap") => "glGetnPixelMap",
        _ => &name,
    };
    snake_case(name)
}

fn word(value: u32) -> String {
    gl::describe(value)
        .to_ascii_lowercase()
        .trim_start_matches("gl_")
        .trim_start_matches("pixel_map_")
        .into()
}

/// Modes that one piece of a driver handles together count as one.
pub(super) fn mode_class(call: &Call) -> Option<String> {
    let pname = call.number("param").and(call.number("pname"))? as u32;
    Some(match pname {
        gl::INDEX_SHIFT | gl::INDEX_OFFSET => "shift_offset".into(),
        gl::DEPTH_SCALE | gl::DEPTH_BIAS => "depth_scale_bias".into(),
        gl::RED_SCALE | gl::RED_BIAS | gl::GREEN_SCALE..=gl::ALPHA_BIAS => "scale_bias".into(),
        _ if gl::name(pname).is_some() => word(pname),
        _ => return None,
    })
}

fn data_needs(call: &Call, needs: &mut BTreeSet<String>) {
    let (format, ty) =
        (call.number("format").map(|format| format as u32), call.number("ty").map(|ty| ty as u32));
    if let Some((format, ty)) = format.and_then(Format::from_gl).zip(ty.and_then(Type::from_gl)) {
        let (usual_format, usual_type) = ordinary(format.group)[0];
        needs.extend((format.group != Group::Color).then(|| word(format.gl)));
        needs.extend(
            (format.gl != usual_format && ty.widths().is_none())
                .then(|| word(format.gl).replace("luminance_alpha", "luminance")),
        );
        needs.extend((ty.gl != usual_type).then(|| match Slot::whole(ty.element(), 0).kind {
            _ if ty.widths().is_some() => "packed".into(),
            Kind::Signed => "signed".into(),
            Kind::Unsigned if ty.gl != gl::BITMAP => "wide".into(),
            _ => word(ty.gl),
        }));
    }
    let internal =
        call.number("internal_format").and_then(|format| InternalFormat::from_gl(format as u32));
    needs.extend(
        internal
            .filter(|format| format.gl != gl::RGBA8 && !format.is_depth())
            .map(|format| format!("{}_texture", word(format.base))),
    );
    needs.extend(internal.filter(|format| format.is_depth()).map(|format| word(format.base)));
    if let CopyPixels { buffer: buffer @ (gl::DEPTH | gl::STENCIL), .. } = call {
        needs.insert(word(*buffer));
    }
}

pub(super) fn circumstance(call: &Call) -> Option<&'static str> {
    Some(match call {
        BindFramebuffer { framebuffer: 1.., .. } => "fbo",
        BindBuffer { buffer: 1.., .. } => "buffer",
        NewList { .. } => "list",
        PushAttrib { .. } | PushClientAttrib { .. } => "stack",
        PixelZoom { .. } => "zoom",
        RasterPos2f { x, y }
            if [x, y].iter().any(|at| (*at * FRAMEBUFFER_SIZE as f32 / 2.0).fract() != 0.0) =>
        {
            "between_pixels"
        }
        Enable { cap: gl::SCISSOR_TEST } => "scissor",
        Enable { cap: gl::POLYGON_STIPPLE } => "stipple",
        PolygonMode { .. } => "polygon_mode",
        StencilMask { .. } | DepthMask { .. } => "write_mask",
        _ if is_long_shift(call) => "long_shift",
        _ => return None,
    })
}

/// The call at fault. A list that dies when it runs does so in the call that it holds, and glFinish
/// in the call that it waits for.
pub(super) fn at_fault(reproducer: &Reproducer) -> &Call {
    let listed = reproducer
        .calls
        .iter()
        .rfind(|call| !call.is_immediate() && !matches!(call, CallList { .. }));
    listed
        .filter(|_| matches!(reproducer.culprit(), CallList { .. } | Finish {}))
        .unwrap_or(reproducer.culprit())
}

/// Whether drivers have one piece of code for the rule, whichever function it serves.
fn is_shared(rule: &str) -> bool {
    ["unpack.", "pack.", "error.buffer_"].iter().any(|stage| rule.starts_with(stage))
}

/// Whether `new` makes a call like the one at fault in `reduced`, with all that that one needs.
pub(super) fn has_trigger(new: &Reproducer, reduced: &Reproducer) -> bool {
    let (culprit, needs) = (at_fault(reduced), Cause::of(reduced).needs);
    let kind = |call: &Call| {
        (
            family(call),
            call.number("format")
                .and_then(|format| Format::from_gl(format as u32))
                .map(|format| format.group),
        )
    };
    let state = new
        .calls
        .iter()
        .flat_map(|call| circumstance(call).map(str::to_owned).into_iter().chain(mode_class(call)));
    let mut state: BTreeSet<String> = state.collect();
    let transfers = |call: &Call| matches!(call, PixelTransferi { .. } | PixelTransferf { .. });
    state.extend(new.calls.iter().any(transfers).then(|| "any_transfer".into()));
    let first_channel = reduced.origin.as_ref().and_then(|origin| origin.wrong_channel());
    let channel = reduced.channel.filter(|_| first_channel == new.wrong_channel());
    state.extend(channel.map(|channel| CHANNELS[channel].into()));
    new.calls.iter().filter(|call| call.transfers_pixels() && kind(call) == kind(culprit)).any(
        |call| {
            let mut has = state.clone();
            data_needs(call, &mut has);
            // With no need at all, the trigger is something that needs do not tell of.
            needs.is_subset(&has) && needs.iter().any(|need| state.contains(need))
        },
    )
}

impl Cause {
    pub fn of(reproducer: &Reproducer) -> Self {
        let Reproducer { calls, failure, .. } = reproducer;
        let rule = Rule::from_id(&failure.detail.rule);
        let culprit = at_fault(reproducer);
        let mut needs: BTreeSet<String> =
            calls.iter().filter_map(circumstance).map(str::to_owned).collect();
        let is_error =
            matches!(failure.fault, Fault::Mismatch(Symptom::MissingError | Symptom::WrongError));
        if !is_error {
            // A stale cache or a wrong conversion shows for whatever mode is used.
            let any_mode = matches!(
                rule,
                Some(Rule::CurrentState | Rule::SetConversion | Rule::QueryConversion)
            );
            needs.extend(calls.iter().filter(|_| !any_mode).filter_map(mode_class));
            if !any_mode {
                data_needs(culprit, &mut needs);
            }
        }
        // A polygon's rule reaches whatever is copied from its framebuffer, where the copy may be at fault.
        let is_copied = family(culprit) == "polygon"
            && calls.iter().any(|call| call.name().starts_with("glCopy"));
        needs.extend(is_copied.then(|| "copied".into()));
        if reproducer.any_transfer && needs.remove("shift_offset") {
            needs.insert("any_transfer".into());
        }
        let map = culprit.number("map").and_then(|map| PixelMap::from_gl(map as u32));
        needs.extend(map.filter(|map| *map != PixelMap::RtoR).map(|map| word(map.gl())));
        needs.extend(
            reproducer
                .channel
                .filter(|_| !is_shared(&failure.detail.rule))
                .map(|channel| CHANNELS[channel].to_owned()),
        );
        needs.extend((reproducer.visual == Visual::ColorIndex).then(|| "index_mode".into()));

        // Whatever else a case does, it shows a wrong initial state at its end.
        if [Rule::StateInitial, Rule::MapInitial, Rule::StippleInitial]
            .iter()
            .any(|initial| rule == Some(*initial))
        {
            needs.clear();
        }

        let symptom = match failure.fault {
            _ if reproducer.status == Status::Warn => "disputed",
            Fault::Mismatch(Symptom::MissingError) => "missing",
            Fault::Mismatch(Symptom::WrongError) => "wrong_code",
            Fault::Mismatch(Symptom::SpuriousError) => "spurious",
            Fault::Crash => "crash",
            Fault::Timeout => "hang",
            Fault::Mismatch(_) | Fault::Literal => "",
        };
        // Bits go through other code than elements do.
        let shared = is_shared(&failure.detail.rule) && !needs.contains("index_mode");
        let has_bits = culprit.name().contains("Stipple")
            || matches!(culprit, Bitmap { .. })
            || culprit.number("ty") == Some(gl::BITMAP.into());
        needs.extend((shared && has_bits).then(|| "bitmap".into()));
        Self {
            family: if shared { String::new() } else { family(culprit) },
            rule: failure.detail.rule.replace('.', "_"),
            symptom,
            needs,
        }
    }

    /// The finding's name: the function, the rule and what else it needs.
    pub fn name(&self) -> String {
        let needs = self.needs.iter().map(String::as_str).filter(|need| !self.rule.ends_with(need));
        let parts = [self.family.as_str(), &self.rule, self.symptom].into_iter().chain(needs);
        parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(".")
    }
}
