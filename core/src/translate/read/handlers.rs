//! Resumable handlers, as `try` and `catch` where one handler at a time is sure to be in force.
//!
//! A handler catches for the whole stretch that it guards, which is in a loop if it resumes at
//! labels. One that resumes at a statement is run from a `catch` around each that can trap.
//! Whatever else there is goes by steps.

use foldhash::{HashMap, HashSet};

use super::Reader;
use super::steps::{has, is_about_traps};
use super::stretches::{Handler, Stretch, statement_count, stretches};
use crate::source::Span;
use crate::translate::portable::{Expr, Function, FunctionId, Label, Node, Op, VarId};
use crate::tree::{self, Callee, ExprKind, LabelId, Resumption};

/// The most statements that the copies of a handler may add up to.
const MAX_COPIED: usize = 200;

/// What is known about handlers while a function is read.
#[derive(Default)]
pub(super) struct Handlers<'a> {
    /// The one that the statements being read are resumed by.
    armed: Option<Handler<'a>>,
    /// The end of the innermost statement, and the note of its line.
    statement: Option<(Label, Option<Expr>)>,
    running: Option<Running>,
    functions: HashMap<LabelId, FunctionId>,
}

/// The handler that is being read.
struct Running {
    kind: Expr,
    line: Expr,
    /// What RESUME and RESUME NEXT become.
    again: Expr,
    onward: Expr,
    /// What RESUME to each label in reach becomes.
    labels: HashMap<LabelId, Expr>,
    /// It is a function of its own, though it belongs to the top level.
    is_apart: bool,
}

impl<'a> Reader<'a> {
    /// A function's body, if it has handlers and they can be structured.
    pub(super) fn with_handlers(&mut self, body: &'a tree::Expr) -> Option<Expr> {
        let stretches = stretches(body).filter(|_| has(body, is_about_traps))?;
        let is_too_long = |&(items, handler): &Stretch| {
            handler.is_some_and(|handler| {
                handler.resumes()
                    && !self.can_stand_apart(handler)
                    && statement_count(items) * statement_count(handler.items) > MAX_COPIED
            })
        };
        if self.pops_outward || stretches.iter().any(is_too_long) {
            return None;
        }
        let mut steps = Vec::new();
        for (items, handler) in stretches {
            let Some((first, last)) = items.first().zip(items.last()) else {
                continue;
            };
            let span = first.span.to(last.span);
            steps.push(self.stretch(items, handler, span));
        }
        let end = body.span.foot();
        Some(Expr::sequence(steps, Expr::nil(end), body.span))
    }

    fn stretch(&mut self, items: &[tree::Expr], handler: Option<Handler<'a>>, span: Span) -> Expr {
        self.scope.handlers.armed = handler.filter(|handler| handler.resumes());
        let guard = |this: &mut Self, body: Expr| {
            this.scope.handlers.armed = None;
            let Some(handler) = handler.filter(|handler| !handler.resumes()) else {
                return body;
            };
            let trap = this.program.add_temporary("trap");
            let handling = this.handling(handler, trap, Default::default(), false);
            Expr::attempt(body, trap, handling, span)
        };
        let Some(handler) = handler.filter(|handler| handler.goes_to_labels) else {
            let body = Expr::block(self.labelled_items(items, span), span);
            return guard(self, body);
        };
        let mut targets = HashSet::default();
        for item in items {
            item.walk(&mut |expr| {
                if let ExprKind::Goto(label) = expr.kind {
                    targets.insert(label);
                }
            });
        }
        for item in handler.items {
            item.walk(&mut |expr| {
                if let ExprKind::Resume(resume) = &expr.kind
                    && let Resumption::Label(label) = resume.at
                {
                    targets.insert(label);
                }
            });
        }
        let is_target = |label| targets.contains(&label);
        self.reentered_items(items, is_target, span, guard)
    }

    /// Whether a handler can resume the statement that is being read.
    pub(super) fn is_resumed(&self) -> bool {
        self.scope.handlers.armed.is_some()
    }

    fn can_stand_apart(&self, handler: Handler) -> bool {
        self.scope.id == self.tree.main && !handler.uses_locals && !handler.goes_to_labels
    }

    /// The kind and the line of the trap that the code being read is sure to be handling.
    pub fn handled_trap(&self, span: Span) -> Option<[Expr; 2]> {
        let running = self.scope.handlers.running.as_ref()?;
        Some([&running.kind, &running.line].map(|part| part.clone().spanning(span)))
    }

    /// A handler's statements, which leave the function if they reach its end.
    fn handling(
        &mut self,
        handler: Handler<'a>,
        trap: VarId,
        [again, onward]: [Expr; 2],
        is_apart: bool,
    ) -> Expr {
        let span = handler.span();
        let head = span.head();
        let foot = span.foot();
        let mut steps = Vec::new();
        let kind = Expr::variable(trap, head);
        let line = self.call("current_line", Vec::new(), head);
        let line = self.hold("line", line, &mut steps);
        let running = Running {
            kind: kind.clone(),
            line,
            again,
            onward,
            labels: self.scope.jumps.clone(),
            is_apart,
        };
        let inner = Handlers {
            running: Some(running),
            ..Handlers::default()
        };
        let outer = std::mem::replace(&mut self.scope.handlers, inner);
        let jumps = std::mem::take(&mut self.scope.jumps);
        let mut items = self.labelled_items(handler.items, span);
        if !items.last().is_some_and(Expr::diverts) {
            items.push(self.leave_function(foot));
        }
        (self.scope.handlers, self.scope.jumps) = (outer, jumps);

        let mut body = Expr::block(items, span);
        let calls = |kind: &ExprKind| match kind {
            ExprKind::Call(call) => matches!(call.callee, Callee::Function(_)),
            _ => false,
        };
        // The functions that it calls can ask about the trap too.
        if self.program.flag("shares_traps") && handler.has(calls) {
            let earlier = self.call("share_trap", vec![kind], head);
            let earlier = self.hold("earlier", earlier, &mut steps);
            let cleanup = self.call("forget_traps", vec![earlier], foot);
            body = self.restoring(body, cleanup, span);
        }
        Expr::sequence(steps, body, span)
    }

