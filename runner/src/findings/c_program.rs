//! A reproducer as one C file, which fails while the fault is there and passes on any permitted answer.

use super::Reproducer;
use crate::drivers::Spec;
use crate::execution::detail::error_name;
use pixelproof_oracle::internal::{Field, Kind, Memory, Slot, Span};
use pixelproof_oracle::{Call, Data, Element, Expectation, Profile, Rule, Sink, Source, Visual};
use pixelproof_reports::Status;
use pixelproof_reports::internal::printable;
use pixelproof_suites::internal::Replay;
use pixelproof_suites::internal::{call_text, number_text};
use std::sync::Arc;

const LINE_WIDTH: usize = 96;
/// How long a program for a hang waits before it gives up.
const PATIENCE_SECONDS: u32 = 5;

/// Text that cannot end its comment, start another, or form a trigraph.
fn comment(text: &str) -> String {
    printable(text).replace("*/", "* /").replace("/*", "/ *").replace("??", "? ?")
}

/// `items` joined by spaces, in lines that start with `indent`.
fn wrapped<'a>(items: impl IntoIterator<Item = &'a str>, indent: &str) -> String {
    let mut lines = vec![indent.to_owned()];
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() == indent.len() => line.push_str(item),
            Some(line) if line.len() + item.len() < LINE_WIDTH => line.extend([" ", item]),
            _ => lines.push(format!("{indent}{item}")),
        }
    }
    lines.join("\n")
}

/// The definition of an array. C makes the zeros at its end.
fn array(name: &str, data: &Data) -> String {
    let (element, mut values) = (data.element(), data.values().collect::<Vec<f64>>());
    let count = values.len().max(1);
    let declaration =
        |qualifier: &str| format!("    static {qualifier}{} {name}[{count}]", element.c_name());
    let text = |value: f64| {
        if element == Element::Ubyte {
            format!("{:#04X}", value as u8)
        } else {
            number_text(value, element)
        }
    };
    if values.len() > 16 && values.iter().all(|value| value.to_bits() == values[0].to_bits()) {
        return format!(
            "{};\n    for (int i = 0; i < {count}; i++)\n        {name}[i] = {};\n",
            declaration(""),
            text(values[0])
        );
    }
    values.resize(
        values.iter().rposition(|value| value.to_bits() != 0).map_or(1, |last| last + 1),
        0.0,
    );
    let items = values.into_iter().map(text).collect::<Vec<_>>().join(", ");
    match items.len() < LINE_WIDTH / 2 {
        true => format!("{} = {{{items}}};\n", declaration("const ")),
        false => format!(
            "{} = {{\n{}}};\n",
            declaration("const "),
            wrapped(items.split(' '), "        ")
        ),
    }
}

#[derive(Default)]
struct Program {
    arrays: Vec<Data>,
    declarations: String,
    statements: String,
    has_output: bool,
}

impl Program {
    /// The expression for a call's pointer argument.
    fn pointer(
        &mut self,
        call: &Call,
        size: usize,
        guarded: bool,
        is_checked: bool,
    ) -> Option<String> {
        match (call.source(), call.sink()) {
            (Some((_, Source::Client(data))), _) => {
                let at = self
                    .arrays
                    .iter()
                    .position(|known| *known == data)
                    .unwrap_or(self.arrays.len());
                let name = format!("data{}", at + 1);
                let cast =
                    if Some(data.element()) == call.element() { "" } else { "(const void *)" };
                if at == self.arrays.len() {
                    self.declarations += &array(&name, &data);
                    self.arrays.push(data);
                }
                Some(if guarded {
                    format!("at_page_end({name}, sizeof {name})")
                } else {
                    format!("{cast}{name}")
                })
            }
            (_, Some((_, Sink::Filled(fill)))) => {
                self.has_output = true;
                let output = format!("new_output({size}, {fill:#04X})");
                if guarded && is_checked {
                    return Some(format!("at_page_end({output}, ({size} + GUARD + 7) / 8 * 8)"));
                }
                self.declarations
                    .extend(is_checked.then(|| format!("    void *output = {output};\n")));
                Some(if is_checked { "output".into() } else { output })
            }
            (Some((_, Source::Offset(0))), _) | (_, Some((_, Sink::Offset(0)))) => {
                Some("NULL".into())
            }
            (Some((_, Source::Offset(offset))), _) | (_, Some((_, Sink::Offset(offset)))) => {
                Some(format!("(void *){offset}"))
            }
            (None, None) => None,
        }
    }

