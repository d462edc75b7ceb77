//! From tokens to calls. The signatures say what each argument must be.

use super::error::ScriptError;
use super::lex::{Lexer, Token};
use super::number::Number;
use super::steps::{Literal, Script, Step};
use crate::text::closest;
use pixelproof_oracle::internal::{Arg, MAX_BYTES, Param, SIGNATURES, Signature, Slot};
use pixelproof_oracle::{Call, Data, Element, Sink, Source};
use std::ops::Range;

/// How deep parentheses, braces and `repeat` may nest.
const MAX_NESTING: usize = 32;
/// The limit on all arrays of a script together.
const MAX_DATA_BYTES: usize = 64 << 20;
/// The limit on the number of calls.
const MAX_CALLS: usize = 500_000;

type Parsed<T> = Result<T, ScriptError>;

struct Parser<'a> {
    lexer: Lexer<'a>,
    depth: usize,
    data_bytes: usize,
}

pub(super) fn script(source: &str) -> Parsed<Script> {
    let mut parser = Parser { lexer: Lexer::new(source)?, depth: 0, data_bytes: 0 };
    let mut script = Script::default();
    loop {
        match parser.lexer.token {
            Token::End if script.steps.is_empty() => {
                return Err(ScriptError::new("", 0..0, "the script has no calls"));
            }
            Token::End => return Ok(script),
            Token::Sign(';') => parser.lexer.advance()?,
            Token::Directive(text) => parser.directive(text, &mut script)?,
            _ if script.steps.len() == MAX_CALLS => {
                return Err(parser
                    .error(format!("the script has more than the limit of {MAX_CALLS} calls")));
            }
            _ => script.steps.push(parser.step()?),
        }
    }
}

/// C code gets its names from these, and a script needs none of them.
const NAME_MAKERS: [&str; 4] = ["glGenBuffers", "glGenFramebuffers", "glGenLists", "glGenTextures"];

fn did_you_mean<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<String> {
    closest(word, names).map(|name| format!("did you mean {name}?"))
}

/// The element that a word of a cast names; `Some(None)` for a word that names none.
fn type_word(word: &str) -> Option<Option<Element>> {
    let word = word.to_ascii_lowercase();
    let element =
        Element::ALL.iter().copied().find(|element| element.c_name().eq_ignore_ascii_case(&word));
    match word.as_str() {
        "const" | "void" | "glvoid" => Some(None),
        "glboolean" => Some(Some(Element::Ubyte)),
        "glenum" | "glbitfield" => Some(Some(Element::Uint)),
        "glsizei" | "int" => Some(Some(Element::Int)),
        "float" | "glclampf" => Some(Some(Element::Float)),
        "double" | "glclampd" => Some(Some(Element::Double)),
        _ => element.map(Some),
    }
}

fn usage(signature: &Signature) -> Option<String> {
    let names = signature.params.iter().map(|(name, _)| if *name == "ty" { "type" } else { name });
    Some(format!("the call is {}({})", signature.name, names.collect::<Vec<_>>().join(", ")))
}

