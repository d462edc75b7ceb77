//! The words that types are written with: C's own, and those of the usual headers.

use super::tree::Base;
use crate::script::numbers::Arithmetic::{self, *};

/// Words that change nothing that a program sends.
#[rustfmt::skip]
const QUALIFIERS: [&str; 16] = [
    "volatile", "register", "inline", "restrict", "constexpr", "__inline", "__inline__",
    "__restrict", "__restrict__", "__cdecl", "__stdcall", "APIENTRY", "GLAPIENTRY", "WINAPI",
    "CALLBACK", "GLUTCALLBACK",
];

pub fn is_qualifier(word: &str) -> bool {
    word.eq_ignore_ascii_case("const") || QUALIFIERS.contains(&word)
}

/// Whether the word combines with others of its kind, as in `unsigned long int`.
pub fn is_integer_word(word: &str) -> bool {
    matches!(word, "signed" | "unsigned" | "char" | "short" | "int" | "long")
}

pub fn integer(words: &[&str]) -> Arithmetic {
    let sizes = [("char", 1), ("short", 2), ("long", 8)];
    let size = sizes.iter().find(|(word, _)| words.contains(word)).map_or(4, |(_, size)| *size);
    if words.contains(&"unsigned") { Unsigned(size) } else { Signed(size) }
}

/// The type that one word names. OpenGL's names are known in any letter case.
pub fn named(word: &str) -> Option<Base<'static>> {
    let mut lower = [0; 16];
    let lower = lower.get_mut(..word.len())?;
    lower.copy_from_slice(word.as_bytes());
    lower.make_ascii_lowercase();
    Some(Base::Arithmetic(match &*lower {
        b"void" | b"glvoid" => return Some(Base::Void),
        b"glbyte" | b"glchar" => Signed(1),
        b"glubyte" | b"glboolean" => Unsigned(1),
        b"glshort" => Signed(2),
        b"glushort" | b"glhalf" => Unsigned(2),
        b"glint" | b"glsizei" | b"int" => Signed(4),
        b"gluint" | b"glenum" | b"glbitfield" => Unsigned(4),
        b"glint64" | b"glintptr" | b"glsizeiptr" | b"glintptrarb" | b"glsizeiptrarb" => Signed(8),
        b"gluint64" => Unsigned(8),
        b"glfloat" | b"glclampf" | b"float" => Float,
        b"gldouble" | b"glclampd" | b"double" => Double,
        _ => match word {
            "bool" | "_Bool" => Bool,
            "int8_t" => Signed(1),
            "int16_t" => Signed(2),
            "int32_t" | "BOOL" => Signed(4),
            "int64_t" | "intptr_t" | "ptrdiff_t" | "ssize_t" => Signed(8),
            "uint8_t" | "Uint8" | "BYTE" | "uchar" => Unsigned(1),
            "uint16_t" | "Uint16" | "WORD" | "ushort" => Unsigned(2),
            "uint32_t" | "Uint32" | "DWORD" | "UINT" | "uint" => Unsigned(4),
            "uint64_t" | "uintptr_t" | "size_t" => Unsigned(8),
            _ => return None,
        },
    }))
}
