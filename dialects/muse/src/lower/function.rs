//! Functions and their overloads.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rethrow_core::source::Span;
use rethrow_core::tree::{
    Arm, Branch, Expr, ExprKind, Function, FunctionId, FunctionKind, LocalId, Logic, LogicOp,
    Pattern,
};

use super::Lowerer;
use super::pattern::{Binder, without_rest};
use super::select::{first_match, mismatch};
use crate::ast::{self, FunctionBody, PatternKind};
use crate::library::intrinsics;

/// One way to call a function.
struct Overload<'s> {
    parameters: &'s [ast::Pattern<'s>],
    /// It takes any further arguments too.
    is_open: bool,
    guard: Option<&'s ast::Expr<'s>>,
    body: &'s ast::Expr<'s>,
    span: Span,
}

impl<'s> Lowerer<'s> {
    /// Gives the function as a value.
    pub(super) fn function(&mut self, function: &'s ast::Function<'s>, span: Span) -> Expr {
        let head = &function.head;
        if head.is_public && head.name.is_none() {
            self.errors.add(head.span, "a `pub fn` needs a name");
        }
        let reserved = self.reserved.get(&head.span.start).copied();
        let id = reserved.unwrap_or_else(|| self.reserve_function(self.scope.module));
        let mut header = Function::new("", FunctionKind::Anonymous, span);
        if let Some(name) = head.name {
            header.name = self.intern(name.text);
            header.kind = FunctionKind::Named;
        }
        let needs_module = self.scope.module_local.is_some();
        self.define_function(id, header, |this| {
            if needs_module {
                let module = this.scope.local("", head.span);
                this.scope.function.captures.push(module);
                this.scope.module_local = Some(module);
            }
            this.dispatch(overloads(function), head.span)
        });
        self.function_value(id, span)
    }

    /// A function of the current module. All that it can capture is that module.
    pub(super) fn function_value(&self, id: FunctionId, span: Span) -> Expr {
        let kind = match self.scope.module_local {
            Some(module) => ExprKind::Closure(id, vec![module]),
            None => ExprKind::Function(id),
        };
        Expr::new(kind, span)
    }

    /// Declares the parameters, and gives a body that runs the first overload to match.
    fn dispatch(&mut self, overloads: Vec<Overload<'s>>, span: Span) -> Expr {
        let takes_as_many = |first: &&Overload| {
            let count = first.parameters.len();
            overloads
                .iter()
                .all(|it| !it.is_open && it.parameters.len() == count)
        };
        let Some(first) = overloads.first().filter(takes_as_many) else {
            return self.dispatch_on_list(overloads, span);
        };
        let parameters: Vec<_> = first
            .parameters
            .iter()
            .map(|it| self.parameter(it))
            .collect();
        let mut branches = Vec::new();
        let mut fallback = None;
        for overload in &overloads {
            let (condition, body) =
                self.scoped(|this| (this.test(overload, &parameters), this.value(overload.body)));
            match condition {
                _ if fallback.is_some() => {}
                Some(condition) => branches.push(Branch { condition, body }),
                None => fallback = Some(body),
            }
        }
        let fallback = fallback.unwrap_or_else(|| mismatch(span));
        if branches.is_empty() {
            return fallback;
        }
        Expr::conditional(branches, Some(fallback), span)
    }

