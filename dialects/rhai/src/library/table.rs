//! Every name in the library, with its overloads.

use rethrow_core::exception::Outcome;
use rethrow_core::native::{Native, Target};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::sequence::{self as seq, Array};
use super::{
    Conduct, array, bits, blob, general, json, map, number, overloaded, range, sort, string,
};
use crate::runtime;
use crate::values::{Blob, plain};

/// A native for each name. They cannot be made by a function, since a native holds no data.
macro_rules! natives {
    ($($name:literal: $($overload:expr),+;)+) => {
        [$(Native::new($name, |vm, arguments| overloaded($name, &[$($overload),+], vm, arguments))),+]
    };
}

static PURE: &[Native] = &natives! {
    "to_string": general::to_string;
    "to_debug": general::to_debug;
    "type_of": general::type_name;
    "tag": general::tag;
    "curry": general::curry;
    "name": general::name;
    "is_anonymous": general::is_anonymous;
    "is_def_fn": general::is_def_fn;

    "len": seq::len::<Array>, string::len, map::len, seq::len::<Blob>;
    "is_empty": seq::is_empty::<Array>, string::is_empty, map::is_empty, seq::is_empty::<Blob>, range::is_empty;
    "contains": map::contains, array::contains, string::contains, range::contains, blob::contains;
    "keys": map::keys;
    "values": map::values;
    "to_json": json::to_json;
    "parse_json": json::parse_json;

    "bytes": string::bytes;
    "chars": string::chars;
    "to_chars": string::to_chars;
    "starts_with": string::starts_with;
    "ends_with": string::ends_with;
    "sub_string": string::sub_string;
    "split_rev": string::split_rev;
    "to_upper": string::to_upper;
    "to_lower": string::to_lower;

    "abs": number::abs;
    "sign": number::sign;
    "is_zero": number::is_zero;
    "min": number::min;
    "max": number::max;
    "to_int": number::to_int;
    "to_float": number::to_float;
    "parse_int": number::parse_int;
    "parse_float": number::parse_float;
    "is_odd": |_, it| number::of_integer(it, |n| n % 2 != 0);
    "is_even": |_, it| number::of_integer(it, |n| n % 2 == 0);
    "to_hex": |_, it| number::of_integer(it, |n| format!("{n:x}"));
    "to_octal": |_, it| number::of_integer(it, |n| format!("{n:o}"));
    "to_binary": |_, it| number::of_integer(it, |n| format!("{n:b}"));
    "get_bit": bits::get_bit;
    "get_bits": bits::get_bits;
    "bits": bits::bits;

    "floor": |_, it| number::of_float(it, f64::floor);
    "ceiling": |_, it| number::of_float(it, f64::ceil);
    "round": |_, it| number::of_float(it, f64::round);
    "int": |_, it| number::of_float(it, f64::trunc);
    "fraction": |_, it| number::of_float(it, f64::fract);
    "is_nan": |_, it| number::of_float(it, f64::is_nan);
    "is_finite": |_, it| number::of_float(it, f64::is_finite);
    "is_infinite": |_, it| number::of_float(it, f64::is_infinite);
    "sqrt": |_, it| number::of_float(it, f64::sqrt);
    "exp": |_, it| number::of_float(it, f64::exp);
    "ln": |_, it| number::of_float(it, f64::ln);
    "log": |_, it| number::of_float(it, f64::log10), |_, it| number::of_floats(it, f64::log);
    "sin": |_, it| number::of_float(it, f64::sin);
    "cos": |_, it| number::of_float(it, f64::cos);
    "tan": |_, it| number::of_float(it, f64::tan);
    "sinh": |_, it| number::of_float(it, f64::sinh);
    "cosh": |_, it| number::of_float(it, f64::cosh);
    "tanh": |_, it| number::of_float(it, f64::tanh);
    "asin": |_, it| number::of_float(it, f64::asin);
    "acos": |_, it| number::of_float(it, f64::acos);
    "atan": |_, it| number::of_float(it, f64::atan), |_, it| number::of_floats(it, f64::atan2);
    "asinh": |_, it| number::of_float(it, f64::asinh);
    "acosh": |_, it| number::of_float(it, f64::acosh);
    "atanh": |_, it| number::of_float(it, f64::atanh);
    "hypot": |_, it| number::of_floats(it, f64::hypot);
    "to_radians": |_, it| number::of_float(it, f64::to_radians);
    "to_degrees": |_, it| number::of_float(it, f64::to_degrees);
    "PI": |_, it| number::constant(it, std::f64::consts::PI);
    "E": |_, it| number::constant(it, std::f64::consts::E);

    "range": range::range;
    "start": |_, it| range::of_range(it, |range| range.start);
    "end": |_, it| range::of_range(it, |range| range.end);
    "is_inclusive": |_, it| range::of_range(it, |range| range.is_inclusive);
    "is_exclusive": |_, it| range::of_range(it, |range| !range.is_inclusive);

    "blob": blob::new;
    "to_blob": blob::from_string;
    "to_array": blob::to_array;
    "as_string": blob::as_string;
    "parse_le_int": |_, it| blob::parse(it, i64::from_le_bytes);
    "parse_be_int": |_, it| blob::parse(it, i64::from_be_bytes);
    "parse_le_float": |_, it| blob::parse(it, f64::from_le_bytes);
    "parse_be_float": |_, it| blob::parse(it, f64::from_be_bytes);
};

