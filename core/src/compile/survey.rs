//! What must be known of a program and of each function before any of it is compiled.

use crate::stack;
use crate::tree::{
    Callee, Export, Expr, ExprKind, Function, LocalId, Pattern, Program, Reach, Try, Var,
};

/// How many nodes are looked at to prove that a variable is left alone, before giving up.
const PATIENCE: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct GlobalUse {
    /// Nothing but the top level can reach it, so it can live in a register.
    pub is_confined: bool,
    pub is_read: bool,
}

pub(super) fn global_uses(program: &Program) -> Vec<GlobalUse> {
    let is_private = program
        .globals
        .iter()
        .map(|global| global.reach == Reach::Private);
    let mut uses: Vec<_> = is_private
        .map(|private| GlobalUse {
            is_confined: private,
            is_read: !private,
        })
        .collect();
    if uses.is_empty() {
        return uses;
    }
    let mut top_level_is_called = false;
    for (id, function) in (0..).zip(&program.functions) {
        let mut note = |var: Var, is_read: bool| {
            if let Var::Global(global) = var {
                let known = &mut uses[global.0 as usize];
                known.is_confined &= id == program.main.0;
                known.is_read |= is_read;
            }
        };
        for root in function.roots() {
            root.walk(&mut |expr| match &expr.kind {
                ExprKind::Variable(var) => note(*var, true),
                ExprKind::Call(call) => {
                    top_level_is_called |=
                        matches!(call.callee, Callee::Function(id) if id == program.main);
                }
                _ => expr.for_each_binding(&mut |var| note(var, false)),
            });
        }
    }
    for (_, export) in &program.exports {
        if let Export::Global(global) = export {
            uses[global.0 as usize] = GlobalUse {
                is_confined: false,
                is_read: true,
            };
        }
    }
    for known in &mut uses {
        known.is_confined &= !top_level_is_called;
    }
    uses
}

#[derive(Clone, Copy, Default)]
pub(super) struct LocalUse {
    pub is_captured: bool,
    /// It is named other than to be rethrown.
    pub is_read: bool,
    /// It is thrown inside a catch arm that binds it.
    pub is_rethrown: bool,
    /// Something other than a lone catch-all arm stores into it.
    pub is_assigned: bool,
}

#[derive(Default)]
pub(super) struct Survey {
    pub locals: Vec<LocalUse>,
    /// Control can arrive in the middle of a statement: by a jump, a GOSUB or a resume.
    pub is_unstructured: bool,
    pub has_subroutines: bool,
    pub has_try: bool,
    pub has_finally: bool,
    pub has_traps: bool,
    pub has_resume: bool,
    pub has_rethrow: bool,
    /// No fewer than the registers that its loops, matches and handlers keep their state in.
    pub state_registers: usize,
    catching: Vec<LocalId>,
    /// How many of `catching` lie outside the innermost protected body. If one of those is thrown,
    /// its arm may go on, and use the variable again.
    shielded: usize,
}

impl Survey {
    pub fn of(function: &Function) -> Self {
        let mut survey = Self {
            locals: vec![LocalUse::default(); function.locals.len()],
            ..Self::default()
        };
        for local in &function.captures {
            survey.local(*local).is_captured = true;
        }
        for (known, variable) in survey.locals.iter_mut().zip(&function.locals) {
            known.is_captured |= variable.reach == Reach::Library;
        }
        function.roots().for_each(|root| survey.visit(root));
        if survey.is_unstructured {
            // A jump may enter an arm with nothing caught, so its variable is an ordinary one.
            for known in survey.locals.iter_mut().filter(|it| it.is_rethrown) {
                (known.is_read, known.is_assigned) = (true, true);
            }
        }
        survey
    }

    fn local(&mut self, local: LocalId) -> &mut LocalUse {
        &mut self.locals[local.0 as usize]
    }

    fn note_store(&mut self, var: Var) {
        if let Var::Local(local) = var {
            self.local(local).is_assigned = true;
        }
    }

