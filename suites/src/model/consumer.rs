//! The calls that move an image.

use Consumer::*;
use pixelproof_oracle::internal::Group;

/// The calls that apply the maps, and glGetTexImage, which must not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Consumer {
    Draw,
    Read,
    Copy,
    Tex1D,
    Tex2D,
    Sub1D,
    Sub2D,
    CopyTex1D,
    CopyTex2D,
    CopySub1D,
    CopySub2D,
    GetTex,
    Tex3D,
    Sub3D,
    CopySub3D,
}

impl Consumer {
    pub const VOLUMES: [Self; 3] = [Tex3D, Sub3D, CopySub3D];
    /// Those of OpenGL 1.1.
    pub const FLAT: [Self; 12] = [
        Draw, Read, Copy, Tex1D, Tex2D, Sub1D, Sub2D, CopyTex1D, CopyTex2D, CopySub1D, CopySub2D,
        GetTex,
    ];

    #[rustfmt::skip]
    pub fn name(self) -> &'static str {
        [
            "draw_pixels", "read_pixels", "copy_pixels", "tex_image_1d", "tex_image_2d",
            "tex_sub_image_1d", "tex_sub_image_2d", "copy_tex_image_1d", "copy_tex_image_2d",
            "copy_tex_sub_image_1d", "copy_tex_sub_image_2d", "get_tex_image", "tex_image_3d",
            "tex_sub_image_3d", "copy_tex_sub_image_3d",
        ][self as usize]
    }

    #[rustfmt::skip]
    pub fn function(self) -> &'static str {
        [
            "glDrawPixels", "glReadPixels", "glCopyPixels", "glTexImage1D", "glTexImage2D",
            "glTexSubImage1D", "glTexSubImage2D", "glCopyTexImage1D", "glCopyTexImage2D",
            "glCopyTexSubImage1D", "glCopyTexSubImage2D", "glGetTexImage", "glTexImage3D",
            "glTexSubImage3D", "glCopyTexSubImage3D",
        ][self as usize]
    }

    pub fn unpacks(self) -> bool {
        matches!(self, Draw | Tex1D | Tex2D | Sub1D | Sub2D | Tex3D | Sub3D)
    }

    pub fn packs(self) -> bool {
        matches!(self, Read | GetTex)
    }

    pub fn copies(self) -> bool {
        !self.unpacks() && !self.packs()
    }

    pub fn draws(self) -> bool {
        matches!(self, Draw | Copy)
    }

    pub fn has_texture(self) -> bool {
        !matches!(self, Draw | Read | Copy)
    }

    pub fn reads_framebuffer(self) -> bool {
        self == Read || self.copies()
    }

    pub fn is_sub_image(self) -> bool {
        matches!(self, Sub1D | Sub2D | CopySub1D | CopySub2D | Sub3D | CopySub3D)
    }

    pub fn is_1d(self) -> bool {
        matches!(self, Tex1D | Sub1D | CopyTex1D | CopySub1D)
    }

    /// Whether the call takes this kind of group, in RGBA mode.
    pub fn takes(self, group: Group) -> bool {
        match group {
            Group::Color => true,
            Group::Depth | Group::DepthStencil => !Self::VOLUMES.contains(&self),
            Group::ColorIndex => self.unpacks(),
            Group::Stencil => !self.has_texture(),
        }
    }

    /// The framebuffers that the call is tried on: the default one, and where it matters an FBO.
    pub fn framebuffers(self) -> &'static [bool] {
        if self == Draw || self.reads_framebuffer() { &[false, true] } else { &[false] }
    }
}
