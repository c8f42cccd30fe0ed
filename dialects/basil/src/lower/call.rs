//! What `x(...)` means: a built-in, a routine, a method or an array's element.

use rethrow_core::source::Span;
use rethrow_core::tree::{Callee, Expr, ExprKind, Method, MethodCall};

use super::function::Signature;
use super::{Declared, Lowerer, compile_error};
use crate::ast::{self, Name};
use crate::library::{self, Builtin, Handles, intrinsics};
use crate::semantics::arrays::RANKS;

pub(super) struct SubCall<'b, 's> {
    name: Name<'s>,
    signature: Signature,
    arguments: &'b [ast::Expr<'s>],
}

impl Declared {
    /// Whether evaluating the expression might run one of the script's routines.
    pub(super) fn may_call(&self, expr: &ast::Expr) -> bool {
        expr.any(&|kind| match kind {
            ast::ExprKind::Apply(callee, arguments) => match *callee.kind {
                ast::ExprKind::Variable(name) => {
                    library::find(name).is_none() && !self.is_array_read(name, arguments)
                }
                _ => true,
            },
            _ => false,
        })
    }

    fn is_array_read(&self, name: &str, arguments: &[ast::Expr]) -> bool {
        RANKS.contains(&arguments.len()) && self.routine(name).is_none()
    }
}

impl Lowerer<'_> {
    pub(super) fn call(&mut self, callee: &ast::Expr, arguments: &[ast::Expr], span: Span) -> Expr {
        match &*callee.kind {
            _ if let Some(name) = callee.as_name() => self.call_name(name, arguments, span),
            ast::ExprKind::Author if arguments.is_empty() => self.expression(callee),
            ast::ExprKind::Member(object, name) => {
                let receiver = self.expression(object);
                let arguments = self.expressions(arguments);
                let call = MethodCall::new(receiver, Method::named(name.text), arguments);
                Expr::new(call, span).at(name.span.start)
            }
            _ => {
                let callee = Callee::Value(self.expression(callee));
                Expr::call(callee, self.expressions(arguments), span)
            }
        }
    }

    fn call_name(&mut self, name: Name, arguments: &[ast::Expr], span: Span) -> Expr {
        if let Some(builtin) = library::find(name.text) {
            return self.call_builtin(builtin, arguments, span);
        }
        let routine = self.declared.routine(name.text);
        if routine.is_some_and(|routine| routine.is_sub) {
            let message = "SUB call has no value; cannot be used in an expression. \
                           Call it as a statement: NAME(...);";
            let help = format!("make `{}` a FUNC to give it a value", name.text);
            return self
                .errors
                .reject(compile_error(span, message).with_help(help));
        }
        if routine.is_none()
            && !self.is_variable(name.text)
            && let Some(index) = self.host_functions.iter().position(|it| it == name.text)
        {
            return Expr::host_call(index, self.expressions(arguments), span);
        }
        if self.declared.is_array_read(name.text, arguments) {
            return self.element(name, arguments, span);
        }
        self.call_variable(name, arguments, span)
    }

    pub(super) fn element(&mut self, array: Name, indices: &[ast::Expr], span: Span) -> Expr {
        let array = self.read(array);
        let indices = self.expressions(indices);
        Expr::new(ExprKind::Element(array.into(), indices), span)
    }

    fn call_variable(&mut self, name: Name, arguments: &[ast::Expr], span: Span) -> Expr {
        let variable = self.read(name);
        let callee = match variable.kind {
            ExprKind::Function(function) => Callee::Function(function),
            _ => Callee::Value(variable),
        };
        Expr::call(callee, self.expressions(arguments), span)
    }

    fn call_builtin(
        &mut self,
        builtin: &'static Builtin,
        arguments: &[ast::Expr],
        span: Span,
    ) -> Expr {
        if let ("LEN", [only]) = (builtin.spelling, arguments)
            && let Some(length) = self.declared_length(only)
        {
            return Expr::constant(i64::try_from(length).unwrap_or(i64::MAX), span);
        }
        let mut arguments = self.expressions(arguments);
        if !builtin.arity.contains(&arguments.len()) {
            arguments.insert(0, Expr::constant(builtin.arity_message(), span));
            return Expr::native(&intrinsics::WRONG_ARGUMENT_COUNT, arguments, span);
        }
        if builtin.handles != Handles::Unused {
            arguments.extend(self.own_handles(span));
        }
        self.scope.opens_files |= builtin.handles == Handles::Opens;
        Expr::native(&builtin.native, arguments, span)
    }

    pub(super) fn as_sub_call<'b, 's>(&self, expr: &'b ast::Expr<'s>) -> Option<SubCall<'b, 's>> {
        let ast::ExprKind::Apply(callee, arguments) = &*expr.kind else {
            return None;
        };
        let name = callee.as_name()?;
        let signature = self.declared.routine(name.text)?;
        let is_sub = signature.is_sub && library::find(name.text).is_none();
        is_sub.then_some(SubCall {
            name,
            signature,
            arguments,
        })
    }

    pub(super) fn sub_call(&mut self, call: SubCall, span: Span) -> Expr {
        let name = call.name.text;
        let (wanted, given) = (call.signature.parameters, call.arguments.len());
        if wanted != given {
            let message =
                format!("procedure '{name}' expects {wanted} arguments but {given} given");
            return self.errors.reject(compile_error(span, message));
        }
        self.call_variable(call.name, call.arguments, span)
    }

    /// A type that only one of Basil's optional modules could have.
    pub(super) fn unknown_type(&mut self, name: Name, arguments: &[ast::Expr], span: Span) -> Expr {
        let mut arguments = self.expressions(arguments);
        arguments.insert(0, Expr::constant(name.text, name.span));
        Expr::native(&intrinsics::UNKNOWN_TYPE, arguments, span)
    }
}
