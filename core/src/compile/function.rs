//! The compiler of one function: its state, its registers and its prologue.

use foldhash::HashMap;

use super::Linkage;
use super::assembler::{Assembler, Label};
use super::expr::Want;
use super::flow::Exit;
use super::frame::Frame;
use super::handlers::Catching;
use super::survey::Survey;
use crate::bytecode::{Const, Image, Instruction, Reg, Routine, Site};
use crate::source::Span;
use crate::tree::{Expr, Function, FunctionId, GlobalId, LabelId, LocalId, Parameter, Typing, Var};
use crate::value::{Str, Value};

pub(super) struct Compiler<'a> {
    pub linkage: &'a Linkage<'a>,
    pub function: &'a Function,
    pub image: &'a mut Image,
    pub copies_on_write: bool,
    pub survey: Survey,
    pub frame: Frame,
    pub code: Assembler,
    /// That of the next instruction.
    pub site: Site,
    pub locals: Vec<Reg>,
    pub confined_globals: HashMap<GlobalId, Reg>,
    /// The loops and labelled blocks around this point, and the catch arms.
    pub exits: Vec<Exit>,
    pub catching: Vec<Catching>,
    pub open_finallies: usize,
    /// Where the state of the walks and handlers around this point starts, for a GOSUB to save.
    pub open_state: Option<Reg>,
    /// Where a resume goes to skip the checkpoint around this point.
    pub after_checkpoint: Option<Label>,
    labels: HashMap<LabelId, Label>,
}

pub(super) fn compile(linkage: &Linkage, id: FunctionId, image: &mut Image) -> Routine {
    let function = linkage.program.function(id);
    let mut compiler = Compiler {
        linkage,
        function,
        copies_on_write: image.language.semantics.copies_on_write(),
        image,
        survey: Survey::of(function),
        frame: Frame::default(),
        code: Assembler::new(),
        site: Site::default(),
        locals: Vec::new(),
        confined_globals: HashMap::default(),
        exits: Vec::new(),
        catching: Vec::new(),
        open_finallies: 0,
        open_state: None,
        after_checkpoint: None,
        labels: HashMap::default(),
    };
    compiler.site.statement = function.span.start;
    compiler.at_span(function.span);
    let lasting = compiler.lay_out(id == linkage.program.main);
    let subroutines = compiler.lay_out_state();
    compiler.receive_arguments();
    compiler.evaluate(&function.body, Want::Return);
    compiler.give_nil(Want::Return);
    compiler.finish(id, &lasting, subroutines)
}

impl<'a> Compiler<'a> {
    /// Makes the next instructions those of this node.
    pub fn at(&mut self, expr: &Expr) -> &mut Self {
        self.site.span = expr.span;
        self.site.focus = expr.focus;
        self.site.blame = expr.blame;
        self.site.store = expr.focus;
        self
    }

    pub fn at_span(&mut self, span: Span) -> &mut Self {
        self.at(&Expr::nil(span))
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.site.live = self.frame.top().index() as u32;
        self.code.emit(instruction, self.site);
    }

    pub fn jump(&mut self, label: Label) {
        if self.code.is_reachable() {
            self.emit(Instruction::Jump { to: label.jump() });
        }
    }

    /// Compiles code that is laid out apart from the usual path, and that goes on at `rejoin`.
    pub fn cold(&mut self, start: Label, rejoin: Label, compile: impl FnOnce(&mut Self)) {
        let entered = self.code.enter_cold();
        self.code.bind(start);
        compile(self);
        self.jump(rejoin);
        self.code.leave_cold(entered);
    }

    pub fn constant(&mut self, value: &Value) -> Const {
        self.image.add_constant(value)
    }

    pub fn label_of(&mut self, id: LabelId) -> Label {
        *self.labels.entry(id).or_insert_with(|| self.code.label())
    }

    /// Gives every variable its register and its initial value, and lists the locals that have a
    /// value throughout the call.
    fn lay_out(&mut self, is_top_level: bool) -> Vec<LocalId> {
        let function = self.function;
        let mut registers = vec![None; function.locals.len()];
        let receiver = self.frame.lasting();
        let parameters = function.parameters.iter().map(|parameter| parameter.local);
        let mut lasting: Vec<LocalId> = parameters
            .chain(function.captures.iter().copied())
            .collect();
        for local in &lasting {
            registers[local.0 as usize] = Some(self.frame.lasting());
        }
        if let Some(local) = function.receiver.as_ref().map(|it| it.local) {
            // The caller may take the receiver back, so a cell must not take its place.
            let is_captured = self.survey.locals[local.0 as usize].is_captured;
            registers[local.0 as usize] = Some(if is_captured {
                self.frame.lasting()
            } else {
                receiver
            });
            lasting.push(local);
        }
        let passed = lasting.len();
        let mut initial = Vec::new();
        for (index, variable) in function.locals.iter().enumerate() {
            if let (None, Some(value)) = (registers[index], &variable.initial) {
                let register = *registers[index].insert(self.frame.lasting());
                initial.push((register, value));
                lasting.push(LocalId(index as u32));
            }
        }
        if is_top_level {
            initial.extend(self.lay_out_confined_globals());
        }
        self.locals = registers
            .into_iter()
            .map(|it| it.unwrap_or_else(|| self.frame.lasting()))
            .collect();
        for run in initial.chunk_by(|a, b| a.1.is_same(b.1)) {
            self.fill(run[0].0, run.len(), run[0].1);
        }
        for local in &lasting[passed..] {
            self.wrap_if_captured(*local);
        }
        lasting.sort();
        lasting
    }

