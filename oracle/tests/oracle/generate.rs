//! Random calls, made from the signatures, so that a new call is covered as soon as it is declared.

use pixelproof_oracle::gl::*;
use pixelproof_oracle::internal::{
    Arg, Choices, Format, InternalFormat, Param, PixelMap, Rounding, SIGNATURES, Type,
};
use pixelproof_oracle::{Call, Data, Element, Sink, Source};
use quickcheck::{Arbitrary, Gen};

pub fn pick<T: Clone>(source: &mut Gen, options: &[T]) -> T {
    source.choose(options).unwrap().clone()
}

const FRACTIONS: [f64; 12] =
    [0.0, 1.0, -1.0, 0.5, 0.25, -0.75, 0.3, 0.7, 0.999999, 2.0, 3.6, 1e-12];
const EXTREMES: [f64; 10] = [
    -1.0,
    65536.0,
    2147483647.0,
    -2147483648.0,
    4294967295.0,
    3e38,
    -3e38,
    1e-44,
    f64::INFINITY,
    f64::NAN,
];

fn sensible_enum(source: &mut Gen, function: &str, param: &str) -> u32 {
    match param {
        "map" => pick(source, &PixelMap::ALL).gl(),
        "format" => pick(source, &[Format::ALL, Format::NEWER].concat()).gl,
        "ty" if bool::arbitrary(source) => pick(source, &Type::ALL[..8]).gl,
        "ty" => pick(source, &[Type::ALL, Type::NEWER].concat()).gl,
        "internal_format" => {
            pick(source, &[InternalFormat::ALL, InternalFormat::NEWER].concat()).gl
        }
        "source" | "destination" => pick(source, &[ONE, SRC_ALPHA, ONE_MINUS_SRC_ALPHA, DST_COLOR]),
        "op" => CLEAR + u32::arbitrary(source) % 16,
        "fail" | "depth_fail" | "depth_pass" => {
            pick(source, &[KEEP, REPLACE, INCR, DECR_WRAP, INVERT])
        }
        "access" => READ_ONLY,
        "pname" if function.contains("Fog") => pick(source, &[FOG_DENSITY, FOG_COLOR]),
        "buffer" if function.ends_with("Buffer") => pick(source, &[BACK, NONE]),
        "target" if function.contains("3D") => TEXTURE_3D,
        "pname" if function.contains("Store") => {
            pick(source, &[UNPACK_SWAP_BYTES, PACK_SWAP_BYTES]) + u32::arbitrary(source) % 6
        }
        "pname" => pick(
            source,
            &[
                MAP_COLOR,
                MAP_STENCIL,
                INDEX_SHIFT,
                INDEX_OFFSET,
                RED_SCALE,
                RED_BIAS,
                ALPHA_SCALE,
                DEPTH_BIAS,
            ],
        ),
        "cap" => pick(
            source,
            &[
                POLYGON_STIPPLE,
                DEPTH_TEST,
                SCISSOR_TEST,
                BLEND,
                COLOR_LOGIC_OP,
                STENCIL_TEST,
                ALPHA_TEST,
                FOG,
                TEXTURE_2D,
            ],
        ),
        "target" if function.contains("Buffer") => {
            pick(source, &[PIXEL_PACK_BUFFER, PIXEL_UNPACK_BUFFER])
        }
        "target" if function.contains("Frame") => FRAMEBUFFER,
        "target" if function.contains("1D") => TEXTURE_1D,
        "target" => TEXTURE_2D,
        "buffer" => pick(source, &[COLOR, DEPTH, STENCIL]),
        "usage" => STATIC_DRAW,
        "func" => pick(source, &[LESS, GEQUAL, ALWAYS]),
        "face" => FRONT_AND_BACK,
        _ => pick(source, &[COMPILE, COMPILE_AND_EXECUTE, FILL]),
    }
}

fn data(source: &mut Gen, element: Element) -> Data {
    let bytes: Vec<u8> = (0..67).map(|_| u8::arbitrary(source)).collect();
    let fractions: Vec<f64> = (0..17).map(|_| pick(source, &FRACTIONS)).collect();
    match element == Element::Float && bool::arbitrary(source) {
        true => Data::new(element, fractions.repeat(4)),
        false => Data::from_bytes(element, &bytes.repeat(5)),
    }
}

