//! Variables and assignment, with the copies and cells that some dialects' variables need.

use foldhash::{HashMap, HashSet};

use super::Reader;
use super::expression::{literal, operator_helper};
use crate::source::Span;
use crate::translate::portable::{Expr, Label, Literal, Node, Op, VarId};
use crate::tree::{self, AssignOrder, Callee, ExprKind, LocalId, Typing, Var};

/// Where containers are values, a variable that is changed in place owns all that it holds: what
/// goes in or comes out is copied. Other variables can share, since nothing changes under them.
#[derive(Default)]
pub(super) struct Storage {
    copies: bool,
    owners: HashSet<Var>,
    /// Those that outlive the call.
    borrowed: HashSet<Var>,
    /// The optional chain that is being read.
    pub chain: Option<Label>,
}

impl Storage {
    pub fn of(function: &tree::Function, copies: bool) -> Self {
        let mut storage = Self {
            copies,
            ..Self::default()
        };
        if !copies {
            return storage;
        }
        let receiver = function.receiver.iter().map(|receiver| &receiver.local);
        storage.borrowed.extend(
            receiver
                .chain(&function.captures)
                .map(|&local| Var::Local(local)),
        );
        function.body.walk(&mut |expr| match &expr.kind {
            ExprKind::Closure(_, captured) => storage
                .borrowed
                .extend(captured.iter().map(|&local| Var::Local(local))),
            _ => storage.owners.extend(changed_in_place(expr).and_then(root)),
        });
        storage.owners.extend(&storage.borrowed);
        storage
    }

    pub fn owns(&self, var: Var) -> bool {
        self.owners.contains(&var)
    }

    pub fn must_copy(&self, expr: &tree::Expr) -> bool {
        root(expr).is_some_and(|var| self.owns(var))
    }

    /// Whether the expression is a part of a variable that ends with the call.
    pub fn can_move(&self, expr: &tree::Expr) -> bool {
        matches!(root(expr), Some(var @ Var::Local(_)) if !self.borrowed.contains(&var))
    }
}

fn changed_in_place(expr: &tree::Expr) -> Option<&tree::Expr> {
    match &expr.kind {
        ExprKind::Assign(assign)
            if assign.op.is_some() || !matches!(assign.target.kind, ExprKind::Variable(_)) =>
        {
            Some(&assign.target)
        }
        ExprKind::MethodCall(call) if call.by_reference => {
            let method = &call.method;
            let only_looks =
                method.function.is_none() && method.native.is_some_and(|native| !native.mutates);
            (!only_looks).then_some(&call.receiver)
        }
        ExprKind::Call(call) if matches!(call.callee, Callee::Native(native) if native.mutates) => {
            call.arguments.first()
        }
        _ => None,
    }
}

/// The variable that an expression is, or is a part of.
pub fn root(mut expr: &tree::Expr) -> Option<Var> {
    loop {
        expr = match &expr.kind {
            ExprKind::Variable(var) => return Some(*var),
            ExprKind::Index(access) => &access.object,
            ExprKind::Field(access) => &access.object,
            _ => return None,
        };
    }
}

/// The captured variables that are assigned after they are declared, in each function that sees
/// them. Any other is captured by value.
pub(super) fn cells(tree: &tree::Program) -> HashSet<(tree::FunctionId, LocalId)> {
    let mut assigned = Vec::new();
    let mut links: HashMap<_, Vec<_>> = HashMap::default();
    for (index, function) in tree.functions.iter().enumerate() {
        let id = tree::FunctionId(index as u32);
        function.body.walk(&mut |expr| {
            let changed = match &expr.kind {
                ExprKind::Closure(inner, captured) => {
                    for (&outer, &own) in captured.iter().zip(&tree.function(*inner).captures) {
                        links.entry((id, outer)).or_default().push((*inner, own));
                        links.entry((*inner, own)).or_default().push((id, outer));
                    }
                    Vec::new()
                }
                ExprKind::Each(each) => each.counter.into_iter().chain([each.item]).collect(),
                ExprKind::Assign(assign) => root(&assign.target).into_iter().collect(),
                _ => changed_in_place(expr).and_then(root).into_iter().collect(),
            };
            assigned.extend(changed.into_iter().filter_map(|var| match var {
                Var::Local(local) => Some((id, local)),
                Var::Global(_) => None,
            }));
        });
    }
    let mut cells = HashSet::default();
    while let Some(variable) = assigned.pop() {
        if let Some(linked) = links.remove(&variable) {
            cells.insert(variable);
            assigned.extend(linked);
        }
    }
    cells
}

