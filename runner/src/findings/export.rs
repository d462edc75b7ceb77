//! Asks for a reproducer's picture, and its C program for the platform of the run.

use super::failures::reproducer::Reproducer;
use crate::drivers::{Spec, suffixes};
use pixelproof_oracle::{Profile, Rule};
use pixelproof_reports::Status;
use pixelproof_reports::internal::{self as reports, Picture};
use pixelproof_suites::internal::{
    self as suites, Interface, Misbehaviour, Platform, Reproduction, c_entry_points,
};
use std::env;
use std::path::Path;
use std::sync::Arc;

/// The variables by which users choose among drivers and their versions.
const CHOOSING_VARIABLES: [&str; 11] = [
    "DRI_PRIME",
    "GALLIUM_DRIVER",
    "LD_PRELOAD",
    "LIBGL_ALWAYS_INDIRECT",
    "LIBGL_ALWAYS_SOFTWARE",
    "LIBGL_DRIVERS_PATH",
    "MESA_GL_VERSION_OVERRIDE",
    "MESA_LOADER_DRIVER_OVERRIDE",
    "VK_ICD_FILENAMES",
    "__EGL_VENDOR_LIBRARY_FILENAMES",
    "__GLX_VENDOR_LIBRARY_NAME",
];

pub(super) fn picture(reproducer: &Reproducer, profile: &Arc<Profile>) -> Option<Picture> {
    let evidence = reproducer.evidence(profile)?;
    reports::picture(reproducer.calls.last()?, &evidence.expectation, &evidence.observation())
}

pub(super) fn c_program(
    reproducer: &Reproducer,
    title: &str,
    profile: &Arc<Profile>,
    driver: &str,
) -> Option<String> {
    let failure = &reproducer.failure;
    let (_, expectation) = reproducer.replay(&reproducer.calls, profile)?;
    let slot = failure.spot.zip(expectation.layout());
    suites::c_program(&Reproduction {
        script: &reproducer.script(),
        errors: &failure.errors,
        misbehaviour: match reproducer.status {
            Status::Crash => Misbehaviour::Crash,
            Status::Timeout => Misbehaviour::Hang,
            Status::Warn => Misbehaviour::DisputedAnswer,
            _ => Misbehaviour::WrongAnswer,
        },
        wrong_at: slot.map(|([x, y, nth], layout)| layout.slot(x, y, nth).offset),
        may_keep_pointer: failure.rules.contains(Rule::CurrentState)
            || failure.detail.rule.starts_with("list.")
            || reproducer.needs_predecessors,
        rule: reproducer.rule(),
        title,
        profile,
        platform: &platform(&driver.parse().ok()?, profile),
    })
}

fn platform(spec: &Spec, profile: &Profile) -> Platform {
    // The program may be run from any folder.
    let whole = |path: &String| {
        let whole = Path::new(path).canonicalize();
        whole.map_or_else(|_| path.clone(), |whole| whole.to_string_lossy().into_owned())
    };
    let interface = match spec {
        Spec::Oracle => Interface::default(),
        Spec::Preset(_) => Interface::Egl(None),
        Spec::Egl(device) => Interface::Egl(Some(*device)),
        Spec::Glx => Interface::Glx,
        Spec::Wgl => Interface::Wgl,
        Spec::Cgl => Interface::Cgl,
        Spec::OsMesa(library) => Interface::OsMesa(library.as_ref().map(whole)),
        Spec::Plugin(library) => Interface::Plugin(whole(library)),
    };
    let suffix = |name| (name, suffixes(name, profile)[0].to_owned());
    let suffixes = c_entry_points().map(suffix).collect();
    Platform { interface, is_windows: cfg!(windows), environment: environment(spec), suffixes }
}

fn environment(spec: &Spec) -> Vec<(String, String)> {
    let presets = spec.environment();
    let value = |name: &str| match presets.iter().find(|(preset, _)| *preset == name) {
        Some((_, value)) => Some((*value).to_owned()),
        None => env::var(name).ok(),
    };
    let variables = CHOOSING_VARIABLES.map(|name| (name, value(name)));
    let variables = variables.into_iter().chain([("LD_LIBRARY_PATH", driver_folders())]);
    let variables = variables.filter_map(|(name, value)| Some((name.to_owned(), value?)));
    variables.filter(|(_, value)| !value.is_empty()).collect()
}

/// The library path without the folders that hold no driver, such as those that cargo adds.
fn driver_folders() -> Option<String> {
    let holds_driver = |folder: &std::path::PathBuf| {
        let mut files = folder.read_dir().into_iter().flatten().flatten();
        files.any(|file| {
            let name = file.file_name().to_string_lossy().into_owned();
            ["libGL", "libEGL", "libOSMesa"].iter().any(|start| name.starts_with(start))
        })
    };
    let path = env::var_os("LD_LIBRARY_PATH")?;
    let folders = env::split_paths(&path).filter(holds_driver).flat_map(std::path::absolute);
    env::join_paths(folders).ok()?.into_string().ok()
}
