//! What a dialect's operators do to values.
//!
//! [`Semantics`] is the whole truth, and is reached through a pointer. [`FastPaths`] tells the
//! machine's loop, at compile time, which common cases it may settle itself. In every dialect the
//! loop also settles these: a boolean as a condition; comparing integers and floats; equality of
//! two booleans, characters or strings, and of nil with nil, a list or a map; joining two strings;
//! the remainder and quotient of positive integers; `and`, `or` and `xor` of two booleans or
//! integers; reading and writing an item of a list or array, or a key of a map, that exists; adding
//! a string key to a map.

use crate::exception::{FaultKind, Outcome};
use crate::native::Target;
use crate::tree::{BinaryOp, Comparison, Method, Type, UnaryOp};
use crate::value::{KeyMatch, Value};
use crate::vm::{Page, Vm};

/// In bytes. A report is made after the run, where none of its limits holds.
const LONGEST_DISPLAY: usize = 1 << 20;

pub trait Semantics: Sync {
    fn truth(&self, vm: &mut Vm, value: &Value) -> Outcome<bool>;

    /// Never asked for `UnaryOp::Not`.
    fn unary(&self, vm: &mut Vm, op: UnaryOp, operand: &Value) -> Outcome<Value>;

    fn binary(&self, vm: &mut Vm, op: BinaryOp, left: &Value, right: &Value) -> Outcome<Value>;

    /// `target op= operand`, where containers are copied on write.
    fn update(&self, vm: &mut Vm, op: BinaryOp, target: &mut Value, operand: Value) -> Outcome<()> {
        *target = self.binary(vm, op, target, &operand)?;
        Ok(())
    }

    fn compare(&self, vm: &mut Vm, op: Comparison, left: &Value, right: &Value) -> Outcome<bool>;

    /// Never asked for a value that has the type already.
    fn convert(&self, _vm: &mut Vm, value: &Value, _to: Type) -> Outcome<Value> {
        Ok(value.clone())
    }

    /// Appends the value as an interpolated string shows it.
    fn append_text(&self, vm: &mut Vm, value: &Value, text: &mut String) -> Outcome<()>;

    /// Prints the value as `--result`, reports and traces show it. It runs no script, and fails
    /// only if the page does.
    fn show(&self, page: Page, value: &Value) -> Outcome<()>;

    /// As much of [`Self::show`] as a report has room for.
    fn display(&self, value: &Value) -> String {
        Page::excerpt(LONGEST_DISPLAY, |page| self.show(page, value))
    }

    fn type_name(&self, value: &Value) -> String;

    /// The value that stands for an integer of the embedder's.
    fn integer(&self, number: i64) -> Value {
        Value::Int(number)
    }

    /// The content of an object that wraps a value, for `??`, optional links and short circuits.
    fn unwrapped(&self, _object: &Value) -> Option<Value> {
        None
    }

    fn get_index(&self, _vm: &mut Vm, _object: &Value, _key: &Value) -> Outcome<Value> {
        Err(FaultKind::NotIndexable.into())
    }

    /// Gives what the assignment is worth. Where containers are copied on write, `object` may be
    /// replaced, and this is also how a changed part of it is put back.
    fn set_index(
        &self,
        _vm: &mut Vm,
        _object: &mut Value,
        _key: &Value,
        _value: Value,
    ) -> Outcome<Value> {
        Err(FaultKind::NotIndexable.into())
    }

    fn get_field(&self, vm: &mut Vm, object: &Value, key: &Value) -> Outcome<Value> {
        self.get_index(vm, object, key)
    }

    /// As [`Semantics::set_index`].
    fn set_field(
        &self,
        vm: &mut Vm,
        object: &mut Value,
        key: &Value,
        value: Value,
    ) -> Outcome<Value> {
        self.set_index(vm, object, key, value)
    }

    fn get_element(&self, _vm: &mut Vm, _array: &Value, _subscripts: &[Value]) -> Outcome<Value> {
        Err(FaultKind::NotIndexable.into())
    }

