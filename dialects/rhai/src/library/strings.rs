//! Strings and characters. Positions count characters, not bytes.

use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::overloads::{Answer, DONE, Failure, Overload, UNFIT};
use super::span::{Span, optional_start};
use super::{index_or_minus_one, size};
use crate::semantics::{Stream, append_to_string, clamped, count, plain, position};

pub(super) fn len(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text)] = arguments else {
        return UNFIT;
    };
    Ok(size(text.char_count()))
}

pub(super) fn bytes(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text)] = arguments else {
        return UNFIT;
    };
    Ok(size(text.len()))
}

pub(super) fn is_empty(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text)] = arguments else {
        return UNFIT;
    };
    Ok(text.is_empty().into())
}

pub(super) fn contains(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text), part] = arguments else {
        return UNFIT;
    };
    let found = text.find(piece(part, &mut [0; 4])?);
    vm.spend(found.unwrap_or(text.len()))?;
    Ok(found.is_some().into())
}

pub(super) fn starts_with(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text), part] = arguments else {
        return UNFIT;
    };
    Ok(text.starts_with(piece(part, &mut [0; 4])?).into())
}

pub(super) fn ends_with(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text), part] = arguments else {
        return UNFIT;
    };
    Ok(text.ends_with(piece(part, &mut [0; 4])?).into())
}

pub(super) fn index_of(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text), part, start @ ..] = arguments else {
        return UNFIT;
    };
    let start = optional_start(start, text.char_count())?;
    let found = vm.find_text(text, start, piece(part, &mut [0; 4])?)?;
    Ok(index_or_minus_one(
        found.filter(|_| start < text.char_count()),
    ))
}

pub(super) fn get(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text), Value::Int(index)] = arguments else {
        return UNFIT;
    };
    let character = position(*index, text.char_count()).and_then(|index| text.char_at(index));
    Ok(character.map(Value::Char).unwrap_or_default())
}

pub(super) fn sub_string(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text), span @ ..] = arguments else {
        return UNFIT;
    };
    Ok(vm.copy_text(part(text, Span::or_rest(span)?))?)
}

pub(super) fn chars(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text), span @ ..] = arguments else {
        return UNFIT;
    };
    let characters = characters(vm, part(text, Span::or_whole(span)?))?;
    Ok(Value::object(Stream::Items(characters)))
}

pub(super) fn to_chars(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text)] = arguments else {
        return UNFIT;
    };
    characters(vm, text)
}

pub(super) fn to_upper(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    change_case(vm, arguments, str::to_uppercase)
}

pub(super) fn to_lower(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    change_case(vm, arguments, str::to_lowercase)
}

pub(super) fn split(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    match arguments {
        [Value::Str(text)] if text.is_empty() => pieces(vm, [""]),
        [Value::Str(text)] => pieces(vm, text.split_whitespace()),
        [Value::Str(text), Value::Int(0)] => pieces(vm, [text.as_str(), ""]),
        [Value::Str(text), Value::Int(index)] => {
            let (head, tail) = text.split_at(text.byte_offset(clamped(*index, text.char_count())));
            pieces(vm, [head, tail])
        }
        [Value::Str(text), separator, most @ ..] => pieces(
            vm,
            text.splitn(most_pieces(text, most)?, piece(separator, &mut [0; 4])?),
        ),
        _ => UNFIT,
    }
}

pub(super) fn split_rev(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text), separator, most @ ..] = arguments else {
        return UNFIT;
    };
    pieces(
        vm,
        text.rsplitn(most_pieces(text, most)?, piece(separator, &mut [0; 4])?),
    )
}

/// Replaces the receiver with what another function gives.
pub(super) fn in_place(vm: &mut Vm, arguments: &mut [Value], function: Overload) -> Answer {
    arguments[0] = function(vm, arguments)?;
    DONE
}

pub(super) fn trim(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text)] = arguments else {
        return UNFIT;
    };
    if text.trim().len() < text.len() {
        vm.reserve(text.len())?;
        *text = text.trim().into();
    }
    DONE
}

pub(super) fn replace(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text), from, to] = arguments else {
        return UNFIT;
    };
    replace_all(vm, text, piece(from, &mut [0; 4])?, piece(to, &mut [0; 4])?)
}

