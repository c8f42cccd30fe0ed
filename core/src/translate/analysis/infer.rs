//! Whole-program type inference, by abstract interpretation up to a fixed point.
//!
//! Locals are followed statement by statement. Globals, containers and the script's functions each
//! have one type for the whole run. A helper is interpreted afresh at every call, so that it is as
//! precise as an operator. Constants are forgotten on entering the script's own variables:
//! otherwise a translation would be specialised to the values that the script happens to use.

use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::HashMap;

use super::heap::Heap;
use super::state::{Assigned, Flow, Growth, State, intersect, merge};
use crate::source::Span;
use crate::translate::portable::{
    Expr, FunctionId, Kinds, Label, Node, Obstacle, Program, Role, Type, VarId,
};

/// How often one pass goes through a function whose calls keep bringing news.
const MAX_VISITS: u8 = 4;

/// What is known of one node.
#[derive(Clone, Debug, Default)]
pub struct Fact {
    pub ty: Type,
    pub throws: bool,
}

/// What inference finds besides the types that it writes into the program.
#[derive(Debug, Default)]
pub struct Findings {
    /// The facts of a helper's nodes, by the id of the call and the id of the node.
    pub at_call: HashMap<(usize, usize), Fact>,
    /// For each call of a helper that is reached, whether it is part of a recursion.
    pub recursive: HashMap<usize, bool>,
    /// Each with the place in the script that leads to it.
    pub refusals: Vec<(Span, Rc<Obstacle>)>,
    pub caveats: Vec<(Span, Rc<Obstacle>)>,
    pub needs: BTreeSet<Rc<str>>,
    /// For each node of a helper, a place in the script that leads to it.
    pub blame: HashMap<usize, Span>,
}

/// What is known of all the calls of one function.
#[derive(Clone, Default)]
struct Summary {
    parameters: Vec<Type>,
    /// `None` until it is called.
    on_entry: Option<Assigned>,
    on_return: Option<Assigned>,
    result: Type,
    thrown: Type,
    /// How often this pass has gone through it, and whether it is doing so now.
    visits: u8,
    is_open: bool,
}

/// One activation of a function.
#[derive(Default)]
pub(super) struct Frame {
    pub flow: Flow,
    /// The id of the call, in a helper.
    pub call: Option<usize>,
    /// Whether comparisons may be settled from constants and traits.
    pub decides: bool,
    pub result: Type,
    pub returned: Flow,
    /// What reaches the innermost handler, or else the caller.
    pub thrown: Type,
    pub threw: Flow,
    pub breaks: HashMap<Label, Flow>,
    pub continues: HashMap<Label, Flow>,
}

/// A helper that is being interpreted, with what its recursive calls have asked for.
struct Active {
    id: FunctionId,
    summary: Summary,
    recursed: bool,
    grew: bool,
}

pub(super) struct Inference<'a> {
    pub program: &'a Program,
    pub frame: Frame,
    pub heap: Heap,
    pub findings: Findings,
    /// All that is ever assigned to each variable.
    pub variables: Vec<Type>,
    pub initial_is_read: Vec<bool>,
    /// For each of the script's loops, what it added to the state when it was last met.
    pub loop_growth: HashMap<usize, Growth>,
    /// The id and span of the script's own node that is being interpreted.
    pub root: (usize, Span),
    pub unkept: Option<Rc<str>>,
    /// Goes on after a refusal, to find the others.
    pub surveys: bool,
    pub changed: bool,
    facts: Vec<Fact>,
    summaries: Vec<Summary>,
    results: Vec<Type>,
    reached: Vec<bool>,
    active: Vec<Active>,
}

/// Fills in everything that the program marks as inferred.
pub fn infer(program: &mut Program) -> Findings {
    let nodes = number(program);
    let Inference {
        facts,
        findings,
        heap,
        variables,
        initial_is_read,
        results,
        reached,
        ..
    } = Inference::run(program, nodes, false);
    for ((function, result), live) in program.functions.iter_mut().zip(results).zip(reached) {
        (function.result, function.live) = (result, live);
        if live {
            function.body.rewrite(&mut |expr| {
                let fact = &facts[expr.id];
                (expr.ty, expr.throws) = (fact.ty.clone(), fact.throws);
            });
        }
    }
    for ((variable, ty), read) in program
        .variables
        .iter_mut()
        .zip(variables)
        .zip(initial_is_read)
    {
        variable.ty = if read {
            ty.union(&Type::of(&variable.initial))
        } else {
            ty
        };
        variable.initial_is_read = read;
    }
    program.sites = heap.sites;
    findings
}

/// Every place that is sure to be refused, where [`infer`] stops at the first on each path.
pub fn survey(program: &mut Program) -> Vec<(Span, Rc<Obstacle>)> {
    let nodes = number(program);
    Inference::run(program, nodes, true).findings.refusals
}

