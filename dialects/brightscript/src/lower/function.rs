//! Functions: named ones, literals, and the top level, which runs as a function of its own.

use rethrow_core::diagnostic::nearest;
use rethrow_core::source::Span;
use rethrow_core::tree::{
    Callee, Export, Expr, ExprKind, Function, FunctionKind, Parameter, Type, Typing, Var, Variable,
};
use rethrow_core::value::Value;

use super::Lowerer;
use super::scope::{Scope, designated_type};
use crate::ast::{self, Name, StmtKind};
use crate::exceptions::Rejection;
use crate::parse::Script;
use crate::semantics::{DECLARABLE_TYPES, declared_name};

impl Lowerer<'_> {
    /// Lowers every script, and gives the call of the top-level statements if there are any.
    pub(super) fn top_level(&mut self, scripts: &[Script]) -> Option<Expr> {
        let is_session = self.session.is_some();
        self.scope = Scope {
            is_void: !is_session,
            is_session,
            ..Scope::default()
        };
        for script in scripts {
            self.survey(&script.body);
        }
        let mut items = Vec::new();
        let mut statements = scripts.iter().flat_map(|script| &script.body).peekable();
        while let Some(statement) = statements.next() {
            match &statement.kind {
                StmtKind::Function(name, function) => self.named_function(*name, function),
                StmtKind::Call(value) if is_session && statements.peek().is_none() => {
                    let value = self.expression(value);
                    items.push(Expr::returning(Some(value), statement.span));
                }
                _ => self.statement(statement, &mut items),
            }
        }
        let span = items.first()?.span.to(items.last()?.span);
        let id = self.program.add_function(Function {
            name: "$main".into(),
            signature: Some("$main() As Void".into()),
            kind: FunctionKind::TopLevel,
            span,
            body: Expr::statements(items, span),
            ..std::mem::take(&mut self.scope.function)
        });
        Some(Expr::call(Callee::Function(id), Vec::new(), span))
    }

    fn named_function(&mut self, name: Name, written: &ast::Function) {
        let (id, _) = self.functions[&name.text.to_ascii_lowercase()];
        *self.program.function_mut(id) = self.function(name.text, FunctionKind::Named, written);
    }

    pub(super) fn function_literal(&mut self, written: &ast::Function) -> ExprKind {
        self.literals += 1;
        let name = format!("$anon_{:x}", self.literals);
        let function = self.function(&name, FunctionKind::Anonymous, written);
        ExprKind::Function(self.program.add_function(function))
    }

    fn function(&mut self, name: &str, kind: FunctionKind, written: &ast::Function) -> Function {
        let outer = std::mem::take(&mut self.scope);
        let result = self.result_type(written);
        self.survey(&written.body);
        self.parameters(&written.signature.parameters);
        let mut items = self.statements(&written.body);
        let last = items.last().map(|item| &item.kind);
        if let Some(ty) = result
            && !matches!(last, Some(ExprKind::Return(_)))
        {
            let end = written.span.end;
            items.push(return_zero(ty, Span::new(end - 1, end)));
        }
        let signature = self.prototype(name, result);
        Function {
            name: name.into(),
            signature: Some(signature.into()),
            kind,
            span: written.span,
            result: result.map_or(Typing::Dynamic, Typing::Converted),
            body: Expr::statements(items, written.span),
            ..std::mem::replace(&mut self.scope, outer).function
        }
    }

    fn result_type(&mut self, written: &ast::Function) -> Option<Type> {
        let declared = written.signature.result;
        self.scope.is_void =
            declared.map_or(written.is_sub, |it| it.text.eq_ignore_ascii_case("void"));
        self.declared_type(declared.filter(|_| !self.scope.is_void)?)
    }

    /// Gives `None` for Dynamic.
    fn declared_type(&mut self, name: Name) -> Option<Type> {
        let mut types = DECLARABLE_TYPES.iter();
        if let Some((_, ty)) = types.find(|(word, _)| word.eq_ignore_ascii_case(name.text)) {
            return *ty;
        }
        let words = DECLARABLE_TYPES.map(|(word, _)| word);
        let help = match nearest(name.text, words) {
            Some(word) => format!("did you mean `{word}`?"),
            None => format!("the types are {}, and Void for a result", words.join(", ")),
        };
        let message = format!("`{}` is not a type that can be declared here", name.text);
        let error = Rejection::UnknownType.at(name.span, message);
        self.errors.push(error.with_help(help));
        None
    }

    fn parameters(&mut self, written: &[ast::Parameter]) {
        let declared: Vec<Parameter> = written.iter().map(|it| self.parameter(it)).collect();
        let mut follows_default = false;
        for (parameter, written) in declared.into_iter().zip(written) {
            let default = written.default.as_ref().map(|value| self.expression(value));
            if follows_default && default.is_none() {
                let name = written.name.text;
                let message =
                    format!("`{name}` needs a default, as the parameter before it has one");
                self.errors
                    .push(Rejection::MissingDefault.at(parameter.span, message));
            }
            follows_default = default.is_some();
            self.scope.function.parameters.push(Parameter {
                default,
                ..parameter
            });
        }
    }

    fn parameter(&mut self, written: &ast::Parameter) -> Parameter {
        let Name { text, span } = written.name;
        let key = text.to_ascii_lowercase();
        self.check_not_reserved(written.name);
        let designated = designated_type(text);
        let converts_to = designated.or(written.declared.and_then(|name| self.declared_type(name)));
        let typing = match (designated, converts_to) {
            (Some(ty), _) => Typing::Converted(ty),
            (None, Some(ty)) if !self.scope.assigned.contains_key(&key) => Typing::Known(ty),
            _ => Typing::Dynamic,
        };
        let could_be_function = matches!(converts_to, None | Some(Type::Function | Type::Object));
        *self.scope.assigned.entry(key.clone()).or_default() |= could_be_function;
        let local = self.scope.function.add_local(Variable {
            typing,
            ..Variable::new(text, span)
        });
        let namesake = self.scope.variables.insert(key, Var::Local(local));
        if namesake.is_some() {
            let message = format!("there are two parameters named `{text}`");
            self.errors.push(Rejection::Syntax.at(span, message));
        }
        Parameter {
            converts_to,
            ..Parameter::plain(local, span)
        }
    }

    /// How a backtrace names the function: `area(w As Float, h As Float) As Float`.
    fn prototype(&self, name: &str, result: Option<Type>) -> String {
        let function = &self.scope.function;
        let describe = |parameter: &Parameter| {
            let name = function.local(parameter.local).name.to_ascii_lowercase();
            format!("{name} As {}", declared_name(parameter.converts_to))
        };
        let parameters: Vec<String> = function.parameters.iter().map(describe).collect();
        let result = if self.scope.is_void {
            "Void"
        } else {
            declared_name(result)
        };
        let name = name.to_ascii_lowercase();
        format!("{name}({}) As {result}", parameters.join(", "))
    }

    pub(super) fn declare_function(&mut self, name: Name) {
        self.check_not_reserved(name);
        let key = name.text.to_ascii_lowercase();
        if let Some((_, first)) = self.functions.get(&key) {
            let message = format!("the function `{}` is defined twice", name.text);
            let error = Rejection::FunctionTwice.at(name.span, message);
            self.errors
                .push(error.with_related(*first, "first defined here"));
            return;
        }
        let id = self.program.add_function(Function::default());
        self.program
            .exports
            .push((name.text.into(), Export::Function(id)));
        self.functions.insert(key, (id, name.span));
    }
}

/// Falling off the end of a typed function is `return 0`, even where that cannot be converted.
fn return_zero(ty: Type, span: Span) -> Expr {
    let zero = match ty {
        Type::Boolean => Value::Bool(false),
        Type::Long => Value::Long(0),
        Type::Single => Value::Single(0.0),
        Type::Float => Value::Float(0.0),
        _ => Value::Int(0),
    };
    Expr::returning(Some(Expr::constant(zero, span)), span)
}
