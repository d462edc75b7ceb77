//! Calls, scripts and bytes as they pass between processes. Printing and parsing a script would
//! cost more than running it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use pixelproof_oracle::internal::{Arg, SIGNATURES, Window};
use pixelproof_oracle::{Call, Data, Element, Sink, Source};
use pixelproof_suites::internal::Literal;
use pixelproof_suites::{Script, Step};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Bytes as text, compressed.
pub(super) fn packed(bytes: &[u8]) -> String {
    STANDARD_NO_PAD.encode(lz4_flex::compress_prepend_size(bytes))
}

pub(super) fn unpacked(text: &str) -> Option<Vec<u8>> {
    lz4_flex::decompress_size_prepended(&STANDARD_NO_PAD.decode(text).ok()?).ok()
}

/// For `#[serde(with)]` on bytes.
mod bytes {
    use super::*;

    pub fn serialize<S: Serializer>(bytes: &[u8], out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(&packed(bytes))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<u8>, D::Error> {
        unpacked(<&str>::deserialize(input)?).ok_or_else(|| D::Error::custom("not packed bytes"))
    }
}

/// The position of the element type in [`Element::ALL`], and the elements.
#[derive(Serialize, Deserialize)]
struct Array(usize, #[serde(with = "bytes")] Vec<u8>);

impl Array {
    fn of(data: &Data) -> Self {
        let element = Element::ALL.iter().position(|element| *element == data.element());
        Self(element.unwrap_or_default(), data.bytes().into())
    }

    fn data(self) -> Option<Data> {
        Some(Data::from_bytes(*Element::ALL.get(self.0)?, &self.1))
    }
}

#[derive(Serialize, Deserialize)]
enum Argument {
    /// The bits of a double, since JSON has no NaN.
    #[serde(rename = "n")]
    Number(u64),
    Client(Array),
    Input(usize),
    Filled(u8),
    Output(usize),
}

/// The function's number, and the arguments.
#[derive(Serialize, Deserialize)]
pub(crate) struct SentCall(usize, Vec<Argument>);

impl SentCall {
    pub fn of(call: &Call) -> Self {
        let argument = |arg: Arg| match arg {
            Arg::Number(number) => Argument::Number(number.to_bits()),
            Arg::Source(Source::Client(data)) => Argument::Client(Array::of(&data)),
            Arg::Source(Source::Offset(offset)) => Argument::Input(offset),
            Arg::Sink(Sink::Filled(fill)) => Argument::Filled(fill),
            Arg::Sink(Sink::Offset(offset)) => Argument::Output(offset),
        };
        Self(call.signature().number, call.args().into_iter().map(argument).collect())
    }

    pub fn call(self) -> Option<Call> {
        let arg = |argument: Argument| {
            Some(match argument {
                Argument::Number(bits) => Arg::Number(f64::from_bits(bits)),
                Argument::Client(array) => Arg::Source(array.data()?.into()),
                Argument::Input(offset) => Arg::Source(Source::Offset(offset)),
                Argument::Filled(fill) => Arg::Sink(Sink::Filled(fill)),
                Argument::Output(offset) => Arg::Sink(Sink::Offset(offset)),
            })
        };
        SIGNATURES.get(self.0)?.call(self.1.into_iter().map(arg).collect::<Option<_>>()?)
    }
}

/// For `#[serde(with)]` on calls.
pub(crate) mod calls {
    use super::*;

    pub fn serialize<S: Serializer>(calls: &[Call], out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(calls.iter().map(SentCall::of))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Call>, D::Error> {
        let calls = Vec::<SentCall>::deserialize(input)?.into_iter().map(SentCall::call);
        calls.collect::<Option<_>>().ok_or_else(|| D::Error::custom("not a call"))
    }
}

#[derive(Serialize, Deserialize)]
enum SentLiteral {
    Returned(u32),
    Leading(Array),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SentScript {
    window: Window,
    #[serde(with = "calls")]
    calls: Vec<Call>,
    /// By the position of the call.
    literals: Vec<(usize, SentLiteral)>,
}

impl SentScript {
    pub fn of(script: &Script) -> Self {
        let literal = |(at, step): (usize, &Step)| match step.literal.as_ref()? {
            Literal::Returned(value) => Some((at, SentLiteral::Returned(*value))),
            Literal::Leading(data) => Some((at, SentLiteral::Leading(Array::of(data)))),
        };
        Self {
            window: script.window(),
            calls: script.calls().cloned().collect(),
            literals: script.steps.iter().enumerate().filter_map(literal).collect(),
        }
    }

    pub fn script(self) -> Script {
        let mut script = Script::in_window(self.window, self.calls);
        for (at, literal) in self.literals {
            script.steps[at].literal = match literal {
                SentLiteral::Returned(value) => Some(Literal::Returned(value)),
                SentLiteral::Leading(array) => array.data().map(Literal::Leading),
            };
        }
        script
    }
}
