//! Follows the state that a script sets, roughly. A mistake here costs a trial, never a verdict.

use super::ingredient::{Circumstance::*, Ingredient, Ingredient::*};
use crate::findings::calls::functions::{Role, argument, family, role};
use crate::findings::calls::image::Modes;
use crate::findings::calls::modes;
use pixelproof_oracle::internal::Window;
use pixelproof_oracle::{Call, Call::*, FRAMEBUFFER_SIZE, gl};
use std::collections::{BTreeMap, BTreeSet};

/// Beyond this a scale or a bias is no longer one that a picture could have.
pub(super) const HUGE: f64 = 1e4;

#[derive(Clone, Default)]
pub(super) struct Followed {
    /// The modes that are not in their initial state.
    pub modes: BTreeMap<u32, f64>,
    /// The other state that is not, and the actions so far.
    pub marks: BTreeSet<Ingredient>,
    /// All that has been set since the script began.
    pub touched: BTreeSet<Ingredient>,
    pub raster: [f64; 2],
    pub zoom: Option<[f64; 2]>,
    pub texture: Option<u32>,
    pub primitive: Option<u32>,
    pub is_listing: bool,
    pub has_zero_stipple: bool,
    buffers: BTreeSet<u32>,
    pushed: Vec<(BTreeMap<u32, f64>, BTreeSet<Ingredient>)>,
}

/// What is special about a value of a mode.
pub(super) fn oddities(pname: u32, value: f64) -> impl Iterator<Item = Ingredient> {
    let (is_shift, is_float) = (pname == gl::INDEX_SHIFT, modes::is_float(pname));
    [
        (is_shift && value.abs() >= 32.0, LongShift),
        (is_shift && value < 0.0, RightShift),
        (!is_shift && value.abs() > HUGE, Huge),
        (!is_float && value.fract() != 0.0, Fraction),
    ]
    .into_iter()
    .filter_map(|(holds, circumstance)| holds.then_some(Given(circumstance)))
}

/// Whether a call of [`Role::Setting`] sets the initial value.
pub(super) fn is_reset(call: &Call) -> bool {
    match *call {
        PixelZoom { x, y } => (x, y) == (1.0, 1.0),
        ColorMask { red, green, blue, alpha } => ![red, green, blue, alpha].contains(&0),
        DepthMask { flag } => flag != 0,
        StencilMask { mask } => mask == u32::MAX,
        PolygonMode { mode, .. } => mode == gl::FILL,
        UseProgram { program } => program == 0,
        _ => false,
    }
}

impl Followed {
    pub fn store(&self, direction: [u32; 6]) -> Modes {
        let value = |pname| self.modes.get(&pname).copied().unwrap_or(modes::initial(pname));
        let mut store = direction.map(|pname| value(pname).round() as u32);
        store[5] = if [1, 2, 8].contains(&store[5]) { store[5] } else { 4 };
        store
    }

    pub fn has_buffer(&self, target: u32) -> bool {
        self.buffers.contains(&target)
    }

    pub fn surface(&self, window: Window) -> [f64; 2] {
        match self.marks.contains(&Given(Fbo)) {
            true => [FRAMEBUFFER_SIZE.into(); 2],
            false => [window.width, window.height].map(f64::from),
        }
    }

    fn mark(&mut self, ingredient: Ingredient, holds: bool) {
        if holds {
            self.marks.insert(ingredient);
            self.touched.insert(ingredient);
        } else {
            self.marks.remove(&ingredient);
        }
    }

    pub fn follow(&mut self, call: &Call, window: Window) {
        if let Some((pname, value)) = modes::setting(call) {
            if value == modes::initial(pname) {
                self.modes.remove(&pname);
            } else {
                self.modes.insert(pname, value);
                self.touched.insert(Mode(pname));
            }
            return;
        }
        let (family, role) = (family(call.name()), role(call));
        match *call {
            Enable { cap } => self.mark(Enabled(cap), cap != gl::DITHER),
            Disable { cap } => self.mark(Enabled(cap), false),
            BindFramebuffer { framebuffer, .. } => {
                self.mark(Given(Fbo), framebuffer != 0);
                let has_drawn = self.marks.iter().any(|it| matches!(it, After(_)));
                self.marks.extend(has_drawn.then_some(After(family)));
            }
            BindBuffer { target, buffer: 0 } => _ = self.buffers.remove(&target),
            BindBuffer { target, .. } => _ = self.buffers.insert(target),
            NewList { .. } | EndList {} => self.is_listing = *call != EndList {},
            Begin { mode } => self.primitive = Some(mode),
            End {} => self.primitive = None,
            PushAttrib { .. } | PushClientAttrib { .. } => {
                self.pushed.push((self.modes.clone(), self.marks.clone()));
                self.marks.insert(Given(Stack));
            }
            PopAttrib {} | PopClientAttrib {} => {
                // Whatever the mask, each value may be the old or the new one.
                let (modes, marks) = self.pushed.pop().unwrap_or_default();
                self.modes.extend(modes);
                self.marks.extend(marks);
            }
            Bitmap { xmove, ymove, .. } => {
                self.raster[0] += f64::from(xmove);
                self.raster[1] += f64::from(ymove);
            }
            _ if role == Role::Setting => self.mark(State(family), !is_reset(call)),
            _ => {}
        }
        let place = || ["x", "y"].map(|name| call.number(name).unwrap_or_default());
        match family {
            "glWindowPos" => self.raster = place(),
            "glRasterPos" => {
                let (place, size) = (place(), self.surface(window));
                self.raster = [0, 1].map(|axis| (place[axis] + 1.0) * size[axis] / 2.0);
            }
            "glPixelZoom" => self.zoom = Some(place()),
            "glPolygonStipple" => self.has_zero_stipple = is_all_zero(call),
            "glTexImage" | "glCopyTexImage" => {
                self.texture = argument(call, "internal_format").or(self.texture)
            }
            _ => {}
        }
        if role == Role::Scenery || ["glPixelMap", "glPolygonStipple"].contains(&family) {
            self.touched.insert(State(family));
        }
        // The other actions only supply what a later call works on.
        if ["glRect", "glBitmap", "glCopyPixels", "glCopyTexImage", "SwapBuffers"].contains(&family)
            && call.number("width") != Some(0.0)
        {
            self.marks.insert(After(family));
        }
    }
}

fn is_all_zero(call: &Call) -> bool {
    matches!(call.source(), Some((_, pixelproof_oracle::Source::Client(data)))
        if data.bytes().iter().all(|byte| *byte == 0))
}
