//! Arrays as C definitions. A large one is built from its repeats when the program starts.

use super::text::{LINE_WIDTH, wrapped};
use crate::script::internal::number_text;
use pixelproof_oracle::{Data, Element};
use std::collections::HashMap;

/// Up to so many elements are written out, even if they repeat.
const MOST_PLAIN: usize = 2048;
/// With these limits an array takes under 600 KB of source.
const MOST_LITERAL_BYTES: usize = 64 << 10;
const MOST_STEPS: usize = 8192;
/// A shorter repeat saves nothing.
const SHORTEST_REPEAT: usize = 16;

/// The definition of an array in `main`, or nothing if it is large and too irregular.
pub(super) fn array(name: &str, data: &Data) -> Option<String> {
    let (element, count) = (data.element(), data.values().len().max(1));
    let declaration = format!("{} {name}[{count}]", element.c_name());
    let (bytes, size) = (data.bytes(), element.size());
    let used = bytes.iter().rposition(|byte| *byte != 0).map_or(1, |last| last / size + 1);
    if used > 16 && bytes[size..] == bytes[..bytes.len() - size] {
        let value = value_text(data.values().next()?, element);
        let fill = format!("    for (int i = 0; i < {count}; i++)\n        {name}[i] = {value};\n");
        return Some(format!("    static {declaration};\n{fill}"));
    }
    if used <= MOST_PLAIN {
        // C makes the zeros at the end.
        let values = data.values().chain([0.0]).take(used);
        return Some(initialised(&declaration, values.map(|value| value_text(value, element))));
    }
    let Packed { literals, steps } = Packed::of(bytes)?;
    let literals = literals.into_iter().map(|byte| value_text(byte.into(), Element::Ubyte));
    let count = steps.len();
    let steps = steps.into_iter().map(|[a, b, c]| format!("{{{a},{b},{c}}}"));
    Some(format!(
        "    static {declaration};\n{}{}    expand({name}, {name}_bytes, {name}_steps, {count});\n",
        initialised(&format!("GLubyte {name}_bytes[]"), literals),
        initialised(&format!("struct step {name}_steps[]"), steps),
    ))
}

fn value_text(value: f64, element: Element) -> String {
    match element {
        Element::Ubyte => format!("{:#04X}", value as u8),
        _ => number_text(value, element),
    }
}

fn initialised(declaration: &str, items: impl Iterator<Item = String>) -> String {
    let items = items.collect::<Vec<_>>().join(", ");
    let items = match items.len() < LINE_WIDTH / 2 {
        true => items,
        false => format!("\n{}", wrapped(items.split(' '), "        ")),
    };
    format!("    static const {declaration} = {{{items}}};\n")
}

/// Bytes in the form that `expand.c` reads.
struct Packed {
    literals: Vec<u8>,
    /// How many literals come next, and then from how far back how many bytes are repeated.
    steps: Vec<[usize; 3]>,
}

impl Packed {
    fn of(bytes: &[u8]) -> Option<Self> {
        let mut packed = Self { literals: Vec::new(), steps: Vec::new() };
        // The first place of each key finds a repeated row, and the last a repeated pixel.
        let mut places: HashMap<&[u8], [usize; 2]> = HashMap::new();
        let (mut at, mut fresh) = (0, 0);
        while at < bytes.len() {
            let key = bytes.get(at..at + SHORTEST_REPEAT);
            let known = key.and_then(|key| places.get(key).copied());
            let length = |from: usize| {
                bytes[at..].iter().zip(&bytes[from..]).take_while(|(a, b)| a == b).count()
            };
            let repeat =
                known.and_then(|known| known.map(|from| (length(from), from)).into_iter().max());
            places.extend(key.map(|key| (key, [known.map_or(at, |[first, _]| first), at])));
            match repeat {
                Some((length, from)) => {
                    packed.steps.push([std::mem::take(&mut fresh), at - from, length]);
                    at += length;
                }
                None => {
                    packed.literals.push(bytes[at]);
                    (at, fresh) = (at + 1, fresh + 1);
                }
            }
            if packed.literals.len() > MOST_LITERAL_BYTES || packed.steps.len() > MOST_STEPS {
                return None;
            }
        }
        packed.steps.extend((fresh > 0).then_some([fresh, 0, 0]));
        Some(packed)
    }
}
