//! Puts a program together.

use super::bindings::{constants, entry_points};
use super::check::Check;
use super::reproduction::{Misbehaviour, Reproduction};
use super::statements::{Guarding, Statements};
use super::text::{comment, literal, words, wrapped};
use crate::replay::Replay;
use pixelproof_oracle::internal::{
    OTHER_DEPTHS, PASS_THROUGH_SHADER, Window, other_depths_position,
};
use pixelproof_oracle::{Call, FRAMEBUFFER_SIZE, Profile, Source, Visual, gl};

/// The program, or nothing if C cannot show the fault: the platform has no such framebuffer, or an
/// image is too large and irregular for a source file.
pub fn c_program(reproduction: &Reproduction) -> Option<String> {
    let Reproduction { script, profile, platform, .. } = *reproduction;
    let window = Some(script.window()).filter(|window| platform.has(window.visual))?;
    let main = main_function(reproduction, window)?;
    let own = [helpers(&main, platform.is_windows), main].concat();
    let parts = [
        header(reproduction) + include_str!("c/prelude.c"),
        constants(&own),
        framebuffer(window, profile),
        platform.source(),
        include_str!("c/entry_point.c").into(),
        entry_points(&own, platform),
        own,
    ];
    Some(parts.join("\n"))
}

fn header(&Reproduction { title, rule, profile, platform, .. }: &Reproduction) -> String {
    let paragraphs = [
        title.to_owned(),
        format!("Rule {}: {} ({})", rule.id(), rule.statement(), rule.sources().join("; ")),
        format!("Found by pixelproof on {}, OpenGL {}.", profile.renderer, profile.version_text),
        "The calls are at the end, in main. The exit code is 0 once the driver gives a permitted \
         answer, 2 if there is no context, and otherwise shows the fault."
            .into(),
    ];
    let text = paragraphs.map(|paragraph| wrapped(comment(&paragraph).split(' '), " * "));
    let lines = platform.instructions().into_iter();
    let lines: String =
        lines.map(|line| format!(" * {line}").trim_end().to_owned() + "\n").collect();
    format!("/*\n{}\n *\n{lines} */\n", text.join("\n *\n"))
}

/// The constants by which the platform's source chooses the default framebuffer.
fn framebuffer(window: Window, profile: &Profile) -> String {
    let is_indexed = window.visual == Visual::ColorIndex;
    let bits = profile.color_index.filter(|_| is_indexed).unwrap_or(profile.window);
    let has_back = window.is_double_buffered || profile.window_buffer == gl::BACK;
    let values = [
        ("WIDTH", window.width),
        ("HEIGHT", window.height),
        ("SAMPLES", window.samples.into()),
        ("IS_INDEXED", is_indexed.into()),
        ("HAS_BACK", has_back.into()),
        ("NEEDS_FRONT", window.is_double_buffered.into()),
        ("COLOR_BITS", bits.color[0].into()),
        ("ALPHA_BITS", bits.color[3].into()),
        ("DEPTH_BITS", bits.depth.into()),
        ("STENCIL_BITS", bits.stencil.into()),
    ];
    let values = values.map(|(name, value): (&str, i32)| format!("{name} = {value},"));
    let values = wrapped(values.iter().map(String::as_str), "    ");
    format!("/* The default framebuffer. */\nenum {{\n{}\n}};\n", values.trim_end_matches(','))
}

fn main_function(reproduction: &Reproduction, window: Window) -> Option<String> {
    let Reproduction { script, profile, platform, errors, misbehaviour, .. } = *reproduction;
    let mut replay = Replay::new(profile, window, errors).ok()?;
    let has_stand_in = profile.window_buffer == gl::NONE && window.visual == Visual::Rgba;
    let mut statements = Statements::new(guarding(reproduction), has_stand_in);
    let is_answer = !matches!(misbehaviour, Misbehaviour::Crash | Misbehaviour::Hang);
    let mut check = None;
    for (at, call) in script.calls().enumerate() {
        let (permitted, is_last) = (replay.step(call.clone()).ok()?, at + 1 == script.steps.len());
        let size = permitted.memory().map_or(0, |memory| memory.bytes.len());
        statements.push(call, size, is_last && is_answer)?;
        if is_last {
            check = Check::new(reproduction, call, &permitted);
        }
    }
    let Check { declarations, before, after } = check?;
    let set_up = set_up(&statements, window, has_stand_in, profile);
    let blocks = [
        statements.declarations + &declarations,
        platform.opening() + "    describe_driver();\n    load_functions();\n" + &set_up + &before,
        statements.calls,
        after,
    ];
    let blocks: Vec<String> = blocks.into_iter().filter(|block| !block.is_empty()).collect();
    let parameters = if platform.takes_library() { "int argc, char **argv" } else { "void" };
    Some(format!("int main({parameters})\n{{\n{}}}\n", blocks.join("\n")))
}

