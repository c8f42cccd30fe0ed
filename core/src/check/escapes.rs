//! The explicit throws that can leave each function.

use std::collections::VecDeque;
use std::iter;

use foldhash::HashSet;

use super::catchers::Catchers;
use super::steps::Steps;
use super::subject::{Neighbours, Subject};
use crate::language::Language;
use crate::source::{Sources, Span};
use crate::stack;
use crate::tree::{Callee, Expr, ExprKind, Function, FunctionId, FunctionKind, Program};

/// The most throws that a function lists from its callees. In a chain of calls, the whole lists
/// would grow with the square of its length.
const MOST_INHERITED: usize = 64;

pub struct Escapes {
    pub function: FunctionId,
    /// Its own come first, and each part is in the order of the text.
    pub throws: Vec<Escape>,
    /// More may come from its callees than are listed.
    pub is_truncated: bool,
}

#[derive(Clone, Copy)]
pub struct Escape {
    pub throw: Span,
    /// The function that the throw is written in.
    pub thrower: FunctionId,
    /// A call by which it arrives, unless it is the function's own.
    pub call: Option<Span>,
}

impl Escape {
    /// The first line of the throw.
    pub fn text<'a>(&self, sources: &'a Sources) -> &'a str {
        sources.slice(self.throw).lines().next().unwrap_or_default()
    }
}

/// The list of each function that the script wrote, in the order of the text.
pub fn escapes(program: &Program, language: &Language) -> Vec<Escapes> {
    let neighbours = Neighbours::default();
    let subject = Subject::new(program, language, &neighbours);
    let functions = program.functions.iter();
    let mut graph = Graph {
        subject: &subject,
        guards: Vec::new(),
        callers: vec![Vec::new(); program.functions.len()],
        tallies: functions.map(|_| Tally::default()).collect(),
    };
    for (id, function) in subject.functions() {
        graph.add_function(id, function);
    }
    graph.propagate();

    let tallies = subject.functions().zip(graph.tallies);
    let written = tallies.filter(|((_, function), _)| function.kind != FunctionKind::Hidden);
    let mut lists: Vec<Escapes> = written.map(|((id, _), it)| it.finish(id)).collect();
    let place = |list: &Escapes| {
        let function = program.function(list.function);
        let is_inner = function.kind != FunctionKind::TopLevel;
        (function.span.start, is_inner, function.span.end)
    };
    lists.sort_by_key(place);
    // A lowering may make several functions of one.
    lists.dedup_by_key(|list| place(list));
    lists
}

/// An index into [`Graph::guards`], if there is any handler around a place.
type GuardId = Option<usize>;

/// The handlers of one `try`, and those around it.
struct Guard<'a> {
    catchers: Catchers<'a>,
    outer: GuardId,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
struct Setting {
    function: FunctionId,
    guard: GuardId,
}

#[derive(Default)]
struct Tally<'a> {
    /// Each with its operand.
    throws: Vec<(Escape, Option<&'a Expr>)>,
    known: HashSet<Span>,
    inherited: usize,
    /// How many of the throws the callers have seen.
    passed_on: usize,
    is_truncated: bool,
}

struct Graph<'s, 'a> {
    subject: &'s Subject<'a>,
    guards: Vec<Guard<'a>>,
    /// For each function, the calls of it that let anything through.
    callers: Vec<Vec<(Setting, Span)>>,
    tallies: Vec<Tally<'a>>,
}

