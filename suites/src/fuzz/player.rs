//! Makes the random choices of a move, and sends its calls.

use crate::recipe::builder::Builder;
use crate::recipe::state_names::UNASSIGNED;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::{Arg, Format, Param, Type};
use quickcheck::Gen;

pub const BUFFER_TARGETS: [u32; 2] = [gl::PIXEL_UNPACK_BUFFER, gl::PIXEL_PACK_BUFFER];

pub struct Player<'a, 'b> {
    pub dice: &'a mut Gen,
    pub b: Builder<'b>,
    /// The latest call that moved pixels, for a later move to repeat.
    pub last: Option<Call>,
}

impl Player<'_, '_> {
    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        self.dice.choose(choices).expect("there are choices").clone()
    }

    pub fn between(&mut self, least: i32, greatest: i32) -> i32 {
        self.pick(&(least..=greatest).collect::<Vec<i32>>())
    }

    pub fn one_in(&mut self, odds: i32) -> bool {
        self.between(1, odds) == 1
    }

    /// Makes a call: mostly as it is, or else through a buffer, from a list, or in error.
    pub fn send(&mut self, mut call: Call, extent: usize) {
        self.last = Some(call.clone());
        let through_buffer = self.one_in(6);
        if through_buffer {
            let (offset, slack) = (self.pick(&[0, 4, 8, 8, 2, 1]), self.pick(&[0, 0, 7, 7, -1]));
            call = self.b.through_buffer(&call, extent, offset, slack);
        }
        match self.between(0, 15) {
            0 => {
                let call = self.spoiled(&call);
                self.b.checked(call);
            }
            1 if !matches!(call, PixelStorei { .. } | PixelStoref { .. }) => {
                self.b.calls([Begin { mode: gl::POINTS }, call, End {}, GetError {}]);
            }
            2..=4 => {
                let (list, mode) = (
                    self.pick(&[1, 2]),
                    self.pick(&[gl::COMPILE, gl::COMPILE, gl::COMPILE_AND_EXECUTE]),
                );
                let call = if self.one_in(8) { self.spoiled(&call) } else { call };
                self.b.calls([NewList { list, mode }, call, EndList {}]);
                if !self.one_in(3) {
                    self.b.call(CallList { list });
                }
            }
            _ => self.b.call(call),
        }
        if through_buffer {
            self.b.calls(BUFFER_TARGETS.map(|target| BindBuffer { target, buffer: 0 }));
        }
    }

    /// The call with one enum or integer replaced by one that is probably illegal.
    pub fn spoiled(&mut self, call: &Call) -> Call {
        let params = call
            .signature()
            .params
            .iter()
            .filter(|(_, param)| matches!(param, Param::Enum | Param::Int));
        let params: Vec<(&str, Param)> = params.copied().collect();
        let Some((name, param)) = self.dice.choose(&params).copied() else { return call.clone() };
        let value = match (param, name) {
            (Param::Enum, "format") => self.pick(Format::ALL).gl.into(),
            (Param::Enum, "ty") => self.pick(Type::ALL).gl.into(),
            (Param::Enum, _) => self.pick(&[0, UNASSIGNED]).into(),
            _ => self.pick(&[-1, 0, 3, i32::MIN]).into(),
        };
        call.with(name, Arg::Number(value)).unwrap_or_else(|| call.clone())
    }
}
