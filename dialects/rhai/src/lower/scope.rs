//! Variables: their blocks, and their capture by closures.

use foldhash::HashMap;
use rethrow_core::source::Span;
use rethrow_core::stack;
use rethrow_core::tree::{Expr, Function, FunctionKind, LabelId, LocalId, Receiver, Variable};

use super::Lowerer;
use crate::ast::Name;
use crate::library::{self, Declaration};

/// A function, closure or top level that is being lowered.
#[derive(Default)]
pub(super) struct Scope<'s> {
    pub function: Function,
    /// What is in scope, innermost last.
    bindings: Vec<Binding<'s>>,
    by_name: HashMap<&'s str, Vec<usize>>,
    /// Which of the bindings are overlays.
    overlays: Vec<usize>,
    /// The overlay of the latest `eval`, and how many blocks were open there.
    latest_eval: Option<(LocalId, usize)>,
    /// The variables of enclosing bodies that this closure uses.
    captures: HashMap<&'s str, LocalId>,
    /// The same variables as the enclosing body knows them, in the order of `Function::captures`.
    pub captured_from: Vec<LocalId>,
    /// What the enclosing body runs just before it makes this closure.
    pub prelude: Vec<Expr>,
    /// For each variable that a closure has captured so far, or whose sharing is tracked.
    sharing: HashMap<LocalId, Sharing>,
    pub loops: Vec<OpenLoop>,
    pub open_handlers: usize,
    pub open_blocks: usize,
    /// The innermost open block may have added to the stack of imports.
    pub block_imports: bool,
}

/// A variable, or with no name an overlay: a local that holds variables made at run time.
#[derive(Clone, Copy)]
pub(super) struct Binding<'s> {
    pub name: &'s str,
    pub local: LocalId,
}

#[derive(Clone, Copy, Default)]
struct Sharing {
    is_captured: bool,
    /// Holds the answer of `is_shared`, in a script that asks.
    flag: Option<LocalId>,
}

pub(super) struct OpenLoop {
    pub label: LabelId,
    pub has_continue: bool,
}

/// What is about to be done with a variable.
#[derive(Clone, Copy)]
pub(super) enum Usage<'s> {
    Read,
    Write,
    /// The library function of this name is to change it.
    Mutate(Name<'s>),
}

impl<'s> Binding<'s> {
    pub(super) fn new(name: Name<'s>, local: LocalId) -> Self {
        Self {
            name: name.text,
            local,
        }
    }
}

impl<'s> Scope<'s> {
    pub(super) fn new(name: &str, kind: FunctionKind, span: Span) -> Self {
        Self {
            function: Function::new(name, kind, span),
            ..Self::default()
        }
    }

    pub(super) fn temporary(&mut self, span: Span) -> LocalId {
        self.function.add_local(Variable::new("", span))
    }

    /// Brings a new overlay into scope.
    pub(super) fn add_overlay(&mut self, span: Span) -> LocalId {
        let local = self.temporary(span);
        self.overlays.push(self.bindings.len());
        self.bindings.push(Binding { name: "", local });
        local
    }

    /// The overlay for an `eval`. Those of one block share it until a declaration comes between.
    pub(super) fn eval_overlay(&mut self, span: Span) -> LocalId {
        let innermost = self.bindings.last().map(|it| (it.local, self.open_blocks));
        let local = match innermost {
            Some((local, _)) if innermost == self.latest_eval => local,
            _ => self.add_overlay(span),
        };
        self.latest_eval = Some((local, self.open_blocks));
        local
    }

    /// Everything in scope, outermost first.
    pub(super) fn visible(&self) -> Vec<Binding<'s>> {
        let captures = self.captures.iter();
        let mut visible: Vec<_> = captures
            .map(|(&name, &local)| Binding { name, local })
            .collect();
        visible.sort_by_key(|binding| binding.local);
        visible.extend(&self.bindings);
        visible
    }

    /// What in scope might be the variable of this name, outermost first.
    pub(super) fn visible_as(&self, name: &str) -> Vec<Binding<'s>> {
        let captured = self.captures.get_key_value(name);
        let captured = captured.map(|(&name, &local)| Binding { name, local });
        let declared = self.index_of(name).map(|index| self.bindings[index]);
        let mut visible = Vec::from_iter(declared.or(captured));
        visible.extend(self.overlays_over(name));
        visible
    }

    pub(super) fn scope_mark(&self) -> usize {
        self.bindings.len()
    }

    /// The variable of this name that this body has declared.
    pub(super) fn own_variable(&self, name: &str) -> Option<LocalId> {
        Some(self.bindings[self.index_of(name)?].local)
    }

    /// Whether a closure that comes earlier in the text shares the variable.
    pub(super) fn is_captured(&self, local: LocalId) -> bool {
        self.sharing.get(&local).is_some_and(|it| it.is_captured)
    }

    /// The overlays that might hide the declared variable of this name, outermost first.
    pub(super) fn overlays_over(&self, name: &str) -> Vec<Binding<'s>> {
        let declared = self.index_of(name);
        let first = self
            .overlays
            .partition_point(|index| Some(*index) < declared);
        let nearer = self.overlays[first..].iter();
        nearer.map(|index| self.bindings[*index]).collect()
    }

    fn index_of(&self, name: &str) -> Option<usize> {
        self.by_name.get(name)?.last().copied()
    }
}