    fn set_element(
        &self,
        _vm: &mut Vm,
        _array: &Value,
        _subscripts: &[Value],
        _value: Value,
    ) -> Outcome<()> {
        Err(FaultKind::NotIndexable.into())
    }

    /// Resolves a call of `arguments[0]`, which is no `Value::Function`.
    fn call(&self, _vm: &mut Vm, _arguments: &mut Vec<Value>) -> Outcome<Target> {
        Err(FaultKind::NotCallable.into())
    }

    /// Resolves a method of `arguments[0]` that [`Method`] leaves open. `Vm::method_function` finds
    /// its `function`.
    fn method(
        &self,
        _vm: &mut Vm,
        _method: &Method,
        _arguments: &mut Vec<Value>,
    ) -> Outcome<Target> {
        Err(FaultKind::UndefinedMember.into())
    }

    /// A chance to refuse a method call whose receiver, `arguments[0]`, is part of a captured
    /// variable that has just been locked.
    fn check_locked_call(
        &self,
        _vm: &mut Vm,
        _method: &Method,
        _arguments: &[Value],
    ) -> Outcome<()> {
        Ok(())
    }

    fn iterate(&self, _vm: &mut Vm, _source: Value) -> Outcome<Iteration> {
        Err(FaultKind::NotIterable.into())
    }

    /// The item for pass number `pass`, from 0, of an [`Iteration::Custom`]; `None` ends the loop.
    fn next(&self, _vm: &mut Vm, _state: &Value, _pass: i64) -> Outcome<Option<Value>> {
        Ok(None)
    }

    /// How the keys of a new map match.
    fn key_match(&self) -> KeyMatch {
        KeyMatch::Exact
    }

    /// Whether its [`FastPaths`] say [`Integers::AsFloats`].
    fn computes_in_floats(&self) -> bool {
        false
    }

    /// Whether lists and maps behave as values: shared until written to, and then copied.
    fn copies_on_write(&self) -> bool {
        false
    }
}

pub enum Iteration {
    /// The items of a `Value::List` or `Value::Array`, by position, as they are at each pass.
    Items(Value),
    /// From the first up to, but not including, the second.
    Integers(i64, i64),
    /// A `Value::Object`, whose items come from [`Semantics::next`].
    Custom(Value),
}

/// What `+`, `-` and `*` do to two `Value::Int`s. A result that does not fit is left to
/// [`Semantics`]. A `Value::Float` with either kind always gives a float by IEEE.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Integers {
    Bits64,
    Bits32,
    /// They are turned into floats first, and literals are floats.
    AsFloats,
}

/// What `BinaryOp::Divide` does to two `Value::Int`s. A zero divisor of any type is left to
/// [`Semantics`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Division {
    Truncates,
    GivesFloat,
    GivesSingle,
}

pub trait FastPaths: 'static {
    const INTEGERS: Integers;
    const DIVISION: Division;
    /// Floats that are nearly equal count as equal, so those are left to [`Semantics`].
    const FUZZY_FLOATS: bool = false;
    /// Two strings are ordered by their bytes.
    const ORDERS_STRINGS: bool = true;
    /// Any value may be tested for equality with nil, and only an object might be equal to it.
    const COMPARES_WITH_NIL: bool = false;
    /// A string plus a `Value::Int` appends its digits.
    const JOINS_INTEGERS: bool = false;
    /// A string plus any value appends what [`Semantics::append_text`] makes of it.
    const JOINS_ANYTHING: bool = false;
    /// Converting a float to `Type::Integer` cuts it toward zero, saturating. So does using it as
    /// an index, or storing it in an array of integers.
    const TRUNCATES_FLOATS: bool = false;
    /// The index of a list's first item.
    const FIRST_INDEX: i64 = 0;
    /// Storing just past the end of a list appends.
    const STORE_APPENDS: bool = false;
    /// As [`Semantics::copies_on_write`] says.
    const COPIES_ON_WRITE: bool = false;
}
