//! The types of IL, and its literals.

use std::fmt;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::tree::{self, Typing};
use rethrow_core::value::Value;

use super::{Checked, fail};
use crate::il::ast::Word;

/// What a register can hold. Integers of every width are one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Integer,
    Float,
    String,
    Pointer,
    Error,
    Token,
    Void,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Type {
    pub class: Class,
    pub bits: i64,
}

impl Type {
    pub fn named(name: Word) -> Checked<Self> {
        let (class, bits) = match name.text {
            "i1" => (Class::Integer, 1),
            "i16" => (Class::Integer, 16),
            "i32" => (Class::Integer, 32),
            "i64" => (Class::Integer, 64),
            "f64" => (Class::Float, 64),
            "str" => (Class::String, 64),
            "ptr" => (Class::Pointer, 64),
            "Error" | "error" => (Class::Error, 64),
            "ResumeTok" | "resume_tok" => (Class::Token, 64),
            "void" => (Class::Void, 0),
            unknown => {
                let message = format!("there is no type `{unknown}`");
                let help =
                    "the types are i1, i16, i32, i64, f64, ptr, str, void, Error and ResumeTok";
                return Err(Diagnostic::error(name.span, message).with_help(help).into());
            }
        };
        Ok(Self { class, bits })
    }

    /// Any type but `void`.
    pub fn of_value(name: Word) -> Checked<Self> {
        let ty = Self::named(name)?;
        if ty.class == Class::Void {
            return fail(name.span, "no value has the type `void`");
        }
        Ok(ty)
    }
}

impl Class {
    pub fn zero(self) -> Value {
        match self {
            Self::Integer | Self::Pointer | Self::Token => Value::Int(0),
            Self::Float => Value::Float(0.0),
            Self::String => Value::from(""),
            Self::Error | Self::Void => Value::Nil,
        }
    }

    pub fn typing(self) -> Typing {
        match self {
            Self::Integer | Self::Pointer | Self::Token => Typing::Known(tree::Type::Integer),
            Self::Float => Typing::Known(tree::Type::Float),
            Self::String => Typing::Known(tree::Type::String),
            Self::Error | Self::Void => Typing::Dynamic,
        }
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Integer => "an integer",
            Self::Float => "an `f64`",
            Self::String => "a `str`",
            Self::Pointer => "a `ptr`",
            Self::Error => "an `Error`",
            Self::Token => "a `ResumeTok`",
            Self::Void => "`void`",
        })
    }
}

pub(super) fn literal(word: Word) -> Checked<(Value, Class)> {
    match word.text {
        "true" => Ok((Value::Int(1), Class::Integer)),
        "false" => Ok((Value::Int(0), Class::Integer)),
        "null" => Ok((Class::Pointer.zero(), Class::Pointer)),
        text if text.contains(|c: char| ".eEnN".contains(c)) && !text.contains(['x', 'X']) => {
            match text.parse() {
                Ok(number) => Ok((Value::Float(number), Class::Float)),
                Err(_) => Err(not_a_value(word)),
            }
        }
        _ => Ok((Value::Int(integer(word)?), Class::Integer)),
    }
}

pub(super) fn integer(word: Word) -> Checked<i64> {
    let unsigned = word.text.trim_start_matches(['+', '-']);
    let (digits, radix) = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&unsigned[2..], 16),
        [b'0', b'b' | b'B', ..] => (&unsigned[2..], 2),
        [b'0', _, ..] => (unsigned, 8),
        _ => (unsigned, 10),
    };
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(not_a_value(word));
    }
    let sign = if word.text.starts_with('-') { -1 } else { 1 };
    let number = i128::from_str_radix(digits, radix)
        .ok()
        .and_then(|size| i64::try_from(sign * size).ok());
    number.ok_or_else(|| Diagnostic::error(word.span, "this integer does not fit 64 bits").into())
}

fn not_a_value(word: Word) -> Box<Diagnostic> {
    let error = Diagnostic::error(word.span, format!("`{}` is not a literal", word.text));
    error
        .with_help("the name of a register starts with `%`")
        .into()
}
