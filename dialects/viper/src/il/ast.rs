//! The syntax tree of Viper IL.

use std::rc::Rc;

use rethrow_core::source::{Offset, Span};
use rethrow_core::syntax::Name;

/// A name without its `@`, `%` or `^`, a type, or an opcode.
pub(super) type Word<'s> = Name<'s>;

pub(super) enum Item<'s> {
    Version(Span),
    Target,
    Extern(Extern<'s>),
    Global(Global<'s>),
    Function(Function<'s>),
    /// Stands for an item whose syntax error has been reported.
    Invalid,
}

pub(super) struct Extern<'s> {
    pub name: Word<'s>,
    pub parameters: Vec<Word<'s>>,
    pub result: Word<'s>,
}

pub(super) struct Global<'s> {
    pub name: Word<'s>,
    pub type_name: Word<'s>,
    pub text: Rc<str>,
}

pub(super) struct Function<'s> {
    pub name: Word<'s>,
    pub parameters: Vec<Parameter<'s>>,
    pub result: Word<'s>,
    /// A `.loc` before the first block.
    pub locations: Vec<Location<'s>>,
    pub blocks: Vec<Block<'s>>,
    pub span: Span,
}

pub(super) struct Parameter<'s> {
    pub name: Word<'s>,
    pub type_name: Word<'s>,
}

pub(super) struct Block<'s> {
    pub label: Word<'s>,
    pub parameters: Vec<Parameter<'s>>,
    pub lines: Vec<Line<'s>>,
}

pub(super) enum Line<'s> {
    Location(Location<'s>),
    Instruction(Instruction<'s>),
    /// Stands for a line whose syntax error has been reported.
    Invalid,
}

/// The file, line and column of a `.loc`.
pub(super) type Location<'s> = [Word<'s>; 3];

pub(super) struct Instruction<'s> {
    pub result: Option<Register<'s>>,
    pub opcode: Word<'s>,
    pub operands: Vec<Operand<'s>>,
    pub span: Span,
}

pub(super) struct Register<'s> {
    pub name: Word<'s>,
    pub type_name: Option<Word<'s>>,
}

pub(super) struct Operand<'s> {
    pub kind: OperandKind<'s>,
    pub span: Span,
}

pub(super) enum OperandKind<'s> {
    Register(Register<'s>),
    String(Rc<str>),
    /// A literal, a type, a trap kind or a block: the opcode decides which.
    Word(Word<'s>),
    Global(Word<'s>),
    Call(Word<'s>, Vec<Operand<'s>>),
    /// What can only be a block, with its arguments.
    Block(Word<'s>, Vec<Operand<'s>>),
    /// A value after its type, as in `i32 %code`.
    Typed(Word<'s>, Box<Operand<'s>>),
    /// An arm of a switch, as in `1 -> ^one`.
    Case(Word<'s>, Box<Operand<'s>>),
}

impl<'s> Block<'s> {
    pub fn instructions(&self) -> impl Iterator<Item = &Instruction<'s>> {
        self.lines.iter().filter_map(|line| match line {
            Line::Instruction(instruction) => Some(instruction),
            _ => None,
        })
    }
}

impl<'s> Operand<'s> {
    /// The operand as the name of a block and its arguments.
    pub fn as_target(&self) -> Option<(Word<'s>, &[Operand<'s>])> {
        match &self.kind {
            OperandKind::Word(label) => Some((*label, &[])),
            OperandKind::Block(label, arguments) => Some((*label, arguments)),
            _ => None,
        }
    }

    pub fn new(start: Offset, kind: OperandKind<'s>, end: Offset) -> Self {
        let span = Span::new(start, end);
        Self { kind, span }
    }
}
