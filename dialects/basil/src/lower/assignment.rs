//! LET, DIM and other stores, with the conversions that a variable's name or shape asks for.

use rethrow_core::native::Native;
use rethrow_core::source::Span;
use rethrow_core::tree::{Assign, AssignOrder, Expr, ExprKind, Type};
use rethrow_core::value::{Str, Value};

use super::scope::Shape;
use super::types::Field;
use super::{Lowerer, compile_error};
use crate::ast::{self, Declaration, Name};
use crate::library::{arrays, records};
use crate::semantics::arrays::Element;

impl Lowerer<'_> {
    pub(super) fn assign(&mut self, name: Name, source: &ast::Expr, span: Span) -> Expr {
        let mut value = self.stored_in(name, source);
        let var = self.resolve_let(name);
        let source_record = source.as_name().and(self.record_type(source));
        let is_from_string = source.as_name().is_some_and(|it| it.text.ends_with('$'));
        value = match (self.shape(name.text).cloned(), source_record) {
            (Some(Shape::Record(record)), _) if is_from_string => {
                self.recoded(&records::UNPACK, value, &record)
            }
            (_, Some(record)) if name.text.ends_with('$') => {
                self.recoded(&records::PACK, value, &record)
            }
            (Some(Shape::FixedString(length)), _) => fitted(value, length),
            _ if self.needs_conversion(name, var) => Expr::convert(Type::Integer, value),
            _ => value,
        };
        Expr::assign(Expr::variable(var, name.span), value, span)
    }

    /// A value that is about to be stored in a variable.
    pub(super) fn stored_in(&mut self, name: Name, value: &ast::Expr) -> Expr {
        let value = self.expression(value);
        match value.kind {
            ExprKind::Constant(Value::Float(number))
                if self.survey.holds_only_integers(name.text) =>
            {
                Expr::constant(number as i64, value.span)
            }
            _ => value,
        }
    }

    fn recoded(&mut self, native: &'static Native, value: Expr, record: &str) -> Expr {
        let span = value.span;
        let layout = self.declared.types.layout(record).unwrap_or_default();
        Expr::native(native, vec![value, Expr::constant(layout, span)], span)
    }

    pub(super) fn set_element(
        &mut self,
        name: Name,
        indices: &[ast::Expr],
        value: &ast::Expr,
        span: Span,
    ) -> Expr {
        let Some(last) = indices.last() else {
            let message = "an element needs an index; `LET a = b` assigns a whole array";
            return self.errors.reject(compile_error(span, message));
        };
        let target = self.element(name, indices, self.up_to_bracket(name.span, last.span));
        store(target, self.expression(value), span)
    }

    pub(super) fn set_index(
        &mut self,
        container: &ast::Expr,
        key: &ast::Expr,
        value: &ast::Expr,
        span: Span,
    ) -> Expr {
        let extent = self.up_to_bracket(container.span, key.span);
        let target = Expr::index(self.expression(container), self.expression(key), extent);
        store(target, self.expression(value), span)
    }

    /// From a container to the bracket that closes its last index.
    fn up_to_bracket(&self, container: Span, index: Span) -> Span {
        let rest = self.file.slice(Span::new(index.end, self.file.whole().end));
        let gap = rest.find([')', ']']).map_or(0, |at| at + 1);
        Span::new(container.start, index.end + gap as u32)
    }

    pub(super) fn set_member(
        &mut self,
        object: &ast::Expr,
        name: Name,
        value: &ast::Expr,
        span: Span,
    ) -> Expr {
        let field = self.declared_field(object, name.text);
        let extent = object.span.to(name.span);
        let target = Expr::field(self.expression(object), name.text, extent);
        let value = self.expression(value);
        let value = match field {
            Some(Field::Integer) => Expr::convert(Type::Integer, value),
            Some(Field::FixedString(length)) => fitted(value, length),
            _ => value,
        };
        store(target.at(name.span.start), value, span)
    }

    pub(super) fn dim(&mut self, name: Name, declaration: &Declaration, span: Span) -> Expr {
        let element = Element::of_name(name.text);
        let (value, shape) = match declaration {
            Declaration::Array(bounds, None) => {
                (self.array(&arrays::DIM, element, bounds, span), None)
            }
            Declaration::Array(bounds, Some(record)) => {
                let array = self.array(&arrays::DIM, Element::Record(record.text), bounds, span);
                (array, Some(Shape::ArrayOfRecords(record.text.into())))
            }
            Declaration::Items(items) => {
                (self.array(&arrays::ARRAY_OF, element, items, span), None)
            }
            Declaration::FixedString(length) => {
                (Expr::constant("", span), Some(Shape::FixedString(*length)))
            }
            Declaration::Record(record, arguments) => {
                match self.declared.types.new_record(record.text, span) {
                    Some(value) => (value, Some(Shape::Record(record.text.into()))),
                    None => (self.unknown_type(*record, arguments, span), None),
                }
            }
        };
        let var = self.declare(name);
        self.set_shape(name, shape);
        Expr::assign(Expr::variable(var, name.span), value, span)
    }

    fn array(
        &mut self,
        make: &'static Native,
        element: Element,
        operands: &[ast::Expr],
        span: Span,
    ) -> Expr {
        let mut arguments = self.expressions(operands);
        arguments.insert(0, Expr::constant(element.tag(), span));
        Expr::native(make, arguments, span)
    }

    /// The TYPE that the text alone shows an expression to have.
    fn record_type(&self, expr: &ast::Expr) -> Option<Str> {
        let mut fields = Vec::new();
        let mut root = expr;
        while let ast::ExprKind::Member(object, name) = &*root.kind {
            fields.push(name.text);
            root = object;
        }
        let (variable, is_element) = match &*root.kind {
            ast::ExprKind::Apply(array, _) => (array, true),
            _ => (root, false),
        };
        let record = match (self.shape(variable.as_name()?.text)?, is_element) {
            (Shape::Record(record), false) | (Shape::ArrayOfRecords(record), true) => record,
            _ => return None,
        };
        let descend = |record: Str, name: &&str| match self.declared.types.field(&record, name)? {
            Field::Record(inner) => Some(inner.clone()),
            _ => None,
        };
        fields.iter().rev().try_fold(record.clone(), descend)
    }

    fn declared_field(&self, object: &ast::Expr, name: &str) -> Option<Field> {
        let record = self.record_type(object)?;
        self.declared.types.field(&record, name).cloned()
    }

    /// What LEN gives for a fixed-length string, a fixed-size record or the name of a TYPE.
    pub(super) fn declared_length(&mut self, operand: &ast::Expr) -> Option<usize> {
        if let ast::ExprKind::Member(object, name) = &*operand.kind {
            return match self.declared_field(object, name.text)? {
                Field::FixedString(length) => Some(length),
                _ => None,
            };
        }
        let name = operand.as_name()?.text;
        match self.shape(name).cloned() {
            Some(Shape::FixedString(length)) => Some(length),
            Some(Shape::Record(record)) => self.declared.types.size(&record),
            _ if self.is_variable(name) || !self.declared.types.has(name) => None,
            _ => self.declared.types.size(name).or(Some(0)),
        }
    }
}

fn store(target: Expr, value: Expr, span: Span) -> Expr {
    let assign = Assign {
        order: AssignOrder::ObjectKeyValue,
        ..Assign::new(target, value)
    };
    Expr::new(assign, span)
}

fn fitted(value: Expr, length: usize) -> Expr {
    let span = value.span;
    let length = Expr::constant(i64::try_from(length).unwrap_or(i64::MAX), span);
    Expr::native(&records::FIT, vec![value, length], span)
}
