//! Modules, structs and enums.
//!
//! A module or a struct type is followed where a name is sure to mean it, so that its members
//! become plain globals and functions. As a value it is a record that can only be shown. A struct
//! instance is a record of its fields, with `is_NAME` to tell its type by.

use rethrow_core::analysis::Kinds;
use rethrow_core::source::Span;
use rethrow_core::translate::portable::{Expr, Literal, Node, Op};
use rethrow_core::translate::read::{Reader, native_call, sequence};
use rethrow_core::tree::{self, Callee, ExprKind, FunctionId, Var};
use rethrow_core::value::Value;

use super::read::variadic;
use crate::library::enums::EnumPlan;
use crate::library::structs::Layout;
use crate::library::{Atlas, ModuleId, Place, PlannedMember, ROOT, builtins};

/// Functions with these names take over indexing, patterns or `for`, where the prelude refuses
/// an instance that has `has_own_NAME`.
const HOOKS: [&str; 5] = ["get", "set", "len", "nth", "iterate"];

/// The other keys that the prelude tells records by.
const RESERVED: [&str; 8] = [
    "is_opaque",
    "is_record",
    "matched_from",
    "matched_text",
    "shown_as",
    "shown_fields",
    "shown_type",
    "variant_position",
];

/// What an expression is sure to be, if it has a value at all.
#[derive(Clone, Copy)]
enum Known<'a> {
    Module(usize),
    Core,
    /// With the arguments that are its functions.
    Struct(&'a Layout, &'a [tree::Expr]),
}

