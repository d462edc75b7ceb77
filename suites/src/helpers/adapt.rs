//! Fits a case's script to a driver, so that it can fail only for its subject.

use super::health::{Health, Obstacle};
use super::router::Router;
use super::view::{draws, view};
use crate::script::Script;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::{Aspect, Window};
use std::collections::BTreeSet;

/// A case as it is run on one driver.
#[derive(Debug)]
pub struct Adapted {
    /// Its calls, or what leaves it no way to see its subject.
    pub script: Result<Script, Obstacle>,
    /// The failed probes that it had to reckon with.
    pub avoided: BTreeSet<usize>,
}

/// Whether what the subject did can be seen: by a check of its own, by its error, or, if it only
/// sets state, by the images that the script makes with that state.
fn sight(
    router: &mut Router,
    call: &Call,
    script: &Script,
    aspect: Aspect,
) -> Result<(), Obstacle> {
    let mut sees =
        |call: &Call| view(call, script.visual).map_or(Ok(()), |view| router.way(&view).map(drop));
    let Err(obstacle) = sees(call) else { return Ok(()) };
    let uses_images = |call: &Call| draws(call) || call.transfers_pixels();
    let shows = !uses_images(call)
        && call.sink().is_none()
        && script.calls().rfind(|call| uses_images(call)).is_some_and(|last| sees(last).is_ok());
    let raises = aspect == Aspect::Errors && router.way(&GetError {}).is_ok();
    if shows || raises { Ok(()) } else { Err(obstacle) }
}

fn routed(
    router: &mut Router,
    script: &Script,
    (subject, aspect): (&str, Aspect),
    mut sent: Vec<Call>,
) -> Result<Script, Obstacle> {
    sent.iter().for_each(|call| router.follow(call));
    let mut seen = Ok(());
    for call in script.calls() {
        if call.name() != subject {
            router.route(call.clone(), &mut sent)?;
            continue;
        }
        if let (ReadPixels { format, .. }, false) = (call, aspect == Aspect::Errors) {
            router.knows_background(*format)?;
        }
        // Earlier calls of the subject only set the stage for the last.
        seen = sight(router, call, script, aspect);
        router.follow(call);
        sent.push(call.clone());
    }
    seen.map(|()| Script::in_window(script.window(), sent))
}

/// The script with each helper call that does not work replaced or left out. If that is not
/// enough and the script takes the window as it comes, the framebuffer object is tried too.
pub fn adapt(script: &Script, subject: (&str, Aspect), health: &Health) -> Adapted {
    if let Some(probe) = script.calls().find_map(|call| health.deadly_like(call)) {
        return Adapted { script: Err(Obstacle::Broken(probe)), avoided: [probe].into() };
    }
    let mut router = Router::new(health, script.window());
    let mut adapted = routed(&mut router, script, subject, Vec::new());
    let mut avoided = router.avoided;
    let bind = BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 1 };
    let may_move = || {
        health.planes(true) != 0
            && health.obstacle(&bind, false).is_none()
            && script.window() == Window::default()
            && !script.calls().any(|call| matches!(call, BindFramebuffer { .. }))
    };
    if adapted.is_err() && may_move() {
        let mut router = Router::new(health, script.window());
        adapted = routed(&mut router, script, subject, vec![bind]).or(adapted);
        avoided.extend(router.avoided.into_iter().filter(|_| adapted.is_ok()));
    }
    Adapted { script: adapted, avoided }
}
