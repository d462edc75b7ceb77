//! The program's names for objects. The oracle has a few ready-made framebuffers and one program,
//! and those that a program builds are matched to them.

use pixelproof_oracle::internal::{
    FIRST_OF_OTHER_DEPTHS, OTHER_DEPTHS, PASS_THROUGH_SHADER, other_depths_position,
};
use pixelproof_oracle::{FRAMEBUFFER_SIZE, gl};
use std::collections::{HashMap, HashSet};

/// The oracle's framebuffer that has the usual renderbuffers. The two after it are for textures.
const OFFSCREEN: u32 = 1;

#[derive(Default)]
pub struct Objects {
    /// No object of any kind has a greater name.
    last_name: u32,
    /// The program's name for each of the oracle's framebuffers, or 0.
    framebuffers: [u32; 7],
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

    fn position(&self, name: u32) -> Option<usize> {
        (1..self.framebuffers.len()).find(|at| self.framebuffers[*at] == name)
    }

    /// The position among the framebuffers of other depths of the one that is bound.
    pub fn bound_other_depths(&self) -> Option<usize> {
        let name = Some(self.bound_framebuffer).filter(|name| *name != 0)?;
        other_depths_position(self.position(name)? as u32)
    }

    /// The oracle's name for a framebuffer. A new one is for textures until it gets a renderbuffer.
    pub fn framebuffer(&mut self, name: u32) -> Result<u32, String> {
        let position = self.position(name);
        let free = || [2, 3, 1].into_iter().find(|at| self.framebuffers[*at] == 0);
        let at = if name == 0 { Some(0) } else { position.or_else(free) };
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

    /// Makes the bound framebuffer the oracle's that has such a renderbuffer, and names that one.
    pub fn attach(&mut self, attachment: u32, renderbuffer: u32) -> Result<u32, String> {
        let part = (attachment, self.renderbuffers.get(&renderbuffer).copied().unwrap_or(gl::NONE));
        let usual =
            if attachment == gl::COLOR_ATTACHMENT0 { gl::RGBA8 } else { gl::DEPTH24_STENCIL8 };
        let other = |at: usize| FIRST_OF_OTHER_DEPTHS + at as u32;
        let name = self.bound_framebuffer;
        let own = match self.bound_other_depths() {
            Some(at) => OTHER_DEPTHS[at].contains(&part).then_some(other(at)),
            None if part.1 == usual => Some(OFFSCREEN),
            None if self.framebuffers[OFFSCREEN as usize] == name => None,
            None => OTHER_DEPTHS.iter().position(|parts| parts[0] == part).map(other),
        };
        let is_free =
            |own: &u32| name != 0 && [0, name].contains(&self.framebuffers[*own as usize]);
        let own = own.filter(is_free).ok_or(
            "not modelled: renderbuffers, but for those of the ready-made framebuffers of 64 by 64",
        )?;
        self.delete_framebuffer(name);
        self.framebuffers[own as usize] = name;
        Ok(own)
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