impl<'s> Lowerer<'_, 's> {
    pub(super) fn declare(&mut self, name: Name<'s>, constant: bool) -> LocalId {
        self.check_name(name, "variable");
        let variable = Variable {
            constant,
            ..Variable::new(name.text, name.span)
        };
        let scope = &mut self.scope;
        let local = scope.function.add_local(variable);
        let namesakes = scope.by_name.entry(name.text).or_default();
        namesakes.push(scope.bindings.len());
        scope.bindings.push(Binding::new(name, local));
        if self.survey.asks_is_shared {
            let initial = Some(false.into());
            let flag = Variable {
                initial,
                ..Variable::new("", name.span)
            };
            let flag = Some(scope.function.add_local(flag));
            scope.sharing.entry(local).or_default().flag = flag;
        }
        local
    }

    /// Ends the scope of all that was declared since the mark, and gives the overlays among that.
    pub(super) fn close_scope(&mut self, mark: usize, extent: Span) -> Vec<LocalId> {
        let scope = &mut self.scope;
        let is_top_level = scope.function.kind == FunctionKind::TopLevel && scope.open_blocks == 0;
        let mut overlays = Vec::new();
        for Binding { name, local } in scope.bindings.drain(mark..) {
            let Some(namesakes) = scope.by_name.get_mut(name) else {
                scope.overlays.pop();
                overlays.push(local);
                continue;
            };
            namesakes.pop();
            let variable = scope.function.local(local);
            self.catalog.declarations.push(Declaration {
                name: variable.name.clone(),
                scope: Span::new(variable.span.start, extent.end),
                is_constant: variable.constant,
                is_top_level,
            });
        }
        overlays
    }

    /// The local that a name means here. `prelude` must run before it is used.
    pub(super) fn find_variable(
        &mut self,
        name: Name<'s>,
        usage: Usage,
        prelude: &mut Vec<Expr>,
    ) -> Option<LocalId> {
        let declared = self
            .scope
            .own_variable(name.text)
            .or_else(|| self.capture(name));
        let overlays = self.scope.overlays_over(name.text);
        if overlays.is_empty() {
            return declared;
        }
        Some(self.look_up(name, declared, overlays, usage, prelude))
    }

    /// The local that stands for `this`.
    pub(super) fn receiver(&mut self, span: Span) -> Expr {
        let function = &mut self.scope.function;
        if function.kind == FunctionKind::TopLevel {
            self.errors
                .add(span, "'this' can only be used in functions");
            return Expr::nil(span);
        }
        let known = function.receiver.as_ref().map(|receiver| receiver.local);
        let local = known.unwrap_or_else(|| function.add_local(Variable::new("this", span)));
        function.receiver = Some(Receiver {
            local,
            fallback: None,
        });
        Expr::local(local, span)
    }

    /// The value of `is_shared` for a variable, or for anything else.
    pub(super) fn is_shared(&self, operand: &Expr) -> Expr {
        let sharing = operand
            .as_local()
            .and_then(|it| self.scope.sharing.get(&it));
        let Sharing { is_captured, flag } = sharing.copied().unwrap_or_default();
        match flag {
            Some(flag) => Expr::local(flag, operand.span),
            None => Expr::constant(is_captured, operand.span),
        }
    }

    /// Keeps the answer of `is_shared` up to date, in a script that asks.
    pub(super) fn note_sharing(&self, local: LocalId, is_shared: bool, span: Span) -> Option<Expr> {
        let flag = Expr::local(self.scope.sharing.get(&local)?.flag?, span);
        Some(Expr::assign(flag, Expr::constant(is_shared, span), span))
    }

    fn capture(&mut self, name: Name<'s>) -> Option<LocalId> {
        if let Some(local) = self.scope.captures.get(name.text) {
            return Some(*local);
        }
        let enclosing = self.enclosing.pop()?;
        let mut closure = std::mem::replace(&mut self.scope, enclosing);
        let found = stack::grow(|| self.find_variable(name, Usage::Read, &mut closure.prelude));
        let local = match found {
            Some(outer) => Some(self.share(outer, name, &mut closure)),
            None if self.catalog.has_function(name.text) => None,
            None => {
                closure.prelude.push(undefined_variable(name));
                None
            }
        };
        self.enclosing
            .push(std::mem::replace(&mut self.scope, closure));
        local
    }

    fn share(&mut self, outer: LocalId, name: Name<'s>, closure: &mut Scope<'s>) -> LocalId {
        self.scope.sharing.entry(outer).or_default().is_captured = true;
        closure
            .prelude
            .extend(self.note_sharing(outer, true, name.span));
        let constant = self.scope.function.local(outer).constant;
        let variable = Variable {
            constant,
            ..Variable::new(name.text, name.span)
        };
        let local = closure.function.add_capture(variable);
        closure.captured_from.push(outer);
        closure.captures.insert(name.text, local);
        closure.sharing.entry(local).or_default().is_captured = true;
        local
    }
}

pub(super) fn undefined_variable(name: Name) -> Expr {
    let arguments = vec![Expr::constant(name.text, name.span)];
    Expr::native(&library::UNDEFINED_VARIABLE, arguments, name.span)
}