/// A call in which about one argument in `rarity` is an extreme one.
fn call(source: &mut Gen, rarity: u8) -> Call {
    let signature = source.choose(SIGNATURES).unwrap();
    let mut pixel_type = 0;
    let mut argument = |(name, param): &(&str, Param)| {
        let is_extreme = u32::arbitrary(source) % 251 % u32::from(rarity) == 1;
        let offset = pick(source, if is_extreme { &[1, usize::MAX] } else { &[0, 4] });
        let is_offset = is_extreme || pick(source, &[true, false, false, false]);
        match param {
            _ if param.is_input() && is_offset => Arg::Source(Source::Offset(offset)),
            _ if param.is_input() => Arg::Source(data(source, param.element(pixel_type)).into()),
            _ if param.is_output() => {
                Arg::Sink(if is_offset { Sink::Offset(offset) } else { Sink::FRESH })
            }
            _ if is_extreme => Arg::Number(pick(source, &EXTREMES)),
            Param::Enum => {
                pixel_type = sensible_enum(source, signature.name, name);
                Arg::Number(pixel_type.into())
            }
            Param::ServerMask => {
                Arg::Number(pick(source, &[COLOR_BUFFER_BIT, ALL_ATTRIB_BITS]).into())
            }
            Param::Float | Param::Double => Arg::Number(pick(source, &FRACTIONS)),
            _ if *name == "size" && signature.name.contains("Buffer") => Arg::Number(256.0),
            _ if matches!(*name, "level" | "border") => Arg::Number(0.0),
            _ => Arg::Number(pick(source, &[0, 1, 1, 2, 2, 3, 4]).into()),
        }
    };
    signature.call(signature.params.iter().map(&mut argument).collect()).unwrap()
}

/// Calls of every kind, with about one extreme argument in `RARITY`.
#[derive(Clone, Debug)]
pub struct Calls<const RARITY: u8>(pub Vec<Call>);

impl<const RARITY: u8> Arbitrary for Calls<RARITY> {
    fn arbitrary(source: &mut Gen) -> Self {
        let mut calls = Vec::new();
        while calls.len() < source.size() {
            let call = call(source, RARITY);
            // Left open, a primitive would turn all the calls after it into errors.
            if matches!(calls[..], [.., Call::Begin { .. }, _]) {
                calls.push(Call::End {});
            }
            calls.push(call);
        }
        Self(calls)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let calls = self.0.clone();
        Box::new((0..calls.len()).map(move |at| Self([&calls[..at], &calls[at + 1..]].concat())))
    }
}

/// Choices that the specification permits.
#[derive(Clone, Debug)]
pub struct Legal(pub Choices);

impl Arbitrary for Legal {
    fn arbitrary(source: &mut Gen) -> Self {
        Self(Choices {
            rounding: pick(source, &[Rounding::Nearest, Rounding::Down, Rounding::Up]),
            lost_mantissa_bits: pick(source, &[0, 3, 6]),
            index_fractions: bool::arbitrary(source),
            scaled_index_queries: bool::arbitrary(source),
            error_flags: pick(source, &[1, 2, 8]),
            last_error_first: bool::arbitrary(source),
            optional_errors: bool::arbitrary(source),
            dithers_down: bool::arbitrary(source),
            inexact_one: bool::arbitrary(source),
        })
    }
}

/// SWAP_BYTES, LSB_FIRST, ROW_LENGTH, SKIP_ROWS, SKIP_PIXELS and ALIGNMENT, for rows of up to 32.
#[derive(Clone, Debug)]
pub struct StoreModes([u32; 6]);

impl StoreModes {
    /// The calls that set them; `first` is the direction's SWAP_BYTES, which the others follow.
    pub fn calls(&self, first: u32) -> Vec<Call> {
        (first..).zip(self.0).map(|(pname, param)| call!(PixelStorei(pname, param))).collect()
    }
}

impl Arbitrary for StoreModes {
    fn arbitrary(source: &mut Gen) -> Self {
        let options: [&[u32]; 6] =
            [&[0, 1], &[0, 1], &[0, 32, 33, 41], &[0, 1, 3], &[0, 1, 7, 8, 13], &[1, 2, 4, 8]];
        Self(options.map(|options| pick(source, options)))
    }
}
