//! JSON, which Rhai reads with its own literals and escapes.

use std::iter::Peekable;

use rethrow_core::exception::{Outcome, Raise};
use rethrow_core::source::Sources;
use rethrow_core::stack;
use rethrow_core::value::{Table, Value};
use rethrow_core::vm::Vm;

use super::overloads::{Answer, UNFIT};
use crate::lexer::{Notation, Token, lex};
use crate::semantics::{Error, Style, text_of, type_of};

pub(super) fn to_json(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [map @ Value::Map(_)] = arguments else {
        return UNFIT;
    };
    Ok(text_of(vm, map, Style::Json)?.into())
}

pub(super) fn parse_json(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text)] = arguments else {
        return UNFIT;
    };
    vm.reserve_values(text.len())?;
    let file = Sources::default().add("", text.as_str());
    let file = file.map_err(|error| Error::Syntax(error.to_string()))?;
    let lexed = lex(&file, Notation::Json);
    if let Some(first) = lexed.errors.into_iter().next() {
        return Err(Error::Syntax(first.message).into());
    }
    let tokens = lexed.tokens.into_iter().map(|(_, token, _)| token);
    let mut reader = Reader(tokens.peekable());
    let value = reader.value()?;
    match (reader.0.next(), value) {
        (Some(_), _) => Err(expected("nothing more").into()),
        (None, map @ Value::Map(_)) => Ok(map),
        (None, other) => Err(Error::NotAMap(type_of(&other)).into()),
    }
}

struct Reader<Tokens: Iterator>(Peekable<Tokens>);

impl<'s, Tokens: Iterator<Item = Token<'s>>> Reader<Tokens> {
    fn value(&mut self) -> Outcome<Value> {
        Ok(match self.0.next() {
            Some(Token::Unit) => Value::Nil,
            Some(Token::True) => true.into(),
            Some(Token::False) => false.into(),
            Some(Token::Integer(number)) => number.into(),
            Some(Token::Float(number)) => number.into(),
            Some(Token::Char(character)) => Value::Char(character),
            Some(Token::String(text)) => text.as_ref().into(),
            Some(Token::OpenBracket) => stack::grow(|| self.array())?,
            Some(Token::OpenBrace | Token::OpenMap) => stack::grow(|| self.object())?,
            Some(Token::Name(name)) => return Err(Error::VariableNotFound(name.into()).into()),
            _ => return Err(expected("a value")),
        })
    }

    fn array(&mut self) -> Outcome<Value> {
        let mut items = Vec::new();
        while self.0.next_if_eq(&Token::CloseBracket).is_none() {
            items.push(self.value()?);
            self.separator(&Token::CloseBracket, "`,` or `]`")?;
        }
        Ok(Value::list(items))
    }

    fn object(&mut self) -> Outcome<Value> {
        let mut table = Table::default();
        while self.0.next_if_eq(&Token::CloseBrace).is_none() {
            let key = match self.0.next() {
                Some(Token::String(key)) => key,
                Some(Token::Name(key)) => key.into(),
                _ => return Err(expected("a key or `}`")),
            };
            self.0
                .next_if_eq(&Token::Colon)
                .ok_or_else(|| expected("`:`"))?;
            if table.insert(key.as_ref().into(), self.value()?).is_some() {
                return Err(Error::Syntax(format!("the key `{key}` is repeated")).into());
            }
            self.separator(&Token::CloseBrace, "`,` or `}`")?;
        }
        Ok(Value::map(table))
    }

    fn separator(&mut self, closer: &Token<'s>, description: &str) -> Outcome<()> {
        let is_fine = self.0.next_if_eq(&Token::Comma).is_some() || self.0.peek() == Some(closer);
        if is_fine {
            Ok(())
        } else {
            Err(expected(description))
        }
    }
}

fn expected(what: &str) -> Raise {
    Error::Syntax(format!("expected {what} in the JSON text")).into()
}
