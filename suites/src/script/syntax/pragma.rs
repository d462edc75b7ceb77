//! The `#pragma` lines that say what window a script needs.

use pixelproof_oracle::Visual;
use pixelproof_oracle::internal::Window;

pub const HELP: &str =
    "the pragmas are `window W H`, `samples N` and `color_index`; a comment starts with //";

/// These are for compilers, and change nothing that a program sends.
const FOR_COMPILERS: [&str; 9] =
    ["once", "comment", "warning", "message", "gcc", "clang", "mark", "region", "endregion"];

fn size(words: &[&str]) -> Result<(i32, i32), String> {
    let side = |text: &str| text.parse().ok().filter(|it| (1..=Window::LONGEST_SIDE).contains(it));
    let sides = match words {
        [width, height] | [width, "x" | "×" | ",", height] => Some((*width, *height)),
        [both] => both.split_once(['x', '×']),
        _ => None,
    };
    let Some((width, height)) = sides.and_then(|(width, height)| side(width).zip(side(height)))
    else {
        let most = Window::LONGEST_SIDE;
        return Err(format!(
            "a window has a width and a height, each from 1 to the limit of {most}"
        ));
    };
    if width as usize * height as usize > Window::MOST_PIXELS {
        return Err(format!(
            "the window has more than the limit of {} pixels",
            Window::MOST_PIXELS
        ));
    }
    Ok((width, height))
}

/// Applies the words of a pragma, which are in lower case. The error says what is wrong.
pub fn apply(words: &[&str], window: &mut Window) -> Result<(), String> {
    match words {
        ["color_index"] => window.visual = Visual::ColorIndex,
        ["window", rest @ ..] => (window.width, window.height) = size(rest)?,
        ["samples", rest @ ..] => {
            let most = Window::MOST_SAMPLES;
            let count = rest.join(" ").parse().ok().filter(|count| *count <= most);
            window.samples = count.ok_or_else(|| {
                format!("samples are a whole number from 0 to the limit of {most}")
            })?;
        }
        [first, ..] if FOR_COMPILERS.contains(first) => {}
        _ => return Err("unknown directive".into()),
    }
    Ok(())
}
