//! The variables, elements and temporaries of the code that is being lowered.

use foldhash::HashMap;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::tree::{
    Expr, ExprKind, Function, LabelId, LocalId, Reach, Typing, Var, Variable,
};
use rethrow_core::value::Value;

use super::expression::Typed;
use super::jump::Jumps;
use super::symbols::{Home, Shape, Signature, SymbolId};
use super::types::Ty;
use super::{BUILTIN_AS_VARIABLE, Lowerer, Purpose, builtins};
use crate::ast::{self, Exit, Name, Place};
use crate::library::traps;

const MOST_DIMENSIONS: usize = 255;

/// The main code or the procedure that is being lowered.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub function: Function,
    pub signature: Option<&'a Signature<'a>>,
    pub jumps: Jumps<'a>,
    /// The open loops, outermost first, each with the `EXIT` that leaves it.
    pub loops: Vec<(Exit, LabelId)>,
    pub counters: Vec<SymbolId>,
    /// No temporary outlives its statement, so statements share them.
    temporaries: HashMap<(Ty, usize), LocalId>,
    pub temporaries_in_use: usize,
}

impl Lowerer<'_> {
    pub(super) fn describe(&self, id: SymbolId) -> Variable {
        let name = &self.names.symbols[id].name;
        let typing = if self.names.is_array(id) {
            Typing::Dynamic
        } else {
            self.types[id].typing()
        };
        Variable {
            typing,
            ..Variable::new(self.spelling(name), name.span)
        }
    }

    pub(super) fn var(&mut self, id: SymbolId) -> Var {
        let var = self.variables[id].unwrap_or_else(|| self.allocate(id));
        self.variables[id] = Some(var);
        var
    }

    pub(super) fn variable(&mut self, id: SymbolId, span: Span) -> Expr {
        Expr::variable(self.var(id), span)
    }

    fn allocate(&mut self, id: SymbolId) -> Var {
        let mut variable = self.describe(id);
        // Until its `DIM` has run an array is nil, which the library takes for an empty one.
        variable.initial = Some(if self.names.is_array(id) {
            Value::Nil
        } else {
            self.types[id].zero()
        });
        let home = self.names.symbols[id].home;
        if home == Home::Local {
            return Var::Local(self.scope.function.add_local(variable));
        }
        if self.purpose == Purpose::Entry {
            variable.reach = Reach::Session;
            if home == Home::Hidden {
                variable.name = format!("{}@{}", variable.name, variable.span.start).into();
            }
        }
        Var::Global(self.program.add_global(variable))
    }

    /// Adds a step that stores a value in a temporary, and gives the temporary.
    pub(super) fn save(&mut self, value: Typed, steps: &mut Vec<Expr>) -> Expr {
        let Typed { expr, ty } = value;
        let span = expr.span;
        let code = &mut self.scope;
        let key = (ty, code.temporaries_in_use);
        code.temporaries_in_use += 1;
        let local = *code.temporaries.entry(key).or_insert_with(|| {
            code.function.add_local(Variable {
                typing: ty.typing(),
                initial: Some(ty.zero()),
                ..Variable::new("", span)
            })
        });
        steps.push(Expr::assign(Expr::local(local, span), expr, span));
        Expr::local(local, span)
    }

    /// Reads a name that has no brackets.
    pub(super) fn scalar(&mut self, id: SymbolId, name: &Name) -> Typed {
        let spelling = self.spelling(name);
        if self.names.is_array(id) {
            let message = format!("`{spelling}` is an array, and needs a subscript here");
            let error = Diagnostic::error(name.span, message);
            return self.reject_value(error);
        }
        let is_own_result = self.scope.signature.is_some_and(|it| it.result == Some(id));
        if !self.names.symbols[id].is_defined && !is_own_result {
            if &*name.key == "ERR" {
                return Typed::new(
                    Expr::native(&traps::ERR, Vec::new(), name.span),
                    Ty::Integer,
                );
            }
            self.check_undefined(name);
        }
        Typed::new(self.variable(id, name.span), self.types[id])
    }

    /// A variable that nothing stores into is zero, but one named as a function is a slip.
    fn check_undefined(&mut self, name: &Name) {
        let spelling = self.spelling(name);
        let help = format!("a call needs its brackets: `{spelling}()`");
        let index = self.names.procedure_by_stem.get(name.stem());
        let procedure = index.map(|index| self.names.procedures[*index].procedure);
        if procedure.is_some_and(|it| it.header.name.key == name.key) {
            let message = format!("`{spelling}` is a procedure, not a variable");
            let error = Diagnostic::error(name.span, message);
            self.errors.push(error.with_help(help));
        } else if builtins::UNSUPPORTED.contains(&&*name.key) {
            self.errors
                .add(name.span, format!("`{spelling}` is not supported"));
        } else if builtins::find(&name.key).is_some() {
            let message = format!("`{spelling}` is a variable here, and is never given a value");
            let warning = Diagnostic::warning(name.span, message).with_code(BUILTIN_AS_VARIABLE);
            self.warnings.push(warning.with_help(help));
        }
    }

    pub(super) fn check_dimensions(&mut self, subscripts: &[ast::Expr]) {
        if let Some(excess) = subscripts.get(MOST_DIMENSIONS) {
            let message = format!("an array has at most {MOST_DIMENSIONS} dimensions");
            self.errors.add(excess.span, message);
        }
    }

    pub(super) fn element(
        &mut self,
        id: SymbolId,
        place: &Place,
        subscripts: &[ast::Expr],
    ) -> Typed {
        let symbol = &self.names.symbols[id];
        self.check_dimensions(subscripts);
        let wanted = match symbol.shape {
            Shape::Array(Some(dimensions)) => dimensions,
            _ => subscripts.len().max(1),
        };
        if wanted != subscripts.len() {
            let (name, found) = (self.spelling(&place.name), subscripts.len());
            let noun = if wanted == 1 {
                "subscript"
            } else {
                "subscripts"
            };
            let message = format!("`{name}` takes {wanted} {noun}, not {found}");
            let error = Diagnostic::error(place.span, message);
            return self.reject_value(error.with_related(symbol.name.span, "declared here"));
        }
        let array = self.variable(id, place.name.span);
        let subscripts = subscripts
            .iter()
            .map(|it| self.value_as(it, Ty::Integer))
            .collect();
        let element = ExprKind::Element(array.into(), subscripts);
        Typed::new(Expr::new(element, place.span), self.types[id])
    }

    /// The array that an expression names, if it is only that name.
    pub(super) fn whole_array(&self, expression: &ast::Expr) -> Option<SymbolId> {
        let ast::ExprKind::Place(place) = &expression.kind else {
            return None;
        };
        let id = self.names.symbol_of(&place.name)?;
        (place.arguments.is_none() && self.names.is_array(id)).then_some(id)
    }

    pub(super) fn value_or_array(&mut self, expression: &ast::Expr) -> Expr {
        match self.whole_array(expression) {
            Some(id) => self.variable(id, expression.span),
            None => self.value(expression).expr,
        }
    }

    /// An array where one is wanted, with elements of the given type.
    pub(super) fn array(&mut self, expression: &ast::Expr, element: Ty) -> Expr {
        let span = expression.span;
        let Some(id) = self.whole_array(expression) else {
            let message = "expected the name of an array, without brackets";
            return self.errors.reject(Diagnostic::error(span, message));
        };
        let found = self.types[id];
        if element != Ty::Any && element != found {
            let message = format!("each element of this array is {found}, but must be {element}");
            return self.errors.reject(Diagnostic::error(span, message));
        }
        self.variable(id, span)
    }
}
