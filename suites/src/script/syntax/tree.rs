//! The shape of a script once it is parsed.

use crate::script::numbers::{Arithmetic, Numeral, Operator, Prefix};
use crate::script::source::Span;
use crate::script::spelling::Spelling;
use std::collections::HashSet;
use std::rc::Rc;

pub struct Expression<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

type Inner<'a> = Box<Expression<'a>>;

pub enum Kind<'a> {
    Number(Numeral),
    /// With the number that tells it from the script's other strings.
    String(Vec<u8>, usize),
    Name(&'a str),
    Prefix(Prefix, Inner<'a>),
    AddressOf(Inner<'a>),
    Dereference(Inner<'a>),
    /// Operators that apply from left to right. A tree of them could be as deep as the file is long.
    Chain(Inner<'a>, Vec<(Operator, Expression<'a>)>),
    Choice(Box<[Expression<'a>; 3]>),
    Assign(Inner<'a>, Option<Operator>, Inner<'a>),
    /// `++` or `--`.
    Step {
        target: Inner<'a>,
        operator: Operator,
        gives_old: bool,
    },
    Sequence(Vec<Expression<'a>>),
    Index(Inner<'a>, Inner<'a>),
    Member(Inner<'a>, &'a str),
    Cast(Box<TypeName<'a>>, Inner<'a>),
    SizeOf(Inner<'a>),
    SizeOfType(Box<TypeName<'a>>),
    /// Braces, after a cast or by themselves.
    List(Option<Box<TypeName<'a>>>, Vec<Item<'a>>),
    Call(Box<Invocation<'a>>),
}

pub struct Invocation<'a> {
    pub name: &'a str,
    pub name_span: Span,
    pub line: usize,
    /// Present if it is a call that the oracle knows.
    pub spelling: Option<Spelling>,
    pub arguments: Vec<Expression<'a>>,
    /// The `=>`, and what follows it.
    pub expected: Option<(Span, Expression<'a>)>,
}

/// What stands between braces.
pub enum Item<'a> {
    Value(Expression<'a>),
    /// Bare numbers with commas between them, left as text.
    Numbers(Span),
    /// `[index] =`
    AtIndex(Expression<'a>),
    /// `.member =`
    AtMember(&'a str, Span),
}

/// A type as it is written. The lengths of its arrays are known only when it is reached.
pub struct TypeName<'a> {
    pub base: Rc<Base<'a>>,
    /// Each makes a new type of the one before it.
    pub derivations: Vec<Derivation<'a>>,
    pub span: Span,
}

pub enum Base<'a> {
    Void,
    Arithmetic(Arithmetic),
    /// A typedef's name, or one that the script does not declare.
    Named(&'a str),
    Record {
        tag: Option<&'a str>,
        is_union: bool,
        members: Option<Vec<Declarator<'a>>>,
    },
    Enumeration(Vec<(&'a str, Option<Expression<'a>>)>),
}

pub enum Derivation<'a> {
    Pointer,
    Array(Option<Expression<'a>>),
    Function(Vec<Declarator<'a>>),
}

pub struct Declarator<'a> {
    /// Empty where C lets it be left out.
    pub name: &'a str,
    pub span: Span,
    pub ty: TypeName<'a>,
    pub initialiser: Option<Expression<'a>>,
    /// Tells it from the script's other declarators.
    pub id: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Automatic,
    Static,
    Extern,
    Typedef,
}

pub struct Declaration<'a> {
    pub storage: Storage,
    pub base: Rc<Base<'a>>,
    pub declarators: Vec<Declarator<'a>>,
    pub span: Span,
}

pub struct Function<'a> {
    pub name: &'a str,
    pub span: Span,
    pub returns: TypeName<'a>,
    pub parameters: Vec<Declarator<'a>>,
    pub body: Vec<Statement<'a>>,
    /// The names in its body, those of the functions that it calls among them.
    pub mentions: HashSet<&'a str>,
}

pub struct Loop<'a> {
    pub span: Span,
    pub start: Statement<'a>,
    pub condition: Option<Expression<'a>>,
    pub step: Option<Expression<'a>>,
    pub body: Statement<'a>,
    /// `do`: the body runs once before the condition is tested.
    pub runs_first: bool,
}

pub enum Statement<'a> {
    Empty,
    Expression(Expression<'a>),
    Declaration(Declaration<'a>),
    Function(Rc<Function<'a>>),
    Block(Vec<Statement<'a>>),
    /// An `if`, each `else if`, and the last `else`, which has no condition.
    If(Vec<(Option<Expression<'a>>, Statement<'a>)>),
    Loop(Box<Loop<'a>>),
    Switch(Expression<'a>, Vec<Statement<'a>>),
    /// `case`, or with no value `default`.
    Label(Option<Expression<'a>>),
    Break(Span),
    Continue(Span),
    Return(Option<Expression<'a>>),
    /// C that is refused if it is reached.
    Goto(Span),
}
