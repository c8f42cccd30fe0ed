//! Follows control through one function.

use std::rc::Rc;

use super::infer::{Frame, Inference};
use super::scalars;
use super::state::{Flow, merge};
use crate::source::Span;
use crate::stack;
use crate::translate::portable::{Expr, Kinds, Label, Node, Obstacle, Op, Traits, Type};

impl Inference<'_> {
    /// The type of the expression. If it cannot finish, control is nowhere afterwards.
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Type {
        if self.frame.flow.is_none() {
            return Type::NEVER;
        }
        let ty = stack::grow(|| self.evaluate_node(expr));
        if ty.is_never() || self.frame.flow.is_none() {
            self.frame.flow = None;
            return Type::NEVER;
        }
        self.record(expr, &ty, false);
        ty
    }

    fn evaluate_node(&mut self, expr: &Expr) -> Type {
        let nil = Type::from(Kinds::NIL);
        match (&expr.node, expr.parts.as_slice()) {
            (Node::Literal(literal), _) => Type::of(literal),
            (Node::Variable(id), _) => self.read(*id),
            (Node::Function(id), _) => Type::originating(Kinds::FUNCTION, id.0),
            (Node::And | Node::Or | Node::Is(_) | Node::Op(Op::Not), _) => {
                let (yes, no) = self.test(expr);
                let known = known_outcome(&yes, &no);
                self.frame.flow = yes;
                merge(&mut self.frame.flow, &no);
                Type::truth(known)
            }
            (Node::Op(Op::Proved), [condition]) => Type::truth(Some(self.proves(condition))),
            (Node::Block, items) => items.iter().fold(nil, |_, item| self.evaluate(item)),
            (Node::If, [condition, then, otherwise]) => {
                let (yes, no) = self.condition(condition);
                self.frame.flow = yes;
                let first = self.evaluate(then);
                let after = std::mem::replace(&mut self.frame.flow, no);
                let second = self.evaluate(otherwise);
                merge(&mut self.frame.flow, &after);
                first.union(&second)
            }
            (Node::While(label), [condition, body]) => self.repeat(expr, *label, body, |this| {
                let (yes, no) = this.test(condition);
                this.frame.flow = yes;
                no
            }),
            (Node::Count(label, step), [variable, first, last, body]) => {
                let first = self.evaluate(first);
                let last = self.evaluate(last);
                let lowest = if *step > 0 { first } else { last };
                let zero = Traits::ZERO.when(lowest.may_have(Traits::NEGATIVE));
                let counter = Type::with_traits(Kinds::INT, lowest.traits | zero);
                self.repeat(expr, *label, body, |this| this.pass(variable, &counter))
            }
            (Node::Each { label, .. }, [variable, list, body]) => {
                let list = self.evaluate(list);
                self.repeat(expr, *label, body, |this| {
                    let item = this.heap.items(&list).union(&list.only(Kinds::REFUSED));
                    this.pass(variable, &item)
                })
            }
            (Node::Labeled(label), [body]) => {
                self.evaluate(body);
                let left = self.frame.breaks.remove(label).flatten();
                merge(&mut self.frame.flow, &left);
                nil
            }
            (Node::Break(label), _) => {
                merge(
                    self.frame.breaks.entry(*label).or_default(),
                    &self.frame.flow,
                );
                Type::NEVER
            }
            (Node::Continue(label), _) => {
                merge(
                    self.frame.continues.entry(*label).or_default(),
                    &self.frame.flow,
                );
                Type::NEVER
            }
            (Node::Try, [body, variable, handler]) => self.attempt(body, variable, handler),
            (_, parts) => {
                let operands: Vec<Type> = parts.iter().map(|part| self.evaluate(part)).collect();
                match self.frame.flow {
                    Some(_) => self.apply_at(expr, &operands),
                    None => Type::NEVER,
                }
            }
        }
    }

    /// Applies a node to its operands, noting where in the script that is.
    fn apply_at(&mut self, expr: &Expr, operands: &[Type]) -> Type {
        if self.frame.call.is_some() {
            return self.apply(expr, operands);
        }
        self.root = (expr.id, expr.span);
        if !self.surveys {
            return self.apply(expr, operands);
        }
        let earlier = self.findings.refusals.len();
        let ty = self.apply(expr, operands);
        let calls_script = match expr.node {
            Node::Call(id) => self.program.function(id).span != Span::default(),
            _ => false,
        };
        if ty.is_never() && self.findings.refusals.len() > earlier && !calls_script {
            return Kinds::REFUSED.into();
        }
        self.findings.refusals.truncate(earlier);
        let is_tainted = operands
            .iter()
            .any(|operand| operand.may_be(Kinds::REFUSED));
        let computes = matches!(
            expr.node,
            Node::Op(_) | Node::Call(_) | Node::CallValue | Node::As(_)
        );
        if ty.is_never() && is_tainted && computes {
            return Kinds::REFUSED.into();
        }
        ty
    }

    fn apply(&mut self, expr: &Expr, operands: &[Type]) -> Type {
        match &expr.node {
            Node::Assign(id) => {
                self.write(*id, &operands[0]);
                Kinds::NIL.into()
            }
            Node::Return => {
                self.leave(&operands[0]);
                Type::NEVER
            }
            Node::Throw => {
                self.may_throw(&operands[0]);
                Type::NEVER
            }
            Node::Op(_) | Node::Call(_) if operands.iter().any(|ty| ty.kinds == Kinds::REFUSED) => {
                Type::NEVER
            }
            Node::List => self.heap.list_literal((self.root.0, expr.id), operands),
            Node::Map => self.heap.map_literal((self.root.0, expr.id), operands),
            Node::As(flavour) => operands[0].flavoured(*flavour),
            Node::Call(id) => self.call(expr, *id, operands),
            Node::CallValue => {
                // Each callee starts from here, and none of them is sure to be the one that runs.
                let before = self.frame.flow.clone();
                let mut result = Type::NEVER;
                for id in operands[0].functions() {
                    result.join(&self.call(expr, id, &operands[1..]));
                    self.frame.flow.clone_from(&before);
                }
                result
            }
            Node::Foreign(_, kinds) => (*kinds).into(),
            Node::Op(op) => self.operate(expr, *op, operands),
            Node::Refuse(obstacle) => self.refuse(obstacle),
            Node::Unkept(flag) => {
                self.unkept = Some(Rc::clone(flag));
                Kinds::UNKEPT.into()
            }
            Node::Need(flag) => {
                self.findings.needs.insert(Rc::clone(flag));
                Kinds::NIL.into()
            }
            Node::Caveat(obstacle) => {
                self.findings
                    .caveats
                    .push((self.root.1, Rc::clone(obstacle)));
                Kinds::NIL.into()
            }
            node => unreachable!("{node:?} has the parts that it documents"),
        }
    }

    fn operate(&mut self, expr: &Expr, op: Op, operands: &[Type]) -> Type {
        if op == Op::Arity {
            let counts = operands[0]
                .functions()
                .map(|id| self.program.function(id).parameters.len());
            return counts.map(|count| Type::int(count as i64)).collect();
        }
        let Some(ty) = self.heap.apply((self.root.0, expr.id), op, operands) else {
            return scalars::apply(op, operands, self.frame.decides);
        };
        match self.unkept.clone().filter(|_| ty.may_be(Kinds::UNKEPT)) {
            Some(flag) => {
                self.findings.needs.insert(flag);
                if self.surveys {
                    Kinds::REFUSED.into()
                } else {
                    Type::NEVER
                }
            }
            None => ty,
        }
    }

    fn refuse(&mut self, obstacle: &Rc<Obstacle>) -> Type {
        self.findings
            .refusals
            .push((self.root.1, Rc::clone(obstacle)));
        Type::NEVER
    }

    /// Whether a condition, which is not evaluated, could neither be false nor throw.
    fn proves(&mut self, condition: &Expr) -> bool {
        let trial = Frame {
            flow: self.frame.flow.clone(),
            call: self.frame.call,
            decides: true,
            ..Frame::default()
        };
        let outer = std::mem::replace(&mut self.frame, trial);
        let (_, no) = self.test(condition);
        let trial = std::mem::replace(&mut self.frame, outer);
        no.is_none() && trial.thrown.is_never()
    }

    /// The condition of an `If`. A helper's are settled whenever they can be.
    fn condition(&mut self, expr: &Expr) -> (Flow, Flow) {
        let decides = self.frame.decides;
        self.frame.decides |= self.frame.call.is_some();
        let outcomes = self.test(expr);
        self.frame.decides = decides;
        outcomes
    }

    /// Where control is if a condition holds, and where if it does not.
    fn test(&mut self, expr: &Expr) -> (Flow, Flow) {
        let (yes, no) = match (&expr.node, expr.parts.as_slice()) {
            (Node::Op(Op::Not), [operand]) => {
                let (yes, no) = self.test(operand);
                (no, yes)
            }
            (Node::And, [left, right]) => {
                let (yes, mut no) = self.test(left);
                self.frame.flow = yes;
                let (yes, also_no) = self.test(right);
                merge(&mut no, &also_no);
                (yes, no)
            }
            (Node::Or, [left, right]) => {
                let (mut yes, no) = self.test(left);
                self.frame.flow = no;
                let (also_yes, no) = self.test(right);
                merge(&mut yes, &also_yes);
                (yes, no)
            }
            (Node::Is(kinds), [subject]) => {
                let ty = self.evaluate(subject);
                (
                    self.narrowed(subject, ty.only(*kinds | Kinds::REFUSED)),
                    self.narrowed(subject, ty.without(*kinds)),
                )
            }
            _ => {
                let known = self.evaluate(expr).known_truth();
                let flow = self.frame.flow.take();
                return (
                    flow.clone().filter(|_| known != Some(false)),
                    flow.filter(|_| known != Some(true)),
                );
            }
        };
        if yes.is_some() || no.is_some() {
            self.record(expr, &Type::truth(known_outcome(&yes, &no)), false);
        }
        (yes, no)
    }

    /// The present state, given that the subject is of this type.
    fn narrowed(&self, subject: &Expr, ty: Type) -> Flow {
        if ty.is_never() {
            return None;
        }
        let mut state = self.frame.flow.clone()?;
        if let Some(id) = subject.as_variable()
            && !self.program.variable(id).global
            && let local = state.local(id)
            && (local.ty.kinds != ty.kinds || local.fresh)
        {
            state.set(id, ty);
        }
        Some(state)
    }

    /// Starts a pass of a loop with this item, and gives the state in which the loop ends instead.
    fn pass(&mut self, variable: &Expr, item: &Type) -> Flow {
        let ended = self.frame.flow.clone();
        self.bind(variable, item);
        ended
    }

    fn bind(&mut self, variable: &Expr, ty: &Type) {
        match variable.as_variable() {
            Some(id) if !ty.is_never() && self.frame.flow.is_some() => {
                self.write(id, ty);
                self.record(variable, ty, false);
            }
            _ => self.frame.flow = None,
        }
    }

    fn repeat(
        &mut self,
        expr: &Expr,
        label: Label,
        body: &Expr,
        start: impl Fn(&mut Self) -> Flow,
    ) -> Type {
        let Some(entry) = self.frame.flow.clone() else {
            return Type::NEVER;
        };
        // Starting from the last answer keeps nested loops from costing a power of their depth.
        let remembers = self.frame.call.is_none();
        let mut first = entry.clone();
        for (id, local) in self.loop_growth.remove(&expr.id).unwrap_or_default() {
            first.widen(id, &local);
        }
        let mut head = Some(first);
        let mut ended = None;
        loop {
            self.frame.flow.clone_from(&head);
            merge(&mut ended, &start(self));
            self.evaluate(body);
            let continued = self.frame.continues.remove(&label).flatten();
            if !(merge(&mut head, &self.frame.flow) | merge(&mut head, &continued)) {
                break;
            }
        }
        if remembers && let Some(head) = head {
            self.loop_growth.insert(expr.id, head.growth_since(&entry));
        }
        merge(&mut ended, &self.frame.breaks.remove(&label).flatten());
        self.frame.flow = ended;
        Kinds::NIL.into()
    }

    fn attempt(&mut self, body: &Expr, variable: &Expr, handler: &Expr) -> Type {
        let outer = (
            std::mem::take(&mut self.frame.thrown),
            self.frame.threw.take(),
        );
        let finished = self.evaluate(body);
        let caught = std::mem::replace(&mut self.frame.thrown, outer.0);
        let threw = std::mem::replace(&mut self.frame.threw, outer.1);
        let after = std::mem::replace(&mut self.frame.flow, threw);
        self.bind(variable, &caught.widened());
        let handled = self.evaluate(handler);
        merge(&mut self.frame.flow, &after);
        finished.union(&handled)
    }
}

fn known_outcome(yes: &Flow, no: &Flow) -> Option<bool> {
    (yes.is_some() != no.is_some()).then_some(yes.is_some())
}
