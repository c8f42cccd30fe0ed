//! Whatever is written `name(arguments)`: built-ins, elements, procedures and host functions.

use rethrow_core::check::UNKNOWN_FUNCTION;
use rethrow_core::diagnostic::{self, Diagnostic};
use rethrow_core::syntax::MAX_ERRORS;
use rethrow_core::tree::{Callee, Expr, ExprKind};

use super::builtins::{self, BUILTINS, Builtin, Returns, Takes};
use super::expression::Typed;
use super::function::function_id;
use super::symbols::Meaning;
use super::types::Ty;
use super::{Lowerer, embedding};
use crate::ast::{self, Name, Place};

impl Lowerer<'_> {
    pub(super) fn place(&mut self, place: &Place) -> Typed {
        let arguments = place.arguments.as_deref().unwrap_or_default();
        match self.names.meaning(&place.name) {
            Meaning::Symbol(id) if place.arguments.is_none() => self.scalar(id, &place.name),
            Meaning::Symbol(id) => self.element(id, place, arguments),
            Meaning::Builtin(builtin) => self.builtin(builtin, place, arguments),
            Meaning::Procedure(index) => match self.names.procedures[index].result {
                Some(result) => Typed::new(self.procedure_call(index, place), self.types[result]),
                None => {
                    let name = self.spelling(&place.name);
                    let message = format!("`{name}` is a SUB, so it has no value");
                    self.reject_value(Diagnostic::error(place.span, message))
                }
            },
            Meaning::Host(index) => {
                let ty = Ty::of_suffix(&place.name).unwrap_or(Ty::Any);
                Typed::new(self.host_call(index, place, ty), ty)
            }
            Meaning::Unknown => self.undeclared_element(place, arguments),
        }
    }

    pub(super) fn call_statement(&mut self, call: &Place) -> Expr {
        let name = self.spelling(&call.name);
        let error = match self.names.meaning(&call.name) {
            Meaning::Procedure(index) if self.names.procedures[index].result.is_none() => {
                return self.procedure_call(index, call);
            }
            Meaning::Host(index) => return self.host_call(index, call, Ty::Any),
            Meaning::Procedure(_) | Meaning::Builtin(_) => {
                let message = format!("`{name}` is a function, so its result must be used");
                Diagnostic::error(call.span, message).with_help("assign the result to a variable")
            }
            _ if matches!(&*call.name.key, "TRY" | "CATCH") => {
                Diagnostic::error(call.span, format!("Viper BASIC has no `{}`", call.name.key))
                    .with_help("`ON ERROR GOTO` installs a handler")
            }
            _ => {
                let message = format!("there is no SUB named `{name}`");
                self.suggest(Diagnostic::error(call.name.span, message), &call.name)
            }
        };
        self.errors.reject(error)
    }

    /// Adds the nearest name that may stand before brackets.
    pub(super) fn suggest(&self, diagnostic: Diagnostic, unknown: &Name) -> Diagnostic {
        if self.errors.is_full() || self.warnings.len() >= MAX_ERRORS {
            return diagnostic;
        }
        let names = self.names;
        let arrays = (0..names.symbols.len()).filter(|id| names.is_array(*id));
        let arrays = arrays.map(|id| &names.symbols[id].name);
        let procedures = names.procedures.iter().map(|it| &it.procedure.header.name);
        let known = arrays.chain(procedures).map(|name| self.spelling(name));
        let known = known.chain(BUILTINS.iter().map(|it| it.name));
        let similar = diagnostic::nearest(self.spelling(unknown), known);
        diagnostic.with_optional_help(similar.map(|name| format!("did you mean `{name}`?")))
    }

    fn procedure_call(&mut self, index: usize, call: &Place) -> Expr {
        let signature = &self.names.procedures[index];
        let arguments = call.arguments.as_deref().unwrap_or_default();
        if arguments.len() != signature.parameters.len() {
            let error = self.wrong_count(call, &[signature.parameters.len()], arguments.len());
            return self
                .errors
                .reject(error.with_related(signature.procedure.header.name.span, "declared here"));
        }
        let pass = |(argument, &parameter)| {
            if self.names.is_array(parameter) {
                self.array(argument, self.types[parameter])
            } else {
                self.value_as(argument, self.types[parameter])
            }
        };
        let arguments = arguments
            .iter()
            .zip(&signature.parameters)
            .map(pass)
            .collect();
        Expr::call(Callee::Function(function_id(index)), arguments, call.span)
    }

    fn host_call(&mut self, index: usize, call: &Place, result: Ty) -> Expr {
        let arguments = call.arguments.iter().flatten();
        let arguments = arguments.map(|it| self.value_or_array(it)).collect();
        embedding::host_call(index, arguments, result.shared(), call.span)
    }

    fn builtin(&mut self, builtin: &Builtin, call: &Place, arguments: &[ast::Expr]) -> Typed {
        let mut forms = builtin.forms.iter();
        let Some(form) = forms.find(|form| form.len() == arguments.len()) else {
            let counts: Vec<usize> = builtin.forms.iter().map(|form| form.len()).collect();
            return self.reject_value(self.wrong_count(call, &counts, arguments.len()));
        };
        let pass = |(argument, takes): (_, &Takes)| self.builtin_argument(argument, *takes);
        let arguments: Vec<Typed> = arguments.iter().zip(*form).map(pass).collect();
        let ty = match builtin.returns {
            Returns::Always(ty) => ty,
            Returns::AsArgument => arguments[0].ty,
        };
        let arguments = arguments
            .into_iter()
            .map(|argument| argument.expr)
            .collect();
        Typed::new(Expr::native(builtin.native, arguments, call.span), ty)
    }

    fn builtin_argument(&mut self, argument: &ast::Expr, takes: Takes) -> Typed {
        let argument = match (&argument.kind, takes) {
            (_, Takes::Array) => return Typed::new(self.array(argument, Ty::Any), Ty::Any),
            (ast::ExprKind::Channel(number), Takes::Channel) => number,
            _ => argument,
        };
        let value = self.value(argument);
        let ty = match takes {
            Takes::Value(ty) => ty,
            Takes::Number | Takes::Numeral if value.ty == Ty::String => {
                let message = "expected a number, found a STRING";
                return self.reject_value(Diagnostic::error(argument.span, message));
            }
            Takes::Numeral => value.ty,
            Takes::Number if value.ty.is_number() => value.ty,
            _ => Ty::Integer,
        };
        Typed::new(self.convert(value, ty), ty)
    }

    /// An unknown name with numeric subscripts is an array that has no elements.
    fn undeclared_element(&mut self, place: &Place, arguments: &[ast::Expr]) -> Typed {
        let (name, spelling) = (&place.name, self.spelling(&place.name));
        if builtins::UNSUPPORTED.contains(&&*name.key) {
            let message = format!("`{spelling}` is not supported");
            return self.reject_value(Diagnostic::error(name.span, message));
        }
        let subscripts: Vec<Typed> = arguments
            .iter()
            .map(|argument| self.value(argument))
            .collect();
        let unknown = format!("there is no array or function named `{spelling}`");
        if subscripts.is_empty() || !subscripts.iter().all(|subscript| subscript.ty.is_number()) {
            return self.reject_value(self.suggest(Diagnostic::error(name.span, unknown), name));
        }
        let warning = Diagnostic::warning(name.span, unknown)
            .with_code(UNKNOWN_FUNCTION)
            .with_label("this will trap with Bounds");
        self.warnings.push(self.suggest(warning, name));
        let subscripts = subscripts
            .into_iter()
            .map(|it| self.convert(it, Ty::Integer))
            .collect();
        let element = ExprKind::Element(Expr::nil(name.span).into(), subscripts);
        let ty = Ty::of_suffix(name).unwrap_or(Ty::Integer);
        Typed::new(Expr::new(element, place.span), ty)
    }

    fn wrong_count(&self, call: &Place, accepted: &[usize], found: usize) -> Diagnostic {
        let counts: Vec<String> = accepted.iter().map(usize::to_string).collect();
        let noun = if accepted == [1] {
            "argument"
        } else {
            "arguments"
        };
        let (name, counts) = (self.spelling(&call.name), counts.join(" or "));
        let message = format!("`{name}` takes {counts} {noun}, not {found}");
        Diagnostic::error(call.span, message)
    }
}
