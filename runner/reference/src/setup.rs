//! The entry points that are no calls of the oracle's: those that identify an implementation, and
//! those that make names, a framebuffer and a program. Their pointers must be as OpenGL demands.

use crate::context::PROFILE;
use crate::current::with;
use crate::export::export;
use crate::limits::texture_bits;
use pixelproof_oracle::{Call, gl};
use std::ffi::{CStr, CString, c_char};
use std::sync::LazyLock;

const BAD_ARRAY: &str = "unsafe to send: a negative count, or NULL for an array";

/// In the order of `GL_VENDOR`, `GL_RENDERER`, `GL_VERSION` and `GL_EXTENSIONS`.
static STRINGS: LazyLock<[CString; 4]> = LazyLock::new(|| {
    let extensions = Vec::from_iter(PROFILE.extensions.iter().cloned()).join(" ");
    [&PROFILE.vendor, &PROFILE.renderer, &PROFILE.version_text, &extensions]
        .map(|text| CString::new(text.as_str()).unwrap_or_default())
});

/// # Safety
///
/// `first` must be null or lead to `count` elements.
unsafe fn array<'a, T>(first: *const T, count: i32) -> Result<&'a [T], String> {
    match usize::try_from(count) {
        Ok(0) => Ok(&[]),
        // SAFETY: passed on to the caller.
        Ok(count) if !first.is_null() => Ok(unsafe { std::slice::from_raw_parts(first, count) }),
        _ => Err(BAD_ARRAY.into()),
    }
}

/// # Safety
///
/// `first` must be null or lead to room for `count` elements.
unsafe fn fill<T>(first: *mut T, count: i32, mut next: impl FnMut() -> T) -> Result<(), String> {
    if count < 0 || count > 0 && first.is_null() {
        return Err(BAD_ARRAY.into());
    }
    // SAFETY: passed on to the caller.
    (0..count as usize).for_each(|at| unsafe { first.add(at).write(next()) });
    Ok(())
}

/// # Safety
///
/// As for [`fill`].
unsafe fn generate(function: &str, count: i32, names: *mut u32) {
    // SAFETY: passed on to the caller.
    with(function, |context| unsafe { fill(names, count, || context.objects.new_names(1)) })
}

export! {
    "glGetString" => fn GetString(name: u32) -> *const c_char {
        let text = with("glGetString", |_| {
            let text = STRINGS.get(name.wrapping_sub(gl::VENDOR) as usize);
            text.map(Some).ok_or_else(|| format!("not modelled: {}", gl::describe(name)))
        });
        text.map_or(std::ptr::null(), |text| text.as_ptr())
    }
    "glGetTexLevelParameteriv" => fn GetTexLevelParameteriv(target: u32, level: i32, pname: u32, value: *mut i32) -> () {
        with("glGetTexLevelParameteriv", |context| {
            let bits = context.proxy.map_or(Some(0), |format| texture_bits(format, pname));
            let bits = bits.filter(|_| (target, level) == (gl::PROXY_TEXTURE_2D, 0));
            let bits = bits.ok_or("not modelled: any query but the depths of a proxy texture")?;
            // SAFETY: the program passes room for one value.
            unsafe { fill(value, 1, || bits) }
        })
    }

    "glGenTextures" => fn GenTextures(count: i32, names: *mut u32) -> () {
        // SAFETY: the program passes room for the names.
        unsafe { generate("glGenTextures", count, names) }
    }
    "glGenBuffers" => fn GenBuffers(count: i32, names: *mut u32) -> () {
        // SAFETY: the program passes room for the names.
        unsafe { generate("glGenBuffers", count, names) }
    }
    "glGenFramebuffers" => fn GenFramebuffers(count: i32, names: *mut u32) -> () {
        // SAFETY: the program passes room for the names.
        unsafe { generate("glGenFramebuffers", count, names) }
    }
    "glGenRenderbuffers" => fn GenRenderbuffers(count: i32, names: *mut u32) -> () {
        // SAFETY: the program passes room for the names.
        unsafe { generate("glGenRenderbuffers", count, names) }
    }
    "glGenLists" => fn GenLists(count: i32) -> u32 {
        with("glGenLists", |context| Ok(context.objects.new_names(count.max(0) as u32)))
    }

    "glDeleteFramebuffers" => fn DeleteFramebuffers(count: i32, names: *const u32) -> () {
        with("glDeleteFramebuffers", |context| {
            // SAFETY: the program passes that many names.
            for name in unsafe { array(names, count) }?.iter().filter(|name| **name != 0) {
                if *name == context.objects.bound_framebuffer {
                    context.call(Call::BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 0 })?;
                }
                context.objects.delete_framebuffer(*name);
            }
            Ok(())
        })
    }
    "glBindRenderbuffer" => fn BindRenderbuffer(_target: u32, name: u32) -> () {
        with("glBindRenderbuffer", |context| {
            context.objects.bound_renderbuffer = name;
            Ok(())
        })
    }
    "glRenderbufferStorage" => fn RenderbufferStorage(_target: u32, format: u32, width: i32, height: i32) -> () {
        with("glRenderbufferStorage", |context| {
            context.objects.set_storage(format, [width, height]);
            Ok(())
        })
    }
    "glFramebufferRenderbuffer" => fn FramebufferRenderbuffer(target: u32, attachment: u32, _kind: u32, name: u32) -> () {
        with("glFramebufferRenderbuffer", |context| {
            let framebuffer = context.objects.attach(attachment, name)?;
            context.expect(&Call::BindFramebuffer { target, framebuffer }).map(drop)
        })
    }

    "glCreateProgram" => fn CreateProgram() -> u32 {
        with("glCreateProgram", |context| Ok(context.objects.new_names(1)))
    }
    "glCreateShader" => fn CreateShader(kind: u32) -> u32 {
        with("glCreateShader", |context| match kind {
            gl::FRAGMENT_SHADER => Ok(context.objects.new_names(1)),
            _ => Err(format!("not modelled: {}", gl::describe(kind))),
        })
    }
    "glShaderSource" => fn ShaderSource(shader: u32, count: i32, texts: *const *const u8, lengths: *const i32) -> () {
        with("glShaderSource", |context| {
            let mut source = Vec::new();
            // SAFETY: the program passes that many strings, each with a length or ending in a zero.
            unsafe {
                let lengths = array(lengths, if lengths.is_null() { 0 } else { count })?;
                for (at, text) in array(texts, count)?.iter().filter(|it| !it.is_null()).enumerate() {
                    source.extend(match lengths.get(at) {
                        Some(length @ 0..) => array(*text, *length)?,
                        _ => CStr::from_ptr(text.cast()).to_bytes(),
                    });
                }
            }
            context.objects.set_source(shader, &String::from_utf8_lossy(&source));
            Ok(())
        })
    }
    "glAttachShader" => fn AttachShader(program: u32, shader: u32) -> () {
        with("glAttachShader", |context| {
            context.objects.attach_shader(program, shader);
            Ok(())
        })
    }
    // The one shader that is modelled needs no compiling, and glUseProgram refuses any other.
    "glCompileShader" => fn CompileShader(_shader: u32) -> () {}
    "glLinkProgram" => fn LinkProgram(_program: u32) -> () {}
}