    /// Declares what the output may hold, and returns the expression that counts what is wrong.
    fn check_memory(&mut self, memory: &Memory, counts: impl Fn(&&Span) -> bool) -> String {
        let expected: Vec<u8> =
            memory.bytes.iter().zip(&memory.fixed).map(|(byte, fixed)| byte & fixed).collect();
        self.declarations += &array("expected", &Data::from_bytes(Element::Ubyte, &expected));
        self.declarations += &array("fixed", &Data::from_bytes(Element::Ubyte, &memory.fixed));
        let bits = format!("check_bits(output, expected, fixed, {})", expected.len());
        if memory.fields.is_empty() {
            return bits;
        }
        self.declarations += "    static const struct range permitted[] = {\n";
        for Field { slot: Slot { offset, size, swapped, shift, bits, kind }, value } in
            &memory.fields
        {
            let kind = match kind {
                Kind::Unsigned => 'u',
                Kind::Signed => 's',
                Kind::Float => 'f',
            };
            for Span { low, high, .. } in value.spans().iter().filter(&counts) {
                self.declarations += &format!(
                    "        {{{offset}, {size}, {}, {shift}, {bits}, '{kind}', {low:?}, {high:?}}},\n",
                    u8::from(*swapped)
                );
            }
        }
        self.declarations += "    };\n";
        format!(
            "check_ranges(output, permitted, sizeof permitted / sizeof *permitted) +\n                {bits}"
        )
    }
}

fn header(reproducer: &Reproducer, title: &str, profile: &Profile, spec: Option<&Spec>) -> String {
    let rule = Rule::from_id(&reproducer.failure.detail.rule).unwrap_or(Rule::Completes);
    let variables = spec.map(Spec::environment).unwrap_or_default();
    let environment: String =
        variables.iter().map(|(name, value)| format!("{name}={value} ")).collect();
    let paragraphs = [
        title.to_owned(),
        format!("Rule {}: {} ({})", rule.id(), rule.statement(), rule.sources().join("; ")),
        format!("Found by pixelproof on {}, OpenGL {}.", profile.renderer, profile.version_text),
        "The exit code is 0 once the driver gives a permitted answer, and not 0 until then.".into(),
    ];
    let text =
        paragraphs.map(|paragraph| wrapped(comment(&paragraph).split(' '), " * ")).join("\n *\n");
    format!("/*\n{text}\n *\n *     gcc THIS_FILE.c -lEGL -lGL -lm && {environment}./a.out\n */\n")
}

