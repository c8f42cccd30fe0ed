//! Instances of structs: making them, and their private fields and functions.

use rethrow_core::translate::portable::{Expr, Kinds, Literal, Node, Op};
use rethrow_core::tree;

use super::{Known, Objects, constant, function_of, name_of};
use crate::library::structs::Layout;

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

impl<'a> Objects<'_, 'a> {
    /// A read of a field that is private to some struct, which its instances must refuse.
    pub(super) fn guarded_field(&mut self, object: &tree::Expr, name: &str) -> Option<Expr> {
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
        let mut steps = Vec::new();
        let object = self.reader.expr(object);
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
        Some(Expr::sequence(steps, value, self.span))
    }

    fn structs(&self) -> Vec<(&'a Layout, &'a [tree::Expr])> {
        let calls = self.reader.native_calls("struct").iter();
        let layouts = calls.filter_map(|call| match self.known_value(call)? {
            Known::Struct(layout, functions) => Some((layout, functions)),
            _ => None,
        });
        layouts.collect()
    }

    /// The key that the instances of a struct have, and no other record.
    fn mark(&self, layout: &Layout) -> String {
        let structs = self.structs();
        let name = layout.name.to_lowercase();
        let namesakes = structs
            .iter()
            .filter(|(other, _)| other.name.to_lowercase() == name);
        let earlier = namesakes
            .take_while(|(other, _)| !std::ptr::eq(*other, layout))
            .count();
        let mark = format!("is_{name}{}", "_".repeat(earlier));
        let mut fields = structs.iter().flat_map(|(other, _)| other.fields());
        if RESERVED.contains(&mark.as_str()) || fields.any(|(field, _)| field == mark) {
            // No field's name has a space.
            mark.replacen('_', " ", 1)
        } else {
            mark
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

    pub(super) fn construct(
        &mut self,
        callee: &tree::Expr,
        arguments: &[tree::Expr],
    ) -> Option<Expr> {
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
            let name = name_of(constant(&pair[0])?)?;
            let value = pair.get(1)?;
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
            return Some(self.after(
                callee,
                Expr::sequence(steps, self.fault("undefined"), self.span),
            ));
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
    pub(super) fn call_of(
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
                Expr::sequence(arguments, self.fault("forbidden"), self.span)
            }
            Some(id) => self.reader.call_function(id, None, arguments, self.span),
            None => self.reader.expr(function),
        })
    }

    pub(super) fn instance_method(&mut self, call: &tree::MethodCall) -> Option<Expr> {
        let name = call.method.name.as_str();
        let span = self.span;
        let mut steps = Vec::new();
        let mut values = vec![self.reader.expr(&call.receiver)];
        values.extend(self.reader.exprs(&call.arguments));
        let operands = self.reader.hold_all("value", values, &mut steps);
        let symbol = Expr::literal(Literal::Symbol(name.into()), span);
        let library = match call.method.native {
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
        let mut branches = Vec::new();
        for (layout, functions) in self.structs().into_iter().rev() {
            if let Some(own) = self.call_of(layout, functions, name, operands.clone()) {
                branches.push((self.is_instance(&operands[0], layout), own, span));
            }
        }
        let result = self.reader.first_that_holds(branches, library, span);
        Some(Expr::sequence(steps, result, span))
    }
}