fn number(program: &mut Program) -> usize {
    let mut next = 0;
    for function in &mut program.functions {
        function.body.rewrite(&mut |expr| {
            expr.id = next;
            next += 1;
        });
    }
    next
}

impl<'a> Inference<'a> {
    fn run(program: &'a Program, nodes: usize, surveys: bool) -> Self {
        let functions = program.functions.len();
        let mut inference = Self {
            program,
            frame: Frame::default(),
            heap: Heap::default(),
            findings: Findings::default(),
            variables: vec![Type::NEVER; program.variables.len()],
            initial_is_read: vec![false; program.variables.len()],
            loop_growth: HashMap::default(),
            root: Default::default(),
            unkept: None,
            surveys,
            changed: true,
            facts: Vec::new(),
            summaries: vec![Summary::default(); functions],
            results: vec![Type::NEVER; functions],
            reached: vec![false; functions],
            active: Vec::new(),
        };
        inference.summaries[Program::MAIN.0].on_entry = Some(Assigned::default());
        while std::mem::take(&mut inference.changed) | std::mem::take(&mut inference.heap.changed) {
            inference.facts = vec![Fact::default(); nodes];
            inference.findings = Findings::default();
            for summary in &mut inference.summaries {
                summary.visits = 0;
            }
            for index in 0..functions {
                if inference.summaries[index].visits == 0 {
                    inference.analyse(FunctionId(index));
                }
            }
        }
        inference
    }

    /// One pass over one of the script's functions, if anything calls it.
    fn analyse(&mut self, id: FunctionId) {
        let summary = self.summaries[id.0].clone();
        let Some(assigned) = summary.on_entry else {
            return;
        };
        self.summaries[id.0].is_open = true;
        let frame = self.activate(id, &summary.parameters, assigned, None);
        let summary = &mut self.summaries[id.0];
        summary.is_open = false;
        summary.visits += 1;
        self.changed |= summary.result.join(&frame.result.widened());
        self.changed |= summary.thrown.join(&frame.thrown.widened());
        if let Some(state) = frame.returned {
            self.changed |= narrow(&mut summary.on_return, &state.assigned);
        }
    }

    fn activate(
        &mut self,
        id: FunctionId,
        arguments: &[Type],
        assigned: Assigned,
        call: Option<usize>,
    ) -> Frame {
        let function = self.program.function(id);
        let mut state = State::new(assigned);
        for (&parameter, ty) in function.parameters.iter().zip(arguments) {
            self.variables[parameter.0].join(ty);
            state.set(parameter, ty.clone());
        }
        let decides = call.is_some() && self.frame.decides;
        let frame = Frame {
            flow: Some(state),
            call,
            decides,
            ..Frame::default()
        };
        let caller = std::mem::replace(&mut self.frame, frame);
        self.evaluate(&function.body);
        self.leave(&Kinds::NIL.into());
        self.reached[id.0] = true;
        self.results[id.0].join(&self.frame.result);
        std::mem::replace(&mut self.frame, caller)
    }

    pub fn leave(&mut self, result: &Type) {
        let flow = self.frame.flow.take();
        if flow.is_some() {
            self.frame.result.join(result);
            merge(&mut self.frame.returned, &flow);
        }
    }

    /// Notes that an exception may be thrown from here.
    pub fn may_throw(&mut self, thrown: &Type) {
        if !thrown.is_never() {
            self.frame.thrown.join(thrown);
            merge(&mut self.frame.threw, &self.frame.flow);
        }
    }

    pub fn record(&mut self, expr: &Expr, ty: &Type, throws: bool) {
        let note = |fact: &mut Fact| {
            fact.ty.join(ty);
            fact.throws |= throws;
        };
        note(&mut self.facts[expr.id]);
        if let Some(call) = self.frame.call {
            note(self.findings.at_call.entry((call, expr.id)).or_default());
            self.findings.blame.entry(expr.id).or_insert(self.root.1);
        }
    }

    pub fn call(&mut self, expr: &Expr, id: FunctionId, arguments: &[Type]) -> Type {
        let function = self.program.function(id);
        let Some(state) = &self.frame.flow else {
            return Type::NEVER;
        };
        if function.parameters.len() != arguments.len() {
            return Type::NEVER;
        }
        let assigned = Rc::clone(&state.assigned);
        let summary = match function.role {
            Role::Script => self.call_script(id, arguments, &assigned),
            _ => self.call_helper(expr, id, arguments, &assigned),
        };
        self.record(expr, &Type::NEVER, !summary.thrown.is_never());
        if function.role == Role::Script || self.active.iter().any(|active| active.id == id) {
            self.may_throw(&summary.thrown);
        }
        if let (Some(state), Some(after)) = (&mut self.frame.flow, &summary.on_return)
            && !after.is_subset(&state.assigned)
        {
            Rc::make_mut(&mut state.assigned).add(after);
        }
        summary.result
    }

