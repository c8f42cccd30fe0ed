//! Branches, loops, WITH and TRY.

use rethrow_core::source::Span;
use rethrow_core::tree::{
    Arm, BinaryOp, Branch, Comparison, Count, Each, Expr, ExprKind, LabelId, Loop, Pattern, Try,
    Type, Var,
};

use super::Lowerer;

use super::jump::{Fence, LoopExits};
use crate::ast::{self, Counter, Name, SectionKind, Stmt, StmtKind};

impl Lowerer<'_> {
    /// A chain of ELSE IFs becomes one node, however long it is.
    pub(super) fn conditional(&mut self, first: &Stmt) -> Expr {
        let mut branches = Vec::new();
        let mut next = Some(first);
        while let Some(StmtKind::If(condition, yes, no)) = next.map(|statement| &*statement.kind) {
            let condition = self.expression(condition);
            let body = self.body(yes);
            branches.push(Branch { condition, body });
            next = no.as_ref();
        }
        let otherwise = next.map(|last| self.body(last));
        Expr::conditional(branches, otherwise, first.span)
    }

    pub(super) fn while_loop(&mut self, condition: &ast::Expr, body: &Stmt, span: Span) -> Expr {
        let condition = self.expression(condition);
        let (label, body) = self.in_loop(None, |lowerer| lowerer.body(body));
        Expr::new(Loop::new(label, Some(condition), body), span)
    }

    pub(super) fn for_loop(&mut self, header: &Counter, body: &Stmt, span: Span) -> Expr {
        let start = self.stored_in(header.variable, &header.first);
        let counter = self.resolve(header.variable);
        let step = header.step.as_ref().map(|step| self.expression(step));
        let step = step.unwrap_or_else(|| Expr::constant(1.0, header.variable.span));
        let limit = self.expression(&header.last);

        let converts = self.needs_conversion(header.variable, counter);
        let pass = converts.then(|| self.scope.function.add_label(""));
        let labels_before = self.scope.jumps.label_count();
        let (label, body) = self.in_loop(pass, |lowerer| lowerer.body(body));
        let may_be_entered = self.scope.jumps.label_count() > labels_before;

        let reevaluates = may_be_entered || !limit.is_constant() || !step.is_constant();

        let count = Count {
            label,
            counter,
            start,
            limit,
            step,
            reevaluates,
            body,
            step_checkpoint: None,
        };
        match pass {
            Some(pass) => count_with_conversions(count, pass, span),
            None => Expr::new(count, span),
        }
    }

    pub(super) fn for_each(
        &mut self,
        name: Name,
        source: &ast::Expr,
        body: &Stmt,
        span: Span,
    ) -> Expr {
        let source = self.expression(source);
        let mut item = self.resolve(name);
        let (label, mut body) = self.in_loop(None, |lowerer| {
            lowerer.fenced_block(Fence::ForEach, body.as_statements(), body.span)
        });
        if self.needs_conversion(name, item) {
            let unconverted = self.scope.add_temporary(name.span);
            let store = store_integer(item, Expr::local(unconverted, name.span));
            body = Expr::statements(vec![store, body], span);
            item = Var::Local(unconverted);
        }
        Expr::new(Each::new(label, item, source, body), span)
    }

    fn in_loop(
        &mut self,
        body: Option<LabelId>,
        lower: impl FnOnce(&mut Self) -> Expr,
    ) -> (LabelId, Expr) {
        let label = self.scope.function.add_label("");
        self.scope.jumps.loops.push(LoopExits { label, body });
        let body = lower(self);
        self.scope.jumps.loops.pop();
        (label, body)
    }

    pub(super) fn with_block(&mut self, target: &ast::Expr, body: &[Stmt], span: Span) -> Expr {
        let value = self.expression(target);
        let holder = self.scope.add_temporary(target.span);
        self.scope.withs.push(holder);
        let body = self.fenced_block(Fence::With, body, span);
        self.scope.withs.pop();
        let header = Span::new(span.start, target.span.end);
        let hold = Expr::assign(Expr::local(holder, target.span), value, header);
        Expr::statements(vec![hold, body], span)
    }

    pub(super) fn try_block(&mut self, attempt: &ast::Try, span: Span) -> Expr {
        let mut starts = attempt.sections.iter().map(|section| section.heading.start);
        let mut up_to_next_section = |start| Span::new(start, starts.next().unwrap_or(span.end));
        let body = self.fenced_block(Fence::Try, &attempt.body, up_to_next_section(span.start));
        let (mut arms, mut finally) = (Vec::new(), None);
        for section in &attempt.sections {
            let extent = up_to_next_section(section.heading.start);
            let SectionKind::Catch(name) = section.kind else {
                finally = Some(self.fenced_block(Fence::Try, &section.body, extent));
                continue;
            };
            let pattern = name.map_or(Pattern::Any, |name| Pattern::Bind(self.declare(name)));
            self.scope.open_catches += 1;
            let body = self.fenced_block(Fence::Try, &section.body, extent);
            self.scope.open_catches -= 1;
            arms.push(Arm::new(pattern, body, section.heading));
        }
        let attempt = Try {
            finally,
            ..Try::new(body, arms)
        };
        Expr::new(attempt, span)
    }
}

fn store_integer(var: Var, value: Expr) -> Expr {
    let span = value.span;
    let value = Expr::convert(Type::Integer, value);
    Expr::assign(Expr::variable(var, span), value, span)
}

/// Spells out a FOR whose counter ends in `%` but does not convert what is stored by itself.
fn count_with_conversions(mut count: Count, pass: LabelId, span: Span) -> Expr {
    let header = Span::new(span.start, count.limit.span.end);
    let counter = || Expr::variable(count.counter, header);
    let test = |op| Expr::compare(op, counter(), count.limit.clone(), header);
    let zero = Expr::constant(0.0, header);
    let rises = Expr::compare(Comparison::GreaterOrEqual, count.step.clone(), zero, header);
    let (upward, downward) = (
        test(Comparison::LessOrEqual),
        test(Comparison::GreaterOrEqual),
    );
    let goes_on = Expr::either(rises, upward, downward, header);
    if let ExprKind::Block(body) = &mut count.body.kind {
        body.label = Some(pass);
    }
    let next = Expr::binary(BinaryOp::Add, counter(), count.step, header);
    let body = Expr::statements(vec![count.body, store_integer(count.counter, next)], span);
    let start = store_integer(count.counter, count.start);
    let passes = Expr::new(Loop::new(count.label, Some(goes_on), body), span);
    Expr::statements(vec![start, passes], span)
}
