//! A script's calls as the statements of `main`.

use super::arrays::array;
use crate::script::internal::{call_text, scalar_text};
use pixelproof_oracle::internal::Param;
use pixelproof_oracle::{Call, Data, Sink, Source};
use std::collections::BTreeSet;

/// Which pointers lead to memory that ends at an inaccessible page, as all do in a run.
#[derive(Clone, Copy)]
pub(super) struct Guarding {
    pub inputs: bool,
    pub outputs: bool,
}

pub(super) struct Statements {
    guarding: Guarding,
    /// An object stands in for the default framebuffer.
    has_stand_in: bool,
    arrays: Vec<Data>,
    /// The framebuffers that the script binds, by its names for them.
    pub framebuffers: BTreeSet<u32>,
    pub uses_program: bool,
    pub declarations: String,
    pub calls: String,
}

impl Statements {
    pub fn new(guarding: Guarding, has_stand_in: bool) -> Self {
        Self {
            guarding,
            has_stand_in,
            arrays: Vec::new(),
            framebuffers: BTreeSet::new(),
            uses_program: false,
            declarations: String::new(),
            calls: String::new(),
        }
    }

    /// Adds a call whose output has `size` bytes. What a checked call gives back is left in
    /// `output` or `observed`. Nothing if its data is too large for a source file.
    pub fn push(&mut self, call: &Call, size: usize, is_checked: bool) -> Option<()> {
        let text = match *call {
            Call::BindFramebuffer { target, framebuffer }
                if framebuffer != 0 || self.has_stand_in =>
            {
                self.framebuffers.insert(framebuffer);
                let target = scalar_text(target.into(), Param::Enum);
                format!("glBindFramebuffer({target}, framebuffer{framebuffer})")
            }
            Call::UseProgram { program: 1.. } => {
                self.uses_program = true;
                "glUseProgram(program)".into()
            }
            Call::SwapBuffers {} => "glFlush();\n    swap_buffers()".into(),
            _ => call_text(call, self.pointer(call, size, is_checked)?.as_deref()),
        };
        let keeps = match () {
            () if is_checked && call.returns_memory() => "const void *output = ",
            () if is_checked && call.returns_value() => "unsigned observed = ",
            () => "",
        };
        self.calls += &format!("    {keeps}{text};\n");
        Some(())
    }

    /// The expression for a call's pointer argument, if it has one.
    fn pointer(&mut self, call: &Call, size: usize, is_checked: bool) -> Option<Option<String>> {
        Some(match (call.source(), call.sink()) {
            (Some((_, Source::Client(data))), _) => Some(self.input(data)?),
            (_, Some((_, Sink::Filled(fill)))) => Some(self.output(size, fill, is_checked)),
            (Some((_, Source::Offset(offset))), _) | (_, Some((_, Sink::Offset(offset)))) => {
                Some(if offset == 0 { "NULL".into() } else { format!("(void *){offset}") })
            }
            (None, None) => None,
        })
    }

    fn input(&mut self, data: Data) -> Option<String> {
        let at = self.arrays.iter().position(|known| *known == data).unwrap_or(self.arrays.len());
        let name = format!("data{}", at + 1);
        if at == self.arrays.len() {
            self.declarations += &array(&name, &data)?;
            self.arrays.push(data);
        }
        Some(if self.guarding.inputs {
            format!("at_page_end({name}, sizeof {name})")
        } else {
            name
        })
    }

    fn output(&mut self, size: usize, fill: u8, is_checked: bool) -> String {
        let output = format!("new_output({size}, {fill:#04X})");
        if self.guarding.outputs {
            return format!("at_page_end({output}, ({size} + GUARD + 7) / 8 * 8)");
        }
        if !is_checked {
            return output;
        }
        self.declarations += &format!("    void *output = {output};\n");
        "output".into()
    }
}
