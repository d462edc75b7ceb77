//! Generates bindings for the calls that glow, which has only the core profile, leaves out.

use gl_generator::{Api, Fallbacks, Profile, Registry, StructGenerator};
use std::{env, error::Error, fs::File, path::Path};

/// Names and prefixes. glow has a few of these, but not with the raw arguments that tests need.
const WANTED: &str = "PixelMap GetPixelMap GetnPixelMap PolygonStipple GetPolygonStipple \
    GetnPolygonStipple PixelStoref PixelTransfer PixelZoom GetBooleanv GetDoublev GetString \
    IsEnabled DrawPixels CopyPixels Bitmap RasterPos2 RasterPos3f WindowPos2 TexImage1D \
    TexSubImage1D CopyTexImage1D CopyTexSubImage1D DeleteTextures Begin End Vertex2 Rect Color3 \
    Color4 ColorMask DepthMask Indexi ClearIndex BufferData BufferSubData GetBufferSubData \
    DeleteBuffers NewList CallList DeleteLists PushAttrib PopAttrib PushClientAttrib PopClientAttrib";

fn main() -> Result<(), Box<dyn Error>> {
    let extensions = ["GL_ARB_robustness"];
    let mut registry =
        Registry::new(Api::Gl, (4, 6), Profile::Compatibility, Fallbacks::None, extensions);
    let wanted = |name: &str| WANTED.split_whitespace().any(|prefix| name.starts_with(prefix));
    registry.cmds.retain(|command| wanted(&command.proto.ident));
    registry.enums.clear();
    let mut file = File::create(Path::new(&env::var("OUT_DIR")?).join("legacy.rs"))?;
    registry.write_bindings(StructGenerator, &mut file)?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
