//! Calls. The callee or the receiver goes into a temporary, and the arguments into those after it.

use std::rc::Rc;

use super::access::NilExit;
use super::function::Compiler;
use super::survey::root_variable;
use super::variables::Home;
use crate::bytecode::{Hint, Instruction, Loan, MethodSite, NativeSite, Reg};
use crate::exception::FaultKind;
use crate::native::{INITIALIZED, Native};
use crate::tree::{Call, Callee, Expr, ExprKind, FunctionId, Method, MethodCall, Var};
use crate::value::Value;

impl Compiler<'_> {
    pub fn call(&mut self, expr: &Expr, call: &Call, dst: Reg, exit: &mut NilExit) {
        if let Some(var) = required_variable(call)
            && let Home::Register(src) = self.home(var)
        {
            let (fault, name) = (FaultKind::Uninitialized, self.name_of(var));
            self.at(expr)
                .emit(Instruction::CheckSet { fault, src, name });
            return self.copy(dst, src);
        }
        let count = call.arguments.len();
        let base = self.frame.top_scratch(dst);
        match &call.callee {
            Callee::Native(native) => {
                if let Some((first, rest)) = call.arguments.split_first() {
                    self.evaluate(first, Some(base).into());
                    self.run_of(rest);
                }
                return self.at(expr).call_native(native, base, count, dst);
            }
            Callee::Function(id) if self.takes_exactly(*id, count) => {
                self.run_of(&call.arguments);
                if self.linkage.program.function(*id).receiver.is_some() {
                    self.load(&Value::Unset, base);
                }
                let routine = self.linkage.routine(*id);
                return self.at(expr).emit(Instruction::Call { dst, base, routine });
            }
            Callee::Function(id) => self.load_function(*id, base),
            Callee::Value(callee) => {
                self.object_into(callee, base, exit);
                self.skip_if_nil(call.optional, base, exit);
            }
        }
        self.run_of(&call.arguments);
        self.at(expr).emit(Instruction::CallValue {
            dst,
            base,
            count: count as u32,
        });
    }

    fn takes_exactly(&self, id: FunctionId, count: usize) -> bool {
        let function = self.linkage.program.function(id);
        function.parameters.len() == count && !function.gathers_rest
    }

    pub fn call_native(&mut self, native: &'static Native, base: Reg, arguments: usize, dst: Reg) {
        let site = self.image.natives.len() as u32;
        self.image.natives.push(NativeSite { native, arguments });
        self.emit(Instruction::CallNative { dst, base, site });
    }

    pub fn method_call(&mut self, expr: &Expr, call: &MethodCall, dst: Reg, exit: &mut NilExit) {
        let root =
            root_variable(&call.receiver).filter(|_| call.by_reference && self.copies_on_write);
        let loan = match root {
            Some(var) if self.variable(var).constant => Loan::Constant,
            Some(var) => return self.lending_call(expr, call, var, dst, exit),
            None => Loan::None,
        };
        let base = self.frame.top_scratch(dst);
        self.object_into(&call.receiver, base, exit);
        self.skip_if_nil(call.optional, base, exit);
        self.run_of(&call.arguments);
        self.at(expr)
            .call_method(&call.method, loan, base, call.arguments.len(), dst);
    }

    fn lending_call(
        &mut self,
        expr: &Expr,
        call: &MethodCall,
        root: Var,
        dst: Reg,
        exit: &mut NilExit,
    ) {
        let place = self.place(&call.receiver, &call.arguments, exit);
        if call.optional {
            self.skip_if_place_is_nil(&place, exit);
        }
        let home = self.home(root);
        // The loan ends after the result is stored, so that must not go where the place is spelled.
        let result = if place.mentions(dst) {
            self.frame.temporary()
        } else {
            dst
        };
        if !matches!(home, Home::Register(_)) {
            self.frame.temporary();
        }
        let base = self.frame.temporary();
        self.run_of(&call.arguments);
        let restore = self.lend(&place, base);
        let loan = match home {
            Home::Cell(_) => Loan::Locked,
            _ if self.is_receiver(root) => Loan::Passed,
            _ => Loan::Lent,
        };
        self.at(expr)
            .call_method(&call.method, loan, base, call.arguments.len(), result);
        self.emit(restore);
        if result != dst {
            self.emit(Instruction::Move { dst, src: result });
        }
    }

    pub fn call_method(
        &mut self,
        method: &Method,
        loan: Loan,
        base: Reg,
        arguments: usize,
        dst: Reg,
    ) {
        let site = MethodSite {
            method: method.clone(),
            key: self.image.interned(&Value::Str(method.name.clone())),
            hint: Hint::default(),
            routine: method.function.map(|id| self.linkage.routine(id)),
            arguments,
        };
        self.image.methods.push(Rc::new(site));
        let site = self.image.methods.len() as u32 - 1;
        self.emit(Instruction::CallMethod {
            loan,
            dst,
            base,
            site,
        });
    }
}

/// The variable in `initialized(variable)`.
fn required_variable(call: &Call) -> Option<Var> {
    let is_check =
        matches!(call.callee, Callee::Native(native) if std::ptr::eq(native, &INITIALIZED));
    match call.arguments.first()?.kind {
        ExprKind::Variable(var) if is_check => Some(var),
        _ => None,
    }
}
