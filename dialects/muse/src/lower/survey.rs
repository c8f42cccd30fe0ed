//! Finds every declaration of a module's names, before any of its code is lowered.

use std::collections::BTreeMap;

use rethrow_core::source::{Offset, Span};
use rethrow_core::stack;
use rethrow_core::tree::GlobalId;
use rethrow_core::value::Str;

use crate::ast::{Attributes, Block, Expr, ExprKind, Level, Pattern, PatternKind};

/// What is known about one module name.
#[derive(Default)]
pub(super) struct Member {
    /// Where it is first declared.
    pub span: Span,
    pub declarations: usize,
    /// `None` unless it has declarations and they all agree.
    pub attributes: Option<Attributes>,
    /// The first item of the body that is sure to declare it.
    pub declared_by: Option<usize>,
    /// Where the function starts that is the only value it ever has.
    pub function: Option<Offset>,
    /// Made when it is first needed.
    pub global: Option<GlobalId>,
}

#[derive(Default)]
pub(super) struct Survey {
    pub members: BTreeMap<Str, Member>,
}

impl Survey {
    pub(super) fn of<'s>(body: &'s Block<'s>) -> Self {
        let mut survey = Self::default();
        for (index, item) in body.expressions().enumerate() {
            survey.count(item, Level::Same, Some(index));
        }
        survey
    }

    pub(super) fn declares(&self, name: &str) -> bool {
        self.members
            .get(name)
            .is_some_and(|member| member.declarations > 0)
    }

    /// Whether an item of the body is sure to call no function of the script, and not to return.
    pub(super) fn is_quiet<'s>(&self, expr: &'s Expr<'s>, is_root: bool) -> bool {
        use ExprKind::*;
        let mut is_quiet = match &*expr.kind {
            Function(_) | Struct(..) | Enum(..) => return true,
            Literal(_) | Regex(_) | Format(_) | List(_) | Map(_) | Set(_) | Name(_) | Group(_)
            | Prefix(..) | Binary(..) | Logical(..) | Compare(..) | Block(..) => true,
            Let(declaration) => declaration.always_matches(),
            Call(callee, _) => match *callee.kind {
                Name(name @ ("print" | "println")) => is_root && !self.declares(name),
                _ => false,
            },
            _ => false,
        };
        expr.for_each_child(&mut |child, _| {
            is_quiet = is_quiet && stack::grow(|| self.is_quiet(child, is_root));
        });
        is_quiet
    }

    /// `item` is the index of the expression in the body, if it is directly in it.
    fn count<'s>(&mut self, expr: &'s Expr<'s>, level: Level, item: Option<usize>) {
        let mut declare = |name: &str, attributes: Attributes| {
            if attributes.is_public || level == Level::Same {
                let function = item.and(declared_function(expr));
                let member = self.members.entry(name.into()).or_default();
                member.note(expr.span, attributes, item, function);
            }
        };
        match &*expr.kind {
            ExprKind::Let(declaration) => {
                let pattern = &declaration.case.pattern;
                for_each_binding(pattern, &mut |name| declare(name, declaration.attributes));
            }
            ExprKind::Function(function) => {
                if let Some(name) = function.head.name {
                    declare(name.text, Attributes::immutable(function.head.is_public));
                }
            }
            ExprKind::Module(is_public, name, _)
            | ExprKind::Struct(is_public, name, _)
            | ExprKind::Enum(is_public, name, _) => {
                declare(name.text, Attributes::immutable(*is_public))
            }
            _ => {}
        }
        expr.for_each_child(&mut |child, child_level| {
            let level = if level == Level::Same {
                child_level
            } else {
                level
            };
            stack::grow(|| self.count(child, level, None));
        });
    }
}

impl Member {
    fn note(
        &mut self,
        span: Span,
        attributes: Attributes,
        item: Option<usize>,
        function: Option<Offset>,
    ) {
        self.declarations += 1;
        self.declared_by = self.declared_by.or(item);
        if self.declarations == 1 {
            (self.span, self.attributes, self.function) = (span, Some(attributes), function);
        } else {
            self.attributes = self.attributes.filter(|&earlier| earlier == attributes);
            self.function = None;
        }
    }
}

/// Where the function starts in `fn name ...` or `let name = fn ...`.
fn declared_function(declaration: &Expr) -> Option<Offset> {
    let function = match &*declaration.kind {
        ExprKind::Let(it) => {
            let is_name = matches!(it.case.pattern.kind, PatternKind::Bind(_));
            let is_fixed = is_name && it.always_matches() && !it.attributes.is_mutable;
            it.value.as_ref().filter(|_| is_fixed)?
        }
        _ => declaration,
    };
    match &*function.kind {
        ExprKind::Function(function) => Some(function.head.span.start),
        _ => None,
    }
}

/// Visits each name that a pattern binds, once.
fn for_each_binding(pattern: &Pattern, visit: &mut dyn FnMut(&str)) {
    match &pattern.kind {
        PatternKind::Bind(name) => visit(name),
        PatternKind::Regex(regex) => regex.group_names().iter().for_each(|name| visit(name)),
        PatternKind::List(items) => items.iter().for_each(|item| for_each_binding(item, visit)),
        PatternKind::Map(entries) => {
            for (_, part) in entries {
                for_each_binding(part, visit);
            }
        }
        PatternKind::Or(alternatives) => for_each_binding(&alternatives[0], visit),
        _ => {}
    }
}