    fn leave_function(&mut self, span: Span) -> Expr {
        match &self.scope.handlers.running {
            Some(running) if running.is_apart => Expr::op(Op::Exit, Vec::new(), span),
            _ => self.read_return(None, span),
        }
    }

    /// A statement that means something else under a structured handler, or inside one.
    pub(super) fn handler_statement(&mut self, expr: &tree::Expr) -> Option<Expr> {
        let (handlers, span) = (&self.scope.handlers, expr.span);
        match &expr.kind {
            ExprKind::Return(None) if handlers.running.is_some() => Some(self.leave_function(span)),
            ExprKind::Resume(resume) if resume.token.is_none() => {
                let Some(running) = &handlers.running else {
                    return Some(Expr::nil(span));
                };
                let jump = match resume.at {
                    Resumption::Same => Some(&running.again),
                    Resumption::Next => Some(&running.onward),
                    Resumption::Label(label) => running.labels.get(&label),
                };
                self.scope.jumps_inward |= jump.is_none();
                Some(jump.cloned().unwrap_or_default().placed(span))
            }
            ExprKind::Checkpoint(checkpoint) if handlers.armed.is_some() => {
                Some(self.resumable_statement(checkpoint, span))
            }
            _ => None,
        }
    }

    fn resumable_statement(&mut self, checkpoint: &tree::Checkpoint, span: Span) -> Expr {
        let note = self.line_note(checkpoint, span);
        if checkpoint.is_part {
            let test = self.expr(&checkpoint.body);
            return self.resumable(Expr::sequence(Vec::from_iter(note), test, span));
        }
        let end = self.program.add_label();
        let outer = self.scope.handlers.statement.replace((end, note));
        let mut statement = self.expr(&checkpoint.body);
        let has_parts = |kind: &ExprKind| {
            matches!(
                kind,
                ExprKind::Checkpoint(_) | ExprKind::Count(_) | ExprKind::Match(_)
            )
        };
        if !has(&checkpoint.body, has_parts) {
            statement =
                self.resumable_start(Expr::sequence(vec![statement], Expr::nil(span), span));
        }
        self.scope.handlers.statement = outer;
        statement.inside(Node::Labeled(end))
    }

    /// What a statement does first, which is on the statement's own line.
    pub(super) fn resumable_start(&mut self, part: Expr) -> Expr {
        let Some((_, note)) = self.scope.handlers.statement.clone() else {
            return part;
        };
        let span = part.span;
        self.resumable(Expr::sequence(Vec::from_iter(note), part, span))
    }

    /// A part of a statement. RESUME repeats it, and RESUME NEXT leaves the whole statement.
    pub(super) fn resumable(&mut self, part: Expr) -> Expr {
        let handlers = &self.scope.handlers;
        let (Some(handler), Some(&(end, _))) = (handlers.armed, handlers.statement.as_ref()) else {
            return part;
        };
        let span = part.span;
        let foot = part.span.foot();
        let trap = self.program.add_temporary("trap");
        let retry = self.program.add_label();
        let jumps = [Node::Continue(retry), Node::Break(end)].map(|jump| Expr::leaf(jump, foot));
        let handling = if self.can_stand_apart(handler) {
            self.call_handler(handler, Expr::variable(trap, foot), jumps)
        } else {
            self.handling(handler, trap, jumps, false)
        };
        if !handler.repeats {
            return Expr::attempt(part, trap, handling, span);
        }
        let mut steps = Vec::new();
        let value = self.hold("outcome", part, &mut steps);
        let pass = Expr::sequence(steps, Expr::leaf(Node::Break(retry), foot), span);
        let repeated = Expr::forever(retry, Expr::attempt(pass, trap, handling, span), span);
        Expr::sequence(vec![repeated], value, span)
    }

    /// Calls the handler as a function, which says whether to try again if it can resume both ways.
    fn call_handler(&mut self, handler: Handler<'a>, trap: Expr, jumps: [Expr; 2]) -> Expr {
        let ([again, onward], span) = (jumps, trap.span);
        let repeats = handler.repeats;
        let chooses = repeats && handler.skips;
        let id = match self.scope.handlers.functions.get(&handler.label) {
            Some(&id) => id,
            None => self.handler_function(handler, chooses),
        };
        let call = Expr::new(Node::Call(id), vec![trap], span);
        if chooses {
            return Expr::branch(call, again, onward, span);
        }
        Expr::sequence(vec![call], if repeats { again } else { onward }, span)
    }

    fn handler_function(&mut self, handler: Handler<'a>, chooses: bool) -> FunctionId {
        let span = handler.span();
        let trap = self.program.add_variable("trap");
        let returns = [true, false].map(|repeats| {
            if chooses {
                Expr::bool(repeats, span).inside(Node::Return)
            } else {
                Expr::nil(span).inside(Node::Return)
            }
        });
        let name = self.function().labels[handler.label.0 as usize].as_str();
        let function = Function {
            name: if name.starts_with(char::is_alphabetic) {
                name.to_owned()
            } else {
                format!("handler_{name}")
            },
            parameters: vec![trap],
            body: self.handling(handler, trap, returns, true),
            span,
            ..Function::default()
        };
        let id = self.program.add_function(function);
        self.scope.handlers.functions.insert(handler.label, id);
        id
    }
}
