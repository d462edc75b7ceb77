//! The other forms of a function: for another type, another dimension, or part of an image.

use super::draft::{Draft, Item, with};
use crate::findings::calls::functions::{argument, family};
use crate::findings::calls::modes;
use pixelproof_oracle::internal::{Arg, PixelMap, Signature};
use pixelproof_oracle::{Call, Call::*, Data, Element, Source, gl};

/// A call of another function, with the arguments of the same names and plain ones for the rest.
pub(super) fn recast(call: &Call, function: &str) -> Option<Call> {
    let (signature, args) = (Signature::find(function)?, call.args());
    let is_depth = argument(call, "format") == Some(gl::DEPTH_COMPONENT)
        || argument(call, "buffer") == Some(gl::DEPTH);
    let argument = |(name, _): &(&str, _)| {
        let own = call.signature().params.iter().position(|(own, _)| own == name);
        own.map(|at| args[at].clone()).unwrap_or(Arg::Number(match *name {
            "height" | "alpha" => 1.0,
            "target" => gl::TEXTURE_2D.into(),
            "internal_format" if is_depth => gl::DEPTH_COMPONENT.into(),
            "internal_format" => gl::RGBA8.into(),
            "buffer" => gl::COLOR.into(),
            _ => 0.0,
        }))
    };
    signature.call(signature.params.iter().map(argument).collect())
}

/// A texture call of one or three dimensions as one of two. Its target stays.
pub(super) fn in_two_dimensions(call: &Call) -> Option<Call> {
    let stem = call.name().strip_suffix("1D").or(call.name().strip_suffix("3D"))?;
    recast(call, &format!("{stem}2D"))
}

/// The draft with each plainer form of the marked call's function, the plainest first.
pub(crate) fn plainer(draft: &Draft) -> Vec<Draft> {
    let call = &draft.marked().call;
    if !matches!(family(call.name()), "glTexImage" | "glCopyTexImage") {
        return plainer_calls(call).iter().map(|call| draft.replaced(call)).collect();
    }
    // The texture is then only a tool, and in another form it would not be the one that is applied.
    let is_applied =
        |item: &Item| matches!(item.call, Enable { cap } if gl::describe(cap).contains("TEXTURE"));
    if draft.items.iter().any(is_applied) {
        return Vec::new();
    }
    let flat = in_two_dimensions(call).map(|_| {
        draft.mapped(|Item { call, .. }| {
            argument(call, "target").filter(|it| [gl::TEXTURE_1D, gl::TEXTURE_3D].contains(it))?;
            with(in_two_dimensions(call).as_ref().unwrap_or(call), "target", gl::TEXTURE_2D)
        })
    });
    let whole = |draft: &Draft| {
        let call = &draft.marked().call;
        let whole = recast(call, &call.name().replace("Sub", "")).filter(|it| it != call)?;
        let earlier = draft.items[..draft.mark()].iter().rev();
        let format = earlier.filter_map(|item| argument(&item.call, "internal_format")).next();
        Some(draft.replaced(
            &with(&whole, "internal_format", format.unwrap_or(gl::RGBA8)).unwrap_or(whole),
        ))
    };
    [flat.as_ref().and_then(whole), whole(draft), flat].into_iter().flatten().collect()
}

fn plainer_calls(call: &Call) -> Vec<Call> {
    let names: &[&str] = match call {
        GetnPolygonStipple { .. } | GetnPolygonStippleARB { .. } => &["glGetPolygonStipple"],
        PixelMapuiv { .. } | PixelMapusv { .. } => return plainer_maps(call),
        GetPixelMapuiv { .. } => &["glGetPixelMapfv"],
        GetPixelMapusv { .. } => &["glGetPixelMapfv", "glGetPixelMapuiv"],
        _ if call.name().starts_with("glGetnPixelMap") => {
            let own = call.name();
            let floats = own.replace("uiv", "fv").replace("usv", "fv");
            let unsized_ = |name: &str| name.replace("Getn", "Get").replace("ARB", "");
            let names = [unsized_(&floats), unsized_(own), floats];
            return names
                .iter()
                .filter_map(|name| recast(call, name))
                .filter(|it| it != call)
                .collect();
        }
        GetIntegerv { .. } | GetBooleanv { .. } | GetDoublev { .. } => &["glGetFloatv"],
        PixelStoref { param, .. } if param.fract() == 0.0 => &["glPixelStorei"],
        PixelTransferi { .. } => &["glPixelTransferf"],
        Recti { .. } => &["glRectf"],
        Vertex2i { .. } => &["glVertex2f"],
        RasterPos2i { .. } => &["glRasterPos2f"],
        WindowPos2i { .. } => &["glWindowPos2f"],
        Color3f { .. } => &["glColor4f"],
        Color3ub { .. } | Color4ub { .. } => {
            let level = |name| call.number(name).map_or(1.0, |it| it as f32 / 255.0);
            let [red, green, blue, alpha] = ["red", "green", "blue", "alpha"].map(level);
            return vec![Color4f { red, green, blue, alpha }];
        }
        _ => &[],
    };
    let is_exact = |other: &Call| modes::setting(other) == modes::setting(call);
    names.iter().filter_map(|name| recast(call, name)).filter(is_exact).collect()
}

/// The same table as floats, and as uints.
fn plainer_maps(call: &Call) -> Vec<Call> {
    let is_color =
        argument(call, "map").and_then(PixelMap::from_gl).is_some_and(|it| !it.holds_indices());
    let one = |element: Element| element.range().filter(|_| is_color).map_or(1.0, |it| it.1);
    let convert = |(function, element): (&str, Element)| {
        let other = recast(call, function).filter(|other| other != call)?;
        let Some((name, Source::Client(data))) = call.source() else { return Some(other) };
        let values = data.values().map(|value| value * one(element) / one(data.element()));
        other.with(name, Arg::Source(Data::new(element, values).into()))
    };
    let forms = [("glPixelMapfv", Element::Float), ("glPixelMapuiv", Element::Uint)];
    forms.into_iter().filter_map(convert).collect()
}
