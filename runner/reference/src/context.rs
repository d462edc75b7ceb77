//! One context: an oracle, and what a C program needs beside it.

use crate::limits;
use crate::objects::Objects;
use pixelproof_oracle::internal::{InternalFormat, Window};
use pixelproof_oracle::{Call, Data, Element, Expectation, Oracle, Profile, Sink, gl};
use std::collections::HashMap;
use std::ffi::CString;
use std::io::Write;
use std::sync::{Arc, LazyLock};

pub static PROFILE: LazyLock<Arc<Profile>> = LazyLock::new(|| Profile::fullest().into());

/// What a call gives back.
pub enum Answer {
    Nothing,
    /// A number, or the address of a mapped buffer.
    Returned(usize),
    /// The oracle's own answer, which may have an output.
    Modelled(Box<Expectation>),
    /// The output of a query that the oracle leaves to the implementation.
    Output(Data),
}

/// A mapped buffer's bytes as they were handed out, and as the program has them.
struct Mapping {
    original: Vec<u8>,
    lent: Vec<u8>,
}

pub struct Context {
    pub oracle: Oracle,
    window: Window,
    pub objects: Objects,
    /// The format of the proxy texture, if it is legal.
    pub proxy: Option<InternalFormat>,
    /// The state that the oracle has no query for, while it is what it was at the start.
    unchanged: HashMap<u32, Vec<i32>>,
    mappings: HashMap<u32, Mapping>,
    /// The reason for the first refusal.
    pub refusal: Option<CString>,
    /// glGetError has yet to report a refusal.
    owes_error: bool,
}

impl Context {
    pub fn new(window: Window) -> Result<Self, String> {
        let oracle = Oracle::with_window(PROFILE.clone(), window).map_err(|why| why.to_string())?;
        let buffer = vec![PROFILE.window_buffer as i32];
        let whole = vec![0, 0, window.width, window.height];
        let unchanged =
            [(gl::VIEWPORT, whole), (gl::DRAW_BUFFER, buffer.clone()), (gl::READ_BUFFER, buffer)];
        Ok(Self {
            oracle,
            window,
            objects: Objects::default(),
            proxy: None,
            unchanged: unchanged.into(),
            mappings: HashMap::new(),
            refusal: None,
            owes_error: false,
        })
    }

    /// Records a call that has had no effect. A program must not take that for the right answer.
    pub fn refuse(&mut self, function: &str, why: &str) {
        self.owes_error = true;
        self.refusal.get_or_insert_with(|| {
            let text = format!("{function}: {why}").replace('\0', "");
            writeln!(std::io::stderr(), "pixelproof's reference refuses {text}").ok();
            CString::new(text).unwrap_or_default()
        });
    }

    pub fn expect(&mut self, call: &Call) -> Result<Expectation, String> {
        self.oracle.expect(call).map_err(|refusal| refusal.to_string())
    }

    /// Makes a call in the program's own terms, or says why it is refused.
    pub fn call(&mut self, mut call: Call) -> Result<Answer, String> {
        use Call::*;
        match &mut call {
            GetError {} if std::mem::take(&mut self.owes_error) => {
                return Ok(Answer::Returned(gl::INVALID_OPERATION as usize));
            }
            GetBooleanv { pname, .. }
            | GetIntegerv { pname, .. }
            | GetFloatv { pname, .. }
            | GetDoublev { pname, .. } => {
                let pname = *pname;
                return self.query(&call, pname);
            }
            TexImage2D {
                target: gl::PROXY_TEXTURE_2D,
                level: 0,
                internal_format,
                width,
                height,
                ..
            } => {
                let fits =
                    [*width, *height].iter().all(|it| (0..=PROFILE.max_texture_size).contains(it));
                self.proxy = InternalFormat::from_gl(*internal_format).filter(|_| fits);
                return Ok(Answer::Nothing);
            }
            MapBuffer { target, access } => return self.map(*target, *access),
            UnmapBuffer { target } => return self.unmap(*target),
            BindTexture { texture: name, .. }
            | BindBuffer { buffer: name, .. }
            | NewList { list: name, .. } => {
                self.objects.reserve(*name);
            }
            BindFramebuffer { framebuffer, .. } => {
                let name = std::mem::replace(framebuffer, self.objects.framebuffer(*framebuffer)?);
                self.objects.bound_framebuffer = name;
            }
            UseProgram { program } => *program = self.objects.program(*program)?,
            Viewport { x, y, width, height } => {
                self.change(gl::VIEWPORT, &[*x, *y, *width, *height])
            }
            DrawBuffer { buffer } => self.change(gl::DRAW_BUFFER, &[*buffer as i32]),
            ReadBuffer { buffer } => self.change(gl::READ_BUFFER, &[*buffer as i32]),
            _ => {}
        }
        self.expect(&call).map(|expectation| Answer::Modelled(expectation.into()))
    }

