//! Modules, structs and enums.
//!
//! A module or a struct type is followed where a name is sure to mean it, so that its members
//! become plain globals and functions. As a value it is a record that can only be shown. A struct
//! instance is a record of its fields, with `is_NAME` to tell its type by.

mod modules;
mod structs;

use rethrow_core::source::Span;
use rethrow_core::translate::portable::{Expr, Kinds, Literal, Node};
use rethrow_core::translate::read::{Reader, native_call};
use rethrow_core::tree::{self, Callee, ExprKind, FunctionId, Var};
use rethrow_core::value::Value;

use super::read::variadic;
use crate::library::enums::EnumPlan;
use crate::library::structs::Layout;
use crate::library::{Catalog, ModuleId, Place, PlannedMember, ROOT, builtins};

/// What an expression is sure to be, if it has a value at all.
#[derive(Clone, Copy)]
enum Known<'a> {
    Module(usize),
    Core,
    /// With the arguments that are its functions.
    Struct(&'a Layout, &'a [tree::Expr]),
}

pub(super) fn special(reader: &mut Reader, expr: &tree::Expr) -> Option<Expr> {
    let catalog = reader.tree.attachment.as_deref()?.downcast_ref()?;
    let span = expr.span;
    let mut objects = Objects {
        reader,
        catalog,
        span,
    };
    match &expr.kind {
        ExprKind::Field(access) => objects.field(&access.object, name_of(&access.key)?),
        ExprKind::MethodCall(call) => objects.method(call),
        ExprKind::Assign(assign) if let ExprKind::Field(access) = &assign.target.kind => {
            objects.assign_field(access, &assign.value)
        }
        ExprKind::Call(call) if let Callee::Value(callee) = &call.callee => {
            objects.construct(callee, &call.arguments)
        }
        _ => {
            let (name, arguments) = native_call(expr)?;
            objects.native(name, arguments)
        }
    }
}

fn name_of(value: &Value) -> Option<&str> {
    match value {
        Value::Symbol(name) => Some(name.as_str()),
        _ => None,
    }
}

fn constant(expr: &tree::Expr) -> Option<&Value> {
    match &expr.kind {
        ExprKind::Constant(value) => Some(value),
        _ => None,
    }
}

fn function_of(expr: &tree::Expr) -> Option<FunctionId> {
    match expr.kind {
        ExprKind::Function(id) => Some(id),
        _ => None,
    }
}

struct Objects<'r, 'a> {
    reader: &'r mut Reader<'a>,
    catalog: &'a Catalog,
    span: Span,
}

