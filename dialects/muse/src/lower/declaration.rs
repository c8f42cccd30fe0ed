//! `let`, `var`, named functions, `struct` and `enum`.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::stack;
use rethrow_core::tree::{Expr, ExprKind, UnaryOp};
use rethrow_core::value::Value;

use super::members::Position;
use super::pattern::Binder;
use super::scope::Binding;
use super::select::mismatch;
use super::{Lowerer, Use};
use crate::ast::{self, Attributes, Catch, ExprKind as Syntax, Name, PatternKind};
use crate::library::ROOT;
use crate::library::enums::{self, EnumPlan};
use crate::library::structs::{self, Layout};

impl<'s> Lowerer<'s> {
    /// Pushes the steps of a declaration, and then its value if that is used.
    pub(super) fn declaration(
        &mut self,
        expr: &'s ast::Expr<'s>,
        usage: Use,
        position: Position,
        steps: &mut Vec<Expr>,
    ) {
        let span = expr.span;
        let (is_public, name, value) = match &*expr.kind {
            Syntax::Let(declaration) => {
                self.let_declaration(declaration, position, span, steps);
                if usage == Use::Value {
                    steps.push(Expr::constant(true, span));
                }
                return;
            }
            Syntax::Function(function) if let Some(name) = function.head.name => {
                let value = self.function(function, span);
                if position == Position::Item
                    && self.needs_no_variable(function, name, &value, steps.len())
                {
                    if usage == Use::Value {
                        steps.push(value);
                    }
                    return;
                }
                (function.head.is_public, name, value)
            }
            Syntax::Module(is_public, name, body) => {
                let module = self.module(*is_public, *name, body, span, steps);
                (*is_public, *name, module)
            }
            Syntax::Struct(is_public, name, members) => {
                (*is_public, *name, self.struct_type(*name, members, span))
            }
            Syntax::Enum(is_public, name, variants) => {
                (*is_public, *name, self.enum_type(*name, variants, span))
            }
            _ => return steps.push(self.expression(expr, usage)),
        };
        let attributes = Attributes::immutable(is_public);
        steps.push(self.declare(name, attributes, value, position, span));
        if usage == Use::Value {
            steps.push(self.read(name.text, name.span));
        }
    }

    /// Declares a named function without storing it, if its name can mean nothing else.
    fn needs_no_variable(
        &mut self,
        function: &ast::Function,
        name: Name,
        value: &Expr,
        step: usize,
    ) -> bool {
        let ExprKind::Function(id) = value.kind else {
            return false;
        };
        if !self.makes_member(Attributes::immutable(function.head.is_public)) {
            self.bind(name.text, Binding::Function(id));
            return true;
        }
        let is_fixed =
            self.scope.module == ROOT && self.reserved.contains_key(&function.head.span.start);
        if is_fixed {
            let root = &mut self.modules[ROOT];
            root.unstored.push((step, name.text.into(), id));
        }
        is_fixed
    }

    fn let_declaration(
        &mut self,
        declaration: &'s ast::Let<'s>,
        position: Position,
        span: Span,
        steps: &mut Vec<Expr>,
    ) {
        let ast::Let {
            attributes,
            case,
            value,
            otherwise,
        } = declaration;
        let value = self.value_or_nil(value.as_ref(), span);
        if let Some(otherwise) = otherwise {
            self.check_else(declaration, otherwise);
        }
        if declaration.always_matches() {
            return steps.push(match case.pattern.kind {
                PatternKind::Bind(text) => {
                    let name = Name::new(text, case.pattern.span);
                    self.declare(name, *attributes, value, position, span)
                }
                _ => value,
            });
        }
        let failure = match otherwise {
            Some(otherwise) => self.expression(otherwise, Use::Effect),
            None => mismatch(span),
        };
        // A match that fails half way must leave module names alone, so it binds locals first.
        let mut binder = Binder::lasting();
        let test = self.scoped(|this| {
            let pattern = this.pattern(&case.pattern, &mut binder);
            let guard = this.guard(case).map(Into::into);
            Expr::new(ExprKind::Matches(value.into(), pattern.into(), guard), span)
        });
        let fails = Expr::unary(UnaryOp::Not, test, span);
        steps.push(Expr::when(fails, failure, span));
        self.keep_bindings(binder, *attributes, span, steps);
    }

