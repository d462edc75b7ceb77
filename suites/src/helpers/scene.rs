//! The little of a script's state that choosing another way depends on.

use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::Window;
use pixelproof_oracle::{FRAMEBUFFER_SIZE, gl};
use std::collections::BTreeMap;

/// It may be wrong after a list or a pop. That weakens a detour but cannot fail a sound driver,
/// since the oracle judges the calls that are really sent.
#[derive(Clone, Debug)]
pub(super) struct Scene {
    pub window: Window,
    /// Of the window and of the framebuffer object.
    sizes: [[i32; 2]; 2],
    viewport: [i32; 4],
    pub is_offscreen: bool,
    /// In window coordinates.
    pub raster: [f32; 2],
    pub clear_color: [f32; 4],
    pub clear_index: f32,
    pub clear_depth: f64,
    pub clear_stencil: i32,
    unpack_modes: BTreeMap<u32, i32>,
    /// What bears on an image and not on glClear: the call that ends each, and the one that set it.
    pub effects: Vec<[Call; 2]>,
}

/// The call that sets this state back, if it is such an effect.
fn neutralizing(call: &Call) -> Option<Call> {
    const SCALES: [u32; 5] =
        [gl::RED_SCALE, gl::GREEN_SCALE, gl::BLUE_SCALE, gl::ALPHA_SCALE, gl::DEPTH_SCALE];
    Some(match *call {
        PixelTransferf { pname, .. } | PixelTransferi { pname, .. } => {
            PixelTransferf { pname, param: if SCALES.contains(&pname) { 1.0 } else { 0.0 } }
        }
        PixelZoom { .. } => PixelZoom { x: 1.0, y: 1.0 },
        UseProgram { .. } => UseProgram { program: 0 },
        Enable { cap } | Disable { cap } if ![gl::SCISSOR_TEST, gl::DITHER].contains(&cap) => {
            Disable { cap }
        }
        _ => return None,
    })
}

impl Scene {
    pub fn new(window: Window) -> Self {
        Self {
            window,
            sizes: [[window.width, window.height], [FRAMEBUFFER_SIZE; 2]],
            viewport: [0, 0, window.width, window.height],
            is_offscreen: false,
            raster: [0.0; 2],
            clear_color: [0.0; 4],
            clear_index: 0.0,
            clear_depth: 1.0,
            clear_stencil: 0,
            unpack_modes: BTreeMap::new(),
            effects: Vec::new(),
        }
    }

    pub fn follow(&mut self, call: &Call) {
        if let Some(neutral) = neutralizing(call) {
            self.effects.retain(|[other, _]| *other != neutral);
            self.effects.extend((neutral != *call).then(|| [neutral, call.clone()]));
        }
        match *call {
            PopAttrib {} | EndList {} => self.effects.clear(),
            BindFramebuffer { framebuffer, .. } => self.is_offscreen = framebuffer != 0,
            RasterPos2f { x, y } | RasterPos3f { x, y, .. } => self.raster = self.to_window([x, y]),
            Viewport { x, y, width, height } => self.viewport = [x, y, width, height],
            RasterPos2i { x, y } => self.raster = self.to_window([x as f32, y as f32]),
            WindowPos2f { x, y } | WindowPos3f { x, y, .. } => self.raster = [x, y],
            WindowPos2i { x, y } => self.raster = [x as f32, y as f32],
            Bitmap { xmove, ymove, .. } => {
                self.raster = [self.raster[0] + xmove, self.raster[1] + ymove]
            }
            ClearColor { red, green, blue, alpha } => self.clear_color = [red, green, blue, alpha],
            ClearIndex { index } => self.clear_index = index,
            ClearDepth { depth } => self.clear_depth = depth,
            ClearStencil { stencil } => self.clear_stencil = stencil,
            PixelStorei { pname, param } => self.store(pname, param),
            PixelStoref { pname, param } => self.store(pname, param.round() as i32),
            _ => {}
        }
    }

    fn store(&mut self, pname: u32, param: i32) {
        if (gl::UNPACK_SWAP_BYTES..=gl::UNPACK_ALIGNMENT).contains(&pname) {
            self.unpack_modes.insert(pname, param);
        }
    }

    /// The unpack modes, in the order of their enums.
    pub fn unpack_modes(&self) -> [u32; 6] {
        std::array::from_fn(|at| {
            let pname = gl::UNPACK_SWAP_BYTES + at as u32;
            let initial = if pname == gl::UNPACK_ALIGNMENT { 4 } else { 0 };
            let given = self.unpack_modes.get(&pname).filter(|param| **param > 0);
            given.map_or(initial, |param| *param as u32)
        })
    }

    /// The size of the framebuffer that is bound.
    pub fn size(&self) -> [i32; 2] {
        self.sizes[usize::from(self.is_offscreen)]
    }

    /// The same with framebuffers of one pixel, in which a way round glClear costs nothing to try.
    pub fn of_one_pixel(&self) -> Self {
        Self { sizes: [[1; 2]; 2], ..self.clone() }
    }

    pub fn to_window(&self, point: [f32; 2]) -> [f32; 2] {
        [0, 1].map(|axis| {
            (point[axis] + 1.0) * self.viewport[axis + 2] as f32 / 2.0 + self.viewport[axis] as f32
        })
    }

    pub fn to_device(&self, point: [f32; 2]) -> [f32; 2] {
        [0, 1].map(|axis| {
            2.0 * (point[axis] - self.viewport[axis] as f32) / self.viewport[axis + 2] as f32 - 1.0
        })
    }
}
