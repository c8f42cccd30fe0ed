//! C's `printf`, for `Format` and `ToStr`.

use rethrow_core::exception::{FaultKind, Outcome, Raise};
use rethrow_core::text::{exponential, general};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arguments::{integer, number, text};
use crate::semantics::{Number, codes, faults, float_text};

const DEFAULT_PRECISION: usize = 6;
/// No Double has more decimals than this that are not zero.
const MOST_DECIMALS: usize = 1100;

/// `%[flags][width][.precision]letter`.
struct Conversion<'a> {
    flags: &'a str,
    aligns_left: bool,
    width: usize,
    precision: Option<usize>,
    letter: char,
}

pub(super) fn format<'a>(
    vm: &mut Vm,
    template: &str,
    mut values: impl Iterator<Item = &'a Value>,
) -> Outcome<Value> {
    let mut result = String::new();
    let mut rest = template;
    vm.spend(template.len())?;
    while let Some((literal, after)) = rest.split_once('%') {
        result.push_str(literal);
        rest = after;
        let conversion = Conversion::read(&mut rest, &mut values)?;
        if conversion.letter == '%' {
            result.push('%');
            continue;
        }
        vm.reserve(conversion.width)?;
        let field = conversion.apply(values.next().ok_or_else(bad_format)?)?;
        vm.push_text(&mut result, &field)?;
    }
    result.push_str(rest);
    Ok(result.into())
}

fn bad_format() -> Raise {
    faults::numbered(FaultKind::Domain, codes::BAD_FORMAT)
}

/// Takes the longest run of these characters from the start of `rest`.
fn take<'a>(rest: &mut &'a str, characters: &str) -> &'a str {
    let after = rest.trim_start_matches(|it| characters.contains(it));
    let taken = &rest[..rest.len() - after.len()];
    *rest = after;
    taken
}

/// A width or a precision. `*` takes it from the values.
fn take_size<'v>(rest: &mut &str, values: &mut impl Iterator<Item = &'v Value>) -> Outcome<i64> {
    if let Some(after) = rest.strip_prefix('*') {
        *rest = after;
        return integer(values.next().ok_or_else(bad_format)?);
    }
    match take(rest, "0123456789") {
        "" => Ok(0),
        digits => digits.parse().map_err(|_| bad_format()),
    }
}

impl<'a> Conversion<'a> {
    fn read<'v>(rest: &mut &'a str, values: &mut impl Iterator<Item = &'v Value>) -> Outcome<Self> {
        let flags = take(rest, "-+ 0#");
        let width = take_size(rest, values)?;
        let precision = match take(rest, ".") {
            "" => None,
            "." => usize::try_from(take_size(rest, values)?).ok(),
            _ => return Err(bad_format()),
        };
        // A value knows its own size.
        take(rest, "hl");
        let letter = rest
            .chars()
            .next()
            .filter(|it| "diuoxXcfeEgGs%".contains(*it));
        let letter = letter.ok_or_else(bad_format)?;
        *rest = &rest[1..];
        Ok(Self {
            flags,
            aligns_left: flags.contains('-') || width < 0,
            width: width.unsigned_abs() as usize,
            precision,
            letter,
        })
    }

    fn has(&self, flag: char) -> bool {
        self.flags.contains(flag)
    }

    fn apply(&self, value: &Value) -> Outcome<String> {
        match self.letter {
            's' => {
                let most = self.precision.unwrap_or(usize::MAX);
                Ok(self.padded("", text(value)?.substring(0, most), false))
            }
            'c' => Ok(self.padded("", &super::strings::character(number(value)?.long()), false)),
            _ if self.precision > Some(MOST_DECIMALS) => Err(bad_format()),
            'd' | 'i' | 'u' | 'o' | 'x' | 'X' => Ok(self.whole(number(value)?)),
            _ => Ok(self.real(number(value)?.double())),
        }
    }

    fn whole(&self, number: Number) -> String {
        let signed = number.long();
        let bits = match number {
            Number::Integer(narrow) => narrow.cast_unsigned().into(),
            _ => signed.cast_unsigned(),
        };
        let marked = |prefix| {
            if self.has('#') && bits != 0 {
                prefix
            } else {
                ""
            }
        };
        let (prefix, digits) = match self.letter {
            'u' => ("", bits.to_string()),
            'o' => ("", format!("{}{bits:o}", marked("0"))),
            'x' => (marked("0x"), format!("{bits:x}")),
            'X' => (marked("0X"), format!("{bits:X}")),
            _ => (self.sign(signed < 0), signed.unsigned_abs().to_string()),
        };
        match self.precision {
            Some(0) if bits == 0 => self.padded(prefix, "", false),
            Some(fewest) => self.padded(prefix, &format!("{digits:0>fewest$}"), false),
            None => self.padded(prefix, &digits, self.has('0')),
        }
    }

    fn real(&self, real: f64) -> String {
        let (size, precision) = (real.abs(), self.precision.unwrap_or(DEFAULT_PRECISION));
        let mut digits = match self.letter {
            _ if !real.is_finite() => float_text(size, precision),
            'f' => format!("{size:.precision$}"),
            'e' | 'E' => exponential(size, precision),
            _ if self.has('#') => general_with_zeros(size, precision.max(1)),
            _ => general(size, precision),
        };
        if self.has('#') && real.is_finite() && !digits.contains('.') {
            digits.insert(digits.find('e').unwrap_or(digits.len()), '.');
        }
        if self.letter.is_ascii_uppercase() {
            digits.make_ascii_uppercase();
        }
        let sign = self.sign(real.is_sign_negative() && !real.is_nan());
        self.padded(sign, &digits, self.has('0') && real.is_finite())
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        match is_negative {
            true => "-",
            false if self.has('+') => "+",
            false if self.has(' ') => " ",
            false => "",
        }
    }

    fn padded(&self, prefix: &str, body: &str, with_zeros: bool) -> String {
        let missing = self
            .width
            .saturating_sub(prefix.len() + body.chars().count());
        if self.aligns_left {
            [prefix, body, &" ".repeat(missing)].concat()
        } else if with_zeros {
            [prefix, &"0".repeat(missing), body].concat()
        } else {
            [&" ".repeat(missing), prefix, body].concat()
        }
    }
}

/// `%#g`, which keeps its trailing zeros.
fn general_with_zeros(size: f64, digits: usize) -> String {
    let scientific = exponential(size, digits - 1);
    let exponent = scientific
        .split_once('e')
        .and_then(|(_, it)| it.parse::<i64>().ok());
    match exponent.filter(|exponent| (-4..digits as i64).contains(exponent)) {
        Some(exponent) => format!("{size:.*}", (digits as i64 - 1 - exponent) as usize),
        None => scientific,
    }
}
