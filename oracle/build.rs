//! Generates OpenGL's constants from the Khronos registry, so that none is typed by hand.

use gl_generator::{Api, Fallbacks, Profile, Registry};
use std::{env, error::Error, fmt::Write, fs, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    let extensions = ["GL_ARB_imaging", "GL_ARB_texture_float", "GL_EXT_abgr"];
    let registry =
        Registry::new(Api::Gl, (4, 6), Profile::Compatibility, Fallbacks::None, extensions);
    let mut constants: Vec<(&str, u32)> = Vec::new();
    for constant in &registry.enums {
        let value = match constant.value.strip_prefix("0x") {
            Some(hex) => u32::from_str_radix(hex, 16),
            None => constant.value.parse(),
        };
        // The one 64-bit constant is no enum.
        constants.extend(value.ok().map(|value| (constant.ident.as_str(), value)));
    }
    constants.sort_by_key(|(name, _)| *name);

    let mut source = String::new();
    let mut by_name = String::new();
    for (name, value) in &constants {
        writeln!(source, "/// `GL_{name}`\npub const {name}: u32 = {value:#06X};")?;
        write!(by_name, "(\"GL_{name}\", {value}),")?;
    }
    writeln!(source, "static BY_NAME: &[(&str, u32)] = &[{by_name}];")?;

    // Small values and mask bits have many names, and only the parameter tells which is meant.
    constants.retain(|(name, value)| *value >= 0x100 && !name.contains("_BIT_"));
    constants.retain(|(name, value)| !name.ends_with("_BIT") && *value < 0x10000);
    constants.sort_by_key(|(name, value)| (*value, name.len()));
    constants.dedup_by_key(|(_, value)| *value);
    let mut by_value = String::new();
    for (name, value) in &constants {
        write!(by_value, "({value}, \"GL_{name}\"),")?;
    }
    writeln!(source, "static BY_VALUE: &[(u32, &str)] = &[{by_value}];")?;

    fs::write(Path::new(&env::var("OUT_DIR")?).join("constants.rs"), source)?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
