//! What `#define` defines, and the tokens that a use of it stands for (C17 6.10.3).

use super::lex::{Lexeme, Token};
use crate::script::source::{Parsed, Span, Text};

const VARIADIC: &str = "__VA_ARGS__";

pub struct Macro<'a> {
    /// Absent if the macro is used without parentheses.
    pub parameters: Option<Vec<&'a str>>,
    body: Vec<Token<'a>>,
}

impl<'a> Macro<'a> {
    /// Reads what follows the name in a `#define`.
    pub fn new(text: Text<'a>, name: Span, rest: &[Lexeme<'a>]) -> Parsed<Self> {
        let tokens = |lexemes: &[Lexeme<'a>]| lexemes.iter().map(|lexeme| lexeme.token).collect();
        if !rest.first().is_some_and(|it| it.token == Token::Sign("(") && it.span.start == name.end)
        {
            return Ok(Self { parameters: None, body: tokens(rest) });
        }
        let mut parameters = Vec::new();
        for (at, lexeme) in rest.iter().enumerate().skip(1) {
            match lexeme.token {
                Token::Word(parameter) if at % 2 == 1 => parameters.push(parameter),
                Token::Sign("...") if at % 2 == 1 => parameters.push(VARIADIC),
                Token::Sign(",") if at % 2 == 0 => {}
                Token::Sign(")") => {
                    return Ok(Self {
                        parameters: Some(parameters),
                        body: tokens(&rest[at + 1..]),
                    });
                }
                _ => return Err(text.fault(lexeme.span, "does not belong in a list of parameters")),
            }
            // C's own least limit; each token of the body is compared with each parameter.
            if parameters.len() > 127 {
                return Err(text.fault(name, "has more than the limit of 127 parameters"));
            }
        }
        Err(text.fault(name, "has a list of parameters that is never closed"))
    }

    pub fn length(&self) -> usize {
        self.body.len()
    }

    /// Whether the argument at this position takes all that follow, commas included.
    pub fn takes_rest_at(&self, position: usize) -> bool {
        self.parameters.as_ref().and_then(|names| names.get(position)) == Some(&VARIADIC)
    }

    /// The body, with the arguments in place of the parameters. Its own tokens stand at `used`.
    pub fn replacement<'m>(
        &'m self,
        used: Lexeme<'a>,
        arguments: &'m [Vec<Lexeme<'a>>],
        text: Text<'a>,
    ) -> impl Iterator<Item = Parsed<Lexeme<'a>>> + 'm {
        let argument = move |at: usize| {
            let Token::Word(word) = self.body.get(at)? else { return None };
            arguments.get(self.parameters.as_ref()?.iter().position(|name| name == word)?)
        };
        let is = move |at: usize, token: Token| self.body.get(at) == Some(&token);
        let joins_rest = move |at| is(at, Token::Sign("##")) && is(at + 1, Token::Word(VARIADIC));
        self.body.iter().enumerate().flat_map(move |(at, token)| {
            let own = |token: Token<'a>| Some(Ok(Lexeme { token, ..used }));
            let (own, given) = match (*token, argument(at)) {
                (_, Some(_)) if at > 0 && is(at - 1, Token::Sign("#")) => (None, None),
                (_, Some(given)) => (None, Some(given)),
                // Such a string is for a message, and nothing here reads it.
                (Token::Sign("#"), _) => (own(Token::Word("__func__")), None),
                (Token::Sign(","), _)
                    if joins_rest(at + 1) && argument(at + 2).is_some_and(Vec::is_empty) =>
                {
                    (None, None)
                }
                _ if joins_rest(at) => (None, None),
                (Token::Sign("##"), _) => (
                    Some(Err(text.fault(used.span, "joins tokens with ##, which is not read"))),
                    None,
                ),
                (token, None) => (own(token), None),
            };
            own.into_iter().chain(given.into_iter().flatten().copied().map(Ok))
        })
    }
}
