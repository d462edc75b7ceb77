//! The program's names for objects. The oracle has a few ready-made framebuffers and one program,
//! and those that a program builds are matched to them.

use pixelproof_oracle::internal::PASS_THROUGH_SHADER;
use pixelproof_oracle::{FRAMEBUFFER_SIZE, gl};
use std::collections::{HashMap, HashSet};

/// The oracle's framebuffer that has renderbuffers. The two after it are for textures.
pub const OFFSCREEN: u32 = 1;

#[derive(Default)]
pub struct Objects {
    /// No object of any kind has a greater name.
    last_name: u32,
    /// The program's name for each of the oracle's framebuffers, or 0.
    framebuffers: [u32; 4],
    pub bound_framebuffer: u32,
    pub bound_renderbuffer: u32,
    /// The formats of the renderbuffers that have the size of the oracle's.
    renderbuffers: HashMap<u32, u32>,
    /// The shaders that pass the colour on.
    shaders: HashSet<u32>,
    /// The programs that have shaders, and whether all of those pass the colour on.
    programs: HashMap<u32, bool>,
}

impl Objects {
    /// The first of `count` unused names in a row, or 0 if there are not that many.
    pub fn new_names(&mut self, count: u32) -> u32 {
        let Some(last) = self.last_name.checked_add(count).filter(|_| count > 0) else { return 0 };
        std::mem::replace(&mut self.last_name, last) + 1
    }

    /// Keeps a name that the program chose from being given out.
    pub fn reserve(&mut self, name: u32) {
        // Names near the top are too far off to be reached, and would leave none to give.
        if name < 1 << 31 {
            self.last_name = self.last_name.max(name);
        }
    }

    /// The oracle's name for a framebuffer. A new one is for textures until it gets a renderbuffer.
    pub fn framebuffer(&mut self, name: u32) -> Result<u32, String> {
        let position = |name: u32| [2, 3, 1].into_iter().find(|at| self.framebuffers[*at] == name);
        let at = if name == 0 { Some(0) } else { position(name).or(position(0)) };
        let at = at.ok_or("not modelled: more than three framebuffer objects")?;
        self.framebuffers[at] = name;
        Ok(at as u32)
    }

    pub fn delete_framebuffer(&mut self, name: u32) {
        self.framebuffers.iter_mut().filter(|it| **it == name).for_each(|it| *it = 0);
    }

    pub fn set_storage(&mut self, format: u32, size: [i32; 2]) {
        let usable = if size == [FRAMEBUFFER_SIZE; 2] { format } else { gl::NONE };
        self.renderbuffers.insert(self.bound_renderbuffer, usable);
    }

    /// Makes the bound framebuffer the oracle's offscreen one, if that has such a renderbuffer.
    pub fn attach(&mut self, attachment: u32, renderbuffer: u32) -> Result<(), String> {
        let wanted =
            if attachment == gl::COLOR_ATTACHMENT0 { gl::RGBA8 } else { gl::DEPTH24_STENCIL8 };
        let (name, holder) = (self.bound_framebuffer, self.framebuffers[OFFSCREEN as usize]);
        if self.renderbuffers.get(&renderbuffer) != Some(&wanted)
            || name == 0
            || ![0, name].contains(&holder)
        {
            return Err("not modelled: renderbuffers, but for one framebuffer of 64 by 64 with \
                        GL_RGBA8 and GL_DEPTH24_STENCIL8"
                .into());
        }
        self.delete_framebuffer(name);
        self.framebuffers[OFFSCREEN as usize] = name;
        Ok(())
    }

    pub fn set_source(&mut self, shader: u32, source: &str) {
        let letters = |text: &str| text.split_whitespace().collect::<String>();
        let is_known = letters(source) == letters(PASS_THROUGH_SHADER);
        _ = if is_known { self.shaders.insert(shader) } else { self.shaders.remove(&shader) };
    }

    pub fn attach_shader(&mut self, program: u32, shader: u32) {
        *self.programs.entry(program).or_insert(true) &= self.shaders.contains(&shader);
    }

    /// The oracle's name for a program.
    pub fn program(&self, name: u32) -> Result<u32, String> {
        match self.programs.get(&name) {
            _ if name == 0 => Ok(0),
            Some(true) => Ok(1),
            _ => Err(format!("not modelled: any shader but {PASS_THROUGH_SHADER:?}")),
        }
    }
}
