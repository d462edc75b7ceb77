//! The things that a failure may need, each with its word in a name and its phrase in a title.

use crate::findings::calls::modes::{self, bare};
use pixelproof_oracle::gl;
use serde::{Deserialize, Serialize};

pub(crate) const CHANNELS: [&str; 4] = ["red", "green", "blue", "alpha"];

/// One way in which a call departs from the plainest. The order is that of the words in a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Ingredient {
    /// The map, mode or capability that the call sets or returns.
    Topic(u32),
    /// The ordinary format of pixels other than colours.
    Data(u32),
    Format(u32),
    Type(u32),
    /// The internal format of the texture.
    Texture(u32),
    Target(u32),
    /// The kind of primitive, where it is no rectangle.
    Primitive(u32),
    /// A store or transfer mode that is not in its initial state.
    Mode(u32),
    Enabled(u32),
    /// Other state that this family of functions has set.
    State(&'static str),
    /// An earlier action of this family.
    After(&'static str),
    Given(Circumstance),
    /// The first colour channel that a lookup gets wrong, where red is right.
    Channel(usize),
    /// The format of the buffer that is wrong, where the call is about another.
    Seen(u32),
}

macro_rules! circumstances {
    ($($name:ident $word:literal $is_rare:literal $phrase:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub(crate) enum Circumstance { $($name),* }

        /// Each one's word, whether few programs have it, and its phrase.
        const CIRCUMSTANCES: &[(&str, bool, &str)] = &[$(($word, $is_rare, $phrase)),*];
    };
}

circumstances! {
    Window "window" false "in a window of another size";
    Samples "multisample" false "on a multisampled framebuffer";
    Large "large" false "for a large image";
    AnyTransfer "any_transfer" false "whenever a transfer mode is set";
    Padding "padding" false "when rows are padded";
    WithinByte "within_byte" true "when rows start within a byte";
    Huge "huge" true "with a huge value";
    Fraction "fraction" true "with a fraction";
    LongShift "long_shift" true "with a shift of 32 or more";
    RightShift "right_shift" false "with a shift to the right";
    Mirror "mirror" false "with a negative zoom";
    PartZoom "part_zoom" true "with a zoom that is no whole number";
    BetweenPixels "between_pixels" true "at a position between pixels";
    Moving "position" false "as it sets the raster position";
    Onward "onward" false "for the next image";
    Illegal "illegal" true "instead of raising an error";
    Clipped "clipped" false "when it is clipped";
    Negative "negative" true "with a negative argument";
    Barely "barely" true "by a few bytes";
    Empty "empty" true "for an empty image";
    Zeros "zeros" true "for a pattern of zeros";
    Level "level" false "at a level above 0";
    Border "border" true "for a texture with a border";
    Repeated "repeated" false "when it is repeated after a change";
    Buffer "buffer" false "with a pixel buffer";
    List "list" false "in a display list";
    Stack "stack" false "after a push";
    InPrimitive "in_primitive" true "between glBegin and glEnd";
    Fbo "fbo" false "on a framebuffer object";
    IndexMode "index_mode" true "in colour-index mode";
}

/// `glGetPixelMapuiv` as `get_pixel_mapuiv`.
pub(crate) fn snake_case(function: &str) -> String {
    let name = function.trim_start_matches("gl").replace("ARB", "Arb");
    let name = ["1D", "2D", "3D"]
        .iter()
        .fold(name, |name, suffix| name.replace(suffix, &format!("_{}", suffix.to_lowercase())));
    let spaced = name.chars().flat_map(|c| {
        c.is_ascii_uppercase().then_some('_').into_iter().chain([c.to_ascii_lowercase()])
    });
    spaced.collect::<String>().trim_start_matches('_').into()
}

impl Ingredient {
    pub fn word(self) -> String {
        let lower = |value: u32| bare(value).to_lowercase();
        match self {
            Self::Mode(pname) => {
                modes::stage(pname).map_or_else(|| lower(pname), |stage| stage.word.into())
            }
            Self::Topic(value)
            | Self::Data(value)
            | Self::Format(value)
            | Self::Type(value)
            | Self::Target(value)
            | Self::Enabled(value) => lower(value),
            Self::Texture(format) => format!("{}_texture", lower(format)),
            Self::Primitive(mode) => primitive(mode).replace(' ', "_"),
            Self::State(family) => snake_case(family),
            Self::After(family) => format!("after_{}", snake_case(family)),
            Self::Given(circumstance) => CIRCUMSTANCES[circumstance as usize].0.into(),
            Self::Channel(channel) => CHANNELS[channel % CHANNELS.len()].into(),
            Self::Seen(format) => format!("in_{}", lower(format)),
        }
    }

    /// How a title says that the failure needs it, unless it is said with the data or the modes.
    pub fn phrase(self) -> Option<String> {
        Some(match self {
            Self::Texture(format @ 1..=4) => format!("for a texture of {format} components"),
            Self::Texture(format) => format!("for internal format {}", bare(format)),
            Self::Target(target) => format!("for {}", bare(target)),
            Self::Primitive(mode) => format!("for {}", primitive(mode)),
            Self::After("glRect") => "after a polygon".into(),
            Self::After("glBindFramebuffer") => "after a change of framebuffer".into(),
            Self::After(family) => format!("after {family}"),
            Self::Given(circumstance) => CIRCUMSTANCES[circumstance as usize].2.into(),
            _ => return None,
        })
    }

    /// What a title calls the state, if the ingredient is some.
    pub fn setting(self) -> Option<String> {
        Some(match self {
            Self::Mode(value) | Self::Enabled(value) => bare(value),
            Self::State("glPixelZoom") => "the zoom".into(),
            Self::State("glColorMask") => "the colour mask".into(),
            Self::State("glColor") => "the current colour".into(),
            Self::State("glUseProgram") => "a fragment shader".into(),
            Self::State(family) => family.into(),
            _ => return None,
        })
    }

    pub fn is_transfer_mode(self) -> bool {
        matches!(self, Self::Mode(pname) if modes::stage(pname).is_some())
    }

    pub fn pixel_type(self) -> Option<u32> {
        if let Self::Type(ty) = self { Some(ty) } else { None }
    }

    /// Whether few programs have it.
    pub fn is_rare(self) -> bool {
        match self {
            Self::Given(circumstance) => CIRCUMSTANCES[circumstance as usize].1,
            Self::Type(ty) => {
                [gl::BYTE, gl::SHORT, gl::INT, gl::UNSIGNED_INT, gl::BITMAP].contains(&ty)
            }
            Self::Mode(pname) => [gl::UNPACK_SWAP_BYTES, gl::PACK_SWAP_BYTES].contains(&pname),
            Self::Seen(_) => true,
            _ => false,
        }
    }
}

fn primitive(mode: u32) -> &'static str {
    const NAMES: [&str; 10] = [
        "points",
        "lines",
        "line loops",
        "line strips",
        "triangles",
        "triangle strips",
        "triangle fans",
        "quads",
        "quad strips",
        "polygons",
    ];
    NAMES.get(mode as usize).unwrap_or(&"other primitives")
}