    fn visit(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Constant(_) | ExprKind::Variable(Var::Global(_)) => return,
            ExprKind::Variable(Var::Local(local)) => return self.local(*local).is_read = true,
            ExprKind::Throw(thrown)
                if let ExprKind::Variable(Var::Local(local)) = thrown.kind
                    && self.catching.contains(&local)
                    && !self.catching[..self.shielded].contains(&local) =>
            {
                return self.local(local).is_rethrown = true;
            }
            ExprKind::Try(attempt) => return stack::grow(|| self.visit_try(attempt)),
            ExprKind::Assign(assign) if let ExprKind::Variable(var) = assign.target.kind => {
                self.note_store(var)
            }
            ExprKind::Closure(_, captured) => {
                for local in captured {
                    self.local(*local).is_captured = true;
                    self.local(*local).is_read = true;
                }
            }
            ExprKind::Label(_) | ExprKind::Checkpoint(_) => self.is_unstructured = true,
            ExprKind::Gosub(_) => self.has_subroutines = true,
            ExprKind::PushHandler(_) | ExprKind::PopHandler => self.has_traps = true,
            ExprKind::Resume(_) => (self.has_traps, self.has_resume) = (true, true),
            ExprKind::Rethrow => self.has_rethrow = true,
            ExprKind::Match(_) => self.state_registers += 1,
            ExprKind::Count(_) => self.state_registers += 2,
            ExprKind::Each(_) => self.state_registers += 3,
            _ => {}
        }
        expr.for_each_binding(&mut |var| self.note_store(var));
        stack::grow(|| expr.for_each_child(&mut |child| self.visit(child)));
    }

    fn visit_try(&mut self, attempt: &Try) {
        self.state_registers += 3;
        self.has_try = true;
        self.has_finally |= attempt.finally.is_some();
        let shielded = std::mem::replace(&mut self.shielded, self.catching.len());
        self.visit(&attempt.body);
        self.shielded = shielded;
        for arm in &attempt.arms {
            if attempt.arms.len() > 1 || !arm.matches_all() {
                arm.pattern
                    .for_each_binding(&mut |var| self.note_store(var));
            }
            let outer = self.catching.len();
            if let Pattern::Bind(Var::Local(local)) = arm.pattern {
                self.catching.push(local);
            }
            arm.for_each_expr(&mut |part| self.visit(part));
            self.catching.truncate(outer);
        }
        if let Some(finally) = &attempt.finally {
            self.visit(finally);
        }
    }
}

/// Whether evaluating any of these could store into a variable that no closure shares.
pub(super) fn may_change<'a>(var: Var, exprs: impl IntoIterator<Item = &'a Expr>) -> bool {
    let mut patience = PATIENCE;
    exprs
        .into_iter()
        .any(|expr| may_change_within(var, expr, &mut patience))
}

fn may_change_within(var: Var, expr: &Expr, patience: &mut usize) -> bool {
    let Some(remaining) = patience.checked_sub(1) else {
        return true;
    };
    *patience = remaining;
    let mut changes = match &expr.kind {
        ExprKind::Constant(_) | ExprKind::Variable(_) => return false,
        ExprKind::Assign(assign) => root_variable(&assign.target) == Some(var),
        ExprKind::MethodCall(call) => {
            call.by_reference && root_variable(&call.receiver) == Some(var)
        }
        ExprKind::Gosub(_) => true,
        _ => false,
    };
    expr.for_each_binding(&mut |bound| changes |= bound == var);
    expr.for_each_child(&mut |child| changes = changes || may_change_within(var, child, patience));
    changes
}

/// The variable that an expression is, or is a part of.
pub(super) fn root_variable(mut expr: &Expr) -> Option<Var> {
    loop {
        expr = match &expr.kind {
            ExprKind::Variable(var) => return Some(*var),
            ExprKind::Index(access) => &access.object,
            ExprKind::Field(access) => &access.object,
            ExprKind::Element(object, _) | ExprKind::OptionalChain(object) => object,
            _ => return None,
        };
    }
}