impl Reader<'_> {
    pub(crate) fn variable_id(&mut self, var: Var) -> VarId {
        let known = match var {
            Var::Local(id) => self.scope.locals.get(&id),
            Var::Global(id) => self.globals.get(&id),
        };
        if let Some(&id) = known {
            return id;
        }
        let declared = self.declaration(var);
        let id = match declared.name.as_str() {
            "" => self.program.add_temporary("value"),
            name => self.program.add_variable(name),
        };
        let variable = self.program.variable_mut(id);
        variable.global = matches!(var, Var::Global(_));
        variable.initial = declared
            .initial
            .as_ref()
            .and_then(literal)
            .unwrap_or(Literal::Unset);
        match var {
            Var::Local(local) => self.scope.locals.insert(local, id),
            Var::Global(global) => self.globals.insert(global, id),
        };
        id
    }

    /// Whether a closure shares the variable.
    pub fn is_captured(&self, var: Var) -> bool {
        self.scope.storage.borrowed.contains(&var) && !self.is_receiver(var)
    }

    pub fn is_receiver(&self, var: Var) -> bool {
        self.function()
            .receiver
            .as_ref()
            .is_some_and(|receiver| Var::Local(receiver.local) == var)
    }

    /// Whether a closure shares the variable, and something changes it.
    pub fn is_cell(&self, var: Var) -> bool {
        matches!(var, Var::Local(local) if self.cells.contains(&(self.scope.id, local)))
    }

    pub fn read_variable(&mut self, var: Var, span: Span) -> Expr {
        let value = Expr::variable(self.variable_id(var), span);
        let declared = self.declaration(var);
        match var {
            _ if self.is_cell(var) => {
                Expr::op(Op::Entry, vec![value, Expr::text("value", span)], span)
            }
            Var::Global(_) if declared.initial.is_none() => self.call(
                "defined",
                vec![value, Expr::text(declared.name.as_str(), span)],
                span,
            ),
            _ => value,
        }
    }

    fn stored(&mut self, var: Var, value: Expr) -> Expr {
        let value = if self.scope.storage.owns(var) {
            self.copy(value)
        } else {
            value
        };
        match self.declaration(var).typing {
            Typing::Converted(ty) => self.convert(ty, value),
            _ => value,
        }
    }

    /// Assigns to a variable, converting as it is declared to.
    pub fn store(&mut self, var: Var, value: Expr, span: Span) -> Expr {
        let id = self.variable_id(var);
        let value = self.stored(var, value);
        if self.is_cell(var) {
            Expr::op(
                Op::SetEntry,
                vec![value, Expr::variable(id, span), Expr::text("value", span)],
                span,
            )
        } else {
            Expr::assign(id, value, span)
        }
    }

    /// Like [`Reader::store`], but earlier closures keep the variable that they had.
    pub(crate) fn store_afresh(&mut self, var: Var, value: Expr, span: Span) -> Expr {
        let id = self.variable_id(var);
        let mut value = self.stored(var, value);
        if self.is_cell(var) {
            value = Expr::new(Node::Map, vec![Expr::text("value", span), value], span);
        }
        Expr::assign(id, value, span)
    }

    pub(super) fn declare(&mut self, local: LocalId, value: &tree::Expr, span: Span) -> Expr {
        let mut value = self.expr(value);
        self.name_function(
            &mut value,
            &Expr::text(self.function().local(local).name.as_str(), span),
        );
        self.store_afresh(Var::Local(local), value, span)
    }

    /// A value that shares no container with any other, where containers are values.
    pub fn copy(&mut self, mut value: Expr) -> Expr {
        let is_copy =
            matches!(value.node, Node::Call(id) if self.program.function(id).name == "copied");
        match value.node {
            _ if !self.scope.storage.copies || is_copy => value,
            Node::Literal(_) | Node::Function(_) | Node::Op(Op::Concat) => value,
            Node::List | Node::Map => {
                value.parts = value
                    .parts
                    .into_iter()
                    .map(|part| self.copy(part))
                    .collect();
                value
            }
            _ => {
                let span = value.span;
                self.call("copied", vec![value], span)
            }
        }
    }

    pub(super) fn assign(&mut self, assign: &tree::Assign, span: Span) -> Expr {
        if let Some(var) = root(&assign.target)
            && self.declaration(var).constant
        {
            let value = self.expr(&assign.value);
            let name = Expr::text(self.declaration(var).name.as_str(), span);
            return Expr::sequence(vec![value], self.call("read_only", vec![name], span), span);
        }
        let mut value = self.expr(&assign.value);
        let mut steps = Vec::new();
        let (helper, object, keys) = match &assign.target.kind {
            ExprKind::Variable(var) => return self.assign_variable(*var, assign, value, span),
            ExprKind::Index(access) if !access.optional => {
                ("index", &access.object, vec![self.expr(&access.key)])
            }
            ExprKind::Field(access) if !access.optional => (
                "field",
                &access.object,
                vec![self.constant(&access.key, span)],
            ),
            ExprKind::Element(array, subscripts) => ("element", &**array, self.exprs(subscripts)),
            _ => {
                return Expr::refusal(
                    "this assignment has no translation",
                    "test for nil first, with an `if`",
                    span,
                );
            }
        };
        if let Some(key) = keys.first() {
            self.name_function(&mut value, key);
        }
        let mut value = self.copy(value);
        if assign.order == AssignOrder::ValueObjectKey {
            value = self.hold("value", value, &mut steps);
        }
        let object = self.borrowed(object);
        let mut place = vec![self.hold("target", object, &mut steps)];
        if assign.order == AssignOrder::ObjectValueKey {
            value = self.hold("value", value, &mut steps);
        }
        place.extend(
            keys.into_iter()
                .map(|key| self.hold("key", key, &mut steps)),
        );
        if let Some(op) = assign.op {
            let old = self.call(helper, place.clone(), span);
            value = self.update(op, old, value, span);
        }
        let value = self.hold("value", value, &mut steps);
        place.insert(0, value.clone());
        steps.push(self.call(&format!("set_{helper}"), place, span));
        Expr::sequence(
            steps,
            if assign.yields {
                value
            } else {
                Expr::nil(span)
            },
            span,
        )
    }

    fn assign_variable(
        &mut self,
        var: Var,
        assign: &tree::Assign,
        mut value: Expr,
        span: Span,
    ) -> Expr {
        if self.is_receiver(var) && self.source.copies {
            let way_round = "return the new value, and assign it in the caller";
            return Expr::refusal(
                "assigning to the receiver itself has no translation",
                way_round,
                span,
            );
        }
        let mut steps = Vec::new();
        self.name_function(
            &mut value,
            &Expr::text(self.declaration(var).name.as_str(), span),
        );
        if let Some(op) = assign.op {
            if assign.order == AssignOrder::ValueObjectKey {
                value = self.hold("value", value, &mut steps);
            }
            let old = self.read_variable(var, span);
            let operand = self.copy(value);
            value = self.update(op, old, operand, span);
        }
        // An update leaves the variable owning what it did.
        let owned = assign.op.is_some() && self.scope.storage.owners.remove(&var);
        steps.push(self.store(var, value, span));
        if owned {
            self.scope.storage.owners.insert(var);
        }
        if assign.yields {
            steps.push(self.read_variable(var, span));
        }
        Expr::block(steps, span)
    }

    /// The new value for `old op= operand`, by the prelude's `update_` helper if it has one.
    fn update(&mut self, op: tree::BinaryOp, old: Expr, operand: Expr, span: Span) -> Expr {
        let own = format!("update_{}", operator_helper(op));
        if self.program.has_helper(&own, 2) {
            self.call(&own, vec![old, operand], span)
        } else {
            self.binary(op, vec![old, operand], span)
        }
    }
}
