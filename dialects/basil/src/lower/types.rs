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
    definitions: HashMap<String, Rc<Definition>>,
    /// Also has each name that was looked for in vain, since some layout may depend on that.
    layouts: HashMap<String, Option<Value>>,
}

struct Definition {
    fields: Vec<(Str, Field)>,
    /// Where the first field of each name is.
    places: HashMap<Str, usize>,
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
        let fields: Vec<(Str, Field)> = fields.iter().map(field).collect();
        let names = fields.iter().map(|(name, _)| name.clone());
        let places = names.zip(0..fields.len()).rev().collect();
        let key = name.to_ascii_uppercase();
        if self.layouts.contains_key(&key) {
            self.layouts = HashMap::default();
        }
        self.definitions
            .insert(key, Rc::new(Definition { fields, places }));
    }

    pub fn has(&self, record: &str) -> bool {
        self.definition(record).is_some()
    }

    pub fn field(&self, record: &str, name: &str) -> Option<&Field> {
        let definition = self.definition(record)?;
        let (_, field) = &definition.fields[*definition.places.get(name)?];
        Some(field)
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
        let entries = self.definition(record)?.fields.iter().map(entry).collect();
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

        // A TYPE that contains itself finds this, and so has no size.
        self.layouts.insert(key.clone(), None);
        let definition = Rc::clone(self.definitions.get(&key)?);
        let fields = definition.fields.iter();
        let slots = fields.map(|(name, field)| Some((name.clone(), self.slot(field)?)));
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

    fn definition(&self, record: &str) -> Option<&Rc<Definition>> {
        self.definitions.get(&record.to_ascii_uppercase())
    }
}
