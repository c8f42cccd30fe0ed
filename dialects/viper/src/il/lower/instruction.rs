//! Sends each instruction to its lowering, and gives its result a register.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::exception::TrapKind;
use rethrow_core::native::Native;
use rethrow_core::source::Span;
use rethrow_core::tree::Expr;

use super::arithmetic::OPERATIONS;
use super::function::{Lowerer, Register};
use super::operand::{check_class, exactly, word};
use super::types::{Class, Type};
use super::{Checked, fail, twice, unknown};
use crate::exceptions::kinds;
use crate::il::ast::{self, Instruction, Word};
use crate::il::library::{errors, memory};

/// The opcodes besides [`OPERATIONS`], to suggest in place of a misspelt one.
const OPCODES: &str = "alloca gep load store const_str const_null call br cbr switch.i32 ret \
    eh.push eh.pop eh.entry trap trap.from_err trap.kind trap.err err.get_kind err.get_code \
    err.get_ip err.get_line resume.same resume.next resume.label";

impl<'s> Lowerer<'_, 's> {
    pub fn instruction(&mut self, instruction: &'s Instruction<'s>) -> Checked<Expr> {
        let Instruction { opcode, span, .. } = *instruction;
        let Some(result) = &instruction.result else {
            let (effect, class) = self.operation(instruction, None)?;
            if class != Class::Void && opcode.text != "call" {
                let message = format!("the result of `{}` needs a register", opcode.text);
                return fail(span, message);
            }
            return Ok(effect);
        };
        let value = self.result_value(instruction, result);
        let class = value.as_ref().map_or(Class::Void, |(_, class)| *class);
        let is_forged = class == Class::Token && opcode.text == "const_null";
        let register = Register {
            is_forged,
            ..self.add_register(result.name, class)
        };
        self.registers.insert(result.name.text, register);
        if let Some(first) = self.results.insert(result.name.text, result.name.span) {
            return Err(twice("%", result.name, first));
        }
        let target = Expr::local(register.local, result.name.span);
        Ok(Expr::assign(target, value?.0, span))
    }

    fn result_value(
        &mut self,
        instruction: &Instruction,
        result: &ast::Register,
    ) -> Checked<(Expr, Class)> {
        let declared = result.type_name.map(Type::of_value).transpose()?;
        let (value, class) = self.operation(instruction, declared)?;
        if class == Class::Void {
            return fail(result.name.span, "this instruction has no result");
        }
        if let Some(declared) = declared {
            check_class(class, declared.class, instruction.span)?;
        }
        Ok((value, class))
    }

    /// What an instruction does, and the class of its result.
    fn operation(
        &mut self,
        instruction: &Instruction,
        declared: Option<Type>,
    ) -> Checked<(Expr, Class)> {
        let Instruction { opcode, span, .. } = *instruction;
        if let Some((_, operation)) = OPERATIONS.iter().find(|(name, _)| *name == opcode.text) {
            return self.compute(*operation, instruction, declared.map_or(64, |ty| ty.bits));
        }
        use Class::{Error, Integer, Pointer};
        let field = |native| self.library(native, instruction, [Error], Integer);
        let has_result = instruction.result.is_some();
        let last_error = Expr::local(self.last_error, span);
        match opcode.text {
            "alloca" => self.library(&memory::ALLOCA, instruction, [Integer], Pointer),
            "gep" => self.library(&memory::GEP, instruction, [Pointer, Integer], Pointer),
            "load" => self.load(instruction),
            "store" => self.store(instruction),
            "const_str" => self.global(instruction),
            "const_null" => {
                exactly::<0>(instruction)?;
                let class = declared
                    .map(|ty| ty.class)
                    .filter(|class| !matches!(class, Class::Integer | Class::Float));
                let class = class.unwrap_or(Class::Pointer);
                Ok((Expr::constant(class.zero(), span), class))
            }
            "call" => self.call(instruction),
            "err.get_kind" => field(&errors::KIND),
            "err.get_code" => field(&errors::CODE),
            "err.get_ip" => field(&errors::IP),
            "err.get_line" => field(&errors::LINE),
            "trap" => exactly::<0>(instruction).map(|_| raise(TrapKind::DomainError, span)),
            "trap.from_err" => {
                let (error, _) = self.library(&errors::MAKE, instruction, [Integer], Error)?;
                Ok((Expr::native(&errors::RAISE, vec![error], span), Class::Void))
            }
            "trap.kind" if has_result => {
                exactly::<0>(instruction)?;
                Ok((Expr::native(&errors::KIND, vec![last_error], span), Integer))
            }
            "trap.kind" => Ok(raise(trap_kind(instruction)?, span)),
            "trap.err" if has_result => {
                let (error, class) =
                    self.library(&errors::MAKE, instruction, [Integer, Class::String], Error)?;
                let steps = vec![Expr::assign(last_error.clone(), error, span), last_error];
                Ok((Expr::sequence(steps, span), class))
            }
            "trap.err" => self.library(&errors::RAISE, instruction, [Error], Class::Void),
            _ => Ok((self.control(instruction)?, Class::Void)),
        }
    }

    fn library<const N: usize>(
        &self,
        native: &'static Native,
        instruction: &Instruction,
        classes: [Class; N],
        result: Class,
    ) -> Checked<(Expr, Class)> {
        let operands = self.operands(instruction, classes)?;
        let call = Expr::native(native, operands.into(), instruction.span);
        Ok((call, result))
    }
}

pub(super) fn unknown_opcode(opcode: Word) -> Box<Diagnostic> {
    let name = opcode.text;
    let checked = match name {
        "add" | "sub" | "mul" => format!("i{name}.ovf"),
        "sdiv" | "udiv" | "srem" | "urem" => format!("{name}.chk0"),
        "fptosi" => "cast.fp_to_si.rte.chk".to_owned(),
        "call.indirect" | "addr_of" => {
            return Diagnostic::error(opcode.span, format!("`{name}` is not supported")).into();
        }
        _ => {
            let known = OPERATIONS
                .iter()
                .map(|(name, _)| *name)
                .chain(OPCODES.split_whitespace());
            return unknown("opcode", "", opcode, known);
        }
    };
    let message = format!("`{name}` is not allowed, because it is unchecked");
    let error = Diagnostic::error(opcode.span, message);
    error.with_help(format!("use `{checked}`")).into()
}

fn trap_kind(instruction: &Instruction) -> Checked<TrapKind> {
    let [kind] = exactly(instruction)?;
    let name = word(kind, "a kind of trap")?;
    let kind = kinds::all().find(|kind| kinds::name(*kind) == name.text);
    kind.ok_or_else(|| unknown("kind of trap", "", name, kinds::all().map(kinds::name)))
}

fn raise(kind: TrapKind, span: Span) -> (Expr, Class) {
    let kind = vec![Expr::constant(kind as i64, span)];
    (Expr::native(&errors::RAISE_KIND, kind, span), Class::Void)
}
