//! The grammar of expressions (C17 6.5), with data in braces and `=>`.

use super::lex::{Token, unescaped};
use super::parser::Parser;
use super::tree::{Expression, Invocation, Item, Kind};
use crate::script::error::ScriptError;
use crate::script::numbers::{Numeral, Operator, Prefix, Scalar, Written};
use crate::script::source::{Parsed, Span};
use crate::script::spelling::Spelling;

fn step_operator(sign: &str) -> Operator {
    if sign == "++" { Operator::Add } else { Operator::Subtract }
}

fn int(value: i32) -> Kind<'static> {
    Kind::Number(Numeral { written: Written::plain(value.into()), typed: Scalar::int(value) })
}

impl<'a> Parser<'a> {
    fn node(&self, start: Span, kind: Kind<'a>) -> Expression<'a> {
        Expression { kind, span: self.since(start) }
    }

    pub(super) fn expression(&mut self) -> Parsed<Expression<'a>> {
        let first = self.assignment()?;
        if !self.is(",") {
            return Ok(first);
        }
        let (start, mut all) = (first.span, vec![first]);
        while self.accept(",")? {
            all.push(self.assignment()?);
        }
        Ok(self.node(start, Kind::Sequence(all)))
    }

    pub(super) fn assignment(&mut self) -> Parsed<Expression<'a>> {
        let (start, left) = (self.span, self.binary(1)?);
        let kind = match self.token {
            Token::Sign("?") => {
                self.advance()?;
                let yes = self.nested(Self::expression)?;
                self.require(":")?;
                Kind::Choice(Box::new([left, yes, self.nested(Self::assignment)?]))
            }
            // The comparisons that end so have been taken by now.
            Token::Sign(sign) if sign.ends_with('=') => {
                let operator = Operator::from_sign(&sign[..sign.len() - 1]).map(|it| it.0);
                self.advance()?;
                Kind::Assign(left.into(), operator, self.nested(Self::assignment)?.into())
            }
            _ => return Ok(left),
        };
        Ok(self.node(start, kind))
    }

    /// Operands joined by operators that bind at least so tightly.
    fn binary(&mut self, least: u8) -> Parsed<Expression<'a>> {
        let (start, first, mut rest) = (self.span, self.unary()?, Vec::new());
        while let Token::Sign(sign) = self.token
            && let Some((operator, level)) = Operator::from_sign(sign).filter(|it| it.1 >= least)
        {
            self.advance()?;
            rest.push((operator, self.binary(level + 1)?));
        }
        Ok(if rest.is_empty() { first } else { self.node(start, Kind::Chain(first.into(), rest)) })
    }

    fn operand(&mut self) -> Parsed<Box<Expression<'a>>> {
        self.advance()?;
        self.nested(Self::unary).map(Box::new)
    }

    fn is_at_cast(&mut self) -> Parsed<bool> {
        let next = if self.is("(") { self.peek(1)? } else { Token::End };
        let Token::Word(word) = next else { return Ok(false) };
        if self.names_type(word) {
            return Ok(true);
        } else if self.declared.contains(word) || Numeral::named(word).is_some() {
            return Ok(false);
        }
        // A type from a header that was not pasted shows by what follows it.
        Ok(matches!(
            (self.peek(2)?, self.peek(3)?),
            (Token::Sign("*"), Token::Sign(")"))
                | (Token::Sign(")"), Token::Word(_) | Token::Number(_))
        ))
    }

    fn unary(&mut self) -> Parsed<Expression<'a>> {
        let (start, is_cast) = (self.span, self.is_at_cast()?);
        let token = self.token;
        let kind = match token {
            _ if is_cast => {
                let ty = self.enclosed_type(")", "the `)` of a cast")?;
                if self.is("{") {
                    let list = Kind::List(Some(ty), self.items()?);
                    return self.postfix(self.node(start, list));
                }
                Kind::Cast(ty, self.nested(Self::unary)?.into())
            }
            Token::Sign("&") => Kind::AddressOf(self.operand()?),
            Token::Sign("*") => Kind::Dereference(self.operand()?),
            Token::Sign(sign @ ("++" | "--")) => {
                let operator = step_operator(sign);
                Kind::Step { target: self.operand()?, operator, gives_old: false }
            }
            // By itself it may be the name of an output.
            Token::Word("sizeof") if self.peek(1)? != Token::Sign(")") => {
                self.advance()?;
                match self.is_at_cast()? {
                    true => Kind::SizeOfType(self.enclosed_type(")", "`)`")?),
                    false => Kind::SizeOf(self.nested(Self::unary)?.into()),
                }
            }
            token => {
                match if let Token::Sign(sign) = token { Prefix::from_sign(sign) } else { None } {
                    Some(prefix) => Kind::Prefix(prefix, self.operand()?),
                    None => {
                        let primary = self.primary()?;
                        return self.postfix(primary);
                    }
                }
            }
        };
        Ok(self.node(start, kind))
    }

    fn postfix(&mut self, mut operand: Expression<'a>) -> Parsed<Expression<'a>> {
        let start = operand.span;
        for levels in 1.. {
            let Token::Sign(sign @ ("[" | "." | "->" | "++" | "--")) = self.token else { break };
            self.check_nesting(levels)?;
            self.advance()?;
            let inner = Box::new(operand);
            let kind = match sign {
                "[" => {
                    let index = self.nested(Self::expression)?;
                    self.require("]")?;
                    Kind::Index(inner, index.into())
                }
                "." => Kind::Member(inner, self.require_word()?),
                "->" => {
                    let record = Expression { span: inner.span, kind: Kind::Dereference(inner) };
                    Kind::Member(record.into(), self.require_word()?)
                }
                _ => Kind::Step { target: inner, operator: step_operator(sign), gives_old: true },
            };
            operand = self.node(start, kind);
        }
        Ok(operand)
    }

    fn parenthesised(&mut self) -> Parsed<Expression<'a>> {
        self.require("(")?;
        let inner = self.nested(Self::expression)?;
        self.require(")").map(|()| inner)
    }

    fn unescape(&self, quoted: &str) -> Parsed<Vec<u8>> {
        unescaped(quoted).ok_or_else(|| self.text.fault(self.span, "has an escape that is no byte"))
    }

    fn primary(&mut self) -> Parsed<Expression<'a>> {
        let (start, text) = (self.span, self.text);
        let kind = match self.token {
            Token::Sign("(") => self.parenthesised()?.kind,
            Token::Sign("{") => Kind::List(None, self.items()?),
            Token::Number(digits) => {
                self.advance()?;
                let fault = || text.fault(start, "is not a number that C can hold");
                Kind::Number(Numeral::parse(digits).ok_or_else(fault)?)
            }
            Token::Character(quoted) => match self.unescape(quoted)?[..] {
                [byte] => self.advance().map(|()| int((byte as i8).into()))?,
                _ => return Err(text.fault(start, "is not one ASCII character")),
            },
            Token::String(_) | Token::Word("__func__" | "__FUNCTION__" | "__FILE__") => {
                self.string()?
            }
            Token::Word("__LINE__") => {
                let line = int(self.line as i32);
                self.advance().map(|()| line)?
            }
            Token::Word(word) => self.word(word)?,
            _ => return Err(self.expected("a number or a constant")),
        };
        Ok(self.node(start, kind))
    }

    /// Strings side by side are one. One with a part that is not known is a name with no value.
    fn string(&mut self) -> Parsed<Kind<'a>> {
        let (mut bytes, mut is_known) = (Vec::new(), true);
        loop {
            match self.token {
                Token::String(quoted) => bytes.extend(self.unescape(quoted)?),
                // Any other word among strings is a macro that was not pasted.
                Token::Word(word)
                    if word.starts_with("__") || !word.contains(char::is_lowercase) =>
                {
                    is_known = false
                }
                _ if is_known => break,
                _ => return Ok(Kind::Name("__func__")),
            }
            self.advance()?;
        }
        bytes.push(0);
        Ok(Kind::String(bytes, self.new_id()))
    }

    /// A name or a call; or a cast as C++ writes it.
    fn word(&mut self, mut name: &'a str) -> Parsed<Kind<'a>> {
        let (mut name_span, line) = (self.span, self.line);
        let next = self.peek(1)?;
        if matches!(next, Token::String(_)) && !name.contains(char::is_lowercase) {
            return self.string();
        } else if matches!(name, "static_cast" | "reinterpret_cast") && next == Token::Sign("<") {
            self.advance()?;
            let ty = self.enclosed_type(">", "`>`")?;
            return Ok(Kind::Cast(ty, self.parenthesised()?.into()));
        } else if next == Token::Sign("(") && self.names_type(name) {
            return Ok(Kind::Cast(self.plain_type()?.into(), self.parenthesised()?.into()));
        }
        self.advance()?;
        if name == "std" && self.accept("::")? {
            (name_span, name) = (self.span, self.require_word()?);
        }
        self.mentions.iter_mut().for_each(|mentions| _ = mentions.insert(name));
        if !self.accept("(")? {
            return Ok(Kind::Name(name));
        }
        let spelling = Spelling::typed(name);
        let arguments = self.nested(|parser| match spelling {
            Some(spelling) if !spelling.is_swap() => parser.gl_arguments(spelling),
            _ => parser.arguments(),
        })?;
        self.require(")")?;
        let mut expected = None;
        if self.accept("=>")? {
            expected = Some((self.previous, self.nested(|parser| parser.binary(1))?));
        }
        Ok(Kind::Call(Box::new(Invocation {
            name,
            name_span,
            line,
            spelling,
            arguments,
            expected,
        })))
    }

    fn arguments(&mut self) -> Parsed<Vec<Expression<'a>>> {
        let mut arguments = Vec::new();
        while !self.is(")") && (arguments.is_empty() || self.accept(",")?) {
            arguments.push(self.assignment()?);
        }
        Ok(arguments)
    }

    fn miscount(&self, spelling: Spelling, given: &str) -> ScriptError {
        let (count, signature) = (spelling.argument_count(), spelling.signature);
        let noun = if count == 1 { "argument" } else { "arguments" };
        let names =
            signature.params.iter().map(|(name, _)| if *name == "ty" { "type" } else { name });
        let usage =
            format!("the call is {}({})", signature.name, names.collect::<Vec<_>>().join(", "));
        let name = if spelling.is_vector { "this form" } else { signature.name };
        self.error(format!("{name} takes {count} {noun}, and is given {given}"))
            .help((!spelling.is_vector).then_some(usage))
    }

    fn gl_arguments(&mut self, spelling: Spelling) -> Parsed<Vec<Expression<'a>>> {
        let count = spelling.argument_count();
        let mut arguments = Vec::with_capacity(count);
        for at in 0..count {
            if self.is(")") {
                return Err(self.miscount(spelling, &at.to_string()));
            } else if at > 0 {
                self.require(",")?;
            }
            arguments.push(self.assignment()?);
        }
        match self.token {
            Token::Sign(",") => Err(self.miscount(spelling, "more")),
            Token::Word(_) | Token::Number(_) if count == 0 => Err(self.miscount(spelling, "more")),
            _ => Ok(arguments),
        }
    }

    /// The items of the list whose `{` is the current token.
    fn items(&mut self) -> Parsed<Vec<Item<'a>>> {
        let mut items = Vec::new();
        loop {
            items.extend(self.numbers().map(Item::Numbers));
            self.advance()?;
            if self.accept("}")? {
                return Ok(items);
            }
            self.nested(|parser| parser.item(&mut items))?;
            if self.accept("}")? {
                return Ok(items);
            } else if !self.is(",") {
                return Err(self.expected("`,` or `}`"));
            }
        }
    }

    fn item(&mut self, items: &mut Vec<Item<'a>>) -> Parsed<()> {
        if self.accept("[")? {
            items.push(Item::AtIndex(self.assignment()?));
            self.require("]")?;
            self.require("=")?;
        } else if self.accept(".")? {
            items.push(Item::AtMember(self.require_word()?, self.previous));
            self.require("=")?;
        }
        items.push(Item::Value(self.assignment()?));
        Ok(())
    }
}
