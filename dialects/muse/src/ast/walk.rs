//! Visits the parts of the syntax tree.

use super::{
    Arm, Block, Case, Catch, Expr, ExprKind, Function, FunctionBody, Loop, LoopKind, Member,
    Pattern, PatternKind,
};

/// Where a declaration in a part of an expression belongs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Level {
    /// With the declarations around the expression.
    Same,
    /// To a block, arm, loop or function.
    Inner,
}

type Visit<'v, 's> = dyn FnMut(&'s Expr<'s>, Level) + 'v;

impl<'s> Expr<'s> {
    /// Visits the expressions directly inside this one, except for the body of a `mod`.
    pub(crate) fn for_each_child(&'s self, visit: &mut Visit<'_, 's>) {
        use ExprKind::*;
        let mut same = |child| visit(child, Level::Same);
        match &*self.kind {
            Invalid | Literal(_) | Regex(_) | Name(_) | Root | Continue(_) | Module(..)
            | Enum(..) => {}
            Format(items) | List(items) | Set(items) => items.iter().for_each(same),
            Map(entries) => {
                for (key, value) in entries {
                    same(key);
                    same(value);
                }
            }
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
            If(condition, then, otherwise) => {
                same(condition);
                same(then);
                otherwise.iter().for_each(same);
            }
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
                    Some(Catch::It(handler)) => visit(handler, Level::Inner),
                    None => {}
                }
            }
            Loop(looping) => looping.for_each_child(visit),
            Let(declaration) => {
                let operands = declaration.value.iter().chain(&declaration.otherwise);
                operands.for_each(same);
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
        visit(&arm.body, Level::Inner);
    }
}

impl<'s> Block<'s> {
    fn for_each_child(&'s self, visit: &mut Visit<'_, 's>) {
        self.expressions()
            .for_each(|item| visit(item, Level::Inner));
    }
}

impl<'s> Loop<'s> {
    fn for_each_child(&'s self, visit: &mut Visit<'_, 's>) {
        match &self.kind {
            LoopKind::Forever => {}
            LoopKind::While(test) | LoopKind::DoWhile(test) => visit(test, Level::Inner),
            LoopKind::For(case, source) => {
                visit(source, Level::Same);
                case.for_each_child(visit);
            }
        }
        self.body.for_each_child(visit);
    }
}

impl<'s> Case<'s> {
    fn for_each_child(&'s self, visit: &mut Visit<'_, 's>) {
        self.pattern.for_each_child(visit);
        if let Some(guard) = &self.guard {
            visit(guard, Level::Inner);
        }
    }
}

impl<'s> Function<'s> {
    fn for_each_child(&'s self, visit: &mut Visit<'_, 's>) {
        match &self.body {
            FunctionBody::Overloaded(arms) => for_each_in_arms(arms, visit),
            FunctionBody::Simple(parameters, body) => {
                parameters.iter().for_each(|it| it.for_each_child(visit));
                visit(body, Level::Inner);
            }
        }
    }
}

impl<'s> Pattern<'s> {
    fn for_each_child(&'s self, visit: &mut Visit<'_, 's>) {
        match &self.kind {
            PatternKind::Compare(_, operand) => visit(operand, Level::Inner),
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
