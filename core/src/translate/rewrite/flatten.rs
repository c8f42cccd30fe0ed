//! Takes statements out of expressions.
//!
//! Afterwards every body, branch and handler is a `Block` of statements with no `Block` among them,
//! a function gives its result by `Return`, and each variable is assigned before it is read. A
//! statement is a node that is no operand, or a call, or an operation that changes a container.

use crate::source::Span;
use crate::translate::Job;
use crate::translate::analysis::{Effects, Summaries};
use crate::translate::portable::{Action, Expr, Node, Program, VarId};

/// A larger conditional reads better as a statement.
const MAX_CONDITIONAL: usize = 24;

/// What a target's expressions are like.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expressions {
    /// An `If` can be an operand. Its branches are then operands too.
    pub conditionals: bool,
    /// The first operand of an operation may be evaluated after the others, as a receiver is.
    pub receiver_last: bool,
    /// Only a variable can be called as a value.
    pub calls_only_variables: bool,
}

/// Where the value of an expression goes.
#[derive(Clone, Copy, PartialEq)]
enum Destination {
    Nowhere,
    Caller,
    Variable(VarId),
}

pub fn flatten(job: &mut Job, expressions: Expressions) {
    assign_initial_values(&mut job.program);
    let summaries = Summaries::new(&job.program);
    job.program.rewrite_bodies(|program, _, body| {
        let mut flattener = Flattener {
            program,
            summaries: &summaries,
            expressions,
        };
        *body = flattener.block(body.take(), Destination::Nowhere);
        drop_final_return(body);
    });
    job.infer();
}

fn assign_initial_values(program: &mut Program) {
    let mut globals = program.globals();
    program.rewrite_bodies(|program, function, body| {
        let mut own = program.locals_in(body);
        if function == Program::MAIN {
            own.append(&mut globals);
        }
        own.retain(|&id| program.variable(id).initial_is_read);
        let assign = |id| {
            let initial = Expr::literal(program.variable(id).initial.clone(), Span::default());
            Expr::assign(id, initial, Span::default())
        };
        let span = body.span;
        *body = Expr::block(
            own.into_iter().map(assign).chain([body.take()]).collect(),
            span,
        );
    });
}

/// Falling off the end returns nil too.
fn drop_final_return(block: &mut Expr) {
    block
        .parts
        .pop_if(|last| last.node == Node::Return && last.parts[0].is_nothing());
    if let Some(last) = block
        .parts
        .last_mut()
        .filter(|last| matches!(last.node, Node::If | Node::Try))
    {
        last.blocks_mut().for_each(drop_final_return);
    }
}

struct Flattener<'a> {
    program: &'a mut Program,
    summaries: &'a Summaries,
    expressions: Expressions,
}

