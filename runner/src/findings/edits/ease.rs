//! Takes one ingredient away from the marked call.

use super::channels::rechanneled;
use super::draft::{Draft, Item, with};
use super::encodings::{as_colors, reencoded, retextured, tightened};
use super::probes::anchored;
use super::smaller::cropped;
use super::structures::{unbuffered, unlisted, with_roomy_buffers};
use super::variants::in_two_dimensions;
use crate::findings::calls::functions::{self, argument, family};
use crate::findings::calls::modes;
use crate::findings::ingredients::ingredient::{Circumstance, Ingredient};
use pixelproof_oracle::internal::{Arg, Window};
use pixelproof_oracle::{Call, Call::*, Data, Element, FRAMEBUFFER_SIZE, gl};

/// The draft without the ingredient, if there is a way. Where the marked call is to stay `illegal`,
/// no buffer is made to fit it.
pub(crate) fn eased(draft: &Draft, ingredient: Ingredient, is_illegal: bool) -> Option<Draft> {
    use Ingredient::*;
    let (call, mark) = (&draft.items.get(draft.mark())?.call, draft.mark());
    let roomy = || if is_illegal { draft.clone() } else { with_roomy_buffers(draft) };
    let usual = || functions::group(call).map(functions::ordinary);
    Some(match ingredient {
        Topic(_) | Seen(_) => return None,
        Data(_) => as_colors(&roomy())?,
        Format(_) => reencoded(&roomy(), usual()?.0, argument(call, "ty")?)?,
        Type(_) => reencoded(&roomy(), argument(call, "format")?, usual()?.1[0])?,
        Texture(format) if gl::describe(format).contains("DEPTH") => {
            retextured(draft, gl::DEPTH_COMPONENT)
        }
        Texture(_) => retextured(draft, gl::RGBA8),
        Target(target) => retargeted(draft, target),
        Primitive(_) => {
            let rectangle = Rectf { x1: -0.75, y1: -0.75, x2: 0.5, y2: 0.5 };
            let is_part = |call: &Call| matches!(family(call.name()), "glBegin" | "glVertex");
            watching_all(&draft.replaced(&rectangle).dropping(is_part))
        }
        Mode(pname) => draft.dropping(|call| modes::setting(call).is_some_and(|it| it.0 == pname)),
        Enabled(enabled) => draft.dropping(|call| *call == Enable { cap: enabled }),
        State(setter) => draft.dropping(|call| family(call.name()) == setter),
        After(action) => draft.without(|at, item| {
            let family = family(item.call.name());
            at < mark && (family == action || action == "glRect" && family == "glBegin")
        }),
        Channel(channel) => rechanneled(draft, channel, 0),
        Given(circumstance) => return without_circumstance(draft, circumstance),
    })
}

