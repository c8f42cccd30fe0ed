//! The program under check, and the questions that several rules ask of its nodes.

use foldhash::HashSet;

use super::survey::Survey;
use crate::conventions::{Conventions, Role};
use crate::language::Language;
use crate::tree::{Callee, Expr, ExprKind, Function, FunctionId, Program};

pub(super) struct Subject<'a> {
    pub program: &'a Program,
    pub language: &'a Language,
    pub conventions: &'a Conventions,
    pub neighbours: &'a Neighbours,
    pub survey: Survey<'a>,
}

impl<'a> Subject<'a> {
    pub fn new(program: &'a Program, language: &'a Language, neighbours: &'a Neighbours) -> Self {
        Self {
            program,
            language,
            conventions: language.conventions,
            neighbours,
            survey: Survey::of(program),
        }
    }

    pub fn functions(&self) -> impl Iterator<Item = (FunctionId, &'a Function)> + use<'a> {
        (0..).map(FunctionId).zip(&self.program.functions)
    }

    /// Visits every expression, with the function that it is in.
    pub fn walk(&self, mut visit: impl FnMut(FunctionId, &'a Expr)) {
        for (id, function) in self.functions() {
            for root in function.roots() {
                root.walk(&mut |expr| visit(id, expr));
            }
        }
    }

    /// What a call of the library means, and its arguments.
    pub fn library_call(&self, expr: &'a Expr) -> Option<(Role, &'a [Expr])> {
        let ExprKind::Call(call) = &expr.kind else {
            return None;
        };
        let Callee::Native(native) = call.callee else {
            return None;
        };
        let mut natives = self.conventions.natives.iter();
        let (_, role) = natives.find(|(name, _)| *name == native.name)?;
        Some((*role, &call.arguments))
    }

    pub fn role(&self, expr: &'a Expr) -> Option<Role> {
        self.library_call(expr).map(|(role, _)| role)
    }

    /// The operand, if the expression throws one.
    pub fn thrown(&self, expr: &'a Expr) -> Option<&'a Expr> {
        match (&expr.kind, self.library_call(expr)) {
            (ExprKind::Throw(operand), _) => Some(operand),
            (_, Some((Role::Throws, arguments))) => arguments.first(),
            _ => None,
        }
    }

    pub fn is_throw(&self, expr: &'a Expr) -> bool {
        matches!(expr.kind, ExprKind::Rethrow) || self.thrown(expr).is_some()
    }
}

/// The functions of other scripts that may be loaded along with the one under check.
#[derive(Default)]
pub struct Neighbours {
    /// In lower case, since no warning is better than a false one.
    names: HashSet<String>,
}

impl Neighbours {
    pub fn add(&mut self, program: &Program) {
        let names = program.exports.iter().map(|(name, _)| name.to_lowercase());
        self.names.extend(names);
    }

    pub(super) fn define(&self, name: &str) -> bool {
        self.names.contains(&name.to_lowercase())
    }
}
