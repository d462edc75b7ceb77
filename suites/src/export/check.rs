//! The end of `main`: it compares what the last call gave back with what is permitted.

use super::arrays::array;
use super::reproduction::{Misbehaviour, Reproduction};
use pixelproof_oracle::internal::{Field, Kind, Memory, Slot, Span, Value};
use pixelproof_oracle::{Call, Data, Element, Expectation, gl};
use std::ops::Range;

/// With more numbers than this that have a choice of values, only a part of the output is checked.
const MOST_FIELDS: usize = 2048;
/// That part reaches so many bytes to each side of the first wrong one.
const REACH: usize = 256;

#[derive(Default)]
pub(super) struct Check {
    pub declarations: String,
    /// Before the script's calls.
    pub before: String,
    pub after: String,
}

impl Check {
    /// Nothing if the output is too large to check whole, and it is not known where it is wrong.
    pub fn new(reproduction: &Reproduction, last: &Call, permitted: &Expectation) -> Option<Self> {
        let misbehaviour = reproduction.misbehaviour;
        match (misbehaviour, permitted.memory()) {
            (Misbehaviour::Crash, _) => Some(Self::of_return("")),
            (Misbehaviour::Hang, _) => Some(Self::of_return("    limit_time();\n")),
            (_, Some(memory)) => {
                let (whole, size) = (0..memory.bytes.len(), memory.bytes.len());
                let of_part = |part| Self::of_memory(memory, part, last, misbehaviour);
                let is_small = memory.fields().nth(MOST_FIELDS).is_none();
                is_small.then(|| of_part(whole)).flatten().or_else(|| {
                    let at = reproduction.wrong_at?.min(size);
                    of_part(at.saturating_sub(REACH)..size.min(at + REACH))
                })
            }
            (_, None) => Some(Self::of_value(permitted.returned()?, last, misbehaviour)),
        }
    }

    fn of_return(precaution: &str) -> Self {
        Self {
            declarations: String::new(),
            before: format!("    puts(\"expected: every call returns\");\n{precaution}"),
            after: "    puts(\"observed: every call returned\");\n    return 0;\n".into(),
        }
    }

    fn of_value(value: &Value, last: &Call, misbehaviour: Misbehaviour) -> Self {
        let name = |span: Span| match span.low as u32 {
            gl::NO_ERROR if matches!(last, Call::GetError {}) => "GL_NO_ERROR".into(),
            code => gl::describe(code),
        };
        let codes: Vec<String> = spans(value, misbehaviour).map(name).collect();
        let tests: Vec<String> = codes.iter().map(|code| format!("observed == {code}")).collect();
        let mapped = last.returns_memory().then_some("    unsigned observed = output != NULL;\n");
        let after = format!(
            "{}    printf(\"expected {}, observed 0x%04X\\n\", observed);\n    return !({});\n",
            mapped.unwrap_or_default(),
            codes.join(" or "),
            tests.join(" || ")
        );
        Self { after, ..Self::default() }
    }

    fn of_memory(
        memory: &Memory,
        part: Range<usize>,
        last: &Call,
        misbehaviour: Misbehaviour,
    ) -> Option<Self> {
        let (size, fixed) = (memory.bytes.len(), &memory.fixed[part.clone()]);
        let expected = memory.bytes[part.clone()].iter().zip(fixed).map(|(byte, mask)| byte & mask);
        let expected: Vec<u8> = expected.collect();
        let mut declarations = array("expected", &Data::from_bytes(Element::Ubyte, &expected))?;
        declarations += &array("fixed", &Data::from_bytes(Element::Ubyte, fixed))?;
        let mut counts = Vec::new();
        let fields = memory.fields_in(part.clone());
        let ranges: String = fields.map(|field| range_rows(&field, misbehaviour)).collect();
        if !ranges.is_empty() {
            declarations +=
                &format!("    static const struct range permitted[] = {{\n{ranges}    }};\n");
            counts.push(
                "check_ranges(output, permitted, sizeof permitted / sizeof *permitted)".into(),
            );
        }
        counts.push(format!("check_bits(output, {}, {}, expected, fixed)", part.start, part.len()));
        let mut after = String::new();
        if last.returns_memory() {
            after += "    if (!output) {\n        puts(\"expected a pointer, observed NULL\");\n";
            after += "        return 1;\n    }\n";
        } else {
            counts.push(format!("check_guards(output, {size})"));
        }
        if part.len() < size {
            after += "    /* The output is large, so only the part that was wrong is checked. */\n";
        }
        after += &format!("    int wrong = {};\n", counts.join(" +\n                "));
        after += "    puts(wrong ? \"FAIL\" : \"PASS: all that was observed is as expected\");\n";
        after += "    return wrong != 0;\n";
        Some(Self { declarations, before: String::new(), after })
    }
}

/// A warning's program wants the undisputed answer; a failure's is content with either.
fn spans(value: &Value, misbehaviour: Misbehaviour) -> impl Iterator<Item = Span> {
    let spans = value.spans();
    spans.filter(move |span| !span.disputed || misbehaviour != Misbehaviour::DisputedAnswer)
}

/// A field as rows of `struct range`.
fn range_rows(Field { slot, value }: &Field, misbehaviour: Misbehaviour) -> String {
    let Slot { offset, size, swapped, shift, bits, kind } = *slot;
    let kind = match kind {
        Kind::Unsigned => 'u',
        Kind::Signed => 's',
        Kind::Float => 'f',
    };
    let row = |span: Span| {
        let [low, high] = [span.low, span.high].map(|end| match end {
            f64::INFINITY => "INFINITY".into(),
            f64::NEG_INFINITY => "-INFINITY".into(),
            _ => format!("{end:?}"),
        });
        let swapped = u8::from(swapped);
        format!(
            "        {{{offset}, {size}, {swapped}, {shift}, {bits}, '{kind}', {low}, {high}}},\n"
        )
    };
    spans(value, misbehaviour).map(row).collect()
}
