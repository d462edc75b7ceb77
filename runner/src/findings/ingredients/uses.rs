//! The ingredients of each call of a script.

use super::ingredient::{Circumstance::*, Ingredient, Ingredient::*};
use super::state::{Followed, HUGE, is_reset, oddities};
use crate::findings::calls::functions::{self, Role, argument, family, role};
use crate::findings::calls::image::Shape;
use crate::findings::calls::modes::{self, PACK, UNPACK};
use pixelproof_oracle::internal::{self, Group};
use pixelproof_oracle::{Call, Call::*, FRAMEBUFFER_SIZE, Visual, gl};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

pub(crate) type Ingredients = BTreeSet<Ingredient>;

/// How far back a call is looked for, to tell that it is repeated.
const REMEMBERED: usize = 64;

/// One call, with its ingredients.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Use {
    pub at: usize,
    pub function: &'static str,
    pub family: &'static str,
    pub ingredients: Ingredients,
}

/// Whether the call only sets state back to its initial value.
pub(crate) fn only_resets(call: &Call) -> bool {
    match (modes::setting(call), call) {
        (Some((pname, value)), _) => value == modes::initial(pname),
        (_, Disable { .. } | BindBuffer { buffer: 0, .. }) => true,
        _ => is_reset(call),
    }
}

/// The uses of the calls that `is_wanted` picks by position.
pub(crate) fn uses(
    window: internal::Window,
    calls: &[Call],
    is_wanted: impl Fn(usize) -> bool,
) -> Vec<Use> {
    let (mut state, mut found, mut listed) = (Followed::default(), Vec::<Use>::new(), Vec::new());
    for (at, call) in calls.iter().enumerate() {
        if let CallList { .. } = call {
            for nth in &listed {
                let Use { at, family, ingredients, .. } = &mut found[*nth];
                let follows_another = ingredients.contains(&After(family));
                let is_padded = ingredients.contains(&Given(Padding));
                in_force(&state, &calls[*at], window, ingredients);
                // Its rows were found when it was compiled, and it does not come after itself.
                ingredients.retain(|it| is_padded || *it != Given(Padding));
                ingredients.retain(|it| follows_another || *it != After(family));
            }
        }
        if is_wanted(at) {
            let mut ingredients = of_arguments(call, &state);
            if role(call) == Role::Action {
                let is_repeated = calls[at.saturating_sub(REMEMBERED)..at].contains(call);
                ingredients.extend(is_repeated.then_some(Given(Repeated)));
                ingredients.extend(is_drawn_onward(&calls[at..]).then_some(Given(Onward)));
                in_force(&state, call, window, &mut ingredients);
                let is_listed = state.is_listing && !call.is_immediate();
                listed.extend(is_listed.then_some(found.len()));
            }
            let function = call.name();
            found.push(Use { at, function, family: family(function), ingredients });
        }
        state.follow(call, window);
    }
    found
}

/// Whether the first call draws an image, and a later one draws at the position that it leaves.
fn is_drawn_onward(calls: &[Call]) -> bool {
    let bears = |call: &&Call| functions::uses_raster(call) || functions::moves_raster(call);
    matches!(calls[0], DrawPixels { .. } | CopyPixels { .. })
        && calls[1..].iter().take(REMEMBERED).find(bears).is_some_and(functions::uses_raster)
}

/// The raster position after each call, and the size of the framebuffer that it is in.
pub(crate) fn raster_positions<'a>(
    window: internal::Window,
    calls: impl Iterator<Item = &'a Call>,
) -> impl Iterator<Item = ([f64; 2], [f64; 2])> {
    let mut state = Followed::default();
    calls.map(move |call| {
        state.follow(call, window);
        (state.raster, state.surface(window))
    })
}

