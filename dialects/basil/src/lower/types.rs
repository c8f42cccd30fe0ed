//! The TYPEs of a script. They exist only while lowering: a record itself is a dictionary.

use std::rc::Rc;

use foldhash::HashMap;
use rethrow_core::source::Span;
use rethrow_core::stack;
use rethrow_core::tree::{Expr, ExprKind};
use rethrow_core::value::{Str, Value};

use crate::ast::{self, FieldKind};
use crate::library::records::{Layout, Slot};

#[derive(Clone)]
pub(super) enum Field {
    Integer,
    Float,
    String,
    FixedString(usize),
    /// The TYPE is looked up when it is needed, so it may be defined later.
    Record(Str),
}

/// Both tables go by names in upper case.
#[derive(Clone, Default)]
pub(super) struct Types {
    fields: HashMap<String, Rc<[(Str, Field)]>>,
    layouts: HashMap<String, Option<Value>>,
}

impl Types {
    pub fn define(&mut self, name: &str, fields: &[ast::Field]) {
        let field = |field: &ast::Field| {
            let kind = match field.kind {
                FieldKind::Integer => Field::Integer,
                FieldKind::Float => Field::Float,
                FieldKind::String => Field::String,
                FieldKind::FixedString(length) => Field::FixedString(length),
                FieldKind::Record(record) => Field::Record(record.text.into()),
            };
            (field.name.text.into(), kind)
        };
        self.fields.insert(
            name.to_ascii_uppercase(),
            fields.iter().map(field).collect(),
        );
        self.layouts = HashMap::default();
    }

    pub fn has(&self, record: &str) -> bool {
        self.fields_of(record).is_some()
    }

    pub fn field(&self, record: &str, name: &str) -> Option<&Field> {
        let found = self
            .fields_of(record)?
            .iter()
            .find(|(known, _)| known.as_str() == name);
        found.map(|(_, field)| field)
    }

    /// The dictionary that a record starts as.
    pub fn new_record(&self, record: &str, span: Span) -> Option<Expr> {
        let entry = |(name, field): &(Str, Field)| {
            let initial = match field {
                Field::Integer => Expr::constant(0_i64, span),
                Field::Float => Expr::constant(0.0, span),
                Field::String | Field::FixedString(_) => Expr::constant("", span),
                Field::Record(_) => Expr::new(ExprKind::Map(Vec::new()), span),
            };
            (Expr::constant(name.clone(), span), initial)
        };
        let entries = self.fields_of(record)?.iter().map(entry).collect();
        Some(Expr::new(ExprKind::Map(entries), span))
    }

    pub fn size(&mut self, record: &str) -> Option<usize> {
        self.layout(record)?.as_object().map(Layout::size)
    }

    /// The [`Layout`] of a TYPE whose size is fixed.
    pub fn layout(&mut self, record: &str) -> Option<Value> {
        let key = record.to_ascii_uppercase();
        if let Some(known) = self.layouts.get(&key) {
            return known.clone();
        }
        let fields = Rc::clone(self.fields.get(&key)?);
        // A TYPE that contains itself finds this, and so has no size.
        self.layouts.insert(key.clone(), None);
        let slots = fields
            .iter()
            .map(|(name, field)| Some((name.clone(), self.slot(field)?)));
        let layout = Value::object(Layout::new(slots.collect::<Option<_>>()?));
        self.layouts.insert(key, Some(layout.clone()));
        Some(layout)
    }

    fn slot(&mut self, field: &Field) -> Option<Slot> {
        match field {
            Field::Integer => Some(Slot::Integer),
            Field::Float => Some(Slot::Float),
            Field::String => None,
            Field::FixedString(length) => Some(Slot::Text(*length)),
            Field::Record(record) => {
                let layout = stack::grow(|| self.layout(record))?;
                Some(Slot::Record(layout.as_object::<Layout>()?.clone().into()))
            }
        }
    }

    fn fields_of(&self, record: &str) -> Option<&Rc<[(Str, Field)]>> {
        self.fields.get(&record.to_ascii_uppercase())
    }
}
