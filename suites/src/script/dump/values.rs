//! From the values that a dump prints to the arguments of a call.

use super::record::Record;
use crate::script::numbers::{Numeral, Written};
use crate::script::spelling::Spelling;
use pixelproof_oracle::internal::Arg;
use pixelproof_oracle::{Call, Data, Element, Sink, Source};
use std::collections::HashMap;

/// Why a call is not sent.
#[derive(Clone, Debug, PartialEq)]
pub enum Loss<'a> {
    /// It cannot change anything that is judged.
    Harmless,
    /// What it does depends on something that is already unknown.
    Depends,
    Outside,
    LeftOut,
    /// The oracle's refusal, or what is wrong with a file of data.
    Refused(String),
    /// This text is not what apitrace prints, so the dump is damaged.
    Malformed(&'a str),
}

/// The files that `apitrace dump --blobs` writes.
pub struct Blobs<'r> {
    read: &'r mut dyn FnMut(&str) -> Result<Vec<u8>, String>,
    /// So that a file that is named many times is held once.
    held: HashMap<(String, Element), Data>,
}

impl<'r> Blobs<'r> {
    pub fn new(read: &'r mut dyn FnMut(&str) -> Result<Vec<u8>, String>) -> Self {
        Self { read, held: HashMap::new() }
    }

    fn data(&mut self, name: &str, element: Element) -> Result<Data, String> {
        // A dump from someone else must not be able to put any other file into a report.
        let number = name.strip_prefix("blob_call").and_then(|rest| rest.strip_suffix(".bin"));
        if !number.is_some_and(|it| it.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_')) {
            return Err("its data is in a file that apitrace would not name so".into());
        }
        let key = (name.to_owned(), element);
        if let Some(data) = self.held.get(&key) {
            return Ok(data.clone());
        }
        let bytes = (self.read)(name)?;
        Ok(self.held.entry(key).or_insert(Data::from_bytes(element, &bytes)).clone())
    }
}

fn term(text: &str) -> Result<Written, Loss<'_>> {
    let magnitude = text.strip_prefix('-').unwrap_or(text);
    let written = match magnitude {
        "inf" => Written::plain(f64::INFINITY),
        _ if magnitude.starts_with("nan") => Written::plain(f64::NAN),
        _ if magnitude.starts_with(|c: char| c.is_ascii_digit()) => {
            Numeral::parse(magnitude).ok_or(Loss::Malformed(text))?.written
        }
        // An extension's enum, or an argument of a call that never returned.
        _ => {
            Numeral::named(magnitude)
                .ok_or(match magnitude {
                    "?" => Loss::Outside,
                    _ if magnitude.starts_with("GL") && !magnitude.contains(' ') => Loss::Outside,
                    _ => Loss::Malformed(text),
                })?
                .written
        }
    };
    Ok(if magnitude.len() < text.len() { written.negated() } else { written })
}

/// A number, an enum, or the bits of a mask.
pub fn number(text: &str, element: Element) -> Result<f64, Loss<'_>> {
    let mut terms = text.split('|').map(|text| term(text.trim()));
    let first = terms.next().unwrap_or(Err(Loss::Malformed(text)))?;
    let all = terms.try_fold(first, |all, next| all.or(next?).ok_or(Loss::Malformed(text)))?;
    // apitrace prints an enum that has no name as signed, and a size may have 64 bits.
    let signed = || all.fit(Element::Int).ok().filter(|_| element == Element::Uint);
    all.fit(element).ok().or_else(|| Some((signed()? as i32 as u32).into())).ok_or(Loss::Outside)
}

/// The numbers of `{1, 2}`, or of `&1`, which is how an array of one is printed.
fn array(text: &str, element: Element) -> Option<Result<Vec<f64>, Loss<'_>>> {
    let items = text.strip_prefix('&').or_else(|| text.strip_prefix('{')?.strip_suffix('}'))?;
    Some(items.split_terminator(',').map(|item| number(item, element)).collect())
}

fn offset(text: &str) -> Result<usize, Loss<'_>> {
    let address = term(text).map_err(|_| Loss::Outside)?.natural();
    address.filter(|offset| i32::try_from(*offset).is_ok()).ok_or(Loss::Outside)
}

/// The call with `NULL` for its pointer.
pub fn bare_call<'a>(record: &Record<'a>, spelling: Spelling) -> Result<Call, Loss<'a>> {
    let (signature, params) = (spelling.signature, spelling.signature.params);
    let element = |at: usize| spelling.given.unwrap_or(params[at].1.element(0));
    let args = if spelling.is_swap() {
        Vec::new()
    } else if record.arguments.len() != spelling.argument_count() {
        return Err(Loss::Malformed(record.name));
    } else if spelling.is_vector {
        let numbers = array(record.argument(0), element(0)).ok_or(Loss::Outside)??;
        numbers.into_iter().map(Arg::Number).collect()
    } else {
        let arg = |(at, text): (usize, &&'a str)| match params[at].1 {
            param if param.is_input() => Ok(Arg::Source(Source::Offset(0))),
            param if param.is_output() => Ok(Arg::Sink(Sink::Offset(0))),
            _ => number(text, element(at)).map(Arg::Number),
        };
        record.arguments.iter().enumerate().map(arg).collect::<Result<_, _>>()?
    };
    signature.call(args).ok_or(Loss::Malformed(record.name))
}

/// Whether the dump gives only the size of the call's data.
pub fn leaves_data_out(record: &Record) -> bool {
    record.arguments.iter().any(|text| text.starts_with("blob(") && !text.starts_with("blob(\""))
}

/// The call with its pointer. What the dump recorded as an output is often cut short, so it is no
/// expectation.
pub fn with_pointer<'a>(
    call: Call,
    record: &Record<'a>,
    is_offset: bool,
    blobs: &mut Blobs,
) -> Result<Call, Loss<'a>> {
    let mut params = call.signature().params.iter().zip(&record.arguments);
    let pointer = params.find(|((_, param), _)| param.is_input() || param.is_output());
    let Some(((name, param), text)) = pointer else { return Ok(call) };
    let element = call.element().unwrap_or(Element::Ubyte);
    let file = text.strip_prefix("blob(\"").and_then(|rest| rest.strip_suffix("\")"));
    let arg = match file {
        _ if param.is_output() && is_offset => Arg::Sink(Sink::Offset(offset(text)?)),
        _ if param.is_output() => Arg::Sink(Sink::FRESH),
        Some(file) => Arg::Source(blobs.data(file, element).map_err(Loss::Refused)?.into()),
        None => Arg::Source(match array(text, element) {
            Some(numbers) => Data::new(element, numbers?).into(),
            None => Source::Offset(offset(text)?),
        }),
    };
    call.with(name, arg).ok_or(Loss::Malformed(record.name))
}
