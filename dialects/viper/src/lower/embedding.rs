//! Calls between a script and its embedder.
//!
//! An embedder's strings are Unicode and its values are unchecked, so each is converted on its way
//! in and out. Calls within the script pay nothing for this.

use rethrow_core::source::Span;
use rethrow_core::tree::{
    Callee, Expr, Function, FunctionId, FunctionKind, Program, Type, Variable,
};

use crate::library::intrinsics;

/// Calls the embedder's function of this index, whose result must have the type if one is given.
pub(crate) fn host_call(
    index: usize,
    arguments: Vec<Expr>,
    result: Option<Type>,
    span: Span,
) -> Expr {
    let arguments = arguments.into_iter().map(outward).collect();
    inward(Expr::host_call(index, arguments, span), result)
}

/// Adds a function by which an embedder can call one of the script's.
pub(crate) fn add_gateway(program: &mut Program, id: FunctionId) -> FunctionId {
    let function = program.function(id);
    let span = function.span;
    let mut gateway = Function::new(&function.name, FunctionKind::Hidden, span);
    let mut arguments = Vec::new();
    for parameter in &function.parameters {
        let variable = function.local(parameter.local);
        let local = gateway.add_local(Variable::new(&variable.name, variable.span));
        gateway.add_parameter(local, variable.span);
        let argument = Expr::local(local, variable.span);
        arguments.push(inward(argument, variable.typing.ty()));
    }
    gateway.body = outward(Expr::call(Callee::Function(id), arguments, span));
    program.add_function(gateway)
}

pub(crate) fn outward(value: Expr) -> Expr {
    let span = value.span;
    Expr::native(&intrinsics::TO_HOST, vec![value], span)
}

fn inward(value: Expr, ty: Option<Type>) -> Expr {
    let span = value.span;
    let value = Expr::native(&intrinsics::FROM_HOST, vec![value], span);
    match ty {
        Some(ty) => Expr::convert(ty, value),
        None => value,
    }
}
