//! Colour tables (8.4.3.2), convolution filters (8.4.3.6) and their parameters.

use crate::commands::pixel_formats::check_encoding;
use crate::commands::scope::{Scope, check_enum};
use crate::images::image::Image;
use crate::numbers::arithmetic::Choices;
use crate::numbers::value::Value;
use crate::state::errors::{Checks, Step};
use crate::state::imaging::{COLOR_TABLES, Entries, FILTERS, ScaleAndBias};
use crate::state::lists::Fetched;
use crate::state::transfer_modes::PixelPath;
use crate::vocabulary::enums::names_no_state;
use crate::vocabulary::format::{Encoding, Format, Group};
use crate::vocabulary::gl;
use crate::vocabulary::internal_format::InternalFormat;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;

/// Every driver takes a colour table or a histogram this wide.
const LEAST_TABLE_WIDTH: i32 = 32;
/// Every driver takes a filter this wide and high.
const LEAST_FILTER_SIDE: i32 = 3;

/// The position of a target among those that a call takes.
pub(crate) fn check_target(target: u32, known: &[u32], checks: &mut Checks) -> Step<Option<usize>> {
    check_enum(target, known, "a target of the imaging subset", checks)?;
    Ok(known.iter().position(|name| *name == target))
}

pub(crate) fn check_table_width(width: i32, checks: &mut Checks) -> Step {
    if width > LEAST_TABLE_WIDTH {
        return Err(Refusal::unmodelled("a table of more than 32 entries").into());
    }
    checks.require(width >= 0 && width.count_ones() <= 1, gl::INVALID_VALUE, Rule::ImagingErrors);
    Ok(())
}

/// A fixed-point colour format. OpenGL 2.1 names no error for another.
pub(crate) fn check_internal_format(
    internal: u32,
    checks: &mut Checks,
) -> Step<Option<InternalFormat>> {
    let format = InternalFormat::from_gl(internal);
    if format.map_or(!names_no_state(internal), |format| format.is_float() || internal <= 4) {
        return Err(Refusal::unmodelled_enum(internal, "the internal format of a table").into());
    }
    let format = format.filter(|format| !format.is_depth());
    for code in [gl::INVALID_ENUM, gl::INVALID_VALUE] {
        checks.require(format.is_some(), code, Rule::ImagingErrors);
    }
    Ok(format)
}

/// An encoding of colours. OpenGL 2.1 names no error for another.
pub(crate) fn check_color_encoding(
    scope: &Scope,
    pair: (u32, u32),
    checks: &mut Checks,
) -> Step<Option<Encoding>> {
    let is_color = Format::from_gl(pair.0).is_none_or(|format| format.group == Group::Color);
    for code in [gl::INVALID_ENUM, gl::INVALID_OPERATION] {
        checks.require(is_color, code, Rule::ImagingErrors);
    }
    Ok(check_encoding(pair, &scope.profile, checks)?.filter(|_| is_color))
}

fn scaled_and_biased(choices: Choices, image: &Image, modes: ScaleAndBias) -> Image {
    let held = |given: f64| choices.float(&Value::exact(given));
    image.map(Group::Color, |pixel| {
        pixel.map(|at, value| {
            choices.add(&choices.multiply(value, &held(modes.scale[at])), &held(modes.bias[at]))
        })
    })
}

/// The driver chooses a table's resolution, and no least one is given. Any keeps 0 and 1.
fn table_entry(value: &Value) -> Value {
    let clamped = value.clamp(0.0, 1.0);
    match clamped.single() {
        Some(0.0 | 1.0) => clamped,
        _ => Value::between(0.0, 1.0, clamped.preferred),
    }
}

/// What glColorTable and glConvolutionFilter are given beside a target and a size.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a> {
    pub internal_format: u32,
    pub pair: (u32, u32),
    pub data: &'a Fetched,
}

pub(crate) struct TableCalls<'a> {
    pub scope: &'a Scope,
    pub path: &'a mut PixelPath,
}

