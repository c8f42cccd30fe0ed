//! Statements, but for loops.

use std::collections::HashSet;

use rethrow_core::diagnostic::{Diagnostic, nearest};
use rethrow_core::source::Span;
use rethrow_core::stack;
use rethrow_core::syntax::MAX_ERRORS;
use rethrow_core::tree::{Arm, Assign, Branch, Expr, ExprKind, If, Pattern, Try, Var};
use rethrow_core::value::Value;

use super::expression::arithmetic;
use super::{Lowerer, UNKNOWN_LIBRARY};
use crate::ast::{
    self, Expression, ExpressionKind, Name, Operator, PrintItem, Statement, StatementKind, Suffix,
    unquote,
};
use crate::exceptions::Rejection;
use crate::library::{intrinsics, print};

const ONLY_LIBRARY: &str = "v30/bslCore.brs";

impl Lowerer<'_> {
    pub(super) fn statements(&mut self, block: &[Statement]) -> Vec<Expr> {
        let mut items = Vec::with_capacity(block.len());
        for statement in block {
            stack::grow(|| self.statement(statement, &mut items));
        }
        items
    }

    /// A block that may not run, with the variable that is set on the way in. Also gives the
    /// variables that it is sure to initialize.
    pub(super) fn block(
        &mut self,
        binds: Option<Name>,
        block: &[Statement],
        owner: Span,
    ) -> (Expr, HashSet<Var>) {
        let mark = self.scope.initialized.mark();
        if let Some(name) = binds {
            self.assigned_variable(name);
        }
        let span = match (block.first(), block.last()) {
            (Some(first), Some(last)) => first.span.to(last.span),
            _ => Span::new(owner.end, owner.end),
        };
        let body = Expr::statements(self.statements(block), span);
        (body, self.scope.initialized.rewind(mark))
    }

    pub(super) fn statement(&mut self, statement: &Statement, items: &mut Vec<Expr>) {
        use StatementKind as Kind;
        let span = statement.span;
        let lowered = match &statement.kind {
            Kind::Call(call) => self.call_statement(call),
            Kind::Assign(target, value) => self.assignment(target, value, span),
            Kind::Update(target, operator, value) => {
                let value = self.expression(value);
                self.update(target, *operator, value, span)
            }
            Kind::Step(target, operator) => {
                self.update(target, *operator, Expr::constant(Value::Int(1), span), span)
            }
            Kind::Print(parts) => return self.print(parts, span, items),
            Kind::Dim(arrays) => {
                return items.extend(
                    arrays
                        .iter()
                        .map(|(name, sizes)| self.dim(*name, sizes, span)),
                );
            }
            Kind::If(branches, otherwise) => self.conditional(branches, otherwise.as_deref(), span),
            Kind::While(condition, body) => self.while_loop(condition, body, span),
            Kind::For(counter, body, next) => {
                self.check_next(counter.variable, *next);
                self.counting_loop(counter, body, span, items)
            }
            Kind::ForEach(item, source, body, next) => {
                self.check_next(*item, *next);
                self.each_loop(*item, source, body, span)
            }
            Kind::Exit(kind) => self.exit_loop(*kind, span),
            Kind::Continue(kind) => self.continue_loop(*kind, span),
            Kind::Try(body, caught, handler) => self.try_catch(body, *caught, handler, span),
            Kind::Throw(value) => Expr::new(ExprKind::Throw(self.expression(value).into()), span),
            Kind::Return(value) => self.return_statement(value.as_ref(), span),
            Kind::Goto(label) => self.goto(*label, span),
            Kind::Label(name) => {
                let label = self.scope.labels[&name.text.to_ascii_lowercase()];
                Expr::new(ExprKind::Label(label.id), span)
            }
            Kind::End => Expr::native(&intrinsics::END, Vec::new(), span),
            Kind::Stop => Expr::native(&intrinsics::STOP, Vec::new(), span),
            Kind::Library(path) => return self.check_library(*path),
            Kind::Function(name, _) => {
                let error = Rejection::NestedFunction.at(
                    name.span,
                    "a named function can only stand at the top level",
                );
                self.reject(error.with_help(
                    "close the block before it, or store a function without a name in a variable",
                ))
            }
            Kind::Broken => return,
        };
        items.push(lowered);
    }

    fn call_statement(&mut self, call: &Expression) -> Expr {
        match &call.kind {
            ExpressionKind::Postfix(postfix) if matches!(postfix.suffix, Suffix::Call(_)) => {
                self.expression(call)
            }
            _ => {
                let error = Rejection::Syntax.at(
                    call.span,
                    "expected an assignment or a call, found a value on its own",
                );
                self.reject(error.with_help("a call needs parentheses, even with no arguments"))
            }
        }
    }

    fn assignment(&mut self, target: &Expression, value: &Expression, span: Span) -> Expr {
        let mut value = self.expression(value);
        if let ExprKind::Variable(variable) = value.kind
            && self.may_be_uninitialized(variable)
        {
            let span = value.span;
            value = Expr::native(&intrinsics::INITIALIZED, vec![value], span);
        }
        Expr::assign(self.target(target), value, span)
    }

    fn update(&mut self, target: &Expression, operator: Operator, value: Expr, span: Span) -> Expr {
        let op = arithmetic(operator);
        let assign = Assign {
            op,
            ..Assign::new(self.target(target), value)
        };
        Expr::new(ExprKind::Assign(assign.into()), span)
    }

    fn target(&mut self, target: &Expression) -> Expr {
        let span = target.span;
        match &target.kind {
            ExpressionKind::Name(text) => {
                Expr::variable(self.assigned_variable(Name { text, span }), span)
            }
            ExpressionKind::Postfix(postfix) if postfix.is_optional => {
                self.reject(Rejection::Syntax.at(
                    postfix.suffix_span,
                    "an optional access cannot be assigned to",
                ))
            }
            ExpressionKind::Postfix(postfix)
                if matches!(postfix.suffix, Suffix::Member(_) | Suffix::Index(_)) =>
            {
                self.expression(target)
            }
            _ => self.reject(Rejection::Syntax.at(
                span,
                "only a variable, a member or an element can be assigned to",
            )),
        }
    }

    fn dim(&mut self, name: Name, sizes: &[Expression], span: Span) -> Expr {
        let array = Expr::native(&intrinsics::DIM, self.expressions(sizes), span);
        Expr::assign(
            Expr::variable(self.assigned_variable(name), name.span),
            array,
            span,
        )
    }

    /// An item is written before the next is evaluated, so only those that can neither fail nor
    /// print share a call with the ones before them.
    fn print(&mut self, parts: &[PrintItem], span: Span, items: &mut Vec<Expr>) {
        let mut pending = Vec::new();
        let flush = |pending: &mut Vec<Expr>| {
            (!pending.is_empty())
                .then(|| Expr::native(&print::PRINT, std::mem::take(pending), span))
        };
        for part in parts {
            match part {
                PrintItem::Value(value) => {
                    let value = self.expression(value);
                    if !matches!(
                        value.kind,
                        ExprKind::Constant(_) | ExprKind::Variable(Var::Local(_))
                    ) {
                        items.extend(flush(&mut pending));
                    }
                    pending.push(value);
                }
                PrintItem::Comma => {
                    items.extend(flush(&mut pending));
                    items.push(Expr::native(&print::PRINT_ZONE, Vec::new(), span));
                }
                PrintItem::Semicolon => {}
            }
        }
        match parts.last() {
            Some(PrintItem::Comma | PrintItem::Semicolon) => items.extend(flush(&mut pending)),
            _ => items.push(Expr::native(&print::PRINT_LINE, pending, span)),
        }
    }

    fn conditional(
        &mut self,
        written: &[ast::Branch],
        otherwise: Option<&[Statement]>,
        span: Span,
    ) -> Expr {
        let mut branches = Vec::with_capacity(written.len());
        let mut ways = Vec::new();
        for (condition, block) in written {
            let condition = self.expression(condition);
            let (body, initialized) = self.block(None, block, condition.span);
            ways.extend(reaches_end(block).then_some(initialized));
            branches.push(Branch { condition, body });
        }
        let otherwise = otherwise.map(|block| {
            let (body, initialized) = self.block(None, block, span);
            ways.extend(reaches_end(block).then_some(initialized));
            self.join(ways);
            body
        });
        Expr::new(
            ExprKind::If(
                If {
                    branches,
                    otherwise,
                }
                .into(),
            ),
            span,
        )
    }

    fn try_catch(
        &mut self,
        body: &[Statement],
        caught: Name,
        handler: &[Statement],
        span: Span,
    ) -> Expr {
        let (lowered_body, after_body) = self.block(None, body, caught.span);
        let (lowered_handler, after_handler) = self.block(Some(caught), handler, caught.span);
        let ways = [
            reaches_end(body).then_some(after_body),
            reaches_end(handler).then_some(after_handler),
        ];
        self.join(ways.into_iter().flatten());
        let arm = Arm {
            pattern: Pattern::Bind(self.variable(caught)),
            guard: None,
            body: lowered_handler,
            span: caught.span,
        };
        let node = Try {
            body: lowered_body,
            arms: vec![arm],
            finally: None,
            arms_yield: false,
        };
        Expr::new(ExprKind::Try(node.into()), span)
    }

    /// Learns what every way through a statement initializes.
    fn join(&mut self, ways: impl IntoIterator<Item = HashSet<Var>>) {
        let common = ways.into_iter().reduce(|so_far, way| &so_far & &way);
        for variable in common.unwrap_or_default() {
            self.scope.initialized.insert(variable);
        }
    }

    fn return_statement(&mut self, value: Option<&Expression>, span: Span) -> Expr {
        if value.is_some() && self.scope.is_void {
            let error = Rejection::ReturnWithValue.at(
                span,
                "a SUB, or a function `As Void`, cannot return a value",
            );
            return self
                .reject(error.with_help("make it a FUNCTION, or declare the type of its result"));
        }
        if value.is_none() && !self.scope.is_void && !self.scope.is_session {
            let error = Rejection::ReturnWithoutValue.at(span, "this RETURN needs a value");
            return self.reject(
                error.with_help("write `return invalid`, or declare the function `As Void`"),
            );
        }
        let value = value.map(|value| self.expression(value).into());
        Expr::new(ExprKind::Return(value), span)
    }

    fn goto(&mut self, name: Name, span: Span) -> Expr {
        let Some(label) = self.scope.labels.get(&name.text.to_ascii_lowercase()) else {
            let message = format!("this function has no label `{}`", name.text);
            let mut error = Rejection::MissingLabel.at(name.span, message);
            let labels = self.scope.labels.keys().map(String::as_str);
            let known = (self.errors.len() < MAX_ERRORS).then(|| nearest(name.text, labels));
            let known = known.flatten();
            error
                .help
                .extend(known.map(|known| format!("did you mean `{known}`?")));
            return self.reject(error);
        };
        match label.inside {
            Some(body) if !body.contains(span.start) => {
                Expr::native(&intrinsics::GOTO_INTO_LOOP, Vec::new(), span)
            }
            _ => Expr::new(ExprKind::Goto(label.id), span),
        }
    }

    fn check_library(&mut self, path: Name) {
        if !unquote(path.text).eq_ignore_ascii_case(ONLY_LIBRARY) {
            let message = format!("the library {} exists only on a device", path.text);
            let warning = Diagnostic::warning(path.span, message).with_code(UNKNOWN_LIBRARY);
            self.warnings
                .push(warning.with_help("calling one of its functions will fail"));
        }
    }
}

fn reaches_end(block: &[Statement]) -> bool {
    use StatementKind::{Continue, Exit, Return, Throw};
    !block
        .last()
        .is_some_and(|last| matches!(last.kind, Return(_) | Throw(_) | Exit(_) | Continue(_)))
}
