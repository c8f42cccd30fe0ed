//! Every name in the library, with its overloads.

use rethrow_core::exception::Outcome;
use rethrow_core::native::{Native, Target};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::overloads::overloaded;
use super::sequences::{self as seq, Array};
use super::{
    Conduct, arrays, bits, blobs, clock, console, functions, general, json, maps, math, pointers,
    ranges, sort, strings, system,
};
use crate::semantics::{Blob, plain};

/// A native for each name. They cannot be made by a function, since a native holds no data.
macro_rules! natives {
    ($($name:literal: $($overload:expr),+;)+) => {
        [$(Native::new($name, |vm, arguments| {
            overloaded($name, &[$($overload),+], vm, arguments)
        })),+]
    };
}

static PURE: &[Native] = &natives! {
    "to_string": general::to_string;
    "to_debug": general::to_debug;
    "type_of": general::type_name;
    "tag": general::tag;
    "curry": pointers::curry;
    "name": pointers::name;
    "is_anonymous": pointers::is_anonymous;
    "is_def_fn": pointers::is_def_fn;

    "len": seq::len::<Array>, strings::len, maps::len, seq::len::<Blob>;
    "is_empty": seq::is_empty::<Array>, strings::is_empty, maps::is_empty, seq::is_empty::<Blob>, ranges::is_empty;
    "contains": maps::contains, arrays::contains, strings::contains, ranges::contains, blobs::contains;
    "keys": maps::keys;
    "values": maps::values;
    "to_json": json::to_json;
    "parse_json": json::parse_json;

    "bytes": strings::bytes;
    "chars": strings::chars;
    "to_chars": strings::to_chars;
    "starts_with": strings::starts_with;
    "ends_with": strings::ends_with;
    "sub_string": strings::sub_string;
    "split_rev": strings::split_rev;
    "to_upper": strings::to_upper;
    "to_lower": strings::to_lower;

    "abs": math::abs;
    "sign": math::sign;
    "is_zero": math::is_zero;
    "min": math::min;
    "max": math::max;
    "to_int": math::to_int;
    "to_float": math::to_float;
    "parse_int": math::parse_int;
    "parse_float": math::parse_float;
    "is_odd": |_, it| math::of_integer(it, |n| n % 2 != 0);
    "is_even": |_, it| math::of_integer(it, |n| n % 2 == 0);
    "to_hex": |_, it| math::of_integer(it, |n| format!("{n:x}"));
    "to_octal": |_, it| math::of_integer(it, |n| format!("{n:o}"));
    "to_binary": |_, it| math::of_integer(it, |n| format!("{n:b}"));
    "get_bit": bits::get_bit;
    "get_bits": bits::get_bits;
    "bits": bits::bits;

    "floor": |_, it| math::of_float(it, f64::floor);
    "ceiling": |_, it| math::of_float(it, f64::ceil);
    "round": |_, it| math::of_float(it, f64::round);
    "int": |_, it| math::of_float(it, f64::trunc);
    "fraction": |_, it| math::of_float(it, f64::fract);
    "is_nan": |_, it| math::of_float(it, f64::is_nan);
    "is_finite": |_, it| math::of_float(it, f64::is_finite);
    "is_infinite": |_, it| math::of_float(it, f64::is_infinite);
    "sqrt": |_, it| math::of_float(it, f64::sqrt);
    "exp": |_, it| math::of_float(it, f64::exp);
    "ln": |_, it| math::of_float(it, f64::ln);
    "log": |_, it| math::of_float(it, f64::log10), |_, it| math::of_floats(it, f64::log);
    "sin": |_, it| math::of_float(it, f64::sin);
    "cos": |_, it| math::of_float(it, f64::cos);
    "tan": |_, it| math::of_float(it, f64::tan);
    "sinh": |_, it| math::of_float(it, f64::sinh);
    "cosh": |_, it| math::of_float(it, f64::cosh);
    "tanh": |_, it| math::of_float(it, f64::tanh);
    "asin": |_, it| math::of_float(it, f64::asin);
    "acos": |_, it| math::of_float(it, f64::acos);
    "atan": |_, it| math::of_float(it, f64::atan), |_, it| math::of_floats(it, f64::atan2);
    "asinh": |_, it| math::of_float(it, f64::asinh);
    "acosh": |_, it| math::of_float(it, f64::acosh);
    "atanh": |_, it| math::of_float(it, f64::atanh);
    "hypot": |_, it| math::of_floats(it, f64::hypot);
    "to_radians": |_, it| math::of_float(it, f64::to_radians);
    "to_degrees": |_, it| math::of_float(it, f64::to_degrees);
    "PI": |_, it| math::constant(it, std::f64::consts::PI);
    "E": |_, it| math::constant(it, std::f64::consts::E);

    "range": ranges::range;
    "start": |_, it| ranges::of_range(it, |range| range.start);
    "end": |_, it| ranges::of_range(it, |range| range.end);
    "is_inclusive": |_, it| ranges::of_range(it, |range| range.is_inclusive);
    "is_exclusive": |_, it| ranges::of_range(it, |range| !range.is_inclusive);

    "blob": blobs::new;
    "to_blob": blobs::from_string;
    "to_array": blobs::to_array;
    "as_string": blobs::as_string;
    "parse_le_int": |_, it| blobs::parse(it, i64::from_le_bytes);
    "parse_be_int": |_, it| blobs::parse(it, i64::from_be_bytes);
    "parse_le_float": |_, it| blobs::parse(it, f64::from_le_bytes);
    "parse_be_float": |_, it| blobs::parse(it, f64::from_be_bytes);
};

