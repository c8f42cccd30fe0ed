//! The global functions on numbers.

use rethrow_core::exception::Outcome;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arguments::{integer, number};
use super::{Builtin, Builtins};

pub(super) const FUNCTIONS: Builtins = &[
    Builtin::new("Abs", 1, 1, |_, it| on_float(it, f64::abs)),
    Builtin::new("Atn", 1, 1, |_, it| on_float(it, f64::atan)),
    Builtin::new("Cdbl", 1, 1, |_, it| on_float(it, |real| real)),
    Builtin::new("Cint", 1, 1, |_, it| {
        rounded(it, |real| (real + 0.5).floor())
    }),
    Builtin::new("Cos", 1, 1, |_, it| on_float(it, f64::cos)),
    Builtin::new("Csng", 1, 1, |_, it| on_float(it, |real| real)),
    Builtin::new("Exp", 1, 1, |_, it| on_float(it, f64::exp)),
    Builtin::new("Fix", 1, 1, |_, it| rounded(it, f64::trunc)),
    Builtin::new("Int", 1, 1, |_, it| rounded(it, f64::floor)),
    Builtin::new("Log", 1, 1, |_, it| on_float(it, f64::ln)),
    Builtin::new("Rnd", 1, 1, rnd),
    Builtin::new("Sgn", 1, 1, |_, it| {
        rounded(it, |real| if real == 0.0 { real } else { real.signum() })
    }),
    Builtin::new("Sin", 1, 1, |_, it| on_float(it, f64::sin)),
    Builtin::new("Sqr", 1, 1, |_, it| on_float(it, f64::sqrt)),
    Builtin::new("Tan", 1, 1, |_, it| on_float(it, f64::tan)),
];

/// Working in double precision makes the result the same on every platform.
fn on_float(arguments: &[Value], function: impl Fn(f64) -> f64) -> Outcome<Value> {
    let argument = f64::from(number(&arguments[0])?.float());
    Ok(Value::Single(function(argument) as f32))
}

fn rounded(arguments: &[Value], rounding: impl Fn(f64) -> f64) -> Outcome<Value> {
    let clamped = rounding(number(&arguments[0])?.double()) as i32;
    Ok(Value::Int(clamped.into()))
}

#[derive(Default)]
struct Random(Option<fastrand::Rng>);

fn rnd(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let range = integer(&arguments[0])?;
    let unseeded = vm.state::<Random>().0.is_none();
    let seed = if unseeded {
        vm.host().clock().random_seed()
    } else {
        0
    };
    let generator = vm
        .state::<Random>()
        .0
        .get_or_insert_with(|| fastrand::Rng::with_seed(seed));
    Ok(match range {
        1.. => Value::Int(generator.i64(1..=range)),
        _ => Value::Single(generator.f32()),
    })
}