fn without_circumstance(draft: &Draft, circumstance: Circumstance) -> Option<Draft> {
    use Circumstance::*;
    let (call, mark, window) = (&draft.marked().call, draft.mark(), draft.window);
    let values = |change: fn(u32, f64) -> f64| {
        draft.mapped(|item| {
            let (pname, value) = modes::setting(&item.call)?;
            with(&item.call, "param", change(pname, value))
        })
    };
    let zooms = |change: fn(f32) -> f32| {
        watching_all(&draft.mapped(|item| match item.call {
            PixelZoom { x, y } => Some(PixelZoom { x: change(x), y: change(y) }),
            _ => None,
        }))
    };
    let sizes = |change: fn(f64) -> f64| {
        let change = |call: Call, name| {
            call.number(name).and_then(|size| with(&call, name, change(size))).unwrap_or(call)
        };
        draft.replaced(
            &["width", "height", "depth", "buf_size"].into_iter().fold(call.clone(), change),
        )
    };
    Some(match circumstance {
        AnyTransfer | IndexMode | Illegal => return None,
        Moving => draft.replaced(&with(&with(call, "xmove", 0)?, "ymove", 0)?),
        Onward => anchored(draft),
        Circumstance::Window => {
            let (width, height) = (FRAMEBUFFER_SIZE, FRAMEBUFFER_SIZE);
            let window = pixelproof_oracle::internal::Window { width, height, ..window };
            let draft = draft.mapped(|item| cropped(item, FRAMEBUFFER_SIZE as usize));
            watching_all(&Draft { window, ..draft.dropping(|it| matches!(it, Viewport { .. })) })
        }
        Samples => Draft { window: without_samples(window), ..draft.clone() },
        Large => draft.mapped(|item| cropped(item, FRAMEBUFFER_SIZE as usize / 2)),
        Padding => tightened(draft),
        WithinByte => values(|pname, value| match pname {
            gl::UNPACK_SKIP_PIXELS | gl::PACK_SKIP_PIXELS => (value / 8.0).ceil() * 8.0,
            _ => value,
        }),
        Huge if call.number("map").is_some() => draft.replaced(&with(call, "size", 32)?),
        Barely => draft.mapped(|Item { call, .. }| {
            let param = if matches!(call, BufferData { .. }) { "size" } else { "buf_size" };
            with(call, param, (call.number(param)? / 2.0).floor())
        }),
        Huge => values(
            |pname, value| if value.abs() > 1e4 { modes::typical(pname) * 4.0 } else { value },
        ),
        Fraction => {
            values(|pname, value| if modes::is_float(pname) { value } else { value.ceil() })
        }
        RightShift => {
            values(|pname, value| if pname == gl::INDEX_SHIFT { value.abs() } else { value })
        }
        LongShift => values(|pname, value| match pname {
            gl::INDEX_SHIFT if value != 0.0 => value.signum(),
            _ => value,
        }),
        Mirror => zooms(f32::abs),
        PartZoom => zooms(|it| if it.fract() == 0.0 { it } else { 2.0 * it.signum() }),
        BetweenPixels | Clipped => placed_plainly(draft, circumstance == Clipped),
        Negative if call.number("level").is_some_and(|level| level < 0.0) => {
            draft.replaced(&with(call, "level", 0)?)
        }
        Negative => sizes(|size| if size < 0.0 { 1.0 } else { size }),
        Empty => sizes(|size| if size == 0.0 { 1.0 } else { size }),
        Zeros => draft.mapped(|item| {
            let pattern =
                Data::new(Element::Ubyte, (0..128_u32).map(|at| (at * at * 7 + at + 3) % 256));
            let stipple = Some(&item.call).filter(|call| matches!(call, PolygonStipple { .. }))?;
            stipple.with("mask", Arg::Source(pattern.into()))
        }),
        Level => draft.mapped(|item| with(&item.call, "level", 0)),
        Border => draft.mapped(|item| with(&item.call, "border", 0)),
        Repeated => draft.without(|at, item| at < mark && item.call == *call),
        Buffer => unbuffered(draft),
        List => unlisted(draft),
        Stack => draft.dropping(|it| ["glPush", "glPop"].iter().any(|s| it.name().starts_with(s))),
        InPrimitive => draft.dropping(|it| matches!(it, Begin { .. } | End {})),
        Fbo => draft.dropping(|it| matches!(it, BindFramebuffer { .. })),
    })
}

fn without_samples(window: Window) -> Window {
    Window { samples: 0, ..window }
}

/// With a two-dimensional texture in place of one of another target.
fn retargeted(draft: &Draft, target: u32) -> Draft {
    let is_texture = |it: &u32| *it == target || gl::describe(*it).contains("TEXTURE_CUBE");
    draft.mapped(|Item { call, .. }| {
        argument(call, "target").filter(is_texture)?;
        let flat = in_two_dimensions(call);
        with(flat.as_ref().unwrap_or(call), "target", gl::TEXTURE_2D)
    })
}

/// With the marked call's image inside the framebuffer, at a pixel's corner.
fn placed_plainly(draft: &Draft, moves_source: bool) -> Draft {
    let call = &draft.marked().call;
    // As little as will do, so that it still covers what was drawn for it.
    let inward = |call: Call, (start, size, room): (&str, &str, i32)| {
        let last = (f64::from(room) - call.number(size).unwrap_or(1.0)).max(0.0);
        with(&call, start, call.number(start)?.clamp(0.0, last))
    };
    let axes = [("x", "width", draft.window.width), ("y", "height", draft.window.height)];
    let inside = axes.into_iter().try_fold(call.clone(), inward).filter(|_| moves_source);
    let draft = draft.replaced(inside.as_ref().unwrap_or(call));
    if !functions::uses_raster(call) {
        return draft;
    }
    let mark = draft.mark();
    watching_all(&draft.inserting(mark, [RasterPos2f { x: -0.25, y: -0.25 }]))
}

/// With the whole window read at the end, since the marked call now draws elsewhere.
pub(super) fn watching_all(draft: &Draft) -> Draft {
    let mut draft = draft.clone();
    let (width, height) = (draft.window.width, draft.window.height);
    if let Some(Item {
        call: ReadPixels { x, y, width: w, height: h, .. }, is_marked: false, ..
    }) = draft.items.last_mut()
    {
        (*x, *y, *w, *h) = (0, 0, width, height);
    }
    draft
}
