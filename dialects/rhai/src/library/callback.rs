//! Calls from a library function back into the script.
//!
//! A callback may take its element as `this` or as an argument, with or without its index. Which it
//! does is worked out once, from the number of its parameters.

use std::rc::Rc;

use rethrow_core::exception::Outcome;
use rethrow_core::value::{Closure, Value};
use rethrow_core::vm::Vm;

use super::overloads::{Failure, is_not_found};
use super::size;
use crate::semantics::{Passage, Pointer, call_library, plain};

/// What a callback takes after any leading arguments.
#[derive(Clone, Copy)]
pub(super) struct Form {
    element: Element,
    takes_index: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Element {
    This,
    Argument,
    Absent,
}

const THIS: Form = Form {
    element: Element::This,
    takes_index: false,
};
const ARGUMENT: Form = Form {
    element: Element::Argument,
    takes_index: false,
};
const NEITHER: Form = Form {
    element: Element::Absent,
    takes_index: false,
};

pub(super) const ELEMENT: &[Form] = &[
    THIS,
    ARGUMENT,
    Form {
        takes_index: true,
        ..ARGUMENT
    },
];
pub(super) const ENTRY: &[Form] = &[THIS, ARGUMENT];
pub(super) const THIS_AND_INDEX: &[Form] = &[
    THIS,
    Form {
        takes_index: true,
        ..THIS
    },
];
pub(super) const PAIR: &[Form] = &[NEITHER];
pub(super) const PAIR_AND_INDEX: &[Form] = &[
    NEITHER,
    Form {
        takes_index: true,
        ..NEITHER
    },
];

/// A callback that is given `LEADING` arguments before those of its form.
pub(super) struct Callback<const LEADING: usize> {
    /// The library function that an exception will be said to have left.
    caller: &'static str,
    pointer: Pointer,
    forms: &'static [Form],
    script: Option<(Rc<Closure>, Form)>,
}

impl Form {
    fn arguments(self) -> usize {
        usize::from(self.element == Element::Argument) + usize::from(self.takes_index)
    }
}

impl<const LEADING: usize> Callback<LEADING> {
    pub(super) fn new(
        vm: &Vm,
        caller: &'static str,
        callee: &Value,
        forms: &'static [Form],
    ) -> Result<Self, Failure> {
        let pointer = Pointer::of(callee).ok_or(Failure::Unfit)?;
        let fit = |form: &Form| {
            let function = pointer.script_function(vm, LEADING + form.arguments())?;
            Some((function, *form))
        };
        // By name, an earlier form of the library's function comes before a later one of the
        // script's.
        let may_be_library = pointer.is_by_name() && super::find(&pointer.name()).is_some();
        let script = forms.iter().find_map(fit).filter(|_| !may_be_library);
        Ok(Self {
            caller,
            pointer,
            forms,
            script,
        })
    }

    /// The same, but a function's name will do too.
    pub(super) fn or_name(
        vm: &Vm,
        caller: &'static str,
        callee: &Value,
        forms: &'static [Form],
    ) -> Result<Self, Failure> {
        match callee {
            Value::Str(name) => {
                let pointer = Value::object(Pointer::named(vm, name.clone()));
                Self::new(vm, caller, &pointer, forms)
            }
            _ => Self::new(vm, caller, callee, forms),
        }
    }

    pub(super) fn fits_script_function(&self, vm: &Vm) -> bool {
        let mut arities = self.forms.iter().map(|form| LEADING + form.arguments());
        arities.any(|arity| self.pointer.script_function(vm, arity).is_some())
    }

    /// Whether the element may be different after a call.
    pub(super) fn may_change_element(&self) -> bool {
        let takes_this = |(closure, form): &(Rc<Closure>, Form)| {
            form.element == Element::This && closure.routine.uses_receiver
        };
        self.script.as_ref().is_none_or(takes_this)
    }

    pub(super) fn call(
        &self,
        vm: &mut Vm,
        leading: [Value; LEADING],
        element: &mut Value,
        index: usize,
    ) -> Outcome<Value> {
        let outcome = match &self.script {
            Some((closure, form)) => self.call_script(vm, closure, *form, leading, element, index),
            None => self.try_each_form(vm, &leading, element, index),
        };
        outcome.map_err(|raise| Passage::Call.wrap(self.caller, raise))
    }

    fn call_script(
        &self,
        vm: &mut Vm,
        closure: &Closure,
        form: Form,
        leading: [Value; LEADING],
        element: &mut Value,
        index: usize,
    ) -> Outcome<Value> {
        let arguments = self.arguments(form, leading, element, index);
        let this = (form.element == Element::This).then_some(element);
        vm.call_function(closure, this, arguments)
    }

    fn try_each_form(
        &self,
        vm: &mut Vm,
        leading: &[Value; LEADING],
        element: &mut Value,
        index: usize,
    ) -> Outcome<Value> {
        let mut outcome = Ok(Value::Nil);
        for form in self.forms {
            if let Some(closure) = self.pointer.script_function(vm, LEADING + form.arguments()) {
                return self.call_script(vm, &closure, *form, leading.clone(), element, index);
            }
            let this = (form.element == Element::This).then(|| element.clone());
            let rest = self.arguments(*form, leading.clone(), element, index);
            let mut arguments: Vec<_> = this.into_iter().chain(rest).collect();
            outcome = call_library(vm, &self.pointer.name(), &mut arguments);
            if form.element == Element::This {
                *element = arguments[0].take();
            }
            if !outcome.as_ref().is_err_and(is_not_found) {
                break;
            }
        }
        outcome
    }

    fn arguments(
        &self,
        form: Form,
        leading: [Value; LEADING],
        element: &Value,
        index: usize,
    ) -> impl Iterator<Item = Value> + use<'_, LEADING> {
        let element = (form.element == Element::Argument).then(|| element.clone());
        let index = form.takes_index.then(|| size(index));
        self.pointer
            .curried
            .iter()
            .cloned()
            .chain(leading)
            .chain(element)
            .chain(index)
    }
}

/// Whether a callback's answer is yes. Whatever is not a boolean is no.
pub(super) fn is_true(answer: &Value) -> bool {
    matches!(plain(answer), Value::Bool(true))
}
