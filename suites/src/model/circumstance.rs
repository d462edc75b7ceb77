//! A circumstance: one value of one dimension of an image call.

use super::buffer_fits::Fit;
use super::image_path::Path;
use super::transfer_presets::Preset;
use crate::recipe::builder::Builder;
use pixelproof_oracle::internal::Group;

/// The ways in which one image call differs from another, beside its format, its type and its
/// framebuffer. The circumstances of a call take effect in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dimension {
    /// For a circumstance that chooses the format and the type itself.
    Encoding,
    Size,
    Level,
    Clipping,
    /// Where a copy takes its pixels from.
    Source,
    SwapBytes,
    LsbFirst,
    RowLength,
    Skips,
    Alignment,
    /// IMAGE_HEIGHT and SKIP_IMAGES.
    Images,
    Buffer,
    List,
    Transfer,
    Zoom,
    ScissorTest,
    DepthTest,
    /// What makes a fragment's colour differ from its pixel's.
    Operation,
    WriteMask,
    /// That of a bitmap.
    Origin,
}

impl Dimension {
    /// Whether it decides how data lies in memory, so that a list captures it.
    pub fn shapes_memory(self) -> bool {
        self == Self::Encoding || self.family() == Self::RowLength
    }

    /// The first of the dimensions that drivers treat together: the store modes, or the fragment
    /// operations.
    fn family(self) -> Self {
        match self {
            Self::SwapBytes | Self::LsbFirst | Self::Skips | Self::Alignment | Self::Images => {
                Self::RowLength
            }
            Self::DepthTest | Self::Operation | Self::WriteMask => Self::ScissorTest,
            other => other,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Circumstance {
    pub name: &'static str,
    pub dimension: Dimension,
    pub applies: fn(&Path) -> bool,
    pub shape: fn(Path) -> Path,
    /// Makes the calls that bring it about, for the path that all circumstances have shaped.
    pub set: fn(&mut Builder, &Path),
    pub preset: fn(Group) -> Option<Preset>,
    pub fit: Option<Fit>,
}

pub const fn when(
    name: &'static str,
    dimension: Dimension,
    applies: fn(&Path) -> bool,
) -> Circumstance {
    Circumstance {
        name,
        dimension,
        applies,
        shape: |path| path,
        set: |_, _| {},
        preset: |_| None,
        fit: None,
    }
}

impl Circumstance {
    pub const fn shapes(self, shape: fn(Path) -> Path) -> Self {
        Self { shape, ..self }
    }

    pub const fn sets(self, set: fn(&mut Builder, &Path)) -> Self {
        Self { set, ..self }
    }

    pub const fn takes(self, preset: fn(Group) -> Option<Preset>) -> Self {
        Self { preset, ..self }
    }

    pub const fn fits(self, fit: Fit) -> Self {
        Self { fit: Some(fit), ..self }
    }
}

/// Each two circumstances of different families, in the order of their dimensions.
pub fn pairs_of_families(all: &[Circumstance]) -> Vec<[Circumstance; 2]> {
    let pairs = all.iter().flat_map(|first| all.iter().map(|second| [*first, *second]));
    pairs.filter(|[first, second]| first.dimension.family() < second.dimension.family()).collect()
}

/// Sets one of the six store modes of the path's direction.
pub fn set_store_mode(b: &mut Builder, path: &Path, at: usize, value: i32) {
    let pack = path.consumer.packs();
    let mut modes = b.modes[usize::from(pack)];
    modes[at] = value as u32;
    b.store_all(pack, modes);
}
