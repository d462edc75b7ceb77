//! Prints calls so that they parse back, as a script and, but for their pointers, as C.

use super::steps::{Literal, Script, Step};
use pixelproof_oracle::internal::{Arg, Param};
use pixelproof_oracle::{Call, Data, Element, FRAMEBUFFER_SIZE, Sink, Source, Visual, gl};
use std::fmt;

/// Shorter runs read better written out.
const SHORTEST_REPEAT: usize = 8;

#[rustfmt::skip]
const PRIMITIVES: [&str; 10] = [
    "POINTS", "LINES", "LINE_LOOP", "LINE_STRIP", "TRIANGLES", "TRIANGLE_STRIP", "TRIANGLE_FAN",
    "QUADS", "QUAD_STRIP", "POLYGON",
];

#[rustfmt::skip]
const SERVER_BITS: &[&str] = &[
    "GL_ALL_ATTRIB_BITS", "GL_COLOR_BUFFER_BIT", "GL_DEPTH_BUFFER_BIT", "GL_STENCIL_BUFFER_BIT",
    "GL_CURRENT_BIT", "GL_POLYGON_BIT", "GL_POLYGON_STIPPLE_BIT", "GL_PIXEL_MODE_BIT",
    "GL_ENABLE_BIT", "GL_TEXTURE_BIT", "GL_SCISSOR_BIT",
];

const CLIENT_BITS: &[&str] =
    &["GL_CLIENT_ALL_ATTRIB_BITS", "GL_CLIENT_PIXEL_STORE_BIT", "GL_CLIENT_VERTEX_ARRAY_BIT"];

#[rustfmt::skip]
const BOOLEAN_MODES: [u32; 6] = [
    gl::MAP_COLOR, gl::MAP_STENCIL, gl::PACK_SWAP_BYTES, gl::PACK_LSB_FIRST,
    gl::UNPACK_SWAP_BYTES, gl::UNPACK_LSB_FIRST,
];

/// A number of the given type, in the shortest form that reads back exactly.
pub fn number_text(value: f64, element: Element) -> String {
    let plain = value == 0.0 || (1e-5..1e9).contains(&value.abs());
    match element {
        _ if value.is_nan() => "NAN".into(),
        _ if value.is_infinite() => if value > 0.0 { "INFINITY" } else { "-INFINITY" }.into(),
        Element::Float | Element::Double if value == 0.0 && value.is_sign_negative() => {
            "-0.0".into()
        }
        Element::Float if plain => (value as f32).to_string(),
        Element::Float => format!("{:e}", value as f32),
        Element::Double if !plain => format!("{value:e}"),
        _ => value.to_string(),
    }
}

fn mask_text(mut mask: u32, names: &[&str]) -> String {
    let mut parts = Vec::new();
    for name in names {
        if let Some(bits) = gl::value(name).filter(|bits| mask & bits == *bits) {
            parts.push((*name).to_owned());
            mask &= !bits;
        }
    }
    if mask != 0 || parts.is_empty() {
        parts.push(format!("{mask:#X}"));
    }
    parts.join(" | ")
}

/// An argument that is not a pointer.
pub fn scalar_text(value: f64, param: Param) -> String {
    match (param, value as u32) {
        (Param::Enum, value) => gl::describe(value),
        (Param::Primitive, mode @ 0..=9) => format!("GL_{}", PRIMITIVES[mode as usize]),
        (Param::ServerMask, mask) => mask_text(mask, SERVER_BITS),
        (Param::ClientMask, mask) => mask_text(mask, CLIENT_BITS),
        (Param::Boolean, 0) => "GL_FALSE".into(),
        (Param::Boolean, 1) => "GL_TRUE".into(),
        _ => number_text(value, param.element(0)),
    }
}

/// Bits, and the fields of packed types, show in hexadecimal.
fn wants_hex(call: &Call) -> bool {
    let ty = call.number("ty").map(|ty| ty as u32);
    call.name().contains("Stipple") || matches!(call, Call::Bitmap { .. }) || ty >= Some(gl::BITMAP)
}

fn array_text(data: &Data, call: &Call) -> String {
    let element = data.element();
    let hex = wants_hex(call) && element.range().is_some_and(|(least, _)| least == 0.0);
    let text = |value: f64| match hex {
        true => format!("{:#0digits$X}", value as u32, digits = 2 + 2 * element.size()),
        false => number_text(value, element),
    };
    let values: Vec<f64> = data.values().collect();
    let mut items = Vec::new();
    for run in values.chunk_by(|a, b| a.to_bits() == b.to_bits()) {
        if run.len() >= SHORTEST_REPEAT {
            items.push(format!("repeat({}, {})", text(run[0]), run.len()));
        } else {
            items.extend(run.iter().copied().map(text));
        }
    }
    let cast = if element == call.element().unwrap_or(Element::Ubyte) {
        String::new()
    } else {
        format!("({}[])", element.c_name())
    };
    format!("{cast}{{{}}}", items.join(", "))
}

/// A call without its semicolon. `pointer`, if given, stands for the call's pointer argument.
pub fn call_text(call: &Call, pointer: Option<&str>) -> String {
    let sets_boolean = matches!(call, Call::PixelStorei { pname, param: 0 | 1 } | Call::PixelTransferi { pname, param: 0 | 1 } if BOOLEAN_MODES.contains(pname));
    let text = |((name, param), arg): (&(&str, Param), Arg)| match (arg, pointer) {
        (Arg::Number(value), _) if sets_boolean && *name == "param" => {
            scalar_text(value, Param::Boolean)
        }
        (Arg::Number(value), _) => scalar_text(value, *param),
        (_, Some(pointer)) => pointer.to_owned(),
        (Arg::Source(Source::Client(data)), _) => array_text(&data, call),
        (Arg::Source(Source::Offset(offset)) | Arg::Sink(Sink::Offset(offset)), _) => {
            offset.to_string()
        }
        (Arg::Sink(Sink::FRESH), _) => (*name).to_owned(),
        (Arg::Sink(Sink::Filled(fill)), _) => format!("filled({fill:#04X})"),
    };
    let args: Vec<String> = call.signature().params.iter().zip(call.args()).map(text).collect();
    format!("{}({})", call.name(), args.join(", "))
}

impl fmt::Display for Step {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&call_text(&self.call, None))?;
        match (&self.literal, &self.call) {
            (None, _) => {}
            (Some(Literal::Returned(0)), Call::GetError {}) => out.write_str(" => GL_NO_ERROR")?,
            (Some(Literal::Returned(value)), _) => write!(out, " => {}", gl::describe(*value))?,
            (Some(Literal::Leading(data)), call) => {
                write!(out, " => {}", array_text(data, call))?;
            }
        }
        out.write_str(";")
    }
}

impl fmt::Display for Script {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.visual == Visual::ColorIndex {
            writeln!(out, "#pragma color_index")?;
        }
        if [self.width, self.height] != [FRAMEBUFFER_SIZE; 2] {
            writeln!(out, "#pragma window {} {}", self.width, self.height)?;
        }
        if self.samples > 0 {
            writeln!(out, "#pragma samples {}", self.samples)?;
        }
        self.steps.iter().try_for_each(|step| writeln!(out, "{step}"))
    }
}
