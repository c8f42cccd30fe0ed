//! Sends each statement to its lowering, and lowers those that are calls of the library.

use foldhash::HashSet;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::stack;
use rethrow_core::tree::{Expr, Var};
use rethrow_core::value::Value;

use super::{Lowerer, UNKNOWN_LIBRARY, literal};
use crate::ast::{self, ExprKind as Syntax, Name, PrintItem, Stmt, StmtKind, Suffix};
use crate::exceptions::Rejection;
use crate::library::{console, intrinsics};

const ONLY_LIBRARY: &str = "v30/bslCore.brs";

impl Lowerer<'_> {
    pub(super) fn statements(&mut self, block: &[Stmt]) -> Vec<Expr> {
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
        block: &[Stmt],
        owner: Span,
    ) -> (Expr, HashSet<Var>) {
        let mark = self.scope.initialized.mark();
        if let Some(name) = binds {
            self.assigned_variable(name);
        }
        let span = match (block.first(), block.last()) {
            (Some(first), Some(last)) => first.span.to(last.span),
            _ => Span::point(owner.end),
        };
        let body = Expr::statements(self.statements(block), span);
        (body, self.scope.initialized.rewind(mark))
    }

    pub(super) fn statement(&mut self, statement: &Stmt, items: &mut Vec<Expr>) {
        use StmtKind as Kind;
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
                for (name, sizes) in arrays {
                    items.push(self.dim(*name, sizes, span));
                }
                return;
            }
            Kind::If(branches, otherwise) => self.conditional(branches, otherwise.as_deref(), span),
            Kind::While(condition, body) => self.while_loop(condition, body, span),
            Kind::For(counter, body, next) => {
                self.check_next(counter.variable, *next);
                self.for_loop(counter, body, span, items)
            }
            Kind::ForEach(item, source, body, next) => {
                self.check_next(*item, *next);
                self.for_each(*item, source, body, span)
            }
            Kind::Exit(kind) => self.break_loop(*kind, span),
            Kind::Continue(kind) => self.continue_loop(*kind, span),
            Kind::Try(body, caught, handler) => self.try_block(body, *caught, handler, span),
            Kind::Throw(value) => Expr::throw(self.expression(value), span),
            Kind::Return(value) => self.return_statement(value.as_ref(), span),
            Kind::Goto(label) => self.goto(*label, span),
            Kind::Label(name) => self.label(*name, span),
            Kind::End => Expr::native(&intrinsics::END, Vec::new(), span),
            Kind::Stop => Expr::native(&intrinsics::STOP, Vec::new(), span),
            Kind::Library(path) => return self.check_library(*path),
            Kind::Function(name, _) => self.nested_function(*name),
            Kind::Broken => return,
        };
        items.push(lowered);
    }

    fn nested_function(&mut self, name: Name) -> Expr {
        let message = "a named function can only stand at the top level";
        let help = "close the block before it, or store a function without a name in a variable";
        let error = Rejection::NestedFunction.at(name.span, message);
        self.errors.reject(error.with_help(help))
    }

    fn call_statement(&mut self, call: &ast::Expr) -> Expr {
        match &call.kind {
            Syntax::Postfix(postfix) if matches!(postfix.suffix, Suffix::Call(_)) => {
                self.expression(call)
            }
            _ => {
                let message = "expected an assignment or a call, found a value on its own";
                let error = Rejection::Syntax
                    .at(call.span, message)
                    .with_help("a call needs parentheses, even with no arguments");
                self.errors.reject(error)
            }
        }
    }

    /// An item is written before the next is evaluated, so only those that can neither fail nor
    /// print share a call with the ones before them.
    fn print(&mut self, parts: &[PrintItem], span: Span, items: &mut Vec<Expr>) {
        let mut pending = Vec::new();
        let flush = |pending: &mut Vec<Expr>| {
            (!pending.is_empty())
                .then(|| Expr::native(&console::PRINT, std::mem::take(pending), span))
        };
        for part in parts {
            match part {
                PrintItem::Value(value) => {
                    let value = self.expression(value);
                    if !value.is_constant() && value.as_local().is_none() {
                        items.extend(flush(&mut pending));
                    }
                    pending.push(value);
                }
                PrintItem::Comma => {
                    items.extend(flush(&mut pending));
                    items.push(Expr::native(&console::PRINT_ZONE, Vec::new(), span));
                }
                PrintItem::Semicolon => {}
            }
        }
        match parts.last() {
            Some(PrintItem::Comma | PrintItem::Semicolon) => items.extend(flush(&mut pending)),
            _ => items.push(Expr::native(&console::PRINT_LINE, pending, span)),
        }
    }

    fn check_library(&mut self, path: Name) {
        if !literal::unquote(path.text).eq_ignore_ascii_case(ONLY_LIBRARY) {
            let message = format!("the library {} exists only on a device", path.text);
            let warning = Diagnostic::warning(path.span, message).with_code(UNKNOWN_LIBRARY);
            self.warnings
                .push(warning.with_help("calling one of its functions will fail"));
        }
    }
}
