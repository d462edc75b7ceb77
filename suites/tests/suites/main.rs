//! Tests of the script language, the named cases and the generator.

mod cases;
mod sequences;
mod syntax;