pub(super) fn write(
    reproducer: &Reproducer,
    expectation: &Expectation,
    title: &str,
    profile: &Arc<Profile>,
    driver: &str,
) -> Option<String> {
    // EGL has no colour-index framebuffers.
    let mut replay = Replay::new(profile, reproducer.visual, &reproducer.failure.errors)
        .ok()
        .filter(|_| reproducer.visual == Visual::Rgba)?;
    let (calls, died) = (&reproducer.calls, reproducer.died());
    let inputs: Vec<Data> = calls
        .iter()
        .filter_map(|call| {
            if let Some((_, Source::Client(data))) = call.source() { Some(data) } else { None }
        })
        .collect();
    let shares_address = |data: &Data| {
        inputs
            .iter()
            .take(64)
            .any(|other| other != data && other.bytes().len() == data.bytes().len())
    };
    let stale = reproducer.failure.rules.contains(Rule::CurrentState)
        || reproducer.failure.detail.rule.starts_with("list.")
        || reproducer.needs_predecessors;
    let guards_input =
        reproducer.status == Status::Crash || stale && inputs.iter().any(shares_address);

    let mut program = Program::default();
    for (at, call) in calls.iter().enumerate() {
        let size = replay.step(call.clone()).ok()?.blank().output().len();
        let is_last = at + 1 == calls.len();
        let guarded =
            if call.source().is_some() { guards_input } else { reproducer.status == Status::Crash };
        let pointer = program.pointer(call, size, guarded, is_last);
        let text = match call {
            Call::BindFramebuffer { framebuffer: 1, .. } => {
                "glBindFramebuffer(GL_FRAMEBUFFER, offscreen)".into()
            }
            _ => call_text(call, pointer.as_deref()),
        };
        let keeps =
            if is_last && !died && call.returns_value() { "unsigned observed = " } else { "" };
        program.statements += &format!("    {keeps}{text};\n");
    }

    // A warning's program wants the undisputed answer; a failure's is content with either.
    let counts = |span: &&Span| !span.disputed || reproducer.status != Status::Warn;
    let mut before = String::new();
    let check = match (expectation.memory(), expectation.returned()) {
        _ if died => {
            before = "    puts(\"expected: every call returns\");\n".into();
            if reproducer.status == Status::Timeout {
                before += &format!(
                    "    if (!freopen(\"/dev/null\", \"w\", stderr))\n        return 2;\n    alarm({PATIENCE_SECONDS});\n"
                );
            }
            "    puts(\"observed: every call returned\");\n    return 0;\n".into()
        }
        (Some(memory), _) => {
            let count = program.check_memory(memory, counts);
            format!(
                "    int wrong = {count};\n    puts(wrong ? \"FAIL\" : \"PASS: all that was observed is as expected\");\n    return wrong != 0;\n"
            )
        }
        (None, returned) => {
            let name = |code: u32| {
                if calls.last() == Some(&Call::GetError {}) {
                    error_name(code)
                } else {
                    code.to_string()
                }
            };
            let codes: Vec<String> =
                returned?.spans().iter().filter(counts).map(|span| name(span.low as u32)).collect();
            let test = codes
                .iter()
                .map(|code| format!("observed == {code}"))
                .collect::<Vec<_>>()
                .join(" || ");
            format!(
                "    printf(\"expected {}, observed 0x%04X\\n\", observed);\n    return !({test});\n",
                codes.join(" or ")
            )
        }
    };

    let spec = driver.parse::<Spec>().ok();
    let device = match spec {
        Some(Spec::Egl(device)) => device.to_string(),
        Some(Spec::Preset(_)) => "-1".into(),
        _ => "0".into(),
    };
    let Program { declarations, statements, has_output, .. } = program;
    let offscreen = statements.contains("offscreen");
    let helpers = [
        (true, include_str!("c/context.c")),
        (offscreen, include_str!("c/offscreen.c")),
        (statements.contains("at_page_end"), include_str!("c/page.c")),
        (has_output, include_str!("c/output.c")),
        (check.contains("check_bits"), include_str!("c/check_bits.c")),
        (check.contains("check_ranges"), include_str!("c/check_ranges.c")),
    ];
    let helpers: Vec<&str> =
        helpers.into_iter().filter_map(|(needed, text)| needed.then_some(text)).collect();
    let framebuffer = if offscreen { "    GLuint offscreen = new_framebuffer();\n" } else { "" };
    let header = header(reproducer, title, profile, spec.as_ref());
    let main = format!(
        "int main(void)\n{{\n{declarations}\n    open_context({device});\n{framebuffer}{before}\n{statements}\n{check}}}\n"
    );
    Some(format!("{header}{}\n{}", helpers.join("\n"), main.replace("{\n\n", "{\n")))
}