pub(super) fn special(reader: &mut Reader, expr: &tree::Expr) -> Option<Expr> {
    let (atlas, span) = (
        reader.tree.attachment.as_deref()?.downcast_ref()?,
        expr.span,
    );
    let mut objects = Objects {
        reader,
        atlas,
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
    atlas: &'a Atlas,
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
            None if name == "super" => self.atlas.modules[module].parent.map(Known::Module),
            None if module == ROOT && name == builtins::CORE => Some(Known::Core),
            _ => None,
        }
    }

    fn member(&self, module: usize, name: &str) -> Option<&'a PlannedMember> {
        self.atlas.modules[module]
            .members
            .iter()
            .find(|member| member.is_declared && member.name.as_str() == name)
    }

    fn is_inside(&self, module: ModuleId) -> bool {
        self.atlas.modules[self.atlas.home(self.reader.current()).module].id == module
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
                let plan = &self.atlas.modules[constant(index)?.as_int()? as usize];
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
            ("enum", [plan]) => {
                let plan: &EnumPlan = constant(plan)?.as_object()?;
                let variant = |(position, name): (usize, &rethrow_core::value::Str)| {
                    let shown = self.text_entry("shown_as", &format!("{}.{name}", plan.name));
                    (
                        name.to_string(),
                        self.record(vec![
                            shown,
                            ("variant_position".into(), Expr::int(position as i64, span)),
                        ]),
                    )
                };
                let mut entries: Vec<_> = plan.variants.iter().enumerate().map(variant).collect();
                entries.push(self.text_entry("shown_as", &format!("<enum {}>", plan.name)));
                Some(self.record(entries))
            }
            _ => None,
        }
    }

    /// `module.name`, once the module itself has been evaluated.
    fn read_member(&mut self, module: usize, name: &str) -> Option<Expr> {
        let Some(member) = self.member(module, name) else {
            let is_provided = module == ROOT && builtins::is_root_name(name);
            return if is_provided {
                (name == builtins::CORE).then(|| self.opaque("<mod core>"))
            } else {
                Some(self.fault("undefined"))
            };
        };
        let value = match member.place {
            Place::Global(id) => self.reader.read_variable(Var::Global(id), self.span),
            Place::Function(id) => {
                Expr::leaf(Node::Function(self.reader.function_id(id)), self.span)
            }
            Place::Module => return None,
        };
        let is_allowed =
            member.attributes.is_public || self.is_inside(self.atlas.modules[module].id);
        Some(if is_allowed {
            value
        } else {
            sequence(vec![value], self.fault("forbidden"), self.span)
        })
    }

    /// Assigns to a module's name. The result is the old value if `gives_old`, or else the new.
    fn replace(
        &mut self,
        module: usize,
        name: &str,
        value: &tree::Expr,
        gives_old: bool,
    ) -> Option<Expr> {
        let (mut steps, value) = (Vec::new(), self.reader.expr(value));
        let value = self.reader.hold("value", value, &mut steps);
        let Some(member) = self.member(module, name) else {
            let is_provided = module == ROOT && builtins::is_root_name(name);
            return Some(sequence(
                steps,
                self.fault(if is_provided {
                    "immutable"
                } else {
                    "undefined"
                }),
                self.span,
            ));
        };
        let Place::Global(id) = member.place else {
            return None;
        };
        let old = self.reader.read_variable(Var::Global(id), self.span);
        let old = self.reader.hold("old", old, &mut steps);
        steps.push(match member.attributes {
            attributes if !attributes.is_mutable => self.fault("immutable"),
            attributes
                if !attributes.is_public && !self.is_inside(self.atlas.modules[module].id) =>
            {
                self.fault("forbidden")
            }
            _ => self.reader.store(Var::Global(id), value.clone(), self.span),
        });
        Some(sequence(
            steps,
            if gives_old { old } else { value },
            self.span,
        ))
    }

    fn after(&mut self, object: &tree::Expr, rest: Expr) -> Expr {
        sequence(vec![self.reader.expr(object)], rest, self.span)
    }

    fn field(&mut self, object: &tree::Expr, name: &str) -> Option<Expr> {
        if let Some(Known::Module(module)) = self.known(object) {
            return self
                .read_member(module, name)
                .map(|value| self.after(object, value));
        }
        let is_private = |layout: &Layout| {
            !self.is_inside(layout.module()) && layout.fields().any(|field| field == (name, false))
        };
        let closed: Vec<&Layout> = self
            .structs()
            .into_iter()
            .map(|(layout, _)| layout)
            .filter(|layout| is_private(layout))
            .collect();
        if closed.is_empty() {
            return None;
        }
        let (mut steps, object) = (Vec::new(), self.reader.expr(object));
        let object = self.reader.hold("object", object, &mut steps);
        let key = Expr::literal(Literal::Symbol(name.into()), self.span);
        let value = self
            .reader
            .call("field", vec![object.clone(), key], self.span);
        let value = self.reader.hold("value", value, &mut steps);
        steps.extend(closed.into_iter().map(|layout| {
            Expr::when(
                self.is_instance(&object, layout),
                self.fault("forbidden"),
                self.span,
            )
        }));
        Some(sequence(steps, value, self.span))
    }

    fn assign_field(&mut self, access: &tree::Access<Value>, value: &tree::Expr) -> Option<Expr> {
        let Known::Module(module) = self.known(&access.object)? else {
            return None;
        };
        self.replace(module, name_of(&access.key)?, value, true)
            .map(|assign| self.after(&access.object, assign))
    }

    fn structs(&self) -> Vec<(&'a Layout, &'a [tree::Expr])> {
        let declarations = self
            .reader
            .native_calls("struct")
            .into_iter()
            .filter_map(|call| self.known_value(call));
        declarations
            .filter_map(|known| {
                if let Known::Struct(layout, functions) = known {
                    Some((layout, functions))
                } else {
                    None
                }
            })
            .collect()
    }

    /// The key that the instances of a struct have, and no other record.
    fn mark(&self, layout: &Layout) -> String {
        let structs = self.structs();
        let namesakes = structs
            .iter()
            .filter(|(other, _)| other.name.to_lowercase() == layout.name.to_lowercase());
        let earlier = namesakes
            .take_while(|(other, _)| !std::ptr::eq(*other, layout))
            .count();
        let mark = format!("is_{}{}", layout.name.to_lowercase(), "_".repeat(earlier));
        let mut fields = structs.iter().flat_map(|(other, _)| other.fields());
        match RESERVED.contains(&mark.as_str()) || fields.any(|(field, _)| field == mark) {
            // No field's name has a space.
            true => mark.replacen('_', " ", 1),
            false => mark,
        }
    }

    fn is_instance(&self, value: &Expr, layout: &Layout) -> Expr {
        let mark = Expr::literal(Literal::Symbol(self.mark(layout).into()), self.span);
        value.clone().inside(Node::Is(Kinds::RECORD)).and(Expr::op(
            Op::Has,
            vec![value.clone(), mark],
            self.span,
        ))
    }

    fn construct(&mut self, callee: &tree::Expr, arguments: &[tree::Expr]) -> Option<Expr> {
        let Known::Struct(layout, _) = self.known(callee)? else {
            return None;
        };
        let is_reserved = |name: &str| RESERVED.contains(&name) || name.starts_with("has_own_");
        if let Some((name, _)) = layout.fields().find(|(name, _)| is_reserved(name)) {
            let reason = format!("the translation needs the name `{name}` for itself");
            return Some(Expr::refusal(&reason, "rename the field", self.span));
        }
        let mut entries: Vec<(String, Expr)> = Vec::new();
        for pair in arguments.chunks(2) {
            let (name, value) = (name_of(constant(&pair[0])?)?, pair.get(1)?);
            if entries.iter().any(|(known, _)| known == name) {
                return None;
            }
            entries.push((name.to_owned(), self.reader.expr(value)));
        }
        if !entries
            .iter()
            .all(|(name, _)| layout.fields().any(|(field, _)| field == name))
        {
            let steps = entries.into_iter().map(|(_, value)| value).collect();
            return Some(self.after(callee, sequence(steps, self.fault("undefined"), self.span)));
        }
        if self.reader.program.flag("shows_instances") {
            let given = layout
                .fields()
                .filter(|(field, _)| entries.iter().any(|(name, _)| name == field));
            let names = given
                .map(|(field, _)| Expr::literal(Literal::Symbol(field.into()), self.span))
                .collect();
            entries.push((
                "shown_fields".into(),
                Expr::new(Node::List, names, self.span),
            ));
            entries.push(self.text_entry("shown_type", &layout.name));
        }
        for hook in HOOKS {
            if layout.functions().any(|(name, _)| name == hook) {
                entries.push((format!("has_own_{hook}"), Expr::bool(true, self.span)));
            }
        }
        entries.push((self.mark(layout), Expr::bool(true, self.span)));
        let instance = self.record(entries);
        Some(self.after(callee, instance))
    }

    /// A call of a struct's function, or `None` if it has none of this name.
    fn call_of(
        &mut self,
        layout: &Layout,
        functions: &[tree::Expr],
        name: &str,
        arguments: Vec<Expr>,
    ) -> Option<Expr> {
        let (function, (_, is_public)) = functions
            .iter()
            .zip(layout.functions())
            .filter(|(_, (own, _))| *own == name)
            .last()?;
        Some(match function_of(function) {
            _ if !is_public && !self.is_inside(layout.module()) => {
                sequence(arguments, self.fault("forbidden"), self.span)
            }
            Some(id) => self.reader.call_function(id, None, arguments, self.span),
            None => self.reader.expr(function),
        })
    }

    fn method(&mut self, call: &tree::MethodCall) -> Option<Expr> {
        let (name, span) = (call.method.name.as_str(), self.span);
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
            Some(Known::Module(module)) => {
                let (mut steps, values) = (Vec::new(), self.reader.exprs(&call.arguments));
                let arguments = values
                    .into_iter()
                    .map(|value| self.reader.hold("argument", value, &mut steps))
                    .collect();
                let callee = self.read_member(module, name)?;
                let direct = match self.member(module, name).map(|member| member.place) {
                    Some(Place::Function(id)) => Some(id),
                    Some(Place::Global(id)) => self
                        .reader
                        .only_value(Var::Global(id))
                        .and_then(function_of),
                    _ => None,
                };
                let result = match direct {
                    Some(id) => sequence(
                        vec![callee],
                        self.reader.call_function(id, None, arguments, span),
                        span,
                    ),
                    None => self.reader.call_value(callee, None, arguments, span),
                };
                sequence(steps, result, span)
            }
            Some(Known::Struct(layout, functions)) => {
                let arguments = self.reader.exprs(&call.arguments);
                self.call_of(layout, functions, name, arguments.clone())
                    .unwrap_or_else(|| sequence(arguments, self.fault("undefined"), span))
            }
            None => return self.instance_method(call),
        };
        Some(self.after(&call.receiver, result))
    }

    fn instance_method(&mut self, call: &tree::MethodCall) -> Option<Expr> {
        let (name, span) = (call.method.name.as_str(), self.span);
        let mut steps = Vec::new();
        let values = std::iter::once(&call.receiver)
            .chain(&call.arguments)
            .map(|operand| self.reader.expr(operand))
            .collect::<Vec<_>>();
        let operands: Vec<Expr> = values
            .into_iter()
            .map(|value| self.reader.hold("value", value, &mut steps))
            .collect();
        let symbol = Expr::literal(Literal::Symbol(name.into()), span);
        let mut result = match call.method.native {
            Some(_)
                if self
                    .reader
                    .program
                    .has_helper(&format!("native {name}"), operands.len()) =>
            {
                self.reader.call_native(name, operands.clone(), span)
            }
            Some(_) => self.reader.call(
                "wrong_method_arity",
                vec![operands[0].clone(), symbol],
                span,
            ),
            None => self
                .reader
                .call("no_method", vec![operands[0].clone(), symbol], span),
        };
        for (layout, functions) in self.structs() {
            if let Some(own) = self.call_of(layout, functions, name, operands.clone()) {
                result = Expr::branch(self.is_instance(&operands[0], layout), own, result, span);
            }
        }
        Some(sequence(steps, result, span))
    }
}