    fn change(&mut self, pname: u32, values: &[i32]) {
        self.unchanged.retain(|name, initial| *name != pname || initial == values);
    }

    fn query(&mut self, call: &Call, pname: u32) -> Result<Answer, String> {
        let why = match self.expect(call) {
            Ok(expectation) => return Ok(Answer::Modelled(expectation.into())),
            Err(why) if call.sink().is_some_and(|(_, sink)| sink != Sink::FRESH) => {
                return Err(why);
            }
            Err(why) => why,
        };
        // A framebuffer object has one buffer with no samples, and usually the window's depths.
        let bits = self.objects.bound_other_depths().and_then(|at| PROFILE.other_depths[at]);
        let is_window = self.objects.bound_framebuffer == 0;
        let window = if is_window { self.window } else { Window::default() };
        let unchanged = self.unchanged.get(&pname).filter(|_| is_window || pname == gl::VIEWPORT);
        let values = unchanged
            .cloned()
            .or_else(|| limits::constant(&PROFILE, window, bits, pname))
            .ok_or(why)?;
        let element = call.element().unwrap_or(Element::Int);
        let convert =
            |value: i32| if element == Element::Ubyte { (value != 0).into() } else { value };
        Ok(Answer::Output(Data::new(element, values.into_iter().map(convert))))
    }

    fn bound_buffer(&mut self, target: u32) -> Result<u32, String> {
        let is_pack = target == gl::PIXEL_PACK_BUFFER;
        let pname =
            if is_pack { gl::PIXEL_PACK_BUFFER_BINDING } else { gl::PIXEL_UNPACK_BUFFER_BINDING };
        let answer = self.expect(&Call::GetIntegerv { pname, values: Sink::FRESH })?.preferred();
        Ok(Data::from_bytes(Element::Uint, answer.output()).values().next().unwrap_or(0.0) as u32)
    }

    fn map(&mut self, target: u32, access: u32) -> Result<Answer, String> {
        let access = if access == gl::WRITE_ONLY { gl::READ_WRITE } else { access };
        let answer = self.expect(&Call::MapBuffer { target, access })?.preferred();
        if answer.output().is_empty() {
            return Ok(Answer::Nothing);
        }
        let (name, original) = (self.bound_buffer(target)?, answer.output().to_vec());
        let mapping =
            self.mappings.entry(name).insert_entry(Mapping { lent: original.clone(), original });
        Ok(Answer::Returned(mapping.into_mut().lent.as_mut_ptr().expose_provenance()))
    }

    fn unmap(&mut self, target: u32) -> Result<Answer, String> {
        if self.expect(&Call::UnmapBuffer { target })?.preferred().returned == 0 {
            return Ok(Answer::Nothing);
        }
        let name = self.bound_buffer(target)?;
        if let Some(Mapping { lent, .. }) =
            self.mappings.remove(&name).filter(|it| it.lent != it.original)
        {
            let (size, data) = (lent.len() as i32, Data::from_bytes(Element::Ubyte, &lent).into());
            self.expect(&Call::BufferSubData { target, offset: 0, size, data })?;
        }
        Ok(Answer::Returned(1))
    }
}
