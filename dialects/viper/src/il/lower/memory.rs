//! The instructions that read and write memory.

use rethrow_core::source::Span;
use rethrow_core::tree::Expr;

use super::function::Lowerer;
use super::operand::{exactly, expected, word};
use super::types::{Class, Type};
use super::{Checked, unknown};
use crate::il::ast::{Instruction, OperandKind};
use crate::il::library::memory;

impl Lowerer<'_, '_> {
    pub fn load(&self, instruction: &Instruction) -> Checked<(Expr, Class)> {
        let [ty, pointer] = exactly(instruction)?;
        let ty = Type::of_value(word(ty, "a type")?)?;
        let (pointer, span) = (self.value(pointer, Class::Pointer)?, instruction.span);
        let value = match ty.class {
            Class::Integer | Class::Pointer => {
                Expr::native(&memory::LOAD_INTEGER, vec![pointer, size(ty, span)], span)
            }
            Class::Float => Expr::native(&memory::LOAD_FLOAT, vec![pointer], span),
            class => Expr::native(
                &memory::LOAD_OPAQUE,
                vec![pointer, Expr::constant(class.zero(), span)],
                span,
            ),
        };
        Ok((value, ty.class))
    }

    pub fn store(&self, instruction: &Instruction) -> Checked<(Expr, Class)> {
        let [ty, pointer, value] = exactly(instruction)?;
        let ty = Type::of_value(word(ty, "a type")?)?;
        let mut arguments = vec![
            self.value(pointer, Class::Pointer)?,
            self.value(value, ty.class)?,
        ];
        let native = match ty.class {
            Class::Integer | Class::Pointer => {
                arguments.push(size(ty, instruction.span));
                &memory::STORE_INTEGER
            }
            Class::Float => &memory::STORE_FLOAT,
            _ => &memory::STORE_OPAQUE,
        };
        let store = Expr::native(native, arguments, instruction.span);
        Ok((store, Class::Void))
    }

    pub fn global(&self, instruction: &Instruction) -> Checked<(Expr, Class)> {
        let [operand] = exactly(instruction)?;
        let OperandKind::Global(name) = operand.kind else {
            return Err(expected("the name of a global", operand));
        };
        let globals = &self.module.globals;
        let global = globals
            .get(name.text)
            .ok_or_else(|| unknown("global", "@", name, globals.keys().copied()))?;
        let text = Expr::constant(&*global.text, instruction.span);
        Ok((text, Class::String))
    }
}

fn size(ty: Type, span: Span) -> Expr {
    Expr::constant((ty.bits + 7) / 8, span)
}