    /// Gives a register, with its initial value, to each global that only the top level uses.
    fn lay_out_confined_globals(&mut self) -> Vec<(Reg, &'a Value)> {
        let mut initial = Vec::new();
        for (id, global) in (0..).zip(&self.linkage.program.globals) {
            if self.linkage.global_uses[id as usize].is_confined {
                let register = self.frame.lasting();
                self.confined_globals.insert(GlobalId(id), register);
                initial.push((register, global.initial.as_ref().unwrap_or(&Value::Unset)));
            }
        }
        initial
    }

    /// Gives the register of the open GOSUBs, if there is to be one.
    fn lay_out_state(&mut self) -> Option<Reg> {
        let subroutines = self.survey.has_subroutines.then(|| self.frame.lasting());
        if let Some(dst) = subroutines {
            self.emit(Instruction::NewList {
                dst,
                first: dst,
                count: 0,
            });
        }
        let count = self.survey.state_registers;
        if self.survey.is_unstructured && count > 0 {
            let first = self.frame.reserve_for_state(count);
            self.fill(first, count, &Value::Nil);
        }
        subroutines
    }

    fn fill(&mut self, first: Reg, count: usize, value: &Value) {
        let (count, value) = (count as u32, self.constant(value));
        self.emit(Instruction::Fill {
            first,
            count,
            value,
        });
    }

    fn receive_arguments(&mut self) {
        let function = self.function;
        if let Some(receiver) = &function.receiver {
            let register = self.locals[receiver.local.0 as usize];
            self.copy(register, Reg::RECEIVER);
            if let Some(fallback) = &receiver.fallback {
                self.default_to(fallback, register);
            }
            self.wrap_if_captured(receiver.local);
        }
        for parameter in &function.parameters {
            self.receive_argument(parameter);
        }
    }

    fn receive_argument(&mut self, parameter: &Parameter) {
        let register = self.locals[parameter.local.0 as usize];
        if let Some(default) = &parameter.default {
            self.default_to(default, register);
        }
        let declared = match self.variable(Var::Local(parameter.local)).typing {
            Typing::Converted(ty) => Some(ty).filter(|ty| parameter.converts_to != Some(*ty)),
            _ => None,
        };
        for ty in parameter.converts_to.into_iter().chain(declared) {
            self.at_span(parameter.span).emit(Instruction::Convert {
                ty,
                dst: register,
                src: register,
            });
        }
        self.wrap_if_captured(parameter.local);
    }

    fn default_to(&mut self, default: &Expr, register: Reg) {
        let given = self.code.label();
        self.emit(Instruction::JumpIfSet {
            src: register,
            to: given.jump(),
        });
        self.evaluate_into_variable(default, register);
        self.code.bind(given);
    }

    fn wrap_if_captured(&mut self, local: LocalId) {
        if self.survey.locals[local.0 as usize].is_captured {
            let register = self.locals[local.0 as usize];
            self.emit(Instruction::NewCell {
                dst: register,
                src: register,
            });
        }
    }

    fn finish(self, id: FunctionId, lasting: &[LocalId], subroutines: Option<Reg>) -> Routine {
        let function = self.function;
        let named = lasting.iter().map(|local| {
            (
                function.local(*local).name.clone(),
                self.locals[local.0 as usize],
            )
        });
        let variables: Box<[(Str, Reg)]> = named.filter(|(name, _)| !name.is_empty()).collect();
        let without_default = function.parameters.iter().filter(|it| it.default.is_none());
        let assembled = self.code.finish();
        Routine {
            id: self.linkage.routine(id),
            function: id,
            name: function.name.clone(),
            signature: function.signature.clone(),
            kind: function.kind,
            span: function.span,
            parameters: function.parameters.len(),
            required: without_default
                .count()
                .saturating_sub(function.gathers_rest.into()),
            gathers_rest: function.gathers_rest,
            uses_receiver: function.receiver.is_some(),
            captures: function.captures.len(),
            unit: self.image.units.len(),
            registers: self.frame.size(),
            code: assembled.code.into(),
            sites: assembled.sites.into(),
            regions: assembled.regions.into(),
            checkpoints: assembled.landmarks.into(),
            variables,
            subroutines,
            subroutine_limit: self.linkage.program.subroutine_limit,
            resumes: self.survey.has_resume,
        }
    }
}
