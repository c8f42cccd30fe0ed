//! An integer as a row of bits.

use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::overloads::{Answer, DONE, Failure, UNFIT};
use super::span::Span;
use crate::semantics::{BitField, Range, Stream, bit_position, count};

pub(super) fn get_bit(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Int(number), Value::Int(index)] = *arguments else {
        return UNFIT;
    };
    Ok((BitField::new(bit_position(index)?, 1).read(number) == 1).into())
}

pub(super) fn set_bit(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Int(number), Value::Int(index), Value::Bool(bit)] = arguments else {
        return UNFIT;
    };
    BitField::new(bit_position(*index)?, 1).write(number, (*bit).into());
    DONE
}

pub(super) fn get_bits(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Int(number), span @ ..] = arguments else {
        return UNFIT;
    };
    Ok(field(span)?.read(*number).into())
}

pub(super) fn set_bits(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Int(number), span @ .., Value::Int(bits)] = arguments else {
        return UNFIT;
    };
    field(span)?.write(number, *bits);
    DONE
}

pub(super) fn bits(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Int(number), span @ ..] = arguments else {
        return UNFIT;
    };
    let span = Span::or_whole(span)?;
    let field = BitField::new(bit_position(span.start)?, count(span.length));
    let bits = (0..field.width()).map(|index| Value::Bool(field.read(*number) >> index & 1 == 1));
    Ok(Value::object(Stream::Items(Value::list(bits.collect()))))
}

fn field(arguments: &[Value]) -> Result<BitField, Failure> {
    let span = Span::of(arguments)?.unless_reversed(arguments);
    if let Some(range) = arguments[0]
        .as_object::<Range>()
        .filter(|it| it.is_inclusive)
    {
        bit_position(range.end.max(span.start - 1).max(0))?;
    }
    match count(span.length) {
        0 => Ok(BitField::new(0, 0)),
        width => Ok(BitField::new(bit_position(span.start)?, width)),
    }
}
