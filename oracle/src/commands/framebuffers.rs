//! Binding framebuffers (9.2), selecting their buffers (17.4.1, 18.2.1), clearing (17.4.3) and swapping.

use crate::commands::answer::Answer;
use crate::commands::canvas::{Canvas, check_complete};
use crate::commands::scope::{Scope, check_enum};
use crate::fragment::writing::Writer;
use crate::images::image::Image;
use crate::images::pixel::Pixel;
use crate::numbers::trace::Trace;
use crate::numbers::value::Value;
use crate::raster::fragments::{Fate, Fragments};
use crate::state::errors::Step;
use crate::state::framebuffers::{
    FRAMEBUFFERS, Framebuffers, Plane, Surface, holds_textures, selected_planes,
};
use crate::state::texture_objects::{ImageKey, Shape, Textures};
use crate::vocabulary::feature::Feature;
use crate::vocabulary::gl;
use crate::vocabulary::other_depths::{OTHER_DEPTHS, other_depths_position};
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;

/// Whether a target names the draw framebuffer, and whether the read one.
fn bindings(scope: &Scope, target: u32) -> Result<[bool; 2], Refusal> {
    match target {
        gl::FRAMEBUFFER => Ok([true; 2]),
        gl::DRAW_FRAMEBUFFER | gl::READ_FRAMEBUFFER => {
            scope.require(Feature::SplitFramebuffers, target)?;
            Ok([target == gl::DRAW_FRAMEBUFFER, target == gl::READ_FRAMEBUFFER])
        }
        _ => Err(Refusal::unmodelled_enum(target, "a framebuffer target")),
    }
}

/// The framebuffer object, made for textures, that a target names.
fn texture_holder(
    scope: &Scope,
    framebuffers: &Framebuffers,
    target: u32,
) -> Result<usize, Refusal> {
    let at = if bindings(scope, target)?[0] { framebuffers.draw } else { framebuffers.read };
    Some(at).filter(|at| holds_textures(*at)).ok_or_else(|| {
        Refusal::unmodelled("attaching a texture to a framebuffer other than 2 and 3")
    })
}

pub(crate) fn bind(scope: &Scope, framebuffers: &mut Framebuffers, target: u32, name: u32) -> Step {
    let ([draws, reads], at) = (bindings(scope, target)?, name as usize);
    // The runner makes framebuffers 2 to 6 at their first use, which it cannot do inside a primitive.
    if at >= FRAMEBUFFERS
        || at > 0 && framebuffers.surfaces.len() == 1
        || at > 1 && scope.is_in_primitive
    {
        return Err(
            Refusal::unmodelled("a framebuffer other than 0 and, in RGBA mode, 1 to 6").into()
        );
    }
    if let Some(position) = other_depths_position(name) {
        let bits = scope.profile.other_depths[position].ok_or_else(|| {
            let formats = OTHER_DEPTHS[position].iter().map(|(_, format)| gl::describe(*format));
            let formats = formats.collect::<Vec<_>>().join(", ");
            Refusal::Lacking(format!("the driver has no framebuffer object of {formats}"))
        })?;
        framebuffers.others.entry(at).or_insert_with(|| Surface::undefined(bits));
    }
    scope.checks().finish()?;
    framebuffers.draw = if draws { at } else { framebuffers.draw };
    framebuffers.read = if reads { at } else { framebuffers.read };
    Ok(())
}

