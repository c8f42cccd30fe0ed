//! The function being lowered, with its locals and labels.

use std::mem;

use foldhash::HashMap;
use rethrow_core::source::Span;
use rethrow_core::tree::{Expr, Function, FunctionId, FunctionKind, LabelId, LocalId, Variable};
use rethrow_core::value::{Str, Value};

use super::Lowerer;
use crate::library::Home;

#[derive(Default)]
pub(super) struct Scope {
    pub id: FunctionId,
    pub function: Function,
    /// The module that it is written in.
    pub module: usize,
    /// Holds that module, if its body may run more than once.
    pub module_local: Option<LocalId>,
    /// The loops and labelled blocks around the current expression, innermost last.
    pub exits: Vec<Exit>,
    /// What each name means, innermost last.
    bindings: HashMap<Str, Vec<Binding>>,
    /// The names of the open scopes, in the order that they were bound.
    bound: Vec<Str>,
    open_scopes: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Binding {
    Local {
        local: LocalId,
        is_mutable: bool,
    },
    /// A local `fn`, which needs no variable.
    Function(FunctionId),
    /// A `pub` declaration, which hides any local of its name.
    Member,
}

#[derive(Clone, Copy)]
pub(super) struct Exit {
    pub label: LabelId,
    pub is_loop: bool,
}

impl Binding {
    pub(super) fn immutable(local: LocalId) -> Self {
        Self::Local {
            local,
            is_mutable: false,
        }
    }
}

impl Scope {
    pub(super) fn binding(&self, name: &str) -> Option<Binding> {
        self.bindings.get(name)?.last().copied()
    }

    pub(super) fn is_module_body(&self) -> bool {
        self.function.kind == FunctionKind::TopLevel
    }

    /// Whether a declaration here makes a module name.
    pub(super) fn is_at_module_level(&self) -> bool {
        self.is_module_body() && self.open_scopes == 0
    }

    /// A local that is declared before any use.
    pub(super) fn local(&mut self, name: &str, span: Span) -> LocalId {
        self.function.add_local(Variable::new(name, span))
    }

    /// A local that is stored into from inside an expression, and is nil if that never runs.
    pub(super) fn lasting_local(&mut self, name: &str, span: Span) -> LocalId {
        let initial = Some(Value::Nil);
        self.function.add_local(Variable {
            initial,
            ..Variable::new(name, span)
        })
    }
}

impl Lowerer<'_> {
    pub(super) fn bind(&mut self, name: &str, binding: Binding) {
        let name = self.intern(name);
        self.scope.bound.push(name.clone());
        self.scope.bindings.entry(name).or_default().push(binding);
    }

    /// Forgets afterwards the names that `lower` binds.
    pub(super) fn scoped<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer_names = self.scope.bound.len();
        self.scope.open_scopes += 1;
        let lowered = lower(self);
        self.scope.open_scopes -= 1;
        for name in self.scope.bound.drain(outer_names..) {
            self.scope.bindings.get_mut(&name).and_then(Vec::pop);
        }
        lowered
    }

    /// Makes room for a function of this module, so that it can be called before it is lowered.
    pub(super) fn reserve_function(&mut self, module: usize) -> FunctionId {
        self.catalog.homes.push(Home {
            module,
            ..Home::default()
        });
        self.program.add_function(Function::default())
    }

    /// Fills in a reserved function, whose body sees no local of the code around it.
    pub(super) fn define_function(
        &mut self,
        id: FunctionId,
        header: Function,
        body: impl FnOnce(&mut Self) -> Expr,
    ) {
        let index = id.0 as usize;
        let module = self.catalog.homes[index].module;
        let scope = Scope {
            id,
            function: header,
            module,
            ..Scope::default()
        };
        let outer = mem::replace(&mut self.scope, scope);
        let body = body(self);
        let Scope {
            function, bindings, ..
        } = mem::replace(&mut self.scope, outer);
        self.catalog.homes[index] = Home {
            module,
            enclosing: (id != self.program.main).then_some(self.scope.id),
            locals: bindings.into_keys().collect(),
        };
        *self.program.function_mut(id) = Function { body, ..function };
    }
}
