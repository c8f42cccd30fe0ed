//! Visits the parts of the syntax tree.

use super::{
    Arm, Block, Case, Catch, Expr, ExprKind, Function, FunctionBody, LoopKind, Member, Pattern,
    PatternKind,
};

/// Where a declaration in a part of an expression belongs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    /// With the declarations around the expression.
    Same,
    /// To a block, arm, loop or function.
    Inner,
}

type Visit<'v, 's> = dyn FnMut(&'s Expr<'s>, Scope) + 'v;

impl<'s> Expr<'s> {
    /// Visits the expressions directly inside this one, except for the body of a `mod`.
    pub(crate) fn for_each_child(&'s self, visit: &mut Visit<'_, 's>) {
        use ExprKind::*;
        let mut same = |child| visit(child, Scope::Same);
        match &*self.kind {
            Invalid | Literal(_) | Regex(_) | Name(_) | Root | Continue(_) | Module(..)
            | Enum(..) => {}
            Format(items) | List(items) | Set(items) => items.iter().for_each(same),
            Map(entries) => entries
                .iter()
                .flat_map(|(key, value)| [key, value])
                .for_each(same),
            Group(inner) | Prefix(_, inner) | Field(inner, _) | OrNil(inner) | Assert(inner) => {
                same(inner)
            }
            Binary(_, left, right) | Logical(_, left, right) | Assign(left, right) => {
                same(left);
                same(right);
            }
            Compare(first, links) => {
                same(first);
                links.iter().for_each(|(_, operand)| same(operand));
            }
            Call(first, rest) | Index(first, rest) => {
                same(first);
                rest.iter().for_each(same);
            }
            New(path, fields) => {
                same(path);
                fields.iter().for_each(|(_, value)| same(value));
            }
            If(condition, then, otherwise) => [condition, then]
                .into_iter()
                .chain(otherwise)
                .for_each(same),
            Break(_, operand) | Return(operand) | Throw(operand) => operand.iter().for_each(same),
            Block(_, block) => block.for_each_child(visit),
            Match(subject, arms) => {
                same(subject);
                for_each_in_arms(arms, visit);
            }
            Try(body, catch) => {
                same(body);
                match catch {
                    Some(Catch::Arms(arms)) => for_each_in_arms(arms, visit),
                    Some(Catch::It(handler)) => visit(handler, Scope::Inner),
                    None => {}
                }
            }
            Loop(looping) => {
                match &looping.kind {
                    LoopKind::Forever => {}
                    LoopKind::While(test) | LoopKind::DoWhile(test) => visit(test, Scope::Inner),
                    LoopKind::For(case, source) => {
                        same(source);
                        case.for_each_child(visit);
                    }
                }
                looping.body.for_each_child(visit);
            }
            Let(declaration) => {
                declaration
                    .value
                    .iter()
                    .chain(&declaration.otherwise)
                    .for_each(same);
                declaration.case.for_each_child(visit);
            }
            Function(function) => function.for_each_child(visit),
            Struct(_, _, members) => {
                for member in members {
                    if let Member::Function(function) = member {
                        function.for_each_child(visit);
                    }
                }
            }
        }
    }
}

fn for_each_in_arms<'s>(arms: &'s [Arm<'s>], visit: &mut Visit<'_, 's>) {
    for arm in arms {
        arm.case.for_each_child(visit);
        visit(&arm.body, Scope::Inner);
    }
}

impl<'s> Block<'s> {
    fn for_each_child(&'s self, visit: &mut Visit<'_, 's>) {
        self.expressions()
            .for_each(|item| visit(item, Scope::Inner));
    }
}

impl<'s> Case<'s> {
    fn for_each_child(&'s self, visit: &mut Visit<'_, 's>) {
        self.pattern.for_each_child(visit);
        if let Some(guard) = &self.guard {
            visit(guard, Scope::Inner);
        }
    }
}

impl<'s> Function<'s> {
    fn for_each_child(&'s self, visit: &mut Visit<'_, 's>) {
        match &self.body {
            FunctionBody::Overloaded(arms) => for_each_in_arms(arms, visit),
            FunctionBody::Simple(parameters, body) => {
                parameters.iter().for_each(|it| it.for_each_child(visit));
                visit(body, Scope::Inner);
            }
        }
    }
}

impl<'s> Pattern<'s> {
    /// Visits each name that the pattern binds, once.
    pub(crate) fn for_each_binding(&'s self, visit: &mut dyn FnMut(&str)) {
        match &self.kind {
            PatternKind::Bind(name) => visit(name),
            PatternKind::Regex(regex) => regex.group_names().iter().for_each(|name| visit(name)),
            PatternKind::List(items) => items.iter().for_each(|it| it.for_each_binding(visit)),
            PatternKind::Map(entries) => entries
                .iter()
                .for_each(|(_, it)| it.for_each_binding(visit)),
            PatternKind::Or(alternatives) => alternatives[0].for_each_binding(visit),
            _ => {}
        }
    }

    fn for_each_child(&'s self, visit: &mut Visit<'_, 's>) {
        match &self.kind {
            PatternKind::Compare(_, operand) => visit(operand, Scope::Inner),
            PatternKind::List(parts) | PatternKind::Or(parts) => {
                parts.iter().for_each(|it| it.for_each_child(visit))
            }
            PatternKind::Map(entries) => {
                entries.iter().for_each(|(_, it)| it.for_each_child(visit))
            }
            _ => {}
        }
    }
}