pub(super) fn remove(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text), part] = arguments else {
        return UNFIT;
    };
    replace_all(vm, text, piece(part, &mut [0; 4])?, "")
}

pub(super) fn append(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text), tail] = arguments else {
        return UNFIT;
    };
    append_to_string(vm, text, plain(tail))?;
    DONE
}

pub(super) fn pad(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text), Value::Int(length), padding] = arguments else {
        return UNFIT;
    };
    let mut buffer = [0; 4];
    let padding = piece(padding, &mut buffer)?;
    let missing = count(*length).saturating_sub(text.char_count());
    let widest = padding.chars().map(char::len_utf8).max().unwrap_or(0);
    vm.reserve_growth::<u8>(text.len(), missing.saturating_mul(widest))?;
    let tail: String = padding.chars().cycle().take(missing).collect();
    vm.extend_text(text, &tail)?;
    DONE
}

pub(super) fn truncate(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text), Value::Int(length)] = arguments else {
        return UNFIT;
    };
    let kept = text.byte_offset(count(*length));
    vm.edit_text(text, kept..text.len(), "")?;
    DONE
}

pub(super) fn set(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [
        text @ Value::Str(_),
        index @ Value::Int(_),
        character @ Value::Char(_),
    ] = arguments
    else {
        return UNFIT;
    };
    match vm.semantics().set_index(vm, text, index, character.take()) {
        Err(raise) if raise.is_halt() => Err(raise.into()),
        // An index out of bounds is ignored here.
        _ => DONE,
    }
}

pub(super) fn clear(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text)] = arguments else {
        return UNFIT;
    };
    *text = Str::default();
    DONE
}

pub(super) fn pop(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    match arguments {
        [Value::Str(text)] => {
            let Some(last) = text.chars().next_back() else {
                return DONE;
            };
            vm.edit_text(text, text.len() - last.len_utf8()..text.len(), "")?;
            Ok(Value::Char(last))
        }
        [Value::Str(text), Value::Int(length)] => {
            let tail = Str::from(text.last_chars(count(*length)));
            vm.spend(tail.len())?;
            vm.edit_text(text, text.len() - tail.len()..text.len(), "")?;
            Ok(tail.into())
        }
        _ => UNFIT,
    }
}

/// An argument that may be a string or a character.
fn piece<'a>(value: &'a Value, buffer: &'a mut [u8; 4]) -> Result<&'a str, Failure> {
    match value {
        Value::Str(text) => Ok(text),
        Value::Char(character) => Ok(character.encode_utf8(buffer)),
        _ => Err(Failure::Unfit),
    }
}

fn part(text: &Str, span: Span) -> &str {
    let characters = span.within(text.char_count());
    text.substring(characters.start, characters.len())
}

fn characters(vm: &mut Vm, text: &str) -> Answer {
    vm.reserve_values(text.len())?;
    Ok(Value::list(text.chars().map(Value::Char).collect()))
}

/// A character whose other case is several characters stays as it is.
fn change_case(vm: &mut Vm, arguments: &[Value], change: fn(&str) -> String) -> Answer {
    match arguments {
        [Value::Str(text)] => Ok(vm.convert_text(text, change)?),
        [Value::Char(it)] => Ok(Value::Char(
            change(it.encode_utf8(&mut [0; 4])).parse().unwrap_or(*it),
        )),
        _ => UNFIT,
    }
}

fn most_pieces(text: &str, argument: &[Value]) -> Result<usize, Failure> {
    let most = match argument {
        [] => usize::MAX,
        [Value::Int(most)] => count(*most).max(1),
        _ => return Err(Failure::Unfit),
    };
    Ok(if text.is_empty() { 1 } else { most })
}

fn pieces<'a>(vm: &mut Vm, pieces: impl IntoIterator<Item = &'a str>) -> Answer {
    let mut items = Vec::new();
    for piece in pieces {
        vm.spend(piece.len())?;
        items.push(piece.into());
    }
    Ok(Value::list(items))
}

fn replace_all(vm: &mut Vm, text: &mut Str, from: &str, to: &str) -> Answer {
    if !text.is_empty() {
        *text = vm.replace_text(text, from, to)?;
    }
    DONE
}
