//! Decides which of one context's calls are sent. The oracle and the driver both get those and no
//! others, so a verdict is always sound; what is tracked here is where it would say nothing about
//! the program.

use super::record::Record;
use super::role::Role;
use super::unknowns::{Area, Key, Unknowns};
use super::values::{Blobs, Loss, bare_call, leaves_data_out, number, with_pointer};
use crate::script::spelling::{Spelling, core_name};
use crate::script::steps::{Reading, Script, Step};
use pixelproof_oracle::internal::{Feature, Window};
use pixelproof_oracle::{Call, Element, Oracle, Profile, gl};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

const PLANES: [u32; 3] = [gl::COLOR_BUFFER_BIT, gl::DEPTH_BUFFER_BIT, gl::STENCIL_BUFFER_BIT];
/// Parts of the names of the capabilities that change images on their way.
const IMAGING: [&str; 5] = ["COLOR_TABLE", "CONVOLUTION", "SEPARABLE", "HISTOGRAM", "MINMAX"];
/// Parts of the names of those that change only vertices.
const OF_VERTICES: [&str; 6] = ["LIGHTING", "CLIP_", "TEXTURE_GEN", "LINE_", "POINT_", "POLYGON_"];
/// Parts of the names of those that do nothing by themselves.
const IDLE: [&str; 5] = ["DEBUG_OUTPUT", "GL_LIGHT", "NORMAL", "COLOR_MATERIAL", "GL_MAP"];
/// A dump is followed again this often after calls were dropped, and then cut at the first refusal.
const PASSES: usize = 3;

#[derive(Clone, Copy, Default)]
struct List {
    draws: bool,
    /// It sets a map, the stipple or a pixel mode.
    matters: bool,
    lacks_calls: bool,
}

#[derive(Default)]
pub struct Sieve<'a> {
    profile: Arc<Profile>,
    script: Script,
    oracle: Option<Oracle>,
    unknowns: Unknowns<'a>,
    /// How many calls are harmless, and how many others are not sent.
    counts: [usize; 2],
    matrix_mode: Option<&'a str>,
    /// For each pushed matrix, whether it was unknown.
    matrices: HashMap<&'a str, Vec<bool>>,
    /// The capabilities outside the model that are on; and for each glPushAttrib that saves them,
    /// what has been switched since.
    switched: Vec<Option<HashMap<&'a str, bool>>>,
    /// Where glBegin is among the steps, or nothing if the primitive is not sent.
    primitive: Option<Option<usize>>,
    is_other_unit: bool,
    texture: u32,
    enabled_textures: HashSet<&'a str>,
    /// The pack buffer and the unpack buffer.
    buffers: [u32; 2],
    lists: HashMap<u32, List>,
    open_list: Option<(u32, List)>,
    any_list_matters: bool,
}

fn uint(text: &str) -> u32 {
    number(text, Element::Uint).map_or(u32::MAX, |value| value as u32)
}

/// The position in [`Sieve::buffers`] of a target's buffer.
fn direction(target: &str) -> Option<usize> {
    [gl::PIXEL_PACK_BUFFER, gl::PIXEL_UNPACK_BUFFER].iter().position(|it| *it == uint(target))
}

/// What a call sets, so that a later one that sets the same can take its place.
fn setting<'a>(record: &Record<'a>) -> Key<'a> {
    let name = core_name(record.name);
    let pname = record.arguments.len().checked_sub(2).map(|at| record.argument(at));
    match name.find(|c: char| c.is_ascii_digit()) {
        Some(digit) => (&name[..digit], 0),
        None if name.ends_with(['i', 'f', 'v']) => (pname.unwrap_or(name), 0),
        None => (name, 0),
    }
}

fn capability_area(name: &str) -> Option<Area> {
    let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
    let areas = [(has(&IMAGING), Area::Transfer), (has(&OF_VERTICES), Area::Geometry)];
    let found = areas.into_iter().find(|(is_it, _)| *is_it).map(|(_, area)| area);
    found.or((!has(&IDLE)).then_some(Area::Fragments))
}

/// Only part of the imaging subset is modelled, so none of it is sent.
fn is_of_imaging(record: &Record, role: Role) -> bool {
    let name = record.argument(0);
    match role {
        Role::Enable | Role::Disable => capability_area(name) == Some(Area::Transfer),
        Role::PixelMode => name.starts_with("GL_POST_"),
        _ => Spelling::of(record.name).is_some_and(|it| it.signature.feature == Feature::Imaging),
    }
}

