//! What the lowering calls for the parts of the language that the shared tree has no node for.

use rethrow_core::exception::{FaultKind, Outcome, Raise};
use rethrow_core::native::{Native, Target};
use rethrow_core::stack;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arguments::{integer, number};
use crate::semantics::{codes, faults, member, unboxed};

pub(crate) static END: Native = Native::new("end", |_, _| Err(Raise::exit(0, Value::Nil)));
pub(crate) static STOP: Native = Native::new("stop", |_, _| Err(FaultKind::Stop.into()));

/// What the entry point is given. It is empty, as on a device, unless the script has arguments.
pub(crate) static LAUNCH_PARAMETERS: Native = Native::new("launch_parameters", |vm, _| {
    let mut parameters = vm.new_table();
    if !vm.arguments().is_empty() {
        parameters.insert_str("args", Value::list(vm.argument_values()));
    }
    Ok(Value::map(parameters))
});

/// A new array, given the size of each dimension.
pub(crate) static DIM: Native = Native::new("dim", dim);

/// A variable's value, or else the named function that the variable hides.
pub(crate) static INITIALIZED_OR: Native = Native::new("initialized_or", |_, arguments| {
    Ok(arguments[usize::from(arguments[0].is_unset())].take())
});

/// A start, limit or step of a FOR, without its box.
pub(crate) static FOR_BOUND: Native = Native::new("for_bound", |_, arguments| {
    let bound = number(&arguments[0])?;
    Ok(bound.into())
});

/// Given a FOR's start and step, the step in the type of the start.
pub(crate) static FOR_STEP: Native = Native::new("for_step", |_, arguments| {
    let (step, start) = (number(&arguments[1])?, number(&arguments[0])?);
    Ok(step.to(start.ty()).into())
});

pub(crate) static IS_FUNCTION: Native = Native::new("is_function", |_, arguments| {
    Ok(matches!(*unboxed(&arguments[0]), Value::Function(_)).into())
});

/// Whether `object.name?()` has nothing to call.
pub(crate) static LACKS_MEMBER: Native = Native::new("lacks_member", lacks_member);

/// Given a container, one of its elements and arguments, calls the element.
pub(crate) static CALL_ITEM: Native = Native::dispatching("call_item", call_item);

/// Given an object and whether the operator is `?@`. Only XML has attributes, and there is none.
pub(crate) static ATTRIBUTE: Native = Native::new("attribute", |_, arguments| {
    match (unboxed(&arguments[0]).is_nil(), &arguments[1]) {
        (true, Value::Bool(true)) => Ok(arguments[0].take()),
        _ => Err(faults::no_such_method(&arguments[0]).into()),
    }
});

/// These two are given the function's name, then the arguments.
pub(crate) static UNDEFINED_FUNCTION: Native = Native::new("undefined_function", |_, arguments| {
    Err(FaultKind::UndefinedFunction.about(arguments[0].take()))
});
pub(crate) static WRONG_ARGUMENT_COUNT: Native =
    Native::new("wrong_argument_count", |_, arguments| {
        Err(FaultKind::Arity.about(arguments[0].take()))
    });

pub(crate) static GOTO_INTO_LOOP: Native = Native::new("goto_into_loop", |_, _| {
    Err(faults::numbered(
        FaultKind::InvalidOperation,
        codes::LABEL_NOT_FOUND,
    ))
});

/// About what an empty array takes, with its place in the array around it.
const BYTES_PER_ARRAY: usize = 128;

fn dim(vm: &mut Vm, sizes: &mut [Value]) -> Outcome<Value> {
    let lengths = sizes
        .iter()
        .map(|size| Ok(usize::try_from(integer(size)? + 1).unwrap_or(0)));
    let mut lengths = lengths.collect::<Outcome<Vec<usize>>>()?;
    // The innermost arrays start empty, whatever their size.
    lengths.pop();
    let levels = lengths.iter().scan(1_usize, |arrays, length| {
        *arrays = arrays.saturating_mul(*length);
        Some(*arrays)
    });
    let arrays = levels.fold(0, usize::saturating_add);
    vm.reserve(arrays.saturating_mul(BYTES_PER_ARRAY))?;
    Ok(nested_arrays(&lengths))
}

fn nested_arrays(lengths: &[usize]) -> Value {
    let Some((length, inner)) = lengths.split_first() else {
        return Value::list(Vec::new());
    };
    stack::grow(|| Value::list((0..*length).map(|_| nested_arrays(inner)).collect()))
}

fn lacks_member(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let Value::Map(map) = &arguments[0] else {
        return Ok(false.into());
    };
    let is_built_in =
        |name: &str| super::methods_of(&arguments[0]).any(|it| it.name.eq_ignore_ascii_case(name));
    Ok(Value::Bool(match member(map, &arguments[1]) {
        Some(stored) => unboxed(&stored).is_nil(),
        None => !arguments[1].as_str().is_some_and(|name| is_built_in(name)),
    }))
}

fn call_item(_: &mut Vm, arguments: &mut Vec<Value>) -> Outcome<Target> {
    let Value::Function(function) = unboxed(&arguments.remove(1)).into_owned() else {
        return Err(FaultKind::NotCallable.into());
    };
    Ok(match arguments[0] {
        Value::Map(_) => Target::Method(function),
        _ => Target::Function(function),
    })
}
