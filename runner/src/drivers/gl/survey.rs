//! Measures a driver that is opened for the first time.

use super::context::Context;
use super::furnishing::{self, Claim};
use super::platform::Platform;
use super::{abgr, depths, identity, limits, objects, ownership, pixels, queries};
use crate::drivers::driver::DriverError;
use crate::drivers::opening::{Opening, Step, Survey, Tenure};
use pixelproof_oracle::internal::SIGNATURES;
use pixelproof_oracle::internal::Window;
use pixelproof_oracle::{FRAMEBUFFER_SIZE, Profile, Visual, gl};

/// The context and the claim are those of the first context, which may have been replaced since.
pub(super) fn take(
    platform: &mut dyn Platform,
    opening: &Opening,
) -> Result<(Survey, Context, Claim), DriverError> {
    let window = Window::default();
    let with_pbuffer = platform
        .tries_pbuffers()
        .then(|| opening.attempt(Step::Pbuffer, || platform.new_context(window)));
    with_pbuffer.flatten().unwrap_or_else(|| platform.new_context(window))?;

    let mut remarks: Vec<String> = opening.without.iter().map(|step| step.remark()).collect();
    remarks.extend(platform.remark().map(str::to_owned));
    let strings = opening.attempt(Step::Strings, || identity::strings(platform));
    let mut profile = identity::identify(strings.clone().unwrap_or_default(), &mut remarks)?;
    let mut context = Context::load(platform, &profile, &opening.without)?;
    if SIGNATURES.iter().all(|it| !it.name.starts_with("gl") || context.missing.contains(it)) {
        return Err("the library has none of the entry points that pixelproof calls".into());
    }
    profile.missing_functions = context.missing.iter().map(|it| it.name.to_string()).collect();
    remarks.extend(remark_on_missing(&context));

    try_getters(&mut context, opening, &profile);
    identity::require_compatibility(&mut context, &profile)?;
    let claim = Claim::of(&mut context, has_multisampling(&profile));
    opening.attempt(Step::Viewport, || pixels::frame(&mut context, window));
    opening.attempt(Step::Clearing, || pixels::clear(&mut context, window, 0));

    let mut survey =
        Survey { profile, remarks, without: opening.without.clone(), ..Survey::default() };
    framebuffers(&mut context, opening, claim, &mut survey)?;
    let Survey { profile, remarks, .. } = &mut survey;
    profile.texture_bits = opening
        .attempt(Step::TextureDepths, || depths::of_textures(&mut context, profile))
        .unwrap_or_else(|| depths::assumed_for_textures(profile));
    profile.types_without_abgr = opening
        .attempt(Step::Abgr, || abgr::refused_types(&mut context, profile))
        .unwrap_or_else(|| abgr::packed_types().collect());
    limits::measure(&mut context, opening, profile, remarks);
    context.drain_errors();

    other_windows(platform, opening, strings, &mut survey);
    Ok((survey, context, claim))
}

pub(super) fn has_multisampling(profile: &Profile) -> bool {
    profile.version >= (1, 3) || profile.extensions.contains("GL_ARB_multisample")
}

/// Other missing entry points only skip cases, which say so themselves.
fn remark_on_missing(context: &Context) -> Option<String> {
    let tools = ["glGetError", "glGetIntegerv", "glViewport", "glScissor", "glClear"];
    let missing: Vec<&str> =
        tools.into_iter().filter(|name| context.functions.lacks(name)).collect();
    (!missing.is_empty()).then(|| {
        format!(
            "The driver has no {}; framebuffers are set up and cases are judged without.",
            missing.join(", ")
        )
    })
}

/// Makes each query that is needed later once, where a crash is known to be the getter's.
fn try_getters(context: &mut Context, opening: &Opening, profile: &Profile) {
    opening.attempt(Step::Errors, || context.drain_errors());
    let newer = [
        (has_multisampling(profile), gl::SAMPLES),
        (profile.version >= (3, 0), gl::CONTEXT_FLAGS),
        (profile.version >= (3, 2), gl::CONTEXT_PROFILE_MASK),
    ];
    let mut names = [&limits::NAMES[..], &depths::NAMES, &Claim::NAMES].concat();
    names.extend(newer.into_iter().filter_map(|(is_there, pname)| is_there.then_some(pname)));
    for getter in queries::GETTERS {
        opening.attempt(getter, || {
            names.iter().for_each(|pname| drop(queries::ask(context, getter, *pname)));
        });
    }
    // A getter that refuses a query leaves the first error that glGetError must report.
    opening.attempt(Step::Errors, || context.drain_errors());
}