    /// What the arguments must pass for an overload to run, if anything.
    fn test(&mut self, overload: &Overload<'s>, parameters: &[LocalId]) -> Option<Expr> {
        let mut binder = Binder::lasting();
        let mut tests = Vec::new();
        for (pattern, &local) in overload.parameters.iter().zip(parameters) {
            match pattern.kind {
                PatternKind::Any | PatternKind::Rest => {}
                PatternKind::Bind(name) => self.alias(name, local, &mut binder, pattern.span),
                _ => {
                    let subject = Expr::local(local, pattern.span);
                    tests.push((subject, self.pattern(pattern, &mut binder)));
                }
            }
        }
        let span = overload.span;
        let mut guard = overload.guard.map(|guard| self.condition(guard).into());
        if guard.is_some() && tests.is_empty() {
            tests.push((Expr::nil(span), Pattern::Any));
        }
        let count = tests.len();
        let mut all = None;
        for ((subject, pattern), number) in tests.into_iter().zip(1..) {
            // The guard goes with the last test, once every name is bound.
            let guard = guard.take_if(|_| number == count);
            let test = ExprKind::Matches(subject.into(), pattern.into(), guard);
            let test = Expr::new(test, span);
            all = Some(match all {
                Some(earlier) => Expr::logic(LogicOp::And, Logic::Truth, earlier, test, span),
                None => test,
            });
        }
        all
    }

    /// Overloads that differ in how many arguments they take match them as one list.
    fn dispatch_on_list(&mut self, mut overloads: Vec<Overload<'s>>, span: Span) -> Expr {
        let list = self.add_parameter("", span);
        self.scope.function.gathers_rest = true;
        overloads.sort_by_key(|it| it.is_open.then_some(Reverse(it.parameters.len())));
        let mut arms: Vec<_> = overloads
            .iter()
            .map(|it| self.scoped(|this| this.list_arm(it)))
            .collect();

        let shapes: BTreeSet<_> = overloads
            .iter()
            .map(|it| (it.parameters.len(), it.is_open))
            .collect();
        let fitting = shapes.into_iter().map(|(count, open)| Pattern::Sequence {
            items: vec![Pattern::Any; count],
            open,
        });
        if !arms.is_empty() {
            let pattern = Pattern::Either(fitting.collect());
            arms.push(Arm::new(pattern, mismatch(span), span));
        }
        let failure = Expr::native(&intrinsics::WRONG_ARGUMENTS, Vec::new(), span);
        first_match(Expr::local(list, span), arms, failure, span)
    }

    fn list_arm(&mut self, overload: &Overload<'s>) -> Arm {
        let mut binder = Binder::default();
        let items = overload
            .parameters
            .iter()
            .map(|it| self.pattern(it, &mut binder))
            .collect();
        Arm {
            pattern: Pattern::Sequence {
                items,
                open: overload.is_open,
            },
            guard: overload.guard.map(|guard| self.condition(guard)),
            body: self.value(overload.body),
            span: overload.span,
        }
    }

    fn parameter(&mut self, pattern: &ast::Pattern) -> LocalId {
        match pattern.kind {
            PatternKind::Bind(name) => self.add_parameter(name, pattern.span),
            _ => self.add_parameter("", pattern.span),
        }
    }

    fn add_parameter(&mut self, name: &str, span: Span) -> LocalId {
        let local = self.scope.local(name, span);
        self.scope.function.add_parameter(local, span);
        local
    }
}

fn overloads<'s>(function: &'s ast::Function<'s>) -> Vec<Overload<'s>> {
    match &function.body {
        FunctionBody::Overloaded(arms) => arms.iter().map(overload).collect(),
        FunctionBody::Simple(parameters, body) => {
            let (parameters, is_open) = without_rest(parameters);
            vec![Overload {
                parameters,
                is_open,
                guard: None,
                body,
                span: function.head.span,
            }]
        }
    }
}

fn overload<'s>(arm: &'s ast::Arm<'s>) -> Overload<'s> {
    let pattern = &arm.case.pattern;
    let (parameters, is_open) = match &pattern.kind {
        PatternKind::List(parameters) => without_rest(parameters),
        PatternKind::Any | PatternKind::Rest => (&[][..], true),
        _ => (std::slice::from_ref(pattern), false),
    };
    Overload {
        parameters,
        is_open,
        guard: arm.case.guard.as_ref(),
        body: &arm.body,
        span: arm.case.span(),
    }
}