/// glFramebufferTexture2D, with its arguments but the level in order.
pub(crate) fn attach(
    scope: &Scope,
    framebuffers: &mut Framebuffers,
    textures: &Textures,
    arguments: [u32; 4],
    level: i32,
) -> Step {
    let [target, attachment, image_target, name] = arguments;
    let at = texture_holder(scope, framebuffers, target)?;
    if attachment != gl::COLOR_ATTACHMENT0 && attachment != gl::DEPTH_ATTACHMENT {
        return Err(Refusal::unmodelled_enum(attachment, "an attachment point").into());
    }
    let fits = |shape: &Shape| {
        let last = if *shape == Shape::Rectangle {
            0
        } else {
            shape.longest_side(&scope.profile).ilog2() as i32
        };
        shape.dimensions() == 2
            && shape.image_targets().contains(&image_target)
            && (0..=last).contains(&level)
    };
    let key = textures.names.get(&name).copied().filter(fits).map(|shape| ImageKey {
        shape,
        name,
        target: image_target,
        level,
    });
    if key.is_none() && (name, image_target, level) != (0, gl::TEXTURE_2D, 0) {
        return Err(
            Refusal::unmodelled("attaching what is no image of a two-dimensional texture").into()
        );
    }
    let points = match attachment {
        gl::DEPTH_ATTACHMENT => &mut framebuffers.depth_attachments,
        _ => &mut framebuffers.attachments,
    };
    scope.checks().finish().map(|()| points[at] = key)
}

pub(crate) fn status(
    scope: &Scope,
    framebuffers: &Framebuffers,
    textures: &Textures,
    target: u32,
) -> Step<Answer> {
    let at = if bindings(scope, target)?[0] { framebuffers.draw } else { framebuffers.read };
    framebuffers.surface(at, textures)?;
    scope.checks().finish()?;
    let mut value = Value::exact(gl::FRAMEBUFFER_COMPLETE.into());
    // The formats that must be supported together came with OpenGL 3.0 (9.4.3).
    if framebuffers.depth_attachments[at].is_some() && scope.profile.version < (3, 0) {
        value = value.or(&Value::exact(gl::FRAMEBUFFER_UNSUPPORTED.into()));
    }
    Ok(Answer::Returned { value, trace: scope.here.with(Rule::TextureAttached), is_error: false })
}

/// The name of the buffer that a framebuffer starts with.
pub(crate) fn initial_buffer(scope: &Scope, at: usize) -> u32 {
    match at {
        0 if scope.window.is_double_buffered => gl::BACK,
        0 => scope.profile.window_buffer,
        _ => gl::COLOR_ATTACHMENT0,
    }
}

/// Checks the argument of glDrawBuffer or glReadBuffer for one framebuffer.
fn check_buffer(scope: &Scope, at: usize, buffer: u32) -> Step {
    let of_window =
        [gl::BACK, gl::BACK_LEFT, gl::FRONT, gl::FRONT_LEFT, gl::LEFT, gl::FRONT_AND_BACK];
    let mut checks = scope.checks();
    check_enum(
        buffer,
        &[&of_window[..], &[gl::NONE, gl::COLOR_ATTACHMENT0]].concat(),
        "a colour buffer",
        &mut checks,
    )?;
    if buffer == gl::COLOR_ATTACHMENT0 {
        scope.require(Feature::Framebuffers, buffer)?;
    }
    let has_it = match (at, of_window.contains(&buffer)) {
        (0, true) if selected_planes(Some(buffer)).contains(&Plane::Front) => {
            scope.window.is_double_buffered
        }
        (0, true) => initial_buffer(scope, 0) == gl::BACK,
        _ => initial_buffer(scope, at) != gl::NONE,
    };
    if !has_it {
        return Err(
            Refusal::Lacking(format!("the window has no buffer {}", gl::describe(buffer))).into()
        );
    }
    let is_foreign =
        if at == 0 { buffer == gl::COLOR_ATTACHMENT0 } else { of_window.contains(&buffer) };
    checks.require(!is_foreign, gl::INVALID_OPERATION, Rule::ColorBufferErrors);
    // Only the latest text is at hand to say that it is no bad enum.
    checks.require(
        !is_foreign || scope.profile.version >= (4, 5),
        gl::INVALID_ENUM,
        Rule::ColorBufferErrors,
    );
    checks.finish()
}