/// Finds which framebuffers there are, their depths, and how they can be cleared.
fn framebuffers(
    context: &mut Context,
    opening: &Opening,
    claim: Claim,
    survey: &mut Survey,
) -> Result<(), DriverError> {
    let window = Window::default();
    let offscreen = objects::are_offered(context, &survey.profile).then(|| {
        opening.attempt(Step::FramebufferObjects, || {
            let offscreen = objects::create(context, [FRAMEBUFFER_SIZE; 2])?;
            context.set_framebuffers([None, Some(offscreen)]);
            pixels::clear(context, window, 0);
            let reported = depths::reported(context, Visual::Rgba);
            context.bind(0);
            Some(reported)
        })
    });
    if offscreen == Some(Some(None)) {
        let remark = "No framebuffer object is complete, so the cases that need one are skipped.";
        survey.remarks.push(remark.into());
    }
    let offscreen = offscreen.flatten().flatten();
    let has_objects = offscreen.is_some();

    let mut tenure = |may_experiment: bool| {
        furnishing::find_tenure(context, window, claim, has_objects, may_experiment)
    };
    survey.tenure =
        opening.attempt(Step::Ownership, || tenure(true)).unwrap_or_else(|| tenure(false));
    let problem = "The default framebuffer is absent, too small or not owned by the context";
    survey.remarks.extend(match survey.tenure {
        Tenure::Owned => None,
        Tenure::StandIn => Some(format!("{problem}, so a framebuffer object stands in for it.")),
        Tenure::Unowned => Some(format!("{problem}, so the cases that read it are skipped.")),
    });
    furnishing::make_framebuffers(context, window, survey.tenure, has_objects)?;

    survey.profile.window_is_owned = survey.tenure != Tenure::Unowned;
    survey.profile.window_buffer =
        if survey.tenure == Tenure::StandIn { gl::NONE } else { claim.buffer };

    let reported = depths::reported(context, Visual::Rgba);
    let mut complete = |context: &mut Context, reported: [Option<u8>; 6]| {
        let counted = reported.contains(&None).then(|| {
            let remark = "Not every depth of a framebuffer is reported; the rest were measured.";
            if !survey.remarks.iter().any(|other| other == remark) {
                survey.remarks.push(remark.into());
            }
            opening.attempt(Step::BufferDepths, || depths::counted(context))
        });
        depths::combine(reported, counted.flatten().unwrap_or_default())
    };
    survey.profile.window = complete(context, reported);
    survey.profile.offscreen = offscreen.map(|reported| {
        context.bind(1);
        let bits = complete(context, reported);
        context.bind(0);
        bits
    });

    let others = || opening.attempt(Step::OtherDepths, || depths::of_other_framebuffers(context));
    survey.profile.other_depths = has_objects.then(others).flatten().unwrap_or_default();

    let bits = survey.profile.window;
    let uncleared = opening.attempt(Step::Wiping, || ownership::uncleared_buffers(context, bits));
    survey.wiped_buffers = uncleared.unwrap_or(0);
    if survey.wiped_buffers != 0 && context.has(&["glClear"]) {
        let remark =
            "glClear does not reach every buffer, so a new framebuffer is cleared by drawing.";
        survey.remarks.push(remark.into());
    }
    Ok(())
}

/// Finds which other kinds of default framebuffer there are.
fn other_windows(
    platform: &mut dyn Platform,
    opening: &Opening,
    strings: Option<[String; 4]>,
    survey: &mut Survey,
) {
    survey.profile.color_index = None;
    let mut remarks = Vec::new();
    let mut depths_of = |step: Step, kind: &str, window: Window| {
        opening.attempt(step, || {
            platform.new_context(window).ok()?;
            let mut context = Context::load(platform, &survey.profile, &survey.without).ok()?;
            let claim = Claim::of(&mut context, has_multisampling(&survey.profile));
            claim.require_kind(window).ok()?;
            // On Windows, a vendor's driver leaves colour indices to Microsoft's.
            let approval = match &strings {
                Some(strings) if strings[..3] != identity::strings(platform)[..3] => {
                    Err("the context is another driver's".into())
                }
                _ => furnishing::approve(
                    &mut context,
                    window,
                    claim,
                    survey,
                    platform.owns_every_pixel(),
                ),
            };
            let remark =
                |error| format!("The cases that need a {kind} framebuffer are skipped: {error}.");
            approval.map_err(|error| remarks.push(remark(error))).ok()?;
            Some(depths::reported(&mut context, window.visual))
        })?
    };
    let plain = Window::default();
    let has_samples = has_multisampling(&survey.profile)
        && depths_of(Step::Multisampling, "multisampled", Window { samples: 2, ..plain }).is_some();
    let doubled = Window { is_double_buffered: true, ..plain };
    let has_front_buffer = depths_of(Step::FrontBuffer, "double-buffered", doubled).is_some();
    let indexed = depths_of(Step::ColorIndex, "colour-index", Visual::ColorIndex.into());

    survey.remarks.extend(remarks);
    let profile = &mut survey.profile;
    // A greater number that is not there is refused when it is asked for.
    profile.max_window_samples = if has_samples { Window::MOST_SAMPLES } else { 0 };
    profile.has_front_buffer = has_front_buffer;
    profile.color_index = indexed
        .filter(|reported| reported[0].is_some())
        .map(|reported| depths::combine(reported, [0; 6]));
}