impl<'a> Sieve<'a> {
    pub fn new(profile: &Arc<Profile>) -> Self {
        Self { profile: profile.clone(), ..Self::default() }
    }

    /// Takes the context's next call. The error is a text that apitrace does not print.
    pub fn take(
        &mut self,
        record: &Record<'a>,
        role: Role,
        blobs: &mut Blobs,
    ) -> Result<(), &'a str> {
        let loss = match record.name {
            "glViewport" | "glScissor" if record.is_fake => Some(self.size_window(record)),
            _ => self.send(record, role, blobs).err(),
        };
        match &loss {
            Some(Loss::Malformed(text)) => return Err(text),
            Some(loss) => {
                let is_harmless = self.follow(record, role, Some(loss));
                self.counts[usize::from(!is_harmless)] += 1;
            }
            None => _ = self.follow(record, role, None),
        }
        Ok(())
    }

    /// apitrace records the size of the window as a viewport and a scissor box of its own making.
    fn size_window(&mut self, record: &Record<'a>) -> Loss<'a> {
        let [width, height] = [2, 3].map(|at| uint(record.argument(at)) as i32);
        let window = Window { width, height, ..Window::default() };
        if self.oracle.is_none() && width > 0 && height > 0 {
            match self.profile.provides_window(window) {
                Ok(()) => self.script = Script::in_window(window, []),
                Err(refusal) => {
                    self.mark(
                        Area::Elsewhere,
                        ("window", 0),
                        record,
                        Some(&Loss::Refused(refusal.to_string())),
                    );
                }
            }
        }
        Loss::Harmless
    }

    fn is_texture_unknown(&self) -> bool {
        self.unknowns.has(Area::Texture, ("", self.texture))
    }

    fn is_buffer_unknown(&self, direction: usize) -> bool {
        self.buffers[direction] != 0
            && self.unknowns.has(Area::Buffer, ("", self.buffers[direction]))
    }

    /// Whether what a call does or gives back depends on something that is unknown.
    fn depends(&self, record: &Record<'a>, role: Role) -> bool {
        use Area::*;
        let any = |areas: &[Area]| self.unknowns.any(areas);
        let fragments = || {
            any(&[Elsewhere, Fragments])
                || !self.enabled_textures.is_empty() && self.is_texture_unknown()
        };
        let polygons = || fragments() || any(&[Geometry, Stipple]);
        let window = || {
            let format =
                record.arguments.iter().find(|it| it.contains("DEPTH") || it.contains("STENCIL"));
            let plane = format.map_or(0, |format| if format.contains("DEPTH") { 1 } else { 2 });
            any(&[Elsewhere, Transfer, Map]) || self.unknowns.has(Window, ("", PLANES[plane]))
        };
        let (unpacks, map) = (self.is_buffer_unknown(1), || ("", uint(record.argument(0))));
        match role {
            Role::Begin | Role::Draw => polygons(),
            Role::Vertex | Role::End => self.primitive == Some(None),
            Role::RasterPos => any(&[Geometry]),
            Role::DrawPixels => fragments() || any(&[RasterPosition, Transfer, Map]) || unpacks,
            Role::Bitmap => fragments() || any(&[RasterPosition]) || unpacks,
            Role::CopyPixels => fragments() || any(&[RasterPosition]) || window(),
            Role::ReadPixels | Role::FillTexture { is_copy: true, .. } => window(),
            Role::Clear | Role::OfFramebuffer => any(&[Elsewhere]),
            Role::FillTexture { is_whole, .. } => {
                any(&[Transfer, Map]) || unpacks || !is_whole && self.is_texture_unknown()
            }
            Role::ReadTexture => any(&[Transfer]) || self.is_texture_unknown(),
            Role::MapBuffer | Role::ReadBuffer | Role::FillBuffer { is_whole: false } => {
                direction(record.argument(0)).is_some_and(|it| self.is_buffer_unknown(it))
            }
            Role::SetMap | Role::SetStipple => unpacks,
            Role::GetMap => self.unknowns.has(Map, map()),
            Role::GetStipple => any(&[Stipple]),
            Role::CallLists => {
                self.list(record).is_some_and(|it| it.draws && !it.matters && polygons())
            }
            _ => false,
        }
    }

    fn list(&self, record: &Record) -> Option<List> {
        self.lists.get(&uint(record.argument(0))).copied().filter(|_| record.name == "glCallList")
    }

    fn send(&mut self, record: &Record<'a>, role: Role, blobs: &mut Blobs) -> Result<(), Loss<'a>> {
        let is_of_buffer = matches!(
            role,
            Role::BindBuffer | Role::FillBuffer { .. } | Role::MapBuffer | Role::ReadBuffer
        );
        if is_of_buffer && direction(record.argument(0)).is_none() {
            return Err(Loss::Harmless);
        }
        if is_of_imaging(record, role) {
            return Err(if role == Role::Query { Loss::Harmless } else { Loss::Outside });
        }
        let is_of_unit =
            record.name.contains("Tex") || record.argument(0).starts_with("GL_TEXTURE");
        let Some(spelling) =
            Spelling::of(record.name).filter(|_| !(self.is_other_unit && is_of_unit))
        else {
            return Err(if role == Role::Query { Loss::Harmless } else { Loss::Outside });
        };
        if leaves_data_out(record) {
            return Err(Loss::LeftOut);
        } else if self.depends(record, role) {
            return Err(Loss::Depends);
        }
        let call = bare_call(record, spelling)?;
        // In a script these names stand for objects that come ready made.
        if matches!(
            call,
            Call::UseProgram { program: 1.. } | Call::BindFramebuffer { framebuffer: 1.., .. }
        ) || matches!(call, Call::MapBuffer { access, .. } if access != gl::READ_ONLY)
        {
            return Err(Loss::Outside);
        }
        let refused = |refusal: pixelproof_oracle::Refusal| Loss::Refused(refusal.to_string());
        let oracle = match &mut self.oracle {
            Some(oracle) => oracle,
            empty => {
                let window = Window {
                    is_double_buffered: self.profile.has_front_buffer,
                    ..self.script.window()
                };
                empty.insert(Oracle::with_window(self.profile.clone(), window).map_err(refused)?)
            }
        };
        let is_offset = oracle.client_extent(&call).is_none();
        let call = with_pointer(call, record, is_offset, blobs)?;
        oracle.expect(&call).map_err(refused)?;
        self.script.steps.push(Step { call, line: record.line, literal: None });
        Ok(())
    }

    /// Makes a part unknown if the call that sets it is lost, and known again if it is sent.
    fn mark(&mut self, area: Area, key: Key<'a>, record: &Record<'a>, loss: Option<&Loss<'a>>) {
        self.unknowns.set(area, key, loss.is_some());
        loss.inspect(|loss| self.unknowns.note(area, record, loss));
    }

    fn lose_window(&mut self, record: &Record<'a>, loss: &Loss<'a>) {
        if !self.unknowns.any(&[Area::Elsewhere]) {
            PLANES
                .iter()
                .for_each(|plane| self.mark(Area::Window, ("", *plane), record, Some(loss)));
        }
    }

    /// Takes back the part of a primitive that was sent.
    fn drop_primitive(&mut self) {
        let Some(start) = self.primitive.as_mut().and_then(Option::take) else { return };
        let is_shape =
            |step: &Step| matches!(Role::of(step.call.name()), Role::Begin | Role::Vertex);
        self.counts[1] += self.script.steps.extract_if(start.., |step| is_shape(step)).count();
        self.oracle.as_mut().map(|oracle| oracle.expect(&Call::End {}));
    }

    fn switch(&mut self, name: &'a str, is_on: bool) {
        let Some(area) = capability_area(name) else { return };
        if let Some(saved) = self.switched.last_mut().and_then(Option::as_mut) {
            saved.entry(name).or_insert(self.unknowns.has(area, (name, 0)));
        }
        self.unknowns.set(area, (name, 0), is_on);
    }

    fn follow_matrix(&mut self, record: &Record<'a>, role: Role) {
        let mode = self.matrix_mode.unwrap_or("GL_MODELVIEW");
        let area = if mode == "GL_COLOR" { Area::Transfer } else { Area::Geometry };
        let (stack, key) = (self.matrices.entry(mode).or_default(), (mode, 0));
        match role {
            Role::MatrixMode => self.matrix_mode = Some(record.argument(0)),
            Role::PushMatrix => stack.push(self.unknowns.has(area, key)),
            Role::PopMatrix => _ = stack.pop().map(|was| self.unknowns.set(area, key, was)),
            Role::LoadIdentity => self.unknowns.set(area, key, false),
            _ => self.mark(area, key, record, Some(&Loss::Outside)),
        }
    }

    fn follow_list(&mut self, record: &Record<'a>, role: Role, loss: Option<&Loss<'a>>) {
        let called = self.list(record).filter(|_| role == Role::CallLists);
        let Some((_, list)) = &mut self.open_list else { return };
        let inner = called.unwrap_or_default();
        list.draws |= inner.draws
            || matches!(role, Role::Begin | Role::Draw | Role::DrawPixels | Role::Bitmap);
        list.matters |=
            inner.matters || matches!(role, Role::SetMap | Role::SetStipple | Role::PixelMode);
        list.lacks_calls |= inner.lacks_calls || loss.is_some_and(|loss| *loss != Loss::Harmless);
        self.any_list_matters |= list.matters;
    }

    /// Follows what a call that was sent, or lost, does to what is known. Returns whether its loss
    /// is harmless.
    fn follow(&mut self, record: &Record<'a>, role: Role, loss: Option<&Loss<'a>>) -> bool {
        self.follow_list(record, role, loss);
        let (first, second) = (record.argument(0), record.argument(1));
        match (role, loss) {
            (Role::BindBuffer, _) => match direction(first) {
                Some(direction) => self.buffers[direction] = uint(second),
                // What fills it through that target is not sent.
                None => self.unknowns.set(Area::Buffer, ("", uint(second)), true),
            },
            (_, Some(Loss::Harmless)) => {}
            (Role::MatrixMode | Role::PushMatrix | Role::PopMatrix | Role::LoadIdentity, _) => {
                self.follow_matrix(record, role);
                return true;
            }
            (Role::ChangeMatrix, _) => self.follow_matrix(record, role),
            (Role::ActiveTexture, _) => {
                self.is_other_unit = uint(first) != gl::TEXTURE0;
                return true;
            }
            (Role::Enable | Role::Disable, Some(loss)) => {
                self.switch(first, role == Role::Enable);
                let area = capability_area(first).filter(|_| role == Role::Enable);
                area.inspect(|area| self.unknowns.note(*area, record, loss));
                return area.is_none();
            }
            (Role::Enable, None) if first.starts_with("GL_TEXTURE") => {
                _ = self.enabled_textures.insert(first)
            }
            (Role::Disable, None) => _ = self.enabled_textures.remove(first),
            (Role::PushAttrib, _) => {
                self.switched.push((uint(first) & gl::ENABLE_BIT != 0).then(HashMap::new))
            }
            (Role::PopAttrib, _) => {
                let saved = self.switched.pop().flatten().unwrap_or_default();
                saved.into_iter().for_each(|(name, was_on)| self.switch(name, was_on));
            }
            (Role::NewList, _) => self.open_list = Some((uint(first), List::default())),
            (Role::EndList, _) => self.lists.extend(self.open_list.take()),
            (Role::BindTexture, _) => self.texture = uint(second),
            _ => self.follow_contents(record, role, loss),
        }
        loss == Some(&Loss::Harmless)
    }

    fn follow_contents(&mut self, record: &Record<'a>, role: Role, loss: Option<&Loss<'a>>) {
        let first = record.argument(0);
        let buffer = || ("", direction(first).map_or(0, |direction| self.buffers[direction]));
        match (role, loss) {
            (Role::SetMap, _) => self.mark(Area::Map, ("", uint(first)), record, loss),
            (Role::SetStipple, _) => self.mark(Area::Stipple, ("", 0), record, loss),
            (Role::PixelMode, _) => {
                // Such a mode is off when it is 0, or for a scale 1.
                let usual = if first.contains("SCALE") { "1" } else { "0" };
                self.mark(
                    Area::Transfer,
                    setting(record),
                    record,
                    loss.filter(|_| record.argument(1) != usual),
                );
            }
            (Role::State, _) => self.mark(Area::Fragments, setting(record), record, loss),
            (Role::BindFramebuffer, _) => {
                let is_bound = uint(record.argument(1)) != 0;
                self.mark(Area::Elsewhere, ("", 0), record, loss.filter(|_| is_bound));
            }
            (Role::OfFramebuffer, Some(loss)) if record.name.contains("Texture") => {
                let texture = record.argument(record.arguments.len().saturating_sub(2).min(3));
                self.mark(Area::Texture, ("", uint(texture)), record, Some(loss));
            }
            (Role::OfFramebuffer, Some(Loss::Depends)) => {}
            (Role::OfFramebuffer, _) if record.name.contains("Buffer") => {
                self.mark(Area::Fragments, (record.name.trim_end_matches('s'), 0), record, loss);
            }
            (Role::RasterPos | Role::WindowPos, _) => {
                self.mark(Area::RasterPosition, ("", 0), record, loss)
            }
            (Role::FillTexture { is_whole, .. }, _) if is_whole || loss.is_some() => {
                self.mark(Area::Texture, ("", self.texture), record, loss);
            }
            (Role::FillBuffer { is_whole: true }, _)
            | (Role::FillBuffer { .. } | Role::MapBuffer, Some(_)) => {
                self.mark(Area::Buffer, buffer(), record, loss);
            }
            (Role::Clear, None) => {
                for plane in PLANES.into_iter().filter(|plane| uint(first) & plane != 0) {
                    self.unknowns.set(Area::Window, ("", plane), false);
                }
            }
            (Role::Begin, _) => {
                self.primitive = Some(loss.is_none().then(|| self.script.steps.len() - 1))
            }
            (Role::End, None) => self.primitive = None,
            (Role::CallLists, _) => self.follow_call(record, loss),
            (Role::Vertex | Role::End, Some(loss)) => {
                self.drop_primitive();
                self.primitive.take_if(|_| role == Role::End);
                self.lose_window(record, loss);
            }
            (
                Role::Draw | Role::DrawPixels | Role::Bitmap | Role::CopyPixels | Role::Clear,
                Some(loss),
            ) => {
                self.lose_window(record, loss);
                if role == Role::Bitmap {
                    self.unknowns.set(Area::RasterPosition, ("", 0), true);
                }
            }
            (
                Role::ReadPixels | Role::ReadTexture | Role::GetMap | Role::GetStipple,
                Some(loss),
            ) if self.buffers[0] != 0 => {
                self.mark(Area::Buffer, ("", self.buffers[0]), record, Some(loss));
            }
            (_, Some(loss)) => self.unknowns.note(Area::Answer, record, loss),
            _ => {}
        }
    }

    fn follow_call(&mut self, record: &Record<'a>, loss: Option<&Loss<'a>>) {
        let list = self.list(record);
        let Some(loss) = loss.or(list.is_some_and(|it| it.lacks_calls).then_some(&Loss::Depends))
        else {
            return;
        };
        self.lose_window(record, loss);
        if *loss != Loss::Depends && list.map_or(self.any_list_matters, |list| list.matters) {
            self.mark(Area::Stipple, ("", 0), record, Some(loss));
            for map in gl::PIXEL_MAP_I_TO_I..=gl::PIXEL_MAP_A_TO_A {
                self.mark(Area::Map, ("", map), record, Some(loss));
            }
        }
    }

    /// Follows the kept calls afresh, since a refusal may have left its mark on the first oracle.
    fn confirm(&mut self, notes: &mut Vec<String>) {
        for pass in 0..=PASSES {
            let Ok(mut oracle) = Oracle::with_window(self.profile.clone(), self.script.window())
            else {
                return;
            };
            let (before, mut first) = (self.script.steps.len(), None);
            self.script.steps.retain(|step| {
                if pass == PASSES && first.is_some() {
                    return false;
                }
                oracle
                    .expect(&step.call)
                    .map_err(|why| _ = first.get_or_insert((step.line, why)))
                    .is_ok()
            });
            let (Some((line, why)), dropped) = (first, before - self.script.steps.len()) else {
                return;
            };
            self.counts[1] += dropped;
            notes.push(format!("line {line}: not judged: {dropped} more calls ({why})."));
        }
    }

    pub fn finish(mut self) -> Reading {
        self.oracle = None;
        let mut notes = std::mem::take(&mut self.unknowns).into_notes();
        self.confirm(&mut notes);
        let (sent, [harmless, lost]) = (self.script.steps.len(), self.counts);
        if lost > 0 {
            let all = sent + harmless + lost;
            notes.push(format!("of {all} calls, {sent} are judged, {harmless} change nothing that is judged, and {lost} are left out."));
        }
        Reading { script: self.script, notes, depends_on_driver: true }
    }
}
