//! The names that entry points had in extensions, before they joined the core.

use pixelproof_oracle::Profile;

struct Family {
    /// An entry point belongs to the family if its name holds one of these.
    parts: &'static [&'static str],
    since: (u32, u32),
    /// Each extension that has the family, and the suffix of its names there.
    extensions: &'static [(&'static str, &'static str)],
}

#[rustfmt::skip]
const FAMILIES: [Family; 10] = [
    Family { parts: &["glWindowPos"], since: (1, 4), extensions: &[("GL_ARB_window_pos", "ARB"), ("GL_MESA_window_pos", "MESA")] },
    Family { parts: &["glBlitFramebuffer"], since: (3, 0), extensions: &[("GL_ARB_framebuffer_object", ""), ("GL_EXT_framebuffer_blit", "EXT")] },
    Family { parts: &["Framebuffer", "Renderbuffer"], since: (3, 0), extensions: &[("GL_ARB_framebuffer_object", ""), ("GL_EXT_framebuffer_object", "EXT")] },
    Family { parts: &["glBindBuffer", "glBufferData", "BufferSubData", "glGenBuffers", "glDeleteBuffers", "glMapBuffer", "glUnmapBuffer", "glGetBufferP"], since: (1, 5), extensions: &[("GL_ARB_vertex_buffer_object", "ARB")] },
    Family { parts: &["glCopyTex"], since: (1, 2), extensions: &[("GL_EXT_copy_texture", "EXT")] },
    Family { parts: &["Image3D"], since: (1, 2), extensions: &[("GL_EXT_texture3D", "EXT")] },
    Family { parts: &["glTexSubImage"], since: (1, 1), extensions: &[("GL_EXT_subtexture", "EXT")] },
    Family { parts: &["glBindTexture", "glGenTextures", "glDeleteTextures"], since: (1, 1), extensions: &[("GL_EXT_texture_object", "EXT")] },
    Family { parts: &["glActiveTexture"], since: (1, 3), extensions: &[("GL_ARB_multitexture", "ARB")] },
    Family { parts: &["glBlendColor", "glBlendEquation"], since: (1, 4), extensions: &[("GL_ARB_imaging", ""), ("GL_EXT_blend_minmax", "EXT"), ("GL_EXT_blend_color", "EXT")] },
];

/// The suffixes to try on a name, best first. An address does not show that a function is there,
/// since some loaders give one for any name; so the version and the extensions set the order.
pub(crate) fn suffixes(name: &str, profile: &Profile) -> Vec<&'static str> {
    let has_name = |family: &&Family| family.parts.iter().any(|part| name.contains(part));
    let Some(family) = FAMILIES.iter().find(has_name) else { return vec![""] };
    let advertised = family
        .extensions
        .iter()
        .filter(|(extension, _)| profile.extensions.contains(*extension))
        .map(|(_, suffix)| *suffix);
    (profile.version >= family.since)
        .then_some("")
        .into_iter()
        .chain(advertised)
        .chain([""])
        .collect()
}

#[cfg(test)]
mod tests {
    use pixelproof_oracle::Profile;
    use rstest::rstest;

    #[rstest]
    #[case("glWindowPos2i", (1, 2), "GL_MESA_window_pos", "MESA")]
    #[case("glWindowPos2i", (1, 4), "GL_ARB_window_pos", "")]
    #[case("glGenRenderbuffers", (2, 1), "GL_EXT_framebuffer_object", "EXT")]
    #[case("glBindFramebuffer", (2, 1), "GL_ARB_framebuffer_object GL_EXT_framebuffer_object", "")]
    #[case("glGetBufferSubData", (1, 4), "GL_ARB_vertex_buffer_object", "ARB")]
    #[case("glDrawBuffer", (1, 1), "GL_ARB_vertex_buffer_object", "")]
    #[case("glTexSubImage3D", (1, 1), "GL_EXT_texture3D", "EXT")]
    fn the_name_that_the_driver_promises_comes_first(
        #[case] name: &str,
        #[case] version: (u32, u32),
        #[case] extensions: &str,
        #[case] suffix: &str,
    ) {
        let mut profile = Profile::default();
        profile.version = version;
        profile.extensions = extensions.split(' ').map(str::to_owned).collect();
        assert_eq!(super::suffixes(name, &profile)[0], suffix);
    }
}