impl<'a> Objects<'_, 'a> {
    fn known(&self, expr: &tree::Expr) -> Option<Known<'a>> {
        match &expr.kind {
            ExprKind::Variable(var) => self.known_value(self.reader.only_value(*var)?),
            ExprKind::Field(access) => match self.known(&access.object)? {
                Known::Module(module) => self.known_member(module, name_of(&access.key)?),
                _ => None,
            },
            _ => match native_call(expr)? {
                ("module", [index]) => Some(Known::Module(constant(index)?.as_int()? as usize)),
                ("module_read", [module, name]) => {
                    match (self.known(module)?, name_of(constant(name)?)?) {
                        (Known::Module(module), name) => self.known_member(module, name),
                        _ => None,
                    }
                }
                _ => None,
            },
        }
    }

    fn known_value(&self, value: &'a tree::Expr) -> Option<Known<'a>> {
        match native_call(value)? {
            ("struct", [layout, functions @ ..]) => {
                Some(Known::Struct(Layout::of(constant(layout)?)?, functions))
            }
            ("module", _) => self.known(value),
            _ => None,
        }
    }

    fn known_member(&self, module: usize, name: &str) -> Option<Known<'a>> {
        match self.member(module, name).map(|member| member.place) {
            Some(Place::Global(id)) => self.known_value(self.reader.only_value(Var::Global(id))?),
            None if name == "super" => self.catalog.modules[module].parent.map(Known::Module),
            None if module == ROOT && name == builtins::CORE => Some(Known::Core),
            _ => None,
        }
    }

    fn member(&self, module: usize, name: &str) -> Option<&'a PlannedMember> {
        self.catalog.modules[module]
            .members
            .iter()
            .find(|member| member.is_declared && member.name.as_str() == name)
    }

    fn is_inside(&self, module: ModuleId) -> bool {
        self.catalog.modules[self.catalog.home(self.reader.current()).module].id == module
    }

    fn fault(&self, name: &str) -> Expr {
        Expr::literal(Literal::Symbol(name.into()), self.span).inside(Node::Throw)
    }

    fn record(&self, entries: Vec<(String, Expr)>) -> Expr {
        let parts = entries.into_iter().flat_map(|(key, value)| {
            [Expr::literal(Literal::Symbol(key.into()), self.span), value]
        });
        Expr::new(Node::Map, parts.collect(), self.span).inside(Node::As(Kinds::RECORD))
    }

    fn text_entry(&self, key: &str, text: &str) -> (String, Expr) {
        (key.to_owned(), Expr::text(text, self.span))
    }

    fn opaque(&self, display: &str) -> Expr {
        self.record(vec![
            self.text_entry("shown_as", display),
            ("is_opaque".into(), Expr::bool(true, self.span)),
        ])
    }

    fn native(&mut self, name: &str, arguments: &[tree::Expr]) -> Option<Expr> {
        let span = self.span;
        match (name, arguments) {
            ("module", [index]) => {
                let plan = &self.catalog.modules[constant(index)?.as_int()? as usize];
                let takes_over = plan
                    .members
                    .iter()
                    .any(|member| matches!(member.name.as_str(), "get" | "set"));
                (!takes_over).then(|| self.opaque(&format!("<mod {}>", plan.name)))
            }
            ("module_read", [module, name]) => {
                match (self.known(module)?, name_of(constant(name)?)?) {
                    (Known::Module(ROOT), "super") if self.member(ROOT, "super").is_none() => {
                        Some(Expr::nil(span))
                    }
                    (Known::Module(module), name) => self
                        .known_member(module, name)
                        .map(|_| self.opaque("<mod>")),
                    _ => None,
                }
            }
            ("module_assign", [module, name, value]) => {
                let Known::Module(module) = self.known(module)? else {
                    return None;
                };
                self.replace(module, name_of(constant(name)?)?, value, false)
            }
            ("struct", [layout, ..]) => {
                let layout = Layout::of(constant(layout)?)?;
                Some(self.opaque(&format!("<struct {}>", layout.name)))
            }
            ("enum", [plan]) => Some(self.enumeration(constant(plan)?.as_object()?)),
            _ => None,
        }
    }

    fn enumeration(&self, plan: &EnumPlan) -> Expr {
        let mut entries = Vec::new();
        for (position, name) in (0..).zip(&plan.variants) {
            let variant = self.record(vec![
                self.text_entry("shown_as", &format!("{}.{name}", plan.name)),
                ("variant_position".into(), Expr::int(position, self.span)),
            ]);
            entries.push((name.to_string(), variant));
        }
        entries.push(self.text_entry("shown_as", &format!("<enum {}>", plan.name)));
        self.record(entries)
    }

    fn after(&mut self, object: &tree::Expr, rest: Expr) -> Expr {
        Expr::sequence(vec![self.reader.expr(object)], rest, self.span)
    }

    fn field(&mut self, object: &tree::Expr, name: &str) -> Option<Expr> {
        if let Some(Known::Module(module)) = self.known(object) {
            return self
                .read_member(module, name)
                .map(|value| self.after(object, value));
        }
        self.guarded_field(object, name)
    }

    fn method(&mut self, call: &tree::MethodCall) -> Option<Expr> {
        let name = call.method.name.as_str();
        let span = self.span;
        let result = match self.known(&call.receiver) {
            Some(Known::Core) => variadic(
                self.reader,
                builtins::core_function(name)?.name,
                &call.arguments,
                span,
            )?,
            Some(Known::Module(ROOT))
                if self.member(ROOT, name).is_none() && builtins::root_function(name).is_some() =>
            {
                variadic(self.reader, name, &call.arguments, span)?
            }
            Some(Known::Module(module)) => self.call_member(module, name, &call.arguments)?,
            Some(Known::Struct(layout, functions)) => {
                let arguments = self.reader.exprs(&call.arguments);
                self.call_of(layout, functions, name, arguments.clone())
                    .unwrap_or_else(|| Expr::sequence(arguments, self.fault("undefined"), span))
            }
            None => return self.instance_method(call),
        };
        Some(self.after(&call.receiver, result))
    }
}
