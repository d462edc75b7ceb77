//! The grammar of types, declarations and functions (C17 6.7, 6.9).

use super::lex::Token;
use super::parser::Parser;
use super::tree::{
    Base, Declaration, Declarator, Derivation, Function, Statement, Storage, TypeName,
};
use super::type_names::{integer, is_integer_word, is_qualifier, named};
use crate::script::numbers::Arithmetic;
use crate::script::source::{Parsed, Span};
use std::collections::HashSet;
use std::rc::Rc;

fn storage(word: &str) -> Option<Storage> {
    match word {
        "static" => Some(Storage::Static),
        "extern" => Some(Storage::Extern),
        "typedef" => Some(Storage::Typedef),
        _ => None,
    }
}

impl<'a> Parser<'a> {
    /// Whether a type's name can begin with this word.
    pub(super) fn names_type(&self, word: &str) -> bool {
        is_integer_word(word)
            || is_qualifier(word)
            || matches!(word, "struct" | "union" | "enum")
            || (named(word).is_some() || self.typedefs.contains(word))
                && !self.declared.contains(word)
    }

    pub(super) fn is_at_declaration(&mut self) -> Parsed<bool> {
        let Token::Word(word) = self.token else { return Ok(false) };
        if self.names_type(word) || storage(word).is_some() || word == "__attribute__" {
            return Ok(true);
        }
        // A type from a header that was not pasted shows by the name that follows it.
        let is_call = word.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("gl"))
            && !word.starts_with("GL");
        let is_followed = matches!(self.peek(1)?, Token::Word(_) | Token::Sign("*"));
        Ok(is_followed && !is_call && !self.declared.contains(word) && self.is_at_declarator()?)
    }

    /// Whether the second token could be a declarator's name, so that prose is not taken for C.
    fn is_at_declarator(&mut self) -> Parsed<bool> {
        Ok(self.peek(1)? == Token::Sign("*")
            || matches!(self.peek(1)?, Token::Word(word) if is_qualifier(word))
            || matches!(self.peek(2)?, Token::Sign(";" | "," | "=" | "[" | "(" | "::")))
    }

    fn skip_qualifiers(&mut self) -> Parsed<()> {
        loop {
            match self.token {
                Token::Word(word) if is_qualifier(word) => self.advance()?,
                Token::Word("__attribute__") => self.skip_attribute()?,
                _ => return Ok(()),
            }
        }
    }

    fn skip_attribute(&mut self) -> Parsed<()> {
        self.advance()?;
        self.require("(")?;
        let mut depth = 1;
        while depth > 0 {
            match self.token {
                Token::Sign("(") => depth += 1,
                Token::Sign(")") => depth -= 1,
                Token::Word(word) if word.contains("packed") || word.contains("vector_size") => {
                    return Err(self
                        .text
                        .fault(self.span, "changes a layout, which is not followed"));
                }
                Token::End => return Err(self.expected("`)`")),
                _ => {}
            }
            self.advance()?;
        }
        Ok(())
    }

    fn specifiers(&mut self) -> Parsed<(Storage, Rc<Base<'a>>)> {
        let (mut class, mut base, mut words) = (Storage::Automatic, None, Vec::new());
        loop {
            self.skip_qualifiers()?;
            let Token::Word(word) = self.token else { break };
            if let Some(found) = storage(word) {
                class = found;
            } else if base.is_some() {
                break;
            } else if is_integer_word(word) {
                words.push(word);
            } else if word == "double" && !words.is_empty() {
                return Err(self.error("long double differs between compilers, and is not read"));
            } else if !words.is_empty() {
                break;
            } else if matches!(word, "struct" | "union" | "enum") {
                base = Some(self.nested(|parser| parser.tagged(word))?);
                continue;
            } else {
                let known = named(word).filter(|_| !self.typedefs.contains(word));
                base = Some(known.unwrap_or(Base::Named(word)));
            }
            self.advance()?;
        }
        let base = base.or_else(|| (!words.is_empty()).then(|| Base::Arithmetic(integer(&words))));
        // `(const *)` points to nothing in particular.
        Ok((class, Rc::new(base.unwrap_or(Base::Void))))
    }

    /// A `struct`, a `union` or an `enum`.
    fn tagged(&mut self, keyword: &str) -> Parsed<Base<'a>> {
        self.advance()?;
        self.skip_qualifiers()?;
        let (tag, is_union) = (self.accept_word()?, keyword == "union");
        if !self.accept("{")? {
            return Ok(match keyword {
                "enum" => Base::Arithmetic(Arithmetic::INT),
                _ => Base::Record { tag, is_union, members: None },
            });
        }
        if keyword == "enum" {
            let mut constants = Vec::new();
            while !self.accept("}")? {
                let name = self.require_word()?;
                constants.push((name, self.accept("=")?.then(|| self.assignment()).transpose()?));
                if !self.is("}") {
                    self.require(",")?;
                }
            }
            return Ok(Base::Enumeration(constants));
        }
        let mut members = Vec::new();
        while !self.accept("}")? {
            let (start, (_, base)) = (self.span, self.specifiers()?);
            members.push(self.named_declarator(&base, start)?);
            while self.accept(",")? {
                members.push(self.named_declarator(&base, start)?);
            }
            if self.is(":") {
                return Err(self.error("bit-fields differ between compilers, and are not read"));
            }
            self.require(";")?;
        }
        Ok(Base::Record { tag, is_union, members: Some(members) })
    }

    /// A declarator's name, which may be empty, and what it derives from the base type.
    fn derivations(&mut self) -> Parsed<(&'a str, Span, Vec<Derivation<'a>>)> {
        let mut derivations = Vec::new();
        while self.accept("*")? {
            self.check_nesting(derivations.len())?;
            derivations.push(Derivation::Pointer);
            self.skip_qualifiers()?;
        }
        let (mut name, mut span, mut inner) = ("", self.span, Vec::new());
        if self.is("(") && self.peek(1)? == Token::Sign("*") {
            self.advance()?;
            (name, span, inner) = self.nested(Self::derivations)?;
            self.require(")")?;
        } else if let Some(word) = self.accept_word()? {
            name = word;
            // A C++ method is read as a function.
            while self.accept("::")? {
                (span, name) = (self.span, self.require_word()?);
            }
        }
        let pointers = derivations.len();
        loop {
            self.check_nesting(derivations.len() + inner.len())?;
            if self.accept("[")? {
                let length = (!self.is("]")).then(|| self.nested(Self::assignment)).transpose()?;
                self.require("]")?;
                derivations.insert(pointers, Derivation::Array(length));
            } else if self.accept("(")? {
                derivations.insert(pointers, Derivation::Function(self.nested(Self::parameters)?));
            } else {
                break;
            }
        }
        self.skip_qualifiers()?;
        derivations.extend(inner);
        Ok((name, span, derivations))
    }

    fn parameters(&mut self) -> Parsed<Vec<Declarator<'a>>> {
        let mut parameters = Vec::new();
        if self.is("void") && self.peek(1)? == Token::Sign(")") {
            self.advance()?;
        }
        while !self.accept(")")? {
            if !matches!(self.token, Token::Word(_) | Token::Sign("...")) {
                return Err(self.expected("a parameter"));
            } else if !self.accept("...")? {
                let (start, (_, mut base)) = (self.span, self.specifiers()?);
                // A C++ reference is given no value, so it cannot be taken for a copy.
                if self.accept("&")? {
                    base = Rc::new(Base::Named("&"));
                }
                parameters.push(self.declarator(&base, start)?);
            }
            if !self.is(")") {
                self.require(",")?;
            }
        }
        Ok(parameters)
    }

    fn declarator(&mut self, base: &Rc<Base<'a>>, start: Span) -> Parsed<Declarator<'a>> {
        let (name, span, derivations) = self.derivations()?;
        let ty = TypeName { base: base.clone(), derivations, span: self.since(start) };
        Ok(Declarator { name, span, ty, initialiser: None, id: self.new_id() })
    }

    fn named_declarator(&mut self, base: &Rc<Base<'a>>, start: Span) -> Parsed<Declarator<'a>> {
        let declarator = self.declarator(base, start)?;
        if declarator.name.is_empty() { Err(self.expected("a name")) } else { Ok(declarator) }
    }

    /// A type with nothing derived from it.
    pub(super) fn plain_type(&mut self) -> Parsed<TypeName<'a>> {
        let (start, (_, base)) = (self.span, self.specifiers()?);
        Ok(TypeName { base, derivations: Vec::new(), span: self.since(start) })
    }

    /// The type between the current token and `closing`.
    pub(super) fn enclosed_type(&mut self, closing: &str, what: &str) -> Parsed<Box<TypeName<'a>>> {
        self.advance()?;
        let (start, (_, base)) = (self.span, self.specifiers()?);
        if matches!(self.token, Token::Word(_)) {
            return Err(self.expected(what));
        }
        let ty = self.declarator(&base, start)?.ty;
        if self.accept(closing)? { Ok(ty.into()) } else { Err(self.expected(what)) }
    }

    /// A declaration without its semicolon, or a function with its body.
    pub(super) fn declaration(&mut self) -> Parsed<Statement<'a>> {
        let (start, (storage, base)) = (self.span, self.specifiers()?);
        let mut declarators = Vec::new();
        while !self.is(";") && (declarators.is_empty() || self.accept(",")?) {
            let mut declarator = self.named_declarator(&base, start)?;
            if storage == Storage::Typedef {
                self.typedefs.insert(declarator.name);
            } else {
                self.declared.insert(declarator.name);
            }
            if self.is("{")
                && matches!(declarator.ty.derivations[..], [.., Derivation::Function(_)])
            {
                return self.function(declarator);
            }
            declarator.initialiser = self.accept("=")?.then(|| self.assignment()).transpose()?;
            declarators.push(declarator);
        }
        let span = self.since(start);
        Ok(Statement::Declaration(Declaration { storage, base, declarators, span }))
    }

    fn function(&mut self, declarator: Declarator<'a>) -> Parsed<Statement<'a>> {
        let Declarator { name, span, ty: mut returns, .. } = declarator;
        let (Some(Derivation::Function(parameters)), None) =
            (returns.derivations.pop(), self.mentions.replace(HashSet::new()))
        else {
            return Err(self.text.fault(span, "is defined inside another function"));
        };
        self.declared.extend(parameters.iter().map(|parameter| parameter.name));
        let body = self.block()?;
        let mentions = self.mentions.take().unwrap_or_default();
        Ok(Statement::Function(Rc::new(Function {
            name,
            span,
            returns,
            parameters,
            body,
            mentions,
        })))
    }
}
