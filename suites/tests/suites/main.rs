//! Tests of the script language, the named cases and the generator.

mod cases;
mod coverage;
mod sequences;
mod syntax;
