//! The constants and entry points that a program uses, declared in the program itself.
//!
//! It needs no OpenGL header, which a layer's or an old system's may lack, and it takes each entry
//! point from the platform as the run did.

use super::platform::Platform;
use super::text::words;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::{Param, Signature};
use std::collections::BTreeSet;

/// The functions that set a context up and that no script calls: result, name and parameters.
const SET_UP: [(&str, &str, &str); 11] = [
    ("void", "glGenFramebuffers", "GLint, GLuint *"),
    ("void", "glGenRenderbuffers", "GLint, GLuint *"),
    ("void", "glBindRenderbuffer", "GLenum, GLuint"),
    ("void", "glRenderbufferStorage", "GLenum, GLenum, GLint, GLint"),
    ("void", "glFramebufferRenderbuffer", "GLenum, GLenum, GLenum, GLuint"),
    ("GLuint", "glCreateProgram", "void"),
    ("GLuint", "glCreateShader", "GLenum"),
    ("void", "glShaderSource", "GLuint, GLint, const char **, const GLint *"),
    ("void", "glCompileShader", "GLuint"),
    ("void", "glAttachShader", "GLuint, GLuint"),
    ("void", "glLinkProgram", "GLuint"),
];

/// A `#define` for each of OpenGL's constants that the source names.
pub(super) fn constants(source: &str) -> String {
    let names: BTreeSet<&str> = words(source).filter(|word| word.starts_with("GL_")).collect();
    let define = |name| Some(format!("#define {name} {:#06X}\n", gl::value(name)?));
    names.into_iter().filter_map(define).collect()
}

/// A pointer for each entry point that the source names, and `load_functions`, which sets them.
pub(super) fn entry_points(source: &str, platform: &Platform) -> String {
    let names: BTreeSet<&str> = words(source).filter(|word| word.starts_with("gl")).collect();
    let (mut pointers, mut loads) = (String::new(), String::new());
    for name in names {
        let Some((result, params)) = prototype(name) else { continue };
        pointers += &format!("static {result} (GLAPIENTRY *{name})({params});\n");
        let suffix = platform.suffixes.get(name).map_or("", String::as_str);
        loads += &format!("    *(void **)&{name} = entry_point(\"{name}{suffix}\");\n");
    }
    format!("{pointers}\nstatic void load_functions(void)\n{{\n{loads}}}\n")
}

/// The name of every function that a program may call.
pub fn c_entry_points() -> impl Iterator<Item = &'static str> {
    let calls = pixelproof_oracle::internal::SIGNATURES.iter().map(|signature| signature.name);
    calls.chain(SET_UP.map(|(_, name, _)| name))
}

fn prototype(name: &str) -> Option<(&'static str, String)> {
    if let Some((result, _, params)) = SET_UP.iter().find(|(_, known, _)| *known == name) {
        return Some((result, (*params).into()));
    }
    let params = Signature::find(name)?.params.iter().map(|&(param_name, param)| match param {
        _ if param.is_input() => "const void *",
        _ if param.is_output() => "void *",
        // GLintptr and GLsizeiptr.
        Param::Int if name.contains("Buffer") && ["offset", "size"].contains(&param_name) => {
            "ptrdiff_t"
        }
        Param::Enum | Param::Primitive => "GLenum",
        _ => param.element(0).c_name(),
    });
    let params = params.collect::<Vec<_>>().join(", ");
    let result = match name {
        "glGetError" | "glCheckFramebufferStatus" => "GLenum",
        "glIsEnabled" | "glUnmapBuffer" => "GLboolean",
        "glMapBuffer" => "void *",
        _ => "void",
    };
    Some((result, if params.is_empty() { "void".into() } else { params }))
}
