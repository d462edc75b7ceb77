//! The path of a fragment, in order: shading, the tests, and the writes (15, 16, 17.3).

use crate::fragment::color_math::Channel;
use crate::fragment::comparisons::{StencilTest, compare_values};
use crate::fragment::fog::{apply_fog, fog_factor};
use crate::fragment::texturing::{Sample, apply_texture, enabled_shape};
use crate::fragment::writing::Writer;
use crate::images::image::{Image, Reads};
use crate::images::pixel::Pixel;
use crate::numbers::arithmetic::Choices;
use crate::numbers::implementation::Implementation;
use crate::numbers::trace::Trace;
use crate::numbers::value::Value;
use crate::raster::fragments::{Fate, Fragments};
use crate::state::framebuffers::{Plane, Surface};
use crate::state::rendering::Render;
use crate::vocabulary::format::Group;
use crate::vocabulary::gl;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;

/// Fragments with their associated data. Each image has the size of their region, or is uniform.
pub(crate) struct Incoming {
    pub fragments: Fragments,
    pub colors: Image,
    /// Needed only where the depth test is on.
    pub depths: Option<Image>,
    /// What the enabled texture gives them.
    pub sample: Option<Sample>,
    /// From the eye, for fog: the least and the greatest.
    pub distance: [f64; 2],
}

/// Notes the rules of the operations that are on, whether or not they apply.
pub(crate) fn with_operations(render: &Render, mut trace: Trace) -> Trace {
    let on = |name: u32| render.enabled.has(name);
    trace.note_if(enabled_shape(render).is_some(), Rule::FragmentTexture);
    trace.note_if(on(gl::FOG), Rule::FragmentFog);
    trace.note_if(render.has_program, Rule::FragmentShader);
    trace.note_if(on(gl::ALPHA_TEST), Rule::FragmentAlpha);
    trace.note_if(on(gl::STENCIL_TEST), Rule::FragmentStencil);
    trace.note_if(on(gl::BLEND), Rule::FragmentBlend);
    trace.note_if(on(gl::COLOR_LOGIC_OP) || on(gl::INDEX_LOGIC_OP), Rule::FragmentLogic);
    trace
}

/// The clamp of final conversion (18.1.1).
pub(crate) fn final_conversion(mut image: Image, here: Trace) -> Image {
    if matches!(image.group, Group::Color | Group::Depth) {
        for pixel in &mut image.palette {
            if pixel.components.iter().any(|value| value.leaves(0.0, 1.0)) {
                pixel.trace = pixel.trace.and(here.with(Rule::TransferClamp));
            }
            pixel.components.iter_mut().for_each(|value| *value = value.clamp(0.0, 1.0));
        }
    }
    image
}

/// Takes fragments, which have passed the scissor test, into the colour `planes` of a surface.
pub(crate) fn draw_fragments(
    driver: Implementation,
    render: &Render,
    incoming: Incoming,
    surface: &mut Surface,
    planes: &[Plane],
) -> Result<(), Refusal> {
    let Incoming { mut fragments, mut colors, depths, sample, distance } = incoming;
    if fragments.fates.is_empty() {
        return Ok(());
    }
    if colors.group == Group::Color {
        let channels = Channel::all(driver.choices, surface.bits);
        shade(driver.choices, channels, render, sample, distance, &mut colors);
        if render.enabled.has(gl::ALPHA_TEST) {
            let reference = channels[3].constant(render.color.alpha_reference);
            let outcome = |pixel: &Pixel| {
                compare_values(
                    render.color.alpha_func,
                    &channels[3].held(&pixel.components[3]),
                    &reference,
                )
            };
            let outcomes: Vec<Fate> = colors.palette.iter().map(outcome).collect();
            fragments.test(|at, _, _| outcomes[colors.nth(at).entries()[3]]);
        }
    }
    let writer = Writer::for_fragments(driver, render, surface);
    let mut near = fragments.clone();
    if let Some(depths) = depths.as_ref().filter(|_| render.depth.func != gl::ALWAYS) {
        let stored =
            |pixel: &Pixel| driver.choices.stored(&pixel.components[0], surface.bits.depth);
        let (new, old): (Vec<Value>, _) =
            (depths.palette.iter().map(stored).collect(), surface.plane(Plane::Depth));
        near.fates
            .iter_mut()
            .filter(|fate| **fate != Fate::Absent)
            .for_each(|fate| *fate = Fate::Lands);
        near.test(|at, x, y| {
            compare_values(
                render.depth.func,
                &new[depths.nth(at).entries()[0]],
                old.scalar(old.cell(x, y)),
            )
        });
    } else {
        near.fates.fill(Fate::Lands);
    }
    if render.enabled.has(gl::STENCIL_TEST) && surface.has(Plane::Stencil) {
        let test = StencilTest::new(render.stencil, surface.bits.stencil);
        stencil(test, writer, &mut fragments, &near, surface.plane_mut(Plane::Stencil))?;
    }
    fragments.fates.iter_mut().zip(near.fates).for_each(|(fate, near)| *fate = fate.and(near));
    if let Some(depths) = &depths {
        writer.write(surface.plane_mut(Plane::Depth), &fragments, depths)?;
    }
    planes.iter().try_for_each(|plane| writer.write(surface.plane_mut(*plane), &fragments, &colors))
}

/// The shader, or else texturing and fog.
fn shade(
    choices: Choices,
    channels: [Channel; 4],
    render: &Render,
    sample: Option<Sample>,
    distance: [f64; 2],
    colors: &mut Image,
) {
    let factor = render.enabled.has(gl::FOG).then(|| fog_factor(choices, &render.fog, distance));
    for pixel in &mut colors.palette {
        if render.has_program {
            *pixel = pixel.map(|_, value| choices.float(&value.computed()));
            continue;
        }
        if let Some(sample) = &sample {
            *pixel = apply_texture(channels, render.environment, sample, pixel);
        }
        if let Some(factor) = &factor {
            *pixel = apply_fog(channels, &render.fog, factor, pixel);
        }
    }
}

/// Tests the fragments and updates the buffer. `near` has the outcomes of the depth test.
fn stencil(
    test: StencilTest,
    writer: Writer,
    fragments: &mut Fragments,
    near: &Fragments,
    plane: &mut Image,
) -> Result<(), Refusal> {
    let arrivals = fragments.fates.clone();
    let outcomes: Vec<Fate> =
        plane.palette.iter().map(|pixel| test.outcome(&pixel.components[0])).collect();
    fragments.test(|_, x, y| outcomes[plane.cell(x, y).entries()[0]]);
    let nothing = Image::uniform(Group::Stencil, (1, 1), Pixel::unspecified(Trace::at(0)));
    let case = |at: usize| {
        (arrivals[at] != Fate::Absent).then(|| ((arrivals[at], near.fates[at]), Reads::Both))
    };
    plane.merge(fragments.region, &nothing, case, |_, old, (arrival, depth)| {
        writer.resolved(Pixel::scalar(test.updated(&old.components[0], arrival, depth), old.trace))
    })
}