pub(crate) fn draw_buffer(scope: &Scope, framebuffers: &mut Framebuffers, buffer: u32) -> Step {
    let at = framebuffers.draw;
    check_buffer(scope, at, buffer).map(|()| framebuffers.selections[at].draw = Some(buffer))
}

pub(crate) fn read_buffer(scope: &Scope, framebuffers: &mut Framebuffers, buffer: u32) -> Step {
    let at = framebuffers.read;
    // EXT_framebuffer_object allows NONE on an object before that (4.3.2).
    if buffer == gl::NONE && at == 0 || buffer == gl::FRONT_AND_BACK {
        scope.profile.since((3, 0), "reading from GL_NONE or GL_FRONT_AND_BACK")?;
    }
    check_buffer(scope, at, buffer).map(|()| framebuffers.selections[at].read = Some(buffer))
}

/// The window systems leave the back buffer undefined, and EGL the depth and stencil buffers too.
pub(crate) fn swap(scope: &Scope, window: &mut Surface) -> Step {
    if scope.is_in_primitive {
        return Err(Refusal::Unsafe("a swap between glBegin and glEnd".into()).into());
    }
    let trace = scope.here.with(Rule::SwapBuffers);
    if window.has(Plane::Front) {
        *window.plane_mut(Plane::Front) = window.plane(Plane::Color).clone().traced(trace);
    }
    for plane in [Plane::Color, Plane::Depth, Plane::Stencil] {
        let image = window.plane_mut(plane);
        *image = Image::uniform(image.group, image.size(), Pixel::unspecified(scope.here));
    }
    window.placement.get_or_insert(Trace::at(scope.here.call));
    Ok(())
}

/// What comes of a call that needs a complete framebuffer, but none of its buffers (9.4.4).
pub(crate) fn refuse_incomplete(scope: &Scope) -> Step {
    let mut checks = scope.checks();
    check_complete(false, false, &mut checks);
    checks.finish()
}

pub(crate) fn clear(canvas: Canvas, mask: u32) -> Step {
    let (scope, render) = (canvas.scope, canvas.render);
    let (mut checks, bounds) = (scope.checks(), canvas.area()?.bounds);
    let known =
        gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT | gl::ACCUM_BUFFER_BIT;
    checks.require(mask & !known == 0, gl::INVALID_VALUE, Rule::ArgumentErrors);
    checks.finish()?;
    let trace = render.unstippled(scope.here).with(Rule::FramebufferClear);
    let color = render.color.clear.pixel(scope.window.visual, trace);
    let colors =
        canvas.color_planes().iter().map(|plane| (gl::COLOR_BUFFER_BIT, *plane, color.clone()));
    let clears = colors.chain([
        (gl::DEPTH_BUFFER_BIT, Plane::Depth, Pixel::scalar(render.depth.clear.clone(), trace)),
        (
            gl::STENCIL_BUFFER_BIT,
            Plane::Stencil,
            Pixel::scalar(Value::exact(render.stencil.clear.into()), trace),
        ),
    ]);
    let placement = canvas.placement(scope.here);
    Ok(canvas.framebuffers.change(canvas.textures, |surface| {
        let is_whole = bounds == surface.bounds();
        if !is_whole || placement.rules.contains(Rule::DrawBuffer) {
            surface.note_placement(placement);
        }
        surface.placement.get_or_insert(Trace::at(scope.here.call));
        let writer = Writer::plain(scope.driver, render, surface);
        for (bit, plane, pixel) in clears {
            if mask & bit == 0 || !surface.has(plane) {
                continue;
            }
            let image = surface.plane_mut(plane);
            if is_whole && !render.has_write_mask() {
                // A palette that kept the old pixels would slow every later read.
                *image = Image::uniform(
                    image.group,
                    image.size(),
                    writer.written(image.group, &pixel, &pixel),
                );
            } else {
                let source = Image::uniform(image.group, (1, 1), pixel);
                writer.write(image, &Fragments::new(bounds, |_, _| Fate::Lands), &source)?;
            }
        }
        Ok(())
    })?)
}