    /// Gives the names that a `let` has matched to the module, or else to the block around it.
    fn keep_bindings(
        &mut self,
        binder: Binder,
        attributes: Attributes,
        span: Span,
        steps: &mut Vec<Expr>,
    ) {
        for (text, local) in binder.into_bindings() {
            if self.makes_member(attributes) {
                let name = Name::new(&text, self.scope.function.local(local).span);
                let value = Expr::local(local, name.span);
                steps.push(self.declare_member(name, attributes, value, span));
            } else {
                let is_mutable = attributes.is_mutable;
                self.bind(&text, Binding::Local { local, is_mutable });
            }
        }
    }

    fn check_else(&mut self, declaration: &ast::Let, otherwise: &ast::Expr) {
        if declaration.always_matches() {
            let error = Diagnostic::error(otherwise.span, "this `else` can never run")
                .with_related(declaration.case.pattern.span, "this matches every value");
            self.errors.push(error);
        } else if !leaves(otherwise) {
            let error = Diagnostic::error(otherwise.span, "the `else` of a declaration must leave");
            self.errors
                .push(error.with_help("end it with `break`, `continue`, `return` or `throw`"));
        }
    }

    fn struct_type(&mut self, name: Name, members: &'s [ast::Member<'s>], span: Span) -> Expr {
        let module = self.catalog.modules[self.scope.module].id;
        let mut layout = Layout::new(self.intern(name.text), module);
        let mut arguments = Vec::new();
        for member in members {
            match member {
                ast::Member::Field(is_public, field) => {
                    layout.add_field(self.intern(field.text), *is_public)
                }
                ast::Member::Function(function) => match function.head.name {
                    Some(name) => {
                        layout.add_function(self.intern(name.text), function.head.is_public);
                        arguments.push(self.function(function, function.span()));
                    }
                    None => self
                        .errors
                        .add(function.head.span, "a function of a struct needs a name"),
                },
            }
        }
        arguments.insert(0, Expr::constant(layout.into_value(), name.span));
        Expr::native(&structs::STRUCT, arguments, span)
    }

    fn enum_type(&mut self, name: Name, variants: &[Name], span: Span) -> Expr {
        let plan = EnumPlan {
            name: self.intern(name.text),
            variants: variants.iter().map(|it| self.intern(it.text)).collect(),
        };
        let plan = Expr::constant(Value::object(plan), name.span);
        Expr::native(&enums::ENUM, vec![plan], span)
    }
}

/// Whether control never goes on past the expression.
fn leaves(expr: &ast::Expr) -> bool {
    let takes_all = |arms: &[ast::Arm]| {
        let is_wildcard = |arm: &ast::Arm| matches!(arm.case.pattern.kind, PatternKind::Any);
        arms.iter()
            .any(|arm| is_wildcard(arm) && arm.case.guard.is_none())
    };
    stack::grow(|| match &*expr.kind {
        Syntax::Break(..)
        | Syntax::Continue(_)
        | Syntax::Return(_)
        | Syntax::Throw(_)
        | Syntax::Invalid => true,
        Syntax::Group(inner) => leaves(inner),
        Syntax::Block(_, block) => block.expressions().any(leaves),
        Syntax::If(_, then, Some(otherwise)) => leaves(then) && leaves(otherwise),
        Syntax::Match(_, arms) => takes_all(arms),
        Syntax::Try(body, Some(Catch::Arms(arms))) => leaves(body) && takes_all(arms),
        _ => false,
    })
}
