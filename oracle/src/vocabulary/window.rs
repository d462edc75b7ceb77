//! The default framebuffer that a script asks for.

use crate::vocabulary::call::Call;
use crate::vocabulary::gl;
use serde::{Deserialize, Serialize};

/// The width and the height of framebuffer 1, and of the default framebuffer unless a script asks
/// for another size.
pub const FRAMEBUFFER_SIZE: i32 = 64;

/// What the default framebuffer's pixels hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Visual {
    /// Colours.
    #[default]
    Rgba,
    /// Colour indices.
    ColorIndex,
}

/// A default framebuffer. The viewport and the scissor box start as the whole of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[allow(missing_docs)]
pub struct Window {
    pub visual: Visual,
    pub width: i32,
    pub height: i32,
    /// The least number of samples in a pixel; 0 for no multisample buffer.
    pub samples: u8,
    /// It has a front buffer beside the back one. Otherwise the calls cannot tell whether it has.
    pub is_double_buffered: bool,
}

impl Window {
    /// The greatest width or height.
    pub const LONGEST_SIDE: i32 = 4096;
    /// The most pixels in a window.
    pub const MOST_PIXELS: usize = 4096 * 2160;
    /// The most samples in a pixel.
    pub const MOST_SAMPLES: u8 = 32;

    /// Whether it is the 64 by 64 window that every driver has.
    pub fn is_plain(self) -> bool {
        self == self.visual.into()
    }

    /// The same window, double-buffered if and only if one of the calls names a front buffer.
    pub fn for_calls<'a>(self, calls: impl IntoIterator<Item = &'a Call>) -> Self {
        let names_front = |call: &Call| {
            matches!(
                call,
                Call::DrawBuffer { buffer } | Call::ReadBuffer { buffer }
                    if [gl::FRONT, gl::FRONT_LEFT, gl::FRONT_AND_BACK, gl::LEFT].contains(buffer)
            )
        };
        Self { is_double_buffered: calls.into_iter().any(names_front), ..self }
    }
}

impl From<Visual> for Window {
    fn from(visual: Visual) -> Self {
        let (width, height) = (FRAMEBUFFER_SIZE, FRAMEBUFFER_SIZE);
        Self { visual, width, height, samples: 0, is_double_buffered: false }
    }
}

impl Default for Window {
    fn default() -> Self {
        Visual::Rgba.into()
    }
}