impl TableCalls<'_> {
    /// Ends the checks, and gives the entries before their scale and bias.
    fn entries(&self, given: Given, mut checks: Checks) -> Step<Entries> {
        let format = check_internal_format(given.internal_format, &mut checks)?;
        check_color_encoding(self.scope, given.pair, &mut checks)?;
        let image = given.data.image(&mut checks);
        let (format, image) = checks.finish_with(format.zip(image))?;
        Ok(Entries { image: image.clone(), format })
    }

    pub fn color_table(self, target: u32, width: i32, given: Given) -> Step {
        let mut checks = self.scope.checks();
        let at = check_target(target, &COLOR_TABLES, &mut checks)?;
        check_table_width(width, &mut checks)?;
        self.path.imaging.get_or_insert_default();
        let Entries { image, format } = self.entries(given, checks)?;
        let at = checks.finish_with(at)?;

        let modes = self.path.transfer.imaging.get_or_insert_default().tables[at];
        let image = scaled_and_biased(self.scope.driver.choices, &image, modes)
            .map(Group::Color, |pixel| pixel.map(|_, value| table_entry(value)));
        self.path.imaging.get_or_insert_default().tables[at] =
            (width > 0).then_some(Entries { image, format });
        self.path.version += 1;
        Ok(())
    }

    /// `sides` has the width, and for a filter of two dimensions the height.
    pub fn filter(self, target: u32, sides: &[i32], given: Given) -> Step {
        if sides.iter().any(|side| *side > LEAST_FILTER_SIDE) {
            return Err(Refusal::unmodelled("a filter larger than 3 by 3").into());
        }
        let (mut checks, at) = (self.scope.sized_checks(sides), sides.len() - 1);
        let given_for = check_target(target, &FILTERS, &mut checks)?;
        checks.known(given_for.filter(|given_for| *given_for == at), Rule::ImagingErrors);
        self.path.imaging.get_or_insert_default();
        let Entries { image, format } = self.entries(given, checks)?;

        // Table 8.17 passes on what a filter lacks, and an empty one has no pixel to take it from.
        if sides.contains(&0) && format.base != gl::RGBA {
            return Err(Refusal::unmodelled("an empty filter that is not RGBA").into());
        }
        let modes = self.path.transfer.imaging.get_or_insert_default().filters[at].entries;
        let image = scaled_and_biased(self.scope.driver.choices, &image, modes);
        self.path.imaging.get_or_insert_default().filters[at] =
            (!sides.contains(&0)).then_some(Entries { image, format });
        self.path.version += 1;
        Ok(())
    }

    pub fn table_parameter(self, target: u32, pname: u32, params: &[f64]) -> Step {
        let mut checks = self.scope.checks();
        let at = check_target(target, &COLOR_TABLES, &mut checks)?;
        let names = [gl::COLOR_TABLE_SCALE, gl::COLOR_TABLE_BIAS];
        check_enum(pname, &names, "a colour table's parameter", &mut checks)?;
        let (at, values) = checks.finish_with(at.zip(params.try_into().ok()))?;
        let modes = &mut self.path.transfer.imaging.get_or_insert_default().tables[at];
        *(if pname == gl::COLOR_TABLE_SCALE { &mut modes.scale } else { &mut modes.bias }) = values;
        Ok(())
    }

    /// A scalar call has one of `params`, and may set only the border mode.
    pub fn filter_parameter(self, target: u32, pname: u32, params: &[f64]) -> Step {
        let mut checks = self.scope.checks();
        let at = check_target(target, &FILTERS, &mut checks)?;
        let vectors = [
            gl::CONVOLUTION_FILTER_SCALE,
            gl::CONVOLUTION_FILTER_BIAS,
            gl::CONVOLUTION_BORDER_COLOR,
        ];
        let (mode, values) = (params[0] as u32, <[f64; 4]>::try_from(params).ok());
        if pname == gl::CONVOLUTION_BORDER_MODE {
            let modes = [gl::REDUCE, gl::CONSTANT_BORDER, gl::REPLICATE_BORDER];
            check_enum(mode, &modes, "a border mode", &mut checks)?;
        } else {
            check_enum(pname, &vectors, "a filter's parameter", &mut checks)?;
            checks.known(values, Rule::ArgumentErrors);
        }
        let at = checks.finish_with(at)?;
        let modes = &mut self.path.transfer.imaging.get_or_insert_default().filters[at];
        match (pname, values) {
            (gl::CONVOLUTION_FILTER_SCALE, Some(values)) => modes.entries.scale = values,
            (gl::CONVOLUTION_FILTER_BIAS, Some(values)) => modes.entries.bias = values,
            (gl::CONVOLUTION_BORDER_COLOR, Some(values)) => modes.border_color = values,
            _ => modes.border_mode = mode,
        }
        self.path.version += 1;
        Ok(())
    }
}
