//! Blocks and their items.

use rethrow_core::source::Span;
use rethrow_core::tree::{Block, Expr, LabelId};

use super::members::Position;
use super::{Lowerer, Use};
use crate::ast::{self, Name};

impl<'s> Lowerer<'s> {
    pub(super) fn block(
        &mut self,
        label: Option<Name>,
        block: &'s ast::Block<'s>,
        usage: Use,
        span: Span,
    ) -> Expr {
        let label = label.map(|name| self.open_exit(name.text, false));
        let mut steps = Vec::with_capacity(block.items.len() + 1);
        self.scoped(|this| {
            for item in &block.items {
                this.item(item, Use::Effect, &mut steps);
            }
            if let Some(last) = &block.value {
                this.item(last, usage, &mut steps);
            }
        });
        if label.is_some() {
            self.scope.exits.pop();
        }
        let yields = usage == Use::Value && block.value.is_some();
        block_of(steps, yields, label, span)
    }

    /// Pushes the steps of an expression that is directly in a block or a module's body.
    pub(super) fn item(&mut self, item: &'s ast::Expr<'s>, usage: Use, steps: &mut Vec<Expr>) {
        if item.kind.is_declaration() {
            self.declaration(item, usage, Position::Item, steps);
        } else {
            steps.push(self.expression(item, usage));
        }
    }
}

/// Braces around a single value make no block.
pub(super) fn block_of(
    mut items: Vec<Expr>,
    yields: bool,
    label: Option<LabelId>,
    span: Span,
) -> Expr {
    if yields && label.is_none() && items.len() == 1 {
        return items.swap_remove(0);
    }
    let block = Block {
        items,
        yields,
        label,
    };
    Expr::new(block, span)
}
