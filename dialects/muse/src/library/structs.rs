//! Struct types and their instances.

use std::rc::Rc;

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::native::Native;
use rethrow_core::value::{Object, Str, Table, Value};
use rethrow_core::vm::Vm;

use super::ModuleId;
use super::arguments::{pairs, symbol};
use crate::semantics::faults::no_member;

/// `struct(layout, functions...)`: a new type.
pub(crate) static STRUCT: Native = Native::new("struct", struct_type);

/// What the text of a `struct` says.
pub(crate) struct Layout {
    pub name: Str,
    module: ModuleId,
    fields: Roster,
    functions: Roster,
    /// It has a function named `get` or `set`.
    pub takes_over_indexing: bool,
}

#[derive(Default)]
struct Roster {
    /// In the order of the text.
    members: Vec<Member>,
    /// From each name, as a symbol, to its last position in `members`.
    positions: Table,
}

struct Member {
    name: Str,
    is_public: bool,
}

pub(crate) struct StructType {
    layout: Rc<Layout>,
    functions: Box<[Value]>,
}

pub(crate) struct Instance {
    ty: Value,
    layout: Rc<Layout>,
    /// A field that `new` left out is unset.
    fields: Box<[Value]>,
}

/// A layout as a constant of the program.
struct SharedLayout(Rc<Layout>);

impl Layout {
    pub(crate) fn new(name: Str, module: ModuleId) -> Self {
        Self {
            name,
            module,
            fields: Roster::default(),
            functions: Roster::default(),
            takes_over_indexing: false,
        }
    }

    pub(crate) fn add_field(&mut self, name: Str, is_public: bool) {
        self.fields.add(Member { name, is_public });
    }

    pub(crate) fn add_function(&mut self, name: Str, is_public: bool) {
        self.takes_over_indexing |= matches!(name.as_str(), "get" | "set");
        self.functions.add(Member { name, is_public });
    }

    pub(crate) fn into_value(self) -> Value {
        Value::object(SharedLayout(Rc::new(self)))
    }

    /// The layout that [`Layout::into_value`] made a constant of.
    pub(crate) fn of(value: &Value) -> Option<&Self> {
        value.as_object().map(|SharedLayout(layout)| &**layout)
    }

    pub(crate) fn module(&self) -> ModuleId {
        self.module
    }

    /// Each name, and whether it is public.
    pub(crate) fn fields(&self) -> impl Iterator<Item = (&str, bool)> {
        self.fields.listing()
    }

    pub(crate) fn functions(&self) -> impl Iterator<Item = (&str, bool)> {
        self.functions.listing()
    }

    pub(crate) fn names(&self) -> Vec<Str> {
        let members = self.fields.members.iter().chain(&self.functions.members);
        members.map(|member| member.name.clone()).collect()
    }
}

impl Roster {
    fn add(&mut self, member: Member) {
        let position = Value::Int(self.members.len() as i64);
        self.positions
            .insert(Value::Symbol(member.name.clone()), position);
        self.members.push(member);
    }

    fn listing(&self) -> impl Iterator<Item = (&str, bool)> {
        self.members
            .iter()
            .map(|member| (member.name.as_str(), member.is_public))
    }

    fn position(&self, name: &Value) -> Option<usize> {
        Some(self.positions.get(name)?.as_int()? as usize)
    }

    /// The one of `values` that belongs to a name, if the running code may have it.
    fn pick(
        &self,
        vm: &Vm,
        owner: ModuleId,
        values: &[Value],
        name: &Value,
    ) -> Outcome<Option<Value>> {
        let Some(position) = self.position(name).filter(|&at| !values[at].is_unset()) else {
            return Ok(None);
        };
        let member = &self.members[position];
        owner.admit(vm, &member.name, member.is_public)?;
        Ok(Some(values[position].clone()))
    }
}

impl StructType {
    /// The type that a value is, or is an instance of.
    pub(crate) fn of(value: &Value) -> Option<&Self> {
        let instance = value.as_object::<Instance>();
        instance.map_or(value, |instance| &instance.ty).as_object()
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.layout
    }

    pub(crate) fn function(&self, vm: &Vm, name: &Str) -> Outcome<Option<Value>> {
        let name = Value::Symbol(name.clone());
        self.layout
            .functions
            .pick(vm, self.layout.module, &self.functions, &name)
    }
}

impl Instance {
    /// Calls a struct type, with arguments that alternate between a field's symbol and its value.
    pub(crate) fn build(ty: &Value, arguments: &mut [Value]) -> Outcome<Value> {
        let StructType { layout, .. } = ty.as_object().ok_or(FaultKind::NotCallable)?;
        let mut fields = vec![Value::Unset; layout.fields.members.len()].into_boxed_slice();
        for [key, value] in pairs(arguments)? {
            let name = symbol(key)?;
            let position = layout
                .fields
                .position(key)
                .ok_or_else(|| no_member(ty, name))?;
            fields[position] = value.take();
        }
        Ok(Value::object(Self {
            ty: ty.clone(),
            layout: Rc::clone(layout),
            fields,
        }))
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.layout
    }

    pub(crate) fn field(&self, vm: &Vm, key: &Value) -> Outcome<Option<Value>> {
        symbol(key)?;
        self.layout
            .fields
            .pick(vm, self.layout.module, &self.fields, key)
    }

    /// The first field from this position on that is set: its position, its name and its value.
    pub(crate) fn next_field(&self, from: usize) -> Option<(usize, &str, &Value)> {
        let position = (from..self.fields.len()).find(|&at| !self.fields[at].is_unset())?;
        Some((
            position,
            &self.layout.fields.members[position].name,
            &self.fields[position],
        ))
    }
}

impl Object for SharedLayout {
    fn type_name(&self) -> &str {
        &self.0.name
    }
}

impl Object for StructType {
    fn type_name(&self) -> &str {
        "struct"
    }

    fn trace(&self, visit: &mut dyn FnMut(&Value)) {
        self.functions.iter().for_each(visit);
    }
}

impl Object for Instance {
    fn type_name(&self) -> &str {
        &self.layout.name
    }

    fn trace(&self, visit: &mut dyn FnMut(&Value)) {
        visit(&self.ty);
        self.fields.iter().for_each(visit);
    }
}

fn struct_type(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let SharedLayout(layout) = arguments[0].as_object().ok_or(FaultKind::TypeMismatch)?;
    let (layout, functions) = (Rc::clone(layout), arguments[1..].into());
    Ok(Value::object(StructType { layout, functions }))
}