fn of_arguments(call: &Call, state: &Followed) -> Ingredients {
    let mut has = Ingredients::new();
    let topic = ["map", "pname", "cap"].into_iter().find_map(|name| argument(call, name));
    has.extend(topic.filter(|topic| gl::name(*topic).is_some()).map(Topic));
    let value = modes::setting(call).or(topic.and_then(|it| Some((it, *state.modes.get(&it)?))));
    has.extend(value.into_iter().flat_map(|(pname, value)| oddities(pname, value)));
    has.extend(state.is_listing.then_some(Given(List)));
    has.extend(functions::moves_raster(call).then_some(Given(Moving)));
    match (call, state.primitive) {
        (End {}, Some(mode)) => has.extend([Primitive(mode)]),
        (_, Some(_)) if !matches!(family(call.name()), "glVertex" | "glColor" | "glTexCoord") => {
            has.extend([Given(InPrimitive)])
        }
        _ => {}
    }
    if role(call) != Role::Action {
        return has;
    }

    if let Some(group) = functions::group(call) {
        let (format, types) = functions::ordinary(group);
        let ty = argument(call, "ty").and_then(internal::Type::from_gl);
        let is_implied = |it: &u32| *it == gl::RGB && ty.is_some_and(|ty| ty.widths().is_some());
        has.extend((group != Group::Color).then_some(Data(format)));
        has.extend(
            argument(call, "format").filter(|it| *it != format && !is_implied(it)).map(Format),
        );
        has.extend(ty.map(|ty| ty.gl).filter(|ty| !types.contains(ty)).map(Type));
    }
    let level = call.number("level");
    if level.is_some() {
        let texture = argument(call, "internal_format").or(state.texture);
        has.extend(
            texture.filter(|it| ![gl::RGBA8, gl::DEPTH_COMPONENT].contains(it)).map(Texture),
        );
        let is_implied = |it: &u32| {
            *it == gl::TEXTURE_2D || call.name().ends_with("1D") || call.name().ends_with("3D")
        };
        has.extend(argument(call, "target").filter(|it| !is_implied(it)).map(Target));
    }
    let [width, height, depth, count] =
        ["width", "height", "depth", "buf_size"].map(|name| call.number(name));
    let sizes = || [width, height, depth].into_iter().flatten();
    let circumstances = [
        (level > Some(0.0), Level),
        (["xoffset", "yoffset"].iter().any(|name| call.number(name) == Some(-1.0)), Border),
        (level.is_some() && call.number("border") == Some(1.0), Border),
        (sizes().chain(count).chain(level).any(|size| size < 0.0), Negative),
        (sizes().any(|size| size == 0.0), Empty),
        (call.number("map").and(call.number("size")) > Some(HUGE), Huge),
        (sizes().any(|size| size > FRAMEBUFFER_SIZE.into()), Large),
    ];
    has.extend(circumstances.into_iter().filter_map(|(holds, it)| holds.then_some(Given(it))));
    has
}

/// Adds the state under which an action runs.
fn in_force(state: &Followed, call: &Call, window: internal::Window, has: &mut Ingredients) {
    has.extend((window.visual == Visual::ColorIndex).then_some(Given(IndexMode)));
    if matches!(call, PopAttrib {} | PopClientAttrib {}) {
        has.extend(state.marks.iter().filter(|it| matches!(it, After(_))));
        return has.extend(&state.touched);
    }
    if has.contains(&Given(Repeated)) {
        // A mode that has been set back may be what the earlier call left behind.
        has.extend(state.touched.iter().filter(|it| matches!(it, Mode(_))));
    }
    let is_depth = functions::group(call) == Some(Group::Depth);
    // Depth is drawn only while the test is on.
    has.extend(state.marks.iter().filter(|it| !(is_depth && **it == Enabled(gl::DEPTH_TEST))));
    for (pname, value) in &state.modes {
        has.extend(oddities(*pname, *value).chain([Mode(*pname)]));
    }
    let (packs, unpacks) = (functions::packs(call), functions::unpacks(call));
    let (direction, target) =
        if packs { (PACK, gl::PIXEL_PACK_BUFFER) } else { (UNPACK, gl::PIXEL_UNPACK_BUFFER) };
    let (store, shape) = (state.store(direction), Shape::of_first_image(call));
    let has_bits = call.name().contains("Stipple")
        || shape.is_some_and(|shape| shape.encoding.ty == internal::Type::BITMAP);
    let zoom = state.zoom.unwrap_or([1.0; 2]);
    let is_zoomed = matches!(call, DrawPixels { .. } | CopyPixels { .. });
    let circumstances = [
        ((window.width, window.height) != (FRAMEBUFFER_SIZE, FRAMEBUFFER_SIZE), Window),
        (window.samples > 0, Samples),
        ((packs || unpacks) && state.has_buffer(target), Buffer),
        (shape.is_some_and(|shape| shape.is_padded(store)), Padding),
        (has_bits && store[4] % 8 != 0, WithinByte),
        (is_zoomed && zoom.iter().any(|factor| *factor < 0.0), Mirror),
        (is_zoomed && zoom.iter().any(|factor| factor.fract() != 0.0), PartZoom),
        (is_zoomed && state.raster.iter().any(|at| (at - at.round()).abs() > 0.01), BetweenPixels),
        (is_clipped(state, call, window, if is_zoomed { zoom } else { [1.0; 2] }), Clipped),
        (state.has_zero_stipple && family(call.name()) == "glRect", Zeros),
    ];
    has.extend(circumstances.into_iter().filter_map(|(holds, it)| holds.then_some(Given(it))));
}

/// Whether the call draws or reads past an edge of the framebuffer.
fn is_clipped(state: &Followed, call: &Call, window: internal::Window, zoom: [f64; 2]) -> bool {
    let Some(width) = call.number("width") else { return false };
    let (size, surface) = ([width, call.number("height").unwrap_or(1.0)], state.surface(window));
    let leaves = |start: [f64; 2], zoom: [f64; 2]| {
        (0..2).any(|axis| {
            let ends = [start[axis], start[axis] + size[axis].max(0.0) * zoom[axis]];
            ends.iter().any(|end| !(-0.01..surface[axis] + 0.01).contains(end))
        })
    };
    functions::uses_raster(call) && leaves(state.raster, zoom)
        || call.number("x").zip(call.number("y")).is_some_and(|(x, y)| leaves([x, y], [1.0; 2]))
}