impl Parser<'_> {
    fn error_at(&self, span: Range<usize>, message: impl Into<String>) -> ScriptError {
        ScriptError::new(self.lexer.source, span, message)
    }

    fn error(&self, message: impl Into<String>) -> ScriptError {
        self.error_at(self.lexer.span.clone(), message)
    }

    /// The text of a span, cut to a length that a message can hold.
    fn quote(&self, span: Range<usize>) -> String {
        format!("`{}`", self.lexer.source[span].chars().take(60).collect::<String>())
    }

    fn expected(&self, what: &str) -> ScriptError {
        match self.lexer.token {
            Token::End => {
                let end = self.lexer.previous_end;
                self.error_at(end..end, format!("expected {what}, but the script ends"))
            }
            _ => self
                .error(format!("expected {what}, found {}", self.quote(self.lexer.span.clone()))),
        }
    }

    fn accept(&mut self, sign: char) -> Parsed<bool> {
        let found = self.lexer.token == Token::Sign(sign);
        if found {
            self.lexer.advance()?;
        }
        Ok(found)
    }

    fn require(&mut self, sign: char) -> Parsed<()> {
        if self.accept(sign)? { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    /// Takes `name(`, if that comes next.
    fn accept_function(&mut self, name: &str) -> Parsed<bool> {
        if !matches!(self.lexer.token, Token::Word(word) if word.eq_ignore_ascii_case(name)) {
            return Ok(false);
        }
        self.lexer.advance()?;
        self.require('(').map(|()| true)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            return Err(self.error(format!("this nests deeper than the limit of {MAX_NESTING}")));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn directive(&mut self, text: &str, script: &mut Script) -> Parsed<()> {
        let text = text.split('/').next().unwrap_or_default().to_lowercase();
        match text.split_whitespace().collect::<Vec<_>>()[..] {
            ["pragma", ref words @ ..] => {
                let mut window = script.window();
                super::pragma::apply(words, &mut window)
                    .map_err(|why| self.error(why).help(Some(super::pragma::HELP.into())))?;
                *script = std::mem::take(script).with_window(window);
            }
            [first, ..] if first.starts_with("include") => {}
            _ => {
                let help = "the only directive is `#pragma color_index`; a comment starts with //";
                return Err(self.error("unknown directive").help(Some(help.into())));
            }
        }
        self.lexer.advance()
    }

    fn step(&mut self) -> Parsed<Step> {
        let Token::Word(name) = self.lexer.token else { return Err(self.expected("a call")) };
        let line = self.lexer.line;
        let Some(signature) = SIGNATURES.iter().find(|known| known.name.eq_ignore_ascii_case(name))
        else {
            let message = format!(
                "{} is not a call that pixelproof knows",
                self.quote(self.lexer.span.clone())
            );
            let help = match NAME_MAKERS.iter().any(|maker| maker.eq_ignore_ascii_case(name)) {
                true => Some(
                    "leave it out: buffers, textures and lists are named by plain numbers".into(),
                ),
                false => did_you_mean(name, SIGNATURES.iter().map(|known| known.name)),
            };
            return Err(self.error(message).help(help));
        };
        self.lexer.advance()?;
        self.require('(')?;
        let call = self.arguments(signature)?;
        let mut literal = None;
        if self.lexer.token == Token::Arrow {
            literal = Some(self.literal(&call)?);
        }
        Ok(Step { call, line, literal })
    }

    fn arguments(&mut self, signature: &Signature) -> Parsed<Call> {
        let count = signature.params.len();
        let miscount = |parser: &Self, given: &str| {
            let noun = if count == 1 { "argument" } else { "arguments" };
            parser
                .error(format!("{} takes {count} {noun}, and is given {given}", signature.name))
                .help(usage(signature))
        };
        let mut args = Vec::with_capacity(count);
        let mut pixel_type = 0;
        for (at, (name, param)) in signature.params.iter().enumerate() {
            if self.lexer.token == Token::Sign(')') {
                return Err(miscount(self, &at.to_string()));
            }
            if at > 0 {
                self.require(',')?;
            }
            let element = param.element(pixel_type);
            args.push(match param {
                _ if param.is_input() => Arg::Source(self.source(element)?),
                _ if param.is_output() => Arg::Sink(self.sink()?),
                // C lets -1 stand for all ones, which is how masks are often written.
                Param::Uint | Param::ServerMask | Param::ClientMask
                    if self.lexer.token == Token::Sign('-') =>
                {
                    Arg::Number((self.scalar(Element::Int)? as i32 as u32).into())
                }
                _ => Arg::Number(self.scalar(element)?),
            });
            if let ("ty", Some(Arg::Number(ty))) = (*name, args.last()) {
                pixel_type = *ty as u32;
            }
        }
        let has_more = match self.lexer.token {
            Token::Sign(',') => true,
            Token::Word(_) | Token::Number(_) => count == 0,
            _ => false,
        };
        if has_more {
            return Err(miscount(self, "more"));
        }
        self.require(')')?;
        signature.call(args).ok_or_else(|| self.error("the arguments do not fit the call"))
    }

    fn literal(&mut self, call: &Call) -> Parsed<Literal> {
        let element = match (call.sink(), call.element()) {
            (Some((_, Sink::Filled(_))), Some(element)) => element,
            _ if call.returns_value() => Element::Uint,
            _ if call.returns_memory() => Element::Ubyte,
            _ => {
                return Err(self.error(format!(
                    "{} gives nothing back here that `=>` could check",
                    call.name()
                )));
            }
        };
        self.lexer.advance()?;
        let start = self.lexer.span.start;
        let element = self.cast()?.unwrap_or(element);
        let data = match self.lexer.token {
            Token::Sign('{') => self.array(element)?,
            _ => Data::new(element, [self.scalar(element)?]),
        };
        let span = start..self.lexer.previous_end;
        let count = data.values().len();
        match (call.returns_value(), count) {
            (_, 0) => Err(self.error_at(span, "an empty expectation checks nothing")),
            (false, _) => Ok(Literal::Leading(data)),
            (true, 1) => Ok(Literal::Returned(data.values().sum::<f64>() as u32)),
            (true, _) => Err(self.error_at(span, format!("{} returns one value", call.name()))),
        }
    }

    /// Takes a cast such as `(GLfloat[])` or `(const void *)`, and gives the type that it names.
    fn cast(&mut self) -> Parsed<Option<Element>> {
        if self.lexer.token != Token::Sign('(') {
            return Ok(None);
        }
        let mut ahead = self.lexer.clone();
        ahead.advance()?;
        if !matches!(ahead.token, Token::Word(word) if type_word(word).is_some()) {
            return Ok(None);
        }
        self.lexer = ahead;
        let mut element = None;
        while !self.accept(')')? {
            match self.lexer.token {
                Token::Word(word) if type_word(word).is_some() => {
                    element = element.or(type_word(word).flatten())
                }
                Token::Sign('*' | '[' | ']') => {}
                _ => return Err(self.expected("the `)` of a cast")),
            }
            self.lexer.advance()?;
        }
        Ok(element)
    }

    fn offset(&mut self) -> Parsed<usize> {
        let (number, span) = self.expression()?;
        let offset = number.natural().filter(|offset| i32::try_from(*offset).is_ok());
        offset.ok_or_else(|| {
            self.error_at(span, format!("an offset is a whole number from 0 to {}", i32::MAX))
        })
    }

    fn source(&mut self, element: Element) -> Parsed<Source> {
        let element = self.cast()?.unwrap_or(element);
        match self.lexer.token {
            Token::Sign('{') => self.array(element).map(Source::Client),
            Token::Word(word) if Number::named(word).is_none() => {
                let help = "scripts have no variables: write the data in place, as in {1, 2, 3}";
                Err(self.expected("data or an offset").help(Some(help.into())))
            }
            _ => self.offset().map(Source::Offset),
        }
    }

    fn sink(&mut self) -> Parsed<Sink> {
        self.cast()?;
        if self.accept_function("filled")? {
            let fill = self.scalar(Element::Ubyte)?;
            return self.require(')').map(|()| Sink::Filled(fill as u8));
        }
        self.accept('&')?;
        match self.lexer.token {
            Token::Word(word) if Number::named(word).is_none() => {
                self.lexer.advance().map(|()| Sink::FRESH)
            }
            Token::Sign('{') => Err(self
                .expected("a name for the output")
                .help(Some("expected values go after `=>`".into()))),
            _ => self.offset().map(Sink::Offset),
        }
    }

    fn array(&mut self, element: Element) -> Parsed<Data> {
        let mut bytes = Vec::new();
        self.item(element, &mut bytes)?;
        self.data_bytes += bytes.len();
        Ok(Data::from_bytes(element, &bytes))
    }

    /// Refuses an array of `size` bytes before any memory is taken for it.
    fn check_size(&self, size: Option<usize>, span: Range<usize>) -> Parsed<usize> {
        let too_large = |what: &str, limit: usize| {
            Err(self.error_at(
                span.clone(),
                format!("{what} larger than the limit of {} MiB", limit >> 20),
            ))
        };
        match size {
            Some(size) if size <= MAX_BYTES && self.data_bytes + size <= MAX_DATA_BYTES => Ok(size),
            Some(..=MAX_BYTES) => too_large("the script's arrays together are", MAX_DATA_BYTES),
            _ => too_large("this makes the array", MAX_BYTES),
        }
    }

    /// A number, a `repeat(item, count)` or a `{list, of, items}`.
    fn item(&mut self, element: Element, bytes: &mut Vec<u8>) -> Parsed<()> {
        let start = bytes.len();
        if self.accept('{')? {
            while !self.accept('}')? {
                self.nested(|parser| parser.item(element, bytes))?;
                if self.lexer.token != Token::Sign('}') && !self.accept(',')? {
                    return Err(self.expected("`,` or `}`"));
                }
            }
        } else if self.accept_function("repeat")? {
            self.nested(|parser| parser.item(element, bytes))?;
            self.require(',')?;
            let (count, span) = self.expression()?;
            let count = count.natural().filter(|count| *count > 0);
            let limit =
                format!("a repeat count is a whole number from 1 to the limit of {MAX_BYTES}");
            let count = count.ok_or_else(|| self.error_at(span.clone(), limit))?;
            let size =
                (bytes.len() - start).checked_mul(count).and_then(|run| run.checked_add(start));
            let size = self.check_size(size, span)?;
            while bytes.len() < size {
                bytes.extend_from_within(start..bytes.len().min(start + size - bytes.len()));
            }
            self.require(')')?;
        } else {
            bytes
                .resize(self.check_size(Some(start + element.size()), self.lexer.span.clone())?, 0);
            Slot::whole(element, start).write(bytes, self.scalar(element)?);
        }
        Ok(())
    }

    fn scalar(&mut self, element: Element) -> Parsed<f64> {
        let (number, span) = self.expression()?;
        number
            .fit(element)
            .map_err(|why| self.error_at(span.clone(), format!("{} {why}", self.quote(span))))
    }

    fn expression(&mut self) -> Parsed<(Number, Range<usize>)> {
        let start = self.lexer.span.start;
        let mut number = self.operand()?;
        while self.accept('|')? {
            let joined = number.or(self.operand()?);
            number = joined.ok_or_else(|| {
                self.error_at(start..self.lexer.previous_end, "`|` joins whole numbers")
            })?;
        }
        Ok((number, start..self.lexer.previous_end))
    }

    fn operand(&mut self) -> Parsed<Number> {
        self.cast()?;
        let (token, span) = (self.lexer.token, self.lexer.span.clone());
        if !matches!(token, Token::Number(_) | Token::Word(_) | Token::Sign('-' | '+' | '~' | '('))
        {
            return Err(self.expected("a number or a constant"));
        }
        self.lexer.advance()?;
        let fault = |parser: &Self, what: &str| {
            parser.error_at(span.clone(), format!("{} {what}", parser.quote(span.clone())))
        };
        match token {
            Token::Number(text) => {
                Number::parse(text).ok_or_else(|| fault(self, "is not a number that C can hold"))
            }
            Token::Word(word) => Number::named(word).ok_or_else(|| {
                let prefixed = format!("GL_{}", word.to_uppercase());
                let word = if Number::named(&prefixed).is_some() { &prefixed } else { word };
                fault(self, "is not a constant of OpenGL")
                    .help(did_you_mean(word, Number::names().chain(["repeat"])))
            }),
            Token::Sign('-') => self.nested(Self::operand).map(Number::negated),
            Token::Sign('~') => self
                .nested(Self::operand)?
                .inverted()
                .ok_or_else(|| fault(self, "inverts a whole number")),
            Token::Sign('(') => {
                let (number, _) = self.nested(Self::expression)?;
                self.require(')').map(|()| number)
            }
            _ => self.nested(Self::operand),
        }
    }
}
