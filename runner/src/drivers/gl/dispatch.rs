//! From a call to its entry point, as the oracle's table of calls declares it.

use super::functions::Functions;
use super::guarded::Pointer;
use glow::{HasContext, NativeBuffer, NativeTexture, PixelPackData, PixelUnpackData};
use pixelproof_oracle::internal::{OTHER_DEPTHS, PASS_THROUGH_SHADER, other_depths_position};
use pixelproof_oracle::{Call, FRAMEBUFFER_SIZE, Observation, Sink, Source, gl};
use std::num::NonZeroU32;

/// The objects of one context that scripts know by other names than the driver does.
#[derive(Default)]
pub(super) struct Names {
    /// Framebuffers 0 and 1 come with the context; the others are made when they are first bound.
    framebuffers: [Option<glow::Framebuffer>; 7],
    /// Program 1, made when it is first used.
    program: Option<glow::Program>,
}

impl Names {
    pub fn new([window, offscreen]: [Option<glow::Framebuffer>; 2]) -> Self {
        Self { framebuffers: [window, offscreen, None, None, None, None, None], program: None }
    }
}

impl Pointer {
    /// # Safety
    ///
    /// The pointer must be the arena's latest, and only one slice of it may be alive.
    #[allow(clippy::mut_from_ref)]
    unsafe fn slice<T>(&self) -> &mut [T] {
        // SAFETY: the arena aligned this many bytes for any element, and nothing else uses them.
        unsafe {
            std::slice::from_raw_parts_mut(self.raw.cast(), self.size.unwrap_or(0) / size_of::<T>())
        }
    }
}

/// A call's argument as the type `T` that its entry point takes.
trait Argument<'a, T> {
    /// # Safety
    ///
    /// As for [`Pointer::slice`].
    unsafe fn pass(&self, pointer: &'a Pointer) -> T;
}

macro_rules! arguments {
    ($($from:ty => $to:ty $(where $element:ident)?, |$value:pat_param, $pointer:pat_param| $body:expr;)*) => {$(
        impl<'a $(, $element)?> Argument<'a, $to> for $from {
            #[allow(unused_unsafe)]
            unsafe fn pass(&self, $pointer: &'a Pointer) -> $to {
                let $value = self;
                // SAFETY: passed on to the caller.
                unsafe { $body }
            }
        }
    )*};
}

arguments! {
    u8 => u8, |value, _| *value;
    u32 => u32, |value, _| *value;
    u32 => i32, |value, _| *value as i32;
    i32 => i32, |value, _| *value;
    i32 => isize, |value, _| *value as isize;
    f32 => f32, |value, _| *value;
    f64 => f64, |value, _| *value;
    u32 => Option<NativeTexture>, |name, _| NonZeroU32::new(*name).map(NativeTexture);
    u32 => Option<NativeBuffer>, |name, _| NonZeroU32::new(*name).map(NativeBuffer);
    Source => *const T where T, |_, pointer| pointer.raw.cast_const().cast();
    Sink => *mut T where T, |_, pointer| pointer.raw.cast();
    Sink => &'a mut [T] where T, |_, pointer| pointer.slice();
    Source => PixelUnpackData<'a>, |_, pointer| match pointer.size {
        Some(_) => PixelUnpackData::Slice(Some(pointer.slice())),
        None => PixelUnpackData::BufferOffset(pointer.raw as u32),
    };
    Sink => PixelPackData<'a>, |_, pointer| match pointer.size {
        Some(_) => PixelPackData::Slice(Some(pointer.slice())),
        None => PixelPackData::BufferOffset(pointer.raw as u32),
    };
}

/// What an entry point returns, as an observation holds it.
trait Returned {
    fn code(self) -> u32;
}

impl Returned for () {
    fn code(self) -> u32 {
        0
    }
}

impl Returned for u8 {
    fn code(self) -> u32 {
        self.into()
    }
}

impl Returned for u32 {
    fn code(self) -> u32 {
        self
    }
}

/// The calls in which the runner stands between the script and the driver. Each has the safety
/// conditions of [`Functions::dispatch`].
struct Own<'a> {
    functions: &'a Functions,
    names: &'a mut Names,
    observation: &'a mut Observation,
}

