//! Generates bindings from the Khronos registry for what glow, which has only the core profile,
//! leaves out: all of OpenGL 2.1 with its imaging subset, and the sized queries.

use gl_generator::{Api, Binding, Fallbacks, Profile, Registry, StructGenerator};
use std::{env, error::Error, fs::File, io::BufWriter, io::Write, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    let registry = |version, extensions: &[&str]| {
        Registry::new(Api::Gl, version, Profile::Compatibility, Fallbacks::None, extensions)
    };
    let mut commands = registry((2, 1), &["GL_ARB_imaging"]).cmds;
    let latest = registry((4, 6), &["GL_ARB_robustness"]).cmds;
    commands.extend(latest.into_iter().filter(|command| command.proto.ident.starts_with("Getn")));

    let path = Path::new(&env::var("OUT_DIR")?).join("legacy.rs");
    let mut out = BufWriter::new(File::create(path)?);
    // With no command and no enum, this gives the types alone.
    let types = Registry { cmds: [].into(), enums: [].into(), ..registry((4, 6), &[]) };
    writeln!(out, "#[allow(unused)] mod registry {{")?;
    types.write_bindings(StructGenerator, &mut out)?;
    writeln!(out, "}} use registry::types; mod __gl_imports {{ pub use std::os::raw; }}")?;
    // A table and inline methods, since the generator's own struct is slow to compile at this size.
    let names: Vec<String> = commands.iter().map(|it| format!("gl{}", it.proto.ident)).collect();
    writeln!(
        out,
        "pub struct Gl(Vec<*const std::ffi::c_void>);
        #[allow(non_snake_case)]
        impl Gl {{
            pub fn load_with(load: impl FnMut(&'static str) -> *const std::ffi::c_void) -> Self {{
                static NAMES: &[&str] = &{names:?};
                Self(NAMES.iter().copied().map(load).collect())
            }}"
    )?;
    for (at, command) in commands.iter().enumerate() {
        let list =
            |text: fn(&Binding) -> String| command.params.iter().map(text).collect::<String>();
        let (name, returned) = (&command.proto.ident, &command.proto.ty);
        let params = list(|param| format!("{}: {},", param.ident, param.ty));
        let args = list(|param| format!("{},", param.ident));
        writeln!(
            out,
            "#[inline] pub unsafe fn {name}(&self, {params}) -> {returned} {{
                let entry: Option<unsafe extern \"system\" fn({params}) -> {returned}> =
                    std::mem::transmute(self.0[{at}]);
                entry.expect(\"the library has no gl{name}\")({args})
            }}"
        )?;
    }
    writeln!(out, "}}")?;
    out.flush()?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
