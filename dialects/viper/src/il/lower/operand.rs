//! Operands: how many there are, and of which class.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::tree::{Expr, ExprKind};
use rethrow_core::value::Value;

use super::function::Lowerer;
use super::types::{self, Class, Type};
use super::{Checked, unknown};
use crate::il::ast::{self, Instruction, Operand, OperandKind, Word};

/// The operands of an instruction that takes exactly this many.
pub(super) fn exactly<'i, 's, const N: usize>(
    instruction: &'i Instruction<'s>,
) -> Checked<&'i [Operand<'s>; N]> {
    let operands = instruction.operands.as_slice();
    operands.try_into().map_err(|_| {
        wrong_count(
            instruction.opcode.text,
            "operand",
            N,
            operands.len(),
            instruction.span,
        )
    })
}

pub(super) fn wrong_count(
    taker: &str,
    noun: &str,
    wanted: usize,
    found: usize,
    span: Span,
) -> Box<Diagnostic> {
    let plural = if wanted == 1 { "" } else { "s" };
    let message = format!("`{taker}` takes {wanted} {noun}{plural}, not {found}");
    Diagnostic::error(span, message).into()
}

pub(super) fn expected(what: &str, operand: &Operand) -> Box<Diagnostic> {
    Diagnostic::error(operand.span, format!("expected {what}")).into()
}

pub(super) fn word<'s>(operand: &Operand<'s>, what: &str) -> Checked<Word<'s>> {
    match operand.kind {
        OperandKind::Word(word) => Ok(word),
        _ => Err(expected(what, operand)),
    }
}

pub(super) fn check_class(found: Class, wanted: Class, span: Span) -> Checked<()> {
    if found == wanted || found == Class::Void {
        return Ok(());
    }
    let error = Diagnostic::error(span, format!("expected {wanted}, found {found}"));
    Err(Box::new(match wanted {
        Class::Token => {
            error.with_help("a resume token cannot be made: use the one that the handler received")
        }
        _ => error,
    }))
}

impl Lowerer<'_, '_> {
    /// The values of all the operands of an instruction.
    pub fn operands<const N: usize>(
        &self,
        instruction: &Instruction,
        classes: [Class; N],
    ) -> Checked<[Expr; N]> {
        let mut values = classes.map(|_| Expr::default());
        for (index, operand) in exactly::<N>(instruction)?.iter().enumerate() {
            values[index] = self.value(operand, classes[index])?;
        }
        Ok(values)
    }

    /// The arguments for a function or a block.
    pub fn arguments(
        &self,
        taker: Word,
        arguments: &[Operand],
        classes: &[Class],
    ) -> Checked<Vec<Expr>> {
        if arguments.len() != classes.len() {
            return Err(wrong_count(
                taker.text,
                "argument",
                classes.len(),
                arguments.len(),
                taker.span,
            ));
        }
        arguments
            .iter()
            .zip(classes)
            .map(|(argument, class)| self.value(argument, *class))
            .collect()
    }

    pub fn value(&self, operand: &Operand, wanted: Class) -> Checked<Expr> {
        let (kind, found) = match &operand.kind {
            OperandKind::Register(register) => return self.register(register, wanted),
            OperandKind::Typed(type_name, value) => {
                check_class(Type::of_value(*type_name)?.class, wanted, type_name.span)?;
                return self.value(value, wanted);
            }
            OperandKind::String(text) => (Value::from(&**text), Class::String),
            OperandKind::Word(word) => match types::literal(*word)? {
                (Value::Int(number), Class::Integer) if wanted == Class::Float => {
                    (Value::Float(number as f64), wanted)
                }
                literal => literal,
            },
            _ => return Err(expected(&wanted.to_string(), operand)),
        };
        check_class(found, wanted, operand.span)?;
        Ok(Expr::new(ExprKind::Constant(kind), operand.span))
    }

    fn register(&self, used: &ast::Register, wanted: Class) -> Checked<Expr> {
        let Some(register) = self.registers.get(used.name.text) else {
            let error = unknown("register", "%", used.name, self.registers.keys().copied());
            return Err(error.with_label("not defined above this").into());
        };
        if let Some(type_name) = used.type_name {
            check_class(Type::of_value(type_name)?.class, wanted, type_name.span)?;
        }
        check_class(register.class, wanted, used.name.span)?;
        Ok(Expr::local(register.local, used.name.span))
    }
}
