//! The members of a module that is known.

use rethrow_core::translate::portable::{Expr, Node};
use rethrow_core::tree::{self, Var};
use rethrow_core::value::Value;

use super::{Known, Objects, function_of, name_of};
use crate::library::{Place, ROOT, builtins};

impl Objects<'_, '_> {
    /// `module.name`, once the module itself has been evaluated.
    pub(super) fn read_member(&mut self, module: usize, name: &str) -> Option<Expr> {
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
            member.attributes.is_public || self.is_inside(self.catalog.modules[module].id);
        Some(if is_allowed {
            value
        } else {
            Expr::sequence(vec![value], self.fault("forbidden"), self.span)
        })
    }

    /// Assigns to a module's name. The result is the old value if `gives_old`, or else the new.
    pub(super) fn replace(
        &mut self,
        module: usize,
        name: &str,
        value: &tree::Expr,
        gives_old: bool,
    ) -> Option<Expr> {
        let mut steps = Vec::new();
        let value = self.reader.expr(value);
        let value = self.reader.hold("value", value, &mut steps);
        let Some(member) = self.member(module, name) else {
            let is_provided = module == ROOT && builtins::is_root_name(name);
            return Some(Expr::sequence(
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
                if !attributes.is_public && !self.is_inside(self.catalog.modules[module].id) =>
            {
                self.fault("forbidden")
            }
            _ => self.reader.store(Var::Global(id), value.clone(), self.span),
        });
        Some(Expr::sequence(
            steps,
            if gives_old { old } else { value },
            self.span,
        ))
    }

    pub(super) fn assign_field(
        &mut self,
        access: &tree::Access<Value>,
        value: &tree::Expr,
    ) -> Option<Expr> {
        let Known::Module(module) = self.known(&access.object)? else {
            return None;
        };
        self.replace(module, name_of(&access.key)?, value, true)
            .map(|assign| self.after(&access.object, assign))
    }

    pub(super) fn call_member(
        &mut self,
        module: usize,
        name: &str,
        arguments: &[tree::Expr],
    ) -> Option<Expr> {
        let span = self.span;
        let mut steps = Vec::new();
        let arguments = self.reader.exprs(arguments);
        let arguments = self.reader.hold_all("argument", arguments, &mut steps);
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
            Some(id) => Expr::sequence(
                vec![callee],
                self.reader.call_function(id, None, arguments, span),
                span,
            ),
            None => self.reader.call_value(callee, None, arguments, span),
        };
        Some(Expr::sequence(steps, result, span))
    }
}
