//! The drivers' names on the command line, and opening the one that is named.

use crate::drivers::driver::{Driver, DriverError};
use crate::drivers::gl::{GlDriver, Platform};
use crate::drivers::opening::Opening;
use crate::drivers::reference::Reference;
use pixelproof_suites::internal::closest;
use std::fmt;

/// What `--driver` names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Spec {
    Oracle,
    /// One of Mesa's drivers that need no GPU, by the name in its renderer string.
    Preset(&'static str),
    Egl(usize),
    Glx,
    Wgl,
    Cgl,
    OsMesa(Option<String>),
    Plugin(String),
}

const PRESETS: [&str; 3] = ["llvmpipe", "softpipe", "zink"];
const NAMES: [&str; 10] =
    ["oracle", "llvmpipe", "softpipe", "zink", "egl", "glx", "wgl", "cgl", "osmesa", "plugin"];

impl std::str::FromStr for Spec {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, detail) =
            text.split_once(':').map_or((text, None), |(name, detail)| (name, Some(detail)));
        let name = name.to_ascii_lowercase();
        let preset = PRESETS.into_iter().find(|preset| *preset == name);
        Ok(match (name.as_str(), detail, preset) {
            (_, None, Some(preset)) => Self::Preset(preset),
            ("oracle", None, _) => Self::Oracle,
            ("egl", ..) => Self::Egl(
                detail
                    .unwrap_or("0")
                    .parse()
                    .map_err(|_| "after `egl:` comes a device's number, from 0")?,
            ),
            ("glx", None, _) => Self::Glx,
            ("wgl", None, _) => Self::Wgl,
            ("cgl", None, _) => Self::Cgl,
            ("osmesa", Some(""), _) => {
                return Err("after `osmesa:` comes the library's path".into());
            }
            ("osmesa", ..) => Self::OsMesa(detail.map(str::to_owned)),
            ("plugin", None | Some(""), _) => {
                return Err("after `plugin:` comes the library's path".into());
            }
            ("plugin", Some(library), _) => Self::Plugin(library.to_owned()),
            _ => {
                let guess = closest(&name, NAMES)
                    .map(|name| format!("did you mean {name}? "))
                    .unwrap_or_default();
                return Err(format!(
                    "{guess}The drivers are oracle, llvmpipe, softpipe, zink, egl[:N], glx, wgl, cgl, osmesa[:LIBRARY] and plugin:LIBRARY"
                ));
            }
        })
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Preset(name) => out.write_str(name),
            Self::Egl(device) => write!(out, "egl:{device}"),
            Self::OsMesa(Some(library)) => write!(out, "osmesa:{library}"),
            Self::Plugin(library) => write!(out, "plugin:{library}"),
            Self::OsMesa(None) => out.write_str("osmesa"),
            Self::Oracle | Self::Glx | Self::Wgl | Self::Cgl => {
                out.write_str(&format!("{self:?}").to_lowercase())
            }
        }
    }
}

impl Spec {
    /// The real drivers, in the order in which they are tried when none is named. Each EGL device
    /// after the first is found by counting up.
    pub fn candidates() -> Vec<Self> {
        let mut specs = vec![Self::Egl(0), Self::Glx, Self::Wgl, Self::Cgl, Self::OsMesa(None)];
        // The system's own interface comes first.
        specs.sort_by_key(|spec| {
            !(*spec == Self::Wgl && cfg!(windows)
                || *spec == Self::Cgl && cfg!(target_os = "macos"))
        });
        specs.into_iter().chain(PRESETS.map(Self::Preset)).collect()
    }

    /// The variables that select the driver. Mesa reads them when it is loaded.
    pub fn environment(&self) -> Vec<(&'static str, &'static str)> {
        let Self::Preset(name) = *self else { return Vec::new() };
        let loader = (name == "zink").then_some(("MESA_LOADER_DRIVER_OVERRIDE", "zink"));
        [("LIBGL_ALWAYS_SOFTWARE", "1"), ("GALLIUM_DRIVER", name)]
            .into_iter()
            .chain(loader)
            .collect()
    }

    fn open(&self, opening: &Opening) -> Result<Box<dyn Driver>, DriverError> {
        if *self == Self::Oracle {
            return Ok(Box::new(Reference::default()));
        }
        let driver = GlDriver::open(self.platform()?, opening)?;
        let renderer = driver.profile().renderer;
        match self {
            // zink's renderer string names the Vulkan driver too, which may be llvmpipe.
            Self::Preset(name)
                if PRESETS.into_iter().rfind(|preset| renderer.to_lowercase().contains(preset))
                    != Some(name) =>
            {
                Err(format!("asked for {name}, but the renderer is \"{renderer}\"").into())
            }
            _ => Ok(Box::new(driver)),
        }
    }

    fn platform(&self) -> Result<Box<dyn Platform>, DriverError> {
        Ok(match self {
            Self::OsMesa(library) => Box::new(super::osmesa::OsMesa::load(library.as_deref())?),
            Self::Plugin(library) => Box::new(super::plugin::Plugin::load(library)?),
            #[cfg(not(target_os = "macos"))]
            Self::Egl(device) => Box::new(super::egl::open(Some(*device))?),
            #[cfg(not(target_os = "macos"))]
            Self::Preset(_) => Box::new(super::egl::open(None)?),
            #[cfg(all(unix, not(target_os = "macos")))]
            Self::Glx => Box::new(super::glx::open()?),
            #[cfg(windows)]
            Self::Wgl => Box::new(super::wgl::open()?),
            #[cfg(target_os = "macos")]
            Self::Cgl => Box::new(super::cgl::Cgl::open()?),
            _ => return Err(format!("not available on {}", std::env::consts::OS).into()),
        })
    }
}

/// Opens a driver by its name on the command line, in this process.
pub fn open(name: &str) -> Result<Box<dyn Driver>, DriverError> {
    open_with(name, &Opening::default())
}

/// Like [`open`], but step by step, or with what another process has measured.
pub fn open_with(name: &str, opening: &Opening) -> Result<Box<dyn Driver>, DriverError> {
    name.parse::<Spec>()?.open(opening)
}
