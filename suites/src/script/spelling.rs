//! The other names under which programs make the calls that the oracle knows.

use pixelproof_oracle::Element;
use pixelproof_oracle::internal::{SIGNATURES, Signature};
use std::collections::HashMap;
use std::sync::LazyLock;

/// Calls that differ only in the type of their coordinates, which the GL converts to floats.
const COORDINATES: [&str; 6] =
    ["glVertex", "glRasterPos", "glWindowPos", "glRect", "glTexCoord", "glIndex"];

const SWAPS: [&str; 8] = [
    "glXSwapBuffers",
    "eglSwapBuffers",
    "wglSwapBuffers",
    "wglSwapLayerBuffers",
    "CGLFlushDrawable",
    "glutSwapBuffers",
    "glfwSwapBuffers",
    "SDL_GL_SwapWindow",
];

/// How a function's arguments become those of a call.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spelling {
    pub signature: &'static Signature,
    /// The type in which the numbers are given, where it is not the signature's.
    pub given: Option<Element>,
    /// The numbers are given in one array.
    pub is_vector: bool,
}

fn known(name: &str) -> Option<&'static Signature> {
    static BY_NAME: LazyLock<HashMap<&str, &Signature>> =
        LazyLock::new(|| SIGNATURES.iter().map(|signature| (signature.name, signature)).collect());
    BY_NAME.get(name).copied()
}

/// A function's name without the suffix of the extension that first had it.
pub(super) fn core_name(name: &str) -> &str {
    ["ARB", "EXT", "MESA", "OES"].iter().find_map(|end| name.strip_suffix(end)).unwrap_or(name)
}

impl Spelling {
    fn plain(signature: &'static Signature) -> Self {
        Self { signature, given: None, is_vector: false }
    }

    /// Finds a call by its exact name, or by that of an extension or of another type.
    pub fn of(name: &str) -> Option<Self> {
        let core = core_name(name);
        if let Some(signature) = known(name).or_else(|| known(core)) {
            return Some(Self::plain(signature));
        }
        if SWAPS.contains(&name) {
            return known("SwapBuffers").map(Self::plain);
        }
        let is_color = core.starts_with("glColor3") || core.starts_with("glColor4");
        if !is_color && !COORDINATES.iter().any(|family| core.starts_with(family)) {
            return None;
        }
        // glRect takes two arrays.
        let single = core.strip_suffix('v').filter(|_| !core.starts_with("glRect"));
        let (is_vector, single) = (single.is_some(), single.unwrap_or(core));
        if let Some(signature) = known(single) {
            return Some(Self { signature, given: None, is_vector });
        }
        let given = match single.chars().next_back()? {
            'd' => Element::Double,
            'i' if !is_color => Element::Int,
            's' if !is_color => Element::Short,
            _ => return None,
        };
        let signature = known(&format!("{}f", &single[..single.len() - 1]))?;
        Some(Self { signature, given: Some(given), is_vector })
    }

    /// Finds a call as a person may type it.
    pub fn typed(name: &str) -> Option<Self> {
        Self::of(name).or_else(|| {
            let is_it = |known: &&Signature| known.name.eq_ignore_ascii_case(name);
            let swap = || SWAPS.iter().find(|swap| swap.eq_ignore_ascii_case(name));
            SIGNATURES.iter().find(is_it).map(Self::plain).or_else(|| Self::of(swap()?))
        })
    }

    /// Whether it is the window system's swap, whose arguments only name the window.
    pub fn is_swap(self) -> bool {
        self.signature.name == "SwapBuffers"
    }

    pub fn argument_count(self) -> usize {
        if self.is_vector { 1 } else { self.signature.params.len() }
    }
}