impl<'a> Graph<'_, 'a> {
    fn add_function(&mut self, id: FunctionId, function: &'a Function) {
        let setting = Setting {
            function: id,
            guard: None,
        };
        let Some(steps) = Steps::of(function) else {
            for root in function.roots() {
                self.visit(root, setting, &mut 0);
            }
            return;
        };
        for (step, ready) in steps.all.iter().zip(steps.ready_handlers(self.subject)) {
            if let Some(ready) = ready {
                self.visit(step.expr, setting, &mut ready.into());
            }
        }
    }

    /// `ready` counts the resumable handlers, each of which takes everything.
    fn visit(&mut self, expr: &'a Expr, setting: Setting, ready: &mut usize) {
        match &expr.kind {
            ExprKind::NilOnException(_) => return,
            ExprKind::PushHandler(_) => *ready += 1,
            ExprKind::PopHandler => *ready = ready.saturating_sub(1),
            _ if *ready == 0 => self.note(expr, setting),
            _ => {}
        }
        stack::grow(|| {
            expr.for_each_child(&mut |child| match &expr.kind {
                ExprKind::Try(attempt) if std::ptr::eq(child, &attempt.body) => {
                    let catchers = Catchers::of(&attempt.arms);
                    if catchers.everything.is_none() {
                        let (outer, guard) = (setting.guard, Some(self.guards.len()));
                        self.guards.push(Guard { catchers, outer });
                        self.visit(child, Setting { guard, ..setting }, ready);
                    }
                }
                _ => self.visit(child, setting, ready),
            });
        });
    }

    fn note(&mut self, expr: &'a Expr, setting: Setting) {
        if let Some(callee) = self.callee(expr, setting.function) {
            self.callers[callee.0 as usize].push((setting, expr.span));
        }
        let operand = self.subject.thrown(expr);
        if self.subject.is_throw(expr) && !self.is_caught(operand, setting.guard) {
            let escape = Escape {
                throw: expr.span,
                thrower: setting.function,
                call: None,
            };
            self.tallies[setting.function.0 as usize].add(escape, operand);
        }
    }

    fn callee(&self, expr: &'a Expr, caller: FunctionId) -> Option<FunctionId> {
        let value = match &expr.kind {
            ExprKind::MethodCall(call) => return call.method.function,
            ExprKind::Call(call) => match &call.callee {
                Callee::Function(id) => return Some(*id),
                Callee::Value(value) => value,
                Callee::Native(_) => return None,
            },
            _ => return None,
        };
        let value = match value.kind {
            ExprKind::Variable(var) => self.subject.survey.sole_value(caller, var)?,
            _ => value,
        };
        match value.kind {
            ExprKind::Function(id) | ExprKind::Closure(id, _) => Some(id),
            _ => None,
        }
    }

    fn is_caught(&self, operand: Option<&'a Expr>, guard: GuardId) -> bool {
        let mut guards = iter::successors(guard, |&index| self.guards[index].outer);
        guards.any(|index| self.guards[index].catchers.take(operand))
    }

    /// Hands each function's throws to its callers, until none learns anything new.
    fn propagate(&mut self) {
        let callers = std::mem::take(&mut self.callers);
        let mut pending: VecDeque<usize> = (0..self.tallies.len()).collect();
        let mut is_pending = vec![true; self.tallies.len()];
        while let Some(callee) = pending.pop_front() {
            is_pending[callee] = false;
            let tally = &mut self.tallies[callee];
            let end = tally.throws.len().min(MOST_INHERITED);
            let news = tally.throws[tally.passed_on..end].to_vec();
            let has_more = tally.is_truncated || end < tally.throws.len();
            tally.passed_on = end;
            for &(setting, call) in &callers[callee] {
                let caller = setting.function.0 as usize;
                let before = self.tallies[caller].progress();
                self.tallies[caller].is_truncated |= has_more && caller != callee;
                for &(escape, operand) in &news {
                    if !self.is_caught(operand, setting.guard) {
                        let call = Some(call);
                        self.tallies[caller].add(Escape { call, ..escape }, operand);
                    }
                }
                if self.tallies[caller].progress() != before && !is_pending[caller] {
                    is_pending[caller] = true;
                    pending.push_back(caller);
                }
            }
        }
    }
}

impl<'a> Tally<'a> {
    fn add(&mut self, escape: Escape, operand: Option<&'a Expr>) {
        if self.known.contains(&escape.throw) {
            return;
        }
        if self.inherited == MOST_INHERITED {
            self.is_truncated = true;
            return;
        }
        self.known.insert(escape.throw);
        self.inherited += usize::from(escape.call.is_some());
        self.throws.push((escape, operand));
    }

    fn progress(&self) -> (usize, bool) {
        (self.throws.len(), self.is_truncated)
    }

    fn finish(self, function: FunctionId) -> Escapes {
        let mut throws: Vec<Escape> = self.throws.into_iter().map(|(it, _)| it).collect();
        throws.sort_by_key(|escape| (escape.call.is_some(), escape.throw.start));
        Escapes {
            function,
            throws,
            is_truncated: self.is_truncated,
        }
    }
}
