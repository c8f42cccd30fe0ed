//! A function: its registers, its blocks, and the entries of its handlers.

use foldhash::HashMap;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::tree::{Checkpoint, Expr, ExprKind, Function, LabelId, LocalId, Variable};
use rethrow_core::value::Str;

use super::module::Module;
use super::types::{self, Class, Type};
use super::{Checked, Findings, fail, twice};
use crate::il::ast::{self, Instruction, Line, Location, Word};
use crate::il::library::{errors, memory};

#[derive(Clone, Copy)]
pub(super) struct Register {
    pub local: LocalId,
    /// `Void` if its definition was rejected, so that its uses are not.
    pub class: Class,
    /// It is a `ResumeTok` that no handler of this call can have received.
    pub is_forged: bool,
}

pub(super) struct Block {
    pub label: LabelId,
    pub span: Span,
    pub parameters: Vec<Register>,
    /// Where a trap enters, once an `eh.push` has named the block.
    pub trap_entry: Option<LabelId>,
}

pub(super) struct Lowerer<'m, 's> {
    pub module: &'m Module<'s>,
    pub findings: &'m mut Findings,
    pub function: Function,
    pub result: Class,
    pub blocks: HashMap<&'s str, Block>,
    /// The nearest definition of each name, above the instruction being read.
    pub registers: HashMap<&'s str, Register>,
    pub results: HashMap<&'s str, Span>,
    /// The error last made or caught.
    pub last_error: LocalId,
    /// For passing arguments to a block all at once.
    pub temporaries: Vec<LocalId>,
    pub has_alloca: bool,
    line: Option<i64>,
}

pub(super) fn lower<'s>(
    module: &Module<'s>,
    source: &'s ast::Function<'s>,
    findings: &mut Findings,
) -> Function {
    let result = module.callables[source.name.text].result;
    let mut function = Function {
        name: source.name.text.into(),
        signature: Some(format!("@{}", source.name.text).into()),
        span: source.span,
        result: result.typing(),
        ..Function::default()
    };
    let last_error = function.add_local(variable("", source.span, Class::Error));
    let mut instructions = source.blocks.iter().flat_map(ast::Block::instructions);
    let mut lowerer = Lowerer {
        module,
        findings,
        function,
        result,
        blocks: HashMap::default(),
        registers: HashMap::default(),
        results: HashMap::default(),
        last_error,
        temporaries: Vec::new(),
        has_alloca: instructions.any(|instruction| instruction.opcode.text == "alloca"),
        line: None,
    };
    let body = lowerer.body(source);
    let body = lowerer.findings.note(body).unwrap_or_default();
    Function {
        body,
        ..lowerer.function
    }
}

pub(super) fn variable(name: &str, span: Span, class: Class) -> Variable {
    Variable {
        typing: class.typing(),
        initial: Some(class.zero()),
        ..Variable::new(name, span)
    }
}

impl Block {
    pub fn is_handler(&self) -> bool {
        self.parameters
            .iter()
            .map(|it| it.class)
            .eq([Class::Error, Class::Token])
    }
}

