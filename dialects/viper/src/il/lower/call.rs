//! The `call` instruction.

use rethrow_core::check::UNKNOWN_FUNCTION;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::tree::{Callee, Expr};

use super::function::Lowerer;
use super::module::Target;
use super::operand::{exactly, expected};
use super::types::Class;
use super::{Checked, externs, unknown};
use crate::il::ast::{Instruction, OperandKind, Word};
use crate::il::library::runtime;
use crate::lower::embedding;

impl Lowerer<'_, '_> {
    pub fn call(&mut self, instruction: &Instruction) -> Checked<(Expr, Class)> {
        let [operand] = exactly(instruction)?;
        let OperandKind::Call(name, ref arguments) = operand.kind else {
            return Err(expected(
                "a function and its arguments, as in `@f(%x)`",
                operand,
            ));
        };
        let callable = self
            .module
            .callables
            .get(name.text)
            .ok_or_else(|| self.unknown_callee(name))?;
        let arguments = self.arguments(name, arguments, &callable.parameters)?;
        let span = instruction.span;
        if !matches!(callable.target, Target::Function(_)) {
            self.findings.runtime_calls.insert(span);
        }
        let call = match callable.target {
            Target::Function(id) => Expr::call(Callee::Function(id), arguments, span),
            Target::Runtime(runtime) => Expr::native(runtime.native, arguments, span),
            Target::Host(index) => {
                embedding::host_call(index, arguments, callable.result.typing().ty(), span)
            }
            Target::Missing => {
                let message = format!("the extern `@{}` is not provided", name.text);
                self.findings.warnings.push(
                    Diagnostic::warning(name.span, &message)
                        .with_code(UNKNOWN_FUNCTION)
                        .with_label("this will trap with RuntimeError"),
                );
                Expr::native(&runtime::FAIL, vec![Expr::constant(message, span)], span)
            }
        };
        Ok((call, callable.result))
    }

    fn unknown_callee(&self, name: Word) -> Box<Diagnostic> {
        if externs::RUNTIME
            .iter()
            .any(|runtime| runtime.name == name.text)
        {
            let message = format!("`@{}` must be declared `extern` to be called", name.text);
            return Diagnostic::error(name.span, message).into();
        }
        unknown("function", "@", name, self.module.callables.keys().copied())
    }
}
