//! The value of an `#if` line whose macros have been replaced (C17 6.10.1).

use super::lex::{Lexeme, Token};
use crate::script::numbers::{Arithmetic, Numeral, Operator, Prefix, Scalar};

/// The most tokens in a condition, which bounds how deep it nests.
const LONGEST: usize = 256;

/// The number, or why there is none. That matters only if the number is needed.
type Outcome = Result<Scalar, String>;

struct Condition<'t, 'a>(&'t [Lexeme<'a>]);

pub fn holds(tokens: &[Lexeme]) -> Result<bool, String> {
    if tokens.len() > LONGEST {
        return Err(format!("has more than the limit of {LONGEST} tokens"));
    }
    let mut condition = Condition(tokens);
    let outcome = condition.choice().filter(|_| condition.0.is_empty());
    Ok(outcome.ok_or("is not a condition that pixelproof can read")??.is_true())
}

fn widened(number: Scalar) -> Outcome {
    let is_unsigned = matches!(number.ty, Arithmetic::Unsigned(_));
    number.cast(if is_unsigned { Arithmetic::SIZE } else { Arithmetic::LONG })
}

impl Condition<'_, '_> {
    fn accept(&mut self, sign: &str) -> Option<()> {
        self.0 = self.0.split_first().filter(|(first, _)| first.token == Token::Sign(sign))?.1;
        Some(())
    }

    fn choice(&mut self) -> Option<Outcome> {
        let test = self.binary(1)?;
        if self.accept("?").is_none() {
            return Some(test);
        }
        let (yes, (), no) = (self.choice()?, self.accept(":")?, self.choice()?);
        Some(test.and_then(|test| if test.is_true() { yes } else { no }))
    }

    fn binary(&mut self, least: u8) -> Option<Outcome> {
        let mut left = self.operand()?;
        while let Some(Token::Sign(sign)) = self.0.first().map(|lexeme| lexeme.token)
            && let Some((operator, level)) = Operator::from_sign(sign).filter(|it| it.1 >= least)
        {
            self.accept(sign)?;
            let right = self.binary(level + 1)?;
            left = left.and_then(|left| match (operator, left.is_true()) {
                (Operator::And, false) | (Operator::Or, true) => Ok(Scalar::int(left.is_true())),
                _ => operator.apply(widened(left)?, widened(right?)?),
            });
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<Outcome> {
        match self.0.split_off_first()?.token {
            Token::Number(text) => {
                Numeral::parse(text).filter(|it| !it.typed.ty.is_real()).map(|it| Ok(it.typed))
            }
            Token::Word(word) => Some(Ok(match Numeral::named(word) {
                Some(numeral) => numeral.typed,
                None => Scalar::int(is_feature(word)),
            })),
            Token::Sign("(") => self.choice().filter(|_| self.accept(")").is_some()),
            Token::Sign(sign) => {
                let prefix = Prefix::from_sign(sign)?;
                Some(self.operand()?.and_then(|operand| prefix.apply(widened(operand)?)))
            }
            _ => None,
        }
    }
}

/// Whether OpenGL's headers define the name as 1, to say that they have a version or an extension.
pub fn is_feature(name: &str) -> bool {
    let is_extension = name.contains(|c: char| c.is_ascii_lowercase());
    name.starts_with("GL_VERSION_") || name.starts_with("GL_") && is_extension
}