impl<'s> Lowerer<'_, 's> {
    fn body(&mut self, source: &'s ast::Function<'s>) -> Checked<Expr> {
        let parameters = self.parameters(&source.parameters)?;
        for (parameter, &register) in source.parameters.iter().zip(&parameters) {
            self.function.locals[register.local.0 as usize].initial = None;
            self.function
                .add_parameter(register.local, parameter.name.span);
            let register = Register {
                is_forged: register.class == Class::Token,
                ..register
            };
            self.registers.insert(parameter.name.text, register);
        }
        for block in &source.blocks {
            self.declare_block(block)?;
        }
        for location in &source.locations {
            self.locate(location)?;
        }
        let mut items = self.enter(source, &parameters)?;
        for block in &source.blocks {
            let lowered = self.block(block, &mut items);
            self.findings.note(lowered);
        }
        for block in &source.blocks {
            items.extend(self.trap_entry(&self.blocks[block.label.text]));
        }
        Ok(Expr::statements(items, source.span))
    }

    pub fn add_register(&mut self, name: Word, class: Class) -> Register {
        let local = self
            .function
            .add_local(variable(name.text, name.span, class));
        Register {
            local,
            class,
            is_forged: false,
        }
    }

    fn parameters(&mut self, parameters: &[ast::Parameter]) -> Checked<Vec<Register>> {
        let mut seen = HashMap::default();
        let mut registers = Vec::new();
        for &ast::Parameter { name, type_name } in parameters {
            if let Some(first) = seen.insert(name.text, name.span) {
                return Err(twice("%", name, first));
            }
            registers.push(self.add_register(name, Type::of_value(type_name)?.class));
        }
        Ok(registers)
    }

    fn declare_block(&mut self, source: &ast::Block<'s>) -> Checked<()> {
        let block = Block {
            label: self.function.add_label(source.label.text),
            span: source.label.span,
            parameters: self.parameters(&source.parameters)?,
            trap_entry: None,
        };
        match self.blocks.insert(source.label.text, block) {
            Some(first) => Err(twice("^", source.label, first.span)),
            None => Ok(()),
        }
    }

    /// Hands the function's arguments to the parameters of its first block.
    fn enter(&self, source: &ast::Function, arguments: &[Register]) -> Checked<Vec<Expr>> {
        let Some(Word { text, span }) = source.blocks.first().map(|block| block.label) else {
            return fail(source.name.span, "this function has no blocks");
        };
        if text != "entry" && !text.starts_with("entry_") {
            return fail(span, "the first block of a function must be named `entry`");
        }
        let parameters = &self.blocks[text].parameters;
        let pairs = parameters.iter().zip(arguments);
        let differ = |(left, right): (&Register, &Register)| left.class != right.class;
        if parameters.len() > arguments.len() || pairs.clone().any(differ) {
            let message = "the parameters of this block are not those of its function";
            return fail(span, message);
        }
        let local = |register: &Register| Expr::local(register.local, span);
        Ok(pairs
            .map(|(parameter, argument)| Expr::assign(local(parameter), local(argument), span))
            .collect())
    }

    fn locate(&mut self, location: &Location) -> Checked<()> {
        let [file, line, column] = location.map(types::integer);
        file.and(column)?;
        self.line = Some(line?).filter(|line| *line != -1);
        Ok(())
    }

    fn block(&mut self, source: &'s ast::Block<'s>, items: &mut Vec<Expr>) -> Checked<()> {
        let block = &self.blocks[source.label.text];
        let names = source
            .parameters
            .iter()
            .map(|parameter| parameter.name.text);
        self.registers
            .extend(names.zip(block.parameters.iter().copied()));
        items.push(Expr::new(ExprKind::Label(block.label), block.span));
        let shape = check_shape(source, block.is_handler());
        let name = Str::from(source.label.text);
        let mut index = 0;
        for line in &source.lines {
            match line {
                _ if self.findings.errors.is_full() => break,
                Line::Location(location) => self.locate(location)?,
                Line::Instruction(instruction) => {
                    items.extend(self.checkpoint(instruction, &name, index));
                    index += 1;
                }
                Line::Invalid => {}
            }
        }
        let last = shape?;
        if !matches!(last.opcode.text, "br" | "cbr" | "switch.i32" | "ret") {
            // This is where `resume.next` goes when the last instruction of a block traps.
            items.push(self.leave(Expr::constant(self.result.zero(), last.span), last.span));
        }
        Ok(())
    }

    fn checkpoint(
        &mut self,
        instruction: &'s Instruction<'s>,
        block: &Str,
        index: u32,
    ) -> Option<Expr> {
        let body = self.instruction(instruction);
        let checkpoint = Checkpoint {
            block: block.clone(),
            index,
            line: self.line,
            is_part: false,
            body: self.findings.note(body)?,
        };
        Some(Expr::new(checkpoint, instruction.span))
    }

    /// Fills the parameters of a handler from the trap, and goes to it.
    fn trap_entry(&self, block: &Block) -> Option<Expr> {
        let entry = block.trap_entry?;
        let span = block.span;
        let local = |local| Expr::local(local, span);
        let call = |native| Expr::native(native, Vec::new(), span);
        let [error, token] = [0, 1].map(|index| block.parameters[index].local);
        let steps = vec![
            Expr::new(ExprKind::Label(entry), span),
            call(&memory::RELEASE_DISCARDED),
            Expr::assign(local(self.last_error), call(&errors::CAUGHT), span),
            Expr::assign(local(error), local(self.last_error), span),
            Expr::assign(local(token), call(&errors::TOKEN), span),
            Expr::new(ExprKind::Goto(block.label), span),
        ];
        Some(Expr::statements(steps, span))
    }
}

/// Checks where the terminator and `eh.entry` stand, and gives the last instruction.
fn check_shape<'b, 's>(
    block: &'b ast::Block<'s>,
    is_handler: bool,
) -> Checked<&'b Instruction<'s>> {
    let mut previous: Option<&Instruction> = None;
    for instruction in block.instructions() {
        if let Some(end) = previous.filter(|it| is_terminator(it)) {
            let message = "this instruction follows the end of its block";
            let error = Diagnostic::error(instruction.span, message);
            return Err(error.with_related(end.span, "the block ends here").into());
        }
        if instruction.opcode.text == "eh.entry" && (previous.is_some() || !is_handler) {
            let message = "`eh.entry` can only be first in a handler block";
            return fail(instruction.span, message);
        }
        previous = Some(instruction);
    }
    let raises = |it: &Instruction| {
        it.result.is_none() && matches!(it.opcode.text, "trap.kind" | "trap.err")
    };
    if let Some(last) = previous.filter(|last| is_terminator(last) || raises(last)) {
        return Ok(last);
    }
    let message = format!("the block `{}` has no terminator", block.label.text);
    let error = Diagnostic::error(block.label.span, message)
        .with_help("end it with `ret`, a branch, a `trap` or a `resume`");
    Err(error.into())
}

fn is_terminator(instruction: &Instruction) -> bool {
    let opcode = instruction.opcode.text;
    opcode.starts_with("resume.")
        || matches!(
            opcode,
            "br" | "cbr" | "switch.i32" | "ret" | "trap" | "trap.from_err"
        )
}