static ACTING: &[Native] = &natives! {
    "print": console::print;
    "debug": console::debug;
    "exit": system::exit;
    "script_args": system::script_args;
    "sleep": clock::sleep;
    "timestamp": clock::timestamp;
    "elapsed": clock::elapsed;
};

/// These may be called on a constant, although their callback can change `this`.
static CALLING: &[Native] = &natives! {
    "map": arrays::map, maps::map;
    "filter": arrays::filter, maps::filter;
    "some": arrays::some;
    "all": arrays::all;
    "find": arrays::find;
    "find_map": arrays::find_map;
    "index_of": strings::index_of, arrays::index_of;
    "reduce": arrays::reduce;
    "reduce_rev": arrays::reduce_rev;
    "zip": arrays::zip;
};

static MUTATING: &[Native] = &mutating(natives! {
    "take": general::take;
    "set_tag": general::set_tag;

    "push": seq::push::<Array>, seq::push::<Blob>;
    "pop": seq::pop::<Array>, strings::pop, seq::pop::<Blob>;
    "shift": seq::shift::<Array>, seq::shift::<Blob>;
    "insert": seq::insert::<Array>, seq::insert::<Blob>;
    "set": maps::set, seq::set::<Array>, strings::set, seq::set::<Blob>;
    "remove": maps::remove, seq::remove::<Array>, strings::remove, seq::remove::<Blob>;
    "clear": seq::clear::<Array>, maps::clear, strings::clear, seq::clear::<Blob>;
    "append": seq::append::<Array>, strings::append, blobs::append;
    "pad": seq::pad::<Array>, strings::pad, seq::pad::<Blob>;
    "truncate": seq::truncate::<Array>, strings::truncate, seq::truncate::<Blob>;
    "chop": seq::chop::<Array>, seq::chop::<Blob>;
    "reverse": seq::reverse::<Array>, seq::reverse::<Blob>;
    "extract": seq::extract::<Array>, seq::extract::<Blob>;
    "splice": seq::splice::<Array>, seq::splice::<Blob>;
    "drain": seq::drain::<Array>, arrays::drain, maps::drain, seq::drain::<Blob>;
    "retain": seq::retain::<Array>, arrays::retain, maps::retain, seq::retain::<Blob>;
    "for_each": arrays::for_each;

    "sort": sort::sort, sort::sort_by;
    "sort_by": sort::sort_by;
    "sort_desc": sort::sort_desc;
    "order": |vm, it| sort::on_copy(vm, it, sort::sort), |vm, it| sort::on_copy(vm, it, sort::sort_by);
    "order_by": |vm, it| sort::on_copy(vm, it, sort::sort_by);
    "order_desc": |vm, it| sort::on_copy(vm, it, sort::sort_desc);
    "dedup": sort::dedup;

    "mixin": maps::mixin;
    "fill_with": maps::fill_with;

    "trim": strings::trim;
    "make_upper": |vm, it| strings::in_place(vm, it, strings::to_upper);
    "make_lower": |vm, it| strings::in_place(vm, it, strings::to_lower);
    "crop": |vm, it| strings::in_place(vm, it, strings::sub_string);
    "replace": strings::replace;

    "set_bit": bits::set_bit;
    "set_bits": bits::set_bits;
    "write_le": blobs::write_le;
    "write_be": blobs::write_be;
    "write_utf8": blobs::write_utf8;
    "write_ascii": blobs::write_ascii;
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
    "get": maps::get, strings::get;
    "split": strings::split;
};

pub(super) fn all() -> impl Iterator<Item = (&'static Native, Conduct)> {
    let groups = [
        (PURE, Conduct::Pure),
        (std::slice::from_ref(&functions::FN), Conduct::Pure),
        (ACTING, Conduct::Acts),
        (std::slice::from_ref(&pointers::CALL), Conduct::Acts),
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