/// Guard pages make a program longer, so it has them only where the fault may need them.
fn guarding(reproduction: &Reproduction) -> Guarding {
    let input = |call: &Call| match call.source() {
        Some((_, Source::Client(data))) => Some((call.name(), data)),
        _ => None,
    };
    let inputs: Vec<_> = reproduction.script.calls().filter_map(input).collect();
    // A driver that caches a function's data by its address goes wrong only if that recurs.
    let shares_address = inputs.iter().any(|(function, data)| {
        inputs.iter().take(64).any(|(other_function, other)| {
            (function == other_function || reproduction.may_keep_pointer)
                && other.bytes().len() == data.bytes().len()
                && other != data
        })
    });
    let crashes = reproduction.misbehaviour == Misbehaviour::Crash;
    Guarding { inputs: crashes || shares_address, outputs: crashes }
}

/// Brings the context to the state in which a script starts, with the calls that the driver has.
fn set_up(
    statements: &Statements,
    window: Window,
    has_stand_in: bool,
    profile: &Profile,
) -> String {
    let clear = "glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);";
    let mut lines: Vec<String> = Vec::new();
    for name in statements.framebuffers.range(2..) {
        lines.push(format!("GLuint framebuffer{name};"));
        lines.push(format!("glGenFramebuffers(1, &framebuffer{name});"));
        lines.extend(other_depths_position(*name).into_iter().flat_map(|at| storage(*name, at)));
    }
    if statements.framebuffers.contains(&1) {
        let side = FRAMEBUFFER_SIZE;
        lines.extend([
            format!("GLuint framebuffer1 = new_framebuffer({side}, {side});"),
            clear.into(),
        ]);
        lines.push("glBindFramebuffer(GL_FRAMEBUFFER, 0);".into());
    }
    if has_stand_in {
        lines.push("GLuint framebuffer0 = new_framebuffer(WIDTH, HEIGHT);".into());
        lines.push("glBindFramebuffer(GL_FRAMEBUFFER, framebuffer0);".into());
    }
    if statements.uses_program {
        lines.push(format!("GLuint program = new_program({});", literal(PASS_THROUGH_SHADER)));
    }
    lines.extend(["glViewport", "glScissor"].map(|name| format!("{name}(0, 0, WIDTH, HEIGHT);")));
    if window.is_double_buffered {
        lines
            .extend(["glDrawBuffer(GL_FRONT);", clear, "glDrawBuffer(GL_BACK);"].map(String::from));
    }
    lines.push(clear.into());
    lines.push(
        "for (int i = 0; i < 8 && glGetError() != GL_NO_ERROR; i++)\n        continue;".into(),
    );
    lines.retain(|line| !words(line).any(|word| profile.missing_functions.contains(word)));
    lines.iter().map(|line| format!("    {line}\n")).collect()
}

/// Gives a framebuffer of other depths its renderbuffers.
fn storage(name: u32, position: usize) -> Vec<String> {
    let mut lines = vec![format!("glBindFramebuffer(GL_FRAMEBUFFER, framebuffer{name});")];
    for (nth, (attachment, format)) in OTHER_DEPTHS[position].iter().enumerate() {
        let (storage, side) = (format!("storage{name}_{nth}"), FRAMEBUFFER_SIZE);
        let [attachment, format] = [*attachment, *format].map(gl::describe);
        lines.extend([
            format!("GLuint {storage};"),
            format!("glGenRenderbuffers(1, &{storage});"),
            format!("glBindRenderbuffer(GL_RENDERBUFFER, {storage});"),
            format!("glRenderbufferStorage(GL_RENDERBUFFER, {format}, {side}, {side});"),
            format!("glFramebufferRenderbuffer(GL_FRAMEBUFFER, {attachment}, GL_RENDERBUFFER, {storage});"),
        ]);
    }
    lines.push("glBindFramebuffer(GL_FRAMEBUFFER, 0);".into());
    lines
}

/// The functions that `main` calls, each followed by an empty line.
fn helpers(main: &str, is_windows: bool) -> String {
    let of_system = |posix, windows| if is_windows { windows } else { posix };
    let helpers = [
        ("new_framebuffer", include_str!("c/offscreen.c")),
        ("new_program", include_str!("c/program.c")),
        ("expand", include_str!("c/expand.c")),
        (
            "at_page_end",
            of_system(include_str!("c/page_posix.c"), include_str!("c/page_windows.c")),
        ),
        ("limit_time", of_system(include_str!("c/time_posix.c"), include_str!("c/time_windows.c"))),
        ("new_output", include_str!("c/output.c")),
        ("check_guards", include_str!("c/check_guards.c")),
        ("check_bits", include_str!("c/check_bits.c")),
        ("check_ranges", include_str!("c/check_ranges.c")),
    ];
    let called = helpers.into_iter().filter(|(name, _)| main.contains(&format!("{name}(")));
    called.map(|(_, source)| format!("{source}\n")).collect()
}