    fn call_script(&mut self, id: FunctionId, arguments: &[Type], assigned: &Assigned) -> Summary {
        let summary = &mut self.summaries[id.0];
        let widened: Vec<Type> = arguments.iter().map(Type::widened).collect();
        let grew = widen_parameters(summary, &widened) | narrow(&mut summary.on_entry, assigned);
        self.changed |= grew;
        let is_due = summary.visits == 0 || grew && summary.visits < MAX_VISITS;
        if is_due && !summary.is_open {
            // Without this, each call in a row would take a pass of its own to get past.
            let root = self.root;
            let active = std::mem::take(&mut self.active);
            self.analyse(id);
            (self.root, self.active) = (root, active);
        }
        self.summaries[id.0].clone()
    }

    fn call_helper(
        &mut self,
        expr: &Expr,
        id: FunctionId,
        arguments: &[Type],
        assigned: &Assigned,
    ) -> Summary {
        if let Some(active) = self.active.iter_mut().find(|active| active.id == id) {
            active.recursed = true;
            self.findings.recursive.insert(expr.id, true);
            active.grew |= widen_parameters(&mut active.summary, arguments);
            return active.summary.clone();
        }
        let summary = Summary {
            parameters: arguments.to_vec(),
            ..Summary::default()
        };
        self.active.push(Active {
            id,
            summary,
            recursed: false,
            grew: false,
        });
        let depth = self.active.len() - 1;
        loop {
            let parameters = self.active[depth].summary.parameters.clone();
            let frame = self.activate(id, &parameters, Rc::clone(assigned), Some(expr.id));
            let Active {
                summary,
                recursed,
                grew,
                ..
            } = &mut self.active[depth];
            let learned = summary.result.join(&frame.result) | summary.thrown.join(&frame.thrown);
            if !(std::mem::take(grew) || learned && *recursed) {
                *self.findings.recursive.entry(expr.id).or_default() |= *recursed;
                // A handler sees the variables as they were before the check.
                self.may_throw(&frame.thrown);
                self.narrow_arguments(expr, id, &frame);
                return self.active.swap_remove(depth).summary;
            }
        }
    }

    /// A variable that has passed a helper's check has the type that the check leaves.
    fn narrow_arguments(&mut self, call: &Expr, id: FunctionId, callee: &Frame) {
        let function = self.program.function(id);
        let (Some(returned), Some(state)) = (&callee.returned, &mut self.frame.flow) else {
            return;
        };
        for (argument, parameter) in call.parts.iter().zip(&function.parameters) {
            if let Some(variable) = argument.as_variable()
                && let (local, checked) = (state.local(variable), returned.local(*parameter))
                && !local.fresh
                && !checked.ty.kinds.contains(local.ty.kinds)
                && !function.body.contains(&Node::Assign(*parameter))
                && !call.contains(&Node::Assign(variable))
            {
                state.set(variable, local.ty.only(checked.ty.kinds));
            }
        }
    }

    pub fn read(&mut self, id: VarId) -> Type {
        let Some(state) = &self.frame.flow else {
            return Type::NEVER;
        };
        let variable = self.program.variable(id);
        let (ty, fresh) = if variable.global {
            (self.variables[id.0].clone(), !state.assigned.contains(id))
        } else {
            let local = state.local(id);
            (local.ty, local.fresh)
        };
        if !fresh {
            return ty;
        }
        self.initial_is_read[id.0] = true;
        ty.union(&Type::of(&variable.initial)).widened()
    }

    pub fn write(&mut self, id: VarId, ty: &Type) {
        let Some(state) = &mut self.frame.flow else {
            return;
        };
        let variable = self.program.variable(id);
        let ty = if variable.temporary {
            ty.clone()
        } else {
            ty.widened()
        };
        let grew = self.variables[id.0].join(&ty);
        if !variable.global {
            return state.set(id, ty);
        }
        self.changed |= grew;
        if !state.assigned.contains(id) {
            Rc::make_mut(&mut state.assigned).insert(id);
        }
    }
}

fn widen_parameters(summary: &mut Summary, arguments: &[Type]) -> bool {
    summary.parameters.resize(arguments.len(), Type::NEVER);
    let mut grew = false;
    for (parameter, argument) in summary.parameters.iter_mut().zip(arguments) {
        grew |= parameter.join(argument);
    }
    grew
}

fn narrow(known: &mut Option<Assigned>, assigned: &Assigned) -> bool {
    match known {
        Some(known) => intersect(known, assigned),
        None => known.replace(Rc::clone(assigned)).is_none(),
    }
}