impl Flattener<'_> {
    fn block(&mut self, expr: Expr, destination: Destination) -> Expr {
        let span = expr.span;
        let mut statements = Vec::new();
        self.statement(expr, destination, &mut statements);
        drop_unreached(&mut statements);
        Expr::block(statements, span)
    }

    fn statement(&mut self, mut expr: Expr, destination: Destination, out: &mut Vec<Expr>) {
        let span = expr.span;
        match expr.node {
            Node::Block => {
                if let Some(last) = expr.parts.pop() {
                    for item in expr.parts {
                        self.statement(item, Destination::Nowhere, out);
                    }
                    return self.statement(last, destination, out);
                }
            }
            Node::If
                if destination != Destination::Nowhere
                    && !expr.is_larger_than(MAX_CONDITIONAL)
                    && self.is_plain(&expr) =>
            {
                return deliver(expr, destination, span, out);
            }
            Node::If => {
                let [condition, then, otherwise] = expr.take_parts();
                expr.parts = vec![
                    self.operand(condition, out),
                    self.block(then, destination),
                    self.block(otherwise, destination),
                ];
                return out.push(expr);
            }
            Node::Try => {
                let [body, variable, handler] = expr.take_parts();
                expr.parts = vec![
                    self.block(body, destination),
                    variable,
                    self.block(handler, destination),
                ];
                return out.push(expr);
            }
            Node::Return => return self.send(expr, Destination::Caller, out),
            Node::Assign(id) => self.send(expr, Destination::Variable(id), out),
            Node::While(_) => out.push(self.repeat(expr)),
            Node::Count(..) | Node::Each { .. } | Node::Labeled(_) => {
                let body = expr.parts.pop().expect("it has a body");
                let bounds = expr.parts.split_off(expr.parts.len().min(1));
                expr.parts.extend(self.operands(bounds, None, out));
                expr.parts.push(self.block(body, Destination::Nowhere));
                out.push(expr);
            }
            _ if !expr.node.is_operand() => {
                let statement = self.with_operands(expr, out);
                out.push(statement);
            }
            _ if destination == Destination::Nowhere => return self.discard(expr, out),
            _ => {
                let value = self.operand(expr, out);
                return deliver(value, destination, span, out);
            }
        }
        if destination != Destination::Nowhere {
            deliver(Expr::nil(span), destination, span, out);
        }
    }

    /// An `Assign` or a `Return`.
    fn send(&mut self, mut statement: Expr, destination: Destination, out: &mut Vec<Expr>) {
        let [mut value] = statement.take_parts();
        if value.node.is_operand() {
            value.span = statement.span;
        }
        self.statement(value, destination, out);
    }

    fn repeat(&mut self, mut expr: Expr) -> Expr {
        let [condition, body] = expr.take_parts();
        let span = condition.span;
        let mut steps = Vec::new();
        let mut condition = self.operand(condition, &mut steps);
        let mut body = self.block(body, Destination::Nowhere);
        if let Some(label) = expr.node.loop_label().filter(|_| !steps.is_empty()) {
            let leave = Expr::block(vec![Expr::leaf(Node::Break(label), span)], span);
            steps.push(Expr::when(condition.opposite(), leave, span));
            body.parts.splice(..0, steps);
            condition = Expr::bool(true, span);
        }
        expr.parts = vec![condition, body];
        expr
    }

    fn discard(&mut self, mut expr: Expr, out: &mut Vec<Expr>) {
        let span = expr.span;
        match expr.node {
            Node::Call(_) | Node::CallValue => {}
            Node::Op(op) if matches!(op.action(), Action::Changes(_)) => {}
            Node::And | Node::Or => {
                let [left, right] = expr.take_parts();
                let goes_on = if expr.node == Node::And {
                    left
                } else {
                    left.opposite()
                };
                return self.statement(Expr::when(goes_on, right, span), Destination::Nowhere, out);
            }
            _ => {
                for part in expr.parts {
                    self.statement(part, Destination::Nowhere, out);
                }
                return;
            }
        }
        let statement = self.with_operands(expr, out);
        out.push(statement);
    }

    /// Whether it is an operand as it stands.
    fn is_plain(&self, expr: &Expr) -> bool {
        let is_allowed =
            expr.node.is_operand() || expr.node == Node::If && self.expressions.conditionals;
        is_allowed
            && self.early_operand(expr).is_none()
            && expr.parts.iter().all(|part| self.is_plain(part))
    }

    /// Which operand, if any, has to be put in a variable first.
    fn early_operand(&self, expr: &Expr) -> Option<usize> {
        let first = match expr.node {
            Node::CallValue if self.expressions.calls_only_variables => {
                return expr.parts[0]
                    .as_variable()
                    .is_none_or(|id| self.program.variable(id).global)
                    .then_some(0);
            }
            Node::Op(op) if self.expressions.receiver_last && op.has_receiver() => {
                op.container().unwrap_or(0)
            }
            Node::Foreign(..) if self.expressions.receiver_last => 0,
            _ => return None,
        };
        let (receiver, rest) = expr.parts.get(first..)?.split_first()?;
        let later = self.summaries.of_all(rest);
        let own = self.summaries.of(receiver);
        let is_safe = if receiver.root().is_some() {
            !later.disturbs(&own)
        } else {
            own.commutes_with(&later)
        };
        (!is_safe).then_some(first)
    }

    fn operand(&mut self, mut expr: Expr, out: &mut Vec<Expr>) -> Expr {
        let span = expr.span;
        match expr.node {
            Node::If if self.is_plain(&expr) => expr,
            Node::Block => {
                let last = expr.parts.pop().unwrap_or_else(|| Expr::nil(span));
                self.statement(expr, Destination::Nowhere, out);
                self.operand(last, out)
            }
            Node::And | Node::Or => {
                let [left, right] = expr.take_parts();
                let left = self.operand(left, out);
                let mut steps = Vec::new();
                let right = self.operand(right, &mut steps);
                if steps.is_empty() {
                    expr.parts = vec![left, right];
                    return expr;
                }
                let id = self.program.add_temporary("holds");
                let holds = Expr::variable(id, span).typed(expr.ty);
                out.push(Expr::assign(id, left, span));
                steps.push(Expr::assign(id, right, span));
                drop_unreached(&mut steps);
                let goes_on = if expr.node == Node::And {
                    holds.clone()
                } else {
                    holds.clone().negated()
                };
                out.push(Expr::when(goes_on, Expr::block(steps, span), span));
                holds
            }
            _ if expr.node.is_operand() => self.with_operands(expr, out),
            Node::If | Node::Try => {
                let id = self.program.add_temporary("value");
                let ty = expr.ty.clone();
                self.statement(expr, Destination::Variable(id), out);
                Expr::variable(id, span).typed(ty)
            }
            _ => {
                self.statement(expr, Destination::Nowhere, out);
                Expr::nil(span)
            }
        }
    }

    fn with_operands(&mut self, mut expr: Expr, out: &mut Vec<Expr>) -> Expr {
        let early = self.early_operand(&expr);
        expr.parts = self.operands(std::mem::take(&mut expr.parts), early, out);
        expr
    }

    /// An operand is put in a variable if what a later one does first could be seen to overtake it.
    fn operands(
        &mut self,
        parts: Vec<Expr>,
        early: Option<usize>,
        out: &mut Vec<Expr>,
    ) -> Vec<Expr> {
        let flatten = |part| {
            let mut steps = Vec::new();
            (self.operand(part, &mut steps), steps)
        };
        let mut flat: Vec<(Expr, Vec<Expr>)> = parts.into_iter().map(flatten).collect();
        let mut later: Option<Effects> = None;
        for (index, (value, steps)) in flat.iter_mut().enumerate().rev() {
            let is_overtaken = later
                .as_ref()
                .is_some_and(|later| !later.commutes_with(&self.summaries.of(value)));
            if is_overtaken || early == Some(index) {
                *value = self.program.hold("value", value.take(), steps);
            }
            if !steps.is_empty() {
                later
                    .get_or_insert_default()
                    .add(&self.summaries.of_all(steps));
            }
        }
        let finish = |(value, steps)| {
            out.extend(steps);
            value
        };
        flat.into_iter().map(finish).collect()
    }
}

/// Ends a block where control leaves it.
pub(super) fn drop_unreached(statements: &mut Vec<Expr>) {
    if let Some(last) = statements.iter().position(Expr::diverts) {
        statements.truncate(last + 1);
    }
}

fn deliver(value: Expr, destination: Destination, span: Span, out: &mut Vec<Expr>) {
    out.push(match destination {
        Destination::Nowhere => value,
        Destination::Caller => Expr::new(Node::Return, vec![value], span),
        Destination::Variable(id) if value.as_variable() == Some(id) => return,
        Destination::Variable(id) => Expr::assign(id, value, span),
    });
}