impl Own<'_> {
    unsafe fn bind_framebuffer(self, target: u32, name: u32) {
        let (core, framebuffer) =
            (&self.functions.core, &mut self.names.framebuffers[name as usize]);
        // SAFETY: passed on to the caller.
        unsafe {
            let is_new = name > 1 && framebuffer.is_none();
            if is_new {
                *framebuffer = core.create_framebuffer().ok();
            }
            core.bind_framebuffer(target, *framebuffer);
            let position = other_depths_position(name).filter(|_| is_new && framebuffer.is_some());
            for &(attachment, format) in position.map_or(&[][..], |at| OTHER_DEPTHS[at]) {
                let (storage, side) = (core.create_renderbuffer().ok(), FRAMEBUFFER_SIZE);
                core.bind_renderbuffer(gl::RENDERBUFFER, storage);
                core.renderbuffer_storage(gl::RENDERBUFFER, format, side, side);
                core.framebuffer_renderbuffer(target, attachment, gl::RENDERBUFFER, storage);
            }
        }
    }

    unsafe fn use_program(self, name: u32) {
        let core = &self.functions.core;
        // SAFETY: passed on to the caller.
        unsafe {
            if name != 0 && self.names.program.is_none() {
                let made =
                    core.create_program().ok().zip(core.create_shader(gl::FRAGMENT_SHADER).ok());
                self.names.program = made.map(|(program, shader)| {
                    core.shader_source(shader, PASS_THROUGH_SHADER);
                    core.compile_shader(shader);
                    core.attach_shader(program, shader);
                    core.link_program(program);
                    program
                });
            }
            core.use_program(self.names.program.filter(|_| name != 0));
        }
    }

    /// Copies out the mapped bytes, and returns whether there were any.
    unsafe fn map_buffer(self, target: u32, access: u32) -> u32 {
        let size = self.observation.output().len();
        // SAFETY: the oracle made the output no larger than the buffer, and empty unless it is readable.
        unsafe {
            let mapped = self.functions.legacy.MapBuffer(target, access).cast::<u8>();
            if !mapped.is_null() {
                self.observation.output_mut().as_mut_ptr().copy_from_nonoverlapping(mapped, size);
            }
            (!mapped.is_null()).into()
        }
    }

    /// The window system's part is the platform's; OpenGL's is an implied flush.
    unsafe fn swap_buffers(self) {
        // SAFETY: passed on to the caller.
        unsafe { self.functions.core.flush() }
    }
}

macro_rules! entry_point {
    ($own:ident, $function:ident $arguments:tt) => { $own.functions.legacy.$function $arguments };
    ($own:ident, $function:ident $arguments:tt glow.$method:ident) => { $own.functions.core.$method $arguments };
    ($own:ident, $function:ident $arguments:tt own.$method:ident) => { $own.$method $arguments };
}

macro_rules! dispatch {
    ($($function:ident($($param:ident: $kind:ident),*)
        [$feature:ident, $timing:ident $(, $binding:ident.$method:ident)?];)*) => {
        /// # Safety
        ///
        /// As for [`Functions::dispatch`].
        unsafe fn enter(own: Own, call: &Call, pointer: &Pointer) -> u32 {
            // SAFETY: passed on to the caller. A call has at most one pointer.
            unsafe {
                match call {
                    $(Call::$function { $($param),* } => {
                        entry_point!(own, $function($($param.pass(pointer)),*) $($binding.$method)?).code()
                    })*
                    _ => unreachable!("the table that declares the calls makes these arms"),
                }
            }
        }
    };
}

pixelproof_oracle::with_calls!(dispatch);

impl Functions {
    /// Makes the call, and puts its return value, or the memory that it maps, into `observation`.
    ///
    /// # Safety
    ///
    /// The context must be current, have the function and be the one that `names` belongs to.
    /// `pointer` must be the call's own, and lead to as much memory as the call may touch.
    pub(super) unsafe fn dispatch(
        &self,
        call: &Call,
        pointer: &Pointer,
        names: &mut Names,
        observation: &mut Observation,
    ) {
        // SAFETY: passed on to the caller.
        observation.returned =
            unsafe { enter(Own { functions: self, names, observation }, call, pointer) };
    }
}