static ACTING: &[Native] = &natives! {
    "print": general::print;
    "debug": general::debug;
    "exit": general::exit;
    "script_args": general::script_args;
    "sleep": general::sleep;
    "timestamp": general::timestamp;
    "elapsed": general::elapsed;
};

/// These may be called on a constant, although their callback can change `this`.
static CALLING: &[Native] = &natives! {
    "map": array::map, map::map;
    "filter": array::filter, map::filter;
    "some": array::some;
    "all": array::all;
    "find": array::find;
    "find_map": array::find_map;
    "index_of": string::index_of, array::index_of;
    "reduce": array::reduce;
    "reduce_rev": array::reduce_rev;
    "zip": array::zip;
};

static MUTATING: &[Native] = &mutating(natives! {
    "take": general::take;
    "set_tag": general::set_tag;

    "push": seq::push::<Array>, seq::push::<Blob>;
    "pop": seq::pop::<Array>, string::pop, seq::pop::<Blob>;
    "shift": seq::shift::<Array>, seq::shift::<Blob>;
    "insert": seq::insert::<Array>, seq::insert::<Blob>;
    "set": map::set, seq::set::<Array>, string::set, seq::set::<Blob>;
    "remove": map::remove, seq::remove::<Array>, string::remove, seq::remove::<Blob>;
    "clear": seq::clear::<Array>, map::clear, string::clear, seq::clear::<Blob>;
    "append": seq::append::<Array>, string::append, blob::append;
    "pad": seq::pad::<Array>, string::pad, seq::pad::<Blob>;
    "truncate": seq::truncate::<Array>, string::truncate, seq::truncate::<Blob>;
    "chop": seq::chop::<Array>, seq::chop::<Blob>;
    "reverse": seq::reverse::<Array>, seq::reverse::<Blob>;
    "extract": seq::extract::<Array>, seq::extract::<Blob>;
    "splice": seq::splice::<Array>, seq::splice::<Blob>;
    "drain": seq::drain::<Array>, array::drain, map::drain, seq::drain::<Blob>;
    "retain": seq::retain::<Array>, array::retain, map::retain, seq::retain::<Blob>;
    "for_each": array::for_each;

    "sort": sort::sort, sort::sort_by;
    "sort_by": sort::sort_by;
    "sort_desc": sort::sort_desc;
    "order": |vm, it| sort::on_copy(vm, it, sort::sort), |vm, it| sort::on_copy(vm, it, sort::sort_by);
    "order_by": |vm, it| sort::on_copy(vm, it, sort::sort_by);
    "order_desc": |vm, it| sort::on_copy(vm, it, sort::sort_desc);
    "dedup": sort::dedup;

    "mixin": map::mixin;
    "fill_with": map::fill_with;

    "trim": string::trim;
    "make_upper": |vm, it| string::in_place(vm, it, string::to_upper);
    "make_lower": |vm, it| string::in_place(vm, it, string::to_lower);
    "crop": |vm, it| string::in_place(vm, it, string::sub_string);
    "replace": string::replace;

    "set_bit": bits::set_bit;
    "set_bits": bits::set_bits;
    "write_le": blob::write_le;
    "write_be": blob::write_be;
    "write_utf8": blob::write_utf8;
    "write_ascii": blob::write_ascii;
});

/// `get` and `split` are refused on a constant array, but not on a constant string or map.
static BY_RECEIVER: &[Native] = &[
    Native::dispatching("get", |vm, it| {
        by_receiver(vm, it, &ON_SEQUENCES[0], &ON_OTHERS[0])
    }),
    Native::dispatching("split", |vm, it| {
        by_receiver(vm, it, &ON_SEQUENCES[1], &ON_OTHERS[1])
    }),
];

static ON_SEQUENCES: &[Native] = &mutating(natives! {
    "get": seq::get::<Array>, seq::get::<Blob>;
    "split": seq::split::<Array>, seq::split::<Blob>;
});

static ON_OTHERS: &[Native] = &natives! {
    "get": map::get, string::get;
    "split": string::split;
};

pub(super) fn all() -> impl Iterator<Item = (&'static Native, Conduct)> {
    let groups = [
        (PURE, Conduct::Pure),
        (std::slice::from_ref(&runtime::FN), Conduct::Pure),
        (ACTING, Conduct::Acts),
        (std::slice::from_ref(&general::CALL), Conduct::Acts),
        (CALLING, Conduct::Borrows),
        (MUTATING, Conduct::Borrows),
        (BY_RECEIVER, Conduct::Borrows),
    ];
    groups
        .into_iter()
        .flat_map(|(natives, conduct)| natives.iter().map(move |it| (it, conduct)))
}

fn by_receiver(
    _: &mut Vm,
    arguments: &[Value],
    on_sequence: &'static Native,
    on_other: &'static Native,
) -> Outcome<Target> {
    let is_sequence = |it: &Value| matches!(it, Value::List(_)) || Blob::bytes(it).is_some();
    let is_sequence = arguments.first().map(plain).is_some_and(is_sequence);
    Ok(Target::Native(if is_sequence {
        on_sequence
    } else {
        on_other
    }))
}

const fn mutating<const N: usize>(mut natives: [Native; N]) -> [Native; N] {
    let mut index = 0;
    while index < N {
        natives[index] = natives[index].mutating();
        index += 1;
    }
    natives
}
