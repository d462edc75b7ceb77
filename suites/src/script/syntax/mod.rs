//! From text to a tree: tokens, the preprocessor and C's grammar, with what scripts add to it.

mod condition;
mod declarations;
mod expressions;
mod lex;
mod macros;
mod parser;
mod pragma;
mod preprocess;
mod statements;
pub(super) mod tree;
mod type_names;

pub(super) use parser::Parser;
