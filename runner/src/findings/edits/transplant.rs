//! Has another family of functions do the marked call's work, to learn which share its fault.

use super::draft::{Draft, Item, with};
use super::variants::recast;
use crate::findings::calls::functions::{self, Role, family, role};
use crate::findings::calls::image::Shape;
use pixelproof_oracle::internal::Group;
use pixelproof_oracle::{Call, Call::*, Data, Element, Sink, Source, gl};

/// The draft with the marked call's image taken through the family `to`.
pub(crate) fn transplanted(draft: &Draft, to: &str) -> Option<Draft> {
    let (mark, marked) = (draft.mark(), draft.marked());
    let (call, is_reader) = (&marked.call, functions::packs(&marked.call));
    let has_image = |item: &&Item| {
        matches!(family(item.call.name()), "glDrawPixels" | "glTexImage")
            && matches!(item.call.source(), Some((_, Source::Client(_))))
    };
    let stand_in = Item::new(some_image(functions::group(call)?));
    let image = match functions::unpacks(call) {
        true => marked,
        false => draft.items[..mark].iter().rfind(has_image).unwrap_or(&stand_in),
    };
    let Shape { width, height, encoding } = Shape::of(&image.call)?;
    let (width, height, group) = (width as i32, height as i32, encoding.format.group);
    let given = |function| Some(Item { call: recast(&image.call, function)?, ..*image });
    let to_texture = || {
        let item = given("glTexImage2D")?;
        Some(Item { call: with(&with(&item.call, "target", gl::TEXTURE_2D)?, "level", 0)?, ..item })
    };
    // A copy's source lies away from where the script draws.
    let (x, y) = ((draft.window.width - width).max(0), (draft.window.height - height).max(0));
    let corner = |at: i32, size: i32| 2.0 * at as f32 / size as f32 - 1.0;
    let position =
        RasterPos2f { x: corner(x, draft.window.width), y: corner(y, draft.window.height) };
    let to_window = || {
        let home = Item::new(RasterPos2f { x: -1.0, y: -1.0 });
        Some(vec![Item::new(position.clone()), given("glDrawPixels")?, home])
    };
    let (format, ty) = match Shape::of(call).filter(|_| is_reader) {
        Some(shape) => (shape.encoding.format.gl, shape.encoding.ty.gl),
        None if is_reader => {
            (functions::argument(call, "format")?, functions::argument(call, "ty")?)
        }
        None => (functions::ordinary(group).0, functions::ordinary(group).1[0]),
    };
    let pixels = call.sink().map_or(Sink::FRESH, |(_, sink)| sink);
    let buffer = match group {
        Group::Depth => gl::DEPTH,
        Group::Stencil => gl::STENCIL,
        _ => gl::COLOR,
    };
    let copy = CopyPixels { x, y, width, height, buffer };
    let (mut before, work) = match to {
        "glDrawPixels" => (Vec::new(), given("glDrawPixels")?),
        "glTexImage" => (Vec::new(), to_texture()?),
        "glCopyPixels" => (to_window()?, Item::new(copy)),
        "glCopyTexImage" => (to_window()?, Item::new(recast(&copy, "glCopyTexImage2D")?)),
        "glReadPixels" => {
            (to_window()?, Item::new(ReadPixels { x, y, width, height, format, ty, pixels }))
        }
        "glGetTexImage" => {
            let read = GetTexImage { target: gl::TEXTURE_2D, level: 0, format, ty, pixels };
            (vec![to_texture()?], Item::new(read))
        }
        _ => return None,
    };
    if group == Group::Depth {
        let depth = [Enable { cap: gl::DEPTH_TEST }, DepthFunc { func: gl::ALWAYS }];
        before.splice(0..0, depth.map(Item::new));
    }
    before.iter_mut().for_each(|item| item.is_marked = false);
    let is_framebuffer = |item: &&Item| matches!(item.call, BindFramebuffer { .. });
    let framebuffer = draft.items[..mark].iter().rfind(is_framebuffer).cloned();
    let is_kept = |item: &&Item| !has_image(item) && !functions::only_observes(&item.call);
    let is_frame = |item: &&Item| role(&item.call) == Role::Structure;
    let items = (framebuffer.into_iter().chain(before))
        .chain(draft.items[..mark].iter().filter(is_kept).cloned())
        .chain([Item { is_marked: true, ..work }])
        .chain(draft.items[mark + 1..].iter().filter(is_frame).cloned());
    Some(Draft { is_open: true, ..draft.having(items.collect()) })
}

/// For a call that reads what the framebuffer starts with.
fn some_image(group: Group) -> Call {
    let (format, ty) = (functions::ordinary(group).0, gl::UNSIGNED_BYTE);
    let levels = (0..32_u32).map(|at| if at % 5 == 0 { 255 } else { at * 83 % 256 });
    DrawPixels { width: 4, height: 2, format, ty, pixels: Data::new(Element::Ubyte, levels).into() }
}
