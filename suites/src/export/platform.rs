//! How a program reaches the driver: the same way as the run did.

use super::text::{comment, literal};
use pixelproof_oracle::Visual;
use std::collections::BTreeMap;

/// How the run reached the driver.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Platform {
    /// What makes the context.
    pub interface: Interface,
    /// The run was on Windows.
    pub is_windows: bool,
    /// The variables that chose the driver.
    pub environment: Vec<(String, String)>,
    /// For each entry point that the driver has from an extension, that name's suffix.
    pub suffixes: BTreeMap<&'static str, String>,
}

/// What makes a context.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Interface {
    /// The EGL device with this number, or Mesa's software device.
    Egl(Option<usize>),
    /// GLX, on the server that `DISPLAY` names.
    Glx,
    /// Opengl32.dll.
    Wgl,
    /// macOS.
    Cgl,
    /// The OSMesa library with this path, or the system's.
    OsMesa(Option<String>),
    /// The library with this path, which has pixelproof's plugin interface.
    Plugin(String),
}

impl Default for Interface {
    fn default() -> Self {
        Self::Egl(Some(0))
    }
}

const OSMESA_NAMES: &str =
    r#""libOSMesa.so.8", "libOSMesa.so.6", "libOSMesa.so", "libOSMesa.dylib", "osmesa.dll""#;

impl Platform {
    pub(super) fn has(&self, visual: Visual) -> bool {
        visual == Visual::Rgba || !matches!(self.interface, Interface::Egl(_) | Interface::Cgl)
    }

    /// The lines of the first comment that say how to build and run the program.
    pub(super) fn instructions(&self) -> Vec<String> {
        let libraries = match self.interface {
            Interface::Egl(_) => " -lEGL -lm -ldl",
            Interface::Glx => " -lGL -lX11 -lm",
            Interface::Wgl => " -lopengl32 -lgdi32",
            _ if self.is_windows || self.interface == Interface::Cgl => "",
            _ => " -lm -ldl",
        };
        let quoted = |value: &str| format!("'{}'", value.replace('\'', r"'\''"));
        let variables = self.environment.iter().filter(|(name, _)| is_for_the_loader(name));
        let variables: String =
            variables.map(|(name, value)| format!("{name}={} ", quoted(value))).collect();
        let program = if self.is_windows { "a.exe" } else { "./a.out" };
        let command = comment(&format!("    gcc THIS_FILE.c{libraries} && {variables}{program}"));
        let remark = match self.interface {
            Interface::Egl(_) => "With a pixelproof plugin in LD_PRELOAD, it runs on that instead.",
            Interface::OsMesa(_) | Interface::Plugin(_) => {
                "An argument names another library than the one that had the fault."
            }
            _ => return vec![command],
        };
        vec![command, String::new(), remark.into()]
    }

    /// Defines `open_context`, `address` and `swap_buffers`.
    pub(super) fn source(&self) -> String {
        let loader = match self.is_windows {
            true => include_str!("c/library_windows.c"),
            false => include_str!("c/library_posix.c"),
        };
        let request = include_str!("c/plugin_request.c");
        let parts: &[&str] = match self.interface {
            Interface::Egl(_) => &[request, include_str!("c/egl.c")],
            Interface::Glx => &[include_str!("c/glx.c")],
            Interface::Wgl => &[include_str!("c/wgl.c")],
            Interface::Cgl => &[loader, include_str!("c/cgl.c")],
            Interface::OsMesa(_) => &[loader, include_str!("c/osmesa.c")],
            Interface::Plugin(_) => &[loader, request, include_str!("c/plugin.c")],
        };
        parts.join("\n")
    }

    /// Whether `main` looks at its arguments.
    pub(super) fn takes_library(&self) -> bool {
        matches!(self.interface, Interface::OsMesa(_) | Interface::Plugin(_))
    }

    /// The statements of `main` that make a context current.
    pub(super) fn opening(&self) -> String {
        let variables = self.environment.iter().filter(|(name, _)| !is_for_the_loader(name));
        let variables = variables.filter(|_| !self.is_windows).map(|(name, value)| {
            format!("    setenv({}, {}, 0);\n", literal(name), literal(value))
        });
        let from = |names: &str| {
            let usual = format!("    char *libraries[] = {{{names}, NULL}};\n");
            usual + "    open_context(open_library(argc > 1 ? argv + 1 : libraries));\n"
        };
        let opening = match &self.interface {
            Interface::Egl(Some(device)) => format!("    open_context({device});\n"),
            Interface::Egl(None) => "    open_context(SOFTWARE_DEVICE);\n".into(),
            Interface::OsMesa(None) => from(OSMESA_NAMES),
            Interface::OsMesa(Some(path)) | Interface::Plugin(path) => from(&literal(path)),
            Interface::Glx | Interface::Wgl | Interface::Cgl => "    open_context();\n".into(),
        };
        variables.chain([opening]).collect()
    }
}

/// The dynamic loader reads these before the program can set them.
fn is_for_the_loader(variable: &str) -> bool {
    variable.starts_with("LD_")
}
