//! Finding drivers.

use super::output::say;
use crate::drivers::Spec;
use crate::workers::interrupt::Interrupted;
use crate::workers::{Launcher, Worker};
use anyhow::{Result, anyhow};
use pixelproof_reports::internal::printable;
use std::time::Duration;

const ADVICE: &str = if cfg!(windows) {
    "Install your graphics card's OpenGL driver."
} else {
    "On Debian or Ubuntu, Mesa's software driver is: apt install libegl1 libegl-mesa0 libgl1-mesa-dri"
};

fn start(spec: &Spec, timeout: Duration) -> Result<Worker> {
    Worker::start(&Launcher { driver: spec.to_string(), environment: spec.environment() }, timeout)
}

/// Opens the named driver, or else the first real one that can be reached.
pub(super) fn open(spec: Option<&Spec>, timeout: Duration) -> Result<(Spec, Worker)> {
    let one_line = |error: &anyhow::Error| printable(&format!("{error:#}"));
    let mut reasons = String::new();
    for candidate in spec.map_or_else(Spec::candidates, |spec| vec![spec.clone()]) {
        match start(&candidate, timeout) {
            Ok(worker) => return Ok((candidate, worker)),
            Err(error) if error.is::<Interrupted>() => return Err(error),
            Err(error) if spec.is_some() => {
                let advice = if matches!(candidate, Spec::Preset(_)) {
                    advice(&candidate)
                } else {
                    "`pixelproof drivers` lists what can be reached here."
                };
                return Err(anyhow!(
                    "cannot open the driver {}: {}\n{advice}",
                    printable(&candidate.to_string()),
                    one_line(&error)
                ));
            }
            Err(error) => reasons += &format!("  {candidate}: {}\n", one_line(&error)),
        }
    }
    Err(anyhow!("no OpenGL driver was found\n{reasons}{ADVICE}"))
}

fn advice(spec: &Spec) -> &'static str {
    match spec {
        Spec::Preset("zink") if cfg!(unix) => {
            "On Debian or Ubuntu, zink needs: apt install libegl1 libegl-mesa0 libgl1-mesa-dri mesa-vulkan-drivers"
        }
        _ => ADVICE,
    }
}

pub(super) fn list() -> Result<u8> {
    let mut waiting: Vec<Spec> =
        Spec::candidates().into_iter().chain([Spec::Oracle]).rev().collect();
    while let Some(spec) = waiting.pop() {
        let started = start(&spec, Duration::ZERO);
        let reason = started.as_ref().err().map(|error| format!("{error:#}")).unwrap_or_default();
        if let Spec::Egl(device) = spec {
            match reason.contains("no EGL device") {
                true if device > 0 => continue,
                // A device that cannot be started may be followed by one that can.
                false
                    if !reason.contains("EGL library")
                        && !reason.contains("lists no")
                        && device < 64 =>
                {
                    waiting.push(Spec::Egl(device + 1))
                }
                _ => {}
            }
        }
        let text = match &started {
            Ok(Worker { profile, .. }) => {
                format!("yes  {}, OpenGL {}", profile.renderer, profile.version_text)
            }
            Err(_) => format!("no   {reason}"),
        };
        say(format_args!("{:<9} {}", spec.to_string(), printable(&text)));
    }
    Ok(0)
}
